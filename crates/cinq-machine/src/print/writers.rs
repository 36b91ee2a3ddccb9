//! Structures that print themselves.
//!
//! The printer cannot call the program. So a primitive that meets such a structure fails and lists
//! it. The library then calls the writers, puts their texts in the extent, and calls the primitive
//! again. Views and error messages call no writer, and show the structure as they would any other.

use super::{Printer, Style};
use crate::Machine;
use crate::ctx::extent;
use crate::heap::Object;
use crate::stop::{Fault, FaultKind, Outcome, Stop};
use crate::value::Value;

/// The message of that fault, whose irritants are structures, writers and modes by turns.
const NEEDS_WRITERS: &str = "a structure must print itself:";

/// What the texts are bound to in the extent: a table from structures to lists of `(mode . text)`.
const TEXTS: &str = "%texts";

impl Machine {
    /// Like [`Machine::print`], for a primitive that prints on the program's behalf.
    pub(crate) fn print_for_program(&self, value: Value, style: Style) -> Outcome<String> {
        let mut wanted = Vec::new();
        let text = self.print_wanting(value, style, Some(&mut wanted))?;
        if wanted.is_empty() {
            Ok(text)
        } else {
            Fault::new(FaultKind::Type, NEEDS_WRITERS, &wanted).into()
        }
    }

    /// If a primitive has stopped for want of such texts, passes its call on to the library.
    #[cold]
    pub(crate) fn ask_writers(&mut self, stop: Box<Stop>, args: &[Value]) -> Outcome<()> {
        let Stop::Fault(fault) = &*stop else { return Err(stop) };
        if !fault.message.ends_with(NEEDS_WRITERS) {
            return Err(stop);
        }
        let wanted: Vec<Value> =
            fault.irritants.chunks(3).map(|three| self.heap.list(three)).collect();
        let leading = [self.texts().unwrap_or(Value::False), self.heap.list(&wanted), self.clo];
        let helper = self.library_value("racket::%print-with-writers");
        self.call(helper, &[&leading, args].concat());
        Ok(())
    }

    fn texts(&self) -> Option<Value> {
        extent::named_value(&self.heap, self.extent, TEXTS)
    }
}

impl Printer<'_> {
    /// Prints the text of `value`, or asks for it, if it prints itself. Says whether it does.
    pub(super) fn own_text(&mut self, value: Value, quoted: bool) -> bool {
        let heap = &self.machine.heap;
        let Some(wanted) = &mut self.wanted else { return false };
        let Some((of, _)) = heap.record(value).filter(|(of, _)| of.writer.is_true()) else {
            return false;
        };
        let mode = match self.style {
            Style::Print => Value::Int(quoted.into()),
            style => Value::from(style != Style::Display),
        };
        let known = match self.machine.texts().and_then(|texts| heap.object(texts)) {
            Some(Object::Table(texts)) => texts.get(heap, value).unwrap_or(Value::Nil),
            _ => Value::Nil,
        };
        // There are four modes.
        let entry = heap
            .items(known)
            .take(4)
            .filter_map(|entry| heap.pair(entry))
            .find(|entry| entry.car == mode);
        match entry.and_then(|entry| heap.as_string(entry.cdr)) {
            Some(text) => self.text.extend(text),
            None => {
                wanted.extend([value, of.writer, mode]);
                // This counts towards the limit on the text, and so bounds the list.
                self.text += "#<not yet written>";
            }
        }
        true
    }
}
