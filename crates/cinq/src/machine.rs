//! Loading and running.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cinq_machine::stop::Stop;

use crate::host::{Connection, SharedHost};
use crate::{Error, Language, Options, Program, Status, Transition};

/// [`Machine::run`] returns early once it has produced this many bytes of output.
const OUTPUT_PER_RUN: usize = 1 << 20;

/// A program in progress. Cloning it forks the run: the two share only their host.
pub struct Machine {
    pub(crate) core: cinq_machine::Machine,
    pub(crate) host: Connection,
    /// The step count at which the run must stop.
    pub(crate) last_step: u64,
}

/// Stops a running machine from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// One that no machine listens to yet.
    pub fn new() -> Interrupter {
        Interrupter::default()
    }

    /// Makes the current or next run return [`Status::Interrupted`], once.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether an interrupt is pending, which it no longer is afterwards.
    pub fn take(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}

impl Machine {
    /// A machine about to make the first step of `program`.
    ///
    /// # Errors
    /// A syntax error in a mini program. Scheme's forms are expanded as they start, so a
    /// malformed one fails when the run reaches it.
    pub fn new(program: &Program) -> Result<Machine, Error> {
        let options = &program.options;
        let core =
            cinq_machine::Machine::new(program.language, program.variants(), options.fold_case);
        let mut machine = Machine::from_core(core, options.host_or_default());
        machine.host.encoding.clone_from(&options.encoding);
        machine.core.program.expander.run_tests(options.test_modules);
        machine.core.add_forms(program.forms.clone())?;
        Ok(machine)
    }

    /// A standard machine for `text`, which is Scheme unless a `#lang` line says otherwise.
    ///
    /// # Errors
    /// As for [`Program::new`] and [`Machine::new`].
    pub fn load(text: &str) -> Result<Machine, Error> {
        Machine::new(&Program::new("<program>", text, &Options::new())?)
    }

    pub(crate) fn from_core(core: cinq_machine::Machine, host: SharedHost) -> Machine {
        Machine { core, host: Connection::to(host), last_step: u64::MAX }
    }

    /// Adds more top-level forms, in the machine's language. A halted machine goes on with them.
    ///
    /// ```
    /// let mut machine = cinq::Machine::load("(define (twice n) (* 2 n))")?;
    /// machine.feed("<test>", "(twice 21)")?;
    /// machine.run(1_000);
    /// assert_eq!(machine.val().unwrap().as_integer(), Some(42));
    /// # Ok::<(), cinq::Error>(())
    /// ```
    ///
    /// # Errors
    /// A syntax error, as for [`Machine::new`]. Nothing is added then.
    pub fn feed(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let options = self.reading_options();
        Ok(self.core.add_forms(Program::new(name, text, &options)?.forms)?)
    }

    /// Gives up the form in progress and those after it, and halts. Definitions stay.
    pub fn abandon(&mut self) {
        self.core.abandon();
    }

    /// Makes one transition.
    ///
    /// # Errors
    /// Why it could not, which is never [`Status::Paused`]. Nothing has changed then.
    #[inline]
    pub fn step(&mut self) -> Result<Transition, Status> {
        loop {
            self.ready()?;
            let label = self.label();
            match self.core.step() {
                Ok(rule) => {
                    self.settle();
                    return Ok(Transition { step: self.steps(), label, rule, depth: self.depth() });
                }
                Err(stop) => self.serve(*stop)?,
            }
        }
    }

    /// Makes up to `fuel` transitions, and ends in exactly the state that as many calls of
    /// [`Machine::step`] would. It pauses sooner if it has produced a megabyte of output.
    pub fn run(&mut self, fuel: u64) -> Status {
        self.run_with(fuel, |core, fuel| core.run(fuel).map(|()| false))
    }

