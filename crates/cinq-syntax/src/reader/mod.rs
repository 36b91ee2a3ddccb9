//! From text to data. Nothing here recurses, so data may be nested to any depth.

mod atom;
mod balance;
mod header;
mod implied;
mod lexer;
mod parser;

use std::sync::{Arc, LazyLock};

use crate::datum::Syntax;
use crate::error::SyntaxError;
use crate::language::{Dialect, Language};
use crate::source::{Source, Span};
pub(crate) use lexer::is_plain_in_symbol;
use lexer::{Lexer, Token};
use parser::Parser;

/// A whole file.
#[derive(Clone, Debug)]
pub struct Program {
    /// What its `#lang` line says, if it has one.
    pub language: Option<Language>,
    /// Its top-level forms.
    pub forms: Vec<TopLevel>,
}

/// A top-level form, with what [`reread`] needs to read it again.
#[derive(Clone, Debug)]
pub struct TopLevel {
    /// The form.
    pub syntax: Syntax,
    /// Whether case was being folded where it starts.
    pub fold_case: bool,
}

/// Why [`read_datum`] gave no datum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// The text ends inside a datum, or where more text could change it.
    Incomplete,
    /// No further text can make this a datum.
    Invalid(String),
}

/// A mistake in the text, by byte offsets.
struct Fault {
    kind: FaultKind,
    message: String,
    help: Option<String>,
    start: usize,
    end: usize,
}

#[derive(PartialEq)]
enum FaultKind {
    Invalid,
    /// The text ends inside a string or a comment, or after a prefix.
    Unfinished,
    /// The text ends inside a list.
    Unclosed,
    /// A closing bracket has no partner.
    Unopened,
}

impl Fault {
    fn new(message: impl Into<String>, start: usize, end: usize) -> Fault {
        Fault { kind: FaultKind::Invalid, message: message.into(), help: None, start, end }
    }

    fn of_kind(self, kind: FaultKind) -> Fault {
        Fault { kind, ..self }
    }

    fn with_help(self, help: impl Into<String>) -> Fault {
        Fault { help: Some(help.into()), ..self }
    }

    fn wants_more(&self) -> bool {
        matches!(self.kind, FaultKind::Unfinished | FaultKind::Unclosed)
    }

    fn into_error(self, source: &Arc<Source>) -> SyntaxError {
        let span = Span { source: source.clone(), start: self.start as u32, end: self.end as u32 };
        SyntaxError { message: self.message, span, help: self.help }
    }
}

/// Reads a file's `#lang` line and all its forms.
///
/// # Errors
/// The first mistake in the text.
pub fn read_program(source: &Arc<Source>, fold_case: bool) -> Result<Program, SyntaxError> {
    read_program_as(source, fold_case, Dialect::PLAIN)
}

/// Like [`read_program`], but a file without a `#lang` line is read as `dialect` reads.
///
/// # Errors
/// The first mistake in the text.
pub fn read_program_as(
    source: &Arc<Source>,
    fold_case: bool,
    dialect: Dialect,
) -> Result<Program, SyntaxError> {
    read_forms(source, fold_case, dialect).map_err(|fault| fault.into_error(source))
}

fn read_forms(source: &Arc<Source>, fold_case: bool, dialect: Dialect) -> Result<Program, Fault> {
    let text = &source.text;
    if u32::try_from(text.len()).is_err() {
        return Err(Fault::new("the program is longer than 4 GB", 0, 0));
    }
    let (language, start) = header::read(text)?;
    let reading = language.map_or(dialect, Language::dialect).reading;
    let lexer = Lexer::new(text, start, fold_case || reading.fold_case).reading(reading);
    let mut parser = Parser::new(lexer.in_program(), source);
    let mut forms: Vec<TopLevel> = Vec::new();
    loop {
        match parser.datum() {
            Ok(Some(form)) => forms.push(form),
            Ok(None) => break,
            Err(fault) => {
                header::refuse_prompts(text, &forms)?;
                return Err(balance::locate(text, &forms, fault));
            }
        }
    }
    header::refuse_prompts(text, &forms)?;
    match language {
        None => implied::program(text, forms, dialect),
        _ => Ok(Program { language, forms }),
    }
}

