//! `APPLY_CLO` in the middle of fused running, for the calls that are not a plain jump into a plan.
//!
//! Whatever could fail or meet a trap is left to `step()`. A primitive that fails has changed
//! nothing, so `step()` can simply repeat it.

use super::execute::Bounds;
use super::plans::{Door, ENTRY_ENV, MOST_VALUES, Registers};
use crate::code::NodeId;
use crate::ctx::Ctx;
use crate::heap::{Closure, Object, Ref};
use crate::primitives::{Body, Primitive};
use crate::traps::CodeTraps;
use crate::value::Value;
use crate::{Label, Machine, Rule, extent};

/// What a call led to.
pub(super) enum Applied {
    Gave(Value),
    Entered(Door),
    /// The machine's registers are true, and the next transition is `step()`'s.
    Left,
}

/// The call in progress. Its arguments are in the first `count` registers.
pub(super) struct Call<'a> {
    pub procedure: Value,
    pub count: usize,
    pub site: NodeId,
    pub bounds: &'a Bounds,
    pub traps: &'a CodeTraps,
}

impl Call<'_> {
    /// Makes and counts as many of the call's steps as it can.
    #[inline(never)]
    pub fn apply(mut self, m: &mut Machine, r: &mut Registers) -> Applied {
        (m.exp, m.label) = (self.site, Label::ApplyClo);
        while m.counts.steps < self.bounds.goal && !m.needs_host() {
            let args = &r.values[..self.count];
            let applied = match self.procedure {
                Value::Primitive(primitive) => self.primitive(m, primitive, args),
                Value::Closure(closure) => self.closure(m, r, m.heap.closures[closure]),
                other if let Some(clause) = m.matching_clause(other, self.count) => {
                    self.closure(m, r, clause)
                }
                _ => self.continuation(m, args),
            };
            let Some(applied) = applied else { break };
            m.counts.steps += 1;
            m.counts.max_depth = m.counts.max_depth.max(m.ctx.depth());
            if !matches!(applied, Applied::Left) || m.args.len() > MOST_VALUES {
                return applied;
            }
            (self.procedure, self.count) = (m.clo, m.args.len());
            r.values.iter_mut().zip(&m.args).for_each(|(register, &arg)| *register = arg);
        }
        m.call(self.procedure, &r.values[..self.count]);
        Applied::Left
    }

    fn is_trapped(&self, m: &Machine, rule: Rule) -> bool {
        !self.traps.is_empty()
            && self.traps.traps_application(rule, m.procedure_name(self.procedure))
    }

    /// Gives `Left` if the primitive has set up another call.
    #[inline(always)]
    fn primitive(&self, m: &mut Machine, primitive: Primitive, args: &[Value]) -> Option<Applied> {
        let definition = primitive.definition();
        (definition.arity.accepts(args.len()) && !self.is_trapped(m, Rule::Primitive))
            .then_some(())?;
        let function = match definition.body {
            Body::Effect(function) => function,
            Body::Calling(transfer) => {
                transfer(m, args).ok()?;
                return Some(if m.label == Label::ApplyCtx {
                    Applied::Gave(m.val)
                } else {
                    Applied::Left
                });
            }
            _ => definition.pure_for(args.len())?,
        };
        function(m, args).ok().map(Applied::Gave)
    }

    #[inline(always)]
    fn closure(
        &self,
        m: &mut Machine,
        r: &mut Registers,
        Closure { lambda, env }: Closure,
    ) -> Option<Applied> {
        let signature = m.code.signature(lambda);
        let required = signature.required as usize;
        (signature.accepts(self.count)
            && required < MOST_VALUES
            && !self.is_trapped(m, Rule::Closure))
        .then_some(())?;
        if let Some(tag) = m.call_frame(lambda, self.site) {
            (m.ctx.depth() < self.bounds.ceiling).then_some(())?;
            m.push(tag, self.site, Ref::NONE).ok()?;
        }
        if signature.rest {
            r.values[required] = m.heap.list(&r.values[required..self.count]);
        }
        r.envs[usize::from(ENTRY_ENV)] = env;
        Some(Applied::Entered(Door::Body(lambda)))
    }

    fn continuation(&self, m: &mut Machine, args: &[Value]) -> Option<Applied> {
        let (&Object::Continuation { top, extent }, &[value]) =
            (m.heap.object(self.procedure)?, args)
        else {
            return None;
        };
        let is_plain = extent::winds(&m.heap, extent) == extent::winds(&m.heap, m.extent)
            && (self.bounds.floor..=self.bounds.ceiling).contains(&Ctx::depth_of(top, &m.heap))
            && !self.is_trapped(m, Rule::Continuation);
        is_plain.then(|| {
            m.ctx.reinstate(top, &m.heap);
            m.extent = extent;
            Applied::Gave(value)
        })
    }
}