    /// Like [`Machine::run`] with no end of fuel, but pauses soon after the program has written
    /// anything. A host that shows output as it comes can use it in place of many short runs.
    ///
    /// ```
    /// # use cinq::{Machine, Status};
    /// let program = "(define (spin) (spin)) (display 'ready) (spin)";
    /// let mut machine = Machine::load(program)?;
    /// assert!(matches!(machine.run_until_output(), Status::Paused));
    /// assert_eq!(machine.take_output()[0].text(), "ready");
    /// # Ok::<(), cinq::Error>(())
    /// ```
    pub fn run_until_output(&mut self) -> Status {
        self.core.output_mut().is_awaited = true;
        let status = self.run(u64::MAX);
        self.core.output_mut().is_awaited = false;
        status
    }

    /// Runs `slice` until the fuel is spent, serving what it asks for, or until it returns true.
    pub(crate) fn run_with(
        &mut self,
        fuel: u64,
        mut slice: impl FnMut(&mut cinq_machine::Machine, u64) -> cinq_machine::stop::Outcome<bool>,
    ) -> Status {
        let goal = self.steps().saturating_add(fuel);
        let wanted = if self.core.output().is_awaited { 1 } else { OUTPUT_PER_RUN };
        let enough_output = self.host.output_bytes() + wanted;
        let mut ended = false;
        loop {
            if let Err(status) = self.ready() {
                return status;
            }
            if ended || self.steps() >= goal || self.host.output_bytes() >= enough_output {
                return Status::Paused;
            }
            let fuel = goal.min(self.last_step) - self.steps();
            match slice(&mut self.core, fuel) {
                Ok(stop) => ended = stop,
                Err(stop) => {
                    if let Err(status) = self.serve(*stop) {
                        return status;
                    }
                }
            }
        }
    }

    /// Like [`Machine::run`], but shows each transition and the state after it to `observer`.
    pub fn observe(&mut self, fuel: u64, mut observer: impl FnMut(&Machine, Transition)) -> Status {
        for _ in 0..fuel {
            match self.step() {
                Ok(transition) => observer(self, transition),
                Err(status) => return status,
            }
        }
        self.ready().err().unwrap_or(Status::Paused)
    }

    /// Checks the reasons to stop that lie outside the transitions.
    #[inline]
    pub(crate) fn ready(&mut self) -> Result<(), Status> {
        self.settle();
        if self.core.label == cinq_machine::Label::Halt {
            Err(Status::Halted)
        } else if self.core.interrupt_flag().load(Ordering::Relaxed) {
            self.core.interrupt_flag().store(false, Ordering::Relaxed);
            Err(Status::Interrupted)
        } else if self.steps() >= self.last_step {
            Err(Status::Limit(Error::step_limit(self)))
        } else if self.host.output_bytes() > self.core.limits().memory {
            Err(Status::Limit(Error::limit(self, cinq_machine::stop::Limit::Memory)))
        } else {
            Ok(())
        }
    }

    /// Takes the core's output, and supplies the files that the next form needs in order to start.
    #[inline]
    pub(crate) fn settle(&mut self) {
        if !self.core.output().is_empty() || self.core.label == cinq_machine::Label::NextForm {
            self.catch_up();
        }
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        self.host.collect_output(&mut self.core);
        while self.core.label == cinq_machine::Label::NextForm
            && let Err(stop) = self.core.settle()
            && self.serve(*stop).is_ok()
        {}
    }

    /// Deals with a stop if the machine can by itself.
    fn serve(&mut self, stop: Stop) -> Result<(), Status> {
        self.host.collect_output(&mut self.core);
        Err(match stop {
            Stop::Request(request) => return self.serve_request(request),
            Stop::Halted => Status::Halted,
            Stop::Fault(fault) => Status::Failed(Error::fault(self, fault)),
            Stop::Raised(value) => Status::Failed(Error::raised(self, value)),
            Stop::Limit(limit) => Status::Limit(Error::limit(self, limit)),
        })
    }

    /// Allows `steps` more transitions, or any number with `None`, which is the default.
    pub fn set_max_steps(&mut self, steps: Option<u64>) {
        self.last_step = steps.map_or(u64::MAX, |steps| self.steps().saturating_add(steps));
    }

