//! Whether a breakpoint can be hit, and which traps make the machine stop at it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use cinq_machine::Rule;
use cinq_machine::code::{Kind, NodeId};
use cinq_machine::ctx::Tag;
use cinq_machine::traps::Line;
use cinq_syntax::expander::MacroUse;
use cinq_syntax::source::{Source, Span};

use super::outline::Outline;
use super::{Breakpoint, Trigger};
use crate::error::nearest;
use crate::timeline::Timeline;
use crate::view::head_word;

/// How many lines on each side are tried in place of one that cannot stop.
const LINES_TRIED: usize = 100;

/// Whether a breakpoint can be hit. It is judged from the code, so a run may still not go there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// The program has code that meets it.
    Verified,
    /// No expression starts on its line, so it stops at the first one inside what that line opens.
    /// That is on this line.
    Moved(usize),
    /// Only code that the run makes or finds could meet it. The sentence says why.
    Unverified(String),
    /// No step can meet it.
    #[non_exhaustive]
    Impossible {
        /// A sentence that says why, and names `nearest`.
        why: String,
        /// The nearest line or name that can be hit.
        nearest: Option<Breakpoint>,
    },
}

fn impossible(why: String) -> Reach {
    Reach::Impossible { why, nearest: None }
}

impl Timeline {
    /// Whether `breakpoint` can be hit. This expands the forms that the run has yet to reach, and
    /// reads the files that they load if the machine may, but it changes nothing.
    pub fn reach(&self, breakpoint: &Breakpoint) -> Reach {
        self.resolve(breakpoint).1
    }

    pub(super) fn resolve(&self, breakpoint: &Breakpoint) -> (Trigger, Reach) {
        let (mut trigger, outline) =
            (Trigger::default(), || Outline::of(&self.checkpoints.first().machine));
        let reach = match breakpoint {
            Breakpoint::Call(name) => outline().call(name, &mut trigger),
            Breakpoint::Watch(name) => outline().store(name, &mut trigger),
            Breakpoint::Line(line) => match self.present_source() {
                Some(source) => outline().line(&source, *line, breakpoint, &mut trigger),
                None => impossible("there is no source to stop in".into()),
            },
            Breakpoint::FileLine(file, line) => {
                let from = self.origin.as_ref().map_or("", |origin| origin.file());
                outline().file_line(from, file, *line, breakpoint, &mut trigger)
            }
            Breakpoint::Depth(0) => impossible("the depth to stop at must be 1 or more".into()),
            Breakpoint::Depth(depth) => {
                trigger.traps.deep.push(*depth);
                Reach::Verified
            }
            Breakpoint::Rule(name) => {
                trigger.traps.code.rules.extend(Rule::all().find(|rule| rule.name() == name));
                let names = Vec::from_iter(Rule::all().map(Rule::name)).join(", ");
                let unknown = impossible(format!("there is no rule {name}; the rules are {names}"));
                if trigger.traps.code.rules.is_empty() { unknown } else { Reach::Verified }
            }
            Breakpoint::Raise => {
                trigger.traps.code.rules.extend([Rule::Signal, Rule::Pop(Tag::Raise)]);
                trigger.traps.code.calls.push("raise-continuable".into());
                Reach::Verified
            }
        };
        (trigger, reach)
    }

    fn present_source(&self) -> Option<Arc<Source>> {
        let here = self.machine().focus().map(|focus| focus.location());
        here.or(self.origin.clone()).map(|place| place.0.source)
    }
}

