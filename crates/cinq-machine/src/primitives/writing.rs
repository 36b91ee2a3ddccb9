//! Output.

use cinq_syntax::dialect::Notation;

use super::{Definition, args, ports};
use crate::Machine;
use crate::heap::Stream;
use crate::output::Channel;
use crate::print::Style;
use crate::request::Request;
use crate::stop::Outcome;
use crate::value::{Console, Value};

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::effect("display", 1, 2, |m, args| show(m, args, Style::Display, "")),
    Definition::effect("displayln", 1, 2, |m, args| show(m, args, Style::Display, "\n")),
    Definition::effect("write", 1, 2, write),
    Definition::effect("write-simple", 1, 2, write),
    Definition::effect("write-shared", 1, 2, |m, args| show(m, args, Style::Shared, "")),
    Definition::effect("write-line", 1, 2, write_line),
    Definition::effect("writeln", 1, 2, write_line),
    Definition::effect("pp", 1, 2, write_line),
    Definition::effect("pretty-write", 1, 2, write_line),
    Definition::effect("pretty-display", 1, 2, |m, args| show(m, args, Style::Display, "\n")),
    Definition::effect("print", 1, 2, |m, args| show(m, args, print_style(m), "")),
    Definition::effect("println", 1, 2, print_line),
    Definition::effect("pretty-print", 1, 2, print_line),
    Definition::effect("newline", 0, 1, |m, args| put_text(m, args.first(), "\n")),
    Definition::effect("fresh-line", 0, 1, fresh_line),
    Definition::effect("write-char", 1, 2, |m, args| {
        put_text(m, args.get(1), args::char(args[0])?.encode_utf8(&mut [0; 4]))
    }),
    Definition::effect("write-string", 1, 4, |m, args| {
        let chars = args::chars(m, args[0])?;
        let range = args::range(m, args.get(2..).unwrap_or(&[]), chars.len())?;
        m.heap.add_work(range.len());
        let text: String = chars[range].iter().collect();
        put_text(m, args.get(1), &text)
    }),
    Definition::effect("write-u8", 1, 2, |m, args| {
        put_bytes(m, args.get(1), vec![args::byte(args[0])?])
    }),
    Definition::effect("write-bytevector", 1, 4, |m, args| {
        let bytes = args::bytevector(m, args[0])?;
        let range = args::range(m, args.get(2..).unwrap_or(&[]), bytes.len())?;
        m.heap.add_work(range.len());
        put_bytes(m, args.get(1), bytes[range].to_vec())
    }),
    Definition::effect("flush-output-port", 0, 1, flush),
    Definition::effect("flush-output", 0, 1, flush),
    Definition::effect("%print-value", 2, 2, print_value),
];

pub(super) fn print_style(m: &Machine) -> Style {
    m.printing().print.into()
}

/// Writes to the port that was `given`, or else to the current one.
pub(super) fn put_text(m: &mut Machine, given: Option<&Value>, text: &str) -> Outcome<Value> {
    let port = ports::usable(m, given, false, true)?;
    match (port, ports::stream(m, port)) {
        (Value::Console(Console::ERROR), _) => m.output.write(Channel::Error, text),
        (_, None) => m.output.write(Channel::Out, text),
        (_, Some(Stream::TextFile(path))) => append(m, path, text.into())?,
        _ => {
            if let Some(Stream::TextOutput(written)) = grow(m, port, text.len())? {
                written.push_str(text);
            }
        }
    }
    Ok(Value::Unspecified)
}

fn put_bytes(m: &mut Machine, given: Option<&Value>, bytes: Vec<u8>) -> Outcome<Value> {
    let port = ports::usable(m, given, false, false)?;
    if let Some(Stream::BinaryFile(path)) = ports::stream(m, port) {
        append(m, path, bytes)?;
    } else if let Some(Stream::BinaryOutput(written)) = grow(m, port, bytes.len())? {
        written.extend(bytes);
    }
    Ok(Value::Unspecified)
}

/// Accounts for `bytes` more in a port that keeps what is written to it.
fn grow(m: &mut Machine, port: Value, bytes: usize) -> Outcome<Option<&mut Stream>> {
    m.reserve(bytes)?;
    m.heap.charge(bytes);
    Ok(ports::stream_mut(m, port))
}

fn append(m: &Machine, path: &str, bytes: Vec<u8>) -> Outcome<()> {
    ports::ask_file(m, path, "write", |path| Request::AppendFile(path, bytes)).map(drop)
}

fn show(m: &mut Machine, args: &[Value], style: Style, ending: &str) -> Outcome<Value> {
    let text = m.print_for_program(args[0], style)? + ending;
    put_text(m, args.get(1), &text)
}

fn write(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    show(m, args, Style::Write, "")
}

fn write_line(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    show(m, args, Style::Write, "\n")
}

fn print_line(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    show(m, args, print_style(m), "\n")
}

/// Files and the error port keep no column, so they always get a new line.
fn fresh_line(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let port = ports::usable(m, args.first(), false, true)?;
    let is_fresh = match ports::stream(m, port) {
        Some(Stream::TextOutput(written)) => written.is_empty() || written.ends_with('\n'),
        None if port != Value::Console(Console::ERROR) => !m.output.mid_line,
        _ => false,
    };
    put_text(m, args.first(), if is_fresh { "" } else { "\n" })
}

/// No port has a buffer of its own, so this only checks its argument.
fn flush(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let port = args.first().and_then(|&port| ports::traits(m, port));
    ports::usable(m, args.first(), false, port.is_none_or(|port| port.textual))?;
    Ok(Value::Unspecified)
}

/// Prints the value of a form at the top of a module, if top-level values are being printed.
fn print_value(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let style = Notation::named(args::symbol(m, args[0])?).map_or(Style::Write, Style::from);
    if m.output.values.is_some() {
        // Whether values are printed is the host's choice, which must not show in work.
        m.without_work(|m| {
            m.print_top_level(args[1], |m, value| m.print_for_program(value, style))
        })?;
    }
    Ok(Value::Unspecified)
}
