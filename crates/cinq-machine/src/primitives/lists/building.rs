//! Making lists: from items, from numbers and from other lists.

use std::cmp::Ordering;

use super::{Spine, copy_onto, gather, new_list, push_items};
use crate::Machine;
use crate::heap::Pair;
use crate::primitives::numbers::arithmetic::{add, multiply};
use crate::primitives::numbers::predicates::compare;
use crate::primitives::{Definition, Intrinsic, MANY, args};
use crate::stop::Outcome;
use crate::value::Value::{self, Int, Nil};

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("list", 0, MANY, |m, args| m.without_work(|m| new_list(m, args)))
        .intrinsic(Intrinsic::List),
    Definition::pure("cons*", 1, MANY, cons_star),
    Definition::pure("list*", 1, MANY, cons_star),
    Definition::pure("make-list", 1, 2, make_list),
    Definition::effect("circular-list", 0, MANY, circular_list),
    Definition::pure("iota", 1, 3, iota),
    Definition::pure("range", 1, 3, range),
    Definition::pure("list-copy", 1, 1, |m, args| {
        let spine = Spine::finite(m, args[0])?;
        copy_onto(m, args[0], spine.length, spine.end)
    }),
    Definition::pure("append", 0, MANY, append),
    Definition::effect("append!", 0, MANY, append_in_place),
    Definition::pure("concatenate", 1, 1, concatenate),
    Definition::pure("concatenate!", 1, 1, concatenate),
    Definition::pure("append*", 1, MANY, |m, args| {
        let lists = cons_star(m, args)?;
        concatenate(m, &[lists])
    }),
    Definition::pure("reverse", 1, 1, |m, args| reverse_onto(m, args[0], Nil)),
    Definition::pure("reverse!", 1, 1, |m, args| reverse_onto(m, args[0], Nil)),
    Definition::pure("append-reverse", 2, 2, |m, args| reverse_onto(m, args[0], args[1])),
    Definition::pure("append-reverse!", 2, 2, |m, args| reverse_onto(m, args[0], args[1])),
    Definition::pure("flatten", 1, 1, flatten),
    Definition::pure("add-between", 2, 2, |m, args| {
        let items = args::list(m, args[0])?.into_iter();
        new_list(m, &items.flat_map(|item| [args[1], item]).skip(1).collect::<Vec<_>>())
    }),
    Definition::pure("zip", 1, MANY, zip),
    Definition::pure("unzip1", 1, 1, |m, args| unzip(m, args[0], 1)),
    Definition::pure("unzip2", 1, 1, |m, args| unzip(m, args[0], 2)),
    Definition::pure("unzip3", 1, 1, |m, args| unzip(m, args[0], 3)),
    Definition::pure("unzip4", 1, 1, |m, args| unzip(m, args[0], 4)),
    Definition::pure("unzip5", 1, 1, |m, args| unzip(m, args[0], 5)),
    Definition::pure("alist-cons", 3, 3, |m, args| {
        let entry = m.heap.cons(args[0], args[1]);
        Ok(m.heap.cons(entry, args[2]))
    }),
    Definition::pure("alist-copy", 1, 1, alist_copy),
];

fn cons_star(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (&tail, items) = args.split_last().unwrap_or((&Nil, &[]));
    m.reserve_pairs(items.len())?;
    Ok(m.without_work(|m| m.heap.prepend(items, tail)))
}

fn make_list(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (length, fill) = (args::natural(m, args[0])?, args.get(1).copied().unwrap_or_default());
    m.reserve_pairs(length)?;
    m.heap.add_work(length);
    Ok(m.heap.cons_each(std::iter::repeat_n(fill.parts(), length), Nil))
}

fn circular_list(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let list = new_list(m, args)?;
    append_in_place(m, &[list, list])
}

