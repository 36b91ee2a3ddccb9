//! Hash tables, under their names in Racket, MIT Scheme and SRFI 69.
//!
//! Racket's dialects make theirs with `%make-table`. The other constructors make plain tables, which
//! every operation accepts, and which `hash-set` must copy.

use super::lists::new_list;
use super::{Definition, MANY, args};
use crate::Machine;
use crate::heap::equality::Equivalence::{self, Equal, Eqv};
use crate::heap::{Object, Ref, Table, TableKind};
use crate::print::Style;
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::effect("make-hash", 0, 1, |m, args| from_racket_alist(m, args, Equal)),
    Definition::effect("make-weak-hash", 0, 1, |m, args| from_racket_alist(m, args, Equal)),
    Definition::effect("make-immutable-hash", 0, 1, |m, args| from_racket_alist(m, args, Equal)),
    Definition::effect("make-hasheq", 0, 1, |m, args| from_racket_alist(m, args, Eqv)),
    Definition::effect("make-hasheqv", 0, 1, |m, args| from_racket_alist(m, args, Eqv)),
    Definition::effect("racket:hash", 0, MANY, |m, args| from_arguments(m, args, Equal)),
    Definition::effect("hasheq", 0, MANY, |m, args| from_arguments(m, args, Eqv)),
    Definition::effect("hasheqv", 0, MANY, |m, args| from_arguments(m, args, Eqv)),
    Definition::pure("make-hash-table", 0, MANY, |m, args| empty(m, equivalence(m, args)?)),
    Definition::pure("make-equal-hash-table", 0, 1, |m, _| empty(m, Equal)),
    Definition::pure("make-string-hash-table", 0, 1, |m, _| empty(m, Equal)),
    Definition::pure("make-eq-hash-table", 0, 1, |m, _| empty(m, Eqv)),
    Definition::pure("make-eqv-hash-table", 0, 1, |m, _| empty(m, Eqv)),
    Definition::pure("make-strong-eqv-hash-table", 0, 1, |m, _| empty(m, Eqv)),
    Definition::pure("make-key-weak-eqv-hash-table", 0, 1, |m, _| empty(m, Eqv)),
    Definition::effect("alist->hash-table", 1, MANY, |m, args| {
        // The first entry for a key wins, so it is stored last.
        let entries = entries_of_alist(m, args[0])?.into_iter().rev();
        from_entries(m, equivalence(m, &args[1..])?, entries)
    }),
    Definition::pure("%make-table", 3, 3, make_table),
    Definition::pure("%table-kind", 1, 1, |m, args| {
        let Table { kind, equivalence, .. } = *table(m, args[0])?;
        let constructor = m.heap.symbol(equivalence.constructor());
        Ok(m.heap.cons(constructor, (kind != TableKind::Immutable).into()))
    }),
    Definition::pure("%table-first", 1, 1, |m, args| {
        let first = table(m, args[0])?.entry(0);
        Ok(first.map_or(Value::False, |(key, value)| m.heap.cons(key, value)))
    }),
    Definition::pure("hash?", 1, 1, is_table),
    Definition::pure("hash-table?", 1, 1, is_table),
    Definition::pure("%table-ref", 3, 3, get),
    Definition::pure("hash-table-ref/default", 3, 3, get),
    Definition::pure("hash-table/get", 3, 3, get),
    Definition::pure("%table-has?", 2, 2, has),
    Definition::pure("hash-has-key?", 2, 2, has),
    Definition::pure("hash-table-exists?", 2, 2, has),
    Definition::pure("hash-table-contains?", 2, 2, has),
    Definition::effect("%table-set!", 3, 3, update),
    Definition::effect("hash-set!", 3, 3, update),
    Definition::effect("hash-table-set!", 3, 3, update),
    Definition::effect("hash-table/put!", 3, 3, update),
    Definition::effect("hash-remove!", 2, 2, update),
    Definition::effect("hash-table-delete!", 2, 2, update),
    Definition::effect("hash-table/remove!", 2, 2, update),
    Definition::effect("hash-set", 3, 3, updated_copy),
    Definition::effect("hash-remove", 2, 2, updated_copy),
    Definition::effect("hash-clear!", 1, 1, clear),
    Definition::effect("hash-table-clear!", 1, 1, clear),
    Definition::effect("hash-table/clear!", 1, 1, clear),
    Definition::effect("hash-table-merge!", 2, 2, merge),
    Definition::pure("hash-copy", 1, 1, copy),
    Definition::pure("hash-table-copy", 1, 2, copy),
    Definition::pure("hash-count", 1, 1, size),
    Definition::pure("hash-table-size", 1, 1, size),
    Definition::pure("hash-table-count", 1, 1, size),
    Definition::pure("hash-table/count", 1, 1, size),
    Definition::pure("hash-equal?", 1, 1, |m, args| {
        Ok(matches!(table(m, args[0])?.equivalence, Equal).into())
    }),
    Definition::pure("hash-empty?", 1, 1, is_empty),
    Definition::pure("hash-table-empty?", 1, 1, is_empty),
    Definition::pure("hash-keys", 1, 1, keys),
    Definition::pure("hash-table-keys", 1, 1, keys),
    Definition::pure("hash-table/key-list", 1, 1, keys),
    Definition::pure("hash-values", 1, 1, values),
    Definition::pure("hash-table-values", 1, 1, values),
    Definition::pure("hash-table/datum-list", 1, 1, values),
    Definition::pure("%table->alist", 1, 1, to_alist),
    Definition::pure("hash->list", 1, 1, to_alist),
    Definition::pure("hash-table->alist", 1, 1, to_alist),
    Definition::pure("hash", 1, 2, hash_code),
    Definition::pure("equal-hash", 1, 2, hash_code),
    Definition::pure("string-hash", 1, 2, hash_code),
    Definition::pure("symbol-hash", 1, 2, hash_code),
];

