//! What happens when a breakpoint is met: its condition, its hit count and its log message.

use std::fmt;

use cinq_machine::print::Style;
use cinq_syntax::datum::Syntax;

use super::{Breakpoints, Purpose};
use crate::timeline::Timeline;
use crate::timeline::inspect::read_expression;
use crate::timeline::phases::Progress;
use crate::{Error, ErrorKind, Machine, Output, Status, Stream};

/// The most characters of one value in a log message.
const LOGGED_WIDTH: usize = 1000;

/// A breakpoint with a hit count remembers the steps at which it stops, up to this many.
const MOST_REMEMBERED: usize = 1 << 22;

/// When a breakpoint stops, and what it does instead. By default it always stops.
///
/// Its expressions are evaluated as by [`Timeline::evaluate`], so they never change the run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct BreakpointOptions {
    condition: Option<String>,
    hit_count: Option<HitCount>,
    log: Option<String>,
}

/// Which hits of a breakpoint stop. Hits are the steps that meet it and its condition. They are
/// numbered from 1 at the start of the run, so a hit has the same number in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HitCount {
    /// The hit with this number.
    Exactly(u64),
    /// That hit, and all later ones.
    AtLeast(u64),
    /// Those whose numbers are multiples of this.
    Every(u64),
}

impl BreakpointOptions {
    /// The defaults.
    pub fn new() -> BreakpointOptions {
        BreakpointOptions::default()
    }

    /// Stops only where `expression` is true, or where it [fails](Timeline::condition_error).
    pub fn condition(self, expression: &str) -> BreakpointOptions {
        BreakpointOptions { condition: Some(expression.to_owned()), ..self }
    }

    /// Stops only at these hits.
    pub fn hit_count(self, hits: HitCount) -> BreakpointOptions {
        BreakpointOptions { hit_count: Some(hits), ..self }
    }

    /// Writes a line on [`Stream::Log`] in place of stopping, the first time that a move passes each
    /// hit forwards. An expression between `{` and `}` in `message` is replaced by its value.
    pub fn log(self, message: &str) -> BreakpointOptions {
        BreakpointOptions { log: Some(message.to_owned()), ..self }
    }
}

impl fmt::Display for BreakpointOptions {
    /// It displays as the words that follow a breakpoint, such as ` if (= n 0)`, or as nothing.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.condition.iter().try_for_each(|condition| write!(f, " if {condition}"))?;
        match self.hit_count {
            Some(HitCount::Exactly(number)) => write!(f, ", at hit {number}")?,
            Some(HitCount::AtLeast(number)) => write!(f, ", from hit {number}")?,
            Some(HitCount::Every(number)) => write!(f, ", every {number} hits")?,
            None => {}
        }
        self.log.iter().try_for_each(|message| write!(f, ", logging {message}"))
    }
}

/// A step at which a breakpoint stops.
pub(in crate::timeline) struct Stop {
    pub step: u64,
    pub number: usize,
    /// The error of its condition.
    pub failure: Option<Error>,
}

/// A breakpoint's options, read and ready to use, with what they have seen so far.
pub(super) struct Filter {
    pub options: BreakpointOptions,
    condition: Option<Syntax>,
    /// The message in pieces: some text, and the expression that follows it.
    log: Option<Vec<(String, Option<Syntax>)>>,
    /// The first step whose message has not been written.
    unlogged: u64,
    /// The first step that has not been looked at for the hit count, and the hits before it.
    uncounted: u64,
    hits: u64,
    /// The steps of the hits that the count has let through. For `AtLeast`, only the first.
    passed: Vec<u64>,
}

impl Filter {
    pub fn new(options: BreakpointOptions, machine: &Machine) -> Result<Filter, Error> {
        if let Some(HitCount::Exactly(0) | HitCount::Every(0)) = options.hit_count {
            return Err(Error::new(ErrorKind::Usage, "hits are counted from 1"));
        }
        let condition =
            options.condition.as_ref().map(|text| read_expression(machine, "<condition>", text));
        let log = options.log.as_ref().map(|message| pieces(machine, message)).transpose()?;
        let (condition, passed) = (condition.transpose()?, Vec::new());
        Ok(Filter { options, condition, log, unlogged: 0, uncounted: 0, hits: 0, passed })
    }

    pub fn matters_for(&self, purpose: Purpose) -> bool {
        match purpose {
            Purpose::Forwards => true,
            Purpose::Backwards => self.log.is_none(),
            Purpose::Counting => self.options.hit_count.is_some(),
        }
    }

