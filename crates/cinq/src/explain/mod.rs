//! Explaining procedures: the code is read, experiments are run, and each checks the other.
//!
//! | module | job |
//! |---|---|
//! | `analysis`, `judge`, `lab` | the order of the work, for a file and for one procedure, and its budget |
//! | `load`, `definitions` | runs the program's top-level forms, and survives those that fail |
//! | `reading` | the call graph: its cycles, and what waits for each call |
//! | `usage`, `library` | what kind of value each parameter is, from how the code uses it |
//! | `inputs` | expressions in n of those kinds |
//! | `search`, `worst` | finds the inputs that run, and the worst of them |
//! | `activations`, `heap` | a close look at the worst: its shape, its costly call, its heap |
//! | `conclude`, `verdict` | what all that shows, and what is still in doubt |

mod activations;
mod analysis;
mod conclude;
mod definitions;
mod heap;
mod inputs;
mod judge;
mod lab;
mod library;
mod load;
mod reading;
mod search;
mod usage;
mod verdict;
mod worst;

pub use analysis::{Analysis, Finding, Problem, Question};
pub use verdict::{Basis, Costly, Obstacle, RecursiveCall, Shape, Size, SizeKind, Verdict};
