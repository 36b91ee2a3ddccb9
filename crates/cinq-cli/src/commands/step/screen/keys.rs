//! What each key does.

use std::time::Instant;

use cinq::{Arrival, Move, Status};
use cinq_session::debugger::{Command, HELP, Reply, Stop, describe};
use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Mode, Screen};
use crate::driver::interrupts;

const KEYS: &str = "\
Keys:
  → s space  step       ← b  back          ] [   a twentieth of the run
  n  next       N  reverse next    Home  start  End  end     d  deepest
  f  finish     F  reverse finish  e  error     g  goto…     u U  up, down
  c  continue   C  reverse continue             i v  into, over
  B  break…   w  watch…   x  delete…   p  print…   S  save…   :  any command
  ↑ ↓  scroll CTX    j k  the source    J K  the variables    o  all output
  Any key stops a long move. q quits.
";

/// A longer result does not fit under the panes, and covers them.
const REMARK_WIDTH: usize = 120;

impl Screen<'_> {
    pub(super) fn press(&mut self, key: KeyEvent) {
        let code = match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            (KeyCode::Char('c'), true) if matches!(self.mode, Mode::Keys) => KeyCode::Char('q'),
            (KeyCode::Char('c'), true) => KeyCode::Esc,
            (KeyCode::Char('d'), true) => KeyCode::Null,
            (KeyCode::Char('j' | 'm'), true) => KeyCode::Enter,
            (KeyCode::Char('h'), true) => KeyCode::Backspace,
            (KeyCode::Char(_), true) => return,
            (code, _) => code,
        };
        match std::mem::replace(&mut self.mode, Mode::Keys) {
            Mode::Keys | Mode::Quitting => self.shortcut(code),
            Mode::Moving(_) if code == KeyCode::Char('q') => self.mode = Mode::Quitting,
            Mode::Moving(_) => self.stop(),
            Mode::Command(text, recalled) => self.edit_command(text, recalled, code),
            Mode::Input(text) => self.edit_input(text, code),
            Mode::Reading(lines, top) => {
                let rows = match code {
                    KeyCode::Down | KeyCode::Char('j') => 1,
                    KeyCode::Up | KeyCode::Char('k') => -1,
                    KeyCode::PageDown | KeyCode::Char(' ') => 10,
                    KeyCode::PageUp => -10,
                    _ => return,
                };
                self.mode = Mode::Reading(lines, top.saturating_add_signed(rows));
            }
        }
    }

    fn shortcut(&mut self, code: KeyCode) {
        use KeyCode::{Char, Down, End, Home, Left, Null, Right, Up};
        let timeline = &self.session.debugger.timeline;
        let leap = ((timeline.furthest_step() - timeline.first_step()) / 20).max(10);
        let last_frame = self.session.machine().depth().saturating_sub(1);
        let prompt = |start: &str| Mode::Command(start.into(), 0);
        match code {
            Right | Char('s' | ' ') => self.go(Move::Step(1)),
            Left | Char('b') => self.go(Move::Back(1)),
            Char(']') => self.go(Move::Step(leap)),
            Char('[') => self.go(Move::Back(leap)),
            Char('n') => self.go(Move::Next),
            Char('f') => self.go(Move::Finish),
            Char('c') => self.go(Move::Continue),
            Char('N') => self.go(Move::ReverseNext),
            Char('F') => self.go(Move::ReverseFinish),
            Char('C') => self.go(Move::ReverseContinue),
            Home | Char('0') => self.go(Move::Goto(timeline.first_step())),
            End | Char('G' | '$') => self.go(Move::End),
            Char('d') => self.go(Move::Deepest),
            Char('e') => self.obey(Ok(Command::GoToError)),
            Char('i') => self.go(Move::Into),
            Char('v') => self.go(Move::Over),
            Char('u') => self.obey(Ok(Command::Up(1))),
            Char('U') => self.obey(Ok(Command::Down(1))),
            Char(':') => self.mode = prompt(""),
            Char('g') => self.mode = prompt("goto "),
            Char('B') => self.mode = prompt("break "),
            Char('w') => self.mode = prompt("watch "),
            Char('x') => self.mode = prompt("delete "),
            Char('p') => self.mode = prompt("print "),
            Char('S') => self.mode = prompt("save "),
            Down => self.frames_skipped = (self.frames_skipped + 1).min(last_frame),
            Up => self.frames_skipped = self.frames_skipped.saturating_sub(1),
            Char('j') => self.source.scroll(1),
            Char('k') => self.source.scroll(-1),
            Char('J') => self.variables_skipped += 1,
            Char('K') => self.variables_skipped = self.variables_skipped.saturating_sub(1),
            Char('o') => {
                let lines = timeline.output().lines().map(String::from);
                self.mode = Mode::Reading(lines.collect(), u16::MAX);
            }
            Char('?' | 'h') => self.obey(Ok(Command::Help)),
            Char('q') | Null => self.mode = Mode::Quitting,
            _ => {}
        }
    }

    fn edit_command(&mut self, mut text: String, mut recalled: usize, code: KeyCode) {
        match code {
            KeyCode::Esc => return,
            KeyCode::Enter | KeyCode::Backspace if text.is_empty() => return,
            KeyCode::Enter => {
                self.obey(Command::parse(&text));
                return self.history.push(text);
            }
            KeyCode::Up | KeyCode::Down => {
                let by = if code == KeyCode::Up { 1 } else { -1 };
                recalled = recalled.saturating_add_signed(by).min(self.history.len());
                text = self.history.get(self.history.len() - recalled).cloned().unwrap_or_default();
            }
            _ => edit(&mut text, code),
        }
        self.mode = Mode::Command(text, recalled);
    }

    fn edit_input(&mut self, mut text: String, code: KeyCode) {
        match code {
            KeyCode::Esc => return,
            KeyCode::Enter => self.session.debugger.timeline.give_input(&(text + "\n")),
            KeyCode::Null => {
                self.session.debugger.timeline.give_input(&text);
                self.session.debugger.timeline.end_input();
            }
            _ => {
                edit(&mut text, code);
                return self.mode = Mode::Input(text);
            }
        }
        self.session.start_clock();
        self.mode = Mode::Moving(Instant::now());
    }

    fn go(&mut self, to: Move) {
        self.obey(Ok(Command::Go(to)));
    }

    /// Gives a move up. Landing on the step that it has come to finds that step's sentence.
    fn stop(&mut self) {
        interrupts::stop_clock();
        self.go(Move::Step(0));
        self.remark = Some(("stopped".into(), false));
    }

    fn obey(&mut self, command: Result<Command, cinq::Error>) {
        self.remark = None;
        let lines = match command.and_then(|command| self.session.obey(command)) {
            Err(error) => return self.remark = Some((explain(error.message(), &error), true)),
            Ok(Reply::Quit) => return self.mode = Mode::Quitting,
            Ok(Reply::Moving) => {
                (self.frames_skipped, self.variables_skipped) = (0, 0);
                self.source.follow();
                return self.mode = Mode::Moving(Instant::now());
            }
            Ok(chosen @ Reply::Chosen(_)) => {
                self.variables_skipped = 0;
                self.source.follow();
                // The panes show the rest.
                describe(&mut self.session.debugger, &chosen).into_iter().take(1).collect()
            }
            Ok(Reply::Help) => KEYS.lines().chain(HELP.lines()).map(String::from).collect(),
            Ok(Reply::Value(mut fork)) => {
                let written: String = fork.take_output().iter().map(cinq::Output::text).collect();
                let value = describe(&mut self.session.debugger, &Reply::Value(fork));
                let value = value.into_iter().map(|value| format!("⇒ {value}"));
                written.lines().map(String::from).chain(value).collect()
            }
            Ok(reply) => describe(&mut self.session.debugger, &reply),
        };
        match &lines[..] {
            [line] if line.len() <= REMARK_WIDTH => self.remark = Some((line.clone(), false)),
            _ => self.mode = Mode::Reading(lines, 0),
        }
    }

    pub(super) fn arrive(&mut self, Stop { arrival, remark }: Stop) {
        self.mode = Mode::Keys;
        match (arrival, remark) {
            (Arrival::Stopped(Status::NeedsInput), _) => self.mode = Mode::Input(String::new()),
            (Arrival::Stopped(Status::Failed(error) | Status::Limit(error)), Some(remark)) => {
                self.remark = Some((explain(&remark, &error), true));
            }
            (_, Some(remark)) => {
                self.remark = Some(match self.session.debugger.timeline.condition_error() {
                    Some(error) => (explain(&remark, error), true),
                    None => (remark, false),
                });
            }
            (_, None) => {}
        }
    }
}

fn explain(message: &str, error: &cinq::Error) -> String {
    error.help().map_or(message.into(), |help| format!("{message} ({help})"))
}

fn edit(text: &mut String, code: KeyCode) {
    match code {
        KeyCode::Char(c) => text.push(c),
        KeyCode::Backspace => drop(text.pop()),
        _ => {}
    }
}
