//! Builds data from tokens, with an explicit stack of what is still open.

use std::sync::Arc;

use cinq_number::Number;
use rustc_hash::FxHashSet;

use super::lexer::{BOX, Lexer, Sequence, Token};
use super::{Fault, FaultKind, TopLevel, atom};
use crate::datum::{Datum, Prefix, Syntax};
use crate::limits::MAX_DATA;
use crate::source::{Source, Span};

pub(super) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    source: &'a Arc<Source>,
    /// What waits for a datum, and where each starts.
    open: Vec<(Open, usize)>,
    /// The items of all open sequences, outermost first.
    items: Vec<Syntax>,
    labels: FxHashSet<u32>,
    /// How many more data may be read.
    room: usize,
}

#[derive(Clone, Copy)]
enum Open {
    Sequence { kind: Sequence, closer: char, first: usize, tail: Tail },
    Abbreviation(&'static str),
    Label(u32),
    Comment,
}

/// How far a list has got with its dot.
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    None,
    Awaited,
    /// The tail was a proper list, whose items joined this one's.
    Proper,
    /// The last item is the tail.
    Improper,
}

impl<'a> Parser<'a> {
    pub fn new(lexer: Lexer<'a>, source: &'a Arc<Source>) -> Parser<'a> {
        let (open, items, labels) = Default::default();
        Parser { lexer, source, open, items, labels, room: MAX_DATA }
    }

    /// The next outermost datum, or `None` at the end of the text.
    pub fn datum(&mut self) -> Result<Option<TopLevel>, Fault> {
        let mut fold_case = false;
        self.labels = FxHashSet::default();
        loop {
            let token = self.lexer.next_token()?;
            if self.open.is_empty() {
                fold_case = self.lexer.fold_case;
                if token == Token::End {
                    return Ok(None);
                }
            }
            if let Some(syntax) = self.take(token)?
                && let Some(syntax) = self.deliver(syntax)?
            {
                return Ok(Some(TopLevel { syntax, fold_case }));
            }
        }
    }

    /// Takes in a token, and gives the datum that it ends, if any.
    fn take(&mut self, token: Token) -> Result<Option<Syntax>, Fault> {
        self.count(&token)?;
        let start = self.lexer.token_start;
        let opened = match token {
            Token::Open(kind, closer) => {
                Open::Sequence { kind, closer, first: self.items.len(), tail: Tail::None }
            }
            Token::Abbreviation(name) => Open::Abbreviation(name),
            Token::DatumComment => Open::Comment,
            Token::Label => {
                let label = self.lexer.token_text().trim_matches(['#', '=']).parse();
                let label = label.map_err(|_| self.lexer.fault("this label is too large"))?;
                self.labels.insert(label);
                Open::Label(label)
            }
            Token::String => return Ok(Some(self.ending_here(atom::string(&self.lexer)?, start))),
            Token::Atom => return self.word().map(Some),
            Token::Dot => return self.dot().map(|()| None),
            Token::Close(bracket) => return self.close(bracket),
            Token::End => return Err(self.premature_end()),
        };
        self.open.push((opened, start));
        Ok(None)
    }

    fn count(&mut self, token: &Token) -> Result<(), Fault> {
        let data = match token {
            Token::Close(_) | Token::Dot | Token::End => 0,
            Token::Abbreviation(_) => 2,
            _ => 1,
        };
        let too_many = || self.lexer.fault(format!("the text holds more than {MAX_DATA} data"));
        self.room = self.room.checked_sub(data).ok_or_else(too_many)?;
        Ok(())
    }

    fn ending_here(&self, datum: Datum, start: usize) -> Syntax {
        let end = self.lexer.position as u32;
        Syntax { datum, span: Span { source: self.source.clone(), start: start as u32, end } }
    }

    fn word(&self) -> Result<Syntax, Fault> {
        let datum = atom::word(&self.lexer)?;
        if let Datum::LabelRef(label) = datum {
            let mut labelling = self.open.iter().rev().map_while(|open| match open.0 {
                Open::Label(label) => Some(label),
                _ => None,
            });
            if !self.labels.contains(&label) || labelling.any(|own| own == label) {
                return Err(self.lexer.fault(format!("no datum is labelled #{label}=")));
            }
        }
        Ok(self.ending_here(datum, self.lexer.token_start))
    }

    fn dot(&mut self) -> Result<(), Fault> {
        match self.open.last_mut() {
            Some((
                Open::Sequence { kind: Sequence::List, first, tail: tail @ Tail::None, .. },
                _,
            )) if *first < self.items.len() => {
                *tail = Tail::Awaited;
                Ok(())
            }
            // `(a . < . b)` is `(< a b)`.
            Some((Open::Sequence { first, tail: tail @ Tail::Improper, .. }, _))
                if self.lexer.reading.racket_marks =>
            {
                *tail = Tail::None;
                self.items[*first..].rotate_right(1);
                Ok(())
            }
            _ => Err(misplaced_dot(self.lexer.fault("unexpected `.`"))),
        }
    }

    fn close(&mut self, bracket: char) -> Result<Option<Syntax>, Fault> {
        let Some((open, start)) = self.open.pop() else {
            let fault = self.lexer.fault(format!("unexpected `{bracket}`: nothing is open here"));
            return Err(fault.of_kind(FaultKind::Unopened));
        };
        let Open::Sequence { kind, closer, first, tail } = open else {
            return Err(self.lexer.fault(format!("expected a datum before `{bracket}`")));
        };
        if bracket != closer {
            let line = super::balance::line_of(self.lexer.text, start);
            return Err(self
                .lexer
                .fault(format!("expected `{closer}` but found `{bracket}`"))
                .with_help(format!("the bracket opened on line {line} is closed by `{closer}`")));
        }
        if tail == Tail::Awaited {
            return Err(misplaced_dot(self.lexer.fault("expected a datum after `.`")));
        }
        // A list after a dot leaves its items in place, so `(a . (b . (c …)))` takes linear time.
        if kind == Sequence::List
            && let Some((Open::Sequence { tail: outer @ Tail::Awaited, .. }, _)) =
                self.open.last_mut()
        {
            *outer = if tail == Tail::Improper { tail } else { Tail::Proper };
            return Ok(None);
        }
        let items = self.items.split_off(first);
        let datum = match kind {
            Sequence::List if tail == Tail::Improper => Datum::Dotted(items.into()),
            Sequence::List => Datum::List(items.into()),
            Sequence::Vector => Datum::Vector(items.into()),
            Sequence::Table(prefix) => {
                if let Some(wrong) = items.iter().find(|item| item.items_and_tail().0.is_empty()) {
                    return Err(at(wrong, "a table's entry is written (key . value)"));
                }
                Datum::Prefixed(prefix, items.into())
            }
            Sequence::Bytes => Datum::Bytes(items.iter().map(byte).collect::<Result<_, _>>()?),
        };
        Ok(Some(self.ending_here(datum, start)))
    }

    /// Hands a datum to what waits for it, and gives it back if nothing does.
    fn deliver(&mut self, mut syntax: Syntax) -> Result<Option<Syntax>, Fault> {
        while let Some((open, start)) = self.open.last_mut() {
            let start = *start;
            let datum = match open {
                Open::Sequence { tail: Tail::None, .. } => {
                    self.items.push(syntax);
                    return Ok(None);
                }
                Open::Sequence { tail: tail @ Tail::Awaited, .. } => {
                    let (items, end) = syntax.items_and_tail();
                    *tail = if end.is_some() { Tail::Improper } else { Tail::Proper };
                    self.items.extend(items.iter().chain(end).cloned());
                    return Ok(None);
                }
                Open::Sequence { .. } => {
                    return Err(misplaced_dot(at(&syntax, "only one datum may follow `.`")));
                }
                Open::Comment => {
                    self.open.pop();
                    return Ok(None);
                }
                Open::Label(label) => Datum::Labelled(*label, vec![syntax].into()),
                Open::Abbreviation(BOX) => Datum::Prefixed(Prefix::Box, vec![syntax].into()),
                Open::Abbreviation(name) => {
                    let end = start as u32 + 1;
                    let span = Span { source: self.source.clone(), start: start as u32, end };
                    let mark = Syntax { datum: Datum::Symbol((*name).into()), span };
                    Datum::List(vec![mark, syntax].into())
                }
            };
            self.open.pop();
            syntax = self.ending_here(datum, start);
        }
        Ok(Some(syntax))
    }

    fn premature_end(&self) -> Fault {
        match self.open.iter().find(|open| matches!(open.0, Open::Sequence { .. })) {
            Some((_, start)) => Fault::new("this parenthesis is never closed", *start, start + 1)
                .of_kind(FaultKind::Unclosed),
            None => {
                let start = self.open.last().map_or(0, |open| open.1);
                Fault::new("expected a datum after this mark", start, start + 1)
                    .of_kind(FaultKind::Unfinished)
            }
        }
    }
}

fn at(syntax: &Syntax, message: &str) -> Fault {
    Fault::new(message, syntax.span.start as usize, syntax.span.end as usize)
}

fn misplaced_dot(fault: Fault) -> Fault {
    fault.with_help("a dot goes before the last item of a list, as in (a b . c)")
}

fn byte(item: &Syntax) -> Result<u8, Fault> {
    if let Datum::Number(number) = &item.datum
        && let Number::Int(value) = **number
        && let Ok(byte) = u8::try_from(value)
    {
        return Ok(byte);
    }
    Err(at(item, "a bytevector holds only exact integers from 0 to 255"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_beyond_the_limit_are_refused() {
        let read = |room| {
            let source = Source::new("test", "(a '(b) . c)");
            let mut parser =
                Parser { room, ..Parser::new(Lexer::new(&source.text, 0, false), &source) };
            parser.datum().err().map(|fault| fault.message)
        };
        assert_eq!(read(7), None);
        assert_eq!(read(6).unwrap(), "the text holds more than 20000000 data");
    }
}
