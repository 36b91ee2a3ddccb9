//! Pairs, closures and multiple values while planning. One is allocated only when something
//! needs it in a register.

use super::{Label, Planner, Sym};
use crate::code::NodeId;
use crate::fused::op::{Op, Reg};
use crate::fused::opcode::Opcode;
use crate::fused::state::EnvId;
use crate::value::Value;

/// An object that the path has made.
#[derive(Clone)]
pub(super) struct Deferred {
    pub object: Made,
    allocated: Option<Reg>,
}

#[derive(Clone)]
pub(super) enum Made {
    Closure(NodeId, EnvId),
    /// Its fields at birth. Once it is allocated they may change.
    Pair(Sym, Sym),
    Values(Vec<Sym>),
}

impl Planner<'_> {
    pub(super) fn make(&mut self, object: Made) -> Sym {
        self.path.deferred.push(Deferred { object, allocated: None });
        Sym::Deferred(self.path.deferred.len() - 1)
    }

    pub(super) fn made(&self, value: Sym) -> Option<&Made> {
        if let Sym::Deferred(index) = value {
            Some(&self.path.deferred[index].object)
        } else {
            None
        }
    }

    /// Recurses through the objects and frames of one path, whose length is bounded.
    pub(super) fn allocate_object(&mut self, index: usize) -> Reg {
        let Deferred { object, allocated } = self.path.deferred[index].clone();
        if let Some(register) = allocated {
            return register;
        }
        let op = match object {
            Made::Closure(lambda, env) => {
                Op { node: lambda, ..Op::new(Opcode::Close, &[self.env_register(env)]) }
            }
            Made::Pair(car, cdr) => self.op(Opcode::Cons, &[car, cdr]),
            Made::Values(ref values) => self.listing(Op::new(Opcode::Values, &[]), values),
        };
        let register = self.compute(op);
        if let Made::Pair(car, cdr) = object {
            self.path.pairs.push((register, car, cdr));
        }
        *self.path.deferred[index].allocated.insert(register)
    }

    pub(super) fn list(&mut self, items: &[Sym]) -> Sym {
        let cons = |rest, &item| self.make(Made::Pair(item, rest));
        items.iter().rev().fold(Sym::Constant(Value::Nil), cons)
    }

    /// The car and the cdr, if no instruction is needed for them.
    pub(super) fn known_pair(&self, value: Sym) -> Option<(Sym, Sym)> {
        let register = match value {
            Sym::Register(register) | Sym::Truthy(register) => register,
            Sym::Constant(value) => self.plans.constant_register(value)?,
            Sym::Deferred(index) => match self.path.deferred[index] {
                Deferred { object: Made::Pair(car, cdr), allocated: None } => {
                    return Some((car, cdr));
                }
                Deferred { allocated, .. } => allocated?,
            },
            _ => return None,
        };
        let known = self.path.pairs.iter().find(|known| known.0 == register);
        known.map(|&(_, car, cdr)| (car, cdr))
    }

    /// The car and the cdr. Both are loaded at once, since the other is usually wanted soon.
    pub(super) fn split(&mut self, pair: Sym) -> (Sym, Sym) {
        self.known_pair(pair).unwrap_or_else(|| {
            let op = self.op(Opcode::Split, &[pair]);
            self.emit(Op { to: self.state.registers as Reg, ..op });
            self.note_split(op.a())
        })
    }

    /// Like [`Planner::split`], with a side exit to `otherwise` for a value that is no pair. That
    /// side exit has had `misses`.
    pub(super) fn split_or(&mut self, value: Sym, otherwise: Label, misses: u8) -> (Sym, Sym) {
        self.known_pair(value).unwrap_or_else(|| {
            let guard = self.op(Opcode::IfPair, &[value]);
            self.guard(guard, otherwise).misses = misses;
            self.note_split(guard.a())
        })
    }

    fn note_split(&mut self, pair: Reg) -> (Sym, Sym) {
        let (car, cdr) =
            (Sym::Register(self.state.register()), Sym::Register(self.state.register()));
        self.path.pairs.push((pair, car, cdr));
        (car, cdr)
    }

    /// Notes everywhere that the value in `register` is `known`.
    pub(super) fn refine(&mut self, register: Reg, known: Sym) {
        let refine = |value: &mut Sym| {
            if matches!(*value, Sym::Register(at) | Sym::Truthy(at) if at == register) {
                *value = known;
            }
        };
        if let Label::ApplyClo { procedure, args, .. } = &mut self.state.label {
            args.iter_mut().chain([procedure]).for_each(refine);
        }
        self.state.frames.iter_mut().flat_map(|frame| &mut frame.held).for_each(refine);
        self.state
            .envs
            .iter_mut()
            .flat_map(|env| &mut env.slots)
            .for_each(|slot| refine(&mut slot.1));
        self.path.pairs.iter_mut().flat_map(|(_, car, cdr)| [car, cdr]).for_each(refine);
        for deferred in &mut self.path.deferred {
            if let Made::Pair(car, cdr) = &mut deferred.object {
                [car, cdr].into_iter().for_each(refine);
            }
        }
    }
}
