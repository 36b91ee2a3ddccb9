//! Printing records, and Racket's tables and sets.

use super::{Printer, Task};
use crate::code::globals::LIBRARY;
use crate::ctx::extent;
use crate::heap::{Object, RecordStyle, RecordType, Table, TableKind};
use crate::value::Value;

impl<'m> Printer<'m> {
    pub(super) fn record(&mut self, of: &'m RecordType, fields: &'m [Value], quoted: bool) {
        let heap = &self.machine.heap;
        let name = of.name.trim_start_matches('<').trim_end_matches('>');
        let hidden = heap.hidden_fields(of);
        let (shown, gap) = (&fields[hidden..], if hidden > 0 { " ..." } else { "" });
        match (of.style, fields) {
            (RecordStyle::Opaque, _) if of.procedure.is_true() => self.procedure(Some(&of.name)),
            (RecordStyle::Opaque, _) => self.text += &format!("#<{name}>"),
            (RecordStyle::Transparent, _) if !self.is_glance && self.machine.hides_fields() => {
                self.text += &format!("#<{name}>");
            }
            (RecordStyle::Record, _) if self.machine.printing().field_names => {
                self.constructor(&format!("#<{name}"), &[], ">", true);
                for (field, &value) in of.fields.iter().zip(fields).rev() {
                    self.tasks.extend([Task::Value(value, true), Task::Text(": ")]);
                    self.tasks.extend([Task::Text(field), Task::Text(" ")]);
                }
            }
            (RecordStyle::Record, _) => self.constructor(&format!("#<{name}"), fields, ">", true),
            (RecordStyle::Set, &[members])
                if let Some(Object::Table(members)) = heap.object(members) =>
            {
                self.set(members, quoted);
            }
            (RecordStyle::Prefab, _) if quoted => {
                self.constructor(&format!("#s({name}"), fields, ")", true)
            }
            _ if quoted => self.constructor(&format!("#(struct:{name}{gap}"), shown, ")", true),
            _ => self.constructor(&format!("({name}{gap}"), shown, ")", false),
        }
    }

    pub(super) fn table(&mut self, table: &Table, quoted: bool) {
        let name = table.equivalence.constructor();
        self.text.extend(if quoted { ["#", name, "("] } else { ["(", name, ""] });
        self.tasks.push(Task::Text(")"));
        let start = self.tasks.len();
        for (index, (key, value)) in table.entries().take(self.most).enumerate() {
            let [before, between, after] = match index {
                _ if !quoted => [" ", " ", ""],
                0 => ["(", " . ", ")"],
                _ => [" (", " . ", ")"],
            };
            self.tasks.extend([Task::Text(before), Task::Value(key, quoted), Task::Text(between)]);
            self.tasks.extend([Task::Value(value, quoted), Task::Text(after)]);
        }
        self.tasks[start..].reverse();
    }

    fn set(&mut self, members: &Table, quoted: bool) {
        let kind = if members.kind == TableKind::Immutable { "" } else { "mutable-" };
        let name = members.equivalence.constructor().replace("hash", "set");
        self.text.extend(if quoted { ["#<", kind, &name, ":"] } else { ["(", kind, &name, ""] });
        self.tasks.push(Task::Text(if quoted { ">" } else { ")" }));
        let start = self.tasks.len();
        for (member, _) in members.entries().take(self.most) {
            self.tasks.extend([Task::Text(" "), Task::Value(member, quoted)]);
        }
        self.tasks[start..].reverse();
    }
}

impl crate::Machine {
    /// Whether the program has turned Racket's parameter `print-struct` off.
    fn hides_fields(&self) -> bool {
        let Some(id) = self.globals.find(LIBRARY, &"racket/pretty::print-struct".into()) else {
            return false;
        };
        let parameter = self.globals[id].value;
        let Some(Object::Parameter(fields)) = self.heap.object(parameter) else { return false };
        !extent::parameter(&self.heap, self.extent, parameter).unwrap_or(fields[0]).is_true()
    }
}
