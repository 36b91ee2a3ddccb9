//! The machine's host: it takes the output and answers the requests, within what was granted.

mod calls;
mod files;
mod input;
mod log;
mod output;

use std::hash::{BuildHasher, RandomState};
use std::time::{Instant, SystemTime, UNIX_EPOCH};

use cinq_machine::request::{Answer, Request};

pub use calls::HostCall;
pub(crate) use files::{read_file, source};
pub use input::InputDecoder;
pub(crate) use log::Log;
pub use output::{Output, Stream};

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

#[derive(Clone)]
pub(crate) struct Host {
    pub granted: Vec<Capability>,
    pub encoding: Option<String>,
    arguments: Vec<String>,
    started: Instant,
    /// The host procedure call that is waiting for an answer.
    pub waiting: Option<Request>,
    /// How many answers the run has had.
    pub answered: u64,
    pub recorder: log::Recorder,
    output: Vec<Output>,
    output_bytes: usize,
    files: files::Files,
}

impl Default for Host {
    fn default() -> Host {
        Host {
            granted: Vec::new(),
            encoding: None,
            arguments: Vec::new(),
            started: Instant::now(),
            waiting: None,
            answered: 0,
            recorder: log::Recorder::default(),
            output: Vec::new(),
            output_bytes: 0,
            files: files::Files::default(),
        }
    }
}

impl Machine {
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
    fn reply(&mut self, request: Request, answer: Answer) {
        if let Some(log) = &mut self.host.recorder.0 {
            log.record(self.host.answered, &answer);
        }
        self.host.answered += 1;
        self.core.answer(request, answer);
    }
}

impl Host {
    fn answer(&mut self, request: &Request, memory: usize) -> Answer {
        if let Some((capability, action)) = needed_for(request)
            && !self.granted.contains(&capability)
        {
            return Answer::Refused(format!("the sandbox does not allow {action}"));
        }
        match request {
            Request::Seed => Answer::Integer(RandomState::new().hash_one(0) as i64),
            Request::Clock => {
                let since = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
                Answer::Integer(since.as_micros() as i64)
            }
            Request::Elapsed => Answer::Integer(self.started.elapsed().as_micros() as i64),
            Request::CommandLine => Answer::Strings(self.arguments.clone()),
            Request::Environment => {
                let both = std::env::vars_os().flat_map(|(name, value)| [name, value]);
                Answer::Strings(both.map(|text| text.to_string_lossy().into_owned()).collect())
            }
            _ => self
                .files
                .answer(request, self.encoding.as_deref(), memory)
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
