//! `eq?`, `eqv?` and `equal?`, and hashes that agree with them.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use cinq_number::Number;
use rustc_hash::FxHasher;

use super::assumptions::Assumptions;
use crate::heap::{Heap, Object, RecordStyle, Table, TableKind, complex_number};
use crate::value::Value;

/// When a hash table takes two keys for the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equivalence {
    /// Racket's `eq?`, which differs from the next only in how the table prints.
    Eq,
    /// `eqv?`, which also serves for `eq?`.
    Eqv,
    /// `equal?`, which also serves for `string=?`.
    Equal,
}

impl Equivalence {
    /// Racket's procedure that makes an immutable table with this equivalence.
    pub fn constructor(self) -> &'static str {
        ["hasheq", "hasheqv", "hash"][self as usize]
    }

    /// The equivalence that has this [`Equivalence::constructor`].
    pub fn of_constructor(name: &str) -> Option<Equivalence> {
        let all = [Equivalence::Eq, Equivalence::Eqv, Equivalence::Equal];
        all.into_iter().find(|equivalence| equivalence.constructor() == name)
    }

    /// Whether `a` and `b` are equivalent.
    pub fn holds(self, heap: &Heap, a: Value, b: Value) -> bool {
        match self {
            Equivalence::Eq | Equivalence::Eqv => eqv(heap, a, b),
            Equivalence::Equal => equal(heap, a, b),
        }
    }

    /// A hash that equivalent values share. It may depend on heap keys, so no program may see it.
    pub(crate) fn hash(self, heap: &Heap, value: Value) -> u64 {
        self.hash_parts(heap, value, true)
    }

    /// A table inside another adds only its size, which bounds the recursion.
    fn hash_parts(self, heap: &Heap, value: Value, enters_tables: bool) -> u64 {
        // Only this many parts are looked at, so cyclic and huge keys hash quickly.
        const PARTS: usize = 256;
        let mut hasher = FxHasher::default();
        let (mut next, mut rest) = (Some(value), Vec::new());
        for _ in 0..PARTS {
            let Some(value) = next.take().or_else(|| rest.pop()) else { break };
            match (value, heap.object(value)) {
                (_, Some(Object::Number(number))) => number.hash(&mut hasher),
                (_, Some(&Object::Complex(re, im))) => complex_number(re, im).hash(&mut hasher),
                (_, Some(object)) if is_empty(object) => hasher.write_u8(0),
                _ if self != Equivalence::Equal => value.hash(&mut hasher),
                (Value::Pair(pair), _) => {
                    heap.add_work(1);
                    hasher.write_u8(1);
                    next = Some(heap.pairs[pair].car());
                    rest.push(heap.pairs[pair].cdr());
                }
                (_, Some(Object::String(chars))) => {
                    heap.add_work(chars.len());
                    chars.hash(&mut hasher);
                }
                (_, Some(Object::Bytevector(bytes))) => {
                    heap.add_work(bytes.len());
                    bytes.hash(&mut hasher);
                }
                (_, Some(Object::Regexp(regexp))) => regexp.source.hash(&mut hasher),
                (_, Some(Object::Table(table))) if table.kind != TableKind::Plain => {
                    let size = table.entries().len();
                    let entries =
                        table.entries().take(if enters_tables && size <= PARTS { size } else { 0 });
                    // A sum does not depend on the order of the entries.
                    hasher.write_u64(entries.fold(size as u64, |sum, (key, value)| {
                        heap.add_work(1);
                        let key = table.equivalence.hash_parts(heap, key, false);
                        sum.wrapping_add(key.wrapping_mul(self.hash_parts(heap, value, false) | 1))
                    }));
                }
                (_, Some(object)) if let Some(parts) = compared_parts(heap, object) => {
                    heap.add_work(parts.len().min(PARTS));
                    rest.extend(parts.iter().take(PARTS));
                }
                _ => value.hash(&mut hasher),
            }
        }
        hasher.finish()
    }
}

