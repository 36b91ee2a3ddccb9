//! How a primitive is declared.

use std::fmt;

use super::Intrinsic;
use crate::Machine;
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

/// Computes a result. It is called with as many arguments as its arity allows, and must fail, if
/// it is going to, before it changes anything.
pub type Function = fn(&mut Machine, &[Value]) -> Outcome<Value>;

/// Sets the registers for the next transition itself, as `apply` and `call/cc` do.
pub type Transfer = fn(&mut Machine, &[Value]) -> Outcome<()>;

/// A name that the library defines in Rust.
pub struct Definition {
    /// Its name. One that starts with `%` is for the library and macros alone, and `PRELUDE::NAME`
    /// belongs to a dialect's prelude. Snapshots use it, so it is never removed.
    pub name: &'static str,
    /// How many arguments it takes.
    pub arity: Arity,
    /// What it does.
    pub body: Body,
    pub(crate) intrinsic: Option<Intrinsic>,
}

/// What a [`Definition`] does.
#[derive(Clone, Copy)]
pub enum Body {
    /// Reads and allocates, and nothing else: no stores, output, requests, counts or CTX.
    /// The fused runner may call it and then throw the result away.
    Pure(Function),
    /// May do anything but move the machine or look at CTX.
    Effect(Function),
    /// Takes an optional last argument that is a procedure of the program's.
    Delegating {
        /// What it does without that argument, which is pure.
        direct: Function,
        /// The library procedure that takes over when it is given.
        general: &'static str,
    },
    /// Gives a result or passes the call on to another procedure, and changes nothing if it fails.
    Calling(Transfer),
    /// Like [`Body::Calling`], and looks at CTX, which the fused runner must first write out.
    Reflecting(Transfer),
    /// Moves the machine in any other way. Only `step()` runs it.
    Control(Transfer),
    /// Not a procedure: the name's value, which must not be on the heap.
    Constant(fn() -> Value),
}

/// A range of argument counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    least: usize,
    most: usize,
}

/// In a declaration, no upper bound on the number of arguments.
pub const MANY: usize = usize::MAX;

impl Definition {
    const fn new(name: &'static str, arity: Arity, body: Body) -> Self {
        Definition { name, arity, body, intrinsic: None }
    }

    /// Lets plans do the same with instructions of their own. Wherever those succeed, the
    /// primitive must give the same result for the same work.
    pub(crate) const fn intrinsic(self, intrinsic: Intrinsic) -> Self {
        Definition { intrinsic: Some(intrinsic), ..self }
    }

    /// Whether it may go on to call another procedure, as `apply` does.
    pub fn may_call(&self) -> bool {
        !matches!(self.body, Body::Pure(_) | Body::Effect(_) | Body::Constant(_))
    }

    /// Declares a [`Body::Pure`] procedure of `least` to `most` arguments.
    pub const fn pure(name: &'static str, least: usize, most: usize, body: Function) -> Self {
        Definition::new(name, Arity { least, most }, Body::Pure(body))
    }

    /// Declares a [`Body::Effect`] procedure of `least` to `most` arguments.
    pub const fn effect(name: &'static str, least: usize, most: usize, body: Function) -> Self {
        Definition::new(name, Arity { least, most }, Body::Effect(body))
    }

    /// Declares a [`Body::Calling`] procedure of `least` to `most` arguments.
    pub const fn calling(name: &'static str, least: usize, most: usize, body: Transfer) -> Self {
        Definition::new(name, Arity { least, most }, Body::Calling(body))
    }

    /// Declares a [`Body::Reflecting`] procedure of `least` to `most` arguments.
    pub const fn reflecting(name: &'static str, least: usize, most: usize, body: Transfer) -> Self {
        Definition::new(name, Arity { least, most }, Body::Reflecting(body))
    }

    /// Declares a [`Body::Control`] procedure of `least` to `most` arguments.
    pub const fn control(name: &'static str, least: usize, most: usize, body: Transfer) -> Self {
        Definition::new(name, Arity { least, most }, Body::Control(body))
    }

    /// Declares a [`Body::Delegating`] procedure of `least` arguments or one more.
    pub const fn delegating(
        name: &'static str,
        least: usize,
        general: &'static str,
        direct: Function,
    ) -> Self {
        let body = Body::Delegating { direct, general };
        Definition::new(name, Arity { least, most: least + 1 }, body)
    }

    /// What it computes from `count` arguments, if that is allowed and pure.
    #[inline]
    pub fn pure_for(&self, count: usize) -> Option<Function> {
        match self.body {
            Body::Pure(function) if self.arity.accepts(count) => Some(function),
            Body::Delegating { direct, .. } if count == self.arity.least => Some(direct),
            _ => None,
        }
    }

    /// Declares a [`Body::Constant`].
    pub const fn constant(name: &'static str, value: fn() -> Value) -> Self {
        Definition::new(name, Arity::exactly(0), Body::Constant(value))
    }
}

impl Arity {
    /// Just `count`.
    pub const fn exactly(count: usize) -> Arity {
        Arity { least: count, most: count }
    }

    /// `count` or more.
    pub const fn at_least(count: usize) -> Arity {
        Arity { least: count, most: MANY }
    }

    /// From `least` to `most`, which may be [`MANY`].
    pub const fn between(least: usize, most: usize) -> Arity {
        Arity { least, most }
    }

    /// The most arguments in the range, if there is a limit.
    pub fn most(self) -> Option<usize> {
        (self.most != MANY).then_some(self.most)
    }

    /// The fewest arguments in the range.
    pub fn least(self) -> usize {
        self.least
    }

    /// Whether `count` is in the range.
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        self.least <= count && count <= self.most
    }

    #[inline]
    pub(crate) fn check(self, count: usize) -> Outcome<()> {
        if self.accepts(count) {
            Ok(())
        } else {
            Fault::new(FaultKind::Arity, self.complaint(count), &[]).into()
        }
    }

    #[cold]
    pub(crate) fn complaint(self, count: usize) -> String {
        format!("expected {self}, but got {count}")
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = if self.least == 1 { "argument" } else { "arguments" };
        match *self {
            Arity { least, most: MANY } => write!(f, "at least {least} {noun}"),
            Arity { least, most } if least == most => write!(f, "{least} {noun}"),
            Arity { least, most } => write!(f, "{least} to {most} arguments"),
        }
    }
}
