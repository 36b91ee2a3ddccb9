//! PROGRAM: a file, standard input or text on the command line.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cinq::{Error, Machine, Program};

use super::LanguageArgs;
use crate::failure::{Failure, Outcome};
use crate::files;

/// The largest program that is read.
const MAX_PROGRAM_BYTES: u64 = 256 << 20;

/// A file, `-` or `-e TEXT`.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct ProgramArgs {
    /// The program's file, or - for standard input
    #[arg(value_name = "PROGRAM", value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// The program's text, in place of a file
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

impl ProgramArgs {
    /// Reads it. Standard input can be read only once.
    pub fn read(&self) -> Outcome<Source> {
        match &self.file {
            Some(file) => Source::read(file),
            None => Ok(Source::of_text(self.text.as_deref().unwrap_or_default())),
        }
    }
}

/// Where a program or snapshot came from.
#[derive(Clone)]
pub struct Origin {
    place: Place,
    is_snapshot: bool,
    text: Arc<[u8]>,
}

#[derive(Clone, PartialEq)]
enum Place {
    File(PathBuf),
    Stdin,
    Text,
}

impl Place {
    fn name(&self) -> String {
        match self {
            Place::File(path) => path.to_string_lossy().into_owned(),
            Place::Stdin => "<stdin>".into(),
            Place::Text => "<-e>".into(),
        }
    }
}

impl Origin {
    /// The name that errors give it.
    pub fn name(&self) -> String {
        self.place.name()
    }

    /// Whether it was given with `-e`.
    pub fn is_text(&self) -> bool {
        self.place == Place::Text
    }

    /// Whether it has used up standard input.
    pub fn is_stdin(&self) -> bool {
        self.place == Place::Stdin
    }

    /// Whether it is a snapshot and not a program.
    pub fn is_snapshot(&self) -> bool {
        self.is_snapshot
    }

    /// Its file, if it has one.
    pub fn path(&self) -> Option<&Path> {
        if let Place::File(path) = &self.place { Some(path) } else { None }
    }

    /// The program, if it has no file from which to read it again.
    pub fn text(&self) -> &[u8] {
        &self.text
    }
}

/// The bytes of a program or a snapshot.
pub struct Source {
    origin: Origin,
    bytes: Vec<u8>,
}

impl Source {
    /// The program that is `text`.
    pub fn of_text(text: &str) -> Source {
        Source::new(Place::Text, false, text.into())
    }

    fn new(place: Place, is_snapshot: bool, bytes: Vec<u8>) -> Source {
        let text = match &place {
            _ if is_snapshot => Arc::default(),
            Place::File(path) => {
                files::note_source(path);
                Arc::default()
            }
            Place::Stdin | Place::Text => bytes[..].into(),
        };
        Source { origin: Origin { place, is_snapshot, text }, bytes }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Outcome<Source> {
        let (place, bytes) = if path == Path::new("-") {
            (Place::Stdin, read_bounded(io::stdin()))
        } else if fs::metadata(path).is_ok_and(|found| found.is_dir()) {
            (Place::File(path.into()), Err(io::Error::other("it is a directory")))
        } else {
            (Place::File(path.into()), File::open(path).and_then(read_bounded))
        };
        let bytes =
            bytes.map_err(|why| Failure::file(&format!("cannot read {}", place.name()), &why))?;
        Ok(Source::new(place, Machine::is_snapshot(&bytes), bytes))
    }

    /// Takes it for a snapshot, whatever it looks like.
    pub fn into_snapshot(self) -> Source {
        Source { origin: Origin { is_snapshot: true, ..self.origin }, ..self }
    }

    /// Where it came from.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Whether it is a snapshot and not a program.
    pub fn is_snapshot(&self) -> bool {
        self.origin.is_snapshot
    }

    /// Reads it as a program. A snapshot is a usage error.
    pub fn program(&self, language: &LanguageArgs) -> Outcome<Program> {
        let (name, options) = (self.origin.name(), language.options());
        if self.is_snapshot() {
            return Err(Failure::usage(format!(
                "{name} looks like a snapshot, not a program: resume, step and trace take those"
            )));
        }
        Ok(match self.origin.place {
            Place::Text => Program::new(&name, &String::from_utf8_lossy(&self.bytes), &options)?,
            _ => Program::from_bytes(&name, &self.bytes, &options)?,
        })
    }

    /// The machine of the program or snapshot, with no limits or capabilities set yet.
    pub fn machine(&self, language: &LanguageArgs) -> Outcome<Machine> {
        if !self.is_snapshot() {
            let mut machine = Machine::new(&self.program(language)?)?;
            machine.set_print_values(self.origin.is_text() || machine.has_value_dialect());
            return Ok(machine);
        }
        let mut machine = Machine::restore(&self.bytes).map_err(|error| {
            Error::new(error.kind(), format!("{}: {}", self.origin.name(), error.message()))
        })?;
        language.apply_to_snapshot(&mut machine)?;
        machine.set_host(files::host());
        machine.source_names().iter().for_each(|name| files::note_source(Path::new(name)));
        Ok(machine)
    }

    /// Its text, for a machine that is running already.
    pub fn text(&self, language: &LanguageArgs) -> String {
        let mut decoder = language.decoder();
        let text = decoder.decode(&self.bytes, true);
        decoder.take_warning(&self.origin.name()).inspect(|warning| files::warn(warning));
        text
    }
}

/// A snapshot is as large as the state that it holds, but an endless program is refused.
fn read_bounded(mut reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.by_ref().take(MAX_PROGRAM_BYTES + 1).read_to_end(&mut bytes)? as u64
        > MAX_PROGRAM_BYTES
    {
        if !Machine::is_snapshot(&bytes) {
            let most = MAX_PROGRAM_BYTES >> 20;
            return Err(io::Error::other(format!("it is larger than {most} megabytes")));
        }
        reader.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
