//! What `cinq-session` needs in order to draw a machine: which objects are the same, what they are
//! made of, and a way to keep environments that the machine is done with.
//!
//! It is no part of the public API. A key must never reach any output.

use cinq_machine::code::{Kind, NodeId};
use cinq_machine::ctx::Frozen;
use cinq_machine::heap::{self, Closure, Object, Operand, Place, Promise, Ref, Store};
use cinq_machine::print::cut;
use cinq_machine::value;
use cinq_syntax::core::Origin;
use cinq_syntax::reader::one_line;

use crate::{Env, Expr, Frame, Machine, Value};

/// Tells a frame of an environment from all others, for as long as the run lasts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EnvKey(Ref<heap::Env>);

/// Tells an object on the heap from all others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ObjectKey(value::Value);

/// Tells a captured CTX from all others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CtxKey(Ref<Frozen>);

impl EnvKey {
    pub const GLOBAL: EnvKey = EnvKey(Ref::NONE);

    pub fn of(env: Env<'_>) -> EnvKey {
        EnvKey(env.env)
    }

    /// The frame, unless it has been collected.
    pub fn get(self, machine: &Machine) -> Option<Env<'_>> {
        let exists = self == EnvKey::GLOBAL || machine.core.heap.envs.contains(self.0);
        exists.then_some(Env { machine, env: self.0 })
    }
}

impl ObjectKey {
    /// The key of `value`, unless it is an [atom](Shape::Atom).
    pub fn of(value: Value<'_>) -> Option<ObjectKey> {
        let core = &value.machine.core;
        let is_object = match value.value {
            value::Value::Pair(_) => true,
            value::Value::Closure(key) => !core.code[core.heap.closures[key].lambda].library,
            _ => !matches!(shape(value), Shape::Atom),
        };
        is_object.then_some(ObjectKey(identity(value.value)))
    }

    /// The object, which something in the machine must still hold.
    pub fn get(self, machine: &Machine) -> Value<'_> {
        machine.view(self.0)
    }
}

impl CtxKey {
    /// The part of CTX that continuations share, and how many frames are above it.
    pub fn shared(machine: &Machine) -> (CtxKey, usize) {
        let (above, top) = machine.core.ctx.parts();
        (CtxKey(top), above)
    }

    /// What is left of it after a pop.
    pub fn below(self, machine: &Machine) -> CtxKey {
        CtxKey(self.0.get().map_or(Ref::NONE, |top| machine.core.heap.frozen[top].below))
    }

    /// Whether the machine may still come back to it.
    pub fn exists(self, machine: &Machine) -> bool {
        self.0.get().is_none_or(|top| machine.core.heap.frozen.contains(top))
    }
}

/// An operand is an object like any other.
fn identity(value: value::Value) -> value::Value {
    if let value::Value::Operand(operand) = value { value::Value::Object(operand) } else { value }
}

