//! The pieces of instructions: moving values between the registers, the heap and the stack.

use super::op::{Binary, List, Moves, Reg};
use super::plans::Registers;
use crate::Machine;
use crate::heap::{Object, Pair, Ref};
use crate::primitives::Function;
use crate::value::Value;

#[inline(always)]
pub(super) fn listed<'a>(
    r: &'a Registers,
    lists: &'a [Reg],
    list: List,
) -> impl ExactSizeIterator<Item = Value> + 'a {
    lists[list.start as usize..][..list.len as usize].iter().map(|&register| r[register])
}

#[inline(never)]
pub(super) fn general(m: &mut Machine, r: &Registers, binary: &Binary) -> Option<Value> {
    pure(m, binary.general, &[r[binary.a], r[binary.b]])
}

/// A primitive may be slow, so an interrupt is looked for before each.
#[inline(always)]
pub(super) fn pure(m: &mut Machine, function: Function, args: &[Value]) -> Option<Value> {
    if m.is_interrupted() { None } else { function(m, args).ok() }
}

#[inline(always)]
pub(super) fn split(m: &Machine, r: &mut Registers, pair: Ref<Pair>, to: Reg) {
    let Pair { car, cdr } = m.heap.pairs[pair];
    (r[to], r[to + 1]) = (car, cdr);
}

#[inline(always)]
pub(super) fn is_number(m: &Machine, value: Value) -> bool {
    matches!(value, Value::Int(_) | Value::Float(_))
        || matches!(m.heap.object(value), Some(Object::Number(_)))
}

#[inline(always)]
pub(super) fn items(m: &Machine, vector: Value) -> Option<&[Value]> {
    if let Object::Vector(items) = m.heap.object(vector)? { Some(items) } else { None }
}

#[inline(always)]
pub(super) fn element(m: &Machine, vector: Value, index: Value) -> Option<Value> {
    let Value::Int(index) = index else { return None };
    items(m, vector)?.get(usize::try_from(index).ok()?).copied()
}

#[inline(always)]
pub(super) fn drop_held(m: &mut Machine, count: u8) {
    m.ctx.held.truncate(m.ctx.held.len().wrapping_sub(count.into()));
}

#[inline(always)]
pub(super) fn copy_held(m: &Machine, r: &mut Registers, count: u8, to: Reg) {
    let held = &m.ctx.held;
    match count {
        0 => {}
        1 => r[to] = held[held.len() - 1],
        _ => (to..)
            .zip(&held[held.len() - usize::from(count)..])
            .for_each(|(to, &value)| r[to] = value),
    }
}

#[inline(always)]
pub(super) fn hold(m: &mut Machine, r: &Registers, drop: u8, count: u8, held: &[Reg; 4]) {
    drop_held(m, drop);
    for index in 0..4 {
        if index < count {
            m.ctx.held.push(r[held[usize::from(index)]]);
        }
    }
}

#[inline(always)]
pub(super) fn shuffle(r: &mut Registers, Moves { from, to, count }: &Moves) {
    let (first, second) = (r[from[0]], r[from[1]]);
    if *count > 2 {
        let (third, fourth) = (r[from[2]], r[from[3]]);
        r[to[2].into()] = third;
        r[to[3].into()] = fourth;
    }
    r[to[0].into()] = first;
    r[to[1].into()] = second;
}