impl Heap {
    /// The order of two strings or bytevectors. The work is as far as they are compared.
    #[inline]
    pub(crate) fn compare_items<T: Ord>(&self, a: &[T], b: &[T]) -> Ordering {
        // Whole blocks are compared much faster than items.
        const BLOCK: usize = 16;
        let blocks = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0);
        let skipped = BLOCK * blocks.take_while(|(a, b)| a == b).count();
        let items = a[skipped..].iter().zip(&b[skipped..]);
        let shared = skipped + items.take_while(|(a, b)| a == b).count();
        self.add_work((shared + 1).min(a.len()).min(b.len()));
        a.get(shared).cmp(&b.get(shared))
    }

    /// Whether two strings or bytevectors hold the same items.
    #[inline]
    fn same_items<T: Ord>(&self, a: &[T], b: &[T]) -> bool {
        if a == b {
            self.add_work(a.len());
            return true;
        }
        a.len() == b.len() && self.compare_items(a, b).is_eq()
    }
}

/// `eq?`. Empty sequences of one kind hold nothing to tell them apart, so they are the same.
#[inline]
pub fn eq(heap: &Heap, a: Value, b: Value) -> bool {
    a == b
        || matches!((a, b), (Value::Object(x), Value::Object(y))
            if is_empty(&heap.objects[x]) && is_empty(&heap.objects[y])
                && same_type(&heap.objects[x], &heap.objects[y]))
}

fn is_empty(object: &Object) -> bool {
    match object {
        Object::String(chars) => chars.is_empty(),
        Object::Vector(items) => items.is_empty(),
        Object::Bytevector(bytes) => bytes.is_empty(),
        _ => false,
    }
}

/// `eqv?`.
#[inline]
pub fn eqv(heap: &Heap, a: Value, b: Value) -> bool {
    eq(heap, a, b)
        || matches!((a, b), (Value::Object(x), Value::Object(y))
            if same_number(&heap.objects[x], &heap.objects[y]))
}

fn same_number(x: &Object, y: &Object) -> bool {
    let same = |x: f64, y: f64| Number::Float(x).eqv(&Number::Float(y));
    match (x, y) {
        (Object::Number(x), Object::Number(y)) => x.eqv(y),
        (&Object::Complex(a, b), &Object::Complex(c, d)) => same(a, c) && same(b, d),
        _ => false,
    }
}

/// `equal?`, on data of any depth, shared or cyclic, in nearly linear time.
#[inline]
pub fn equal(heap: &Heap, a: Value, b: Value) -> bool {
    match (a, b) {
        _ if a == b => true,
        (Value::Object(_), Value::Object(_))
            if let (Some(a), Some(b)) = (heap.as_string(a), heap.as_string(b)) =>
        {
            heap.same_items(a, b)
        }
        (Value::Pair(_), Value::Pair(_)) | (Value::Object(_), Value::Object(_)) => {
            const SMALL: u32 = 32;
            let mut visits = SMALL;
            equal_if_small(heap, a, b, &mut visits)
                .inspect(|_| heap.add_work((SMALL - visits) as usize))
                .unwrap_or_else(|| equal_in_general(heap, a, b))
        }
        _ => false,
    }
}

/// The answer for trees of plain atoms, if `visits` pairs decide it. They bound the recursion.
fn equal_if_small(heap: &Heap, mut a: Value, mut b: Value, visits: &mut u32) -> Option<bool> {
    while a != b {
        let (Some(x), Some(y)) = (heap.pair(a), heap.pair(b)) else {
            return (!matches!((a, b), (Value::Object(_), Value::Object(_)))).then_some(false);
        };
        *visits = visits.checked_sub(1)?;
        if x.car != y.car && !equal_if_small(heap, x.car, y.car, visits)? {
            return Some(false);
        }
        (a, b) = (x.cdr, y.cdr);
    }
    Some(true)
}

