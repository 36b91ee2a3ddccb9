//! Making lines. A frame does not change while it waits, so its text is written once and kept.

use cinq_machine::Label;
use cinq_machine::code::NodeId;
use cinq_machine::ctx::Frame;
use cinq_machine::value::Value;

use super::fit;
use super::frames::{Frames, Piece, library_macro};
use super::names::{Meaning, Names};
use super::printer::{Printer, Text};
use crate::Machine;

/// Lines are made no narrower and no wider than this.
const LEAST_WIDTH: usize = 16;
const MOST_WIDTH: usize = 1 << 16;

/// What stands in the innermost hole.
#[derive(Clone, Copy)]
pub(super) enum Focus {
    /// Whatever the next step works on.
    Registers,
    /// The call that the last step made, which found `depth` frames in CTX.
    Call { depth: usize },
}

pub(super) struct Line {
    pub text: String,
    /// Why it does not stand for the state exactly.
    pub caveat: Option<String>,
}

/// What is kept from one line to the next.
pub(super) struct Context {
    width: usize,
    /// The frames near either end of CTX, lowest first. A line has no room for the others.
    frames: Vec<Known>,
    /// How many of the lowest frames are as they were at the last line.
    intact: usize,
    /// The step of the last line.
    step: u64,
    names: Names,
    focus: Text,
    /// The last line of this top-level form that was all Scheme. It has the same value as any later one.
    last_plain: Option<String>,
}

struct Known {
    index: usize,
    frame: Frame,
    held: Vec<Value>,
    piece: Option<Piece>,
}

impl Context {
    pub fn new(width: usize) -> Context {
        let (width, frames) = (width.clamp(LEAST_WIDTH, MOST_WIDTH), Vec::new());
        let (names, focus) = Default::default();
        Context { width, frames, intact: 0, step: 0, names, focus, last_plain: None }
    }

    /// Notes that a step has left only the lowest `depth` frames alone.
    pub fn keep(&mut self, depth: usize) {
        self.intact = self.intact.min(depth);
    }

    /// Notes that a variable or an object may have changed.
    pub fn forget_text(&mut self) {
        self.frames.iter_mut().for_each(|known| known.piece = None);
    }

    /// Notes that the top-level form `root` is about to start, or that the form is not known.
    pub fn start_form(&mut self, machine: &Machine, root: Option<NodeId>) {
        self.last_plain = root.map(|root| machine.expr(root).abbreviated(self.width));
    }

    pub fn line(&mut self, machine: &Machine, focus: Focus) -> Line {
        let depth = if let Focus::Call { depth } = focus { depth } else { machine.depth() };
        self.follow_frames(machine, depth);
        self.step = machine.steps();
        let mut frames = Frames { core: &machine.core, names: &mut self.names, width: self.width };
        for Known { index, frame, held, piece } in &mut self.frames {
            piece.get_or_insert_with(|| frames.piece(*frame, held, *index + 1 < depth));
        }
        self.focus = self.write_focus(machine, focus);
        self.names.release();

        let is_load = |known: &Known| matches!(known.piece, Some(Piece::Load));
        let shown =
            &self.frames[self.frames.iter().rposition(is_load).map_or(0, |load| load + 1)..];
        let texts = shown.iter().filter_map(|known| match &known.piece {
            Some(Piece::Around(text)) => Some(text),
            _ => None,
        });
        let caveat = texts.chain([&self.focus]).find_map(|text| text.caveat.clone());
        let opaque = shown.iter().rposition(|known| matches!(known.piece, Some(Piece::Opaque(_))));
        let is_plain = opaque.is_none() && !self.focus.is_opaque;
        let text = match &self.last_plain {
            Some(plain) if !is_plain => {
                let (outer, inner) = shown.split_at(opaque.map_or(0, |opaque| opaque + 1));
                return Line { text: self.aside(plain, owner(outer), inner), caveat: None };
            }
            _ => self.join(shown, self.width),
        };
        if is_plain {
            self.last_plain.get_or_insert_default().clone_from(&text);
        }
        Line { text, caveat }
    }

    /// The name and the `lambda` of each local procedure that the last line needs.
    pub fn definitions(&mut self, machine: &Machine) -> Vec<(String, String)> {
        let mut definitions = Vec::new();
        // After another step the collector may have freed them.
        if self.step != machine.steps() {
            return definitions;
        }
        let mut next = 0;
        while let Some(local) = self.names.get(next).filter(|_| next < self.width) {
            next += 1;
            if let Meaning::Procedure(form, env) = local.meaning {
                let write = |printer: &mut Printer<'_>| printer.definition(form, env);
                let text = Printer::print(&machine.core, &mut self.names, self.width, write);
                definitions.push((local.name.clone(), fit::head(&text.before, self.width)));
            }
        }
        definitions
    }

