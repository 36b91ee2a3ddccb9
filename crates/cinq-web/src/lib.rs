//! cinq in a browser. The playground's Worker holds one [`Engine`], and talks to it in JSON.
//!
//! | module | job |
//! |---|---|
//! | `request`, [`engine`] | what the page can ask, and carrying it out a slice at a time |
//! | [`project`], [`link`] | a visitor's files and options, and the links that hold them |
//! | `run`, `watch`, `verdicts`, `download` | the long jobs |
//! | `report` | errors and output as the page takes them |
//! | `binding` | what JavaScript calls; it exists only in WebAssembly |

#[cfg(target_family = "wasm")]
mod binding;
mod catalog;
mod download;
pub mod engine;
pub mod link;
pub mod project;
mod report;
mod request;
mod run;
mod verdicts;
mod watch;

pub use engine::Engine;
