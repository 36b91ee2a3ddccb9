//! `html`: one self-contained page on which to explore the run. See `docs/page.md`.
//!
//! The program runs once. Each step inside the window is recorded, and outside it only depths.

mod page;
mod recorder;

use std::io::{self, Write};

use cinq::{Machine, Status};

use super::writer::{Stop, Writer};
use super::{Failure, Request};
use crate::usage;
use page::{Data, MAX_DATA_BYTES};
use recorder::Recorder;

/// The steps in a window that has no `--to`.
const WINDOW_STEPS: u64 = 100_000;

/// How far the chart follows a run past the window without `--max-steps`: it may never end.
const CHARTED_STEPS: u64 = 100_000_000;

pub struct Page<'m> {
    recorder: Recorder<'m>,
    request: Request,
    data: Data,
    /// The first and the last step of the window so far.
    first: u64,
    last: u64,
    /// Whether a step has not fitted into the page.
    has_overflowed: bool,
}

impl<'m> Page<'m> {
    pub fn new(machine: &'m mut Machine, request: &Request) -> Page<'m> {
        let (recorder, request, data) = (Recorder::new(machine), request.clone(), Data::new());
        Page { recorder, request, data, first: 0, last: 0, has_overflowed: false }
    }
}

impl Writer for Page<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.recorder.machine()
    }

    fn skip(&mut self, fuel: u64) -> Status {
        self.recorder.skip(fuel)
    }

    fn begin(&mut self, _: &mut dyn Write) -> Result<(), Failure> {
        let first = self.machine().steps();
        (self.first, self.last) = (first, first);
        if self.data.offer(&self.recorder.begin())? {
            return Ok(());
        }
        Err(Failure::Refused(usage(format!(
            "the state after step {first} takes more than the {} MiB that a page may hold; \
             choose a smaller one with --from",
            MAX_DATA_BYTES >> 20
        ))))
    }

    fn step(&mut self, _: &mut dyn Write) -> Result<(), Stop> {
        if self.data.offer(&self.recorder.step()?)? {
            self.last += 1;
        } else {
            self.has_overflowed = true;
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.has_overflowed || (self.request.to.is_none() && self.last - self.first >= WINDOW_STEPS)
    }

    fn run_on(&mut self) -> Option<u64> {
        self.recorder.leave_window();
        let charted = if self.request.has_step_limit { u64::MAX } else { CHARTED_STEPS };
        Some(self.last.saturating_add(charted))
    }

    fn end(self: Box<Self>, status: &Status, out: &mut dyn Write) -> io::Result<Vec<String>> {
        let Page { mut recorder, request, mut data, first, last, .. } = *self;
        let steps = recorder.machine().steps();
        data.add(&recorder.close(request.name, status))?;
        page::write(data, out)?;
        let mut remarks = Vec::new();
        if last < steps && request.to != Some(last) {
            remarks.push(format!(
                "the page has steps {first} to {last} of {steps}; --from and --to move this window"
            ));
        }
        if matches!(status, Status::Paused) {
            remarks.push(
                "the chart ends before the run does; --max-steps says how far it goes".into(),
            );
        }
        Ok(remarks)
    }
}
