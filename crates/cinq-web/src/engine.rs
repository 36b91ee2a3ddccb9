//! Carries out one request at a time, in slices so short that the Worker can hear Stop between them.

use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use cinq::{Analysis, Error, ErrorKind, Machine, MemoryHost, Status, Task};
use cinq_session::pace::Pace;
use cinq_session::usage;
use serde_json::{Value, json};

use crate::catalog;
use crate::download::Download;
use crate::link::Link;
use crate::project::{Chance, confine};
use crate::report::trouble;
use crate::request::Request;
use crate::run::Run;
use crate::verdicts::Verdicts;
use crate::watch::{Purpose, Watch};

/// A request ends after this long, and the visitor may then ask to go on.
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// How long [`Engine::work`] goes on before it returns.
const SLICE: Duration = Duration::from_millis(15);

/// Steps can turn slow without warning, so the clock is read after at most this many.
const MOST_FUEL: u64 = 1 << 17;

/// The playground's state: the last run, the run that is watched, and the request in progress.
pub struct Engine {
    clock: Arc<dyn Fn() -> Duration + Send + Sync + RefUnwindSafe>,
    run: Option<Run>,
    watch: Option<Watch>,
    job: Option<Job>,
    began: Duration,
    pace: Pace,
    is_stopping: bool,
    bytes: Vec<u8>,
}

enum Job {
    Done(Result<Value, Error>),
    Run,
    Watch,
    /// Getting ready to watch a call, up to a step.
    Stage(Task<'static, Result<Machine, Error>>, Option<u64>),
    Explain(Box<Verdicts>),
    Trace(Box<Download>),
}

/// Why a job must end before its work does.
#[derive(Clone, Copy)]
pub(crate) enum Halt {
    Stopped,
    OutOfTime,
}

impl Halt {
    pub fn status(self, machine: &Machine) -> Status {
        match self {
            Halt::Stopped => Status::Interrupted,
            Halt::OutOfTime => {
                let message = format!("the time limit of {TIME_LIMIT:?} ran out");
                Status::Limit(Error::at(machine, ErrorKind::TimeLimit, message))
            }
        }
    }
}

impl Engine {
    /// An engine that asks `clock` for the time since 1970. The clock must never go back.
    pub fn new(clock: impl Fn() -> Duration + Send + Sync + RefUnwindSafe + 'static) -> Engine {
        Engine {
            clock: Arc::new(clock),
            run: None,
            watch: None,
            job: None,
            began: Duration::ZERO,
            pace: Pace::up_to(MOST_FUEL),
            is_stopping: false,
            bytes: Vec::new(),
        }
    }

    /// Takes a request in JSON, in place of any that is unfinished. Some come with a file's `bytes`.
    pub fn begin(&mut self, request: &str, bytes: &[u8]) {
        (self.began, self.pace, self.is_stopping) = ((self.clock)(), Pace::up_to(MOST_FUEL), false);
        let request = serde_json::from_str(request).map_err(|why| usage(why.to_string()));
        let job = request.and_then(|request| self.job_for(request, bytes));
        self.job = Some(job.unwrap_or_else(|error| Job::Done(Err(error))));
    }

    /// Works for a moment, and gives the news in JSON. The last has a `reply` or a `failure`.
    pub fn work(&mut self) -> String {
        let mut job = self.job.take().unwrap_or_else(|| Job::Done(Err(usage("nothing was asked"))));
        let start = (self.clock)();
        let mut now = start;
        while !matches!(job, Job::Done(_)) && now.saturating_sub(start) < SLICE {
            let is_late = now.saturating_sub(self.began) > TIME_LIMIT;
            let halt =
                self.is_stopping.then_some(Halt::Stopped).or(is_late.then_some(Halt::OutOfTime));
            job = self.advance(job, halt).unwrap_or_else(|error| Job::Done(Err(error)));
            let before = std::mem::replace(&mut now, (self.clock)());
            self.pace.took(now.saturating_sub(before));
        }
        let mut news = json!({});
        if let Some(output) = self.run.as_mut().and_then(|run| run.console.take()) {
            news["output"] = output;
        }
        if let Job::Explain(verdicts) = &mut job {
            news["verdicts"] = verdicts.take_fresh();
        }
        match job {
            Job::Done(Ok(reply)) => news["reply"] = reply,
            Job::Done(Err(error)) => news["failure"] = trouble(&error),
            unfinished => self.job = Some(unfinished),
        }
        news.to_string()
    }

    /// Makes the next [`Engine::work`] end the request with what it has.
    pub fn stop(&mut self) {
        self.is_stopping = true;
    }

    /// The trace or snapshot that the last request made.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bytes)
    }

