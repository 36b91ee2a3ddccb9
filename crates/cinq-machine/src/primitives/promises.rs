//! Promises, and the cells of streams.

use super::scaffolding::blamed;
use super::{Definition, Intrinsic, args, control};
use crate::Machine;
use crate::heap::{Heap, Object, Promise, RecordStyle, RecordType, Ref};
use crate::stop::Outcome;
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::pure("%delay", 1, 1, |m, args| Ok(promise(m, Promise::Delayed(args[0])))),
    Definition::pure("%delay-force", 1, 1, |m, args| Ok(promise(m, Promise::Chained(args[0])))),
    Definition::pure("make-promise", 1, 1, |m, args| match m.heap.object(args[0]) {
        Some(Object::Promise(_)) => Ok(args[0]),
        _ => Ok(promise(m, Promise::Forced(args[0]))),
    }),
    Definition::pure("promise?", 1, 1, |m, args| Ok(is_promise(m, args[0]).into())),
    Definition::pure("promise-forced?", 1, 1, |m, args| match m.heap.promise(args[0]) {
        Some((_, state)) => Ok(matches!(state, Promise::Forced(_)).into()),
        None => args::expected("a promise", args[0]),
    }),
    Definition::calling("force", 1, 1, |m, args| force(m, args[0])).intrinsic(Intrinsic::Force),
    Definition::effect("%resolve!", 3, 3, resolve),
    Definition::effect("%stream-cons", 2, 2, stream_cons),
    Definition::calling("stream-car", 1, 1, stream_car).intrinsic(Intrinsic::StreamCar),
    Definition::calling("stream-first", 1, 1, stream_car).intrinsic(Intrinsic::StreamCar),
    Definition::calling("stream-cdr", 1, 1, stream_cdr).intrinsic(Intrinsic::StreamCdr),
    Definition::calling("stream-rest", 1, 1, stream_cdr).intrinsic(Intrinsic::StreamCdr),
    Definition::pure("stream-pair?", 1, 1, |m, args| {
        Ok(matches!(cell(m, args[0]), Some(Cell::Eager(..) | Cell::Lazy(..))).into())
    }),
    Definition::pure("stream?", 1, 1, |m, args| {
        Ok((args[0] == Value::Nil || cell(m, args[0]).is_some()).into())
    }),
    Definition::pure("stream-null?", 1, 1, is_empty),
    Definition::pure("stream-empty?", 1, 1, is_empty),
    Definition::pure("empty-stream?", 1, 1, is_empty),
    Definition::pure("%stream-more?", 2, 2, |m, args| match cell(m, args[1]) {
        None if args[1] != Value::Nil => blamed(m, args[0], args::expected("a stream", args[1])),
        cell => Ok(cell.is_some().into()),
    }),
    Definition::pure("%stream-ended", 1, 1, |m, args| {
        blamed(m, args[0], args::out_of_range("the stream has too few items", &[]))
    }),
];

impl Heap {
    /// The promise that stands for `value` and its state, which is never `Forwarded`.
    pub(crate) fn promise(&self, mut value: Value) -> Option<(Ref<Object>, Promise)> {
        for _ in 0..=self.objects.slot_limit() {
            match (value, self.object(value)?) {
                (_, &Object::Promise(Promise::Forwarded(next))) => value = next,
                (Value::Object(object), &Object::Promise(state)) => return Some((object, state)),
                _ => break,
            }
        }
        None
    }
}

fn promise(m: &mut Machine, state: Promise) -> Value {
    Value::Object(m.heap.insert_in_line(Object::Promise(state)))
}

fn is_promise(m: &Machine, value: Value) -> bool {
    matches!(m.heap.object(value), Some(Object::Promise(_)))
}

/// Like [`Heap::promise`], and shortens the way there for the next time.
fn follow(m: &mut Machine, mut value: Value) -> Option<(Ref<Object>, Promise)> {
    let (root, state) = m.heap.promise(value)?;
    while let Value::Object(link) = value
        && let Object::Promise(Promise::Forwarded(next)) = m.heap.objects[link]
        && next != Value::Object(root)
    {
        *m.heap.object_mut(link) = Object::Promise(Promise::Forwarded(Value::Object(root)));
        value = next;
    }
    Some((root, state))
}

