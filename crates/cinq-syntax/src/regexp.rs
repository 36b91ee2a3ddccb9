//! Racket's regular expressions, translated into the notation of the `fancy-regex` library.

use std::fmt::{self, Write};
use std::iter::Peekable;
use std::ops::Range;
use std::str::Chars;

use fancy_regex::Regex;

use crate::spelling::{excerpt, write_string};

/// Bounds the recursion with which the library compiles a pattern.
const MOST_NESTED_GROUPS: usize = 30;

/// A compiled regular expression.
pub struct Regexp {
    /// The pattern as it was written.
    pub source: String,
    /// Whether it is a `#px`, which has `\d`, `{n}` and the like.
    pub is_perl: bool,
    compiled: Regex,
}

/// Where a match lies, and then each of its groups, in bytes.
pub type Groups = Vec<Option<Range<usize>>>;

impl Regexp {
    /// Compiles a pattern.
    ///
    /// # Errors
    /// A sentence about what is wrong with it.
    pub fn new(source: String, is_perl: bool) -> Result<Regexp, String> {
        let mut translator =
            Translator { rest: source.chars().peekable(), is_perl, out: "(?s)".into() };
        let compiled = translator.pattern().and_then(|()| {
            Regex::new(&translator.out).map_err(|_| "it is malformed, or too large")
        });
        match compiled {
            Ok(compiled) => Ok(Regexp { source, is_perl, compiled }),
            Err(why) => Err(format!("the pattern \"{}\" cannot be used: {why}", excerpt(source))),
        }
    }

    /// The first match that starts at or after the byte `from`.
    ///
    /// # Errors
    /// If the search was given up.
    pub fn find(&self, text: &str, from: usize) -> Result<Option<Groups>, &'static str> {
        let found = self.compiled.captures_from_pos(text, from);
        let found = found.map_err(|_| "the search backtracks too much")?;
        Ok(found.map(|groups| groups.iter().map(|group| Some(group?.range())).collect()))
    }
}

impl PartialEq for Regexp {
    fn eq(&self, other: &Regexp) -> bool {
        (&self.source, self.is_perl) == (&other.source, other.is_perl)
    }
}

impl fmt::Display for Regexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::from(if self.is_perl { "#px" } else { "#rx" });
        write_string(&mut text, &self.source);
        f.write_str(&text)
    }
}

struct Translator<'a> {
    rest: Peekable<Chars<'a>>,
    is_perl: bool,
    out: String,
}

type Translated = Result<(), &'static str>;

impl Translator<'_> {
    fn pattern(&mut self) -> Translated {
        let mut depth = 0_usize;
        while let Some(c) = self.rest.next() {
            match c {
                '(' if depth == MOST_NESTED_GROUPS => return Err("its groups nest too deeply"),
                '(' => {
                    depth += 1;
                    self.group()?;
                }
                ')' => {
                    depth = depth.checked_sub(1).ok_or("a `)` closes nothing")?;
                    self.out.push(c);
                }
                '[' => self.range()?,
                '\\' => self.escape()?,
                '{' if self.is_perl => {
                    let counts = self.up_to('}')?;
                    let least = if counts.starts_with(',') { "0" } else { "" };
                    _ = write!(self.out, "{{{least}{counts}}}");
                }
                '.' | '*' | '+' | '?' | '|' | '^' | '$' => self.out.push(c),
                _ => self.literal(c),
            }
        }
        if depth == 0 { Ok(()) } else { Err("a `(` is never closed") }
    }

    fn literal(&mut self, c: char) {
        _ = write!(self.out, "\\x{{{:x}}}", c as u32);
    }

    fn takes(&mut self, c: char) -> bool {
        self.rest.next_if_eq(&c).is_some()
    }

    fn up_to(&mut self, end: char) -> Result<String, &'static str> {
        let text = std::iter::from_fn(|| self.rest.next_if(|&c| c != end)).collect();
        if self.takes(end) { Ok(text) } else { Err("it ends too early") }
    }

    /// In Racket's multi-line mode, `.` also stops matching a newline.
    fn group(&mut self) -> Translated {
        self.out.push('(');
        if !self.takes('?') {
            return Ok(());
        }
        self.out.push('?');
        self.out.extend(self.rest.next_if_eq(&'<'));
        if let Some(mark) = self.rest.next_if(|c| "=!>".contains(*c)) {
            self.out.push(mark);
            return Ok(());
        }
        let (mut on, mut off, mut is_negated) = (String::new(), String::new(), false);
        for mode in self.up_to(':')?.chars() {
            let (set, cleared) = match mode {
                '-' => ("", ""),
                'i' => ("i", ""),
                'm' => ("m", "s"),
                's' => ("s", "m"),
                _ => return Err("`(?` starts no kind of group that is supported"),
            };
            on += if is_negated { cleared } else { set };
            off += if is_negated { set } else { cleared };
            is_negated = mode == '-';
        }
        self.out.extend([on.as_str(), if off.is_empty() { "" } else { "-" }, &off, ":"]);
        Ok(())
    }

    fn escape(&mut self) -> Translated {
        match self.rest.next().ok_or("it ends in a backslash")? {
            c @ ('b' | 'B' | '1'..='9') if self.is_perl => self.out.extend(['\\', c]),
            c if self.is_perl && c.is_ascii_alphabetic() => self.class(c)?,
            c => self.literal(c),
        }
        Ok(())
    }

    /// The classes that have a letter hold only ASCII.
    fn class(&mut self, letter: char) -> Translated {
        let mut is_negated = letter.is_ascii_uppercase();
        let members = match letter.to_ascii_lowercase() {
            'd' => "0-9".to_owned(),
            'w' => "a-zA-Z0-9_".to_owned(),
            's' => "\\x20\\t\\n\\f\\r".to_owned(),
            'p' if self.takes('{') => {
                is_negated ^= self.takes('^');
                format!("\\p{{{}}}", self.up_to('}')?.replace("L&", "LC"))
            }
            _ => return Err("a backslash stands before a letter that names no class"),
        };
        self.out.extend([if is_negated { "[^" } else { "[" }, &members, "]"]);
        Ok(())
    }

    fn range(&mut self) -> Translated {
        const UNCLOSED: &str = "a `[` is never closed";
        self.out.push('[');
        self.out.extend(self.rest.next_if_eq(&'^'));
        let (mut is_first, mut can_span) = (true, false);
        loop {
            let c = self.rest.next().ok_or(UNCLOSED)?;
            let next = self.rest.peek().copied().ok_or(UNCLOSED);
            let follows_literal = std::mem::take(&mut can_span);
            match c {
                ']' if !is_first => break,
                '-' if follows_literal && next? != ']' => self.out.push('-'),
                '[' if self.is_perl && next? == ':' => {
                    let name = self.up_to(']')?;
                    self.out.extend(["[", &name, "]"]);
                }
                '\\' if self.is_perl && next?.is_ascii_alphabetic() => {
                    self.rest.next();
                    self.class(next?)?;
                }
                _ => {
                    let c = if c == '\\' && self.is_perl { self.rest.next() } else { Some(c) };
                    can_span = !self.out.ends_with('-');
                    self.literal(c.ok_or(UNCLOSED)?);
                }
            }
            is_first = false;
        }
        self.out.push(']');
        Ok(())
    }
}
