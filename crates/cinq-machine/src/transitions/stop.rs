//! Why a transition did not happen. Whatever the reason, the state is as it was before it.

use cinq_number::NumberError;
use cinq_syntax::dialect::bare_name;
use cinq_syntax::error::SyntaxError;
use cinq_syntax::source::Span;

use crate::request::Request;
pub use crate::value::FaultKind;
use crate::value::Value;

/// The result of a transition or a primitive. The error is boxed so that the result is small, and
/// so is quick to return.
pub type Outcome<T> = Result<T, Box<Stop>>;

/// Why the machine cannot go on by itself.
#[derive(Clone, Debug)]
pub enum Stop {
    /// The program has ended.
    Halted,
    /// The program is wrong.
    Fault(Fault),
    /// A value was raised and nothing catches it.
    Raised(Value),
    /// The host must answer first.
    Request(Request),
    /// The transition would exceed a limit.
    Limit(Limit),
}

/// A limit of [`crate::Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Limit {
    Depth,
    Memory,
}

/// A mistake in the program. It prints as the message, followed by the offending values.
#[derive(Clone, Debug)]
pub struct Fault {
    /// What sort of mistake.
    pub kind: FaultKind,
    /// The cause.
    pub message: String,
    /// The offending values.
    pub irritants: Vec<Value>,
    /// Advice on how to mend it, if there is any.
    pub help: Option<String>,
    /// The place, when it is not the expression that the machine is working on.
    pub span: Option<Span>,
}

impl Fault {
    /// A fault with no advice.
    #[cold]
    pub fn new(kind: FaultKind, message: impl Into<String>, irritants: &[Value]) -> Fault {
        Fault {
            kind,
            message: message.into(),
            irritants: irritants.to_vec(),
            help: None,
            span: None,
        }
    }

    /// `value` is not what was `expected`, such as "a pair".
    #[cold]
    pub fn expected(expected: &str, value: Value) -> Fault {
        Fault::new(FaultKind::Type, format!("expected {expected}, but got"), &[value])
    }

    /// Adds advice on how to mend it.
    pub fn with_help(self, help: impl Into<String>) -> Fault {
        Fault { help: Some(help.into()), ..self }
    }
}

impl Stop {
    /// Puts the name of the procedure that faulted before the message.
    #[cold]
    pub fn blame(mut self: Box<Stop>, procedure: &str) -> Box<Stop> {
        if let Stop::Fault(fault) = &mut *self
            && fault.span.is_none()
            && let procedure = bare_name(procedure)
            && !procedure.starts_with('%')
        {
            fault.message = format!("{procedure}: {}", fault.message);
        }
        self
    }
}

impl From<Fault> for Box<Stop> {
    #[cold]
    fn from(fault: Fault) -> Box<Stop> {
        Box::new(Stop::Fault(fault))
    }
}

impl From<NumberError> for Box<Stop> {
    #[cold]
    fn from(error: NumberError) -> Box<Stop> {
        Fault::new(FaultKind::Arithmetic, error.to_string(), &[]).into()
    }
}

impl From<SyntaxError> for Box<Stop> {
    #[cold]
    fn from(SyntaxError { message, span, help }: SyntaxError) -> Box<Stop> {
        Fault { help, span: Some(span), ..Fault::new(FaultKind::Syntax, message, &[]) }.into()
    }
}

impl<T> From<Stop> for Outcome<T> {
    #[cold]
    fn from(stop: Stop) -> Outcome<T> {
        Err(Box::new(stop))
    }
}

impl<T> From<Fault> for Outcome<T> {
    #[cold]
    fn from(fault: Fault) -> Outcome<T> {
        Err(fault.into())
    }
}
