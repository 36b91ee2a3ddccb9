//! Measuring a process: its steps, depth and live objects, and how they grow with n.

mod ceiling;
mod formula;
mod growth;
mod meter;
mod probe;
mod profile;
mod sweep;

pub use growth::{Growth, Trend};
pub use meter::Measurement;
pub use probe::Probe;
pub use profile::{Bucket, Profile};
pub use sweep::{Process, Sweep};
