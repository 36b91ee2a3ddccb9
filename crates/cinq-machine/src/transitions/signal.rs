//! In Scheme a fault or a `raise` fails only when no handler is installed.

use crate::ctx::Tag;
use crate::ctx::extent;
use crate::heap::{ErrorObject, Object, Ref};
use crate::stop::{Fault, Outcome, Stop};
use crate::value::Value;
use crate::{Label, Machine, Rule};

impl Machine {
    /// Replaces the transition that failed by a call of the library's `%signal`, which calls the
    /// program's handler. The handler cannot return to the transition that failed.
    pub(super) fn signal(&mut self, stop: Box<Stop>) -> Outcome<Rule> {
        let Some(site) = self.subject().filter(|_| extent::has_handler(&self.heap, self.extent))
        else {
            return Err(stop);
        };
        let raised = match *stop {
            Stop::Raised(value) => value,
            Stop::Fault(fault) => self.error_object(&fault),
            _ => return Err(stop),
        };
        let has_env = matches!(self.label, Label::Interp | Label::ApplyClo);
        let env = if has_env { self.call_env() } else { Ref::NONE };
        // The frame remembers the place, for the error message if no handler deals with it.
        self.push(Tag::Library, site, env)?;
        let signal = self.library_value("%signal");
        (self.exp, self.env) = (site, env);
        self.call(signal, &[raised]);
        Ok(Rule::Signal)
    }

    fn error_object(&mut self, fault: &Fault) -> Value {
        let (message, irritants) =
            (self.heap.string(&fault.message), self.heap.list(&fault.irritants));
        self.heap.allocate(Object::Error(Box::new(ErrorObject {
            kind: fault.kind,
            message,
            irritants,
            help: fault.help.clone(),
        })))
    }
}
