//! The calls and returns that a run's steps amount to.
//!
//! The machine keeps no stack of calls. A call lasts from its `closure` step until a value is given
//! to the frame that was on top then, and a call that is made on that same frame replaces it.

use std::sync::Arc;

use cinq_machine::code::{Kind, NodeId};
use cinq_machine::heap::Object;
use cinq_machine::stop::Limit;
use cinq_machine::value::Value;
use cinq_machine::{Label, Rule};
use cinq_syntax::core::Origin;

use super::shadow::Shadow;
use super::{ProcessLine, call_text, process};
use crate::{Error, Machine, Status, Transition};

/// The unfinished calls may take so many bytes, however low the machine's limit is.
const LEAST_MEMORY: usize = 8 << 20;

/// About what one call takes, with its texts and its frame's note.
const USUAL_CALL_BYTES: usize = 200;

/// Steps a machine and says which calls begin and end. They nest properly, whatever the program
/// does with tail calls, exceptions and continuations.
///
/// It follows the user's procedures, and the user's calls to those library procedures that take
/// more than one step.
///
/// ```
/// let text = "(define (twice n) (* 2 n)) (+ 1 (twice 4))";
/// let mut machine = cinq::Machine::load(text)?;
/// let mut tracer = cinq::trace::CallTracer::new(&mut machine);
/// let mut lines = Vec::new();
/// while let Ok(events) = tracer.step() {
///     lines.extend(events.first().and_then(|_| tracer.process()));
/// }
/// assert_eq!(lines, ["(+ 1 (twice 4))", "(+ 1 8)"]);
/// # Ok::<(), cinq::Error>(())
/// ```
pub struct CallTracer<'m> {
    machine: &'m mut Machine,
    ctx: Shadow<Note>,
    current: Option<Arc<Call>>,
    /// Whether the last step began `current`.
    has_called: bool,
    /// How many of the lowest frames the last step left alone.
    intact: usize,
}

/// The beginning or the end of a call.
#[derive(Clone)]
pub struct CallEvent {
    kind: CallKind,
    call: Arc<Call>,
    is_raise: bool,
}

/// What happened to a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallKind {
    /// It was made.
    Called,
    /// It was entered part way: by a continuation, or because the trace starts inside it.
    Resumed,
    /// It gave its value, which is in VAL.
    Returned,
    /// It made a tail call, which is the next event.
    Replaced,
    /// A jump or an exception left it.
    Abandoned,
}

struct Call {
    name: String,
    text: String,
    /// What was called, if that is known. It is only ever compared, since it may have been freed.
    procedure: Option<Value>,
    /// The length of the CTX that waits for its value.
    base: usize,
    level: usize,
    /// The memory that it and its callers take.
    bytes: usize,
    caller: Option<Arc<Call>>,
}

/// What is kept beside a frame.
#[derive(Clone, Default)]
struct Note {
    /// The call that pushed it.
    call: Option<Arc<Call>>,
    /// How many raises are being handled at this frame and beneath it.
    raises: usize,
}

