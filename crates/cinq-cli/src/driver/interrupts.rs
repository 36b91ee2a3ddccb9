//! Ctrl-C, SIGTERM and the timeout. All stop a machine between two steps, so that it can be saved.

use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use cinq::{Error, ErrorKind, Interrupter, Machine, Status};

use crate::failure::{Failure, INTERRUPTED, LIMIT, Outcome};
use crate::{files, terminal};

/// Signals this close together are one: tools such as `timeout` signal a process and its group.
const ONE_PRESS: Duration = Duration::from_millis(100);

/// How long one step, or one blocked read or write, may outlast the timeout or SIGTERM.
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
    /// Whether SIGTERM has come. Unlike Ctrl-C, it also ends an interactive command.
    is_terminated: bool,
    /// Whether a line editor is waiting for a key, which no interrupt can break into.
    is_at_prompt: bool,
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
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        // Without a handler, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(on_ctrl_c);
        handle_unix_signals();
    });
    let mut state = state();
    (state.pressed_at, state.expired) = (None, None);
    state.call_off_timer();
    INTERRUPTER.take();
    if state.is_terminated {
        INTERRUPTER.interrupt();
    }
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
        (Status::Interrupted, None) if state.is_terminated => {
            state.call_off_timer();
            Status::Interrupted
        }
        (status, _) => status,
    }
}

/// Calls the timeout off, so that it cannot cut the saving of a snapshot short.
pub fn stop_clock() {
    state().call_off_timer();
}

/// Whether SIGTERM has come, after which an interactive command must take no more commands.
pub fn is_terminated() -> bool {
    state().is_terminated
}

/// Waits for a line editor's `prompt`, unless SIGTERM has come. Meanwhile SIGTERM ends the process.
pub fn at_prompt<T>(prompt: impl FnOnce() -> T) -> Outcome<T> {
    state().is_at_prompt = true;
    let typed = (!is_terminated()).then(prompt);
    state().is_at_prompt = false;
    typed.ok_or(Failure::Exit(INTERRUPTED))
}

/// Replaces the report that is made if the process must end without its machine.
pub fn set_last_words(last_words: impl FnOnce(&Error) + Send + 'static) {
    state().last_words = Some(Box::new(last_words));
}

fn on_ctrl_c() {
    let mut state = state();
    let first = *state.pressed_at.get_or_insert_with(Instant::now);
    if !state.has_listener || first.elapsed() > ONE_PRESS {
        end_process(INTERRUPTED);
    }
    INTERRUPTER.interrupt();
}

#[cfg(unix)]
fn handle_unix_signals() {
    use signal_hook::consts::{SIGTERM, SIGXFSZ};
    // With a handler for SIGXFSZ, a write past `ulimit -f` fails as one to a full disk does.
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM, SIGXFSZ]) else { return };
    thread::spawn(move || {
        signals.forever().filter(|&signal| signal == SIGTERM).for_each(|_| on_terminate());
    });
}

#[cfg(not(unix))]
fn handle_unix_signals() {}

/// Whoever sends SIGTERM may not send another, so a run that cannot be paused is given up.
#[cfg(unix)]
fn on_terminate() {
    let timer = {
        let mut state = state();
        if state.is_at_prompt {
            end_process(INTERRUPTED);
        }
        state.is_terminated = true;
        state.timer
    };
    on_ctrl_c();
    thread::spawn(move || unless_called_off(timer, GRACE).map(|_| end_process(INTERRUPTED)));
}

/// Waits for `wait`, and gives the state unless `timer` is called off first.
fn unless_called_off(timer: u64, wait: Duration) -> Option<MutexGuard<'static, State>> {
    let waited = CALLED_OFF.wait_timeout_while(state(), wait, |state| state.timer == timer);
    waited.ok().map(|(state, _)| state).filter(|state| state.timer == timer)
}

fn time_out(timer: u64, allowed: Duration) {
    let Some(mut state) = unless_called_off(timer, allowed) else { return };
    state.expired = Some(allowed);
    INTERRUPTER.interrupt();
    let grace = if state.has_listener { GRACE } else { Duration::ZERO };
    drop(state);

    let Some(mut state) = unless_called_off(timer, grace) else { return };
    let message = out_of_time(allowed) + " in work that could not be paused, so nothing was saved";
    let error = Error::new(ErrorKind::TimeLimit, message);
    let last_words = state.last_words.take().unwrap_or(Box::new(terminal::report));
    // The report has a thread of its own because a full pipe may be what holds the process up.
    thread::spawn(move || {
        last_words(&error);
        end_process(LIMIT);
    });
    thread::sleep(GRACE);
    end_process(LIMIT);
}

/// Ends the process at once, from whichever thread.
fn end_process(status: u8) {
    files::drop_draft();
    process::exit(status.into());
}

fn out_of_time(allowed: Duration) -> String {
    format!("the time limit of {allowed:?} ran out")
}
