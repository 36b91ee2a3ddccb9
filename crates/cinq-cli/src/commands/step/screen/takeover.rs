//! Taking the terminal over, and giving it back however the screen ends.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use ratatui::DefaultTerminal;
use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::cursor::Show;
use ratatui::crossterm::execute;
use ratatui::crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};

use crate::driver::interrupts;
use crate::failure::{Failure, Outcome};
use crate::terminal;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// The alternate screen in raw mode, until this is dropped.
pub struct Takeover {
    pub terminal: DefaultTerminal,
}

impl Takeover {
    pub fn begin() -> Outcome<Takeover> {
        static GUARDS: std::sync::Once = std::sync::Once::new();
        GUARDS.call_once(|| {
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                give_back();
                report(panic);
            }));
            interrupts::set_last_words(|error| {
                give_back();
                terminal::report(error);
            });
            give_back_on_signals();
        });
        let begin = || {
            let takeover =
                Takeover { terminal: DefaultTerminal::new(CrosstermBackend::new(io::stdout()))? };
            enable_raw_mode()?;
            IS_TAKEN.store(true, Ordering::SeqCst);
            execute!(io::stdout(), EnterAlternateScreen)?;
            Ok(takeover)
        };
        begin().map_err(|why| Failure::file("cannot use the terminal (try --plain)", &why))
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        give_back();
    }
}

/// A terminal that refuses is gone, so there is nobody to tell.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = disable_raw_mode();
        let _ = execute!(io::stdout(), LeaveAlternateScreen, Show);
    }
}

#[cfg(unix)]
fn give_back_on_signals() {
    use signal_hook::consts::{SIGHUP, SIGQUIT};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGQUIT]) else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            // Nothing may be drawn between giving the terminal back and the end.
            let _held = IS_TAKEN.load(Ordering::SeqCst).then(|| io::stdout().lock());
            give_back();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
fn give_back_on_signals() {}
