//! The client's breakpoints. They outlive a run: a launch or a restart places them all anew.

use std::collections::{BTreeMap, BTreeSet};

use cinq::{Breakpoint, BreakpointOptions, Error};
use cinq_session::debugger::{Placement, hit_count};
use serde_json::{Value, json};

use super::arguments::{Answer, Arguments};
use super::client::Client;
use super::run::Run;
use super::sources::{SourceId, Sources};

/// The name of the one exception filter. An uncaught error always stops.
pub const RAISED: &str = "raised";

/// Each request replaces one of these sets as a whole.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Set {
    Lines(SourceId),
    Calls,
    Raises,
}

#[derive(Default)]
pub struct Breakpoints {
    sets: BTreeMap<Set, Vec<Entry>>,
    last_id: u64,
}

struct Entry {
    id: u64,
    wish: Result<(Breakpoint, BreakpointOptions), Error>,
    /// `None` until there is a run to place it in.
    placement: Option<Placement>,
    /// What to add to one of the client's lines to get one of ours.
    shift: usize,
}

impl Breakpoints {
    pub fn set_lines(
        &mut self,
        arguments: Arguments,
        sources: &Sources,
        mut run: Option<&mut Run>,
    ) -> Answer {
        let source = sources.identify(Arguments(&arguments.0["source"]))?;
        let debugger = run.as_mut().and_then(|run| run.debugger());
        let file = debugger.map(|debugger| sources.name(&source, debugger.machine()));
        let lines = arguments.each("lines")?.into_iter().map(|line| json!({ "line": line.0 }));
        let given = arguments.optional("breakpoints")?.unwrap_or_else(|| Value::from_iter(lines));
        let given = json!({ "breakpoints": given });
        let entry = |given: Arguments| {
            let line = given.required::<usize>("line")?.saturating_add(sources.line_shift());
            let place = Breakpoint::FileLine(file.clone().unwrap_or_default(), line);
            Ok(Entry { shift: sources.line_shift(), ..self.entry(Ok(place), given)? })
        };
        let entries = Arguments(&given).each("breakpoints")?.into_iter().map(entry);
        let entries = entries.collect::<Answer<_>>()?;
        Ok(self.replace(Set::Lines(source), entries, run))
    }

    pub fn set_calls(&mut self, arguments: Arguments, run: Option<&mut Run>) -> Answer {
        let entry = |given: Arguments| {
            self.entry(Ok(Breakpoint::Call(given.required::<&str>("name")?.trim().into())), given)
        };
        let entries =
            arguments.each("breakpoints")?.into_iter().map(entry).collect::<Answer<_>>()?;
        Ok(self.replace(Set::Calls, entries, run))
    }

    pub fn set_raises(&mut self, arguments: Arguments, run: Option<&mut Run>) -> Answer {
        let plain = arguments.each("filters")?.into_iter().map(|id| json!({ "filterId": id.0 }));
        let with_options = arguments.each("filterOptions")?.into_iter().map(|it| it.0.clone());
        let entry = |given: Value| {
            let place = match Arguments(&given).required("filterId")? {
                RAISED => Ok(Breakpoint::Raise),
                _ => Err(cinq_session::usage(format!(
                    "the only filter is `{RAISED}`: an uncaught error always stops"
                ))),
            };
            self.entry(place, Arguments(&given))
        };
        let entries = plain.chain(with_options).map(entry).collect::<Answer<_>>()?;
        Ok(self.replace(Set::Raises, entries, run))
    }

    /// Places them all in a new run, and reports those whose state that changes.
    pub fn place_all(&mut self, sources: &Sources, run: &mut Run, client: &mut Client) {
        for (set, entries) in &mut self.sets {
            for entry in entries {
                if let Set::Lines(source) = set
                    && let Ok((Breakpoint::FileLine(file, _), _)) = &mut entry.wish
                    && let Some(debugger) = run.debugger()
                {
                    *file = sources.name(source, debugger.machine());
                }
                let before = entry.describe();
                entry.place(run);
                if entry.describe() != before {
                    entry.report(client);
                }
            }
        }
    }

