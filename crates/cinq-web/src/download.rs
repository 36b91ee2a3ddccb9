//! Traces for the visitor to keep.

use cinq::{Error, Machine, Status};
use cinq_session::trace::{Failure, Request, Trace};
use cinq_session::usage;
use serde_json::{Value, json};

/// A trace is held in memory until it is whole, so it ends at about this size.
const MOST_BYTES: usize = 64 << 20;

pub struct Download {
    trace: Trace,
    bytes: Vec<u8>,
}

impl Download {
    pub fn new(mut machine: Machine, format: &str, name: &str) -> Result<Download, Error> {
        machine.end_input();
        let mut request = Request::new(format);
        request.name = name.into();
        Ok(Download { trace: Trace::new(machine, request)?, bytes: Vec::new() })
    }

    /// Describes at most `fuel` steps, and says why the trace ends if it does.
    pub fn advance(&mut self, fuel: u64) -> Result<Option<Status>, Error> {
        let status = self.trace.advance(fuel, &mut self.bytes).map_err(error_of)?;
        Ok(status.or((self.bytes.len() > MOST_BYTES).then_some(Status::Interrupted)))
    }

    /// The file, and what the visitor should know about it.
    pub fn finish(mut self, status: &Status) -> Result<(Value, Vec<u8>), Error> {
        let mut finished = self.trace.finish(status, &mut self.bytes).map_err(error_of)?;
        if matches!(status, Status::Interrupted) {
            let steps = cinq_session::text::grouped(finished.machine.steps());
            finished
                .remarks
                .push(format!("the trace ends after step {steps}, before the run does"));
        }
        Ok((json!({"remarks": finished.remarks}), self.bytes))
    }
}

fn error_of(failure: Failure) -> Error {
    match failure {
        Failure::Refused(error) => error,
        Failure::Write(error) => usage(error.to_string()),
    }
}
