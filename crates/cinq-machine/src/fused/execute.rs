//! Running plans. This is the hot loop, so it is one function that keeps its counts in locals.

use super::arithmetic;
use super::calls::{Applied, Call};
use super::op::{Op, Reg};
use super::operands::{
    copy_held, drop_held, element, general, hold, is_number, items, listed, pure, shuffle, split,
};
use super::plans::{Door, ENTRY_ENV, Plans, Registers};
use super::undo::Cell;
use crate::ctx::{Frame, Tag};
use crate::equality::eqv;
use crate::heap::{Object, Slots};
use crate::value::Value;
use crate::{Machine, Rule};

/// What plans must stay within.
pub(super) struct Bounds {
    /// The step count not to pass.
    pub goal: u64,
    /// No frame at this depth or below is popped.
    pub floor: usize,
    /// The depth not to pass.
    pub ceiling: usize,
}

/// Why [`execute`] returned.
#[derive(Clone, Copy)]
pub(super) enum End {
    /// The machine's registers are true, and the next transition is `step()`'s.
    Left,
    /// At the door: it has no plan, or fuel, depth or allocation might run out behind it.
    Shut,
    /// Back at the door, once the stores are undone.
    Abandoned,
    /// As `Abandoned`, because this branch has no plan yet.
    Unplanned(u32),
}

