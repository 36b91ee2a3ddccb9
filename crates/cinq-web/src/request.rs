//! What the page can ask of an engine. `page/engine/protocol.d.ts` gives the same with each reply.

use serde::Deserialize;

use crate::link::{Call, Link};
use crate::project::{Chance, Project};
use crate::watch::Heading;

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
pub enum Request {
    Menus,
    /// Decodes the file whose bytes come with the request.
    Read {
        name: String,
    },
    OpenLink {
        fragment: String,
    },
    MakeLink {
        link: Link,
    },
    Run {
        project: Project,
        chance: Chance,
    },
    /// Goes on with a run that was stopped or that waits for input.
    RunOn {
        typed: Option<Typed>,
    },
    Explain {
        project: Project,
    },
    Trace {
        project: Project,
        chance: Chance,
        format: String,
    },
    /// Opens a run for stepping. It first runs to its end, or to the step `until`, to chart it.
    Watch {
        project: Project,
        chance: Chance,
        call: Option<Call>,
        until: Option<u64>,
    },
    /// The same for the snapshot whose bytes come with the request.
    WatchSnapshot {
        name: String,
    },
    WatchOn {
        typed: Option<Typed>,
    },
    Scene {
        step: u64,
    },
    Story {
        step: u64,
    },
    Find {
        from: u64,
        heading: Heading,
    },
    Depths {
        from: u64,
        to: u64,
        most: u64,
    },
    /// Adds a breakpoint at a place, written as after the debugger's `break`.
    Break {
        place: String,
    },
    Unbreak {
        number: usize,
    },
    Snapshot {
        step: u64,
    },
}

/// Input for the program.
#[derive(Deserialize)]
pub struct Typed {
    /// It is `None` at the end of the input.
    pub line: Option<String>,
}
