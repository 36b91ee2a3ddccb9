//! The stream of lines: one for each call, each return and each round of a `do` loop.

use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::ctx::Tag;
use cinq_machine::heap::Object;
use cinq_machine::print::cut;
use cinq_machine::value::Value;
use cinq_machine::{Label, Rule};
use cinq_syntax::core::Op;

use super::ProcessLine;
use super::context::{Context, Focus};
use super::frames::{is_load, library_macro};
use super::source::{Written, library_procedure, written};
use crate::trace::{CallEvent, CallKind, CallTracer};
use crate::{Machine, Status, Transition};

/// Steps a machine and gives the lines of the process view. The first line that assignment or a
/// continuation makes untrue has a [note](ProcessLine::note), and no later one has.
///
/// ```
/// let text = "(define (twice n) (* 2 n)) (+ 1 (twice 4))";
/// let mut machine = cinq::Machine::load(text)?;
/// let mut tracer = cinq::trace::ProcessTracer::new(&mut machine, 80);
/// let mut lines = Vec::new();
/// while let Ok(line) = tracer.step() {
///     lines.extend(line.map(|line| line.to_string()));
/// }
/// assert_eq!(lines, ["(+ 1 (twice 4))", "(+ 1 8)", "9"]);
/// # Ok::<(), cinq::Error>(())
/// ```
pub struct ProcessTracer<'m> {
    calls: CallTracer<'m>,
    events: Vec<CallEvent>,
    context: Context,
    /// The count of steps that it has followed the machine to.
    steps: Option<u64>,
    /// A return that already shows the next call, or the final value, stands for that too.
    last_return: Option<String>,
    /// The effect that has made substitution untrue since the last line.
    effect: Option<String>,
    has_noted: bool,
    /// Whether the current top-level form has had no line yet.
    starts_form: bool,
}

