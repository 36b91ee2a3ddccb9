//! Looking at variables, and evaluating expressions among them, without disturbing the run.

use cinq_machine::code::{NodeId, Origin};
use cinq_machine::heap::{self, Ref};
use cinq_syntax::core::Namespace;
use cinq_syntax::datum::Syntax;
use cinq_syntax::mini;

use super::Timeline;
use crate::host::Connection;
use crate::{Env, Error, ErrorKind, Machine, Program, Status};

/// The most steps that an expression may take.
const MOST_STEPS: u64 = 20_000_000;

/// What setting up an evaluation costs, in steps of fuel.
const SETTING_UP: u64 = 1 << 14;

impl Timeline {
    /// The environment of the user's expression in [focus](Machine::focus), at any label: after a
    /// failure, that of the failing call. If the machine does not [know it](crate::Call::env), this
    /// is the global environment.
    pub fn env(&mut self) -> Env<'_> {
        let machine = self.machine();
        machine.calls().next().and_then(|call| call.env()).unwrap_or(machine.globals())
    }

    /// Evaluates an expression in [`Timeline::env`], on a copy of the machine that has no
    /// capabilities and no more input. Returns that copy, halted, with the value in VAL and any
    /// output ready to be taken.
    ///
    /// # Errors
    /// If `text` is not one expression, fails, or takes more than 20 million steps.
    pub fn evaluate(&mut self, text: &str) -> Result<Machine, Error> {
        self.evaluate_in(0, text)
    }

    /// Like [`Timeline::evaluate`], among the variables of the [unfinished call](Machine::calls)
    /// with this number. The innermost is 0, which means the top level if there is no call.
    ///
    /// # Errors
    /// Also if there is no such call, or the expression needs a variable that is not known.
    pub fn evaluate_in(&self, call: usize, text: &str) -> Result<Machine, Error> {
        let expression = read_expression(self.machine(), "<print>", text)?;
        self.evaluate_on_fork(&expression, self.env_for(call, &expression)?)
    }

    /// Like [`Timeline::evaluate`], among the global variables alone.
    ///
    /// # Errors
    /// As for [`Timeline::evaluate`].
    pub fn evaluate_globally(&self, text: &str) -> Result<Machine, Error> {
        self.evaluate_on_fork(&read_expression(self.machine(), "<print>", text)?, Ref::NONE)
    }

    fn evaluate_on_fork(&self, expression: &Syntax, env: Ref<heap::Env>) -> Result<Machine, Error> {
        let mut fork = self.machine().clone();
        fork.core.set_interrupt_flag(self.machine().core.interrupt_flag().clone());
        evaluate_on(&mut fork, expression, env).map(|()| fork)
    }

    /// Evaluates an expression in the innermost call, and lets `read` look at the halted machine.
    /// The expression runs on the present's own heap, and its stores are undone afterwards. The
    /// heap is copied only if the expression needs a garbage collection.
    pub(super) fn evaluate_briefly<T>(
        &mut self,
        expression: &Syntax,
        fuel: &mut u64,
        read: impl Fn(&Machine) -> T,
    ) -> Result<T, Error> {
        let (env, share, before) =
            (self.env_for(0, expression)?, self.savepoint_share(), self.steps());
        let mut attempt = |fork: &mut Machine, env| {
            let result = evaluate_on(fork, expression, env).map(|()| read(fork));
            *fuel = fuel.saturating_sub(SETTING_UP + fork.steps() - before);
            result
        };
        let owner = &mut self.present.machine;
        if let Some((core, savepoint)) = owner.core.lend_heap(share) {
            let host = Connection::to(owner.host.outside.clone());
            let mut borrower = Machine { core, host, last_step: u64::MAX };
            borrower.core.set_interrupt_flag(Default::default());
            // Lending the heap may have run a collection, which may have dropped `env`.
            let is_known = env == Ref::NONE || borrower.core.heap.envs.contains(env);
            let result = is_known.then(|| attempt(&mut borrower, env));
            borrower.core.hand_heap_back(savepoint, &mut owner.core);
            match result {
                Some(Err(error)) if error.kind() == ErrorKind::MemoryLimit => {}
                Some(result) => return result,
                None => {}
            }
        }
        attempt(&mut self.machine().clone(), self.env_for(0, expression)?)
    }

    /// The environment in which `expression` has the meaning that it would have in a call. If the
    /// call's is not known, the global one will do for an expression that names none of its variables.
    fn env_for(&self, number: usize, expression: &Syntax) -> Result<Ref<heap::Env>, Error> {
        let usage = |why: String| Err(Error::new(ErrorKind::Usage, why));
        let call = match self.machine().calls().nth(number) {
            Some(call) => call,
            None if number == 0 => return Ok(Ref::NONE),
            None => return usage(format!("there is no unfinished call {number}")),
        };
        if let Some(Env { env, .. }) = call.env() {
            return Ok(env);
        }
        let locals = self.machine().names_around(call.place().node);
        match expression
            .walk()
            .filter_map(Syntax::name)
            .find(|name| locals.iter().any(|local| **local == ***name))
        {
            Some(name) => usage(format!(
                "the value of {name} is not known: the machine has dropped this call's variables"
            )),
            None => Ok(Ref::NONE),
        }
    }
}

/// Reads `text`, which must be one expression. `name` stands for its file in errors.
pub(super) fn read_expression(machine: &Machine, name: &str, text: &str) -> Result<Syntax, Error> {
    let options = machine.reading_options();
    match &Program::new(name, text, &options)?.forms[..] {
        [form] => Ok(form.syntax.clone()),
        _ => Err(Error::new(ErrorKind::Usage, "expected one expression")),
    }
}

/// Makes `fork` give up its run and the outside world, and evaluate `expression` in `env`.
fn evaluate_on(fork: &mut Machine, expression: &Syntax, env: Ref<heap::Env>) -> Result<(), Error> {
    fork.host.granted.clear();
    fork.end_input();
    fork.abandon();
    fork.set_print_values(false);
    fork.set_max_steps(Some(MOST_STEPS));
    let root = link_within(&mut fork.core, expression, env)?;
    fork.core.evaluate(root, env);
    loop {
        let (kind, why) = match fork.run(MOST_STEPS) {
            Status::Paused => continue,
            Status::Halted => return Ok(()),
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
