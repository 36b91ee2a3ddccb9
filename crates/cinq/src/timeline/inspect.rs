//! Looking at variables, and evaluating expressions among them, without disturbing the run.
//!
//! ENV is live only at `INTERP`, and a frame drops its environment as soon as it can. What a user
//! means elsewhere is the environment of the expression in focus, which a replay recovers.

use cinq_machine::Label;
use cinq_machine::code::{NodeId, Origin};
use cinq_machine::heap::{self, Ref};
use cinq_machine::value::Value;
use cinq_syntax::core::Namespace;
use cinq_syntax::datum::Syntax;
use cinq_syntax::mini;

use super::Timeline;
use super::journey::{Landmark, Search};
use crate::{Env, Error, ErrorKind, Machine, Options, Program, Status};

/// The most steps that an expression may take.
const FUEL: u64 = 20_000_000;

/// The most steps to look back for an environment that was dropped.
const LOOK_BACK: u64 = 1 << 24;

/// The environment of the present, with a twin of the machine if only that still has it.
pub(super) struct Recovered {
    twin: Option<Box<Machine>>,
    env: Ref<heap::Env>,
}

impl Timeline {
    /// The environment of the user's expression in [focus](Machine::focus), at any label: after a
    /// failure, that of the failing call. If the machine dropped it more than 16 million steps
    /// ago, this is the nearest one that a frame keeps.
    pub fn env(&mut self) -> Env<'_> {
        let recovered = self.recovered.take().unwrap_or_else(|| self.recover());
        let Recovered { twin, env } = self.recovered.insert(recovered);
        Env { machine: twin.as_deref().unwrap_or(&self.present.machine), env: *env }
    }

    /// Evaluates an expression in [`Timeline::env`], on a fork that has no capabilities and no
    /// more input. It gives that fork, halted with the value in VAL and the output waiting.
    ///
    /// # Errors
    /// If `text` is not one expression, fails, or takes more than 20 million steps.
    pub fn evaluate(&mut self, text: &str) -> Result<Machine, Error> {
        let options = Options::new().fold_case(self.machine().folds_case());
        let [form] = &Program::new("<print>", text, &options)?.forms[..] else {
            return Err(Error::new(ErrorKind::Usage, "expected one expression"));
        };
        let Env { machine, env } = self.env();
        let mut fork = machine.clone();
        fork.core.set_interrupt_flag(self.machine().core.interrupt_flag().clone());
        fork.host.granted.clear();
        fork.end_input();
        fork.abandon();
        fork.set_print_values(false);
        fork.set_max_steps(Some(FUEL));
        let root = link_within(&mut fork.core, &form.syntax, env)?;
        fork.core.evaluate(root, env);
        loop {
            let (kind, why) = match fork.run(FUEL) {
                Status::Paused => continue,
                Status::Halted => return Ok(fork),
                Status::Limit(error) if error.kind() == ErrorKind::StepLimit => {
                    (error.kind(), "the expression was given up after 20 million steps")
                }
                Status::Failed(error) | Status::Limit(error) => return Err(error),
                Status::Interrupted => (ErrorKind::Usage, "the expression was interrupted"),
                _ => (ErrorKind::Usage, "the expression may not call a host procedure"),
            };
            return Err(Error::new(kind, why));
        }
    }

    fn recover(&mut self) -> Recovered {
        let machine = self.machine();
        let core = &machine.core;
        let in_focus =
            matches!(core.label, Label::Interp | Label::ApplyClo) && !core.code[core.exp].library;
        let depths = (0..machine.depth()).rev();
        let mut users =
            machine.frames().zip(depths).filter(|(frame, _)| !core.code[frame.frame.hole].library);
        let (form, kept, depth) = if in_focus {
            (machine.expr(core.exp), machine.env(), machine.depth())
        } else if let Some((frame, depth)) = users.next() {
            (frame.form(), frame.env(), depth)
        } else {
            return Recovered { twin: None, env: Ref::NONE };
        };
        if let Some(Env { env, .. }) = kept {
            return Recovered { twin: None, env };
        }
        let nearest = users.find_map(|(frame, _)| frame.env()).map_or(Ref::NONE, |kept| kept.env);
        drop(users);

        let (place, waiting) = (form.location(), machine.host.waiting.clone());
        let (now, stand_in) = (self.steps(), self.checkpoints.first().clone());
        let present = self.install(stand_in);
        let env = self.replay_keeping_env(&place, depth, now);
        let twin = self.install(present).machine;
        self.present.machine.host.waiting = waiting;
        Recovered { twin: env.map(|_| Box::new(twin)), env: env.unwrap_or(nearest) }
    }

    /// Goes back to where the expression at `place` started at `depth`, and returns to `now`
    /// holding on to its environment, so that later assignments show in it.
    fn replay_keeping_env(
        &mut self,
        place: &crate::Location,
        depth: usize,
        now: u64,
    ) -> Option<Ref<heap::Env>> {
        let mut fuel = u64::MAX;
        let mut search =
            Search::new(Landmark::Expression(depth), now.saturating_sub(LOOK_BACK), now);
        while !self.search(&mut search, &mut fuel).ok()? {}
        while !self.seek(search.found.unwrap_or(self.first_step()), &mut fuel).ok()? {}
        self.machine().exp().filter(|exp| exp.location() == *place)?;

        let core = &mut self.present.machine.core;
        let env = core.env;
        let holder = core.heap.close(core.exp, env);
        let entry = core.heap.cons(Value::Unspecified, holder);
        core.add_library_state(entry);
        while self.steps() < now {
            let status = self.advance(|machine| machine.run(now - machine.steps()));
            if self.steps() < now && !matches!(status, Status::Paused) {
                return None;
            }
        }
        Some(env)
    }
}

/// Links `form` as if it were written where `env` is the environment.
fn link_within(
    core: &mut cinq_machine::Machine,
    form: &Syntax,
    env: Ref<heap::Env>,
) -> Result<NodeId, Error> {
    let scope = env.get().map(|env| core.heap.envs[env].scope);
    let enclosing = std::iter::successors(scope, |&scope| core.code.detail(scope).scope.get());
    let mut scopes: Vec<_> =
        enclosing.map(|scope| core.code.detail(scope).binders.clone()).collect();
    scopes.reverse();
    let form = if core.is_scheme() {
        core.program.expander.expand_in_scopes(form, Namespace::PROGRAM, &scopes)?
    } else {
        mini::parse_in_scopes(form, core.language(), &core.defined_names(), &scopes)?
    };
    Ok(core.link_parsed(&form, scope.map_or(Origin::User, Origin::Within), &[])?)
}
