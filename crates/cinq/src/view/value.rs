//! Values.

use std::fmt;

use cinq_machine::print::Style;
use cinq_machine::value;

use crate::Machine;

/// A value in a machine. It displays as `write` prints it.
#[derive(Clone, Copy)]
pub struct Value<'m> {
    pub(crate) machine: &'m Machine,
    pub(crate) value: value::Value,
}

impl<'m> Value<'m> {
    /// Its text in at most `width` characters. This is quick however large the value is.
    /// A value of a teaching language is shown as that language prints it.
    pub fn abbreviated(&self, width: usize) -> String {
        self.machine.core.abbreviate(self.value, self.machine.core.view_style(), width)
    }

    /// Whether it is what `set!`, `define` and `display` give.
    pub fn is_unspecified(&self) -> bool {
        self.value == value::Value::Unspecified
    }

    /// The exact integer that it is, if it is one that fits.
    pub fn as_integer(&self) -> Option<i64> {
        if let value::Value::Int(n) = self.value { Some(n) } else { None }
    }

    /// The real number that it is, if it is one, to the nearest double.
    pub fn as_float(&self) -> Option<f64> {
        self.machine.core.heap.as_number(self.value)?.to_f64().ok()
    }

    /// The boolean that it is, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        matches!(self.value, value::Value::True | value::Value::False).then(|| self.value.is_true())
    }

    /// The characters of a string.
    pub fn as_string(&self) -> Option<String> {
        self.machine.core.heap.as_string(self.value).map(|chars| chars.iter().collect())
    }

    /// The items of a proper list.
    pub fn as_list(&self) -> Option<Vec<Value<'m>>> {
        let heap = &self.machine.core.heap;
        heap.length(self.value)?;
        Some(heap.items(self.value).map(|item| self.machine.view(item)).collect())
    }

    /// The name that a procedure was defined under.
    pub fn procedure_name(&self) -> Option<&'m str> {
        self.machine.core.procedure_name(self.value)
    }

    /// What it displays as.
    pub(crate) fn text(&self) -> String {
        let text = self.machine.core.print(self.value, Style::Write);
        text.unwrap_or_else(|_| self.abbreviated(1000))
    }

    /// Like [`Value::abbreviated`], but a named procedure is just its name, as in an expression.
    pub(crate) fn as_operand(&self, width: usize) -> String {
        match self.procedure_name() {
            Some(name) => cinq_machine::print::cut(name.to_owned(), width),
            None => self.abbreviated(width),
        }
    }
}

impl fmt::Display for Value<'_> {
    /// A value too large to print whole is abbreviated.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.abbreviated(200))
    }
}
