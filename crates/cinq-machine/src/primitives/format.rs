//! Format strings, and Racket's `~a` family.

use super::layout::{Align, Layout};
use super::numbers::functions::decimal_string;
use super::writing::{print_style, put_text};
use super::{Arity, Definition, MANY, args, ports};
use crate::Machine;
use crate::print::Style;
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::{Console, Value};

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::effect("format", 1, MANY, format),
    Definition::effect("printf", 1, MANY, |m, args| print_to(m, None, args[0], &args[1..])),
    Definition::effect("fprintf", 2, MANY, |m, args| {
        print_to(m, args.first(), args[1], &args[2..])
    }),
    Definition::effect("eprintf", 1, MANY, |m, args| {
        print_to(m, Some(&ports::current(m, Console::ERROR)), args[0], &args[1..])
    }),
    Definition::pure("~a", 0, MANY, |m, args| join(m, args, Style::Display, "")),
    Definition::pure("~s", 0, MANY, |m, args| join(m, args, Style::Write, " ")),
    Definition::pure("~v", 0, MANY, |m, args| join(m, args, print_style(m), " ")),
    Definition::pure("~r", 1, MANY, decimal),
];

/// `template` with its directives replaced by `values`, all of which it must use.
pub(super) fn interpolate(m: &Machine, template: Value, values: &[Value]) -> Outcome<String> {
    let complain = |kind, message: &str| Fault::new(kind, message, &[template]).into();
    let chars = args::chars(m, template)?;
    m.heap.add_work(chars.len());
    let mut chars = chars.iter().copied().peekable();
    let (mut text, mut values) = (String::new(), values.iter().copied());
    while let Some(c) = chars.next() {
        if c != '~' {
            text.push(c);
            continue;
        }
        match chars.next().map(|directive| directive.to_ascii_lowercase()) {
            Some('~') => text.push('~'),
            Some('%' | 'n') => text.push('\n'),
            Some(space) if space.is_whitespace() => {
                while chars.next_if(|c| c.is_whitespace()).is_some() {}
            }
            Some(directive) if "asvecdbox".contains(directive) => {
                let Some(value) = values.next() else {
                    return complain(FaultKind::Arity, "too few arguments for the format string");
                };
                text += &field(m, directive, value)?;
                m.reserve(text.len())?;
            }
            _ => return complain(FaultKind::Range, "a ~ starts no known directive in"),
        }
    }
    match values.next() {
        Some(_) => complain(FaultKind::Arity, "too many arguments for the format string"),
        None => Ok(text),
    }
}

fn field(m: &Machine, directive: char, value: Value) -> Outcome<String> {
    let radix = match directive {
        's' => return m.print_for_program(value, Style::Write),
        'v' | 'e' => return m.print_for_program(value, print_style(m)),
        'b' => 2,
        'o' => 8,
        'x' => 16,
        _ => return m.print_for_program(value, Style::Display),
    };
    Ok(args::number(m, value)?.to_string_radix(radix)?)
}

/// Racket's `(format template …)`, or MIT's with a destination first: `#f`, `#t` or a port.
fn format(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match *args {
        [Value::True, template, ref values @ ..] => print_to(m, None, template, values),
        [port, template, ref values @ ..] if ports::traits(m, port).is_some() => {
            print_to(m, Some(&port), template, values)
        }
        [Value::False, template, ref values @ ..] | [template, ref values @ ..] => {
            let text = interpolate(m, template, values)?;
            string(m, &text)
        }
        [] => unreachable!("the arity asks for an argument"),
    }
}

fn print_to(
    m: &mut Machine,
    port: Option<&Value>,
    template: Value,
    values: &[Value],
) -> Outcome<Value> {
    let text = interpolate(m, template, values)?;
    put_text(m, port, &text)
}

fn join(m: &mut Machine, args: &[Value], style: Style, separator: &str) -> Outcome<Value> {
    let (values, layout) = Layout::split(m, args, separator)?;
    let mut text = String::new();
    for (index, &value) in values.iter().enumerate() {
        text += if index == 0 { "" } else { &layout.separator };
        text += &m.print_for_program(value, style)?;
        m.reserve(text.len())?;
    }
    string(m, &layout.pad(&text, Align::Left))
}

/// `~r`: a real number in positional notation, without the zeros that end its fraction.
fn decimal(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (values, layout) = Layout::split(m, args, "")?;
    Arity::exactly(1).check(values.len())?;
    let fixed = decimal_string(m, values[0], layout.precision)?;
    let text = if layout.keeps_zeros { &fixed } else { fixed.trim_end_matches('0') };
    string(m, &layout.pad(text.trim_end_matches('.'), Align::Right))
}

fn string(m: &mut Machine, text: &str) -> Outcome<Value> {
    m.reserve(text.len() * size_of::<char>())?;
    Ok(m.heap.string(text))
}
