//! Raising, and error objects.

use super::{Definition, MANY, args, format};
use crate::Machine;
use crate::heap::{ErrorObject, Object};
use crate::print::{Style, cut};
use crate::stop::{Fault, FaultKind, Outcome, Stop};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::calling("raise", 1, 2, |_, args| Stop::Raised(args[0]).into()),
    Definition::calling("error", 0, MANY, error),
    Definition::calling("racket::error", 1, MANY, |m, args| match *args {
        [Value::Symbol(who)] => {
            let message = m.heap.string(&format!("error: {}", m.heap.name(who)));
            error(m, &[message])
        }
        _ => error(m, args),
    }),
    Definition::calling("raise-user-error", 1, MANY, error),
    Definition::effect("raise-argument-error", 3, 3, raise_argument_error),
    Definition::effect("assert", 1, MANY, assert),
    Definition::effect("%handler-returned", 1, 1, handler_returned),
    Definition::pure("error-object?", 1, 1, is_error),
    Definition::pure("error?", 1, 1, is_error),
    Definition::pure("condition?", 1, 1, is_error),
    Definition::pure("exn?", 1, 1, is_error),
    Definition::pure("exn:fail?", 1, 1, is_error),
    Definition::pure("exn:fail:contract?", 1, 1, |m, args| {
        use FaultKind::*;
        is_of_kind(m, args[0], &[Unbound, Type, Arity, Range, Arithmetic])
    }),
    Definition::pure("exn:fail:contract:divide-by-zero?", 1, 1, |m, args| {
        is_of_kind(m, args[0], &[FaultKind::Arithmetic])
    }),
    Definition::pure("%error-kind", 1, 1, |m, args| {
        let kind = error_object(m, args[0]).map(|error| error.kind.name());
        Ok(kind.map_or(Value::False, |kind| m.heap.symbol(kind)))
    }),
    Definition::pure("file-error?", 1, 1, is_file_error),
    Definition::pure("exn:fail:filesystem?", 1, 1, is_file_error),
    Definition::pure("read-error?", 1, 1, is_read_error),
    Definition::pure("exn:fail:read?", 1, 1, is_read_error),
    Definition::pure("error-object-message", 1, 1, message),
    Definition::pure("error-message", 1, 1, message),
    Definition::pure("error-object-irritants", 1, 1, irritants),
    Definition::pure("error-irritants", 1, 1, irritants),
    Definition::pure("condition/report-string", 1, 1, report),
    Definition::pure("exn-message", 1, 1, report),
];

/// How much of an error is put into words, in characters and in irritants.
const MESSAGE_WIDTH: usize = 2000;
const IRRITANT_WIDTH: usize = 200;
const MOST_IRRITANTS: usize = 20;

impl Machine {
    /// The message, if `raised` is a structure whose type extends Racket's `exn`.
    pub fn exception_message(&self, raised: Value) -> Option<Value> {
        let (of, fields) = self.heap.record(raised)?;
        let root = of.ancestors.first().and_then(|&root| self.heap.record_type(root)).unwrap_or(of);
        fields.first().copied().filter(|_| &*root.name == "exn")
    }

    /// An error object in words: its message, then its irritants, all cut to a sane length.
    /// `None` if `raised` is some other value.
    pub fn error_text(&self, raised: Value) -> Option<String> {
        if let Some(message) = self.exception_message(raised) {
            return Some(self.abbreviate(message, Style::Display, MESSAGE_WIDTH));
        }
        let error = error_object(self, raised).ok()?;
        let message = self.abbreviate(error.message, Style::Display, MESSAGE_WIDTH);
        Some(self.with_irritants(message, self.heap.items(error.irritants), self.value_style()))
    }