fn iota(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let length = args::natural(m, args[0])?;
    let (start, step) = (*args.get(1).unwrap_or(&Int(0)), *args.get(2).unwrap_or(&Int(1)));
    m.reserve_pairs(length)?;
    m.heap.add_work(length);
    if let (Int(start), Int(1)) = (start, step)
        && start.checked_add_unsigned(length as u64).is_some()
    {
        return Ok(m
            .heap
            .cons_each((0..length).rev().map(|index| Int(start + index as i64).parts()), Nil));
    }
    (0..length).rev().try_fold(Nil, |rest, index| {
        let offset = multiply(m, &[args::count(index), step])?;
        let item = add(m, &[start, offset])?;
        // The items may be large numbers.
        m.reserve(0)?;
        Ok(m.heap.cons(item, rest))
    })
}

fn range(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (mut next, end) = if let [end] = *args { (Int(0), end) } else { (args[0], args[1]) };
    let step = *args.get(2).unwrap_or(&Int(1));
    let descends = compare(m, step, Int(0))? == Some(Ordering::Less);
    let onward = Some(if descends { Ordering::Greater } else { Ordering::Less });
    let mut items = Vec::new();
    while compare(m, next, end)? == onward {
        items.push(next);
        m.reserve_pairs(items.len())?;
        next = add(m, &[next, step])?;
    }
    Ok(m.heap.list(&items))
}

fn append(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (&tail, lists) = args.split_last().unwrap_or((&Nil, &[]));
    lists
        .iter()
        .rev()
        .try_fold(tail, |tail, &list| gather(m, tail, |m, items| push_items(m, list, items)))
}

fn append_in_place(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (&last, lists) = args.split_last().unwrap_or((&Nil, &[]));
    let (mut joints, mut whole) = (Vec::new(), last);
    for &list in lists.iter().rev().filter(|&&list| list != Nil) {
        let Some(last) = Spine::finite(m, list)?.last else {
            return args::expected("a list", list);
        };
        joints.push((last, std::mem::replace(&mut whole, list)));
    }
    for (last, next) in joints {
        m.heap.pair_mut(last).set_cdr(next);
    }
    Ok(whole)
}

fn concatenate(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    append(m, &args::list(m, args[0])?)
}

fn reverse_onto(m: &mut Machine, list: Value, tail: Value) -> Outcome<Value> {
    gather(m, tail, |m, items| push_items(m, list, items).map(|()| items.reverse()))
}

fn flatten(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (mut leaves, mut pending, mut pairs) = (Vec::new(), vec![args[0]], 0);
    while let Some(tree) = pending.pop() {
        if let Some(Pair { car, cdr }) = m.heap.pair(tree) {
            // Each visit counts as a pair, so a cyclic or hugely shared tree meets the limit.
            pairs += 1;
            m.reserve_pairs(pairs)?;
            pending.extend([cdr, car]);
        } else if tree != Nil {
            leaves.push(tree);
        }
    }
    m.heap.add_work(pairs);
    new_list(m, &leaves)
}

/// The car of each of `lists`, which move on to their cdrs.
fn advance(m: &mut Machine, lists: &mut [Value]) -> Outcome<Value> {
    m.reserve_pairs(lists.len() + 1)?;
    m.heap.add_work(lists.len());
    lists.iter_mut().rev().try_fold(Nil, |row, list| {
        let Pair { car, cdr } = args::pair(m, *list)?;
        *list = cdr;
        Ok(m.heap.cons(car, row))
    })
}

fn zip(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    if args.iter().all(|&list| Spine::of(&m.heap, list).is_none()) {
        return args::expected("a list that ends", args[0]);
    }
    let (mut lists, mut rows) = (args.to_vec(), Vec::new());
    while !lists.contains(&Nil) {
        rows.push(advance(m, &mut lists)?);
    }
    new_list(m, &rows)
}

fn unzip(m: &mut Machine, rows: Value, width: usize) -> Outcome<Value> {
    let mut rows = args::list(m, rows)?;
    let columns = (0..width).map(|_| advance(m, &mut rows)).collect::<Outcome<Vec<_>>>()?;
    Ok(m.heap.values(&columns))
}

fn alist_copy(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut entries = args::list(m, args[0])?;
    m.reserve_pairs(2 * entries.len())?;
    for entry in &mut entries {
        if let Some(Pair { car, cdr }) = m.heap.pair(*entry) {
            *entry = m.heap.cons(car, cdr);
        }
    }
    Ok(m.heap.list(&entries))
}
