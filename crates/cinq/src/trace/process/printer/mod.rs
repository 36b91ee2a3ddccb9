//! Writing code and values as expressions.
//!
//! Code that has not started is copied from the source (`as_written`), with values in place of its
//! free variables. Where that would change its meaning, it is spelt out in core forms (`forms`).
//! The work and the recursion are bounded by the width of a line.

mod as_written;
mod forms;
mod procedures;
mod quasiquote;
mod values;
mod variables;

use std::sync::Arc;

use cinq_machine::Machine;
use cinq_machine::code::{Code, Kind, NodeId};
use cinq_machine::heap::{Env, Ref};
use cinq_machine::value::Value;
use cinq_syntax::spelling::write_symbol;

use super::names::{Local, Names};
use variables::{Renamings, Site};

/// How deeply expressions and values are written inside each other. A level takes about 2 KB of
/// the Rust stack in a debug build, and all of them must fit a stack of 256 KB.
const MOST_NESTING: usize = 80;

/// How often a text is written again with another variable renamed.
const MOST_RENAMINGS: usize = 32;

/// The text on either side of a hole. Without a hole, all of it is `before`.
#[derive(Default)]
pub(super) struct Text {
    pub before: String,
    pub after: String,
    /// The local names that it mentions, which stay taken while it lasts.
    pub locals: Vec<Arc<Local>>,
    /// Why it does not stand for the state exactly.
    pub caveat: Option<String>,
    /// Whether it shows insides of the library, which a program could not have written.
    pub is_opaque: bool,
}

/// How far a frame has come with its form.
pub(super) struct Progress {
    pub hole: NodeId,
    /// The parts that have been evaluated, in that order.
    pub finished: Vec<(NodeId, Value)>,
    /// Whether the hole is filled by another frame, and not by the focus.
    pub is_covered: bool,
}

pub(super) struct Printer<'a> {
    core: &'a Machine,
    code: &'a Code,
    names: &'a mut Names,
    width: usize,
    out: String,
    text: Text,
    /// The code that is being written, and the code that its values are being put into.
    sites: Vec<Site>,
    /// It is set aside while a value is written, since that may be a procedure with the same code.
    progress: Option<&'a Progress>,
    /// The procedures whose `lambda`s are being written.
    unfolding: Vec<(NodeId, Ref<Env>)>,
    renamings: Renamings,
    has_hole: bool,
    nesting: usize,
}

impl<'a> Printer<'a> {
    /// The text that `write` makes. It is written again until no name in it is captured.
    pub fn print(
        core: &'a Machine,
        names: &'a mut Names,
        width: usize,
        write: impl Fn(&mut Printer<'a>),
    ) -> Text {
        let mut printer = Printer {
            core,
            code: &core.code,
            names,
            width,
            out: String::new(),
            text: Text::default(),
            sites: Vec::new(),
            progress: None,
            unfolding: Vec::new(),
            renamings: Renamings::default(),
            has_hole: false,
            nesting: 0,
        };
        for _ in 0..MOST_RENAMINGS {
            (printer.text, printer.has_hole) = (Text::default(), false);
            write(&mut printer);
            let rest = printer.take();
            *(if printer.has_hole { &mut printer.text.after } else { &mut printer.text.before }) =
                rest;
            if !printer.renamings.settle() {
                return printer.text;
            }
        }
        Text { is_opaque: true, ..printer.text }
    }

    /// Writes `node`, whose free variables are in `env`.
    pub fn code(&mut self, node: NodeId, env: Ref<Env>) {
        self.within(node, env, None, |printer| printer.expression(node));
    }

    /// Writes what is left of `form`, around a hole.
    pub fn frame(&mut self, form: NodeId, env: Ref<Env>, progress: &'a Progress) {
        self.within(form, env, Some(progress), |printer| printer.unfinished(form));
    }

    /// Marks the place of the hole.
    pub fn hole(&mut self) {
        (self.text.before, self.has_hole) = (self.take(), true);
    }

    pub fn push(&mut self, text: &str) {
        if !self.is_full() {
            self.out += text;
        }
    }

    /// Starts a form whose keyword or operator is `name`.
    pub fn open(&mut self, name: &str) {
        self.push("(");
        self.free_name(name);
    }

    /// Writes `(name value …)`.
    pub fn construct(&mut self, name: &str, values: impl IntoIterator<Item = Value>) {
        self.open(name);
        self.operands(values);
    }

    /// Writes each value after a space, and closes the form.
    pub fn operands(&mut self, values: impl IntoIterator<Item = Value>) {
        for value in values {
            if self.is_full() {
                break;
            }
            self.push(" ");
            self.value(value);
        }
        self.push(")");
    }

    fn expression(&mut self, node: NodeId) {
        if self.is_hole(node) {
            return self.hole();
        }
        self.move_to(node);
        self.nested(|printer| match printer.code[node].kind {
            _ if let Some(value) = printer.finished(node) => printer.finished_part(node, value),
            Kind::Constant(value) => printer.value(value),
            Kind::Variable(address) => printer.variable(node, address),
            _ if printer.as_written(node) => {}
            _ => printer.core_form(node),
        });
    }

    fn is_hole(&self, node: NodeId) -> bool {
        self.progress.is_some_and(|progress| progress.hole == node)
    }

    fn finished(&self, node: NodeId) -> Option<Value> {
        let &(part, value) = self.progress?.finished.get(self.code[node].turn as usize)?;
        (part == node).then_some(value)
    }

    /// Writes one level of a recursion, if there is room for it.
    fn nested(&mut self, write: impl FnOnce(&mut Self)) {
        if self.nesting >= MOST_NESTING {
            self.push("…");
        } else if !self.is_full() {
            self.nesting += 1;
            write(self);
            self.nesting -= 1;
        }
    }

    fn within(
        &mut self,
        node: NodeId,
        env: Ref<Env>,
        progress: Option<&'a Progress>,
        write: impl FnOnce(&mut Self),
    ) {
        self.sites.push(Site { node, outside: self.code.detail(node).scope, env });
        let outer = std::mem::replace(&mut self.progress, progress);
        write(self);
        self.progress = outer;
        self.sites.pop();
    }

    /// Whether this side of the hole is sure to be longer than a line, even in four-byte characters.
    fn is_full(&self) -> bool {
        self.out.len() / 4 > self.width
    }

    fn take(&mut self) -> String {
        if self.is_full() {
            self.out += " … ";
        }
        std::mem::take(&mut self.out)
    }

    fn symbol(&mut self, name: &str) {
        if !self.is_full() {
            write_symbol(&mut self.out, name);
        }
    }

    fn caveat(&mut self, cause: impl FnOnce() -> String) {
        self.text.caveat.get_or_insert_with(cause);
    }
}