impl<'m> CallTracer<'m> {
    /// A tracer that starts wherever the machine is.
    pub fn new(machine: &'m mut Machine) -> CallTracer<'m> {
        CallTracer { machine, ctx: Shadow::default(), current: None, has_called: false, intact: 0 }
    }

    /// The machine, to read it, run it ahead, take its output or give it input.
    pub fn machine(&mut self) -> &mut Machine {
        self.machine
    }

    /// Makes one transition, which usually begins and ends no call.
    ///
    /// # Errors
    /// As for [`Machine::step`]. What is kept about the unfinished calls may take as much memory
    /// again as the machine's limit, and no more.
    pub fn step(&mut self) -> Result<Vec<CallEvent>, Status> {
        self.step_with(Machine::step)
    }

    /// Like [`CallTracer::step`], but lets `make` make the one transition.
    ///
    /// # Errors
    /// Those of `make`, and the limit on memory.
    pub fn step_with(
        &mut self,
        make: impl FnOnce(&mut Machine) -> Result<Transition, Status>,
    ) -> Result<Vec<CallEvent>, Status> {
        let is_current = self.ctx.is_current(&self.machine.core);
        if self.bytes(is_current) > self.machine.core.limits().memory.max(LEAST_MEMORY) {
            return Err(Status::Limit(Error::limit(self.machine, Limit::Memory)));
        }
        let current = if is_current { self.current.clone() } else { self.find_calls() };
        let (callee, base) = (callee(self.machine), self.machine.depth());
        let rule = match make(self.machine) {
            Ok(transition) => transition.rule,
            Err(status) => {
                // The calls that were found have not been announced, so they are found again.
                if !is_current {
                    self.ctx = Shadow::default();
                }
                return Err(status);
            }
        };
        let mut events = Vec::new();
        self.move_to(current, &mut events);
        let raises = self.ctx.top().raises;
        let mut change = self.ctx.follow(&self.machine.core, rule);
        self.intact =
            if is_current { self.machine.depth() - usize::from(change.pushed) } else { 0 };
        let mut is_raise = matches!(rule, Rule::Unwind | Rule::Catch);
        if change.jumped {
            let top = self.machine.core.ctx.parts().1;
            let was_followed = top.get().is_none_or(|top| self.ctx.of(top).is_some());
            let target = if was_followed { self.ctx.top().call } else { self.find_calls() };
            change.pushed &= was_followed;
            // A handler that jumps leaves the calls on behalf of the raise that it handles.
            is_raise = self.ctx.top().raises < raises;
            let guard = self.guarding_call(&target).filter(|_| is_raise && rule == Rule::Primitive);
            self.intact = self.intact.min(self.move_to(guard.or(target), &mut events));
        }
        let callee = callee.filter(|_| rule == Rule::Closure);
        self.has_called = callee.is_some();
        let has_raised = rule == Rule::Signal
            || callee.as_ref().is_some_and(|(name, ..)| name == "raise-continuable");
        if let Some((name, text, procedure)) = callee {
            self.end_if(|call| call.base >= base, CallKind::Replaced, &mut events);
            let call = Call::within(self.current.take(), name, text, Some(procedure), base);
            self.current = Some(call.clone());
            events.push(CallEvent::new(CallKind::Called, call));
        }
        let depth = self.machine.depth();
        if change.pushed {
            let raises = self.ctx.top().raises + usize::from(has_raised);
            self.ctx.push(Note { call: self.current.clone(), raises });
        }
        self.end_if(|call| call.base > depth, CallKind::Abandoned, &mut events);
        if self.machine.core.label == Label::ApplyCtx {
            self.end_if(|call| call.base == depth, CallKind::Returned, &mut events);
        }
        for event in &mut events {
            event.is_raise = is_raise && event.kind == CallKind::Abandoned;
        }
        Ok(events)
    }

    /// The rest of the top-level form as one expression, such as `(* 3 (* 2 (fact 1)))`, if the
    /// last step made a call or gave a value. A very long one is shortened. To follow a whole run, a
    /// [`super::ProcessTracer`] is faster.
    pub fn process(&self) -> Option<String> {
        match self
            .current
            .as_ref()
            .filter(|_| self.has_called && self.ctx.is_current(&self.machine.core))
        {
            Some(call) => Some(process::line_of_call(self.machine, call.base)),
            None => {
                let line = self
                    .machine
                    .val()
                    .and_then(|_| self.machine.process_line(ProcessLine::USUAL_WIDTH));
                line.map(|line| line.text().to_owned())
            }
        }
    }

    /// About how much memory the calls take. Each frame that continuations share may keep a call
    /// alive, and each frame that it has not followed may be about to get one.
    fn bytes(&self, is_current: bool) -> usize {
        let unfinished = self.current.as_ref().map_or(0, |call| call.bytes);
        let unfollowed = if is_current { 0 } else { self.machine.depth() };
        unfinished.max((self.ctx.shared() + unfollowed).saturating_mul(USUAL_CALL_BYTES))
    }

    pub(super) fn intact(&self) -> usize {
        self.intact
    }

    /// The call within `target` whose last act is the `guard` that CTX has just gone back to. It
    /// has no frame there, but it goes on with the guard's clauses.
    fn guarding_call(&self, target: &Option<Arc<Call>>) -> Option<Arc<Call>> {
        let depth = self.machine.depth();
        let mut calls = std::iter::successors(self.current.as_ref(), |call| call.caller.as_ref());
        let call = calls.find(|call| call.base <= depth)?;
        let is_within = call.caller.as_ref().map(Arc::as_ptr) == target.as_ref().map(Arc::as_ptr);
        (call.base == depth && is_within).then(|| call.clone())
    }

    fn end_if(&mut self, ends: impl Fn(&Call) -> bool, kind: CallKind, to: &mut Vec<CallEvent>) {
        while let Some(call) = self.current.take_if(|call| ends(call)) {
            self.current = call.caller.clone();
            to.push(CallEvent::new(kind, call));
        }
    }

    /// Leaves and enters calls until `target` is the current one. Gives the number of frames beneath
    /// the innermost call that goes on.
    fn move_to(&mut self, target: Option<Arc<Call>>, events: &mut Vec<CallEvent>) -> usize {
        let level = |call: &Option<Arc<Call>>| call.as_ref().map(|call| call.level);
        let (mut from, mut to) = (std::mem::replace(&mut self.current, target.clone()), target);
        let mut entered = Vec::new();
        while from.as_ref().map(Arc::as_ptr) != to.as_ref().map(Arc::as_ptr) {
            let (side, kind, list) = if level(&from) >= level(&to) {
                (&mut from, CallKind::Abandoned, &mut *events)
            } else {
                (&mut to, CallKind::Resumed, &mut entered)
            };
            let Some(call) = side.take() else { break };
            *side = call.caller.clone();
            list.push(CallEvent::new(kind, call));
        }
        events.extend(entered.into_iter().rev());
        from.map_or(0, |call| call.base)
    }

    /// Works out which calls are in progress from the frames that it has not followed. Their
    /// arguments are not known.
    fn find_calls(&mut self) -> Option<Arc<Call>> {
        let (machine, core) = (&*self.machine, &self.machine.core);
        let (live, top) = core.ctx.parts();
        self.ctx.restart(core);
        let frozen = self.ctx.unnoted(core, top);
        let noted = frozen.first().map_or(top, |&lowest| core.heap.frozen[lowest].below);
        let Note { mut call, mut raises } = self.ctx.of(noted).cloned().unwrap_or_default();
        let mut frames = core.ctx.frames(&core.heap).map(|frame| frame.hole);
        let holes: Vec<_> = frames.by_ref().take(live + frozen.len()).collect();
        let (mut waiting, floor) = (frames.next(), machine.depth() - holes.len());
        let exp = matches!(core.label, Label::Interp | Label::ApplyClo).then_some(core.exp);
        for (base, hole) in (floor..).zip(holes.into_iter().rev().chain(exp)) {
            let is_frame = base < machine.depth();
            // Two frames that wait for one expression belong to different calls.
            let same_call = waiting.replace(hole).filter(|&below| !is_frame || below != hole);
            if let Some(lambda) = entered_lambda(machine, hole, same_call) {
                let name = call_text::name(machine.expr(lambda).name().unwrap_or("lambda"));
                call = Some(Call::within(call, name.clone(), format!("({name} …)"), None, base));
            }
            raises += usize::from(machine.expr(hole).library_procedure() == Some("signal"));
            let note = Note { call: call.clone(), raises };
            match frozen.get(base - floor) {
                Some(&frame) => self.ctx.set(frame, note),
                None if is_frame => self.ctx.push(note),
                None => {}
            }
        }
        call
    }
}

/// The user's procedure that `node` is in, unless `node` is just part of the `waiting` expression.
fn entered_lambda(machine: &Machine, node: NodeId, waiting: Option<NodeId>) -> Option<NodeId> {
    let code = &machine.core.code;
    let outwards = std::iter::successors(Some(node), |&node| code[node].parent.get());
    let mut around = outwards.take_while(|&node| Some(node) != waiting).filter(|&at| at != node);
    let lambda = around.find(|&node| matches!(code[node].kind, Kind::Lambda(_)))?;
    (!code[lambda].library && code.signature(lambda).origin != Origin::Derived).then_some(lambda)
}

/// The name, the text and the procedure of the call that is about to be made, if it is one to show.
fn callee(machine: &Machine) -> Option<(String, String, Value)> {
    let (core, clo) = (&machine.core, machine.clo()?);
    let closure = match core.heap.object(clo.value) {
        Some(Object::CaseLambda(clauses)) => *clauses.first()?,
        _ => clo.value,
    };
    let Value::Closure(closure) = closure else { return None };
    let lambda = core.heap.closures[closure].lambda;
    let (site, name) = (&core.code[core.exp], clo.procedure_name());
    let is_shown = if core.code[lambda].library {
        !site.library && name.is_some_and(|name| !name.starts_with('%'))
    } else {
        core.code.signature(lambda).origin != Origin::Derived
    };
    if !is_shown {
        return None;
    }
    let name = name.or_else(|| machine.operator_name()).map(call_text::name);
    let head = name.clone().unwrap_or_else(|| call_text::lambda(machine, lambda));
    let text = call_text::call(machine, head, &core.args);
    Some((name.unwrap_or_else(|| "lambda".into()), text, clo.value))
}

impl CallEvent {
    fn new(kind: CallKind, call: Arc<Call>) -> CallEvent {
        CallEvent { kind, call, is_raise: false }
    }