    /// Stops before a step that would pass `frames` frames. The default is 10,000,000.
    pub fn set_max_depth(&mut self, frames: usize) {
        self.core.limits_mut().depth = frames;
    }

    /// Limits reachable memory, which is checked at collections and before large allocations.
    /// The default is 2 GiB.
    pub fn set_max_memory(&mut self, bytes: usize) {
        self.core.limit_memory(bytes);
    }

    /// Whether a closure keeps its whole environment, as in the textbook's model. That is the
    /// default. Otherwise the collector may clear the variables that no remaining code mentions,
    /// which lets many programs on streams run in far less memory. No result or count changes, but
    /// views and snapshots then show such variables as unspecified, from a step that may vary.
    pub fn set_keep_whole_environments(&mut self, keep: bool) {
        self.core.prune_environments(!keep);
    }

    /// Listens to `interrupter`. A fork listens to none until it is given one.
    pub fn set_interrupter(&mut self, interrupter: &Interrupter) {
        self.core.set_interrupt_flag(interrupter.0.clone());
    }

    /// Seeds `random`, which otherwise draws a seed when it is first used.
    pub fn set_seed(&mut self, seed: u64) {
        self.core.seed(seed);
    }

    /// Whether to print each top-level value, on [`crate::Stream::Values`]. Off by default.
    pub fn set_print_values(&mut self, print: bool) {
        self.core.output_mut().values = print.then_some(self.core.value_style());
    }

    /// The language of the program.
    pub fn language(&self) -> Language {
        Language::of(self.core.language())
    }

    /// The transitions made so far.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.core.counts.steps
    }

    /// The steps so far, plus one for each pair, character, vector slot or table entry that a
    /// primitive has walked, copied, compared or made. A step can hide a whole `append`, so it is
    /// work that grows as time does. Its exact figure may change between releases.
    ///
    /// ```
    /// let mut machine = cinq::Machine::load("(length '(a b c))")?;
    /// machine.run(100);
    /// assert_eq!(machine.work(), machine.steps() + 3);
    /// # Ok::<(), cinq::Error>(())
    /// ```
    #[inline]
    pub fn work(&self) -> u64 {
        self.core.counts.work()
    }

    /// The length of CTX.
    #[inline]
    pub fn depth(&self) -> usize {
        self.core.ctx.depth()
    }

    /// The greatest length that CTX has had.
    pub fn max_depth(&self) -> usize {
        self.core.counts.max_depth
    }

    /// The frames pushed so far.
    pub fn pushes(&self) -> u64 {
        self.core.counts.pushes
    }

    /// Counts steps, work, pushes and the greatest depth afresh from here, to measure what comes next.
    /// As many steps are allowed as before.
    pub fn reset_counts(&mut self) {
        if self.last_step != u64::MAX {
            self.last_step = self.last_step.saturating_sub(self.steps());
        }
        self.core.reset_counts();
    }

    /// The status that the program gave to `exit`, if that is how it halted.
    pub fn exit_status(&self) -> Option<i32> {
        self.core.exit_status()
    }

    /// Collects garbage after every transition that allocates. For cinq's own tests, and not part
    /// of the API.
    #[doc(hidden)]
    pub fn collect_always(&mut self) {
        self.core.collect_always();
    }

    /// Uses the fast path even for code that runs once. For cinq's own tests, and not part of the
    /// API.
    #[doc(hidden)]
    pub fn plan_eagerly(&mut self) {
        self.core.plan_eagerly();
    }
}

impl Clone for Machine {
    fn clone(&self) -> Machine {
        let mut core = self.core.clone();
        core.set_interrupt_flag(Arc::default());
        Machine { core, host: self.host.clone(), last_step: self.last_step }
    }
}

impl std::fmt::Debug for Machine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Machine");
        fields
            .field("label", &self.label())
            .field("steps", &self.steps())
            .field("depth", &self.depth());
        fields.finish_non_exhaustive()
    }
}
