//! The analysis of a whole program, which gives its findings one at a time.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::definitions::Definition;
use super::lab::Lab;
use super::load::load;
use super::{Verdict, judge};
use crate::measure::trial::Stopped;
use crate::task::Fuel;
use crate::{Error, ErrorKind, Location, Machine, Task};

/// The fuel for all the procedures of a file, and the most for one of them.
const FILE_BUDGET: u64 = 3_000_000_000;
const PROCEDURE_BUDGET: u64 = 150_000_000;

/// Something to explain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The top-level procedure of this name. The analysis finds its inputs.
    Procedure(String),
    /// An expression in `n`, such as `(sum (iota n))`. The analysis picks the values of n.
    Call(String),
}

/// What [`Analysis::run`] came back with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Finding {
    /// The verdict on one procedure or call.
    Verdict(Box<Verdict>),
    /// Something that is wrong with the program or a question. The analysis goes on.
    Problem(Problem),
    /// The fuel ran out. Run it again to go on.
    Paused,
    /// The machine's [`crate::Interrupter`] stopped it. Run it again to go on.
    Interrupted,
    /// There is nothing more to find.
    Finished,
}

/// Something that spoils the verdicts which depend on it, and no others.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Problem {
    /// A top-level form failed.
    Failed(Error),
    /// A top-level form did not end within its budget, or met this limit.
    Unfinished(Location, Option<ErrorKind>),
    /// A top-level form waits for input.
    ReadsInput(Location),
    /// A name is defined in each of these places. Its callers get the last definition.
    Redefined(String, Vec<Location>),
    /// A question names something that is not a procedure of the program.
    NoSuchProcedure(String),
    /// A question's call is not one well-formed expression.
    MalformedCall(Error),
}

/// Finds out whether procedures are iterative or recursive, and how their costs grow.
///
/// ```
/// use cinq::{Analysis, Growth, Machine, Process};
///
/// let machine = Machine::load(
///     "(define (backwards xs)
///        (if (null? xs) '() (append (backwards (cdr xs)) (list (car xs)))))",
/// )?;
/// let verdict = &Analysis::new(&machine, &[]).verdicts()[0];
/// assert_eq!(verdict.process(), Process::Recursive);
/// assert_eq!(verdict.time().growth(), Growth::Quadratic);
/// assert_eq!(verdict.call(), Some("(backwards (iota n))"));
/// # Ok::<(), cinq::Error>(())
/// ```
///
/// It works on copies of the machine, with its limits and its right to read files. The program
/// prints nothing and writes no file. The budgets are in work, so the findings are the same on
/// every computer, however the fuel is given.
#[must_use = "an analysis does nothing until it is run"]
pub struct Analysis {
    /// It is `None` once the work is done.
    task: Option<Task<'static, ()>>,
    log: Rc<Log>,
    interrupt: Arc<AtomicBool>,
}

/// What the work has to tell its owner.
#[derive(Default)]
struct Log {
    findings: RefCell<VecDeque<Finding>>,
    done: Cell<usize>,
    total: Cell<Option<usize>>,
}

impl Analysis {
    /// An analysis of the program in `machine`, which should not have run yet. With no `questions`
    /// it explains every top-level procedure, in the order of the file.
    pub fn new(machine: &Machine, questions: &[Question]) -> Analysis {
        let (copy, questions, log) = (machine.clone(), questions.to_vec(), Rc::<Log>::default());
        let shared = log.clone();
        let task = Task::new(async move |fuel| explain(copy, &questions, &shared, fuel).await);
        Analysis { task: Some(task), log, interrupt: machine.core.interrupt_flag().clone() }
    }

    /// Works until it has a finding, or for about as long as `fuel` steps of the machine take.
    pub fn run(&mut self, mut fuel: u64) -> Finding {
        loop {
            if let Some(finding) = self.log.findings.borrow_mut().pop_front() {
                return finding;
            }
            let Some(task) = &mut self.task else { return Finding::Finished };
            if self.interrupt.swap(false, Ordering::Relaxed) {
                return Finding::Interrupted;
            } else if fuel == 0 {
                return Finding::Paused;
            }
            let before = task.spent();
            let is_done = task.run(fuel.min(Fuel::SLICE)).is_some();
            fuel = fuel.saturating_sub(task.spent() - before);
            self.task.take_if(|_| is_done);
        }
    }