/// What a value is made of.
pub enum Shape<'m> {
    /// It has no parts to show, as a number, a string or a procedure of the library has none.
    Atom,
    Pair,
    /// One of the user's closures. Under dynamic scope it has no environment.
    Procedure(Expr<'m>, Option<Env<'m>>),
    /// A vector, record, table or the like, whose parts [`item`] gives.
    Row {
        title: &'m str,
        length: usize,
        fields: Vec<&'m str>,
    },
    /// A continuation, with its top frame.
    Continuation(CtxKey, Option<Frame<'m>>),
    /// An operand passed by name or by need.
    Delayed(Expr<'m>, Env<'m>),
    /// A variable passed by reference.
    Location(String, Env<'m>),
}

pub fn shape(value: Value<'_>) -> Shape<'_> {
    let (machine, core) = (value.machine, &value.machine.core);
    let env = |env| Env { machine, env };
    let row = |title, length| Shape::Row { title, length, fields: Vec::new() };
    let is_users = |&clause: &value::Value| ObjectKey::of(machine.view(clause)).is_some();
    let object = match identity(value.value) {
        value::Value::Pair(_) => return Shape::Pair,
        value::Value::Closure(key) => {
            let Closure { lambda, env: kept } = core.heap.closures[key];
            if core.code[lambda].library {
                return Shape::Atom;
            }
            let kept = (!core.is_dynamic(lambda)).then(|| env(kept));
            return Shape::Procedure(machine.expr(lambda), kept);
        }
        value::Value::Object(key) => &core.heap.objects[key],
        _ => return Shape::Atom,
    };
    match object {
        Object::MutablePair(_) => Shape::Pair,
        Object::Vector(items) => row("vector", items.len()),
        Object::Bytevector(bytes) => row("bytevector", bytes.len()),
        Object::Values(items) => row("values", items.len()),
        Object::CaseLambda(items) if items.iter().any(is_users) => row("case-lambda", items.len()),
        Object::Table(table) => row("table", 2 * table.entries().len()),
        Object::Box(_) => row("box", 1),
        Object::Parameter(_) => row("parameter", 1),
        Object::Error(_) => row("error", 2),
        Object::Promise(Promise::Forced(_)) => row("forced promise", 1),
        Object::Promise(_) => row("promise", 1),
        Object::Operand(Operand::Forced(_)) => row("forced operand", 1),
        Object::Record { of, fields } => match &core.heap.objects[*of] {
            Object::RecordType(of) => Shape::Row {
                title: &of.name,
                length: fields.len(),
                fields: of.fields.iter().map(|name| &**name).collect(),
            },
            _ => row("record", fields.len()),
        },
        &Object::Continuation { top, .. } => {
            let frame = top.get().map(|top| &core.heap.frozen[top]).map(|frozen| Frame {
                machine,
                frame: frozen.frame,
                held: frozen.values(&core.code).collect(),
            });
            Shape::Continuation(CtxKey(top), frame)
        }
        &Object::Operand(Operand::Delayed(exp, kept)) => {
            Shape::Delayed(machine.expr(exp), env(kept))
        }
        &Object::Operand(Operand::Location(place)) => {
            let owner = if let Place::Slot(owner, _) = place { owner } else { Ref::NONE };
            Shape::Location(core.place_name(place).to_string(), env(owner))
        }
        _ => Shape::Atom,
    }
}

/// The car and the cdr of a pair, mutable or not.
pub fn pair(value: Value<'_>) -> Option<(Value<'_>, Value<'_>)> {
    let (machine, heap) = (value.machine, &value.machine.core.heap);
    let (car, cdr) = match heap.pair(value.value) {
        Some(pair) => (pair.car, pair.cdr),
        None => match heap.object(value.value)? {
            Object::MutablePair(fields) => (*fields.first()?, *fields.get(1)?),
            _ => return None,
        },
    };
    Some((machine.view(car), machine.view(cdr)))
}

/// A part of a [row](Shape::Row). A table has a key, its value, the next key and so on.
pub fn item(row: Value<'_>, index: usize) -> Option<Value<'_>> {
    let item = match row.machine.core.heap.object(identity(row.value))? {
        Object::Vector(items) | Object::Values(items) | Object::CaseLambda(items) => {
            *items.get(index)?
        }
        Object::Record { fields, .. } => *fields.get(index)?,
        Object::Bytevector(bytes) => value::Value::Int((*bytes.get(index)?).into()),
        Object::Table(table) => *<[_; 2]>::from(table.entry(index / 2)?).get(index % 2)?,
        Object::Parameter(parts) => parts[0],
        Object::Error(error) => *[error.message, error.irritants].get(index)?,
        Object::Box(value)
        | Object::Operand(Operand::Forced(value))
        | Object::Promise(
            Promise::Delayed(value)
            | Promise::Chained(value)
            | Promise::Forced(value)
            | Promise::Forwarded(value),
        ) => *value,
        _ => return None,
    };
    Some(row.machine.view(item))
}

pub fn is_empty_list(value: Value<'_>) -> bool {
    value.value == value::Value::Nil
}

/// The parameters of a `lambda`, such as `x y . rest`, in at most `width` characters.
pub fn parameters(lambda: Expr<'_>, width: usize) -> String {
    let code = &lambda.machine.core.code;
    let binders = code.detail(lambda.node).binders.iter().take(width);
    let mut names: Vec<&str> = binders.map(|binder| &*binder.name).collect();
    let signature = code.signature(lambda.node);
    if signature.rest && names.len() > signature.required as usize {
        names.insert(signature.required as usize, ".");
    }
    cut(names.join(" "), width)
}

/// The body of a `lambda` as it was written, in at most `width` characters.
pub fn body(lambda: Expr<'_>, width: usize) -> String {
    let (code, whole) = (&lambda.machine.core.code, lambda.span());
    let body = lambda.machine.expr(code[lambda.node].first);
    let (mut parts, mut start, mut end) = (vec![body.node], u32::MAX, 0);
    // A body of several forms may have no text of its own, but each of the forms has.
    while let Some(part) = parts.pop() {
        let span = &code.detail(part).span;
        if span == whole {
            parts.extend(code.children(part));
        } else if whole.contains(span) {
            (start, end) = (start.min(span.start), end.max(span.end));
        }
    }
    match whole.source.text.get(start as usize..end as usize) {
        Some(text) => cut(one_line(&text[..text.floor_char_boundary(32 * width)]), width),
        None => body.abbreviated(width),
    }
}

/// Why a frame of an environment was made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// For a call of one of the user's procedures.
    Call,
    /// For a `let` or the like.
    Block,
    /// For the definitions in a body. The textbook puts them in the frame around this one.
    Definitions,
    /// For the library or an expansion. It binds nothing that the user wrote.
    Hidden,
}

/// The purpose of a frame that `maker` has made.
pub fn purpose(maker: Expr<'_>) -> Purpose {
    let (code, node) = (&maker.machine.core.code, maker.node);
    let binds_names = code.detail(node).binders.iter().any(|binder| !binder.hidden);
    match code[node].kind {
        _ if code[node].library => Purpose::Hidden,
        Kind::Lambda(signature) if signature.origin != Origin::Derived => Purpose::Call,
        _ if !binds_names => Purpose::Hidden,
        Kind::Letrec if holds_definitions(maker) => Purpose::Definitions,
        _ => Purpose::Block,
    }
}

/// Whether `letrec` is the whole body of a binding form, was not written as a form of its own, and
/// hides none of that form's names.
fn holds_definitions(letrec: Expr<'_>) -> bool {
    let (code, node) = (&letrec.machine.core.code, letrec.node);
    let Some(owner) = code[node].parent.get() else { return false };
    let is_body = code.detail(node).scope == owner && code[node].next == NodeId::NONE;
    let is_written = letrec.span() != &code.detail(owner).span
        && matches!(keyword(letrec), "letrec" | "letrec*" | "let" | "local");
    let (own, outer) = (&code.detail(node).binders, &code.detail(owner).binders);
    is_body && !is_written && !outer.iter().take(64).any(|binder| own.contains(binder))
}

/// The word that a form starts with.
pub fn keyword(form: Expr<'_>) -> &str {
    let text = form.span().text().trim_start_matches(['(', '[']).trim_start();
    text.split(|c: char| c.is_whitespace() || "()[]".contains(c)).next().unwrap_or("")
}

/// The expression that the next step works on, even inside the library.
pub fn subject(machine: &Machine) -> Option<Expr<'_>> {
    machine.core.subject().map(|node| machine.expr(node))
}

/// Makes the collector keep these frames, although the machine may be done with them.
pub fn pin(machine: &mut Machine, envs: impl IntoIterator<Item = EnvKey>) {
    let heap = &mut machine.core.heap;
    heap.pinned.extend(envs.into_iter().map(|key| key.0).filter(|&env| heap.envs.contains(env)));
}

pub fn unpin_all(machine: &mut Machine) {
    machine.core.heap.pinned.clear();
}

/// Something that a step overwrote.
pub enum Stored {
    Variable(EnvKey, String),
    Object(ObjectKey),
}

/// Starts or stops keeping a list of what steps overwrite. Meanwhile they are made one by one.
pub fn watch_stores(machine: &mut Machine, watches: bool) {
    machine.core.heap.journal = watches.then(Vec::new);
}

/// Empties that list, and gives the first `most` of it.
pub fn take_stores(machine: &mut Machine, most: usize) -> Vec<Stored> {
    let stores = machine.core.heap.journal.as_mut().map(std::mem::take).unwrap_or_default();
    let core = &machine.core;
    let stored = stores.into_iter().take(most).filter_map(|store| match store {
        Store::Variable(place) => {
            let env = if let Place::Slot(env, _) = place { env } else { Ref::NONE };
            EnvKey(env).get(machine)?;
            Some(Stored::Variable(EnvKey(env), core.place_name(place).to_string()))
        }
        Store::Pair(pair) => Some(Stored::Object(ObjectKey(value::Value::Pair(pair)))),
        Store::Element(object, _)
        | Store::Elements(object, ..)
        | Store::Entry(object, _)
        | Store::Object(object) => Some(Stored::Object(ObjectKey(value::Value::Object(object)))),
    });
    stored.collect()
}

/// The environment that `frame` was pushed in, if the machine can tell.
pub fn pushed_in<'m>(frame: &Frame<'m>) -> Option<Env<'m>> {
    let machine = frame.machine;
    let is_top_level = machine.core.code.detail(frame.form().node).scope == NodeId::NONE;
    let env = frame.frame.env;
    (is_top_level || env.get().is_some()).then_some(Env { machine, env })
}