#[inline]
fn table(m: &Machine, value: Value) -> Outcome<&Table> {
    match m.heap.object(value) {
        Some(Object::Table(table)) => Ok(table),
        _ => args::expected("a hash table", value),
    }
}

/// A table that can be changed.
fn mutable(m: &Machine, value: Value) -> Outcome<Ref<Object>> {
    match table(m, value)?.kind {
        TableKind::Immutable => args::expected("a mutable hash table", value),
        _ => args::reference(value),
    }
}

/// Takes `hash`, `hasheq` or `hasheqv`, whether the table is mutable, and an association list.
fn make_table(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Some(equivalence) = Equivalence::of_constructor(args::symbol(m, args[0])?) else {
        return args::expected("hash, hasheq or hasheqv", args[0]);
    };
    let kind = if args[1].is_true() { TableKind::Mutable } else { TableKind::Immutable };
    let entries = entries_of_alist(m, args[2])?;
    m.reserve(Table::bytes_for(entries.len()))?;
    let table = m.heap.filled(Table::new(equivalence, kind), &entries);
    Ok(m.heap.allocate(Object::Table(Box::new(table))))
}

/// The equivalence that SRFI 69's optional arguments ask for. A size or a hash function is unused.
fn equivalence(m: &Machine, options: &[Value]) -> Outcome<Equivalence> {
    let Some(&test) = options.first().filter(|&&test| m.heap.is_procedure(test)) else {
        return Ok(Equal);
    };
    match if let Value::Primitive(primitive) = test { primitive.definition().name } else { "" } {
        "eq?" | "eqv?" | "char=?" | "symbol=?" | "=" => Ok(Eqv),
        "equal?" | "string=?" => Ok(Equal),
        _ => Fault::expected("eq?, eqv?, equal?, = or string=? to compare keys", test).into(),
    }
}

fn empty(m: &mut Machine, equivalence: Equivalence) -> Outcome<Value> {
    Ok(m.heap.allocate(Object::Table(Box::new(Table::new(equivalence, TableKind::Plain)))))
}

fn from_entries(
    m: &mut Machine,
    equivalence: Equivalence,
    entries: impl ExactSizeIterator<Item = (Value, Value)>,
) -> Outcome<Value> {
    let table = empty(m, equivalence)?;
    store_all(m, table, entries)
}

fn store_all(
    m: &mut Machine,
    table: Value,
    entries: impl ExactSizeIterator<Item = (Value, Value)>,
) -> Outcome<Value> {
    m.reserve(Table::bytes_for(entries.len()))?;
    let target = mutable(m, table)?;
    m.heap.add_work(entries.len());
    entries.for_each(|(key, value)| m.heap.update_table(target, key, Some(value)));
    Ok(table)
}

