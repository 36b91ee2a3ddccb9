//! Running a program's top-level forms one at a time, so that a bad one spoils no other.

use std::collections::VecDeque;
use std::sync::Arc;

use cinq_machine::Label;
use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::value::Value;
use cinq_syntax::core::Namespace;
use cinq_syntax::datum::Name;
use cinq_syntax::source::{Source, Span};

use super::Problem;
use super::definitions::{Definition, Definitions};
use super::inputs::Examples;
use super::reading::closure_of;
use crate::measure::trial::{Stopped, UNFUSED, drive, weight};
use crate::task::Fuel;
use crate::{Location, Machine};

/// The work allowed to a definition, to any other form, and to each once all have had `ALL_FORMS`.
const DEFINITION: u64 = 40_000_000;
const EXPRESSION: u64 = 4_000_000;
const LATE_FORM: u64 = 100_000;
const ALL_FORMS: u64 = 300_000_000;
/// The most bytes in a number that a top-level form computes.
const LARGEST_NUMBER: usize = 16 << 10;

/// A program whose forms have all been run or given up.
pub(super) struct Loaded {
    pub machine: Machine,
    pub examples: Examples,
    pub definitions: Definitions,
    /// The program's own file.
    source: Option<Arc<Source>>,
}

pub(super) async fn load(mut machine: Machine, fuel: &Fuel, report: &dyn Fn(Problem)) -> Loaded {
    machine.prepare_for_runs();
    machine.confine(LARGEST_NUMBER);
    // Tests are the best examples of a procedure's inputs.
    machine.core.program.expander.run_tests(true);
    let (step_limit, began) = (machine.last_step, fuel.spent());
    let mut loaded = Loaded {
        machine,
        examples: Examples::default(),
        definitions: Definitions::default(),
        source: None,
    };
    let mut waiting = VecDeque::new();
    loop {
        loaded.machine.settle();
        let pending = &mut loaded.machine.core.program.pending;
        pending.drain(..).rev().for_each(|form| waiting.push_front(form));
        if loaded.machine.core.label != Label::Halt {
            loaded.run_form(fuel.spent() - began > ALL_FORMS, fuel, report).await;
        }
        let machine = &mut loaded.machine;
        machine.abandon();
        machine.reset_counts();
        machine.last_step = step_limit;
        let Some(form) = waiting.pop_front() else { break };
        machine.core.program.pending.push_back(form);
        // Adding nothing cannot fail, and starts the pending form.
        let _ = machine.core.add_forms(Vec::new());
        // Mini's forms are linked already, and must stay where the collector can see them.
        if !machine.core.is_scheme() {
            machine.core.program.pending.append(&mut waiting);
        }
    }
    loaded.definitions.report_redefinitions(report);
    loaded
}

impl Loaded {
    async fn run_form(&mut self, is_late: bool, fuel: &Fuel, report: &dyn Fn(Problem)) {
        let Some(subject) = self.machine.core.subject() else { return };
        let root = self.machine.core.code[subject].root;
        let span = self.machine.core.code.detail(root).span.clone();
        self.source.get_or_insert_with(|| span.source.clone());
        self.examples.gather(&self.machine.core, root);
        let defined = self.defined_by(root);
        if !self.machine.core.is_scheme() {
            self.export_bindings(root, fuel).await;
        }
        let code = &self.machine.core.code;
        let is_lambda = matches!(code[root].kind, Kind::Define(_))
            && matches!(code[code[root].first].kind, Kind::Lambda(_));
        let replaces = |new: &Definition| self.definitions.has(&new.name);
        let needs_copy = !is_lambda || defined.iter().any(replaces);
        let before = (needs_copy && self.machine.is_cheap_to_copy()).then(|| self.machine.clone());
        fuel.spend(20_000 + self.machine.core.census_bound() as u64).await;

        let budget = if defined.is_empty() { EXPRESSION } else { DEFINITION };
        let (weight, mut has_printed) = (weight(&self.machine), false);
        let budget = if is_late { LATE_FORM } else { budget / weight.isqrt() };
        let slice = |core: &mut cinq_machine::Machine, steps| {
            let outcome = core.run(steps);
            has_printed |= !core.output().is_empty();
            outcome.map(|()| false)
        };
        let outcome = drive(&mut self.machine, budget, weight, fuel, slice).await;
        let is_setup =
            outcome.is_ok() && (!defined.is_empty() || self.is_setup(&span, has_printed));
        match outcome {
            Err(Stopped::Failed(error, _)) => report(Problem::Failed(error)),
            Err(Stopped::ReadsInput) => report(Problem::ReadsInput(Location(span))),
            Err(Stopped::OverBudget) => report(Problem::Unfinished(Location(span), None)),
            Err(Stopped::Limit(error)) => {
                report(Problem::Unfinished(Location(span), Some(error.kind())));
            }
            Ok(()) | Err(Stopped::Exits | Stopped::Interrupted) => {}
        }
        let count = |machine: &Machine| machine.core.defined_names().len();
        match before {
            // An example call must not leave its results in a memo table.
            Some(before) if !is_setup && count(&before) == count(&self.machine) => {
                self.machine = before;
            }
            before => self.definitions.record(defined, before),
        }
    }

