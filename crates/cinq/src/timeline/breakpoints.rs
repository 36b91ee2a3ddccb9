//! Where to stop.

use std::fmt;

use cinq_machine::Rule;
use cinq_machine::traps::{Line, Traps};

use super::Timeline;
use crate::{Error, ErrorKind, Status};

/// A kind of step after which `continue`, `next`, `finish` and their reverses stop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breakpoint {
    /// It applies a procedure that was defined under this name.
    Call(String),
    /// It starts on this line, counted from 1, of the file that the run is in when this is added.
    Line(usize),
    /// It takes the depth from below this to this or more.
    Depth(usize),
    /// It has the rule of this name.
    Rule(String),
    /// It assigns or defines a variable of this name.
    Watch(String),
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Breakpoint::Call(name) => write!(f, "call of {name}"),
            Breakpoint::Line(line) => write!(f, "line {line}"),
            Breakpoint::Depth(depth) => write!(f, "depth {depth}"),
            Breakpoint::Rule(rule) => write!(f, "rule {rule}"),
            Breakpoint::Watch(name) => write!(f, "store into {name}"),
        }
    }
}

#[derive(Default)]
pub(super) struct Breakpoints {
    entries: Vec<(usize, Breakpoint, Traps)>,
    last_number: usize,
}

/// Several traps at once.
#[derive(Clone, Default)]
pub(super) struct Net {
    pub traps: Traps,
    pub has_breakpoints: bool,
}

impl Net {
    pub fn of(traps: Traps) -> Net {
        Net { traps, has_breakpoints: false }
    }
}

impl Breakpoints {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn net(&self) -> Net {
        let mut net = Net { has_breakpoints: !self.is_empty(), ..Net::default() };
        for (_, _, Traps { code, deep, .. }) in &self.entries {
            net.traps.code.rules.extend(&code.rules);
            net.traps.code.calls.extend_from_slice(&code.calls);
            net.traps.code.stores.extend_from_slice(&code.stores);
            net.traps.code.lines.extend_from_slice(&code.lines);
            net.traps.deep.extend(deep);
        }
        net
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
        let traps = self.traps_for(&breakpoint).map_err(|why| Error::new(ErrorKind::Usage, why))?;
        let Breakpoints { entries, last_number } = &mut self.breakpoints;
        if let Some((number, ..)) = entries.iter().find(|(_, _, known)| *known == traps) {
            return Ok(*number);
        }
        *last_number += 1;
        entries.push((*last_number, breakpoint, traps));
        Ok(*last_number)
    }

    /// Removes the breakpoint with this number, if there is one.
    pub fn remove_breakpoint(&mut self, number: usize) -> Option<Breakpoint> {
        let index = self.breakpoints().position(|(known, _)| known == number)?;
        Some(self.breakpoints.entries.remove(index).1)
    }

    /// The breakpoints with their numbers, oldest first.
    pub fn breakpoints(&self) -> impl Iterator<Item = (usize, &Breakpoint)> {
        self.breakpoints.entries.iter().map(|(number, breakpoint, _)| (*number, breakpoint))
    }

    /// Makes one step with its sentence, and gives the first breakpoint that it meets.
    pub(super) fn explain_step(&mut self) -> Result<Option<usize>, Status> {
        let (core, entries) = (&self.machine().core, &self.breakpoints.entries);
        let depth = core.ctx.depth();
        let acts: Vec<bool> = entries.iter().map(|entry| core.acts_on(&entry.2.code)).collect();
        let (transition, sentence) = self.advance(crate::Machine::step_explained)?;
        self.explained = Some((transition, sentence));
        let met = self.breakpoints.entries.iter().zip(acts).find(|((_, _, traps), acts)| {
            *acts
                || traps.code.rules.contains(&transition.rule)
                || self.machine().core.meets_state_trap(traps, depth)
        });
        Ok(met.map(|((number, ..), _)| *number))
    }

    fn traps_for(&self, breakpoint: &Breakpoint) -> Result<Traps, String> {
        let mut traps = Traps::default();
        match breakpoint {
            Breakpoint::Call(name) => traps.code.calls.push(name.as_str().into()),
            Breakpoint::Watch(name) => traps.code.stores.push(name.as_str().into()),
            Breakpoint::Line(line) => traps.code.lines.push(self.line(*line)?),
            Breakpoint::Depth(0) => return Err("the depth to stop at must be 1 or more".into()),
            Breakpoint::Depth(depth) => traps.deep.push(*depth),
            Breakpoint::Rule(name) => {
                let rule = Rule::all().find(|rule| rule.name() == name).ok_or_else(|| {
                    let names: Vec<_> = Rule::all().map(Rule::name).collect();
                    format!("there is no rule {name}; the rules are {}", names.join(", "))
                })?;
                traps.code.rules.push(rule);
            }
        }
        Ok(traps)
    }

    fn line(&self, number: usize) -> Result<Line, String> {
        let here = self.machine().focus().map(|focus| focus.location());
        let place =
            here.as_ref().or(self.origin.as_ref()).ok_or("there is no source to stop in")?;
        let (file, mut lines) = (place.file(), place.source().split_inclusive('\n'));
        let start: usize = lines.by_ref().take(number.saturating_sub(1)).map(str::len).sum();
        let text = lines.next().filter(|_| number > 0).ok_or_else(|| {
            let count = place.source().lines().count();
            format!("there is no line {number}: {file} ends at line {count}")
        })?;
        if matches!(
            text.trim_start_matches([' ', '\t', ')']).chars().next(),
            None | Some('\n' | ';')
        ) {
            return Err(format!("no expression starts on line {number} of {file}"));
        }
        Ok(Line { file: file.to_owned(), bytes: start as u32..(start + text.len()) as u32 })
    }
}