/// Gives the value if there is one already. Anything but a promise is its own value.
fn force(m: &mut Machine, value: Value) -> Outcome<()> {
    match follow(m, value) {
        Some((root, Promise::Delayed(thunk) | Promise::Chained(thunk))) => {
            let run = m.library_value("%force");
            m.call(run, &[Value::Object(root), thunk]);
        }
        Some((_, Promise::Forced(result))) => m.give(result),
        _ if is_thunk(m, value) && m.language.dialect().forces_thunks => m.call(value, &[]),
        _ => m.give(value),
    }
    Ok(())
}

fn is_thunk(m: &Machine, value: Value) -> bool {
    let Value::Closure(closure) = value else { return false };
    m.code.signature(m.heap.closures[closure].lambda).required == 0
}

/// Records what a promise's thunk returned, unless a force within that call got there first.
fn resolve(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (thunk, result) = (args[1], args[2]);
    let (root, state) = match (follow(m, args[0]), follow(m, result)) {
        (Some((root, Promise::Chained(own))), Some((next, state))) if own == thunk => {
            // The outer promise takes over the inner one's work, so that a chain leaves no links.
            *m.heap.object_mut(next) = Object::Promise(Promise::Forwarded(Value::Object(root)));
            (root, state)
        }
        (Some((root, Promise::Delayed(own) | Promise::Chained(own))), _) if own == thunk => {
            (root, Promise::Forced(result))
        }
        _ => return Ok(Value::Unspecified),
    };
    *m.heap.object_mut(root) = Object::Promise(state);
    Ok(Value::Unspecified)
}

/// The first item and the rest of a stream that is not empty.
enum Cell {
    /// `cons-stream`: a value and a promise.
    Eager(Value, Value),
    /// Racket's `stream-cons`: two promises, in a record.
    Lazy(Value, Value),
    /// A list.
    Listed(Value, Value),
}

/// The key of the library's state under which the record type of lazy cells is kept.
const LAZY_CELL: &str = "stream";

fn cell(m: &Machine, value: Value) -> Option<Cell> {
    if let Some(pair) = m.heap.pair(value) {
        return match pair.cdr {
            Value::Nil | Value::Pair(_) => Some(Cell::Listed(pair.car, pair.cdr)),
            rest => is_promise(m, rest).then_some(Cell::Eager(pair.car, rest)),
        };
    }
    let Object::Record { of, fields } = m.heap.object(value)? else { return None };
    let &[first, rest] = &fields[..] else { return None };
    (control::state(m, LAZY_CELL)? == Value::Object(*of)).then_some(Cell::Lazy(first, rest))
}

fn stream_cons(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let of = match control::state(m, LAZY_CELL) {
        Some(Value::Object(of)) if is_cell_type(&m.heap.objects[of]) => of,
        _ => {
            let (name, fields) = (LAZY_CELL.into(), vec!["first".into(), "rest".into()]);
            let cell_type = RecordType::new(name, fields, RecordStyle::Opaque);
            let of = m.heap.insert(Object::RecordType(Box::new(cell_type)));
            control::set_state(m, LAZY_CELL, Value::Object(of));
            of
        }
    };
    let fields = args.iter().map(|&thunk| promise(m, Promise::Delayed(thunk))).collect();
    Ok(m.heap.allocate(Object::Record { of, fields }))
}

/// The library's state may have come from an edited snapshot.
fn is_cell_type(object: &Object) -> bool {
    matches!(object, Object::RecordType(of) if of.fields.len() == 2)
}

fn stream_car(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    match (cell(m, args[0]), m.heap.pair(args[0])) {
        (Some(Cell::Lazy(first, _)), _) => return force(m, first),
        (Some(Cell::Eager(first, _) | Cell::Listed(first, _)), _) => m.give(first),
        // Programs that make their own streams, with thunks for rests, still use this.
        (None, Some(pair)) if m.heap.is_procedure(pair.cdr) => m.give(pair.car),
        _ => return args::expected("a stream that is not empty", args[0]),
    }
    Ok(())
}

fn stream_cdr(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    match cell(m, args[0]) {
        Some(Cell::Eager(_, rest) | Cell::Lazy(_, rest) | Cell::Listed(_, rest)) => force(m, rest),
        None => args::expected("a stream that is not empty", args[0]),
    }
}

fn is_empty(_: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok((args[0] == Value::Nil).into())
}
