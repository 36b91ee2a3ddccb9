//! Input. A read from the console takes nothing until the host has supplied enough to finish it.

use cinq_syntax::reader::{self, ReadError};

use super::{Definition, Intrinsic, args, ports};
use crate::Machine;
use crate::ctx::extent;
use crate::heap::{Object, Port, Stream, TextInput};
use crate::request::Request;
use crate::stop::{Fault, FaultKind, Limit, Outcome, Stop};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::constant("eof", || Value::Eof),
    Definition::pure("eof-object", 0, 0, |_, _| Ok(Value::Eof)),
    Definition::pure("eof-object?", 1, 1, |_, args| Ok((args[0] == Value::Eof).into()))
        .intrinsic(Intrinsic::IsEof),
    // It skips bad text as it fails, so the fused runner must not try it and then fall back.
    Definition::control("read", 0, 1, |m, args| {
        let is_console = matches!(ports::usable(m, args.first(), true, true)?, Value::Console(_));
        match read(m, args)? {
            Value::Eof if is_console && m.language.dialect().ends_with_input => m.abandon(),
            datum => m.give(datum),
        }
        Ok(())
    }),
    Definition::effect("read-char", 0, 1, |m, args| next_char(m, args, true)),
    // If it has to ask for input it fails, which changes nothing.
    Definition::pure("peek-char", 0, 1, |m, args| next_char(m, args, false)),
    Definition::effect("char-ready?", 0, 1, |m, args| {
        next_char(m, args, false).map(|_| Value::True)
    }),
    Definition::effect("read-line", 0, 2, read_line),
    Definition::effect("read-string", 1, 2, read_string),
    Definition::effect("read-u8", 0, 1, |m, args| next_byte(m, args, true)),
    Definition::effect("peek-u8", 0, 1, |m, args| next_byte(m, args, false)),
    Definition::effect("u8-ready?", 0, 1, |m, args| next_byte(m, args, false).map(|_| Value::True)),
    Definition::effect("read-bytevector", 1, 2, read_bytevector),
    Definition::effect("read-bytevector!", 1, 4, read_into_bytevector),
];

/// Roughly the most heap that one byte of a datum's text becomes.
pub(super) const BYTES_PER_BYTE_READ: usize = 24;

impl Machine {
    /// Whether the console's input has ended, and nothing of it is left to read.
    pub fn has_read_all_input(&self) -> bool {
        let TextInput { text, position, .. } = &self.outside.input;
        self.outside.input_ended && text.get(*position..).is_none_or(|rest| rest.trim().is_empty())
    }
}

/// What a textual port has not yet given.
struct Unread<'m> {
    port: Value,
    text: &'m str,
    fold_case: bool,
    more_may_follow: bool,
}

fn unread<'m>(m: &'m Machine, given: Option<&Value>) -> Outcome<Unread<'m>> {
    let port = ports::usable(m, given, true, true)?;
    let (input, more_may_follow) = match ports::stream(m, port) {
        Some(Stream::TextInput(input)) => (input, false),
        _ => (&m.outside.input, !m.outside.input_ended),
    };
    let text = input.text.get(input.position..).unwrap_or("");
    Ok(Unread { port, text, fold_case: input.fold_case, more_may_follow })
}

/// Moves a textual port on by `bytes`, and notes a change in whether it folds case.
#[inline]
fn advance(m: &mut Machine, port: Value, bytes: usize, fold_case: Option<bool>) {
    let update = |input: &mut TextInput| {
        input.position += bytes;
        input.fold_case = fold_case.unwrap_or(input.fold_case);
    };
    match ports::stream_mut(m, port) {
        Some(Stream::TextInput(input)) => update(input),
        _ => update(&mut m.outside.input),
    }
}

/// Asks for more input, unless the `text` that was too little is already too much to hold.
fn wait<T>(m: &Machine, text: &str) -> Outcome<T> {
    m.reserve(text.len().saturating_mul(size_of::<char>()))?;
    Stop::Request(Request::Input).into()
}

/// ASCII from a string or a file needs none of the general checks.
#[inline(always)]
fn next_char(m: &mut Machine, args: &[Value], consume: bool) -> Outcome<Value> {
    if let [port] = *args
        && let Some(Object::Port(open)) = m.heap.object(port)
        && let Port { open: true, stream: Stream::TextInput(input) } = &**open
        && let Some(&byte @ 0..0x80) = input.text.as_bytes().get(input.position)
    {
        if consume {
            advance(m, port, 1, None);
        }
        return Ok(Value::char(byte.into()));
    }
    let Unread { port, text, more_may_follow, .. } = unread(m, args.first())?;
    let Some(c) = text.chars().next() else {
        return if more_may_follow { wait(m, text) } else { Ok(Value::Eof) };
    };
    if consume {
        advance(m, port, c.len_utf8(), None);
    }
    Ok(Value::char(c))
}

