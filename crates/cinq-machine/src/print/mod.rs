//! Values as text: any depth, with labels where there are cycles, and never without end.

mod atoms;
mod collections;
mod constructors;
mod labels;
mod writers;

use std::ops::Range;

use cinq_number::Number;
use cinq_syntax::dialect::Notation;
use rustc_hash::FxHashMap;

use crate::Machine;
use crate::heap::{Object, Operand, Pair, Promise, RecordStyle, TableKind};
use crate::output::Channel;
use crate::stop::{Fault, FaultKind, Limit, Outcome, Stop};
use crate::value::Value;

/// The most bytes that one value may print as. Sharing lets a small heap spell far more.
pub const MAX_PRINTED_BYTES: usize = 64 << 20;

/// The ways to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// `display`: strings and characters as they are.
    Display,
    /// `write`: as the reader would read it, with labels for cycles.
    Write,
    /// `write-shared`: with labels for all sharing.
    Shared,
    /// Racket's `print`: as an expression that would make it.
    Print,
    /// The teaching languages': as calls of constructors.
    Constructors {
        /// Whether a list is one call of `list`.
        abbreviates_lists: bool,
    },
}

impl From<Notation> for Style {
    fn from(notation: Notation) -> Style {
        match notation {
            Notation::Write => Style::Write,
            Notation::Print => Style::Print,
            Notation::Constructors => Style::Constructors { abbreviates_lists: true },
            Notation::Conses => Style::Constructors { abbreviates_lists: false },
        }
    }
}

impl Machine {
    /// How the program's dialect shows values at top level, in errors and in reports.
    pub fn value_style(&self) -> Style {
        self.printing().notation().into()
    }

    /// How views show values: as `write` does, unless the dialect knows only constructors.
    pub fn view_style(&self) -> Style {
        let style = self.value_style();
        if matches!(style, Style::Constructors { .. }) { style } else { Style::Write }
    }

    /// The whole text of `value`.
    ///
    /// # Errors
    /// A fault if it passes [`MAX_PRINTED_BYTES`], or [`Limit::Memory`] if that limit is lower.
    pub fn print(&self, value: Value, style: Style) -> Outcome<String> {
        self.print_wanting(value, style, None)
    }

    fn print_wanting<'m>(
        &'m self,
        value: Value,
        style: Style,
        wanted: Option<&'m mut Vec<Value>>,
    ) -> Outcome<String> {
        let most = MAX_PRINTED_BYTES.min(self.limits.memory);
        let text =
            Printer { wanted, ..Printer::new(self, value, style, most, usize::MAX) }.print(value);
        if text.len() <= most {
            Ok(text)
        } else if self.limits.memory <= MAX_PRINTED_BYTES {
            Stop::Limit(Limit::Memory).into()
        } else {
            let message = format!("the value prints as more than {} MiB:", MAX_PRINTED_BYTES >> 20);
            Fault::new(FaultKind::Range, message, &[value]).into()
        }
    }

    /// The text of `value`, cut to `width` characters, in time that depends on `width` alone.
    pub fn abbreviate(&self, value: Value, style: Style, width: usize) -> String {
        let most = width.saturating_mul(4);
        let text = Printer::new(self, value, style, most, most).print(value);
        cut(text, width)
    }

    /// Prints the value of a top-level form on a line, or each of its values on one.
    pub(crate) fn print_top_level(
        &mut self,
        value: Value,
        print: impl Fn(&Machine, Value) -> Outcome<String>,
    ) -> Outcome<()> {
        let values = match self.heap.object(value) {
            Some(Object::Values(values)) => values,
            _ => std::slice::from_ref(&value),
        };
        let mut lines = String::new();
        for &value in values.iter().filter(|&&value| value != Value::Unspecified) {
            lines += &(print(self, value)? + "\n");
            self.reserve(lines.len())?;
        }
        self.output.write(Channel::Value, &lines);
        Ok(())
    }
}

/// `text` in at most `width` characters, ending in an ellipsis if any had to go.
pub fn cut(mut text: String, width: usize) -> String {
    let mut starts = text.char_indices().map(|(start, _)| start).skip(width.saturating_sub(1));
    if let (Some(last), Some(_)) = (starts.next(), starts.next()) {
        text.truncate(last);
        text.push('…');
    }
    text
}

