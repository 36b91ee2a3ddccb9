//! A run that is stepped through. It answers what the viewer's feed asks.

use cinq::{Arrival, Breakpoint, Error, Machine, Move, Status};
use cinq_session::debugger::{Command, Debugger, Reply};
use cinq_session::scene::Live;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::engine::Halt;
use crate::run::outcome;

/// The most memory for going back.
const HISTORY_BYTES: usize = 256 << 20;

/// The most buckets of a chart.
const MOST_BUCKETS: u64 = 4096;

pub struct Watch {
    debugger: Debugger,
    live: Live,
    purpose: Purpose,
    /// A breakpoint that only the move in progress needs.
    temporary: Option<usize>,
    has_output: bool,
}

/// What to do on coming to a step.
#[derive(Clone)]
pub enum Purpose {
    /// Say how the run ends.
    Chart,
    Scene,
    Story,
    Snapshot,
    /// Begin a move from there.
    Leave(Heading),
    /// Say where that move has led.
    Arrive,
}

/// A move that the viewer or the page asks for.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Heading {
    PreviousCall,
    NextCall,
    Over,
    Finish,
    Deepest,
    Continue,
    ReverseContinue,
    Line(String, usize),
}

impl Watch {
    pub fn new(machine: Machine) -> Watch {
        let mut debugger = Debugger::new(machine);
        debugger.timeline.set_budget(HISTORY_BYTES);
        let live = Live::default();
        Watch { debugger, live, purpose: Purpose::Chart, temporary: None, has_output: false }
    }

    /// Gives the program a line to read, or with `None` the end of its input.
    pub fn give(&mut self, line: Option<&str>) {
        match line {
            Some(line) => self.debugger.timeline.give_input(line),
            None => self.debugger.timeline.end_input(),
        }
    }

    /// Sets out for `step`.
    pub fn seek(&mut self, step: u64, purpose: Purpose) {
        self.forget_temporary();
        self.debugger.timeline.begin(Move::Goto(step));
        self.purpose = purpose;
    }

    /// Makes about `fuel` steps, or stops where it is if it must `halt`. On arrival it gives the
    /// reply, and the bytes of a snapshot if one was asked for.
    pub fn advance(
        &mut self,
        fuel: u64,
        halt: Option<Halt>,
    ) -> Result<Option<(Value, Vec<u8>)>, Error> {
        let stop = match halt {
            Some(halt) => Some(self.debugger.stop(Arrival::Stopped(halt.status(self.machine())))),
            None => self.debugger.travel(fuel),
        };
        self.has_output |= !self.debugger.timeline.take_output().is_empty();
        let Some(stop) = stop else { return Ok(None) };
        let reply = match self.purpose.clone() {
            Purpose::Scene => json!(self.live.scene(&mut self.debugger.timeline)),
            Purpose::Story => json!(self.live.story(&mut self.debugger.timeline)),
            Purpose::Snapshot => {
                return Ok(Some((self.machine().steps().into(), self.machine().snapshot())));
            }
            Purpose::Chart => {
                let status = match stop.arrival {
                    Arrival::Stopped(status) => status,
                    _ => match self.debugger.timeline.status() {
                        Status::Paused => Status::Interrupted,
                        ending => ending,
                    },
                };
                json!({"outline": self.outline(), "outcome": outcome(self.machine(), &status)})
            }
            Purpose::Leave(heading) => return self.leave(&heading).map(|()| None),
            Purpose::Arrive => {
                let is_own =
                    matches!(stop.arrival, Arrival::Breakpoint(n) if Some(n) == self.temporary);
                self.forget_temporary();
                let remark = stop.remark.filter(|_| !is_own);
                json!({"step": self.machine().steps(), "remark": remark, "outline": self.outline()})
            }
        };
        Ok(Some((reply, Vec::new())))
    }

    /// The greatest depths from one step to another, in at most `most` buckets.
    pub fn depths(&self, from: u64, to: u64, most: u64) -> Value {
        let size = (to.saturating_sub(from) / most.clamp(1, MOST_BUCKETS)).saturating_add(1);
        let firsts = std::iter::successors(Some(from), |first| first.checked_add(size));
        let buckets = firsts.take_while(|&first| first <= to).filter_map(|first| {
            let last = to.min(first.saturating_add(size - 1));
            let depth = self.debugger.timeline.peak_depth(first..=last)?;
            Some(json!([first, last, depth, depth]))
        });
        buckets.collect()
    }

    /// Obeys a command of the debugger that changes the breakpoints, and lists them.
    pub fn command(&mut self, line: &str) -> Result<Value, Error> {
        let remark = match self.debugger.obey(Command::parse(line)?)? {
            Reply::Breakpoints(remark) => remark,
            _ => None,
        };
        let all = self.debugger.breakpoints().into_iter();
        let all = all.map(|(number, text)| json!({"number": number, "text": text}));
        Ok(json!({"remark": remark, "breakpoints": all.collect::<Value>()}))
    }

    fn leave(&mut self, heading: &Heading) -> Result<(), Error> {
        let call = || Some(Breakpoint::Rule("closure".into()));
        let (to, stop_at) = match heading {
            Heading::PreviousCall => (Move::ReverseContinue, call()),
            Heading::NextCall => (Move::Continue, call()),
            Heading::Line(file, line) => {
                (Move::Continue, Some(Breakpoint::FileLine(file.clone(), *line)))
            }
            Heading::Over => (Move::Next, None),
            Heading::Finish => (Move::Finish, None),
            Heading::Deepest => (Move::Deepest, None),
            Heading::Continue => (Move::Continue, None),
            Heading::ReverseContinue => (Move::ReverseContinue, None),
        };
        let timeline = &mut self.debugger.timeline;
        let own: Vec<usize> = timeline.breakpoints().map(|(number, _)| number).collect();
        let added = stop_at.map(|place| timeline.add_breakpoint(place)).transpose()?;
        // It has the number of the visitor's own, if they have one at the same place.
        self.temporary = added.filter(|number| !own.contains(number));
        self.purpose = Purpose::Arrive;
        self.debugger.obey(Command::Go(to)).map(drop)
    }

    fn forget_temporary(&mut self) {
        if let Some(number) = self.temporary.take() {
            self.debugger.timeline.remove_breakpoint(number);
        }
    }

    fn outline(&self) -> Value {
        let timeline = &self.debugger.timeline;
        json!({
            "first": timeline.first_step(),
            "last": timeline.furthest_step(),
            "forms": [],
            "jumps": [],
            "has_output": self.has_output,
        })
    }

    fn machine(&self) -> &Machine {
        self.debugger.machine()
    }
}
