//! `--json`.

use cinq::{Culprit, Error, Growth, Measurement, Process, Status, Sweep, Trend};
use serde::Serialize;
use serde_json::Value;

use super::{Single, Subject};
use crate::ending::error_object;

/// The one object that `cinq depth --json` prints.
#[derive(Serialize)]
pub struct Report<'a> {
    calls: Vec<Call<'a>>,
    variable: Option<&'a str>,
    /// Why nothing could be measured.
    error: Value,
}

#[derive(Serialize)]
struct Call<'a> {
    call: &'a str,
    runs: Vec<Run>,
    depth: Fit<'a>,
    steps: Fit<'a>,
    work: Fit<'a>,
    call_depth: Fit<'a>,
    live: Fit<'a>,
    process: &'static str,
    culprit: Option<Blame<'a>>,
    stopped: Option<Stopped>,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<Vec<Stretch>>,
}

#[derive(Serialize)]
struct Run {
    n: Option<i64>,
    steps: u64,
    work: u64,
    max_depth: usize,
    peak_live: usize,
    deepest_step: u64,
}

#[derive(Serialize)]
struct Fit<'a> {
    growth: &'static str,
    formula: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<f64>,
}

#[derive(Serialize)]
struct Blame<'a> {
    text: &'a str,
    line: usize,
    column: usize,
    waiting: &'a str,
    file: &'a str,
    frames: usize,
}

#[derive(Serialize)]
struct Stopped {
    #[serde(flatten)]
    run: Run,
    status: &'static str,
    error: Value,
}

#[derive(Serialize)]
struct Stretch {
    first_step: u64,
    last_step: u64,
    min_depth: usize,
    max_depth: usize,
}

/// The report when nothing could be measured.
pub fn failure(error: &Error) -> Report<'static> {
    Report { calls: Vec::new(), variable: None, error: error_object(error) }
}

/// The report on runs over a range of `variable`.
pub fn sweeps<'a>(subjects: &'a [Subject<Sweep>], variable: &'a str) -> Report<'a> {
    let call = |subject: &'a Subject<Sweep>| {
        let sweep = &subject.found;
        let run = |run: &Measurement| Run::of(run, Some(run.n()));
        let fit = |trend: &'a Trend| Fit {
            growth: trend.growth().name(),
            formula: trend.formula(),
            degree: trend.degree(),
            base: trend.base(),
        };
        Call {
            call: subject.call.as_deref().unwrap_or(&subject.title),
            runs: sweep.runs().iter().map(run).collect(),
            depth: fit(sweep.depth()),
            steps: fit(sweep.steps()),
            work: fit(sweep.work()),
            call_depth: fit(sweep.call_depth()),
            live: fit(sweep.live()),
            process: sweep.process().name(),
            culprit: sweep.culprit().map(Blame::of),
            stopped: sweep.stopped().map(run).zip(subject.stop.as_ref()).map(Stopped::of),
            profile: None,
        }
    };
    Report {
        calls: subjects.iter().map(call).collect(),
        variable: Some(variable),
        error: Value::Null,
    }
}

/// The report on one run of each subject.
pub fn singles<'a>(subjects: &'a [Subject<Single>]) -> Report<'a> {
    let call = |subject: &'a Subject<Single>| {
        let Single { run, profile } = &subject.found;
        let unknown =
            || Fit { growth: Growth::Unknown.name(), formula: None, degree: None, base: None };
        let stretches = profile.buckets().iter().map(|bucket| Stretch {
            first_step: bucket.first_step(),
            last_step: bucket.last_step(),
            min_depth: bucket.least(),
            max_depth: bucket.greatest(),
        });
        Call {
            call: subject.call.as_deref().unwrap_or(&subject.title),
            runs: Vec::from_iter(subject.stop.is_none().then(|| Run::of(run, None))),
            depth: unknown(),
            steps: unknown(),
            work: unknown(),
            call_depth: unknown(),
            live: unknown(),
            process: Process::Unknown.name(),
            culprit: run.culprit().map(Blame::of),
            stopped: subject.stop.as_ref().map(|stop| Stopped::of((Run::of(run, None), stop))),
            profile: Some(stretches.collect()),
        }
    };
    Report { calls: subjects.iter().map(call).collect(), variable: None, error: Value::Null }
}

impl Run {
    fn of(run: &Measurement, n: Option<i64>) -> Run {
        Run {
            n,
            steps: run.steps(),
            work: run.work(),
            max_depth: run.max_depth(),
            peak_live: run.peak_live(),
            deepest_step: run.deepest_step(),
        }
    }
}

impl Blame<'_> {
    fn of(culprit: &Culprit) -> Blame<'_> {
        let place = culprit.location();
        Blame {
            text: culprit.text(),
            line: place.line(),
            column: place.column(),
            waiting: culprit.waiting(),
            file: place.file(),
            frames: culprit.frames(),
        }
    }
}

impl Stopped {
    fn of((run, status): (Run, &Status)) -> Stopped {
        let (status, error) = match status {
            Status::Failed(error) => ("failed", error_object(error)),
            Status::Limit(error) => ("limit", error_object(error)),
            _ => ("interrupted", Value::Null),
        };
        Stopped { run, status, error }
    }
}