/// If `value` is a stream that MIT would print in braces, its rest as far as that is known.
fn stream_rest(machine: &Machine, value: Value) -> Option<Option<Value>> {
    let (_, promise) = machine.heap.promise(machine.heap.pair(value)?.cdr)?;
    let rest = if let Promise::Forced(rest) = promise { Some(rest) } else { None };
    machine.printing().streams_in_braces.then_some(rest)
}

/// What remains to be printed.
enum Task<'m> {
    /// A value. In Racket's style, the flag says that it is inside a quotation.
    Value(Value, bool),
    /// The rest of a list, with its closing parenthesis.
    Tail(Value, bool),
    /// In Racket's style, the rest of a list that is known to be improper.
    ImproperTail(Value),
    /// The rest of a stream if it is known, with its closing brace.
    StreamTail(Option<Value>),
    /// Values that each follow a space.
    Fields(&'m [Value], bool),
    Text(&'m str),
}

struct Printer<'m> {
    machine: &'m Machine,
    style: Style,
    /// The objects that need a label, with its number once it has been printed.
    labels: FxHashMap<Value, Option<usize>>,
    next_label: usize,
    /// In Racket's style, the lists and vectors that hold something that cannot be quoted.
    unquotable: rustc_hash::FxHashSet<Value>,
    /// Where each huge number has been printed. Finding its digits again would take seconds.
    digits: FxHashMap<*const Number, Range<usize>>,
    tasks: Vec<Task<'m>>,
    text: String,
    /// Printing stops once the text is longer.
    most: usize,
    /// Whether the text is for a view or a message, and not the program's output.
    is_glance: bool,
    /// Where to list the structures that must print themselves, if they are to.
    wanted: Option<&'m mut Vec<Value>>,
}

impl<'m> Printer<'m> {
    fn new(machine: &'m Machine, value: Value, style: Style, most: usize, visits: usize) -> Self {
        let mut survey = labels::survey(machine, value, style, visits);
        if machine.printing().cycles_show_sharing && !survey.labelled.is_empty() {
            survey.labelled = labels::survey(machine, value, Style::Shared, visits).labelled;
        }
        let labels = survey.labelled.into_iter().map(|value| (value, None)).collect();
        let (unquotable, tasks, text) = (survey.unquotable, Vec::new(), String::new());
        let digits = FxHashMap::default();
        Printer {
            machine,
            style,
            labels,
            next_label: 0,
            unquotable,
            digits,
            tasks,
            text,
            most,
            is_glance: visits < usize::MAX,
            wanted: None,
        }
    }

    fn print(mut self, value: Value) -> String {
        self.value(value, self.style != Style::Print);
        while self.text.len() <= self.most
            && let Some(task) = self.tasks.pop()
        {
            match task {
                Task::Value(value, quoted) => {
                    self.machine.heap.add_work(1);
                    self.value(value, quoted);
                }
                Task::Tail(tail, quoted) => self.tail(tail, quoted),
                Task::ImproperTail(tail) => self.improper_tail(tail),
                Task::StreamTail(rest) => self.stream_tail(rest),
                Task::Fields([], _) => {}
                Task::Fields([first, rest @ ..], quoted) => {
                    self.tasks.extend([Task::Fields(rest, quoted), Task::Value(*first, quoted)]);
                    self.text.push(' ');
                }
                Task::Text(text) => self.text.push_str(text),
            }
        }
        self.text
    }

