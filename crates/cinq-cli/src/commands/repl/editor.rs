//! Line editing: history, completion, and entries of several lines.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter, MatchingBracketHighlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Helper};

use crate::driver::interrupts;
use crate::failure::{Failure, Outcome};
use crate::terminal;

const PROMPT: &str = "> ";
const COMMANDS: [&str; 5] = [",depth", ",help", ",load", ",quit", ",step"];
const HISTORY_ENTRIES: usize = 1000;

/// Reads entries from a terminal.
pub struct Editor {
    lines: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    /// An editor, if standard input is a terminal.
    pub fn on_terminal() -> Option<Editor> {
        if !io::stdin().is_terminal() {
            return None;
        }
        let has_colour = terminal::has_colour(&io::stdout());
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .color_mode(if has_colour { ColorMode::Enabled } else { ColorMode::Disabled })
            .max_history_size(HISTORY_ENTRIES);
        let mut lines = rustyline::Editor::with_config(config.ok()?.build()).ok()?;
        lines.set_helper(Some(Assistant::default()));
        // The REPL is as good without a history as with one that cannot be read or written.
        let history = history_file().inspect(|path| drop(lines.load_history(path)));
        Some(Editor { lines, history })
    }

    /// The next entry, or `None` at Ctrl-D. Tab completes to `names`.
    pub fn read(&mut self, names: Vec<String>) -> Outcome<Option<String>> {
        self.lines.set_helper(Some(Assistant { names, ..Assistant::default() }));
        let entry = match interrupts::at_prompt(|| self.lines.readline(PROMPT))? {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                terminal::note("error: what was typed is not UTF-8");
                return Ok(Some(String::new()));
            }
            Err(error) => return Err(Failure::usage(format!("cannot read the terminal: {error}"))),
        };
        if let (Ok(true), Some(path)) = (self.lines.add_history_entry(&entry), &self.history) {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = self.lines.append_history(path);
        }
        Ok(Some(entry))
    }
}

fn history_file() -> Option<PathBuf> {
    match env::var_os("CINQ_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => env::home_dir().map(|home| home.join(".cinq_history")),
    }
}

#[derive(Default)]
struct Assistant {
    names: Vec<String>,
    brackets: MatchingBracketHighlighter,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..end];
        if before.starts_with(",load ") || before.starts_with("(load \"") {
            return FilenameCompleter::new().complete_path(line, end);
        }
        let word = before.rsplit(|c: char| c.is_whitespace() || "()[]'`\",@".contains(c)).next();
        let (word, names) = match word.unwrap_or_default() {
            word if before.strip_prefix(',') == Some(word) => (before, COMMANDS.to_vec()),
            // With no name begun, Tab indents.
            "" => ("", vec!["  "]),
            word => (word, self.names.iter().map(String::as_str).collect()),
        };
        let fitting = names.into_iter().filter(|name| name.starts_with(word));
        let pair = |name| Pair {
            display: cinq_session::text::harmless(name).into(),
            replacement: name.into(),
        };
        Ok((end - word.len(), fitting.map(pair).collect()))
    }
}

impl Validator for Assistant {
    fn validate(&self, entry: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_complete = super::is_complete(entry.input());
        Ok(if is_complete { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        self.brackets.highlight(line, cursor)
    }

    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        self.brackets.highlight_char(line, cursor, kind)
    }
}