impl Outline {
    fn call(&self, name: &str, trigger: &mut Trigger) -> Reach {
        let (core, code) = (&self.core, &self.core.code);
        let named = self.nodes.iter().filter_map(|&node| code.detail(node).name.as_deref());
        let built_in = core.globals.iter().filter_map(|(_, slot)| core.procedure_name(slot.value));
        let procedures: Vec<&str> = named.chain(built_in).collect();
        trigger.traps.code.calls.push(name.into());
        if procedures.contains(&name) {
            return Reach::Verified;
        }
        // A variable that holds a procedure made elsewhere, as in (define add5 (adder 5)).
        let stores = self.stores().filter(|(variable, _)| **variable == *name);
        let holds_one =
            |(_, store): (_, NodeId)| !matches!(code[code[store].first].kind, Kind::Constant(_));
        let mut slots =
            core.globals.iter().filter(|(_, slot)| *slot.global.name == *name).peekable();
        if slots.peek().is_some()
            && (slots.any(|(_, slot)| core.heap.is_procedure(slot.value))
                || stores.into_iter().any(holds_one))
        {
            trigger.traps.code.rules.extend([Rule::Closure, Rule::Primitive, Rule::Continuation]);
            trigger.callee = Some(name.into());
            return Reach::Verified;
        }
        if self.stop_at_uses(|used| head_word(used.form.text()) == Some(name), trigger) {
            return Reach::Verified;
        }
        let why = format!("the program has no procedure named `{name}`");
        self.unknown_name(
            why,
            nearest(name, procedures.into_iter().map(str::to_owned)),
            Breakpoint::Call,
        )
    }

    fn store(&self, name: &str, trigger: &mut Trigger) -> Reach {
        trigger.traps.code.stores.push(name.into());
        if self.stores().any(|(variable, _)| *variable == *name) {
            return Reach::Verified;
        }
        let why = format!("nothing in the program sets or defines `{name}`");
        let variables = self.stores().map(|(variable, _)| variable.to_string());
        self.unknown_name(why, nearest(name, variables), Breakpoint::Watch)
    }

    /// Each `set!` and `define`, with the name of its variable.
    fn stores(&self) -> impl Iterator<Item = (cinq_syntax::datum::Name, NodeId)> {
        self.nodes.iter().filter_map(|&node| match self.core.code[node].kind {
            Kind::Set(address) | Kind::Define(address) => {
                Some((self.core.variable_name(address, node), node))
            }
            _ => None,
        })
    }

    fn unknown_name(
        &self,
        why: String,
        nearest: Option<String>,
        kind: fn(String) -> Breakpoint,
    ) -> Reach {
        let guess =
            nearest.as_ref().map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
        if self.is_incomplete || !self.unexpanded.is_empty() {
            return Reach::Unverified(format!("{why}, unless in code that the run makes{guess}"));
        }
        Reach::Impossible { why: why + &guess, nearest: nearest.map(kind) }
    }

    fn file_line(
        &mut self,
        from: &str,
        file: &str,
        line: usize,
        asked: &Breakpoint,
        trigger: &mut Trigger,
    ) -> Reach {
        let found = self.find_file(from, file);
        let named = |fits: &dyn Fn(&Path) -> bool| {
            self.sources.iter().find(|source| fits(Path::new(&source.name))).cloned()
        };
        let known = named(&|name| name == Path::new(file))
            .or_else(|| {
                named(&|name| found.as_ref().is_ok_and(|found| name == Path::new(&found.name)))
            })
            .or_else(|| named(&|name| name.ends_with(file)));
        match (known, found) {
            (Some(source), _) => self.line(&source, line, asked, trigger),
            (None, Err(why)) => impossible(format!("cannot read {file}: {why}")),
            (None, Ok(_)) if !self.is_incomplete => {
                impossible(format!("the program does not load {file}"))
            }
            (None, Ok(source)) => match self.line(&source, line, asked, trigger) {
                reach @ Reach::Impossible { .. } => reach,
                _ => Reach::Unverified(format!(
                    "only the run will show whether the program loads {file}"
                )),
            },
        }
    }

