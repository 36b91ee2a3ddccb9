//! `APPLY_CLO` while planning. A known closure is jumped to, or planned in place if it is small.

use super::ending::padded;
use super::envs::EnvId;
use super::{Flow, Label, PlannedFrame, Planner, Sym, envs};
use crate::code::NodeId;
use crate::ctx::Tag;
use crate::fused::op::{Op, Reg};
use crate::fused::plans::{Door, MOST_VALUES};
use crate::traps::CodeTraps;
use crate::value::Value;
use crate::{Machine, Rule};

/// The most expressions in a body that is planned in place of a call that would push frames, and
/// in place of a tail call, which saves much less.
const INLINE_SIZE: usize = 150;
const INLINE_TAIL_SIZE: usize = 30;

/// The argument count with which a call needs nothing but to enter the body of `lambda`.
pub(super) fn open_arity(m: &Machine, traps: &CodeTraps, lambda: NodeId) -> Option<u8> {
    let signature = m.code.signature(lambda);
    let plain = !signature.rest && !signature.framed && !is_trapped(m, traps, lambda);
    plain.then_some(signature.required as u8)
}

fn is_trapped(m: &Machine, traps: &CodeTraps, lambda: NodeId) -> bool {
    traps.traps_application(Rule::Closure, m.lambda_name(lambda))
}

impl Planner<'_> {
    pub(super) fn apply_clo(&mut self, site: NodeId, procedure: Sym, args: Vec<Sym>) -> Flow {
        let (lambda, env) = match procedure {
            Sym::Recursive(env, lambda) => (lambda, env),
            Sym::Closure(closure) => {
                (self.path.closures[closure].lambda, self.path.closures[closure].env)
            }
            Sym::Constant(Value::Closure(closure)) => {
                let closure = self.m.heap.closures[closure];
                (closure.lambda, self.known_env(closure.env))
            }
            Sym::Constant(other) => {
                return match self.m.matching_clause(other, args.len()) {
                    Some(clause)
                        if !self
                            .plans
                            .traps
                            .traps_application(Rule::Closure, self.m.procedure_name(other)) =>
                    {
                        let env = self.known_env(clause.env);
                        self.closure(site, clause.lambda, env, args)
                    }
                    Some(_) => self.leave(),
                    None => self.primitive(site, other, &args),
                };
            }
            Sym::Register(register) | Sym::Truthy(register) => {
                self.allow_for_primitive(register, &args);
                return self.call(site, procedure, &args);
            }
        };
        self.closure(site, lambda, env, args)
    }

    /// Adds a branch on which the unknown procedure is a pure primitive, as in `(map car rows)`.
    fn allow_for_primitive(&mut self, procedure: Reg, args: &[Sym]) {
        if self.crowded
            || self.path.frames.is_empty()
            || args.len() > 4
            || !self.plans.traps.is_empty()
        {
            return;
        }
        let (count, args) = (args.len() as u8, padded(&self.registers(args)));
        let to = self.path.registers as Reg;
        self.path.registers += 1;
        // Only that branch has made the `primitive` step.
        self.path.steps += 1;
        self.branch(
            Op::UnlessPure { count, to, procedure, args, or: 0 },
            Label::ApplyCtx(Sym::Register(to)),
        );
        self.path.steps -= 1;
    }

    fn closure(&mut self, site: NodeId, lambda: NodeId, env: EnvId, mut args: Vec<Sym>) -> Flow {
        let signature = self.m.code.signature(lambda);
        let required = signature.required as usize;
        if !signature.accepts(args.len())
            || required >= MOST_VALUES
            || is_trapped(self.m, &self.plans.traps, lambda)
        {
            return self.leave();
        }
        self.count(Rule::Closure)?;
        if let Some(tag) = self.m.call_frame(lambda, site) {
            debug_assert_eq!(tag, Tag::Library);
            self.push(PlannedFrame {
                tag,
                hole: site,
                env: envs::GLOBAL,
                kept: 0,
                held: Vec::new(),
            });
        }
        if signature.rest {
            let rest = self.list(&args.split_off(required));
            args.push(rest);
        }
        if !self.is_worth_inlining(lambda) {
            return self.jump(Door::Body(lambda), env, &args);
        }
        self.path.inlined.push((lambda, self.path.frames.len()));
        let env = self.path.extend(env, lambda, args);
        self.evaluate(self.m.code[lambda].first, env)
    }

    fn is_worth_inlining(&self, lambda: NodeId) -> bool {
        let (path, code) = (&self.path, &self.m.code);
        let depth = path.frames.len();
        let is_recursion = path
            .inlined
            .iter()
            .any(|&(other, at)| other == lambda && at <= depth && self.is_within(lambda));
        let is_loop = depth == 0 && path.door == Door::Body(lambda);
        if self.crowded || path.is_long() || path.inlined.len() >= 24 || is_recursion || is_loop {
            return false;
        }
        let most = if depth == 0 && matches!(path.door, Door::Body(_)) {
            INLINE_TAIL_SIZE
        } else {
            INLINE_SIZE
        };
        let (mut work, mut size) = (vec![code[lambda].first], 0);
        while size <= most
            && let Some(node) = work.pop()
        {
            size += 1;
            work.extend(code.children(node).take(most));
        }
        size <= most
    }

    /// Whether the call being planned was written inside `lambda`, or inside a procedure that was
    /// planned in place after it.
    fn is_within(&self, lambda: NodeId) -> bool {
        let Label::ApplyClo { site, .. } = self.path.label else { return false };
        let code = &self.m.code;
        let encloses = |node| {
            std::iter::successors(Some(node), |&node| code.detail(node).scope.get())
                .any(|scope| scope == lambda)
        };
        encloses(site) || self.path.frames.iter().any(|frame| encloses(frame.hole))
    }
}