    /// What happened.
    pub fn kind(&self) -> CallKind {
        self.kind
    }

    /// Whether the call is in progress afterwards.
    pub fn begins(&self) -> bool {
        matches!(self.kind, CallKind::Called | CallKind::Resumed)
    }

    /// Whether the call was abandoned because of a raise, and not by a plain jump.
    pub fn is_raise(&self) -> bool {
        self.is_raise
    }

    /// Whether both are calls of one procedure, with arguments that are shown whole and alike.
    pub fn is_same_call(&self, other: &CallEvent) -> bool {
        let (call, other) = (&self.call, &other.call);
        let is_whole = !call.text.contains('…') && !call.text.contains("#<");
        is_whole && call.procedure == other.procedure && call.text == other.text
    }

    /// The procedure's name, or `lambda`.
    pub fn name(&self) -> &str {
        &self.call.name
    }

    /// The call with its arguments, such as `(fact 3)`.
    pub fn text(&self) -> &str {
        &self.call.text
    }

    /// How many calls it is inside.
    pub fn level(&self) -> usize {
        self.call.level
    }
}

impl Call {
    fn within(
        caller: Option<Arc<Call>>,
        name: String,
        text: String,
        procedure: Option<Value>,
        base: usize,
    ) -> Arc<Call> {
        let level = caller.as_ref().map_or(0, |caller| caller.level + 1);
        // Each of its three blocks costs the allocator about 16 bytes more.
        let own = size_of::<Call>() + name.capacity() + text.capacity() + 3 * 16;
        let bytes = caller.as_ref().map_or(0, |caller| caller.bytes) + own;
        Arc::new(Call { name, text, procedure, base, level, bytes, caller })
    }
}

impl Drop for Call {
    /// A chain of callers is as long as the program's recursion is deep.
    fn drop(&mut self) {
        let mut caller = self.caller.take();
        while let Some(mut call) = caller.and_then(Arc::into_inner) {
            caller = call.caller.take();
        }
    }
}
