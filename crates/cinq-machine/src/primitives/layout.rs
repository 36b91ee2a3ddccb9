//! The keyword options of Racket's `~a`, `~s`, `~v` and `~r`.

use super::args;
use crate::Machine;
use crate::stop::Outcome;
use crate::value::Value;

/// Bounds widths and precisions, so that neither asks for a huge string.
const MOST_COLUMNS: usize = 10_000;

/// Where text stands in a field that is wider than it.
#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Center,
    Right,
}

pub(super) struct Layout {
    pub separator: String,
    pub precision: usize,
    pub keeps_zeros: bool,
    min_width: usize,
    align: Option<Align>,
    padding: Vec<char>,
}

impl Layout {
    /// Separates the values to print from the options, which are each a keyword and its value.
    pub fn split(m: &Machine, args: &[Value], separator: &str) -> Outcome<(Vec<Value>, Layout)> {
        let mut layout = Layout {
            separator: separator.into(),
            precision: 6,
            keeps_zeros: false,
            min_width: 0,
            align: None,
            padding: vec![' '],
        };
        let (mut values, mut rest) = (Vec::new(), args);
        while let [first, others @ ..] = rest {
            rest = match others {
                [value, others @ ..] if name(m, *first).starts_with("#:") => {
                    layout.set(m, *first, *value)?;
                    others
                }
                _ => {
                    values.push(*first);
                    others
                }
            };
        }
        Ok((values, layout))
    }

    fn set(&mut self, m: &Machine, keyword: Value, value: Value) -> Outcome<()> {
        let columns = |value| args::within(m, value, 0..MOST_COLUMNS + 1, "a number of columns");
        match (name(m, keyword), name(m, value)) {
            ("#:separator", _) => self.separator = args::string(m, value)?,
            ("#:min-width", _) => self.min_width = columns(value)?,
            ("#:pad-string", _) => self.padding = args::chars(m, value)?.to_vec(),
            ("#:align", "left") => self.align = Some(Align::Left),
            ("#:align", "center") => self.align = Some(Align::Center),
            ("#:align", "right") => self.align = Some(Align::Right),
            ("#:align", _) => return args::expected("left, center or right", value),
            ("#:precision", _) => match m.heap.items(value).take(3).collect::<Vec<_>>()[..] {
                [sign, places] if name(m, sign) == "=" => {
                    (self.precision, self.keeps_zeros) = (columns(places)?, true);
                }
                _ => self.precision = columns(value)?,
            },
            _ => return args::out_of_range("this option is not supported:", &[keyword]),
        }
        Ok(())
    }

    /// `text` in a field of the least width, aligned as `usual` unless an option says otherwise.
    pub fn pad(&self, text: &str, usual: Align) -> String {
        let spare = self.min_width.saturating_sub(text.chars().count());
        let before = match self.align.unwrap_or(usual) {
            Align::Left => 0,
            Align::Center => spare / 2,
            Align::Right => spare,
        };
        let fill = |count| self.padding.iter().copied().cycle().take(count);
        fill(before).chain(text.chars()).chain(fill(spare - before)).collect()
    }
}

/// A symbol's name, or nothing for any other value.
fn name(m: &Machine, value: Value) -> &str {
    if let Value::Symbol(symbol) = value { m.heap.name(symbol) } else { "" }
}