/// Reads again the form that [`read_program_as`] found at `span`.
///
/// # Errors
/// If the span does not start with a datum.
pub fn reread(span: &Span, fold_case: bool, dialect: Dialect) -> Result<Syntax, SyntaxError> {
    let missing = || SyntaxError::new("no form is written here", span);
    let (start, end) = (span.start as usize, span.end as usize);
    span.source.text.get(start..end).ok_or_else(missing)?;
    let language = header::read(&span.source.text).ok().and_then(|header| header.0);
    let reading = language.map_or(dialect, Language::dialect).reading;
    let lexer = Lexer::new(&span.source.text[..end], start, fold_case).reading(reading);
    let form = Parser::new(lexer, &span.source).datum();
    Ok(form.map_err(|fault| fault.into_error(&span.source))?.ok_or_else(missing)?.syntax)
}

/// Reads the first datum of a port's text, and says how many bytes it used. The datum's spans
/// point to no text. `None` means that the text is finished and holds no datum.
///
/// # Errors
/// [`ReadError::Incomplete`] if the text stops short, even when no more may follow. `fold_case`
/// is then unchanged.
pub fn read_datum(
    text: &str,
    fold_case: &mut bool,
    more_may_follow: bool,
) -> Result<Option<(Syntax, usize)>, ReadError> {
    static NO_TEXT: LazyLock<Arc<Source>> = LazyLock::new(|| Source::new("<read>", ""));
    let mut parser = Parser::new(Lexer::new(text, 0, *fold_case), &NO_TEXT);
    let result = parser.datum();
    let Lexer { position, ends_in_atom, .. } = parser.lexer;
    match result {
        _ if more_may_follow && ends_in_atom => Err(ReadError::Incomplete),
        Ok(None) if more_may_follow => Err(ReadError::Incomplete),
        Ok(form) => {
            *fold_case = parser.lexer.fold_case;
            Ok(form.map(|form| (form.syntax, position)))
        }
        Err(fault) if fault.wants_more() => Err(ReadError::Incomplete),
        Err(fault) => Err(ReadError::Invalid(fault.message)),
    }
}

/// Whether a REPL should stop waiting for more lines: the text is whole, or beyond mending.
pub fn is_complete(text: &str) -> bool {
    let source = Source::new("<input>", "");
    let mut parser = Parser::new(Lexer::new(text, 0, false).in_program(), &source);
    loop {
        match parser.datum() {
            Ok(Some(_)) => {}
            Ok(None) => return true,
            Err(fault) => return !fault.wants_more(),
        }
    }
}

/// Any fragment of source on one line, without comments and with single spaces.
pub fn one_line(text: &str) -> String {
    let mut out = String::new();
    let mut lexer = Lexer::new(text, 0, false);
    let (mut previous_end, mut after_open) = (0, true);
    loop {
        let token = lexer.next_token();
        let end = match &token {
            Ok(Token::End) => return out,
            Ok(Token::DatumComment) => {
                lexer.skip_datum();
                continue;
            }
            Ok(_) => lexer.position,
            Err(_) => text.len(),
        };
        if lexer.token_start > previous_end && !after_open && !matches!(token, Ok(Token::Close(_)))
        {
            out.push(' ');
        }
        for c in text[lexer.token_start..end].chars() {
            match c {
                '\n' if token.is_ok() => out.push_str("\\n"),
                _ if c.is_control() => out.push(' '),
                _ => out.push(c),
            }
        }
        match token {
            Ok(token) => after_open = matches!(token, Token::Open(..)),
            Err(_) => return out,
        }
        previous_end = end;
    }
}
