//! The full-screen debugger: draw, wait for a key, and move in slices so that no key waits.

mod chart;
mod keys;
mod layout;
mod panes;
mod source;
mod takeover;
#[cfg(test)]
mod tests;

use std::io;
use std::time::{Duration, Instant};

use ratatui::crossterm::event::{self, Event, KeyEvent, KeyEventKind};

use super::session::Session;
use crate::driver::interrupts;
use crate::failure::{Failure, INTERRUPTED, Outcome};
use crate::terminal;
use takeover::Takeover;

/// How long a move runs before it is drawn and can be stopped. Keys typed meanwhile wait.
const QUIET: Duration = Duration::from_millis(250);

/// The time between two pictures of a long move, and between two looks for a signal.
const TICK: Duration = Duration::from_millis(100);

/// A session with what the screen remembers about it.
struct Screen<'a> {
    session: &'a mut Session,
    mode: Mode,
    /// What the last command had to say, and whether that is bad news.
    remark: Option<(String, bool)>,
    /// The commands that were typed, oldest first.
    history: Vec<String>,
    source: source::SourceView,
    /// How many frames of CTX, and lines of the environment, are scrolled out of sight.
    frames_skipped: usize,
    variables_skipped: usize,
    has_colour: bool,
}

/// What the keys do now.
enum Mode {
    Keys,
    /// A move is in progress, since then.
    Moving(Instant),
    /// A command is being typed. The number counts back through the history.
    Command(String, usize),
    /// The program is waiting for a line of input.
    Input(String),
    /// Text covers the panes, scrolled by so many lines.
    Reading(Vec<String>, u16),
    Quitting,
}

pub fn run(session: &mut Session) -> Outcome {
    let mut takeover = Takeover::begin()?;
    let mut screen = Screen::new(session, terminal::has_colour(&io::stdout()));
    let mut is_stale = true;
    loop {
        let patience = match screen.mode {
            Mode::Quitting => return Ok(()),
            Mode::Moving(since) => {
                screen.travel(TICK);
                is_stale = true;
                if !screen.is_moving() || since.elapsed() < QUIET {
                    continue;
                }
                Duration::ZERO
            }
            _ if interrupts::interrupter().take() => return Err(Failure::Exit(INTERRUPTED)),
            _ => TICK,
        };
        // Keys that are already waiting come first, so a held key never builds up a backlog.
        if is_stale && !event::poll(Duration::ZERO)? {
            takeover.terminal.draw(|frame| layout::draw(&mut screen, frame))?;
            is_stale = false;
        }
        if event::poll(patience)? {
            is_stale = true;
            if let Event::Key(key @ KeyEvent { kind: KeyEventKind::Press, .. }) = event::read()? {
                screen.press(key);
            }
        }
    }
}

impl Screen<'_> {
    fn new(session: &mut Session, has_colour: bool) -> Screen<'_> {
        Screen {
            session,
            mode: Mode::Keys,
            remark: None,
            history: Vec::new(),
            source: source::SourceView::default(),
            frames_skipped: 0,
            variables_skipped: 0,
            has_colour,
        }
    }

    fn is_moving(&self) -> bool {
        matches!(self.mode, Mode::Moving(_))
    }

    /// Goes on with the move in progress, for about `time`.
    fn travel(&mut self, time: Duration) {
        let began = Instant::now();
        while self.is_moving() && began.elapsed() < time {
            let stop = self.session.travel();
            // The output pane shows the timeline's own copy.
            self.session.debugger.timeline.take_output();
            stop.into_iter().for_each(|stop| self.arrive(stop));
        }
    }
}
