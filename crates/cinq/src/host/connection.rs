//! A machine's side of its host: it answers the machine's requests, within what was granted.

use std::time::Duration;

use cinq_machine::request::{Answer, Request};

use super::{Host, HostCall, Output, SharedHost, files, log};
use crate::{Machine, Status};

/// Something outside the machine that a program may use only if it is granted. A snapshot never
/// carries one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Capability {
    /// Reading files, also by `load`, `include`, `import` and `require`.
    ReadFiles,
    /// Creating, writing and deleting files.
    WriteFiles,
    /// Reading environment variables.
    Environment,
}

/// All that a machine has to do with the outside.
#[derive(Clone)]
pub(crate) struct Connection {
    pub outside: SharedHost,
    pub granted: Vec<Capability>,
    pub encoding: Option<String>,
    arguments: Vec<String>,
    /// What the host's stopwatch showed when the run began.
    started: Duration,
    /// The host procedure call that is waiting for an answer.
    pub waiting: Option<Request>,
    /// How many answers the run has had.
    pub answered: u64,
    pub recorder: log::Recorder,
    pub(super) output: Vec<Output>,
    pub(super) output_bytes: usize,
}

impl Connection {
    pub fn to(outside: SharedHost) -> Connection {
        Connection {
            granted: Vec::new(),
            encoding: None,
            arguments: Vec::new(),
            started: outside.stopwatch(),
            waiting: None,
            answered: 0,
            recorder: log::Recorder::default(),
            output: Vec::new(),
            output_bytes: 0,
            outside,
        }
    }
}

impl Machine {
    /// Takes files, the time and seeds from `host` from now on, and starts `(runtime)` from zero.
    /// A restored machine needs this; a new one can have its host from [`crate::Options::host`].
    pub fn set_host(&mut self, host: impl Host + 'static) {
        self.host.started = host.stopwatch();
        self.host.outside = SharedHost::new(host);
    }

    /// Lets the program use `capability`. Without it, the attempt is an error that says so.
    pub fn grant(&mut self, capability: Capability) {
        self.host.granted.push(capability);
    }

    /// Sets what `(command-line)` returns.
    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.host.arguments = arguments;
    }

    /// Adds to the program's standard input.
    pub fn give_input(&mut self, text: &str) {
        self.reply(Request::Input, Answer::Text(text.to_owned()));
    }

    /// Says that standard input has no more than what was given.
    pub fn end_input(&mut self) {
        self.reply(Request::Input, Answer::Done);
    }

    /// Answers `request`, or says why the caller must.
    pub(crate) fn serve_request(&mut self, request: Request) -> Result<(), Status> {
        if let Some(log) = &mut self.host.recorder.0
            && let Some(answer) = log.recall(self.host.answered, &request)
        {
            self.reply(request, answer);
            return Ok(());
        }
        let answer = match &request {
            Request::Input => return Err(Status::NeedsInput),
            Request::Call(name, arguments) => {
                let call = HostCall::new(self, name, arguments);
                self.host.waiting = Some(request);
                return Err(Status::Waiting(call));
            }
            _ => self.host.answer(&request, self.core.limits().memory),
        };
        self.reply(request, answer);
        Ok(())
    }

    /// Every answer passes through here.
    pub(super) fn reply(&mut self, request: Request, answer: Answer) {
        if let Some(log) = &mut self.host.recorder.0 {
            log.record(self.host.answered, &answer);
        }
        self.host.answered += 1;
        self.core.answer(request, answer);
    }
}

impl Connection {
    pub fn files(&self) -> files::HostFiles<'_> {
        let is_readable = self.granted.contains(&Capability::ReadFiles);
        files::HostFiles { host: &*self.outside, is_readable, encoding: self.encoding.as_deref() }
    }

    fn answer(&self, request: &Request, memory: usize) -> Answer {
        if let Some((capability, action)) = needed_for(request)
            && !self.granted.contains(&capability)
        {
            return Answer::Refused(format!("the sandbox does not allow {action}"));
        }
        let host = &*self.outside;
        let microseconds = |time: Duration| Answer::Integer(time.as_micros() as i64);
        match request {
            Request::Seed => Answer::Integer(host.seed() as i64),
            Request::Clock => microseconds(host.now()),
            Request::Elapsed => microseconds(host.stopwatch().saturating_sub(self.started)),
            Request::CommandLine => Answer::Strings(self.arguments.clone()),
            Request::Environment => {
                Answer::Strings(host.environment().into_iter().flat_map(<[_; 2]>::from).collect())
            }
            _ => files::answer(host, request, self.encoding.as_deref(), memory)
                .unwrap_or_else(Answer::Refused),
        }
    }
}

fn needed_for(request: &Request) -> Option<(Capability, &'static str)> {
    match request {
        Request::Source { .. } | Request::ReadFile(_) | Request::FileExists(_) => {
            Some((Capability::ReadFiles, "reading files"))
        }
        Request::CreateFile(_) | Request::AppendFile(..) | Request::DeleteFile(_) => {
            Some((Capability::WriteFiles, "writing files"))
        }
        Request::Environment => Some((Capability::Environment, "reading the environment")),
        Request::Input | Request::Seed | Request::Clock | Request::Elapsed => None,
        Request::CommandLine | Request::Call(..) => None,
    }
}
