//! Long work that takes fuel and returns, so that a front end can show progress and cancel.
//!
//! The work is written as an ordinary `async` function that calls [`Fuel::spend`] as it goes. No
//! thread or runtime is involved: `async` only lets the compiler remember where the work paused.

use std::cell::Cell;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

/// Work that is done a slice at a time. Dropping it cancels the work.
///
/// The result does not depend on how the work was sliced.
///
/// ```
/// use cinq::{Machine, Probe, Process};
///
/// let mut machine = Machine::load("(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))")?;
/// machine.run(1_000);
/// let probe = Probe::call(&machine, "(sum n)", Some("n"))?;
/// let mut task = probe.begin_sweep(&[10, 20, 30], |_, _| {});
/// let sweep = loop {
///     match task.run(10_000) {
///         Some(sweep) => break sweep,
///         None => println!("{} steps so far", task.spent()),
///     }
/// };
/// assert_eq!(sweep.process(), Process::Recursive);
/// # Ok::<(), cinq::Error>(())
/// ```
#[must_use = "a task does nothing until it is run"]
pub struct Task<'a, T> {
    /// It is `None` once the result has been given.
    work: Option<Pin<Box<dyn Future<Output = T> + 'a>>>,
    fuel: Fuel,
}

impl<'a, T> Task<'a, T> {
    pub(crate) fn new(work: impl AsyncFnOnce(&Fuel) -> T + 'a) -> Task<'a, T> {
        let fuel = Fuel::default();
        let shared = fuel.clone();
        Task { work: Some(Box::pin(async move { work(&shared).await })), fuel }
    }

    /// Does the whole of `work` without a pause.
    pub(crate) fn complete(work: impl AsyncFnOnce(&Fuel) -> T + 'a) -> T {
        let mut task = Task::new(work);
        loop {
            if let Some(result) = task.run(u64::MAX) {
                return result;
            }
        }
    }

    /// Works for about as long as `fuel` steps of the machine take. If that finishes the work, it
    /// gives the result. A task that has given its result does nothing more.
    pub fn run(&mut self, fuel: u64) -> Option<T> {
        self.fuel.0.allowed.set(self.spent().saturating_add(fuel));
        let mut context = Context::from_waker(Waker::noop());
        let Poll::Ready(result) = self.work.as_mut()?.as_mut().poll(&mut context) else {
            return None;
        };
        self.work = None;
        Some(result)
    }

    /// The fuel that it has used so far.
    pub fn spent(&self) -> u64 {
        self.fuel.0.spent.get()
    }
}

impl<T> std::fmt::Debug for Task<'_, T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Task").field("spent", &self.spent()).finish_non_exhaustive()
    }
}

/// The fuel of a [`Task`], as its work sees it.
#[derive(Clone, Default)]
pub(crate) struct Fuel(Rc<Gauge>);

#[derive(Default)]
struct Gauge {
    spent: Cell<u64>,
    /// The work pauses once it has spent this much in all.
    allowed: Cell<u64>,
}

impl Fuel {
    /// The most steps that work should make between two calls of [`Fuel::spend`].
    pub const SLICE: u64 = 1 << 19;

    /// The fuel that the task has used so far.
    pub fn spent(&self) -> u64 {
        self.0.spent.get()
    }

    /// Pays for `steps` that have been made, and pauses the task if it has no fuel left.
    pub async fn spend(&self, steps: u64) {
        let Gauge { spent, allowed } = &*self.0;
        spent.set(spent.get().saturating_add(steps));
        let has_fuel = || spent.get() < allowed.get() || allowed.get() == u64::MAX;
        std::future::poll_fn(|_| if has_fuel() { Poll::Ready(()) } else { Poll::Pending }).await;
    }
}
