//! Conditions on which a run stops: breakpoints, watchpoints and the ends of `next` and `finish`.
//!
//! They are data and not a callback, so that the fused runner can see which steps it may skip.

use std::ops::Range;

use cinq_syntax::datum::Name;

use crate::code::{Kind, NodeId};
use crate::ctx::Tag;
use crate::{Label, Machine, Rule};

/// A run stops after the first step that meets any of these.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Traps {
    /// Conditions on what the step did.
    pub code: CodeTraps,
    /// The step took the depth from below one of these to it or more.
    pub deep: Vec<usize>,
    /// The step left the depth at this or less.
    pub shallow: Option<usize>,
    /// The step left a value for the frame at this depth, or left the depth below it.
    pub returns_to: Option<usize>,
}

/// The traps that depend on the code being run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CodeTraps {
    /// The step had one of these rules.
    pub rules: Vec<Rule>,
    /// The step applied a procedure with one of these names.
    pub calls: Vec<Name>,
    /// The step assigned or defined a variable of the user's with one of these names.
    pub stores: Vec<Name>,
    /// The step made EXP the first expression to be evaluated on one of these lines.
    pub lines: Vec<Line>,
}

/// A line of the user's source.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// The name of the source.
    pub file: String,
    /// The bytes of the line.
    pub bytes: Range<u32>,
}

impl CodeTraps {
    pub(crate) fn is_empty(&self) -> bool {
        self.rules.is_empty()
            && self.calls.is_empty()
            && self.stores.is_empty()
            && self.lines.is_empty()
    }

    /// Whether applying the procedure `name` by `rule` is trapped, on either count.
    pub(crate) fn traps_application(&self, rule: Rule, name: Option<&str>) -> bool {
        self.rules.contains(&rule) || self.traps_call(name)
    }

    fn traps_call(&self, name: Option<&str>) -> bool {
        self.calls.iter().any(|call| Some(&**call) == name)
    }

    /// Whether `form` is a `set!` or `define` of a watched name.
    pub(crate) fn traps_store(&self, machine: &Machine, form: NodeId) -> bool {
        let (Kind::Set(address) | Kind::Define(address)) = machine.code[form].kind else {
            return false;
        };
        !self.stores.is_empty()
            && !machine.code[form].library
            && self.stores.contains(&machine.variable_name(address, form))
    }

    /// Whether evaluating `node` enters a watched line, and does not just go on along it.
    pub(crate) fn traps_entry(&self, machine: &Machine, node: NodeId) -> bool {
        let code = &machine.code;
        self.lines.iter().any(|line| {
            let starts_on_it = |node| {
                let span = &code.detail(node).span;
                line.bytes.contains(&span.start) && span.source.name == line.file
            };
            let outer = code[node]
                .parent
                .get()
                .filter(|&outer| !matches!(code[outer].kind, Kind::Lambda(_)));
            starts_on_it(node) && !outer.is_some_and(starts_on_it)
        })
    }
}

impl Machine {
    /// Makes one step, and says whether it met any of `traps`.
    pub(crate) fn step_watching(&mut self, traps: &Traps) -> crate::stop::Outcome<(Rule, bool)> {
        let (depth, code) = (self.ctx.depth(), &traps.code);
        if code.is_empty() {
            return Ok((self.step()?, self.meets_depth_trap(traps, depth)));
        }
        let acts = self.acts_on(code);
        let rule = self.step()?;
        Ok((rule, acts || code.rules.contains(&rule) || self.meets_state_trap(traps, depth)))
    }

    /// Whether the next step applies a procedure or stores into a variable that `code` names.
    pub fn acts_on(&self, code: &CodeTraps) -> bool {
        match self.label {
            Label::ApplyClo => code.traps_call(self.procedure_name(self.clo)),
            Label::ApplyCtx => self.ctx.frames(&self.heap).next().is_some_and(|top| {
                matches!(top.tag, Tag::Set | Tag::Define)
                    && code.traps_store(self, top.form(&self.code))
            }),
            _ => false,
        }
    }

    /// Whether the state after a step from `depth_before` meets any of `traps`.
    pub fn meets_state_trap(&self, traps: &Traps, depth_before: usize) -> bool {
        self.meets_depth_trap(traps, depth_before)
            || (self.label == Label::Interp && traps.code.traps_entry(self, self.exp))
    }

    #[inline]
    fn meets_depth_trap(&self, traps: &Traps, depth_before: usize) -> bool {
        let depth = self.ctx.depth();
        traps.deep.iter().any(|&deep| depth_before < deep && deep <= depth)
            || traps.shallow.is_some_and(|shallow| depth <= shallow)
            || traps.returns_to.is_some_and(|floor| {
                depth < floor || (depth == floor && self.label == Label::ApplyCtx)
            })
    }
}