    fn job_for(&mut self, request: Request, bytes: &[u8]) -> Result<Job, Error> {
        let done = |reply| Job::Done(Ok(reply));
        Ok(match request {
            Request::Menus => done(catalog::menus()),
            Request::Read { name } => done(catalog::text_of(&name, bytes)?),
            Request::OpenLink { fragment } => done(json!(Link::open(&fragment)?)),
            Request::MakeLink { link } => done(link.fragment()?.into()),
            Request::Run { project, chance } => {
                (self.run, self.watch) = (None, None);
                self.run = Some(Run::new(project.machine(self.host(), &chance)?));
                Job::Run
            }
            Request::RunOn { typed } => {
                let run = self.run()?;
                typed.inspect(|typed| run.give(typed.line.as_deref()));
                Job::Run
            }
            Request::Explain { project } => {
                let machine = project.machine(self.host(), &Chance::default())?;
                Job::Explain(Box::new(Verdicts::new(&machine)))
            }
            Request::Trace { project, chance, format } => {
                let machine = project.machine(self.host(), &chance)?;
                Job::Trace(Box::new(Download::new(machine, &format, &project.main_file()?.name)?))
            }
            Request::Watch { project, chance, call, until } => {
                let machine = project.machine(self.host(), &chance)?;
                match call {
                    Some(call) => {
                        Job::Stage(Analysis::stage(&machine, &call.text, call.n.into()), until)
                    }
                    None => self.open(machine, until),
                }
            }
            Request::WatchSnapshot { name } => {
                let named =
                    |error: Error| Error::new(error.kind(), format!("{name}: {}", error.message()));
                let mut machine = Machine::restore(bytes).map_err(named)?;
                machine.set_host(self.host().with_seed(self.began.as_millis() as u64));
                confine(&mut machine);
                self.open(machine, None)
            }
            Request::WatchOn { typed } => {
                let watch = self.watch()?;
                typed.inspect(|typed| watch.give(typed.line.as_deref()));
                self.seek(u64::MAX, Purpose::Chart)?
            }
            Request::Scene { step } => self.seek(step, Purpose::Scene)?,
            Request::Story { step } => self.seek(step, Purpose::Story)?,
            Request::Find { from, heading } => self.seek(from, Purpose::Leave(heading))?,
            Request::Snapshot { step } => self.seek(step, Purpose::Snapshot)?,
            Request::Depths { from, to, most } => done(self.watch()?.depths(from, to, most)),
            Request::Break { place } => done(self.watch()?.command(&format!("break {place}"))?),
            Request::Unbreak { number } => {
                done(self.watch()?.command(&format!("delete {number}"))?)
            }
        })
    }

    /// Does one slice of `job`, or ends it if it must `halt`, and gives what is left to do.
    fn advance(&mut self, job: Job, halt: Option<Halt>) -> Result<Job, Error> {
        let fuel = self.pace.fuel();
        let or_done = |job, reply: Option<Value>| reply.map_or(job, |reply| Job::Done(Ok(reply)));
        Ok(match (job, halt) {
            (done @ Job::Done(_), _) => done,
            (Job::Run, Some(halt)) => Job::Done(Ok(self.run()?.halt(halt))),
            (Job::Run, None) => or_done(Job::Run, self.run()?.advance(fuel)),
            (Job::Watch, halt) => {
                let Some((reply, bytes)) = self.watch()?.advance(fuel, halt)? else {
                    return Ok(Job::Watch);
                };
                self.bytes = bytes;
                Job::Done(Ok(reply))
            }
            (Job::Stage(..), Some(_)) => return Err(usage("stopped before the call was made")),
            (Job::Stage(mut task, until), None) => match task.run(fuel) {
                Some(machine) => self.open(machine?, until),
                None => Job::Stage(task, until),
            },
            // An analysis has a budget of its own, and its answer must not depend on the clock.
            (Job::Explain(mut verdicts), Some(Halt::Stopped)) => Job::Done(Ok(verdicts.close())),
            (Job::Explain(mut verdicts), _) => {
                let reply = verdicts.advance(fuel);
                or_done(Job::Explain(verdicts), reply)
            }
            (Job::Trace(mut download), halt) => {
                let ending = match halt {
                    Some(_) => Some(Status::Interrupted),
                    None => download.advance(fuel)?,
                };
                let Some(status) = ending else { return Ok(Job::Trace(download)) };
                let (reply, bytes) = download.finish(&status)?;
                self.bytes = bytes;
                Job::Done(Ok(reply))
            }
        })
    }

    fn open(&mut self, machine: Machine, until: Option<u64>) -> Job {
        let watch = self.watch.insert(Watch::new(machine));
        watch.seek(until.unwrap_or(u64::MAX), Purpose::Chart);
        Job::Watch
    }

    fn seek(&mut self, step: u64, purpose: Purpose) -> Result<Job, Error> {
        self.watch()?.seek(step, purpose);
        Ok(Job::Watch)
    }

    /// Each run has files of its own, so none sees what an earlier one wrote.
    fn host(&self) -> MemoryHost {
        let clock = self.clock.clone();
        MemoryHost::new().with_clock(move || clock())
    }

    fn run(&mut self) -> Result<&mut Run, Error> {
        self.run
            .as_mut()
            .ok_or_else(|| usage("there is no run to go on with: run the program again"))
    }

    fn watch(&mut self) -> Result<&mut Watch, Error> {
        self.watch.as_mut().ok_or_else(|| usage("no run is being watched: choose Step again"))
    }
}
