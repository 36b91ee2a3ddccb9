//! Where to stop.
//!
//! | module | job |
//! |---|---|
//! | [`reach`], [`outline`] | whether a breakpoint can be hit, judged from all of the program's code |
//! | [`hits`] | conditions, hit counts and log messages |

mod hits;
mod outline;
mod reach;

use std::fmt;

use cinq_machine::Machine;
use cinq_machine::code::globals::Slot;
use cinq_machine::traps::{Event, Traps};
use cinq_syntax::core::Namespace;
use cinq_syntax::datum::Name;

pub(super) use hits::Stop;
pub use hits::{BreakpointOptions, HitCount};
pub use reach::Reach;

use super::Timeline;
use crate::{Error, ErrorKind};

/// A kind of step after which `continue`, `next`, `finish` and their reverses stop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breakpoint {
    /// It applies a procedure that was defined under this name, or starts a use of such a macro.
    Call(String),
    /// It starts on this line, counted from 1, of the file that the run is in when this is added.
    /// On the first line of a procedure it enters the procedure, and in a macro's template it
    /// starts a use of that template.
    Line(usize),
    /// It takes the depth from below this to this or more.
    Depth(usize),
    /// It has the rule of this name.
    Rule(String),
    /// It assigns or defines a variable of this name.
    Watch(String),
    /// Like [`Breakpoint::Line`], in the file of this name, which the program may load later.
    FileLine(String, usize),
    /// It raises an exception that has a handler. One that has none ends the run anyway.
    Raise,
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Breakpoint::Call(name) => write!(f, "call of {name}"),
            Breakpoint::Line(line) => write!(f, "line {line}"),
            Breakpoint::Depth(depth) => write!(f, "depth {depth}"),
            Breakpoint::Rule(rule) => write!(f, "rule {rule}"),
            Breakpoint::Watch(name) => write!(f, "store into {name}"),
            Breakpoint::FileLine(file, line) => write!(f, "{file}:{line}"),
            Breakpoint::Raise => f.write_str("raise"),
        }
    }
}

#[derive(Default)]
pub(super) struct Breakpoints {
    entries: Vec<Entry>,
    last_number: usize,
    /// Whether the last move ended at a breakpoint.
    pub has_stopped: bool,
    /// The error of the condition that ended it.
    pub failure: Option<Error>,
}

struct Entry {
    number: usize,
    breakpoint: Breakpoint,
    trigger: Trigger,
    filter: hits::Filter,
}

/// The steps that meet a breakpoint.
#[derive(Default, PartialEq)]
struct Trigger {
    traps: Traps,
    /// The global variable whose value must be the procedure applied, when the procedure itself
    /// does not have that name.
    callee: Option<Name>,
}

/// Why steps are being looked through, which decides the breakpoints that matter.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Forwards,
    /// Log messages are left out.
    Backwards,
    /// Only those with a hit count matter.
    Counting,
}

impl Trigger {
    fn is_met(&self, core: &Machine, event: &Event) -> bool {
        let is_callee = |name: &Name| {
            let holds = |slot: &Slot| Some(slot.value) == event.procedure;
            match core.globals.find(Namespace::PROGRAM, name) {
                Some(id) => holds(&core.globals[id]),
                None => {
                    core.globals.iter().any(|(_, slot)| holds(slot) && slot.global.name == *name)
                }
            }
        };
        core.meets(&self.traps, event) && self.callee.as_ref().is_none_or(is_callee)
    }
}

impl Breakpoints {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The traps of all the breakpoints that matter for `purpose`.
    pub fn traps(&self, purpose: Purpose) -> Traps {
        let mut all = Traps::default();
        for entry in self.entries.iter().filter(|entry| entry.filter.matters_for(purpose)) {
            all.code.extend(&entry.trigger.traps.code);
            all.deep.extend(&entry.trigger.traps.deep);
        }
        all
    }

    /// The positions of the entries that the step which did `event` has met.
    pub fn met(&self, core: &Machine, event: &Event, purpose: Purpose) -> Vec<usize> {
        let is_met =
            |entry: &Entry| entry.filter.matters_for(purpose) && entry.trigger.is_met(core, event);
        (0..self.entries.len()).filter(|&index| is_met(&self.entries[index])).collect()
    }
}

