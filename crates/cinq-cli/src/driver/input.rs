//! Standard input, read only when it is asked for, and never so that an interrupt has to wait.

use std::io::{self, Read};
use std::time::Duration;

use cinq::{InputDecoder, Machine};

use super::interrupts;
use crate::files;

/// How long to wait for input between two looks for an interrupt.
const GLANCE: Duration = Duration::from_millis(20);

/// More than the standard library buffers, so that no input hides from [`is_ready`].
const CHUNK: usize = 1 << 16;

/// A longer line or REPL entry is handed over as it stands, so that none can fill the memory.
pub const LONGEST_LINE: usize = 64 << 20;

/// What came of waiting for input.
pub enum Reading {
    /// Some text, whose lines end in `\n`.
    Text(String),
    /// No more will come.
    End,
    /// Ctrl-C or the timeout came first.
    Interrupted,
}

/// Decoded standard input. Commands and the program can share it, if both read through this.
pub struct Input {
    decoder: InputDecoder,
    text: String,
    /// How much of `text` has been handed out.
    taken: usize,
    ended: bool,
    /// The step that was last fed, and how many bytes it has had.
    fed: (u64, usize),
}

impl Input {
    pub(super) fn new(decoder: InputDecoder, ended: bool) -> Input {
        Input { decoder, text: String::new(), taken: 0, ended, fed: (0, 0) }
    }

    /// Answers [`cinq::Status::NeedsInput`], unless it is interrupted first.
    pub fn feed(&mut self, machine: &mut Machine) -> bool {
        if self.fed.0 != machine.steps() {
            self.fed = (machine.steps(), 0);
        }
        // A step that needs more starts again, so doubling its input keeps its work linear.
        while !self.ended && self.waiting().len() < self.fed.1 && is_ready(GLANCE) {
            self.fill();
        }
        let reading = self.take(|text| (!text.is_empty()).then_some(text.len()));
        if let Reading::Text(text) = &reading {
            self.fed.1 += text.len();
        }
        reading.give(machine)
    }

    /// The next line, with its end.
    pub fn line(&mut self) -> Reading {
        if interrupts::is_terminated() {
            return Reading::Interrupted;
        }
        self.take(|text| text.find('\n').map(|end| end + 1))
    }

    /// Reads until `length` finds where to stop in the newest text.
    fn take(&mut self, length: impl Fn(&str) -> Option<usize>) -> Reading {
        let mut seen = 0;
        let length = loop {
            match length(&self.waiting()[seen..]) {
                Some(length) => break seen + length,
                None if self.ended && self.waiting().is_empty() => return Reading::End,
                None if self.ended || seen > LONGEST_LINE => break self.waiting().len(),
                None => seen = self.waiting().len(),
            }
            if interrupts::interrupter().take() {
                return Reading::Interrupted;
            }
            if is_ready(GLANCE) {
                self.fill();
            }
        };
        let text = self.waiting()[..length].to_owned();
        self.taken += length;
        Reading::Text(text)
    }

    /// The text that has arrived and has not been handed out.
    pub fn waiting(&self) -> &str {
        &self.text[self.taken..]
    }

    fn fill(&mut self) {
        let mut bytes = vec![0; CHUNK];
        let length = match io::stdin().read(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return,
            read => read.unwrap_or(0),
        };
        self.ended = length == 0;
        self.text.drain(..std::mem::take(&mut self.taken));
        self.text += &self.decoder.decode(&bytes[..length], self.ended);
        self.decoder.take_warning("standard input").inspect(|warning| files::warn(warning));
    }
}

impl Reading {
    /// Passes it on to a machine that needs input, and says whether that can go on.
    pub fn give(self, machine: &mut Machine) -> bool {
        match self {
            Reading::Text(text) => machine.give_input(&text),
            Reading::End => machine.end_input(),
            Reading::Interrupted => return false,
        }
        true
    }
}

/// Whether a read would return at once, after waiting at most `wait` for that.
#[cfg(unix)]
fn is_ready(wait: Duration) -> bool {
    use rustix::event::{PollFd, PollFlags, poll};
    let (stdin, wait) = (io::stdin(), wait.try_into().ok());
    let polled = poll(&mut [PollFd::new(&stdin, PollFlags::IN)], wait.as_ref());
    !matches!(polled, Ok(0) | Err(rustix::io::Errno::INTR))
}

/// Elsewhere the read blocks, and a second Ctrl-C or the timeout ends the process.
#[cfg(not(unix))]
fn is_ready(_: Duration) -> bool {
    true
}
