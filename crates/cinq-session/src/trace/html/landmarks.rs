//! What the chart marks in a window: top-level forms with the reason for their depth, and jumps.

use cinq::Machine;
use cinq::inspect::CtxKey;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::scene::Scene;
use crate::scene::stack::{Leap, Stack, Waiting};
use crate::text::{cut, grouped};

/// Fewer frames than this are no pile, and fewer than twice as many calls are no loop.
const SEVERAL: usize = 4;

#[derive(Serialize)]
pub struct Outline {
    first: u64,
    last: u64,
    forms: Vec<Form>,
    jumps: Vec<Jump>,
    has_output: bool,
}

#[derive(Serialize)]
struct Form {
    first: u64,
    last: u64,
    text: String,
    /// Its deepest step, and the depth there.
    peak: u64,
    depth: usize,
    why: Option<String>,
}

#[derive(Serialize)]
struct Jump {
    step: u64,
    depth: usize,
    is_capture: bool,
    /// The step and the depth at which the continuation that is entered was captured.
    captured: Option<(u64, usize)>,
}

#[derive(Default)]
pub struct Landmarks {
    forms: Vec<Form>,
    /// The form in progress, with CTX at its peak and the calls that it has made.
    open: Option<(Form, Stack, usize)>,
    jumps: Vec<Jump>,
    captures: FxHashMap<CtxKey, (u64, usize)>,
    has_output: bool,
}

impl Landmarks {
    pub fn follow(&mut self, machine: &Machine, scene: &Scene, leap: Option<Leap>) {
        let &Scene { step, depth, rule, .. } = scene;
        self.has_output |= !scene.output.1.is_empty();
        if let Some((form, stack, calls)) = &mut self.open {
            form.last = step;
            *calls += usize::from(rule == "closure");
            if depth > form.depth {
                (form.peak, form.depth, *stack) = (step, depth, scene.stack.clone());
            }
        }
        if step == 0 || rule == "done" {
            self.close_form(true);
            self.open = machine.exp().map(|exp| {
                let text = exp.abbreviated(80);
                (
                    Form { first: step, last: step, text, peak: step, depth, why: None },
                    Stack::default(),
                    0,
                )
            });
        }
        let (is_capture, captured) = match leap {
            Some(Leap::Captured(key)) => {
                self.captures.insert(key, (step, depth));
                (true, None)
            }
            Some(Leap::Entered(key)) => (false, self.captures.get(&key).copied()),
            None => return,
        };
        self.jumps.push(Jump { step, depth, is_capture, captured });
    }

    fn close_form(&mut self, is_whole: bool) {
        let Some((form, stack, calls)) = self.open.take() else { return };
        let why = match largest_pile(&stack) {
            Some((frame, count @ SEVERAL..)) => {
                Some(format!("{} × {} waiting", grouped(count), cut(&as_written(frame), 32)))
            }
            Some((_, 2..)) => None,
            _ => (is_whole && calls >= 2 * SEVERAL && form.depth == stack.frames().count())
                .then(|| format!("{} calls, no frames pile up", grouped(calls))),
        };
        self.forms.push(Form { why, ..form });
    }

    pub fn close(mut self, first: u64, last: u64, had_output: bool) -> Outline {
        self.close_form(false);
        let has_output = self.has_output || had_output;
        Outline { first, last, forms: self.forms, jumps: self.jumps, has_output }
    }
}

/// One of the most frames that wait for the same expression, and how many they are.
fn largest_pile(stack: &Stack) -> Option<(&Waiting, usize)> {
    let (mut counts, mut largest) = (FxHashMap::default(), None);
    for frame in stack.frames() {
        let hole = frame.site.as_ref().filter(|_| frame.form.is_some());
        let key = hole.map(|at| (at.source().as_ptr(), at.range())).ok_or(&frame.row.waiting);
        let count = counts.entry(key).or_insert(0);
        *count += 1;
        if largest.is_none_or(|(_, most)| *count > most) {
            largest = Some((frame, *count));
        }
    }
    largest
}

/// A frame's form with its variables as they were written, such as `(* n □)`.
fn as_written(frame: &Waiting) -> String {
    let sides = frame.form.as_ref().zip(frame.site.as_ref()).and_then(|(form, hole)| {
        let (text, outer, inner) = (form.source(), form.range(), hole.range());
        let is_inside = text == hole.source() && outer != inner;
        Some((text.get(outer.start..inner.start)?, text.get(inner.end..outer.end)?))
            .filter(|_| is_inside)
    });
    match sides {
        Some((before, after)) => {
            Vec::from_iter(format!("{before}□{after}").split_whitespace()).join(" ")
        }
        None => frame.row.waiting.clone(),
    }
}