/// Runs from `door` through as many plans as it can. Returns the last door that it came to.
#[inline(never)]
pub(super) fn execute(
    m: &mut Machine,
    r: &mut Registers,
    plans: &mut Plans,
    door: Door,
    bounds: &Bounds,
) -> (End, Door) {
    let Plans { ops, entries, lists, spilled, undo, traps, .. } = plans;
    let (ops, entries) = (&ops[..], &entries[..]);
    let pops_library_frames = !traps.rules.contains(&Rule::Pop(Tag::Library));
    let mut door = door.number();
    let mut fuel = bounds.goal - m.counts.steps;

    let end = 'enter: loop {
        let Some(entry) = entries.get(door) else { break End::Shut };
        if fuel < u64::from(entry.steps)
            || m.ctx.depth() + usize::from(entry.peak) > bounds.ceiling
            || m.collection_is_due()
        {
            break End::Shut;
        }
        undo.clear();
        let mut next = ops[entry.pc as usize..].iter();

        macro_rules! or_abandon {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => break 'enter End::Abandoned,
                }
            };
        }
        macro_rules! expect {
            ($variant:ident, $register:expr) => {
                or_abandon!(if let Value::$variant(inner) = r[$register] {
                    Some(inner)
                } else {
                    None
                })
            };
        }
        macro_rules! branch {
            ($holds:expr, $or:expr) => {
                if !$holds {
                    next = ops[$or as usize..].iter();
                    continue;
                }
            };
        }
        macro_rules! compute {
            ($quick:ident, $binary:expr) => {
                compute!($quick, $binary, r[$binary.b])
            };
            ($quick:ident, $binary:expr, $b:expr) => {
                match arithmetic::$quick(r[$binary.a], $b) {
                    Some(result) => r[$binary.out as Reg] = result,
                    None => r[$binary.out as Reg] = or_abandon!(general(m, r, $binary)),
                }
            };
        }
        macro_rules! test {
            ($quick:ident, $binary:expr) => {
                test!($quick, $binary, r[$binary.b])
            };
            ($quick:ident, $binary:expr, $b:expr) => {
                match arithmetic::$quick(r[$binary.a], $b) {
                    Some(holds) => branch!(holds, $binary.out),
                    None => branch!(or_abandon!(general(m, r, $binary)).is_true(), $binary.out),
                }
            };
        }
        macro_rules! store {
            ($cell:expr, $value:expr) => {{
                let cell = $cell;
                undo.push((cell, cell.replace(m, r[$value])));
            }};
        }
        macro_rules! count {
            ($cost:expr) => {
                fuel -= u64::from($cost.steps);
                m.counts.pushes += u64::from($cost.pushes);
                m.counts.max_depth =
                    m.counts.max_depth.max(m.ctx.depth() + usize::from($cost.peak));
                drop_held(m, $cost.drop);
            };
        }
        macro_rules! env {
            ($register:expr) => {
                r.envs[usize::from($register)]
            };
        }

        let value = loop {
            match *or_abandon!(next.next()) {
                Op::Add(ref binary) => compute!(add, binary),
                Op::Subtract(ref binary) => compute!(subtract, binary),
                Op::Multiply(ref binary) => compute!(multiply, binary),
                Op::Divide(ref binary) => compute!(divide, binary),
                Op::Quotient(ref binary) => compute!(quotient, binary),
                Op::Remainder(ref binary) => compute!(remainder, binary),
                Op::Modulo(ref binary) => compute!(modulo, binary),
                Op::IfEqual(ref binary) => test!(equal, binary),
                Op::IfLess(ref binary) => test!(less, binary),
                Op::IfAtMost(ref binary) => test!(at_most, binary),
                Op::AddInt(n, ref binary) => compute!(add, binary, Value::Int(n.into())),
                Op::IfEqualInt(n, ref binary) => test!(equal, binary, Value::Int(n.into())),
                Op::IfLessInt(n, ref binary) => test!(less, binary, Value::Int(n.into())),
                Op::IfAlike(ref binary) => test!(alike, binary),
                Op::IfSame { a, b, or } => branch!(r[a] == r[b], or),
                Op::IfTrue { a, or } => branch!(r[a].is_true(), or),
                Op::IfPair { a, to, or } => match r[a] {
                    Value::Pair(pair) => split(m, r, pair, to),
                    _ => next = ops[or as usize..].iter(),
                },
                Op::IfSymbol { a, or } => branch!(matches!(r[a], Value::Symbol(_)), or),
                Op::IfNumber { a, or } => branch!(is_number(m, r[a]), or),
                Op::IfRecord { a, or, of } => branch!(m.heap.fields(r[a], of).is_some(), or),
                Op::IfAmong { a, or, data } => {
                    branch!(listed(r, lists, data).any(|datum| eqv(&m.heap, datum, r[a])), or)
                }

                Op::Cons { to, a, b } => r[to] = m.heap.cons(r[a], r[b]),
                Op::Split { to, a } => split(m, r, expect!(Pair, a), to),
                Op::VectorLength { to, a } => {
                    r[to] = Value::Int(or_abandon!(items(m, r[a])).len() as i64)
                }
                Op::VectorRef { to, a, index } => r[to] = or_abandon!(element(m, r[a], r[index])),
                Op::Field { to, a, index, of } => {
                    r[to] = or_abandon!(m.heap.fields(r[a], of))[index as usize]
                }
                Op::Record { to, fields, of } => {
                    r[to] = m.heap.allocate(Object::Record {
                        of,
                        fields: listed(r, lists, fields).collect(),
                    });
                }
                Op::Primitive { count, to, ref args, function } => {
                    r[to] = or_abandon!(pure(
                        m,
                        function,
                        &args.map(|arg| r[arg])[..usize::from(count)]
                    ));
                }
                Op::UnlessPure { count, to, procedure, ref args, or } => {
                    if let Value::Primitive(primitive) = r[procedure]
                        && let Some(function) = primitive.definition().pure_for(count.into())
                        && let Some(result) =
                            pure(m, function, &args.map(|arg| r[arg])[..usize::from(count)])
                    {
                        r[to] = result;
                        next = ops[or as usize..].iter();
                    }
                }
                Op::Move { to, a } => r[to] = r[a],
                Op::Constant { to, index } => r[to] = spilled[index as usize],

                Op::Local { env, to, index } => {
                    r[to] = m.heap.envs[env!(env)].slots.get(index as usize)
                }
                Op::OuterLocal { env, outer, to, hops, index } => {
                    let found = m.heap.ancestor(env!(env), hops);
                    env!(outer) = found;
                    r[to] = m.heap.envs[found].slots.get(index as usize);
                }
                Op::Global { to, id } => r[to] = m.globals[id].value,
                Op::Assigned { a } => {
                    or_abandon!((!matches!(r[a], Value::Unassigned)).then_some(()))
                }
                Op::Outer { env, outer, hops } => env!(outer) = m.heap.ancestor(env!(env), hops),
                Op::KnownEnv { to, env } => env!(to) = env,
                Op::Extend { to, parent, scope, ref slots } => {
                    env!(to) = m.heap.extend_near(env!(parent), scope, |index| r[slots[index]]);
                }
                Op::ExtendLarge { to, parent, scope, slots } => {
                    env!(to) =
                        m.heap.extend(env!(parent), scope, Slots::collect(listed(r, lists, slots)));
                }
                Op::Letrec { to, parent, scope } => {
                    env!(to) = m.bind_closures(scope, env!(parent)).0
                }
                Op::Close { env, to, lambda } => r[to] = m.heap.close(lambda, env!(env)),

                Op::SetLocal { env, value, index } => store!(Cell::Slot(env!(env), index), value),
                Op::SetGlobal { value, id } => store!(Cell::Global(id), value),
                Op::SetCar { a, value } => store!(Cell::Car(expect!(Pair, a)), value),
                Op::SetCdr { a, value } => store!(Cell::Cdr(expect!(Pair, a)), value),
                Op::VectorSet { a, index, value } => {
                    or_abandon!(element(m, r[a], r[index]));
                    store!(
                        Cell::Element(
                            expect!(Object, a),
                            or_abandon!(expect!(Int, index).try_into().ok())
                        ),
                        value
                    );
                }
                Op::SetBox { a, value } => {
                    or_abandon!(
                        m.heap.object(r[a]).filter(|object| matches!(object, Object::Box(_)))
                    );
                    store!(Cell::Element(expect!(Object, a), 0), value);
                }
                Op::SetField { a, value, index, of } => {
                    or_abandon!(m.heap.fields(r[a], of));
                    store!(Cell::Element(expect!(Object, a), index), value);
                }

                Op::Held { count, to } => copy_held(m, r, count, to),
                Op::HeldOperands { count, to, operator } => {
                    let held = &m.ctx.held;
                    or_abandon!(
                        (held[held.len() - 1 - usize::from(count)] == r[operator]).then_some(())
                    );
                    copy_held(m, r, count, to);
                }
                Op::Hold { drop, count, ref held } => hold(m, r, drop, count, held),
                Op::Push { drop, count, tag, ref held, env, hole } => {
                    hold(m, r, drop, count, held);
                    m.ctx.frames.push(Frame { tag, hole, env: env!(env) });
                }

                Op::Return { value, ref cost } => {
                    count!(cost);
                    break r[value];
                }
                Op::Jump { env, ref cost, ref moves, door: target } => {
                    count!(cost);
                    shuffle(r, moves);
                    env!(ENTRY_ENV) = env!(env);
                    door = target as usize;
                    continue 'enter;
                }
                Op::Call { count, procedure, ref cost, ref moves, site } => {
                    count!(cost);
                    let procedure = r[procedure];
                    shuffle(r, moves);
                    if let Value::Closure(closure) = procedure {
                        let closure = m.heap.closures[closure];
                        let body = Door::Body(closure.lambda).number();
                        if fuel > 0 && entries.get(body).is_some_and(|entry| entry.arity == count) {
                            (door, fuel) = (body, fuel - 1);
                            env!(ENTRY_ENV) = closure.env;
                            continue 'enter;
                        }
                    }
                    m.counts.steps = bounds.goal - fuel;
                    let applied =
                        Call { procedure, count: count.into(), site, bounds, traps }.apply(m, r);
                    fuel = bounds.goal - m.counts.steps;
                    match applied {
                        Applied::Gave(result) => break result,
                        Applied::Entered(body) => {
                            door = body.number();
                            continue 'enter;
                        }
                        Applied::Left => break 'enter End::Left,
                    }
                }
                Op::LeaveInterp { env, ref cost, exp } => {
                    count!(cost);
                    m.evaluate(exp, env!(env));
                    break 'enter End::Left;
                }
                Op::LeaveGiving { value, ref cost } => {
                    count!(cost);
                    m.give(r[value]);
                    break 'enter End::Left;
                }
                Op::LeaveCalling { procedure, ref cost, args, site } => {
                    count!(cost);
                    m.call(r[procedure], &[]);
                    m.args.extend(listed(r, lists, args));
                    m.exp = site;
                    break 'enter End::Left;
                }
                Op::Unplanned { branch } => break 'enter End::Unplanned(branch),
                Op::Abandon => break 'enter End::Abandoned,
            }
        };

        // APPLY_CTX: the top frame says which door is next.
        while m.ctx.depth() > bounds.floor
            && let Some(&Frame { tag, hole, env }) = m.ctx.top(&m.heap, &m.code)
        {
            match tag {
                Tag::Library if fuel > 0 && pops_library_frames => fuel -= 1,
                Tag::Library | Tag::Return | Tag::Force => break,
                _ => {
                    m.ctx.frames.pop();
                    (r[0], env!(ENTRY_ENV)) = (value, env);
                    door = Door::Resume(hole).number();
                    continue 'enter;
                }
            }
            m.ctx.frames.pop();
        }
        m.give(value);
        break End::Left;
    };
    m.counts.steps = bounds.goal - fuel;
    (end, Door::numbered(door))
}
