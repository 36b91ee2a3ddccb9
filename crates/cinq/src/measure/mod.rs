//! Measuring a process: its steps, work, depth and live objects, and how they grow with n.
//!
//! | module | job |
//! |---|---|
//! | `probe`, `sweep`, `range_fit` | runs for values of n that the user chose, and the verdict on them |
//! | `meter`, `ceiling`, `checkpoint`, `profile` | all the counts of one such run |
//! | `study`, `ladder`, `trial` | cheap runs for values of n that cinq chooses, within a budget |
//! | `growth`, `fit`, `steep`, `formula` | orders of growth, and finding one from the counts |
//! | `call` | the expression that is measured |

pub(crate) mod call;
mod ceiling;
mod checkpoint;
pub(crate) mod fit;
mod formula;
mod growth;
mod ladder;
mod meter;
mod probe;
mod profile;
mod range_fit;
mod steep;
pub(crate) mod study;
mod sweep;
pub(crate) mod trial;

pub use growth::{Growth, Trend};
pub use meter::Measurement;
pub use probe::Probe;
pub use profile::{Bucket, Profile};
pub use sweep::{Process, Sweep};
pub use trial::Run;