    /// How many verdicts it has reached, and how many there will be once the program has loaded.
    pub fn progress(&self) -> (usize, Option<usize>) {
        (self.log.done.get(), self.log.total.get())
    }

    /// A task that gives a machine which is about to make `call`, for a front end to step through.
    /// The program is loaded as for an analysis, and the call's operands are built for this `n`.
    ///
    /// The task's result is an error if `call` is malformed or its operands cannot be built.
    pub fn stage(machine: &Machine, call: &str, n: i64) -> Task<'static, Result<Machine, Error>> {
        let (copy, call, limits) = (machine.clone(), call.to_owned(), machine.core.limits());
        Task::new(async move |fuel| {
            let lab = Lab::new(load(copy, fuel, &drop).await.machine, fuel);
            let call = lab.parse(&call)?.with_operands_first();
            let (mut staged, _) = lab.trials(&call).prepare(n).await.map_err(|why| match why {
                Stopped::Failed(error, _) | Stopped::Limit(error) => error,
                _ => Error::new(ErrorKind::Usage, "the call's operands could not be built"),
            })?;
            *staged.core.limits_mut() = limits;
            Ok(staged)
        })
    }

    /// Runs to the end, or until it is interrupted, and gives the verdicts without the problems.
    pub fn verdicts(mut self) -> Vec<Verdict> {
        let mut verdicts = Vec::new();
        loop {
            match self.run(u64::MAX) {
                Finding::Verdict(verdict) => verdicts.push(*verdict),
                Finding::Problem(_) | Finding::Paused => {}
                Finding::Interrupted | Finding::Finished => return verdicts,
            }
        }
    }
}

impl std::fmt::Debug for Analysis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Analysis").field("progress", &self.progress()).finish_non_exhaustive()
    }
}

enum Subject<'a> {
    Procedure(Definition),
    Call(&'a str),
}

async fn explain(machine: Machine, questions: &[Question], log: &Log, fuel: &Fuel) {
    let report = |problem| log.findings.borrow_mut().push_back(Finding::Problem(problem));
    let loaded = load(machine, fuel, &report).await;
    let mut subjects = Vec::new();
    if questions.is_empty() {
        subjects.extend(
            loaded.definitions.procedures(&loaded.machine).into_iter().map(Subject::Procedure),
        );
    }
    for question in questions {
        match question {
            Question::Call(call) => subjects.push(Subject::Call(call)),
            Question::Procedure(name) => match loaded.definitions.named(&loaded.machine, name) {
                Some(definition) => subjects.push(Subject::Procedure(definition)),
                None => report(Problem::NoSuchProcedure(name.clone())),
            },
        }
    }
    let (examples, definitions, total) = (loaded.examples, loaded.definitions, subjects.len());
    let (mut lab, end) = (Lab::new(loaded.machine, fuel), fuel.spent() + FILE_BUDGET);
    log.total.set(Some(total));
    for (done, subject) in subjects.into_iter().enumerate() {
        // What one procedure leaves of its share goes to those after it.
        let left = end.saturating_sub(fuel.spent());
        let (share, is_rich) = (left / (total - done) as u64, left > FILE_BUDGET / 2);
        lab.allow(share.min(PROCEDURE_BUDGET), is_rich);
        let verdict = match subject {
            Subject::Call(call) => judge::call(&lab, call, &definitions).await,
            Subject::Procedure(definition) => Ok(match definition.replaced.as_ref() {
                None => judge::procedure(&lab, &definition, &examples).await,
                Some((_, state)) => {
                    let mut earlier = Lab::new(Machine::clone(state), fuel);
                    earlier.allow(share.min(PROCEDURE_BUDGET), is_rich);
                    judge::procedure(&earlier, &definition, &examples).await
                }
            }),
        };
        log.done.set(done + 1);
        match verdict {
            Ok(verdict) => log.findings.borrow_mut().push_back(Finding::Verdict(Box::new(verdict))),
            Err(error) => report(Problem::MalformedCall(error)),
        }
    }
}