fn entries_of_alist(m: &Machine, alist: Value) -> Outcome<Vec<(Value, Value)>> {
    let entry = |entry| args::pair(m, entry).map(|pair| (pair.car, pair.cdr));
    args::list(m, alist)?.into_iter().map(entry).collect()
}

fn from_racket_alist(m: &mut Machine, args: &[Value], equivalence: Equivalence) -> Outcome<Value> {
    let entries = entries_of_alist(m, *args.first().unwrap_or(&Value::Nil))?;
    from_entries(m, equivalence, entries.into_iter())
}

fn from_arguments(m: &mut Machine, args: &[Value], equivalence: Equivalence) -> Outcome<Value> {
    match args.as_chunks() {
        (entries, []) => from_entries(m, equivalence, entries.iter().map(|&[k, v]| (k, v))),
        (_, key) => Fault::new(FaultKind::Arity, "expected a value after the key", key).into(),
    }
}

fn is_table(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(matches!(m.heap.object(args[0]), Some(Object::Table(_))).into())
}

fn get(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(table(m, args[0])?.get(&m.heap, args[1]).unwrap_or(args[2]))
}

fn has(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(table(m, args[0])?.get(&m.heap, args[1]).is_some().into())
}

/// Stores the third argument under the key, or removes the key if there is none.
fn update(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    m.heap.update_table(mutable(m, args[0])?, args[1], args.get(2).copied());
    Ok(Value::Unspecified)
}

fn updated_copy(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let original = table(m, args[0])?;
    match original.kind {
        TableKind::Plain => {}
        TableKind::Mutable => return args::expected("an immutable hash table", args[0]),
        TableKind::Immutable => {
            let mut copy = original.clone();
            copy.update_copy(&mut m.heap, args[1], args.get(2).copied());
            return Ok(m.heap.allocate(Object::Table(Box::new(copy))));
        }
    }
    let copy = copy(m, args)?;
    m.heap.update_table(args::reference(copy)?, args[1], args.get(2).copied());
    Ok(copy)
}

fn clear(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (object, old) = (mutable(m, args[0])?, table(m, args[0])?);
    *m.heap.object_mut(object) = Object::Table(Box::new(Table::new(old.equivalence, old.kind)));
    Ok(Value::Unspecified)
}

fn merge(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    table(m, args[0])?;
    let entries: Vec<_> = table(m, args[1])?.entries().collect();
    store_all(m, args[0], entries.into_iter())
}

fn copy(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let original = table(m, args[0])?;
    m.reserve(Table::bytes_for(original.entries().len()))?;
    let copy = if original.kind == TableKind::Immutable {
        let (empty, entries) =
            (Table::new(original.equivalence, TableKind::Mutable), original.entries());
        let entries: Vec<_> = entries.collect();
        m.heap.filled(empty, &entries)
    } else {
        original.clone()
    };
    Ok(m.heap.allocate(Object::Table(Box::new(copy))))
}

fn size(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(args::count(table(m, args[0])?.entries().len()))
}

fn is_empty(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok((table(m, args[0])?.entries().len() == 0).into())
}

fn keys(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    new_list(m, &table(m, args[0])?.entries().map(|(key, _)| key).collect::<Vec<_>>())
}

fn values(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    new_list(m, &table(m, args[0])?.entries().map(|(_, value)| value).collect::<Vec<_>>())
}

fn to_alist(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let entries: Vec<_> = table(m, args[0])?.entries().collect();
    m.reserve_pairs(2 * entries.len())?;
    m.heap.add_work(entries.len());
    Ok(entries.into_iter().rev().fold(Value::Nil, |rest, (key, value)| {
        let entry = m.heap.cons(key, value);
        m.heap.cons(entry, rest)
    }))
}

/// A hash for programs to see. It comes from how the value is written, never from where it is.
fn hash_code(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let bound = match args.get(1) {
        Some(&bound) => args::within(m, bound, 1..usize::MAX / 2, "a bound")?,
        None => usize::MAX,
    };
    let text = m.abbreviate(args[0], Style::Write, 256);
    let fnv = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    Ok(args::count(text.bytes().fold(0x811c_9dc5, fnv) as usize % bound))
}
