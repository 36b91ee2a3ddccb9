//! Splits text into tokens, dropping white space and comments.

use super::{Fault, FaultKind};
use crate::datum::Prefix;
use crate::dialect::{Dialect, Reading};

/// A token's kind. Its text is that from [`Lexer::token_start`] to [`Lexer::position`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    /// An opening bracket: what it starts, and the bracket that closes it.
    Open(Sequence, char),
    Close(char),
    Dot,
    /// A mark such as `'`, and the symbol that it stands for.
    Abbreviation(&'static str),
    DatumComment,
    /// `#n=`.
    Label,
    String,
    /// A symbol, number, character or other word.
    Atom,
    End,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sequence {
    List,
    Vector,
    Bytes,
    Table(Prefix),
}

/// Stands in place of a symbol for the mark that makes a box.
pub(super) const BOX: &str = "#&";

const MARKS: [(&str, Token); 23] = [
    ("(", Token::Open(Sequence::List, ')')),
    (")", Token::Close(')')),
    ("[", Token::Open(Sequence::List, ']')),
    ("]", Token::Close(']')),
    ("{", Token::Open(Sequence::List, '}')),
    ("}", Token::Close('}')),
    ("'", Token::Abbreviation("quote")),
    ("`", Token::Abbreviation("quasiquote")),
    (",@", Token::Abbreviation("unquote-splicing")),
    (",", Token::Abbreviation("unquote")),
    ("#(", Token::Open(Sequence::Vector, ')')),
    ("#[", Token::Open(Sequence::Vector, ']')),
    ("#u8(", Token::Open(Sequence::Bytes, ')')),
    ("#U8(", Token::Open(Sequence::Bytes, ')')),
    ("#hash(", Token::Open(Sequence::Table(Prefix::Hash), ')')),
    ("#hash[", Token::Open(Sequence::Table(Prefix::Hash), ']')),
    ("#hasheq(", Token::Open(Sequence::Table(Prefix::Hasheq), ')')),
    ("#hasheqv(", Token::Open(Sequence::Table(Prefix::Hasheqv), ')')),
    ("#&", Token::Abbreviation(BOX)),
    ("#{", Token::Open(Sequence::Vector, '}')),
    ("#;", Token::DatumComment),
    ("#'", Token::Abbreviation("syntax")),
    ("#`", Token::Abbreviation("quasisyntax")),
];

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    pub token_start: usize,
    pub fold_case: bool,
    pub reading: Reading,
    /// Whether the text ended inside a word, which more text could lengthen.
    pub ends_in_atom: bool,
    /// Whether to refuse the look-alike punctuation that comes with pasting from a book.
    in_program: bool,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

fn is_delimiter(c: char) -> bool {
    is_space(c) || matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ';' | '`' | ',')
}

/// The ASCII character that `c` is mistaken for, and what `c` is called.
fn look_alike(c: char) -> Option<(char, &'static str)> {
    match c {
        '“' | '”' | '„' => Some(('"', "a curly quote")),
        '‘' | '’' => Some(('\'', "a curly quote")),
        '（' => Some(('(', "a full-width parenthesis")),
        '）' => Some((')', "a full-width parenthesis")),
        '；' => Some((';', "a full-width semicolon")),
        '＂' => Some(('"', "a full-width quote")),
        '−' => Some(('-', "a typeset minus sign")),
        _ => None,
    }
}