    /// The reason for a stop at the debugger's breakpoint `number`, and the client's numbers for it.
    pub fn hit(&mut self, number: usize, client: &mut Client) -> (&'static str, Vec<u64>) {
        let (mut reason, mut ids) = ("breakpoint", Vec::new());
        for (set, entries) in &mut self.sets {
            for entry in entries.iter_mut().filter(|entry| entry.number() == Some(number)) {
                ids.push(entry.id);
                reason = match set {
                    Set::Lines(_) => "breakpoint",
                    Set::Calls => "function breakpoint",
                    Set::Raises => "exception",
                };
                if let Some(placement) = entry.placement.as_mut().filter(|it| !it.is_verified) {
                    (placement.is_verified, placement.message) = (true, None);
                    entry.report(client);
                }
            }
        }
        (reason, ids)
    }

    fn entry(&mut self, place: Result<Breakpoint, Error>, given: Arguments) -> Answer<Entry> {
        let text = |name| -> Answer<_> {
            Ok(given.optional::<&str>(name)?.filter(|text| !text.trim().is_empty()))
        };
        let (condition, hits, log) =
            (text("condition")?, text("hitCondition")?, text("logMessage")?);
        let wish = place.and_then(|place| {
            let options =
                condition.into_iter().fold(BreakpointOptions::new(), BreakpointOptions::condition);
            let options = log.into_iter().fold(options, BreakpointOptions::log);
            let hits = hits.map(hit_count).transpose()?;
            Ok((place, hits.into_iter().fold(options, BreakpointOptions::hit_count)))
        });
        self.last_id += 1;
        Ok(Entry { id: self.last_id, wish, placement: None, shift: 0 })
    }

    /// The new ones are placed first, so that one which stays remembers what it has logged.
    fn replace(&mut self, set: Set, mut entries: Vec<Entry>, mut run: Option<&mut Run>) -> Value {
        if let Some(run) = &mut run {
            entries.iter_mut().for_each(|entry| entry.place(run));
        }
        let body = json!({ "breakpoints": Value::from_iter(entries.iter().map(Entry::describe)) });
        let former = self.sets.insert(set, entries).unwrap_or_default();
        let kept = BTreeSet::from_iter(self.sets.values().flatten().filter_map(Entry::number));
        if let Some(debugger) = run.and_then(Run::debugger) {
            let gone = former.iter().filter_map(Entry::number).filter(|it| !kept.contains(it));
            gone.for_each(|number| drop(debugger.timeline.remove_breakpoint(number)));
        }
        body
    }
}

impl Entry {
    fn number(&self) -> Option<usize> {
        self.placement.as_ref()?.number
    }

    fn place(&mut self, run: &mut Run) {
        let Ok((place, options)) = self.wish.clone() else { return };
        self.placement = Some(match run.debugger() {
            Some(debugger) => debugger.place_breakpoint(place, options),
            None => {
                let message = Some("the program was launched without debugging".into());
                Placement { number: None, is_verified: false, line: None, message }
            }
        });
    }

    fn describe(&self) -> Value {
        let (verified, message, line, reason) = match (&self.wish, &self.placement) {
            (Err(error), _) => (false, Some(error.message()), None, "failed"),
            (_, None) => (false, Some("no program has been launched yet"), None, "pending"),
            (_, Some(Placement { number, is_verified, line, message })) => {
                let reason = if number.is_some() { "pending" } else { "failed" };
                (*is_verified, message.as_deref(), *line, reason)
            }
        };
        json!({
            "id": self.id,
            "verified": verified,
            "message": message,
            "line": line.map(|line| line.saturating_sub(self.shift)),
            "reason": (!verified).then_some(reason),
        })
    }

    fn report(&self, client: &mut Client) {
        client.event("breakpoint", json!({ "reason": "changed", "breakpoint": self.describe() }));
    }
}
