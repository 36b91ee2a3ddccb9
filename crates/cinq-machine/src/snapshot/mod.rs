//! Snapshots: the whole state of a machine as JSON, described in `docs/snapshot-format.md`.
//!
//! `format` is the file's own types, which never change. `save` fills them from a machine and
//! `load` checks them and builds one. `text` turns them into JSON and back.

mod format;
mod load;
mod save;
mod text;

use std::io::{self, Write};

pub use text::looks_like_json;

use crate::Machine;

impl Machine {
    /// Writes the state. Equal states give equal bytes.
    ///
    /// # Errors
    /// Those of `writer`.
    pub fn write_snapshot(&self, writer: impl Write) -> io::Result<()> {
        text::write(&save::snapshot(self), writer)
    }

    /// The machine that `bytes` describe, with the default limits.
    ///
    /// # Errors
    /// Why they describe none, as a phrase.
    pub fn read_snapshot(bytes: &[u8]) -> Result<Machine, String> {
        let machine = text::read(bytes).and_then(|snapshot| load::machine(&snapshot));
        machine.map_err(|why| text::tidy(&why))
    }
}

/// The JSON Schema of a snapshot.
pub fn schema() -> schemars::Schema {
    schemars::schema_for!(format::Snapshot)
}