    /// `text`, followed by the first of `irritants`, each cut to a sane length.
    pub fn with_irritants(
        &self,
        mut text: String,
        mut irritants: impl Iterator<Item = Value>,
        style: Style,
    ) -> String {
        for irritant in irritants.by_ref().take(MOST_IRRITANTS) {
            text = text + " " + &self.abbreviate(irritant, style, IRRITANT_WIDTH);
        }
        if irritants.next().is_some() { text + " …" } else { text }
    }
}

fn error_object(m: &Machine, value: Value) -> Outcome<&ErrorObject> {
    match m.heap.object(value) {
        Some(Object::Error(error)) => Ok(error),
        _ => args::expected("an error object", value),
    }
}

fn is_error(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    is_of_kind(m, args[0], &FaultKind::ALL)
}

fn is_file_error(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    is_of_kind(m, args[0], &[FaultKind::File])
}

fn is_read_error(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    is_of_kind(m, args[0], &[FaultKind::Read])
}

fn is_of_kind(m: &Machine, value: Value, kinds: &[FaultKind]) -> Outcome<Value> {
    Ok(error_object(m, value).is_ok_and(|error| kinds.contains(&error.kind)).into())
}

fn message(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(error_object(m, args[0])?.message)
}

fn irritants(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(error_object(m, args[0])?.irritants)
}

fn report(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match m.error_text(args[0]) {
        Some(text) => Ok(m.heap.string(&text)),
        None => args::expected("an error object", args[0]),
    }
}

/// `(error message irritant …)`, or `(error 'who message …)`. There the message is a format string
/// if its directives fit the arguments, as in Racket, and otherwise precedes them, as in MIT Scheme.
fn error(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    let is_string = |value| m.heap.as_string(value).is_some();
    let (message, irritants) = match *args {
        [] => (m.heap.string("error"), args),
        [Value::Symbol(who), text, ref rest @ ..] if is_string(text) => {
            let (text, rest) = match format::interpolate(m, text, rest) {
                Ok(formatted) => (formatted, &[][..]),
                Err(_) => (args::string(m, text)?, rest),
            };
            let text = format!("{}: {text}", m.heap.name(who).trim_end_matches(':'));
            (m.heap.string(&text), rest)
        }
        [Value::Symbol(who), ref rest @ ..] => (m.heap.string(&m.heap.name(who).clone()), rest),
        [Value::False, text, ref rest @ ..] if is_string(text) => (text, rest),
        [raised] if error_object(m, raised).is_ok() => return Stop::Raised(raised).into(),
        [message, ref rest @ ..] => (message, rest),
    };
    let irritants = m.heap.list(irritants);
    let error = ErrorObject { kind: FaultKind::User, message, irritants, help: None };
    Stop::Raised(m.heap.allocate(Object::Error(Box::new(error)))).into()
}

fn raise_argument_error(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (who, expected) = (args::symbol(m, args[0])?, args::string(m, args[1])?);
    let message = m.heap.string(&format!("{who}: expected {expected}, but got"));
    let error = ErrorObject {
        kind: FaultKind::Type,
        message,
        irritants: m.heap.list(&args[2..]),
        help: None,
    };
    Stop::Raised(m.heap.allocate(Object::Error(Box::new(error)))).into()
}

fn assert(_: &mut Machine, args: &[Value]) -> Outcome<Value> {
    if args[0].is_true() {
        return Ok(Value::Unspecified);
    }
    Fault::new(FaultKind::User, "the assertion failed", &args[1..]).into()
}

/// The secondary error. Each further handler that returns raises the same words again.
fn handler_returned(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    const OPENING: &str = "an exception handler returned from a raise that cannot continue:";
    match m.error_text(args[0]) {
        Some(text) if text.starts_with(OPENING) => Stop::Raised(args[0]).into(),
        Some(text) => {
            let message = cut(format!("{OPENING} {text}"), MESSAGE_WIDTH);
            Fault::new(FaultKind::User, message, &[]).into()
        }
        None => Fault::new(FaultKind::User, OPENING, args).into(),
    }
}
