//! What the analysis says about one procedure or call.

use crate::{Error, ErrorKind, Location, Process, Run, Trend};

/// The verdict on one procedure or call.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(super) name: String,
    pub(super) heading: String,
    pub(super) location: Option<Location>,
    pub(super) replaced_at: Option<Location>,
    pub(super) process: Process,
    pub(super) shape: Shape,
    pub(super) basis: Basis,
    pub(super) call: Option<String>,
    pub(super) deepest_call: Option<String>,
    pub(super) sizes: Vec<Size>,
    pub(super) time: Trend,
    pub(super) stack: Trend,
    pub(super) heap: Trend,
    pub(super) runs: Vec<Run>,
    pub(super) recursive_calls: Vec<RecursiveCall>,
    pub(super) costly: Option<Costly>,
    pub(super) obstacle: Option<Obstacle>,
    pub(super) stream: Option<Box<Verdict>>,
}

impl Verdict {
    /// The name of the procedure, or of the one that the call applies.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The procedure with its parameters, as in `(power b e)`, or the call that was asked about.
    pub fn heading(&self) -> &str {
        &self.heading
    }

    /// The procedure's definition. A call of anything but the program's own procedures has none.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// The later definition that takes this one's name, if there is one.
    pub fn replaced_at(&self) -> Option<&Location> {
        self.replaced_at.as_ref()
    }

    /// Whether the stack is bounded.
    pub fn process(&self) -> Process {
        self.process
    }

    /// How its calls are arranged.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// What the verdict rests on.
    pub fn basis(&self) -> Basis {
        self.basis
    }

    /// The worst input that was found, as an expression in n for [`crate::Question::Call`].
    pub fn call(&self) -> Option<&str> {
        self.call.as_deref()
    }

    /// The input on which the stack was measured, if that is not [`Verdict::call`].
    pub fn deepest_call(&self) -> Option<&str> {
        self.deepest_call.as_deref()
    }

    /// What n stands for. There are several if several parameters grew together.
    pub fn sizes(&self) -> &[Size] {
        &self.sizes
    }

    /// How the work grows.
    pub fn time(&self) -> &Trend {
        &self.time
    }

    /// How the greatest depth grows.
    pub fn stack(&self) -> &Trend {
        &self.stack
    }

    /// How the data and closures that it holds at once grow, apart from its input.
    pub fn heap(&self) -> &Trend {
        &self.heap
    }

    /// The runs of [`Verdict::call`], by increasing n.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The recursive calls in its definition, direct or mutual, in the order of the source.
    pub fn recursive_calls(&self) -> &[RecursiveCall] {
        &self.recursive_calls
    }

    /// The expression that raises the time above the number of calls, if one does.
    pub fn costly(&self) -> Option<&Costly> {
        self.costly.as_ref()
    }

    /// Why the process, the time or the stack is unknown, if one is.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        self.obstacle.as_ref()
    }

    /// The verdict on taking n items from the stream that it returns, if it returns one.
    pub fn stream(&self) -> Option<&Verdict> {
        self.stream.as_deref()
    }

    /// A verdict that knows nothing yet.
    pub(super) fn blank(name: &str, heading: String) -> Verdict {
        Verdict {
            name: name.to_owned(),
            heading,
            location: None,
            replaced_at: None,
            process: Process::Unknown,
            shape: Shape::Unknown,
            basis: Basis::Read,
            call: None,
            deepest_call: None,
            sizes: Vec::new(),
            time: Trend::UNKNOWN,
            stack: Trend::UNKNOWN,
            heap: Trend::UNKNOWN,
            runs: Vec::new(),
            recursive_calls: Vec::new(),
            costly: None,
            obstacle: None,
            stream: None,
        }
    }
}

/// How a procedure's calls are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Nothing is repeated, except within a primitive such as `length`.
    NoLoop,
    /// It loops on a bounded stack.
    Iteration,
    /// The stack grows, and each call makes at most one recursive call.
    LinearRecursion,
    /// The stack grows, and a call may make several recursive calls.
    TreeRecursion,
    /// Neither the code nor the runs show which.
    Unknown,
}

impl Shape {
    /// Its name in `cinq explain`, such as `tree recursion`.
    pub fn name(self) -> &'static str {
        match self {
            Shape::NoLoop => "no loop",
            Shape::Iteration => "iteration",
            Shape::LinearRecursion => "linear recursion",
            Shape::TreeRecursion => "tree recursion",
            Shape::Unknown => "unknown",
        }
    }
}

/// What a verdict rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Runs showed it.
    Measured,
    /// The code alone, since no input was found that can grow.
    Read,
}

impl Basis {
    /// Its name in `cinq explain --json`: `measured` or `read`.
    pub fn name(self) -> &'static str {
        match self {
            Basis::Measured => "measured",
            Basis::Read => "read",
        }
    }
}

/// A parameter that grew with n.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// Its name.
    pub parameter: String,
    /// What n measures of it.
    pub kind: SizeKind,
}

/// What n measures of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SizeKind {
    /// The number itself.
    Value,
    /// The length of a list, string, vector or stream.
    Length,
    /// Both the rows and the columns of a matrix.
    Side,
    /// The nodes of a balanced tree.
    BalancedNodes,
    /// The levels of a nested list, or of a tree that leans to one side.
    Levels,
    /// The items that a record or a table holds.
    Contents,
}

/// A call that can lead back to the procedure that makes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RecursiveCall {
    /// The call on one line, such as `(fact (- n 1))`.
    pub text: String,
    /// Where it was written.
    pub location: Location,
    /// The work that waits for its result, such as `(* n □)`. A tail call has none.
    pub waiting: Option<String>,
    /// Whether it is put off until a promise is forced or a returned procedure is called.
    pub is_delayed: bool,
}

/// An expression whose own cost grows with n.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Costly {
    /// The expression on one line.
    pub text: String,
    /// Where it was written.
    pub location: Location,
    /// The text of its operator, such as `append`.
    pub operator: String,
    /// Whether a loop evaluates it again and again.
    pub is_repeated: bool,
}

/// What kept the analysis from a full verdict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Obstacle {
    /// Every input failed. This is the call that got furthest, and its error.
    Fails(String, Error),
    /// No trial ended within its budget.
    Endless,
    /// No trial ended, and one met this limit. A number that is too large meets that on memory.
    Limit(ErrorKind),
    /// It reads input, calls the host or exits.
    NeedsOutside,
    /// It calls this name, which the program does not define.
    Missing(String),
    /// It has no parameter that can grow, or the call does not mention n.
    NoInput,
    /// It ran, but no input made it repeat more as n grew.
    NothingGrows,
    /// No input reached this call, which could change the verdict.
    Unreached(Location),
    /// Too few runs finished within the budget and the limits.
    TooFewRuns,
    /// The counts follow none of the known orders of growth.
    Irregular,
}
