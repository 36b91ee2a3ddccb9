//! Setting, listing and deleting breakpoints.

use cinq::{Breakpoint, BreakpointOptions, Error, Reach};
use serde::Serialize;

use super::Debugger;
use super::command::quoted;
use crate::usage;

/// What became of a breakpoint that an editor asked for.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Placement {
    /// Its number, unless it could not be set.
    pub number: Option<usize>,
    /// Whether the program is known to have code that meets it.
    pub is_verified: bool,
    /// For a breakpoint on a line, the line at which it stops. That may not be the one asked for.
    pub line: Option<usize>,
    /// Why it was moved, is not verified, or could not be set.
    pub message: Option<String>,
}

impl Debugger {
    /// Sets a breakpoint as editors expect: one on a line that cannot stop moves to the nearest
    /// that can. Two that come to the same place with the same options get the same number.
    pub fn place_breakpoint(
        &mut self,
        breakpoint: Breakpoint,
        options: BreakpointOptions,
    ) -> Placement {
        let line = line_of(&breakpoint);
        match self.timeline.set_breakpoint(breakpoint.clone(), options.clone()) {
            Ok((number, reach)) => Placement {
                number: Some(number),
                is_verified: !matches!(reach, Reach::Unverified(_)),
                line: if let Reach::Moved(line) = reach { Some(line) } else { line },
                message: caveat(&reach),
            },
            Err(error) => match self.timeline.reach(&breakpoint) {
                Reach::Impossible { why, nearest: Some(nearest), .. } if line.is_some() => {
                    let moved = self.place_breakpoint(nearest, options);
                    Placement { message: moved.message.clone().or(Some(why)), ..moved }
                }
                _ => Placement {
                    number: None,
                    is_verified: false,
                    line,
                    message: Some(error.message().to_owned()),
                },
            },
        }
    }

    /// Each breakpoint's number, and its place and options in words.
    pub fn breakpoints(&self) -> Vec<(usize, String)> {
        let described = self.timeline.breakpoints().filter_map(|(number, place)| {
            Some((number, format!("{place}{}", self.timeline.breakpoint_options(number)?)))
        });
        described.collect()
    }

    /// The line that lists the breakpoint with this number.
    pub(super) fn breakpoint_line(&self, number: usize) -> Option<String> {
        let (_, text) = self.breakpoints().into_iter().find(|(known, _)| *known == number)?;
        Some(format!("breakpoint {number}: {text}"))
    }

    /// Sets a breakpoint just where it is asked for, and says so.
    pub(super) fn set(
        &mut self,
        breakpoint: Breakpoint,
        options: BreakpointOptions,
    ) -> Result<String, Error> {
        let (number, reach) = self.timeline.set_breakpoint(breakpoint, options)?;
        let caveat = caveat(&reach).map(|caveat| format!(" ({caveat})")).unwrap_or_default();
        Ok(format!("set {}{caveat}", self.breakpoint_line(number).unwrap_or_default()))
    }

    pub(super) fn delete(&mut self, which: Option<&str>) -> Result<String, Error> {
        let is_meant = |(number, breakpoint): &(usize, &Breakpoint)| match (which, breakpoint) {
            (None | Some("all"), _) => true,
            (Some(which), _) if which.parse() == Ok(*number) => true,
            (Some(which), Breakpoint::Call(name) | Breakpoint::Watch(name)) => name == which,
            (Some(which), _) => breakpoint.to_string() == which,
        };
        let meant = self.timeline.breakpoints().filter(is_meant);
        let numbers: Vec<usize> = meant.map(|(number, _)| number).collect();
        numbers.iter().for_each(|&number| drop(self.timeline.remove_breakpoint(number)));
        match (&numbers[..], which) {
            ([], Some(which)) => {
                Err(usage(format!("there is no breakpoint {}: break lists them", quoted(which))))
            }
            ([number], _) => Ok(format!("deleted breakpoint {number}")),
            _ => Ok(format!("deleted {} breakpoints", numbers.len())),
        }
    }
}

fn line_of(breakpoint: &Breakpoint) -> Option<usize> {
    match breakpoint {
        Breakpoint::Line(line) | Breakpoint::FileLine(_, line) => Some(*line),
        _ => None,
    }
}

/// What a user should know about a breakpoint that was accepted.
fn caveat(reach: &Reach) -> Option<String> {
    match reach {
        Reach::Moved(line) => {
            Some(format!("it stops at the first expression inside, on line {line}"))
        }
        Reach::Unverified(why) => Some(why.clone()),
        _ => None,
    }
}
