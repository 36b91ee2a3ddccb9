//! A Scheme machine that you can watch, pause, save and rewind.
//!
//! Five registers (EXP, ENV, VAL, CLO and CTX) run in a trampoline, so a program can be stopped
//! after any transition, and its steps and stack depth are exact.
//!
//! ```
//! use cinq::{Machine, Status};
//!
//! let mut machine = Machine::load(
//!     "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 10)",
//! )?;
//! assert!(matches!(machine.run(1_000), Status::Halted));
//! assert_eq!(machine.val().unwrap().to_string(), "3628800");
//! assert_eq!((machine.steps(), machine.max_depth()), (322, 12));
//! # Ok::<(), cinq::Error>(())
//! ```
//!
//! A machine is [`Send`] and shares nothing with others; [`Clone`] forks it. It can reach no file
//! or environment variable until it is granted a [`Capability`], and then only through its [`Host`].

// Only a host may reach outside the machine; `.clippy.toml` lists the ways.
#![deny(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

mod dialect;
mod error;
mod explain;
mod host;
#[doc(hidden)]
pub mod inspect;
mod machine;
mod measure;
mod options;
mod program;
mod show;
mod snapshot;
mod status;
mod task;
mod timeline;
pub mod trace;
mod view;

pub use dialect::Dialect;
pub use error::{Error, ErrorKind};
pub use explain::{
    Analysis, Basis, Costly, Finding, Obstacle, Problem, Question, RecursiveCall, Shape, Size,
    SizeKind, Verdict,
};
#[doc(hidden)]
pub use host::HostEvent;
pub use host::{Capability, Host, HostCall, InputDecoder, MemoryHost, Output, Stream, SystemHost};
pub use machine::{Interrupter, Machine};
pub use measure::{Bucket, Growth, Measurement, Probe, Process, Profile, Run, Sweep, Trend};
pub use options::{CallBy, Language, Options, Order, Scope};
pub use program::Program;
pub use show::Transform;
pub use status::{Checks, Status, Summary, Transition};
pub use task::Task;
pub use timeline::{Arrival, Breakpoint, BreakpointOptions, HitCount, Move, Reach, Timeline};
pub use view::{Call, Culprit, Env, Expr, Frame, Label, Location, Value};