impl<'m> ProcessTracer<'m> {
    /// A tracer that starts wherever the machine is, and makes lines of at most `width` columns.
    pub fn new(machine: &'m mut Machine, width: usize) -> ProcessTracer<'m> {
        ProcessTracer {
            calls: CallTracer::new(machine),
            events: Vec::new(),
            context: Context::new(width),
            steps: None,
            last_return: None,
            effect: None,
            has_noted: false,
            starts_form: false,
        }
    }

    /// The machine, to read it, run it ahead, take its output or give it input.
    pub fn machine(&mut self) -> &mut Machine {
        self.calls.machine()
    }

    /// The calls that the last step began and ended, as [`CallTracer::step`] gives them.
    pub fn events(&self) -> &[CallEvent] {
        &self.events
    }

    /// The name and the `lambda` of each local procedure that the line of the last step needs.
    pub fn definitions(&mut self) -> Vec<(String, String)> {
        self.context.definitions(self.calls.machine())
    }

    /// Makes one transition, which usually gets no line.
    ///
    /// # Errors
    /// As for [`CallTracer::step`].
    pub fn step(&mut self) -> Result<Option<ProcessLine>, Status> {
        self.step_with(Machine::step)
    }

    /// Like [`ProcessTracer::step`], but lets `make` make the one transition.
    ///
    /// # Errors
    /// As for [`CallTracer::step_with`].
    pub fn step_with(
        &mut self,
        make: impl FnOnce(&mut Machine) -> Result<Transition, Status>,
    ) -> Result<Option<ProcessLine>, Status> {
        let machine = &*self.calls.machine();
        let (core, depth) = (&machine.core, machine.depth());
        if core.label == Label::Interp
            && core.code[core.exp].parent.get().is_none()
            && is_top_level(machine)
        {
            self.context.start_form(machine, Some(core.exp));
            self.starts_form = true;
        } else if self.steps != Some(machine.steps()) {
            self.context.start_form(machine, None);
        }
        let (change, is_call) = (change(machine), call(machine));
        self.events.clear();
        let mut rule = Rule::Done;
        self.events =
            self.calls.step_with(|machine| make(machine).inspect(|made| rule = made.rule))?;
        self.context.keep(self.calls.intact());
        let machine = &*self.calls.machine();
        self.steps = Some(machine.steps());
        if let Some(effect) = change.filter(|_| rule != Rule::Signal) {
            self.context.forget_text();
            self.effect = self.effect.take().or(effect);
        }

        let ends_form = machine.core.label == Label::ApplyCtx && is_top_level(machine);
        let was_called = || self.events.iter().any(|event| event.kind() == CallKind::Called);
        let focus = if rule == Rule::Closure && is_call.unwrap_or_else(was_called) {
            Some(Focus::Call { depth })
        } else {
            let returns = ends_form || self.events.iter().any(|event| !event.begins());
            (returns && gives_used_value(machine)).then_some(Focus::Registers)
        };
        let line = focus.and_then(|focus| self.line(focus));
        self.last_return.take_if(|_| ends_form);
        Ok(line)
    }

    fn line(&mut self, focus: Focus) -> Option<ProcessLine> {
        let line = self.context.line(self.calls.machine(), focus);
        let last_return = matches!(focus, Focus::Registers).then(|| line.text.clone());
        if std::mem::replace(&mut self.last_return, last_return).as_ref() == Some(&line.text) {
            return None;
        }
        let cause = self.effect.take().or(line.caveat).filter(|_| !self.has_noted);
        self.has_noted |= cause.is_some();
        let starts_form = std::mem::take(&mut self.starts_form);
        Some(ProcessLine { starts_form, ..ProcessLine::new(line.text, cause) })
    }
}

/// Whether nothing waits for the value but the program, or a file that it is loading.
fn is_top_level(machine: &Machine) -> bool {
    let core = &machine.core;
    core.ctx.frames(&core.heap).next().is_none_or(|top| {
        core.code[top.hole].library
            && machine.frames().next().is_some_and(|top| is_load(core, top.frame, &top.held))
    })
}

/// Whether VAL is being given, and is not an unspecified value that will be thrown away.
fn gives_used_value(machine: &Machine) -> bool {
    let core = &machine.core;
    let is_dropped = || {
        core.ctx.frames(&core.heap).next().is_none_or(|top| {
            top.tag == Tag::Begin
                || core.code[top.hole].library
                    && core.code[top.hole].next.get().is_none()
                    && machine
                        .frames()
                        .next()
                        .and_then(|top| core.procedure_name(*top.held.first()?))
                        == Some("%for-each/1")
        })
    };
    core.label == Label::ApplyCtx && (core.val != Value::Unspecified || !is_dropped())
}

/// Whether the call that is about to be made gets a line, where that differs from the tree of calls.
fn call(machine: &Machine) -> Option<bool> {
    let core = &machine.core;
    let (Label::ApplyClo, Value::Closure(closure)) = (core.label, core.clo) else { return None };
    let lambda = core.heap.closures[closure].lambda;
    match library_procedure(&core.code, lambda) {
        Some("load") => Some(false),
        Some(_) => library_macro(core, core.exp).map(|_| false),
        None => (core.lambda_name(lambda) == Some("do")).then_some(true),
    }
}

/// Whether the next step may make the text of a waiting frame untrue. If it is an effect of the
/// user's program, the reason is given too.
fn change(machine: &Machine) -> Option<Option<String>> {
    let (core, code) = (&machine.core, &machine.core.code);
    let assigns = |name: &str| Some(format!("{} changes data by assignment", cut(name.into(), 32)));
    let jumps = || Some("a continuation has made a jump".to_owned());
    match core.label {
        Label::ApplyCtx => {
            let top = core.ctx.frames(&core.heap).next()?;
            match top.tag {
                Tag::Define | Tag::Force => Some(None),
                Tag::Set => Some(assignment(machine, top.form(code))),
                Tag::Throw1 => Some(jumps()),
                Tag::Op2 => match code[top.form(code)].kind {
                    Kind::Op(op @ (Op::SetCar | Op::SetCdr | Op::SetRef)) => {
                        Some(assigns(op.name()))
                    }
                    _ => None,
                },
                _ => None,
            }
        }
        Label::ApplyClo => {
            let is_users = || !code[core.exp].library && written(core, core.exp) == Written::Call;
            match (core.clo, core.heap.object(core.clo)) {
                (Value::Closure(it), _) if !code[core.heap.closures[it].lambda].library => None,
                (_, Some(Object::Continuation { .. })) => is_users().then(jumps),
                _ => match (core.procedure_name(core.clo)?, &core.args[..]) {
                    (name, _) if name.ends_with('!') => Some(assigns(name).filter(|_| is_users())),
                    (name @ ("eq?" | "eqv?"), &[left @ Value::Pair(_), right]) if left == right => {
                        is_users().then(|| Some(format!("{name} can tell a pair from its copy")))
                    }
                    _ => None,
                },
            }
        }
        _ => None,
    }
}

/// What to say of the `set!` at `form`, unless the library made it for a variable of its own.
fn assignment(machine: &Machine, form: NodeId) -> Option<String> {
    let (core, code) = (&machine.core, &machine.core.code);
    let Kind::Set(address) = code[form].kind else { return None };
    let is_hidden = matches!(address, Address::Local { depth, index }
        if code.binder(form, depth, index).is_some_and(|binder| binder.hidden));
    let is_librarys = code[form].library || is_hidden && library_macro(core, form).is_some();
    let name = cut(core.variable_name(address, form).to_string(), 32);
    (!is_librarys).then(|| format!("{name} changes by assignment"))
}
