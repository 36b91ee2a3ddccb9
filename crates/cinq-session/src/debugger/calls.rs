//! The unfinished calls, and the choice of one of them.

use std::ops::Range;

use cinq::{Call, Env, Error, Expr, Location};
use serde::{Serialize, Serializer};

use super::{Debugger, json};
use crate::usage;

/// One unfinished call.
#[derive(Clone, Debug, Serialize)]
pub struct CallInfo {
    /// Its number, counted from 0 at the innermost.
    pub number: usize,
    /// The procedure's name, `lambda` or `top level`.
    pub name: String,
    /// The name with the arguments, such as `(fact 3)`.
    pub text: String,
    /// The expression in progress, or the call that it waits for.
    #[serde(serialize_with = "place")]
    pub location: Location,
}

impl CallInfo {
    fn of((number, call): (usize, Call)) -> CallInfo {
        let (name, text) = (call.name().to_owned(), call.to_string());
        CallInfo { number, name, text, location: call.place().location() }
    }
}

fn place<S: Serializer>(location: &Location, serializer: S) -> Result<S::Ok, S::Error> {
    json::location(location).serialize(serializer)
}

impl Debugger {
    /// The unfinished calls with these numbers. The cost depends on how far the range reaches, and
    /// not on how many calls there are. There are none at the end of a top-level form.
    pub fn calls(&self, numbers: Range<usize>) -> Vec<CallInfo> {
        self.machine()
            .calls()
            .enumerate()
            .take(numbers.end)
            .skip(numbers.start)
            .map(CallInfo::of)
            .collect()
    }

    /// The number of the call that `print` and `env` use. Every move makes it 0.
    pub fn chosen(&self) -> usize {
        self.chosen
    }

    /// The expression for a view to mark: the machine's focus, or the place of a chosen caller.
    pub fn marked(&self) -> Option<Expr<'_>> {
        match self.chosen {
            0 => self.machine().focus(),
            number => self.machine().calls().nth(number).map(|call| call.place()),
        }
    }

    /// The environment of the chosen call, unless the machine has dropped it.
    pub fn env(&self) -> Option<Env<'_>> {
        let call = self.machine().calls().nth(self.chosen);
        call.map_or(Some(self.machine().globals()), |call| call.env())
    }

    /// Chooses the call with this number.
    pub(super) fn choose(&mut self, number: usize) -> Result<CallInfo, Error> {
        let call = self.calls(number..number.saturating_add(1)).pop().ok_or_else(|| {
            usage(match self.machine().calls().count() {
                0 => "no call is unfinished".into(),
                count => format!("there is no call {number}: the outermost is {}", count - 1),
            })
        })?;
        self.chosen = number;
        Ok(call)
    }

    /// Chooses the call that is `count` further out, or else the outermost.
    pub(super) fn up(&mut self, count: usize) -> Result<CallInfo, Error> {
        let reached =
            self.machine().calls().take(self.chosen.saturating_add(count).saturating_add(1));
        match reached.count().checked_sub(1) {
            Some(number) if number == self.chosen && count > 0 => {
                Err(usage("this is the outermost call"))
            }
            number => self.choose(number.unwrap_or(0)),
        }
    }

    /// Chooses the call that is `count` further in, or else the innermost.
    pub(super) fn down(&mut self, count: usize) -> Result<CallInfo, Error> {
        if self.chosen == 0 && count > 0 {
            return Err(usage("this is the innermost call"));
        }
        self.choose(self.chosen.saturating_sub(count))
    }
}