fn equal_in_general(heap: &Heap, a: Value, b: Value) -> bool {
    let mut assumed = Assumptions::default();
    let (mut next, mut rest) = (Some((a, b)), Vec::new());
    while let Some((a, b)) = next.take().or_else(|| rest.pop()) {
        match (a, b) {
            _ if a == b => {}
            (Value::Pair(x), Value::Pair(y)) => {
                if !assumed.already(a, b, 1) {
                    heap.add_work(1);
                    let (x, y) = (heap.pairs[x].get(), heap.pairs[y].get());
                    if x.car != y.car && x.cdr != y.cdr {
                        rest.push((x.cdr, y.cdr));
                    }
                    next = Some(if x.car == y.car { (x.cdr, y.cdr) } else { (x.car, y.car) });
                }
            }
            (Value::Object(x), Value::Object(y)) => match (&heap.objects[x], &heap.objects[y]) {
                (x, y) if same_number(x, y) => {}
                (Object::String(x), Object::String(y))
                    if assumed.already(a, b, x.len() / 16) || heap.same_items(x, y) => {}
                (Object::Bytevector(x), Object::Bytevector(y))
                    if assumed.already(a, b, x.len() / 64) || heap.same_items(x, y) => {}
                (Object::Regexp(x), Object::Regexp(y)) if x == y => {}
                (Object::Table(x), Object::Table(y)) => {
                    if !assumed.already(a, b, 1 + x.entries().len())
                        && !pair_values(heap, x, y, &mut rest)
                    {
                        return false;
                    }
                }
                (x, y) => match (compared_parts(heap, x), compared_parts(heap, y)) {
                    (Some(xs), Some(ys)) if xs.len() == ys.len() && same_type(x, y) => {
                        if !assumed.already(a, b, 1 + xs.len()) {
                            heap.add_work(xs.len());
                            let parts = xs.iter().copied().zip(ys.iter().copied());
                            rest.extend(parts.filter(|(a, b)| a != b));
                        }
                    }
                    _ => return false,
                },
            },
            _ => return false,
        }
    }
    true
}

/// Whether two of Racket's tables have the same keys. If so, adds their values to `rest` in pairs.
///
/// Finding a key that is a table recurses, so such keys count as different past a fixed depth.
fn pair_values(heap: &Heap, x: &Table, y: &Table, rest: &mut Vec<(Value, Value)>) -> bool {
    const MOST_NESTED_KEYS: usize = 50;
    thread_local! {
        /// The depth, and whether the limit has been met since the outermost comparison began.
        static NESTING: Cell<(usize, bool)> = const { Cell::new((0, false)) };
    }
    let shape = |table: &Table| (table.kind, table.equivalence, table.entries().len());
    if x.kind == TableKind::Plain || shape(x) != shape(y) {
        return false;
    }
    let (depth, gave_up) = NESTING.get();
    let gives_up = gave_up || depth == MOST_NESTED_KEYS;
    NESTING.set((depth + 1, gives_up));
    let same = !gives_up
        && x.entries().all(|(key, value)| {
            heap.add_work(1);
            y.get(heap, key).map(|other| rest.push((value, other))).is_some()
        });
    NESTING.set((depth, depth > 0 && NESTING.get().1));
    same
}

/// The fields of an object that `equal?` looks into.
fn compared_parts<'a>(heap: &Heap, object: &'a Object) -> Option<&'a [Value]> {
    match object {
        Object::Vector(values) | Object::MutablePair(values) => Some(values),
        Object::Box(value) => Some(std::slice::from_ref(value)),
        Object::Record { of, fields } => {
            let of = heap.record_type(*of)?;
            let is_open = !matches!(of.style, RecordStyle::Record | RecordStyle::Opaque);
            (is_open && heap.hidden_fields(of) == 0).then_some(fields)
        }
        _ => None,
    }
}

fn same_type(x: &Object, y: &Object) -> bool {
    match (x, y) {
        (Object::Record { of: x, .. }, Object::Record { of: y, .. }) => x == y,
        _ => std::mem::discriminant(x) == std::mem::discriminant(y),
    }
}