    fn value(&mut self, value: Value, mut quoted: bool) {
        if self.label(value) || self.own_text(value, quoted) {
            return;
        }
        let heap = &self.machine.heap;
        heap.add_work(match heap.object(value) {
            Some(Object::String(chars)) => chars.len().min(self.most),
            Some(Object::Bytevector(bytes)) => bytes.len().min(self.most),
            _ => 0,
        });
        if let Style::Constructors { abbreviates_lists } = self.style {
            if self.constructed(value, abbreviates_lists) {
                return;
            }
            quoted = true;
        }
        let is_data = matches!(value, Value::Pair(_) | Value::Nil | Value::Symbol(_))
            || matches!(
                heap.object(value),
                Some(Object::Vector(_) | Object::Box(_) | Object::Table(_))
            )
            || heap.record(value).is_some_and(|(of, _)| of.style == RecordStyle::Prefab);
        if !quoted && is_data && !self.unquotable.contains(&value) {
            self.text.push('\'');
            quoted = true;
        }
        match value {
            _ if self.is_glance
                && let Some(given) = self.machine.keyword_arguments(value, self.most) =>
            {
                for Pair { car, cdr } in given.into_iter().rev() {
                    self.tasks.extend([Task::Value(cdr, quoted), Task::Text(" ")]);
                    self.tasks.extend([Task::Value(car, true), Task::Text(" ")]);
                }
                self.tasks.pop_if(|task| matches!(task, Task::Text(" ")));
            }
            Value::Pair(pair) => self.pair(value, heap.pairs[pair].get(), quoted),
            Value::Object(object) | Value::Operand(object) => {
                self.object(&heap.objects[object], quoted)
            }
            _ => self.atom(value),
        }
    }

    /// Prints the label that `value` needs, if any. Returns whether that says it all.
    fn label(&mut self, value: Value) -> bool {
        let Some(label) = self.labels.get_mut(&value) else { return false };
        let seen = label.is_some();
        let number = *label.get_or_insert(self.next_label);
        self.next_label += usize::from(!seen);
        self.text += &format!("#{number}{}", if seen { '#' } else { '=' });
        seen
    }

    fn pair(&mut self, list: Value, pair: Pair, quoted: bool) {
        if let Some((prefix, datum)) = self.abbreviation(pair).filter(|_| quoted) {
            self.text += prefix;
            return self.tasks.push(Task::Value(datum, true));
        }
        if let Some(rest) = stream_rest(self.machine, list) {
            self.text.push('{');
            self.tasks.push(Task::StreamTail(rest));
        } else if !quoted && self.machine.heap.length(list).is_none() {
            return self.cons(pair);
        } else {
            self.text += if quoted { "(" } else { "(list " };
            self.tasks.push(Task::Tail(pair.cdr, quoted));
        }
        self.tasks.push(Task::Value(pair.car, quoted));
    }

    /// An improper list that cannot be quoted, as `(cons a b)` or `(list* a b c)`.
    fn cons(&mut self, Pair { car, cdr }: Pair) {
        self.text += if self.further_pair(cdr).is_some() { "(list* " } else { "(cons " };
        self.tasks.extend([Task::ImproperTail(cdr), Task::Value(car, false)]);
    }

    fn improper_tail(&mut self, tail: Value) {
        self.text.push(' ');
        self.tasks.extend(match self.further_pair(tail) {
            Some(pair) => [Task::ImproperTail(pair.cdr), Task::Value(pair.car, false)],
            None => [Task::Text(")"), Task::Value(tail, false)],
        });
    }

    /// The pair that `tail` is, if it is printed as more of the same list.
    fn further_pair(&self, tail: Value) -> Option<Pair> {
        let is_plain =
            !self.labels.contains_key(&tail) && stream_rest(self.machine, tail).is_none();
        self.machine.heap.pair(tail).filter(|_| is_plain)
    }

    fn tail(&mut self, tail: Value, quoted: bool) {
        match self.further_pair(tail) {
            _ if tail == Value::Nil => self.text.push(')'),
            Some(pair) if !quoted || self.abbreviation(pair).is_none() => {
                self.text.push(' ');
                self.tasks.extend([Task::Tail(pair.cdr, quoted), Task::Value(pair.car, quoted)]);
            }
            _ => {
                self.text += " . ";
                self.tasks.extend([Task::Text(")"), Task::Value(tail, quoted)]);
            }
        }
    }

    fn stream_tail(&mut self, rest: Option<Value>) {
        let Some(rest) = rest else { return self.text += " ...}" };
        match (self.machine.heap.pair(rest), stream_rest(self.machine, rest)) {
            _ if rest == Value::Nil => self.text.push('}'),
            (Some(pair), Some(further)) if !self.labels.contains_key(&rest) => {
                self.text.push(' ');
                self.tasks.extend([Task::StreamTail(further), Task::Value(pair.car, true)]);
            }
            _ => {
                self.text += " . ";
                self.tasks.extend([Task::Text("}"), Task::Value(rest, true)]);
            }
        }
    }