    /// Whether the expression that has just halted was there for its effect on the program, as
    /// `(put 'add …)` is, and not to show or test a result.
    fn is_setup(&self, span: &Span, has_printed: bool) -> bool {
        let head = span.text().trim_start_matches(['(', '[', ' ']);
        let shows = ["check", "test", "assert", "module+", "run-tests", "trace "];
        matches!(self.machine.core.val, Value::Unspecified | Value::Symbol(_))
            && !has_printed
            && !shows.iter().any(|word| head.starts_with(word))
    }

    /// The definitions in the program's own file that the form at `root` makes.
    fn defined_by(&self, root: NodeId) -> Vec<Definition> {
        let core = &self.machine.core;
        let definition = |&node: &NodeId| {
            let Kind::Define(Address::Global(id)) = core.code[node].kind else { return None };
            let (global, span) = (&core.globals[id].global, core.code.detail(node).span.clone());
            let is_own = self.source.as_ref().is_some_and(|own| own.name == span.source.name);
            let name = global.name.clone();
            (is_own && global.namespace == Namespace::PROGRAM).then(|| Definition::new(name, span))
        };
        let mut all: Vec<_> = core.code.nodes_of(root).iter().filter_map(definition).collect();
        for index in 1..all.len() {
            if all[index].span == all[index - 1].span && !all[index].span.text().contains("lambda")
            {
                (all[index].is_generated, all[index - 1].is_generated) = (true, true);
            }
        }
        all
    }

    /// A mini program is often one `letrec`. Its procedures become top-level ones.
    async fn export_bindings(&mut self, root: NodeId, fuel: &Fuel) {
        let code = &self.machine.core.code;
        let inner = |&form: &NodeId| {
            code.children(form)
                .last()
                .filter(|_| matches!(code[form].kind, Kind::Let | Kind::Letrec))
        };
        let body = std::iter::successors(Some(root), inner).last().unwrap_or(root);
        let is_there =
            |core: &cinq_machine::Machine| core.label == Label::Interp && core.exp == body;
        let slice =
            |core: &mut cinq_machine::Machine, _| Ok(is_there(core) || core.step().map(|_| false)?);
        let _ = drive(&mut self.machine, LATE_FORM, UNFUSED, fuel, slice).await;
        let Some(env) = self.machine.env().filter(|_| is_there(&self.machine.core)) else { return };
        let frames = std::iter::successors(Some(env), |env| env.parent());
        let bindings = frames.filter(|env| env.parent().is_some()).flat_map(|env| env.bindings());
        let bindings: Vec<(Name, Value)> =
            bindings.map(|(name, it)| (name.into(), it.value)).collect();
        let mut defined: Vec<Definition> = Vec::new();
        for (name, value) in bindings {
            let core = &mut self.machine.core;
            let is_new =
                !self.definitions.has(&name) && defined.iter().all(|other| other.name != name);
            if let (Some((lambda, _)), true) = (closure_of(core, value), is_new) {
                let span = core.code.detail(lambda).span.clone();
                core.define(&name, value);
                defined.push(Definition::new(name, span));
            }
        }
        defined.sort_by_key(|definition| definition.span.start);
        self.definitions.record(defined, None);
    }
}