/// Whether `c` may be written in a symbol without bars.
pub(crate) fn is_plain_in_symbol(c: char) -> bool {
    !is_delimiter(c) && !c.is_control() && c != '|' && c != '\'' && look_alike(c).is_none()
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, position: usize, fold_case: bool) -> Lexer<'a> {
        let (token_start, reading) = (position, Dialect::PLAIN.reading);
        Lexer {
            text,
            position,
            token_start,
            fold_case,
            reading,
            ends_in_atom: false,
            in_program: false,
        }
    }

    pub fn reading(self, reading: Reading) -> Lexer<'a> {
        Lexer { reading, ..self }
    }

    pub fn in_program(self) -> Lexer<'a> {
        Lexer { in_program: true, ..self }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn token_text(&self) -> &'a str {
        &self.text[self.token_start..self.position]
    }

    /// A fault in the current token.
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(message, self.token_start, self.position)
    }

    pub fn next_token(&mut self) -> Result<Token, Fault> {
        loop {
            self.skip_atmosphere()?;
            let token = self.token()?;
            match self.token_text() {
                "#!fold-case" => self.fold_case = true,
                "#!no-fold-case" => self.fold_case = false,
                "#!r6rs" | "#!r7rs" => {}
                _ => return Ok(token),
            }
        }
    }

    /// Passes over one datum without building it, or over all that is left if there is none.
    pub fn skip_datum(&mut self) {
        let (mut depth, mut wanted) = (0_usize, 1_usize);
        while wanted > 0 {
            match self.next_token() {
                Ok(Token::Open(..)) => depth += 1,
                Ok(Token::Close(_)) if depth > 1 => depth -= 1,
                Ok(Token::Close(_)) => (depth, wanted) = (0, wanted - 1),
                Ok(Token::DatumComment) if depth == 0 => wanted += 1,
                Ok(Token::Atom | Token::String) if depth == 0 => wanted -= 1,
                Ok(Token::End) | Err(_) => (self.position, wanted) = (self.text.len(), 0),
                Ok(_) => {}
            }
        }
    }

    /// Passes over white space and comments, up to where a token starts.
    pub fn skip_atmosphere(&mut self) -> Result<(), Fault> {
        loop {
            let rest = self.rest().trim_start_matches(is_space);
            self.position = self.text.len() - rest.len();
            self.token_start = self.position;
            if self.position == 0
                && let Some(length) = guile_header_length(rest)
            {
                self.position = length;
            } else if rest.starts_with(';') || rest.starts_with("#!/") || rest.starts_with("#! ") {
                self.position += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else if rest.starts_with("#|") {
                self.skip_block_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<(), Fault> {
        let (mut depth, mut at) = (1_usize, self.position + 2);
        while depth > 0 {
            match self.text.as_bytes().get(at..at + 2) {
                Some(b"#|") => (depth, at) = (depth + 1, at + 2),
                Some(b"|#") => (depth, at) = (depth - 1, at + 2),
                Some(_) => at += 1,
                None => return Err(unfinished("comment", "|#", self.position)),
            }
        }
        self.position = at;
        Ok(())
    }

    fn token(&mut self) -> Result<Token, Fault> {
        let rest = self.rest();
        let Some(first) = rest.bytes().next() else { return Ok(Token::End) };
        if first == b'"' {
            return self.skip_delimited(b'"').map(|()| Token::String);
        }
        if first == b'#'
            && let Some(mark) =
                ["#\"", "#rx\"", "#px\""].iter().find(|mark| rest.starts_with(**mark))
        {
            self.position += mark.len() - 1;
            return self.skip_delimited(b'"').map(|()| Token::String);
        }
        if let Some(after) = rest.strip_prefix("#<<") {
            return self.skip_here_string(after).map(|()| Token::String);
        }
        if !first.is_ascii_alphanumeric()
            && let Some((mark, token)) =
                MARKS.iter().find(|(mark, _)| mark.as_bytes()[0] == first && rest.starts_with(mark))
        {
            self.position += mark.len();
            return Ok(*token);
        }
        if let Some(after) = rest.strip_prefix("#\\") {
            let Some(c) = after.chars().next() else {
                self.position += 2;
                return Err(self.fault("`#\\` needs a character").of_kind(FaultKind::Unfinished));
            };
            self.position += 2 + c.len_utf8();
            if !c.is_alphanumeric() {
                return Ok(Token::Atom);
            }
        } else if first == b'#' {
            let digits = rest[1..].bytes().take_while(u8::is_ascii_digit).count();
            if digits > 0 && rest[1 + digits..].starts_with('=') {
                self.position += digits + 2;
                return Ok(Token::Label);
            }
        }
        self.skip_word()?;
        Ok(if self.token_text() == "." { Token::Dot } else { Token::Atom })
    }

    fn skip_word(&mut self) -> Result<(), Fault> {
        loop {
            // Most characters need none of the checks below.
            let is_plain =
                |byte: &u8| matches!(byte, b'*'..=b'+' | b'-'..=b':' | b'<'..=b'Z' | b'a'..=b'z');
            self.position += self.rest().bytes().take_while(is_plain).count();
            let Some(c) = self.rest().chars().next() else { break };
            let (start, end) = (self.position, self.position + c.len_utf8());
            let first = self.text.as_bytes()[self.token_start];
            if c == '|' {
                // A bar ends a number or a `#` word, but only quotes part of a symbol.
                if first == b'#' || first.is_ascii_digit() {
                    return Ok(());
                }
                self.skip_delimited(b'|')?;
                if first == b'|' {
                    return Ok(());
                }
                continue;
            }
            // `x'` is a name in MIT Scheme, while `'a'b` and `f'(1)` hold a quotation.
            let quotes =
                c == '\'' && self.text[end..].starts_with(|c| c == '(' || !is_delimiter(c));
            if is_delimiter(c) || (quotes && !self.text[end..].starts_with('\'')) {
                return Ok(());
            }
            if let Some((meant, kind)) = look_alike(c).filter(|_| self.in_program) {
                let help = format!("it may come from a book or a word processor: type {meant}");
                return Err(Fault::new(format!("{c} is {kind}"), start, end).with_help(help));
            }
            if c.is_control() && self.in_program {
                let message = format!("unexpected control character U+{:04X}", c as u32);
                let help = match c {
                    '\x1b' => "this may be a terminal's colour code: copy the text without colours",
                    _ => "check that this is a plain text file, or pass `--encoding`",
                };
                return Err(Fault::new(message, start, end).with_help(help));
            }
            self.position = end;
        }
        self.ends_in_atom = true;
        Ok(())
    }

    /// A here string ends with a line that repeats what follows its `#<<`.
    fn skip_here_string(&mut self, after: &str) -> Result<(), Fault> {
        let mut lines = after.split('\n');
        let terminator = lines.next().unwrap_or("");
        let mut end = self.position + "#<<".len() + terminator.len();
        for line in lines {
            end += 1 + line.len();
            if line.trim_end_matches('\r') == terminator.trim_end_matches('\r') {
                self.position = end;
                return Ok(());
            }
        }
        let fault =
            Fault::new("this here string is never closed", self.position, self.position + 3);
        Err(fault
            .with_help("end it with a line that repeats the word after #<<")
            .of_kind(FaultKind::Unfinished))
    }

    fn skip_delimited(&mut self, delimiter: u8) -> Result<(), Fault> {
        let mut at = self.position + 1;
        loop {
            match self.text.as_bytes().get(at) {
                Some(b'\\') => at += 2,
                Some(byte) if *byte == delimiter => break,
                Some(_) => at += 1,
                None if delimiter == b'|' => return Err(unfinished("symbol", "|", self.position)),
                None => {
                    let fault = unfinished("string", "\"", self.position);
                    let line = self.rest().lines().next().unwrap_or("");
                    return Err(match line.contains(['”', '“']) {
                        true => fault.with_help("a curly quote does not end a string: type \""),
                        false => fault,
                    });
                }
            }
        }
        self.position = at + 1;
        Ok(())
    }
}

fn unfinished(what: &str, closer: &str, start: usize) -> Fault {
    Fault::new(format!("this {what} is never closed"), start, start + closer.len())
        .with_help(format!("end it with {closer}"))
        .of_kind(FaultKind::Unfinished)
}

/// A Guile script opens with a few lines for the shell, between `#!` and a line that is `!#`.
fn guile_header_length(text: &str) -> Option<usize> {
    const MOST_LINES: usize = 6;
    if !text.starts_with("#!/") && !text.starts_with("#! ") {
        return None;
    }
    let lines = || text.split_inclusive('\n').take(MOST_LINES);
    let last = lines().position(|line| line.trim_end() == "!#")?;
    Some(lines().take(last + 1).map(str::len).sum())
}
