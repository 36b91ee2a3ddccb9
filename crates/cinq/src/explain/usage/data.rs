//! The evidence that a value gives: a literal, a global's data or an example's operand.

use cinq_machine::Machine;
use cinq_machine::heap::Object;
use cinq_machine::print::Style;
use cinq_machine::value::Value;

use super::{Part, Type, Types, kind};

/// The most parts of one value that are looked at.
const MOST_PARTS: usize = 60;
/// The most characters of a literal.
const LITERAL_WIDTH: usize = 24;

impl Types {
    /// Records that `of` may be `value`, which the code mentions.
    pub(super) fn absorb(&mut self, core: &Machine, value: Value, of: Type) {
        self.absorb_value(core, value, of, true);
    }

    /// Like [`Types::absorb`], but the atoms of an example are of no special interest.
    pub fn absorb_example(&mut self, core: &Machine, value: Value, of: Type) {
        self.absorb_value(core, value, of, false);
        let heap = &core.heap;
        let width = |row| {
            heap.length(row).filter(|_| heap.items(row).all(|it| heap.as_number(it).is_some()))
        };
        let widths: Vec<_> = heap.items(value).take(MOST_PARTS).map(width).collect();
        // Rows of two are more often entries, unless they make a square.
        let is_wide = |width| width > 2 || width == widths.len();
        if let [Some(first), _, ..] = widths[..]
            && is_wide(first)
            && widths.iter().all(|&width| width == Some(first))
        {
            let row = self.part(of, Part::Car);
            self.about(row).hints |= kind::ROW;
        }
    }

    fn absorb_value(&mut self, core: &Machine, value: Value, of: Type, keeps_literals: bool) {
        let mut work = std::collections::VecDeque::from([(value, of)]);
        for _ in 0..MOST_PARTS {
            let Some((value, of)) = work.pop_front() else { break };
            let mut parts = Vec::new();
            let hints = match (value, core.heap.object(value)) {
                (Value::Nil, _) => kind::NULL,
                (Value::False, _) => kind::FALSE,
                (Value::Int(_), _) | (_, Some(Object::Number(_))) => kind::NUMBER,
                (Value::Float(_), _) => kind::NUMBER | kind::FLOAT,
                (Value::Char(_), _) => kind::CHAR,
                (Value::Symbol(_), _) => kind::SYMBOL,
                (_, Some(Object::String(_))) => kind::STRING,
                (_, Some(&Object::Record { of: record, ref fields })) => {
                    self.about(of).add_record(record);
                    parts.extend(
                        (0..).map(|it| Part::Field(record, it)).zip(fields.iter().copied()),
                    );
                    0
                }
                (_, Some(Object::Vector(items))) if self.get(of, Part::Slot(0)).is_none() => {
                    parts.extend(items.first().map(|&item| (Part::Item, item)));
                    0
                }
                _ => {
                    let pair = core.heap.pair(value).into_iter();
                    parts.extend(pair.flat_map(|it| [(Part::Car, it.car), (Part::Cdr, it.cdr)]));
                    0
                }
            };
            self.about(of).hints |= hints;
            let is_atom = hints & (kind::NUMBER | kind::CHAR | kind::SYMBOL | kind::STRING) != 0;
            if is_atom && keeps_literals {
                let text = core.abbreviate(value, Style::Write, LITERAL_WIDTH);
                let quote = if hints == kind::SYMBOL { "'" } else { "" };
                if !text.ends_with('…') {
                    self.about(of).add_literal(format!("{quote}{text}"));
                }
            }
            work.extend(parts.into_iter().map(|(part, inner)| (inner, self.part(of, part))));
        }
    }
}
