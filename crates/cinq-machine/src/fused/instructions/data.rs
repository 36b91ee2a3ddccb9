//! Making and reading pairs, vectors and records.

use super::counted;
use super::flow::{compute, perform};
use crate::Machine;
use crate::fused::op::{Exit, Op, Reg, Run};
use crate::fused::runner::Runner;
use crate::heap::{Object, PackedPair, Ref};
use crate::value::{Parts, Sort, Value};

pub const COPY: &[Run] = counted!(copy: 0 1 2 3 4 5 6);

pub fn constant(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |_, _, op| Some(op.constant()))
}

fn copy<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |_, r, op| {
        copies::<N>(r, op);
        Some(())
    })
}

/// Makes `N` copies in turn. Each is two operands: from the first to the second.
#[inline(always)]
pub(super) fn copies<const N: usize>(r: &mut Runner, op: &Op) {
    for index in 0..N {
        r.set(op.from[2 * index + 1], r.get(op.from[2 * index]));
    }
}

pub fn cons(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| {
        Some(Value::Pair(m.heap.cons_parts(r.get(op.a()), r.get(op.b()))).parts())
    })
}

pub fn split(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |m, r, op| load_pair(m, r, r.reference(op.a(), Sort::Pair)?, op.to))
}

#[inline(always)]
pub(super) fn load_pair(m: &Machine, r: &mut Runner, pair: Ref<PackedPair>, to: Reg) -> Option<()> {
    let pair = m.heap.pairs.get(pair)?;
    r.set(to, pair.field(0));
    r.set(to.wrapping_add(1), pair.field(1));
    Some(())
}

/// The object in `a`.
#[inline(always)]
pub(super) fn object<'a>(m: &'a Machine, r: &Runner, op: &Op) -> Option<&'a Object> {
    m.heap.objects.get(r.reference(op.a(), Sort::Object)?)
}

/// The items of the vector `a`.
#[inline(always)]
pub(super) fn items<'a>(m: &'a Machine, r: &Runner, op: &Op) -> Option<&'a [Value]> {
    if let Object::Vector(items) = object(m, r, op)? { Some(items) } else { None }
}

/// The characters of the string `a`.
#[inline(always)]
fn chars<'a>(m: &'a Machine, r: &Runner, op: &Op) -> Option<&'a [char]> {
    if let Object::String(chars) = object(m, r, op)? { Some(chars) } else { None }
}

/// The fields of `a`, if it is a record of the type in the constant.
#[inline(always)]
pub(super) fn fields<'a>(m: &'a Machine, r: &Runner, op: &Op) -> Option<&'a [Value]> {
    match object(m, r, op)? {
        Object::Record { of, fields } if m.heap.is_subtype(*of, Ref::from_word(op.word)) => {
            Some(fields)
        }
        _ => None,
    }
}

/// `b` as an index. A negative one comes out too large for any sequence.
#[inline(always)]
pub(super) fn index(r: &Runner, op: &Op) -> Option<usize> {
    usize::try_from(r.word(op.b(), Sort::Int)?).ok()
}

pub fn vector_length(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| Some(Value::Int(items(m, r, op)?.len() as i64).parts()))
}

pub fn string_length(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| Some(Value::Int(chars(m, r, op)?.len() as i64).parts()))
}

pub fn char_to_integer(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |_, r, op| {
        Some(Parts { sort: Sort::Int, word: r.word(op.a(), Sort::Char)? })
    })
}

pub fn vector_ref(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| Some(items(m, r, op)?.get(index(r, op)?)?.parts()))
}

pub fn string_ref(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| Some(Value::char(*chars(m, r, op)?.get(index(r, op)?)?).parts()))
}

pub fn byte_ref(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| {
        let Object::Bytevector(bytes) = object(m, r, op)? else { return None };
        Some(Value::Int((*bytes.get(index(r, op)?)?).into()).parts())
    })
}

pub fn unbox(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| match object(m, r, op)? {
        Object::Box(contents) => Some(contents.parts()),
        _ => None,
    })
}

pub fn field(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| Some(fields(m, r, op)?.get(op.slot as usize)?.parts()))
}

pub fn record(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    #[inline(never)]
    fn allocate(m: &mut Machine, r: &Runner, op: &Op) -> Option<Parts> {
        let (of, fields) = (Ref::from_word(op.word), m.heap.row(r.listed_values(op.list)));
        Some(Value::Object(m.heap.insert_in_line(Object::Record { of, fields })).parts())
    }
    compute(m, r, ops, allocate)
}

pub fn values(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    #[inline(never)]
    fn allocate(m: &mut Machine, r: &Runner, op: &Op) -> Option<Parts> {
        let values = m.heap.row(r.listed_values(op.list));
        Some(m.heap.allocate(Object::Values(values.into())).parts())
    }
    compute(m, r, ops, allocate)
}