impl Timeline {
    /// Adds a breakpoint unless it is there already, and gives its number, counted from 1.
    ///
    /// ```
    /// use cinq::{Arrival, Breakpoint, Machine, Move, Timeline};
    ///
    /// let mut timeline = Timeline::new(Machine::load("(define (f x) (* x x)) (f (f 3))")?);
    /// timeline.add_breakpoint(Breakpoint::Call("f".into()))?;
    /// timeline.go(Move::End);
    /// assert!(matches!(timeline.go(Move::ReverseContinue), Arrival::Breakpoint(1)));
    /// assert_eq!(timeline.env().bindings()[0].1.as_integer(), Some(9));
    /// # Ok::<(), cinq::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Usage`] if there is no such rule, the line has no code or the depth is 0.
    pub fn add_breakpoint(&mut self, breakpoint: Breakpoint) -> Result<usize, Error> {
        let (trigger, reach) = self.resolve(&breakpoint);
        let is_name = matches!(breakpoint, Breakpoint::Call(_) | Breakpoint::Watch(_));
        if !is_name {
            refuse_impossible(&reach)?;
        }
        self.insert_breakpoint(breakpoint, trigger, BreakpointOptions::new())
    }

    /// Like [`Timeline::add_breakpoint`], with a condition, a hit count or a log message. It also
    /// says how the breakpoint can be reached, and it refuses any that cannot.
    ///
    /// ```
    /// use cinq::{Breakpoint, BreakpointOptions, Machine, Move, Timeline};
    ///
    /// let mut timeline = Timeline::new(Machine::load("(define (up i) (up (+ i 1))) (up 0)")?);
    /// let options = BreakpointOptions::new().condition("(= i 307)");
    /// timeline.set_breakpoint(Breakpoint::Call("up".into()), options)?;
    /// timeline.go(Move::Continue);
    /// assert_eq!(timeline.env().bindings()[0].1.as_integer(), Some(307));
    /// # Ok::<(), cinq::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Usage`] if it [cannot be hit](Timeline::reach), and [`ErrorKind::Syntax`] if an
    /// expression in `options` does not read.
    pub fn set_breakpoint(
        &mut self,
        breakpoint: Breakpoint,
        options: BreakpointOptions,
    ) -> Result<(usize, Reach), Error> {
        let (trigger, reach) = self.resolve(&breakpoint);
        refuse_impossible(&reach)?;
        Ok((self.insert_breakpoint(breakpoint, trigger, options)?, reach))
    }

    /// Removes the breakpoint with this number, if there is one.
    pub fn remove_breakpoint(&mut self, number: usize) -> Option<Breakpoint> {
        let index = self.breakpoints().position(|(known, _)| known == number)?;
        Some(self.breakpoints.entries.remove(index).breakpoint)
    }

    /// The breakpoints with their numbers, oldest first.
    pub fn breakpoints(&self) -> impl Iterator<Item = (usize, &Breakpoint)> {
        self.breakpoints.entries.iter().map(|entry| (entry.number, &entry.breakpoint))
    }

    /// The options of the breakpoint with this number, if there is one.
    pub fn breakpoint_options(&self, number: usize) -> Option<&BreakpointOptions> {
        let entry = self.breakpoints.entries.iter().find(|entry| entry.number == number)?;
        Some(&entry.filter.options)
    }

    /// The error of a breakpoint's condition, if that is why the last move stopped there.
    pub fn condition_error(&self) -> Option<&Error> {
        self.breakpoints.failure.as_ref()
    }

    fn insert_breakpoint(
        &mut self,
        breakpoint: Breakpoint,
        trigger: Trigger,
        options: BreakpointOptions,
    ) -> Result<usize, Error> {
        let filter = hits::Filter::new(options, self.machine())?;
        let Breakpoints { entries, last_number, .. } = &mut self.breakpoints;
        let is_same =
            |entry: &&Entry| entry.trigger == trigger && entry.filter.options == filter.options;
        if let Some(known) = entries.iter().find(is_same) {
            return Ok(known.number);
        }
        *last_number += 1;
        entries.push(Entry { number: *last_number, breakpoint, trigger, filter });
        Ok(*last_number)
    }
}

fn refuse_impossible(reach: &Reach) -> Result<(), Error> {
    match reach {
        Reach::Impossible { why, .. } => Err(Error::new(ErrorKind::Usage, why.clone())),
        _ => Ok(()),
    }
}
