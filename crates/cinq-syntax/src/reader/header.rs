//! What comes before a file's first form, such as a `#lang` line. This module also recognises files
//! that are not a program's text at all.

use super::lexer::{Lexer, Token};
use super::{Fault, TopLevel};
use crate::dialect::package;
use crate::language::{Dialect, Language};
use crate::spelling::excerpt;

/// The language that the file names, and where its forms start.
pub(super) fn read(text: &str) -> Result<(Option<Language>, usize), Fault> {
    let mut lexer = Lexer::new(text, 0, false);
    lexer.skip_atmosphere()?;
    while lexer.rest().starts_with("#;") {
        lexer.position += 2;
        lexer.skip_datum();
        lexer.skip_atmosphere()?;
    }
    let (start, rest) = (lexer.position, lexer.rest());
    let line = rest.lines().next().unwrap_or("");
    if rest.starts_with("WXME01") || (line.starts_with("#reader") && line.contains("wxme")) {
        return Err(Fault::new("this file is in DrRacket's binary format", start, start + 4)
            .with_help("in DrRacket, choose File > Save Other > Save Definitions As Text"));
    }
    if line.starts_with("#reader") && line.contains("htdp") {
        // DrRacket's teaching languages start with the reader's name and a list of settings.
        lexer.position += "#reader".len();
        lexer.skip_datum();
        let settings = lexer.position;
        lexer.skip_datum();
        refuse_teachpacks(text, settings, lexer.position)?;
        let reader = text[start..settings].split('"').nth(1).unwrap_or_default();
        let level = reader.split("-reader").next().unwrap_or_default();
        let language = Language::of_lang(&format!("lang/{level}")).ok_or_else(|| {
            Fault::new(
                format!("the reader `{}` is not supported", excerpt(reader)),
                start,
                settings,
            )
        })?;
        return Ok((Some(language), lexer.position));
    }
    if !matches!(lexer.next_token(), Ok(Token::Atom)) || lexer.token_text() != "#lang" {
        return Ok((None, 0));
    }
    let mut word = || match lexer.next_token() {
        Ok(Token::Atom) if lexer.position <= start + line.len() => lexer.token_text(),
        _ => "",
    };
    let name = match word() {
        "planet" => package(word()),
        name => name,
    };
    let language = Language::of_lang(name).ok_or_else(|| {
        Fault::new(
            format!("`{}` is not supported", excerpt(line.trim())),
            start,
            start + line.len(),
        )
        .with_help(languages())
    })?;
    Ok((Some(language), lexer.position))
}

/// The help for a language that is not known.
pub(super) fn languages() -> String {
    let names: Vec<&str> = Dialect::all().map(|dialect| dialect.langs[0]).collect();
    format!("the languages are {}, mini and nameless", names.join(", "))
}

/// What nearly every program calls if it uses one of the usual teachpacks.
const FROM_TEACHPACKS: &str = "animate big-bang circle ellipse empty-scene image-width overlay \
    place-image read-file read-lines rectangle triangle";

/// Refuses the first teachpack in DrRacket's settings, which lie between `start` and `end`. DrRacket
/// lists its teachpacks in every file, so one that the program does not use is let pass.
fn refuse_teachpacks(text: &str, start: usize, end: usize) -> Result<(), Fault> {
    const OPENING: &str = "(teachpacks ((lib \"";
    let is_called = |name: &str| {
        let mut lines = text[end..].lines().filter_map(|line| line.split(';').next());
        let (call, definition) = (format!("({name} "), format!("(define ({name} "));
        !text.contains(&definition) && lines.any(|line| line.contains(&call))
    };
    let found = text[start..end].find(OPENING).map(|at| start + at + OPENING.len());
    let Some(at) = found.filter(|_| FROM_TEACHPACKS.split(' ').any(is_called)) else {
        return Ok(());
    };
    let name = text[at..end].split('"').next().unwrap_or_default();
    Err(Fault::new(
        format!("the teachpack `{}` is not supported", excerpt(name)),
        at,
        at + name.len(),
    )
    .with_help("cinq has no images, animations or other teachpacks"))
}

/// Refuses a line that starts with a REPL's prompt and goes on with a form.
pub(super) fn refuse_prompts(text: &str, forms: &[TopLevel]) -> Result<(), Fault> {
    for form in forms.iter().filter(|form| form.syntax.is_named(">")) {
        let (start, end) = (form.syntax.span.start as usize, form.syntax.span.end as usize);
        let before = text[..start].trim_end_matches([' ', '\t']);
        let after = text[end..].trim_start_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with('\n');
        if starts_line && !after.is_empty() && !after.starts_with(['\n', ';']) {
            return Err(Fault::new("this `>` looks like a prompt pasted from a REPL", start, end)
                .with_help("remove the prompts, and the results printed after them"));
        }
    }
    Ok(())
}