    /// Racket's `print` alone shows `(quote x)` and its kin as the reader's prefixes.
    fn abbreviation(&self, pair: Pair) -> Option<(&'static str, Value)> {
        let (Style::Print, Value::Symbol(head)) = (self.style, pair.car) else { return None };
        let prefix = match &**self.machine.heap.name(head) {
            "quote" => "'",
            "quasiquote" => "`",
            "unquote" => ",",
            "unquote-splicing" => ",@",
            "syntax" => "#'",
            _ => return None,
        };
        let rest = self.machine.heap.pair(pair.cdr)?;
        (rest.cdr == Value::Nil && !self.labels.contains_key(&pair.cdr))
            .then_some((prefix, rest.car))
    }

    fn object(&mut self, object: &'m Object, quoted: bool) {
        let heap = &self.machine.heap;
        match object {
            Object::Vector(items) if quoted => self.sequence("#(", items, ")", true),
            Object::Vector(items) => self.constructor("(vector", items, ")", false),
            Object::Values(values) => self.sequence("", values, "", quoted),
            Object::MutablePair(fields) if quoted => self.mutable_list(fields),
            Object::MutablePair(fields) => self.constructor("(mcons", fields, ")", false),
            Object::Box(contents) => {
                let (open, close) = match (self.machine.is_scheme(), quoted) {
                    (false, _) => ("#<ref ", ">"),
                    (true, true) => ("#&", ""),
                    (true, false) => ("(box ", ")"),
                };
                self.sequence(open, std::slice::from_ref(contents), close, quoted);
            }
            Object::Record { of, fields } if let Some(of) = heap.record_type(*of) => {
                self.record(of, fields, quoted)
            }
            Object::Table(table)
                if self.machine.printing().table_entries || table.kind != TableKind::Plain =>
            {
                self.table(table, quoted);
            }
            Object::Error(error) => {
                self.text += "#<error ";
                self.tasks.push(Task::Text(">"));
                if let Some(irritants) = heap.pair(error.irritants).map(|_| error.irritants) {
                    self.tasks.extend([Task::Value(irritants, true), Task::Text(" ")]);
                }
                self.tasks.push(Task::Value(error.message, true));
            }
            Object::Operand(Operand::Forced(value)) => self.tasks.push(Task::Value(*value, quoted)),
            Object::Operand(Operand::Location(place)) => {
                self.text += &format!("#<location {}>", self.machine.place_name(*place));
            }
            _ => self.opaque(object),
        }
    }

    /// Racket writes a chain of mutable pairs as a list in braces.
    fn mutable_list(&mut self, mut fields: &'m [Value]) {
        let mut cars = vec![fields[0]];
        while let Some(Object::MutablePair(next)) = self.machine.heap.object(fields[1])
            && !self.labels.contains_key(&fields[1])
            && cars.len() < self.most
        {
            fields = next;
            cars.push(fields[0]);
        }
        self.text.push('{');
        self.tasks.push(Task::Text("}"));
        if fields[1] != Value::Nil {
            self.tasks.extend([Task::Value(fields[1], true), Task::Text(" . ")]);
        }
        self.tasks
            .extend(cars.iter().rev().flat_map(|&car| [Task::Value(car, true), Task::Text(" ")]));
        self.tasks.pop();
    }

    /// `open`, the items with spaces between them, and `close`.
    fn sequence(&mut self, open: &str, items: &'m [Value], close: &'static str, quoted: bool) {
        self.constructor(open, items.get(1..).unwrap_or(&[]), close, quoted);
        self.tasks.extend(items.first().map(|&first| Task::Value(first, quoted)));
    }

    /// `head`, each field after a space, and `close`.
    fn constructor(&mut self, head: &str, fields: &'m [Value], close: &'static str, quoted: bool) {
        self.text += head;
        self.tasks.extend([Task::Text(close), Task::Fields(fields, quoted)]);
    }
}
