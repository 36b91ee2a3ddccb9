//! Printing as the teaching languages do: each value as the calls that would construct it.

use cinq_number::Number;

use super::{Printer, Task};
use crate::heap::{Object, Pair, RecordStyle, TableKind, complex_number};
use crate::value::Value;

/// The most decimal places of a fraction. One that needs more keeps its bar.
const MOST_PLACES: usize = 64;

impl Printer<'_> {
    /// Prints `value` if it looks different in this style, and says whether it did.
    pub(super) fn constructed(&mut self, value: Value, abbreviates_lists: bool) -> bool {
        let heap = &self.machine.heap;
        match (value, heap.object(value)) {
            (Value::Nil, _) => self.text += "'()",
            (Value::Unspecified, _) => self.text += "(void)",
            (Value::Float(x), _) => self.decimal(&Number::Float(x.get())),
            (_, Some(Object::Number(number))) if number.byte_size() <= MOST_PLACES * 8 => {
                self.decimal(number);
            }
            (_, Some(&Object::Complex(re, im))) => self.decimal(&complex_number(re, im)),
            (Value::Symbol(_), _) => {
                self.text.push('\'');
                self.atom(value);
            }
            (Value::Pair(pair), _) => {
                let Pair { car, cdr } = heap.pairs[pair].get();
                if abbreviates_lists && self.labels.is_empty() {
                    self.text += "(list ";
                    self.tasks.push(Task::Tail(cdr, false));
                } else {
                    self.text += "(cons ";
                    self.tasks.extend([Task::Text(")"), Task::Value(cdr, false), Task::Text(" ")]);
                }
                self.tasks.push(Task::Value(car, false));
            }
            // A view is more use with the name.
            (Value::Closure(_), _) if self.is_glance => {
                self.text += self.machine.procedure_name(value).unwrap_or("(lambda ...)");
            }
            (Value::Closure(closure), _) => {
                let count = self.machine.code.signature(heap.closures[closure].lambda).required;
                self.anonymous(count as usize);
            }
            (Value::Primitive(_), _) => {
                self.text += self.machine.procedure_name(value).unwrap_or_default();
            }
            (_, Some(Object::RecordProcedure(procedure))) if self.is_glance => {
                self.text += &procedure.name;
            }
            (_, Some(Object::RecordProcedure(procedure))) => {
                self.anonymous(procedure.role.argument_count());
            }
            (_, Some(Object::Promise(_))) => self.text += "(delay ...)",
            (_, Some(Object::Vector(items))) => self.constructor("(vector", items, ")", false),
            (_, Some(Object::Box(contents))) => {
                self.constructor("(box", std::slice::from_ref(contents), ")", false);
            }
            (_, Some(Object::Table(table))) => {
                let is_immutable = table.kind == TableKind::Immutable;
                self.text += if is_immutable { "(make-immutable-hash" } else { "(make-hash" };
                let is_empty = table.entries().len() == 0;
                self.text += if is_empty { "" } else { " (list" };
                self.tasks.push(Task::Text(if is_empty { ")" } else { "))" }));
                let start = self.tasks.len();
                for (key, value) in table.entries().take(self.most) {
                    self.tasks.extend([Task::Text(" (cons "), Task::Value(key, false)]);
                    self.tasks.extend([
                        Task::Text(" "),
                        Task::Value(value, false),
                        Task::Text(")"),
                    ]);
                }
                self.tasks[start..].reverse();
            }
            _ => match heap.record(value) {
                Some((of, fields)) if of.style == RecordStyle::Transparent => {
                    self.constructor(&format!("(make-{}", of.name), fields, ")", false);
                }
                Some((of, [])) if &*of.name == "void" => self.text += "(void)",
                _ => return false,
            },
        }
        true
    }

    fn anonymous(&mut self, parameters: usize) {
        let names: Vec<String> = (1..=parameters).map(|index| format!("a{index}")).collect();
        self.text += &format!("(lambda ({}) ...)", names.join(" "));
    }

    /// An inexact number is marked `#i`, so that an exact fraction can be written with a point.
    fn decimal(&mut self, number: &Number) {
        if !number.is_exact() {
            self.text += &format!("#i{}", self.machine.printing().floats.spell(number));
        } else if let Number::Complex(_) = number {
            let imaginary = exact_decimal(&number.imag_part());
            let sign = if imaginary.starts_with('-') { "" } else { "+" };
            self.text += &format!("{}{sign}{imaginary}i", exact_decimal(&number.real_part()));
        } else {
            self.text += &exact_decimal(number);
        }
    }
}

/// An exact real number, with a point if its digits come to an end.
fn exact_decimal(number: &Number) -> String {
    let (mut scaled, ten) = (number.clone(), Number::Int(10));
    for places in 0..=MOST_PLACES {
        if scaled.is_integer() {
            let digits = scaled.to_string();
            let (sign, digits) = digits.split_at(usize::from(digits.starts_with('-')));
            let digits = format!("{digits:0>width$}", width = places + 1);
            let (whole, fraction) = digits.split_at(digits.len() - places);
            return format!("{sign}{whole}{}{fraction}", if places == 0 { "" } else { "." });
        }
        let Ok(next) = scaled.mul(&ten) else { break };
        scaled = next;
    }
    number.to_string()
}
