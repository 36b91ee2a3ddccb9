//! A progress bar for work that turns out to be long.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Drawn on standard error if that is a terminal, and erased when it is dropped.
pub struct Progress {
    unit: &'static str,
    total: Option<u64>,
    /// When the bar is to appear, if ever.
    due: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// Progress counted in `unit`, such as `steps`, towards a `total` if that is known.
    pub fn new(unit: &'static str, total: Option<u64>) -> Progress {
        let is_seen = io::stderr().is_terminal() && !super::is_dumb();
        Progress { unit, total, due: is_seen.then(|| Instant::now() + PATIENCE), bar: None }
    }

    /// Says how much is done. It reads the clock, so call it once a slice and not once a step.
    pub fn set(&mut self, done: u64) {
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            let (bar, template) = match self.total {
                Some(total) => (ProgressBar::new(total), "{bar:30} {human_pos}/{human_len} {msg}"),
                None => (ProgressBar::new_spinner(), "{spinner} {human_pos} {msg}"),
            };
            let style = ProgressStyle::with_template(template).expect("the template is fixed");
            self.bar = Some(bar.with_style(style).with_message(self.unit));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(done);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
