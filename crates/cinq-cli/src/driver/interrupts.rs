//! Ctrl-C and the timeout. Both stop a machine between two steps, so that it can be saved.

use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use cinq::{Error, ErrorKind, Interrupter, Machine, Status};

use crate::failure::{INTERRUPTED, LIMIT};
use crate::terminal;

/// Signals this close together are one: tools such as `timeout` signal a process and its group.
const ONE_PRESS: Duration = Duration::from_millis(100);

/// How long one step, or one blocked read or write, may outlast the timeout.
const GRACE: Duration = Duration::from_secs(2);

static INTERRUPTER: LazyLock<Interrupter> = LazyLock::new(Interrupter::new);
static STATE: LazyLock<Mutex<State>> = LazyLock::new(Mutex::default);
static CALLED_OFF: Condvar = Condvar::new();

type LastWords = Box<dyn FnOnce(&Error) + Send>;

#[derive(Default)]
struct State {
    /// Until a machine listens there is nothing to save, so Ctrl-C ends the process.
    has_listener: bool,
    pressed_at: Option<Instant>,
    /// The time that was allowed, once it has run out.
    expired: Option<Duration>,
    /// Counts the timers that were called off, so that each can tell whether it was.
    timer: u64,
    last_words: Option<LastWords>,
}

impl State {
    fn call_off_timer(&mut self) {
        self.timer += 1;
        CALLED_OFF.notify_all();
    }
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Watches for Ctrl-C and for `timeout` from now, and forgets earlier ones. A second Ctrl-C ends
/// the process, so an interactive command calls this again before each run.
pub fn watch(timeout: Option<Duration>) {
    // This fails if there is a handler already. With none at all, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(on_ctrl_c);
    let mut state = state();
    (state.pressed_at, state.expired) = (None, None);
    state.call_off_timer();
    INTERRUPTER.take();
    if let Some(allowed) = timeout {
        let timer = state.timer;
        thread::spawn(move || time_out(timer, allowed));
    }
}

/// Lets Ctrl-C and the timeout stop `machine`. A fork needs a call of its own.
pub fn listen(machine: &mut Machine) {
    machine.set_interrupter(&interrupter());
}

/// What Ctrl-C and the timeout set off, for work that makes its own machines.
pub fn interrupter() -> Interrupter {
    state().has_listener = true;
    INTERRUPTER.clone()
}

/// Turns an interrupt that came from the timeout into [`Status::Limit`]. Call it on the status
/// that ends a run: a timeout that goes unanswered ends the process.
pub fn explain(machine: &Machine, status: Status) -> Status {
    let mut state = state();
    match (status, state.expired) {
        (Status::Interrupted, Some(allowed)) => {
            state.call_off_timer();
            drop(state);
            Status::Limit(Error::at(machine, ErrorKind::TimeLimit, out_of_time(allowed)))
        }
        (status, _) => status,
    }
}

/// Calls the timeout off, so that it cannot cut the saving of a snapshot short.
pub fn stop_clock() {
    state().call_off_timer();
}

/// Replaces the report that is made if the process must end without its machine.
pub fn set_last_words(last_words: impl FnOnce(&Error) + Send + 'static) {
    state().last_words = Some(Box::new(last_words));
}

fn on_ctrl_c() {
    let mut state = state();
    let first = *state.pressed_at.get_or_insert_with(Instant::now);
    if !state.has_listener || first.elapsed() > ONE_PRESS {
        process::exit(INTERRUPTED.into());
    }
    INTERRUPTER.interrupt();
}

fn time_out(timer: u64, allowed: Duration) {
    let after = |wait| {
        let waited = CALLED_OFF.wait_timeout_while(state(), wait, |state| state.timer == timer);
        waited.ok().map(|(state, _)| state).filter(|state| state.timer == timer)
    };
    let Some(mut state) = after(allowed) else { return };
    state.expired = Some(allowed);
    INTERRUPTER.interrupt();
    let grace = if state.has_listener { GRACE } else { Duration::ZERO };
    drop(state);

    let Some(mut state) = after(grace) else { return };
    let message = out_of_time(allowed) + " in work that could not be paused, so nothing was saved";
    let error = Error::new(ErrorKind::TimeLimit, message);
    let last_words = state.last_words.take().unwrap_or(Box::new(terminal::report));
    // The report has a thread of its own because a full pipe may be what holds the process up.
    thread::spawn(move || {
        last_words(&error);
        process::exit(LIMIT.into());
    });
    thread::sleep(GRACE);
    process::exit(LIMIT.into());
}

fn out_of_time(allowed: Duration) -> String {
    format!("the time limit of {allowed:?} ran out")
}
