//! Output that waits to be taken.

use cinq_machine::output::Channel;

use super::Connection;
use crate::Machine;

/// Where a piece of output is meant to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stream {
    /// The program's standard output.
    Stdout,
    /// The program's standard error.
    Stderr,
    /// Top-level values, each on a line; see [`Machine::set_print_values`].
    Values,
    /// The lines that a [breakpoint writes](crate::BreakpointOptions::log).
    Log,
}

/// A piece of output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    stream: Stream,
    text: String,
}

impl Output {
    pub(crate) fn new(stream: Stream, text: String) -> Output {
        Output { stream, text }
    }

    /// Where it is meant to go.
    pub fn stream(&self) -> Stream {
        self.stream
    }

    /// What was written.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Machine {
    /// Removes what has been written since the last call, in order. Until it is taken, output
    /// counts against the memory limit.
    pub fn take_output(&mut self) -> Vec<Output> {
        self.host.output_bytes = 0;
        std::mem::take(&mut self.host.output)
    }
}

impl Connection {
    #[inline]
    pub fn collect_output(&mut self, core: &mut cinq_machine::Machine) {
        for (channel, text) in core.output_mut().take() {
            let stream = match channel {
                Channel::Out => Stream::Stdout,
                Channel::Error => Stream::Stderr,
                Channel::Value => Stream::Values,
            };
            self.output_bytes += text.len();
            match self.output.last_mut() {
                Some(last) if last.stream == stream => last.text += &text,
                _ => self.output.push(Output { stream, text }),
            }
        }
    }

    pub fn output_bytes(&self) -> usize {
        self.output_bytes
    }
}
