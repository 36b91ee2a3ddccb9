//! Conditions on which a run stops: breakpoints, watchpoints and the ends of `next` and `finish`.
//!
//! They are data and not a callback, so that the fused runner (the fast path) can see ahead of time
//! which steps might meet one.

use std::ops::Range;

use cinq_syntax::datum::Name;
use cinq_syntax::source::Span;

use crate::code::{Code, Kind, NodeId};
use crate::ctx::Tag;
use crate::stop::Outcome;
use crate::value::Value;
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
    /// The step made EXP the first expression to be evaluated on one of these lines, or entered
    /// a procedure whose definition starts there.
    pub lines: Vec<Line>,
    /// The step made EXP an outermost expression within one of these stretches of source.
    pub regions: Vec<Line>,
}

/// A line of the user's source, or another stretch of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// The name of the source.
    pub file: String,
    /// The bytes of the line.
    pub bytes: Range<u32>,
}

/// The facts about one step that cannot be read from the state after it.
#[derive(Clone, Copy)]
pub struct Event {
    rule: Option<Rule>,
    depth_before: usize,
    /// The procedure that it applied. Look at it before the machine goes on.
    pub procedure: Option<Value>,
    /// The `set!` or `define` that it finished.
    store: Option<NodeId>,
}

impl Line {
    fn has_start_of(&self, span: &Span) -> bool {
        self.bytes.contains(&span.start) && span.source.name == self.file
    }

    /// Whether evaluating `node` enters this line, and does not just go on along it.
    pub fn is_entered_at(&self, code: &Code, node: NodeId) -> bool {
        let starts_here = |node| self.has_start_of(&code.detail(node).span);
        let Some(outer) = code[node].parent.get() else {
            return starts_here(node) && !defines_procedure(code, node);
        };
        let is_body = matches!(code[outer].kind, Kind::Lambda(_));
        let has_header_here = || {
            let definition = code[outer].parent.get().filter(|&at| defines_procedure(code, at));
            is_named_procedure(code, outer)
                && (starts_here(outer) || definition.is_some_and(starts_here))
        };
        (is_body && has_header_here())
            || (starts_here(node)
                && (is_body || !starts_here(outer))
                && !defines_procedure(code, node))
    }

    /// Whether `node` lies within this stretch, and the expression around it does not.
    pub fn has_outermost(&self, code: &Code, node: NodeId) -> bool {
        let holds = |node| {
            let span = &code.detail(node).span;
            self.has_start_of(span) && span.end <= self.bytes.end
        };
        holds(node) && !code[node].parent.get().is_some_and(holds)
    }
}

fn is_named_procedure(code: &Code, node: NodeId) -> bool {
    code.is_written_procedure(node) && code.detail(node).name.is_some()
}

/// Whether the text of `node` starts with the definition of a procedure. A breakpoint there is
/// meant for the calls, and not for the definition.
fn defines_procedure(code: &Code, node: NodeId) -> bool {
    let first = code[node].first;
    match code[node].kind {
        Kind::Lambda(_) => is_named_procedure(code, node),
        Kind::Define(_) => is_named_procedure(code, first),
        Kind::Letrec => {
            is_named_procedure(code, first)
                && code.detail(first).span.start == code.detail(node).span.start
        }
        _ => false,
    }
}

impl CodeTraps {
    /// Adds the traps of `other`.
    pub fn extend(&mut self, other: &CodeTraps) {
        self.rules.extend(&other.rules);
        self.calls.extend_from_slice(&other.calls);
        self.stores.extend_from_slice(&other.stores);
        self.lines.extend_from_slice(&other.lines);
        self.regions.extend_from_slice(&other.regions);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rules.is_empty()
            && self.calls.is_empty()
            && self.stores.is_empty()
            && self.lines.is_empty()
            && self.regions.is_empty()
    }

    /// Whether applying the procedure `name` by `rule` meets a trap, either on the name or on the
    /// rule.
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

    /// Whether evaluating `node` enters a watched line or region.
    pub(crate) fn traps_entry(&self, machine: &Machine, node: NodeId) -> bool {
        self.lines.iter().any(|line| line.is_entered_at(&machine.code, node))
            || self.regions.iter().any(|region| region.has_outermost(&machine.code, node))
    }
}

impl Machine {
    /// Makes one step, and gives what it did if that met any of `traps`.
    pub(crate) fn step_watching(&mut self, traps: &Traps) -> Outcome<(Rule, Option<Event>)> {
        let mut event = self.standstill();
        if !traps.code.is_empty() {
            event.procedure = (self.label == Label::ApplyClo).then_some(self.clo);
            event.store = self.coming_store();
        }
        let rule = self.step()?;
        event.rule = Some(rule);
        Ok((rule, self.meets(traps, &event).then_some(event)))
    }

    /// An event in which nothing happened. It can meet only the traps that look at the state.
    pub fn standstill(&self) -> Event {
        Event { rule: None, depth_before: self.ctx.depth(), procedure: None, store: None }
    }

    /// Whether the step that did `event` and led to the present state meets any of `traps`.
    #[inline]
    pub fn meets(&self, traps: &Traps, event: &Event) -> bool {
        self.meets_depth_trap(traps, event.depth_before)
            || (!traps.code.is_empty() && self.meets_code_trap(&traps.code, event))
    }

    fn meets_code_trap(&self, code: &CodeTraps, event: &Event) -> bool {
        event.rule.is_some_and(|rule| code.rules.contains(&rule))
            || event.procedure.is_some_and(|called| code.traps_call(self.procedure_name(called)))
            || event.store.is_some_and(|form| code.traps_store(self, form))
            || (self.label == Label::Interp && code.traps_entry(self, self.exp))
    }

    fn coming_store(&self) -> Option<NodeId> {
        let top = self.ctx.frames(&self.heap).next().filter(|_| self.label == Label::ApplyCtx)?;
        matches!(top.tag, Tag::Set | Tag::Define).then(|| top.form(&self.code))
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
