//! Writing a header or a record as JSON, with whatever its encoder left for later.
//!
//! It gives what `serde_json` gives for the types of `format.rs`, which a test checks. It is several
//! times faster, and its memory does not depend on the size of what it writes.

mod definitions;
mod text;

use std::io::{self, Write};

pub use text::is_harmful;

use super::encoder::{Encoder, Later};
use super::format::{Atom, Header, Record, Registers, Store, Value};
use text::Json;

/// The fields of a header or a record, which can be written until the machine moves on.
pub struct Fields<'t> {
    pub(super) line: Line<'t>,
    pub(super) later: &'t Later,
    pub(super) encoder: Encoder<'t>,
    pub(super) buffer: &'t mut Vec<u8>,
}

pub(super) enum Line<'t> {
    Header(Box<Header>),
    Record(&'t Record),
}

impl Fields<'_> {
    /// Writes them on one line between `before` and `after`, which must hold the braces. Control
    /// characters and direction overrides are escaped.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&mut self, before: &str, after: &str, out: &mut dyn Write) -> io::Result<()> {
        let mut json = Json::new(self.buffer, out);
        let mut writer = Writer { json: json.raw(before), encoder: &mut self.encoder };
        match &self.line {
            Line::Header(header) => writer.header(header, self.later),
            Line::Record(record) => writer.record(record, self.later),
        }
        json.raw(after);
        json.end()
    }
}

impl std::fmt::Debug for Fields<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Fields").finish_non_exhaustive()
    }
}

struct Writer<'a, 'o, 't> {
    json: &'a mut Json<'o>,
    /// Everything that it is asked about has an id already.
    encoder: &'a mut Encoder<'t>,
}

/// A field that holds a list, and is left out if that is empty.
struct List {
    opening: &'static str,
    is_open: bool,
}

impl List {
    /// `opening` is such as `,"envs":[`.
    fn new(opening: &'static str) -> List {
        List { opening, is_open: false }
    }

    /// Makes ready for an item, and says whether it is worth writing.
    #[inline(always)]
    fn next(&mut self, json: &mut Json<'_>) -> bool {
        let was_open = std::mem::replace(&mut self.is_open, true);
        if was_open { json.raw(",") } else { json.raw(self.opening) }.goes_on()
    }

    fn close(self, json: &mut Json<'_>) {
        if self.is_open {
            json.raw("]");
        }
    }
}

impl Writer<'_, '_, '_> {
    fn header(&mut self, header: &Header, later: &Later) {
        let (json, variants, state) = (&mut self.json, &header.variants, &header.state);
        json.word(r#""format":"#, header.format).number(r#","version":"#, header.version);
        json.word(r#","language":"#, header.language);
        if let Some(dialect) = header.dialect {
            json.word(r#","dialect":"#, dialect);
        }
        json.word(r#","variants":{"scope":"#, variants.scope);
        json.word(r#","call_by":"#, variants.call_by);
        json.raw(r#","tail_calls":"#).raw(if variants.tail_calls { "true" } else { "false" });
        if let Some(order) = variants.order {
            json.word(r#","order":"#, order);
        }
        json.number(r#"},"state":{"step":"#, state.step).number(r#","depth":"#, state.depth);
        json.number(r#","ctx":"#, state.ctx);
        self.registers(&state.registers);
        self.bindings(r#","globals":["#, &state.globals);
        self.definitions(&state.new, later);
        self.json.raw("}");
    }

    fn record(&mut self, record: &Record, later: &Later) {
        let json = &mut self.json;
        json.number(r#""step":"#, record.step).word(r#","label":"#, record.label);
        json.word(r#","rule":"#, record.rule).number(r#","depth":"#, record.depth);
        json.optional(r#","at":"#, record.at).optional(r#","pop":"#, record.pop);
        json.optional(r#","jump":"#, record.jump).optional(r#","push":"#, record.push);
        self.registers(&record.registers);

        let mut stores = List::new(r#","stores":["#);
        self.each(&mut stores, &record.stores, Writer::store);
        self.each(&mut stores, &later.stores, |writer, &store| {
            let store = writer.encoder.store(store).expect("it was described before");
            writer.store(&store);
        });
        stores.close(self.json);

        let mut output = List::new(r#","output":["#);
        self.each(&mut output, &record.output, |writer, written| {
            writer.json.word(r#"{"stream":"#, written.stream);
            writer.json.string(r#","text":"#, &written.text).raw("}");
        });
        output.close(self.json);
        self.definitions(&record.new, later);
    }

    fn registers(&mut self, registers: &Registers) {
        self.json.word(r#","next":"#, registers.next);
        self.json.optional(r#","exp":"#, registers.exp).optional(r#","env":"#, registers.env);
        if let Some(val) = &registers.val {
            self.value(r#","val":"#, val);
        }
        if let Some(clo) = &registers.clo {
            self.value(r#","clo":"#, clo);
        }
        if let Some(args) = &registers.args {
            self.values(r#","args":["#, args);
        }
    }

    fn store(&mut self, store: &Store) {
        match store {
            Store::Variable { env, name, value } => {
                self.json.number(r#"{"env":"#, *env).string(r#","name":"#, name);
                self.value(r#","value":"#, value);
            }
            Store::Items { object, index, items, length } => {
                self.json.number(r#"{"object":"#, *object).number(r#","index":"#, *index);
                self.values(r#","items":["#, items);
                self.json.number(r#","length":"#, *length);
            }
            Store::Characters { object, index, text } => {
                self.json.number(r#"{"object":"#, *object).number(r#","index":"#, *index);
                self.json.string(r#","text":"#, text);
            }
            Store::Whole { object, becomes } => {
                self.json.number(r#"{"object":"#, *object).raw(r#","becomes":"#);
                self.object(becomes);
            }
        }
        self.json.raw("}");
    }

    /// Writes `items` as more items of `list`.
    #[inline(always)]
    fn each<T>(
        &mut self,
        list: &mut List,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for item in items {
            if !list.next(self.json) {
                return;
            }
            write(self, item);
        }
    }

    /// Writes a field that holds a list, even an empty one.
    #[inline(always)]
    fn all<T>(&mut self, opening: &str, items: &[T], write: impl FnMut(&mut Self, &T)) {
        self.json.raw(opening);
        self.each(&mut List::new(""), items, write);
        self.json.raw("]");
    }

    #[inline(always)]
    fn values(&mut self, opening: &str, values: &[Value]) {
        self.all(opening, values, |writer, value| writer.value("", value));
    }

    #[inline(always)]
    fn value(&mut self, before: &str, value: &Value) {
        self.json.raw(before);
        self.bare_value(value);
    }

    fn bare_value(&mut self, value: &Value) {
        match value {
            Value::Atom(Atom::Integer(n)) => _ = self.json.number("\"", *n).raw("\""),
            Value::Atom(Atom::Text(text)) => _ = self.json.string("", text),
            Value::Object { r#ref } => {
                self.json.number(r#"{"ref":"#, *r#ref).raw("}");
            }
            Value::Rest(rest) => self.each(&mut List::new(""), rest.range.clone(), |writer, at| {
                let item = writer.encoder.value(rest.sequence.item(writer.encoder.machine, at));
                writer.value("", &item);
            }),
        }
    }
}