    /// Brings `frames` up to date with the lowest `depth` frames of CTX.
    fn follow_frames(&mut self, machine: &Machine, depth: usize) {
        // A frame with text takes four columns or more, and few frames have none.
        let each_end = self.width / 4 + 16;
        let is_wanted =
            |index: usize| index < depth && (index < each_end || index + each_end >= depth);
        let intact = std::mem::replace(&mut self.intact, depth);
        self.frames.retain(|known| known.index < intact && is_wanted(known.index));
        let is_known =
            |index| self.frames.binary_search_by_key(&index, |known| known.index).is_ok();
        let missing: Vec<Known> = (0..machine.depth())
            .rev()
            .zip(machine.frames())
            .filter(|&(index, _)| is_wanted(index) && !is_known(index))
            .take(depth.min(2 * each_end) - self.frames.len())
            .map(|(index, it)| Known { index, frame: it.frame, held: it.held, piece: None })
            .collect();
        self.frames.extend(missing.into_iter().rev());
        self.frames.sort_by_key(|known| known.index);
    }

    fn write_focus(&mut self, machine: &Machine, focus: Focus) -> Text {
        let (core, code) = (&machine.core, &machine.core.code);
        let text = Printer::print(core, &mut self.names, self.width, |printer| {
            match (focus, core.label) {
                (Focus::Call { .. }, _) => {
                    let frame = &core.heap.envs[core.env];
                    let signature = code.signature(frame.scope);
                    let required = signature.required as usize;
                    let rest = if signature.rest { frame.slots.get(required) } else { Value::Nil };
                    printer.push("(");
                    printer.closure(frame.scope, frame.parent);
                    printer
                        .operands(frame.slots.iter().take(required).chain(core.heap.items(rest)));
                }
                (_, Label::Interp | Label::ApplyClo) if code[core.exp].library => printer.push("…"),
                (_, Label::Interp) => printer.code(core.exp, core.env),
                (_, Label::ApplyClo) => {
                    printer.push("(");
                    printer.value(core.clo);
                    printer.operands(core.args.iter().copied());
                }
                (_, Label::ApplyHandler) => printer.construct("raise", [core.val]),
                _ => printer.value(core.val),
            }
        });
        let is_code =
            matches!((focus, core.label), (Focus::Registers, Label::Interp | Label::ApplyClo));
        let has_insides = text.is_opaque || text.caveat.is_some() && core.label == Label::ApplyClo;
        match (is_code && has_insides).then(|| library_macro(core, core.exp)).flatten() {
            Some(keyword) => Text { before: format!("({keyword} …)"), ..Text::default() },
            None => text,
        }
    }

    /// The focus inside `frames`.
    fn join(&self, frames: &[Known], width: usize) -> String {
        let (mut before, mut afters) =
            (String::with_capacity(width), Vec::with_capacity(frames.len()));
        let mut last_owner = None;
        for (at, known) in frames.iter().enumerate() {
            if at > 0 && frames[at - 1].index + 1 < known.index {
                before += "… ";
                afters.push(" …");
            }
            match &known.piece {
                Some(Piece::Around(text)) => {
                    before += &text.before;
                    afters.push(&text.after);
                    last_owner = last_owner.filter(|_| text.before.is_empty());
                }
                Some(Piece::Opaque(_)) => {
                    let owner = owner(&frames[..=at]);
                    if last_owner.replace(owner) != Some(owner) {
                        before += &owner.map_or("(… ".into(), |owner| format!("({owner} … "));
                        afters.push(")");
                    }
                }
                _ => last_owner = None,
            }
        }
        afters.reverse();
        fit::around(&before, &self.focus.before, &afters.concat(), width)
    }

    /// The line `plain`, and in a comment the work that `owner` is doing for it.
    fn aside(&self, plain: &str, owner: Option<&str>, inner: &[Known]) -> String {
        let joint = owner.map_or(" ; now ".into(), |owner| format!(" ; in {owner}: "));
        let room = self.width.saturating_sub(fit::columns(&joint) + fit::columns(plain));
        // The Scheme is shortened only if it is too long by itself, or leaves the comment no room.
        let comment = joint + &self.join(inner, room.max(self.width / 4));
        let plain = fit::head(plain, self.width.saturating_sub(fit::columns(&comment)));
        fit::head(&(plain + &comment), self.width)
    }
}

/// The library procedure or macro that the last of `frames` works for.
fn owner(frames: &[Known]) -> Option<&str> {
    let owner = frames.iter().rev().find_map(|known| match &known.piece {
        Some(Piece::Entry(name) | Piece::Opaque(Some(name))) => Some(&**name),
        _ => None,
    });
    owner.filter(|name| !name.is_empty())
}
