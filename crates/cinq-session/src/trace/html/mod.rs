//! `html`: one self-contained page on which to explore the run. See `docs/page.md`.
//!
//! The program runs once. The scene of each step inside the window is recorded, and outside it only
//! depths.

mod heading;
mod landmarks;
mod page;
mod recording;

use std::io::{self, Write};

use cinq::{ErrorKind, Machine, Profile, Status};

use super::writer::{Stop, Writer};
use super::{Failure, Request};
use crate::scene::{Teller, Watcher, output_tail};
use heading::Heading;
use landmarks::Landmarks;
use recording::Recording;

/// The steps in a window that has no `--to`.
const WINDOW_STEPS: u64 = 100_000;

/// How far the chart follows a run past the window without `--max-steps`: it may never end.
const CHARTED_STEPS: u64 = 100_000_000;

/// The most stretches of steps in the chart of the whole run.
const BUCKETS: usize = 2048;

pub struct Page<'m> {
    teller: Teller<'m>,
    /// There is one while the run is inside the window.
    watcher: Option<Watcher>,
    request: Request,
    recording: Recording,
    landmarks: Landmarks,
    profile: Profile,
    earlier_output: String,
    /// The first and the last step of the window so far.
    window: Option<(u64, u64)>,
}

impl<'m> Page<'m> {
    pub fn new(machine: &'m mut Machine, request: &Request) -> Page<'m> {
        // The calls that are unfinished when the window opens then have their frames.
        machine.set_keep_variables(true);
        Page {
            teller: Teller::new(machine),
            watcher: None,
            request: request.clone(),
            recording: Recording::new(),
            landmarks: Landmarks::default(),
            profile: Profile::new(BUCKETS),
            earlier_output: String::new(),
            window: None,
        }
    }

    fn leave_window(&mut self) {
        if let Some(watcher) = self.watcher.take() {
            watcher.leave(self.teller.machine());
            self.teller.machine().set_keep_variables(false);
        }
    }
}

impl Writer for Page<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.teller.machine()
    }

    fn skip(&mut self, fuel: u64) -> Status {
        let machine = self.teller.machine();
        let status = self.profile.run(machine, fuel);
        for piece in machine.take_output().iter().filter(|_| self.window.is_none()) {
            self.earlier_output += output_tail(piece.text());
            let surplus = self.earlier_output.len() - output_tail(&self.earlier_output).len();
            self.earlier_output.drain(..surplus);
        }
        status
    }

    fn begin(&mut self, out: &mut dyn Write) -> Result<(), Failure> {
        self.teller.begin();
        let machine = self.teller.machine();
        let watcher = self.watcher.insert(Watcher::new(machine));
        self.window = Some((machine.steps(), machine.steps()));
        let scene = watcher.scene(machine);
        self.landmarks.follow(machine, &scene, None);
        page::write_head(out)?;
        Ok(self.recording.add(&scene, out)?)
    }

    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        let (Some(watcher), Some((_, last))) = (&mut self.watcher, &mut self.window) else {
            return Err(Status::Paused.into());
        };
        let mut made = None;
        self.teller.step(|machine| {
            let step = match machine.step_explained() {
                // Frames that are kept only to be drawn must not be what stops the run.
                Err(Status::Limit(error)) if error.kind() == ErrorKind::MemoryLimit => {
                    watcher.release(machine);
                    machine.step_explained()
                }
                step => step,
            };
            Ok(made.insert(step?).0)
        })?;
        let (machine, Some((transition, sentence))) = (self.teller.machine(), made) else {
            return Ok(());
        };
        let leap = watcher.follow(machine, transition, sentence);
        let scene = watcher.scene(machine);
        *last = scene.step;
        self.profile.record(scene.step, scene.depth);
        self.landmarks.follow(machine, &scene, leap);
        Ok(self.recording.add(&scene, out)?)
    }

    fn is_full(&self) -> bool {
        let steps = self.window.map_or(0, |(first, last)| last - first);
        self.recording.is_full() || (self.request.to.is_none() && steps >= WINDOW_STEPS)
    }

    fn run_on(&mut self) -> Option<u64> {
        self.leave_window();
        let charted = if self.request.has_step_limit { u64::MAX } else { CHARTED_STEPS };
        Some(self.window?.1.saturating_add(charted))
    }

    fn end(mut self: Box<Self>, status: &Status, out: &mut dyn Write) -> io::Result<Vec<String>> {
        self.leave_window();
        let Page {
            mut teller, request, recording, landmarks, profile, earlier_output, window, ..
        } = *self;
        let ((first, last), steps) = (window.unwrap_or_default(), teller.machine().steps());
        let stretches = profile.buckets().iter();
        let closing = recording::Closing {
            heading: Heading::new(&request.name, teller.machine(), status),
            outline: landmarks.close(first, last, !earlier_output.is_empty()),
            profile: stretches
                .map(|b| (b.first_step(), b.last_step(), b.least(), b.greatest()))
                .collect(),
            story: teller.close(),
            earlier_output,
        };
        recording.close(&closing, out)?;
        page::write_tail(out)?;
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
