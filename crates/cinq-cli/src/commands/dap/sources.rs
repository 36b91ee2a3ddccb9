//! Files, lines and columns as the client names them.

use std::fs;
use std::path::{Component, Path, PathBuf};

use cinq::{InputDecoder, Location, Machine};
use serde_json::{Value, json};

use super::arguments::{Answer, Arguments, refuse, wrong};
use crate::setup::Origin;

/// A source that the client has named.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum SourceId {
    Path(PathBuf),
    /// The machine's name for a text that the client has from us.
    Name(String),
}

#[derive(Default)]
pub struct Sources {
    lines_start_at_0: bool,
    columns_start_at_0: bool,
    /// The folder of the snapshot that was launched. The files that it names may have changed or gone.
    snapshot_folder: Option<PathBuf>,
    /// A place in each text that no file holds. A `sourceReference` counts these from 1.
    texts: Vec<Location>,
}

impl Sources {
    /// Takes note of the conventions that `initialize` asks for.
    pub fn agree(&mut self, arguments: Arguments) -> Answer<()> {
        if arguments.optional::<&str>("pathFormat")?.is_some_and(|format| format != "path") {
            return wrong("pathFormat", "cinq knows files only by `path`");
        }
        self.lines_start_at_0 = arguments.optional("linesStartAt1")? == Some(false);
        self.columns_start_at_0 = arguments.optional("columnsStartAt1")? == Some(false);
        Ok(())
    }

    /// What to add to one of the client's lines to get one of ours.
    pub fn line_shift(&self) -> usize {
        self.lines_start_at_0.into()
    }

    pub fn look_beside(&mut self, origin: &Origin) {
        let snapshot = origin.path().filter(|_| origin.is_snapshot());
        self.snapshot_folder = snapshot.and_then(Path::parent).map(Path::to_owned);
    }

    pub fn identify(&self, source: Arguments) -> Answer<SourceId> {
        Ok(match source.or_default("sourceReference")? {
            0 => SourceId::Path(source.required("path")?),
            reference => SourceId::Name(self.text(reference)?.file().to_owned()),
        })
    }

    /// The machine's name for a source, which may be spelt otherwise than the client's.
    pub fn name(&self, source: &SourceId, machine: &Machine) -> String {
        let path = match source {
            SourceId::Name(name) => return name.clone(),
            SourceId::Path(path) => path,
        };
        let real = fs::canonicalize(path).ok();
        let is_it = |file: PathBuf| real.is_some() && fs::canonicalize(file).ok() == real;
        let known = machine.source_names().into_iter().find(|name| self.files(name).any(is_it));
        known.unwrap_or_else(|| path.to_string_lossy().into_owned())
    }

    /// The fields of a stack frame that say where it is.
    pub fn place(&mut self, location: &Location) -> Value {
        let range = location.range();
        let (line, column) = self.position(location.source(), range.start);
        let (end_line, end_column) = self.position(location.source(), range.end);
        json!({
            "source": self.describe(location),
            "line": line, "column": column, "endLine": end_line, "endColumn": end_column,
        })
    }

    /// Answers the request `source`.
    pub fn content(&self, arguments: Arguments) -> Answer {
        let inner = Arguments(&arguments.0["source"]).optional("sourceReference")?;
        let reference = inner.map_or_else(|| arguments.required("sourceReference"), Ok)?;
        Ok(json!({ "content": self.text(reference)?.source(), "mimeType": "text/x-scheme" }))
    }

    fn text(&self, reference: usize) -> Answer<&Location> {
        let found = self.texts.get(reference.wrapping_sub(1));
        found.map_or_else(|| refuse(format!("there is no source {reference}")), Ok)
    }

    /// The protocol counts columns in UTF-16 code units.
    fn position(&self, text: &str, offset: usize) -> (usize, usize) {
        let before = text.get(..offset).unwrap_or_default();
        let start_of_line = before.rsplit('\n').next().unwrap_or_default();
        (
            before.matches('\n').count() + usize::from(!self.lines_start_at_0),
            start_of_line.encode_utf16().count() + usize::from(!self.columns_start_at_0),
        )
    }

    fn describe(&mut self, location: &Location) -> Value {
        let (file, text) = (location.file(), location.source());
        let name = Path::new(file).file_name().map_or(file.into(), |name| name.to_string_lossy());
        let holds_it = |path: &PathBuf| {
            let is_same = |bytes: Vec<u8>| InputDecoder::default().decode(&bytes, true) == text;
            path.is_file() && (self.snapshot_folder.is_none() || fs::read(path).is_ok_and(is_same))
        };
        if let Some(path) = self.files(file).find(holds_it) {
            return json!({ "name": name, "path": tidy(path).to_string_lossy() });
        }
        let known = self.texts.iter().position(|it| it.file() == file && it.source() == text);
        let index = known.unwrap_or_else(|| {
            self.texts.push(location.clone());
            self.texts.len() - 1
        });
        json!({ "name": name, "sourceReference": index + 1 })
    }

    /// Where the source of this name may be.
    fn files(&self, name: &str) -> impl Iterator<Item = PathBuf> + use<> {
        let beside = self.snapshot_folder.as_ref().map(|folder| folder.join(name));
        std::path::absolute(name).into_iter().chain(beside)
    }
}

/// `path` without `..`, which an editor would take for another file. Links stay, unless one is in the way.
fn tidy(path: PathBuf) -> PathBuf {
    let mut short = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir || !short.pop() {
            short.push(part);
        }
    }
    if short == path || same_file::is_same_file(&short, &path).unwrap_or(false) {
        short
    } else {
        path
    }
}