/// A line ends in LF, CR or both, which makes Racket's second argument needless.
fn read_line(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Unread { port, text, more_may_follow, .. } = unread(m, args.first())?;
    let (line, rest) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
    if more_may_follow && matches!(rest, "" | "\r") {
        return wait(m, text);
    }
    if text.is_empty() {
        return Ok(Value::Eof);
    }
    let ending = if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) };
    take_string(m, port, line.to_owned(), ending)
}

fn read_string(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let count = args::natural(m, args[0])?;
    let Unread { port, text, more_may_follow, .. } = unread(m, args.get(1))?;
    let taken: String = text.chars().take(count).collect();
    if more_may_follow && taken.chars().count() < count {
        return wait(m, text);
    }
    if text.is_empty() && count > 0 { Ok(Value::Eof) } else { take_string(m, port, taken, 0) }
}

fn take_string(m: &mut Machine, port: Value, text: String, skipped: usize) -> Outcome<Value> {
    m.reserve(text.len() * size_of::<char>())?;
    advance(m, port, text.len() + skipped, None);
    Ok(m.heap.string(&text))
}

fn read(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Unread { port, text, mut fold_case, more_may_follow } = unread(m, args.first())?;
    // Parsing takes memory too, so it must not go further than the datum could be kept.
    let affordable = &text[..text.floor_char_boundary(m.limits.memory / BYTES_PER_BYTE_READ)];
    let is_cut = affordable.len() < text.len();
    let why = match reader::read_datum(affordable, &mut fold_case, more_may_follow || is_cut) {
        Ok(Some((datum, used))) => {
            m.reserve(used.saturating_mul(BYTES_PER_BYTE_READ))?;
            advance(m, port, used, Some(fold_case));
            return Ok(m.heap.quote(&datum, &[]));
        }
        Ok(None) => {
            advance(m, port, text.len(), Some(fold_case));
            return Ok(Value::Eof);
        }
        Err(ReadError::Incomplete) if is_cut => return Stop::Limit(Limit::Memory).into(),
        Err(ReadError::Incomplete) if more_may_follow => return wait(m, text),
        Err(ReadError::Incomplete) => "the text ends inside a datum".to_owned(),
        Err(ReadError::Invalid(why)) => why,
    };
    // A loop that catches the error and reads again must not meet the same text for ever. Without
    // a handler the transition fails, and so must change nothing.
    if extent::has_handler(&m.heap, m.extent) {
        let after_line = text.trim_start().split_once('\n').map_or("", |(_, after)| after);
        advance(m, port, text.len() - after_line.len(), None);
    }
    Fault::new(FaultKind::Read, why, &[]).into()
}

/// Up to `count` bytes of a binary port, or `None` if some are wanted and it has none.
fn next_bytes(
    m: &mut Machine,
    given: Option<&Value>,
    count: usize,
    consume: bool,
) -> Outcome<Option<Vec<u8>>> {
    let port = ports::usable(m, given, true, false)?;
    let Some(Stream::BinaryInput(bytes, position)) = ports::stream_mut(m, port) else {
        return Ok(None);
    };
    let rest = bytes.get(*position..).unwrap_or(&[]);
    let taken = rest[..count.min(rest.len())].to_vec();
    *position += if consume { taken.len() } else { 0 };
    Ok((count == 0 || !taken.is_empty()).then_some(taken))
}

fn next_byte(m: &mut Machine, args: &[Value], consume: bool) -> Outcome<Value> {
    let bytes = next_bytes(m, args.first(), 1, consume)?;
    Ok(bytes.map_or(Value::Eof, |bytes| Value::Int(bytes[0].into())))
}

fn read_bytevector(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let bytes = next_bytes(m, args.get(1), args::natural(m, args[0])?, true)?;
    Ok(bytes.map_or(Value::Eof, |bytes| m.heap.allocate(Object::Bytevector(bytes))))
}

fn read_into_bytevector(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let length = args::bytevector(m, args[0])?.len();
    let range = args::range(m, args.get(2..).unwrap_or(&[]), length)?;
    let target = args::reference(args[0])?;
    let Some(bytes) = next_bytes(m, args.get(1), range.len(), true)? else { return Ok(Value::Eof) };
    let filled = range.start..range.start + bytes.len();
    if let Object::Bytevector(target) = m.heap.sequence_mut(target, &filled) {
        target[filled].copy_from_slice(&bytes);
    }
    Ok(Value::Int(bytes.len() as i64))
}
