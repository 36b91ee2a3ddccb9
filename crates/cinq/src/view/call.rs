//! The unfinished calls. The machine keeps no stack of calls, so they are read from CTX.
//!
//! An expression's own frames are those that wait for it or for an expression around it, up to the
//! `lambda` that it is in. The next frame of the user's after those belongs to the caller.

use std::iter::Peekable;

use cinq_machine::Label;
use cinq_machine::code::{Address, Code, Kind, NodeId};
use cinq_machine::ctx::{Frame, Tag};
use cinq_machine::heap::{self, Ref};
use cinq_machine::value;

use crate::{Env, Expr, Machine, Value};

/// A call of one of the program's procedures that has not yet returned, or the top-level form.
#[derive(Clone, Copy)]
pub struct Call<'m> {
    machine: &'m Machine,
    pub(crate) activation: Activation,
}

/// What the frames say about one call.
#[derive(Clone, Copy)]
pub(crate) struct Activation {
    /// [`NodeId::NONE`] for the top-level form.
    pub lambda: NodeId,
    /// The expression in progress.
    pub place: NodeId,
    /// Whether `place` is waiting for a call that it has made.
    waits: bool,
    /// The environment of `place`, unless it has been dropped.
    pub env: Option<Ref<heap::Env>>,
    /// Whether the machine still needs that environment.
    is_needed: bool,
    /// The number of frames beneath the call's own.
    pub base: usize,
}

impl Machine {
    /// Makes waiting frames keep their environments from now on, so that [`Call::env`] knows the
    /// variables of every caller. It is off by default, and a [`crate::Timeline`] turns it on.
    ///
    /// Counts, measurements, traces and snapshots are the same either way. The kept variables take
    /// memory, and are given up if the run would otherwise pass its memory limit.
    pub fn set_keep_variables(&mut self, keep: bool) {
        self.core.keep_variables(keep);
    }

    /// The unfinished calls, innermost first. Each is worked out when it is asked for, so the first
    /// twenty cost the same however many there are.
    ///
    /// A call that has made a tail call is finished, and the library's procedures are left out. The
    /// last item is the top-level form, unless that too has ended in a tail call.
    ///
    /// ```
    /// let text = "(define (fact n) (if (= n 1) (car n) (* n (fact (- n 1))))) (fact 3)";
    /// let mut machine = cinq::Machine::load(text)?;
    /// machine.set_keep_variables(true);
    /// while machine.step().is_ok() {}
    /// let calls = machine.calls().map(|call| format!("{call} at {}", call.place()));
    /// assert_eq!(
    ///     calls.collect::<Vec<_>>(),
    ///     ["(fact 1) at (car n)", "(fact 2) at (fact (- n 1))", "(fact 3) at (fact (- n 1))"]
    /// );
    /// # Ok::<(), cinq::Error>(())
    /// ```
    pub fn calls(&self) -> impl Iterator<Item = Call<'_>> {
        activations(&self.core).map(|activation| Call { machine: self, activation })
    }
}

impl<'m> Call<'m> {
    /// The procedure's `lambda` or `define`, or `None` for the top-level form.
    pub fn procedure(&self) -> Option<Expr<'m>> {
        self.activation.lambda.get().map(|lambda| self.machine.expr(lambda))
    }

    /// The name that the procedure was defined under, or else `lambda` or `top level`.
    pub fn name(&self) -> &'m str {
        self.procedure().map_or("top level", |lambda| lambda.name().unwrap_or("lambda"))
    }

    /// The expression in progress. In a caller, that is the call that it waits for.
    pub fn place(&self) -> Expr<'m> {
        let Activation { place, waits, .. } = self.activation;
        self.machine.expr(if waits { only_call(&self.machine.core, place) } else { place })
    }

    /// The length of the CTX that waits for its value.
    pub fn depth(&self) -> usize {
        self.activation.base
    }

    /// The environment that it is working in. This is `None` if the machine has dropped it; see
    /// [`Machine::set_keep_variables`]. A snapshot holds no dropped environments.
    pub fn env(&self) -> Option<Env<'m>> {
        self.activation.env.map(|env| Env { machine: self.machine, env })
    }

    /// Whether the run itself still needs the call's environment. If not, only a watcher keeps it.
    pub fn needs_env(&self) -> bool {
        self.activation.is_needed
    }

    /// Its parameters, and then its local variables. One that an inner variable hides is left out.
    pub fn variables(&self) -> Option<Vec<(&'m str, Value<'m>)>> {
        let enclosing = self.enclosing()?;
        let mut own: Vec<_> =
            self.env()?.chain().take_while(|env| env.env != enclosing.env).collect();
        own.reverse();
        let all: Vec<_> = own.iter().flat_map(Env::bindings).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut visible: Vec<_> =
            all.into_iter().rev().filter(|&(name, _)| seen.insert(name)).collect();
        visible.reverse();
        Some(visible)
    }

    /// The environment that the call extended: the one that the procedure closes over.
    pub fn enclosing(&self) -> Option<Env<'m>> {
        self.env()?;
        Some(self.parameters().and_then(|frame| frame.parent()).unwrap_or(self.machine.globals()))
    }

    /// The environment frame that binds the procedure's parameters.
    pub fn parameters(&self) -> Option<Env<'m>> {
        let lambda = self.activation.lambda.get()?;
        self.env()?.chain().find(|env| env.made_by().is_some_and(|maker| maker.node == lambda))
    }
}

