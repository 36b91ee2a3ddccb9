//! `APPLY_CLO` while planning. A known closure is jumped to, or planned in place if it is small.

use super::objects::Made;
use super::{Flow, Planner, Sym};
use crate::code::NodeId;
use crate::fused::op::{Op, Reg};
use crate::fused::opcode::Opcode;
use crate::fused::plans::MOST_VALUES;
use crate::fused::state::{EnvId, GLOBAL, Home, PlannedFrame};
use crate::traps::CodeTraps;
use crate::value::Value;
use crate::{Machine, Rule};

/// The most expressions in a body that is planned in place: of a call that would suspend frames or
/// allocate, of a procedure's call of itself, and of a plain tail call, which saves much less.
const INLINE_SIZE: usize = 150;
const INLINE_RECURSIVE_SIZE: usize = 50;
const INLINE_TAIL_SIZE: usize = 40;

/// The argument count with which a call needs nothing but to enter the body of `lambda`.
pub(in crate::fused) fn direct_arity(
    m: &Machine,
    traps: &CodeTraps,
    lambda: NodeId,
) -> Option<u32> {
    let signature = m.code.signature(lambda);
    let pushes = signature.framed || (m.variants.no_tail_calls && !m.code[lambda].library);
    let plain = !signature.rest && !pushes && !is_trapped(m, traps, lambda);
    plain.then_some(signature.required)
}

fn is_trapped(m: &Machine, traps: &CodeTraps, lambda: NodeId) -> bool {
    traps.traps_application(Rule::Closure, m.lambda_name(lambda))
}

impl Planner<'_> {
    pub(super) fn apply_clo(&mut self, site: NodeId, procedure: Sym, args: Vec<Sym>) -> Flow {
        let misses = std::mem::take(&mut self.path.misses);
        let (lambda, env) = match procedure {
            Sym::Recursive(env, lambda) => (lambda, env),
            Sym::Deferred(_) => match self.made(procedure) {
                Some(&Made::Closure(lambda, env)) => (lambda, env),
                _ => return self.leave(),
            },
            Sym::Closure(_, lambda) if self.m.code.detail(lambda).scope == NodeId::NONE => {
                (lambda, GLOBAL)
            }
            Sym::Closure(register, lambda) => {
                self.emit(Op {
                    to: self.state.registers as Reg,
                    ..Op::new(Opcode::ClosureEnv, &[register])
                });
                (lambda, self.closure_env(lambda))
            }
            Sym::Constant(Value::Closure(closure)) => {
                let closure = self.m.heap.closures[closure];
                (closure.lambda, self.known_env(closure.env))
            }
            Sym::Constant(other) => match self.m.matching_clause(other, args.len()) {
                Some(_) if self.is_application_trapped(Rule::Closure, other) => {
                    return self.leave();
                }
                Some(clause) => (clause.lambda, self.known_env(clause.env)),
                None => return self.primitive(site, other, &args, misses),
            },
            Sym::Register(register) | Sym::Truthy(register) => {
                return self.guess(site, register, args, misses);
            }
        };
        self.closure(site, lambda, env, args)
    }

    pub(super) fn is_application_trapped(&self, rule: Rule, procedure: Value) -> bool {
        self.plans.traps.traps_application(rule, self.m.procedure_name(procedure))
    }

    pub(super) fn closure(
        &mut self,
        site: NodeId,
        lambda: NodeId,
        env: EnvId,
        mut args: Vec<Sym>,
    ) -> Flow {
        let signature = self.m.code.signature(lambda);
        let required = signature.required as usize;
        if !signature.accepts(args.len())
            || self.m.code.detail(lambda).binders.len() > MOST_VALUES
            || is_trapped(self.m, &self.plans.traps, lambda)
        {
            return self.leave();
        }
        self.count(Rule::Closure)?;
        if let Some(tag) = self.m.call_frame(lambda, site) {
            self.push(PlannedFrame { tag, hole: site, env: GLOBAL, held: Vec::new() });
        }
        if signature.rest {
            let rest = self.list(&args.split_off(required));
            args.push(rest);
        }
        let depth = self.state.frames.len();
        let is_loop = self.state.running.contains(&(lambda, depth));
        let recursions =
            self.state.running.iter().filter(|run| run.0 == lambda && run.1 < depth).count();
        let is_local = self.state.envs[env].home == Home::Virtual;
        let spares_allocation = is_local || args.iter().any(|arg| matches!(arg, Sym::Deferred(_)));
        let most = match recursions {
            _ if is_loop || self.should_stop_inlining() => 0,
            0 if depth > 0 || spares_allocation => INLINE_SIZE,
            0 => INLINE_TAIL_SIZE,
            1 => INLINE_RECURSIVE_SIZE,
            _ => 0,
        };

        self.state.running.push((lambda, depth));
        let env = self.state.extend(env, lambda, args);
        self.evaluate(self.m.code[lambda].first, env)?;
        if self.is_no_larger(lambda, most) {
            self.path.inlined += 1;
            return Flow::Continue(());
        }
        // A local loop takes the frames along, since they may share its environment.
        if !is_local || recursions > 0 {
            self.suspend_beneath_evaluation();
        }
        self.jump()
    }

    fn should_stop_inlining(&self) -> bool {
        self.crowded || self.is_long() || self.path.inlined >= 32 || self.state.frames.len() > 12
    }

    /// Whether the body of `lambda` has at most `most` expressions.
    fn is_no_larger(&self, lambda: NodeId, most: usize) -> bool {
        let code = &self.m.code;
        let (mut work, mut size) = (vec![code[lambda].first], 0);
        while size <= most
            && let Some(node) = work.pop()
        {
            size += 1;
            work.extend(code.children(node).take(most));
        }
        size <= most
    }
}
