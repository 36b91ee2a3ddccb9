//! The fields of a request, and the reasons for refusing one.

use cinq::{Error, Location};
use cinq_session::text::cut;
use serde::Deserialize;
use serde_json::Value;

use crate::failure::Failure;

/// The most characters of a complaint about a field, which may quote its value.
const COMPLAINT_WIDTH: usize = 200;

/// The body of a response, or why the request fails.
pub type Answer<T = Value> = Result<T, Refusal>;

/// Why a request fails.
pub enum Refusal {
    /// It can be made again once the run has stopped.
    NotStopped,
    /// Anything else.
    Error(Error),
}

/// Refuses a request for this reason.
pub fn refuse<T>(why: impl Into<String>) -> Answer<T> {
    Err(cinq_session::usage(why).into())
}

impl Refusal {
    /// The reason in words, without its place.
    pub fn words(&self) -> String {
        match self {
            Refusal::NotStopped => "the program is running: pause it first".into(),
            Refusal::Error(error) => {
                let help = error.help().map(|help| format!(" ({help})")).unwrap_or_default();
                format!("{}{help}", error.message())
            }
        }
    }

    /// The place in a program that is to blame.
    pub fn location(&self) -> Option<&Location> {
        if let Refusal::Error(error) = self { error.location() } else { None }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal::Error(error)
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Refusal {
        match failure {
            Failure::Error(error) => error.into(),
            Failure::ClosedPipe | Failure::Exit(_) => cinq_session::usage("interrupted").into(),
        }
    }
}

/// An object in a request. Its fields are read one by one, so that an error can name the field.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a Value);

impl<'a> Arguments<'a> {
    /// The field of this name, unless it is missing or null.
    pub fn optional<T: Deserialize<'a>>(self, name: &str) -> Answer<Option<T>> {
        let given = self.0.get(name).filter(|value| !value.is_null());
        given.map(T::deserialize).transpose().or_else(|why| wrong(name, why))
    }

    /// The field of this name.
    pub fn required<T: Deserialize<'a>>(self, name: &str) -> Answer<T> {
        self.optional(name)?.map_or_else(|| refuse(format!("`{name}` is missing")), Ok)
    }

    /// The field of this name, or else false, 0 or empty.
    pub fn or_default<T: Deserialize<'a> + Default>(self, name: &str) -> Answer<T> {
        Ok(self.optional(name)?.unwrap_or_default())
    }

    /// The objects in the array of this name.
    pub fn each(self, name: &str) -> Answer<Vec<Arguments<'a>>> {
        match &self.0[name] {
            Value::Null => Ok(Vec::new()),
            Value::Array(items) => Ok(items.iter().map(Arguments).collect()),
            // Lua may write an empty table as an empty object.
            Value::Object(fields) if fields.is_empty() => Ok(Vec::new()),
            _ => wrong(name, "it must be an array"),
        }
    }
}

/// Refuses a request because of the value of one field.
pub fn wrong<T>(name: &str, why: impl ToString) -> Answer<T> {
    refuse(format!("`{name}` is wrong: {}", cut(&why.to_string(), COMPLAINT_WIDTH)))
}