impl std::fmt::Display for Call<'_> {
    /// It displays as `(fact 3)`, with the present values of the parameters abbreviated.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const MOST_SHOWN: usize = 8;
        let Some(lambda) = self.activation.lambda.get() else { return f.write_str(self.name()) };
        write!(f, "({}", cinq_machine::print::cut(self.name().to_owned(), 60))?;
        let shown = self.parameters().map(|frame| frame.bindings()).unwrap_or_default();
        for (_, value) in shown.iter().take(MOST_SHOWN) {
            write!(f, " {}", value.as_operand(24))?;
        }
        let count = self.machine.core.code.detail(lambda).binders.len();
        f.write_str(if count > shown.len().min(MOST_SHOWN) { " …)" } else { ")" })
    }
}

/// The unfinished calls of `core`, innermost first.
pub(crate) fn activations(core: &cinq_machine::Machine) -> impl Iterator<Item = Activation> {
    let frames = core.ctx.frames(&core.heap).zip((0..core.ctx.depth()).rev());
    let mut frames = frames.filter(|(frame, _)| !core.code[frame.hole].library).peekable();
    let mut is_first = true;
    std::iter::from_fn(move || {
        let is_innermost = std::mem::take(&mut is_first);
        let evaluates = matches!(core.label, Label::Interp | Label::ApplyClo);
        let (mut call, node, env) = if is_innermost && evaluates && !core.code[core.exp].library {
            let env = if core.label == Label::Interp { core.env } else { core.call_env() };
            let is_needed = core.label == Label::Interp || core.variants().dynamic_scope;
            (Activation::at(core.exp, core.ctx.depth(), is_needed), core.exp, env)
        } else {
            let (frame, base) = frames.next()?;
            let form = frame.form(&core.code);
            let has_value = is_innermost && !evaluates && base + 1 == core.ctx.depth();
            let place = if has_value { form } else { frame.hole };
            let call = Activation::at(place, base, core.needed_env(frame).get().is_some());
            (Activation { waits: !has_value, ..call }, form, frame.env)
        };
        call.offer_env(core, env);
        call.take_own_frames(core, node, &mut frames);
        Some(call)
    })
}

impl Activation {
    fn at(place: NodeId, base: usize, is_needed: bool) -> Activation {
        Activation { lambda: NodeId::NONE, place, waits: false, env: None, is_needed, base }
    }

    /// Takes `env` if it is the environment of the place. A frame that has dropped its own holds
    /// the global one instead.
    fn offer_env(&mut self, core: &cinq_machine::Machine, env: Ref<heap::Env>) {
        let scope = env.get().map_or(NodeId::NONE, |env| core.heap.envs[env].scope);
        let fits = scope == core.code.detail(self.place).scope || core.variants().dynamic_scope;
        self.env = self.env.or(fits.then_some(env));
    }

    /// Goes outwards from `node` to its procedure, and takes the frames that wait on the way.
    fn take_own_frames(
        &mut self,
        core: &cinq_machine::Machine,
        mut node: NodeId,
        frames: &mut Peekable<impl Iterator<Item = (Frame, usize)>>,
    ) {
        // The procedure that `do` or `guard` makes is part of the user's, and is called from it.
        let mut has_left_derived = false;
        loop {
            let (awaiting, here) = (Tag::awaiting(&core.code, node), node);
            let is_own = |frame: Frame| {
                frame.hole == here && (has_left_derived || Some(frame.tag) == awaiting)
            };
            while let Some((frame, base)) = frames.next_if(|&(frame, _)| is_own(frame)) {
                self.base = base;
                self.is_needed |= core.needed_env(frame).get().is_some();
                self.offer_env(core, frame.env);
                if Some(frame.tag) == awaiting {
                    break;
                }
            }
            let Some(parent) = core.code[node].parent.get() else { return };
            if core.code.is_written_procedure(parent) {
                return self.lambda = parent;
            }
            has_left_derived |= matches!(core.code[parent].kind, Kind::Lambda(_));
            node = parent;
        }
    }
}

/// The call that `node` must be waiting for. If `node` is an `if` or the like, the frame does not
/// say which branch was taken, so this is `node` itself unless only one branch can end in a call.
fn only_call(core: &cinq_machine::Machine, node: NodeId) -> NodeId {
    let code = &core.code;
    let is_primitive = |operator: NodeId| match code[operator].kind {
        Kind::Variable(Address::Global(id)) => match core.globals[id].value {
            value::Value::Primitive(primitive) => !primitive.definition().may_call(),
            _ => false,
        },
        _ => false,
    };
    let may_be_waited_for = |&call: &NodeId| {
        !(matches!(code[call].kind, Kind::Application) && is_primitive(code[call].first))
    };
    if let [call] = tail_calls(code, node).filter(may_be_waited_for).collect::<Vec<_>>()[..] {
        call
    } else {
        node
    }
}

/// The calls in the tail positions of `node`, last first.
pub(super) fn tail_calls(code: &Code, node: NodeId) -> impl Iterator<Item = NodeId> {
    let mut work = vec![node];
    std::iter::from_fn(move || {
        loop {
            let at = work.pop()?;
            match code[at].kind {
                Kind::Application | Kind::CallCc => return Some(at),
                Kind::Lambda(_) => {}
                _ => work
                    .extend(code.children(at).filter(|&part| Tag::awaiting(code, part).is_none())),
            }
        }
    })
}