    fn line(
        &mut self,
        source: &Arc<Source>,
        number: usize,
        asked: &Breakpoint,
        trigger: &mut Trigger,
    ) -> Reach {
        self.add_file(source);
        let (file, lines) = (&source.name, lines_of(source));
        let Some(line) = lines.get(number.wrapping_sub(1)) else {
            return impossible(format!(
                "there is no line {number}: {file} ends at line {}",
                lines.len()
            ));
        };
        if self.is_entered(line) {
            trigger.traps.code.lines.push(line.clone());
            return Reach::Verified;
        }
        let opened = line.bytes.start..self.end_of_lists(source, &line.bytes);
        let overlaps = |span: &Span| {
            span.source.name == *file && span.start < opened.end && opened.start < span.end
        };
        let inside = self.evaluated().map(|node| &self.core.code.detail(node).span);
        let inside = inside.filter(|span| {
            span.source.name == *file && (line.bytes.end..opened.end).contains(&span.start)
        });
        if let Some(first) = inside.min_by_key(|span| (span.start, std::cmp::Reverse(span.end))) {
            trigger.traps.code.regions.push(region(first));
            return Reach::Moved(first.line_and_column().0);
        }
        if self.stop_at_uses(|used| overlaps(&used.template), trigger) {
            return Reach::Verified;
        }
        let text =
            source.text.get(line.bytes.start as usize..line.bytes.end as usize).unwrap_or("");
        let has_code = !matches!(
            text.trim_start_matches([' ', '\t', ')']).chars().next(),
            None | Some('\n' | ';')
        );
        if has_code && self.unexpanded.iter().any(overlaps) {
            trigger.traps.code.lines.push(line.clone());
            return Reach::Unverified(format!("the form on line {number} cannot be expanded yet"));
        }
        let around = (1..=LINES_TRIED)
            .flat_map(|distance| [number + distance, number.wrapping_sub(distance)]);
        let mut around = around.filter(|&other| {
            lines.get(other.wrapping_sub(1)).is_some_and(|line| self.is_entered(line))
        });
        let other = around.next();
        let advice = other
            .map(|other| format!("; the nearest line that can stop is {other}"))
            .unwrap_or_default();
        Reach::Impossible {
            why: format!("no expression starts on line {number} of {file}{advice}"),
            nearest: other.map(|other| match asked {
                Breakpoint::FileLine(file, _) => Breakpoint::FileLine(file.clone(), other),
                _ => Breakpoint::Line(other),
            }),
        }
    }

    /// The expressions that can be in EXP. A `letrec` makes its procedures without evaluating them.
    fn evaluated(&self) -> impl Iterator<Item = NodeId> {
        let code = &self.core.code;
        let in_letrec = |node: NodeId| {
            code[node].parent.get().is_some_and(|at| matches!(code[at].kind, Kind::Letrec))
        };
        self.nodes
            .iter()
            .copied()
            .filter(move |&node| !in_letrec(node) || code[node].next == NodeId::NONE)
    }

    fn is_entered(&self, line: &Line) -> bool {
        self.evaluated().any(|node| line.is_entered_at(&self.core.code, node))
    }

    /// Where the lists that open on a line have all closed, or else where the line ends.
    fn end_of_lists(&self, source: &Arc<Source>, line: &Range<u32>) -> u32 {
        let forms = self.read(source);
        let (mut work, mut end) = (Vec::from_iter(forms.iter().map(|form| &form.syntax)), line.end);
        while let Some(form) = work.pop() {
            if line.contains(&form.span.start) {
                end = end.max(form.span.end);
            } else if form.span.start < line.start && line.start < form.span.end {
                work.extend(form.as_list().unwrap_or_default());
            }
        }
        end
    }

    /// Sets traps on the chosen uses of macros, and says whether any of them is evaluated.
    fn stop_at_uses(&self, is_chosen: impl Fn(&MacroUse) -> bool, trigger: &mut Trigger) -> bool {
        let regions = &mut trigger.traps.code.regions;
        for used in
            self.macro_uses().iter().filter(|used| is_chosen(used)).map(|used| region(&used.form))
        {
            if !regions.contains(&used)
                && self.evaluated().any(|node| used.has_outermost(&self.core.code, node))
            {
                regions.push(used);
            }
        }
        !regions.is_empty()
    }
}

fn region(span: &Span) -> Line {
    Line { file: span.source.name.clone(), bytes: span.start..span.end }
}

fn lines_of(source: &Source) -> Vec<Line> {
    let mut end = 0;
    let lines = source.text.split_inclusive('\n').map(|text| {
        let start = end;
        end += text.len() as u32;
        Line { file: source.name.clone(), bytes: start..end }
    });
    lines.collect()
}