    /// Counts the hit at `step` unless it has been counted, and says whether it gets through.
    fn lets_through(&mut self, step: u64) -> bool {
        let Some(count) = self.options.hit_count else { return true };
        if step >= self.uncounted {
            self.hits += 1;
            let is_to_remember = match count {
                HitCount::Exactly(number) | HitCount::AtLeast(number) => self.hits == number.max(1),
                HitCount::Every(number) => self.hits.is_multiple_of(number),
            };
            if is_to_remember && self.passed.len() == MOST_REMEMBERED {
                self.passed.drain(..MOST_REMEMBERED / 2);
            }
            self.passed.extend(is_to_remember.then_some(step));
        }
        match count {
            HitCount::AtLeast(_) => self.passed.first().is_some_and(|&first| first <= step),
            _ => self.passed.binary_search(&step).is_ok(),
        }
    }
}

fn pieces(machine: &Machine, mut message: &str) -> Result<Vec<(String, Option<Syntax>)>, Error> {
    let mut pieces = Vec::new();
    while let Some((text, rest)) = message.split_once('{')
        && let Some((expression, rest)) = rest.split_once('}')
    {
        pieces.push((text.to_owned(), Some(read_expression(machine, "<log>", expression)?)));
        message = rest;
    }
    pieces.push((format!("{message}\n"), None));
    Ok(pieces)
}

impl Breakpoints {
    /// The earliest step that some hit count has yet to look at.
    pub fn first_uncounted(&self) -> Option<u64> {
        let filters = self.entries.iter().map(|entry| &entry.filter);
        filters
            .filter(|filter| filter.matters_for(Purpose::Counting))
            .map(|filter| filter.uncounted)
            .min()
    }
}

impl Timeline {
    /// Acts on the breakpoints at the positions `met`, which the present step has met, and gives
    /// the first that stops. Every step since the last call must have been looked at too.
    pub(in crate::timeline) fn judge(
        &mut self,
        met: &[usize],
        purpose: Purpose,
        fuel: &mut u64,
    ) -> Option<Stop> {
        let (step, mut stop) = (self.steps(), None);
        let mut entries = std::mem::take(&mut self.breakpoints.entries);
        for &index in met {
            let (number, filter) = (entries[index].number, &mut entries[index].filter);
            let holds = filter.condition.as_ref().map_or(Ok(true), |condition| {
                self.evaluate_briefly(condition, fuel, |result| result.core.val.is_true())
            });
            match (holds.map(|holds| holds && filter.lets_through(step)), &filter.log) {
                (Ok(false), _) => {}
                (Ok(true), Some(message))
                    if purpose == Purpose::Forwards && step >= filter.unlogged =>
                {
                    self.write_log(message, fuel);
                    filter.unlogged = step + 1;
                }
                (Ok(true), Some(_)) => {}
                (holds, _) => stop = stop.or(Some(Stop { step, number, failure: holds.err() })),
            }
        }
        if purpose != Purpose::Backwards {
            let filters = entries.iter_mut().map(|entry| &mut entry.filter);
            filters.for_each(|filter| filter.uncounted = filter.uncounted.max(step + 1));
        }
        self.breakpoints.entries = entries;
        stop
    }

    /// Replays one stretch of the steps up to `until` whose hits have not been counted. It is
    /// complete when all have been, and the present is `until`.
    pub(in crate::timeline) fn count_hits(&mut self, until: u64, fuel: &mut u64) -> Progress {
        let Some(next) = self.breakpoints.first_uncounted().filter(|&next| next <= until) else {
            return self.seek(until, fuel);
        };
        let first = self.first_step();
        if self.seek(next.saturating_sub(1).max(first), fuel)? {
            let scan = match next <= first {
                true => self.scan_here(Purpose::Counting, fuel),
                false => self.scan(until, None, Some(Purpose::Counting), fuel),
            };
            if self.steps() < until || matches!(scan.outcome, Err(Status::Interrupted)) {
                scan.outcome?;
            }
        }
        Ok(false)
    }

    fn write_log(&mut self, message: &[(String, Option<Syntax>)], fuel: &mut u64) {
        let mut line = String::new();
        for (text, expression) in message {
            line += text;
            let Some(expression) = expression else { continue };
            let show = |result: &Machine| {
                result.core.abbreviate(result.core.val, Style::Display, LOGGED_WIDTH)
            };
            let shown = self.evaluate_briefly(expression, fuel, show);
            line += &shown.unwrap_or_else(|error| format!("<error: {}>", error.message()));
        }
        self.deliver(Output::new(Stream::Log, line));
    }
}
