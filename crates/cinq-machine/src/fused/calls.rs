//! `APPLY_CLO` in the middle of fused running, for the calls that are not a plain jump into a plan.
//!
//! Whatever could fail or meet a trap is left to `step()`. A primitive that fails has changed
//! nothing, so `step()` can simply repeat it.

use super::dispatcher::Dispatcher;
use super::op::{Exit, Reg};
use super::runner::env_parts;
use crate::ctx::extent;
use crate::ctx::{Ctx, Frame};
use crate::heap::{Closure, Object, Ref};
use crate::primitives::{self, Body, Primitive, Transfer};
use crate::value::Value;
use crate::{Label, Rule};

impl Dispatcher<'_> {
    /// Makes the call in the registers, as far as it can.
    #[inline(always)]
    pub fn apply_clo(&mut self) -> Exit {
        let quick = match self.r.value(self.r.call.0 as Reg) {
            _ if self.r.fuel == 0 => None,
            Value::Primitive(primitive) => self.pure_primitive(primitive),
            procedure => self.throw(procedure),
        };
        quick.unwrap_or_else(|| self.apply())
    }

    /// The `primitive` step, if it is a pure one. It spares moving the arguments to the machine.
    #[inline(never)]
    fn pure_primitive(&mut self, primitive: Primitive) -> Option<Exit> {
        let (count, r) = (self.r.call.0, &mut *self.r);
        let function = primitive.definition().pure_for(count)?;
        (self.plans.traps.is_empty() && !self.m.is_interrupted()).then_some(())?;
        r.gather(0..count as Reg);
        let result = self.m.counting_work(r.call.1, |m| function(m, &r.args[..count])).ok()?;
        r.fuel -= 1;
        Some(self.give(result))
    }

    /// The `continuation` step, if that is what the call is and it runs no winds.
    #[inline(always)]
    fn throw(&mut self, procedure: Value) -> Option<Exit> {
        let (m, r) = (&mut *self.m, &mut *self.r);
        let &Object::Continuation { top, extent } = m.heap.object(procedure)? else { return None };
        let is_plain = r.call.0 == 1
            && (extent == m.extent
                || extent::winds(&m.heap, extent) == extent::winds(&m.heap, m.extent))
            && (self.bounds.floor..=self.bounds.ceiling).contains(&Ctx::depth_of(top, &m.heap))
            && !self.plans.traps.rules.contains(&Rule::Continuation);
        is_plain.then_some(())?;
        m.ctx.reinstate(top, &m.heap);
        (m.extent, r.top, r.fuel) = (extent, 0, r.fuel - 1);
        self.measure_room();
        self.r.note_depth();
        Some(Exit::RETURN)
    }

    /// Makes and counts as many steps of the call in the registers as it can.
    #[inline(never)]
    fn apply(&mut self) -> Exit {
        let (count, site) = self.r.call;
        let mut args = std::mem::take(&mut self.m.spare_args);
        args.clear();
        args.extend((0..count as Reg).map(|register| self.r.value(register)));
        (self.m.clo, self.m.exp) = (self.r.value(count as Reg), site);
        let exit = loop {
            self.m.label = Label::ApplyClo;
            let may_go_on = self.r.fuel > 0 && !self.m.is_interrupted();
            let Some(exit) = may_go_on.then(|| self.apply_to(&args)).flatten() else {
                std::mem::swap(&mut self.m.args, &mut args);
                break Exit::LEAVE;
            };
            self.r.fuel -= 1;
            if self.m.needs_host() {
                self.r.end_slice_after(0);
            }
            if exit != Exit::CALL {
                break exit;
            }
            std::mem::swap(&mut self.m.args, &mut args);
        };
        self.m.spare_args = args;
        exit
    }

    /// One step. Gives [`Exit::CALL`] if that has left another call in the machine's registers.
    #[inline(always)]
    fn apply_to(&mut self, args: &[Value]) -> Option<Exit> {
        let (m, procedure) = (&*self.m, self.m.clo);
        match (procedure, m.heap.object(procedure)) {
            (Value::Primitive(primitive), _) => self.primitive(primitive, args),
            (Value::Closure(closure), _) => self.closure(m.heap.closures[closure], args),
            (Value::Object(object), Some(Object::Parameter(_) | Object::RecordProcedure(_))) => {
                self.allows(Rule::Primitive)?;
                self.m
                    .counting_work(self.m.exp, |m| primitives::apply_object(m, object, args))
                    .ok()?;
                Some(self.give(self.m.val))
            }
            _ => self.closure(m.matching_clause(procedure, args.len())?, args),
        }
    }

    #[inline(always)]
    fn allows(&self, rule: Rule) -> Option<()> {
        let traps = &self.plans.traps;
        let is_trapped = || traps.traps_application(rule, self.m.procedure_name(self.m.clo));
        (traps.is_empty() || !is_trapped()).then_some(())
    }

    fn give(&mut self, value: Value) -> Exit {
        self.r.set(0, value.parts());
        self.r.returning()
    }

    #[inline(always)]
    fn primitive(&mut self, primitive: Primitive, args: &[Value]) -> Option<Exit> {
        let definition = primitive.definition();
        self.allows(Rule::Primitive).filter(|()| definition.arity.accepts(args.len()))?;
        let function = match definition.body {
            Body::Effect(function) => function,
            Body::Calling(transfer) => return self.transfer(transfer, args),
            Body::Reflecting(transfer) => {
                self.write_out_stack();
                return self.transfer(transfer, args);
            }
            _ => definition.pure_for(args.len())?,
        };
        let result = self.m.counting_work(self.m.exp, |m| function(m, args)).ok()?;
        Some(self.give(result))
    }

    fn transfer(&mut self, transfer: Transfer, args: &[Value]) -> Option<Exit> {
        self.m.counting_work(self.m.exp, |m| transfer(m, args)).ok()?;
        Some(if self.m.label == Label::ApplyCtx { self.give(self.m.val) } else { Exit::CALL })
    }

    #[inline(always)]
    fn closure(&mut self, Closure { lambda, env }: Closure, args: &[Value]) -> Option<Exit> {
        let (signature, site) = (self.m.code.signature(lambda), self.m.exp);
        let required = signature.required as usize;
        self.allows(Rule::Closure).filter(|()| signature.accepts(args.len()))?;
        let entry = self.plans.body(self.m, self.r, lambda)?;
        if let Some(tag) = self.m.call_frame(lambda, site) {
            (self.r.room > 0).then_some(())?;
            self.write_out_stack();
            self.m.ctx.frames.push(Frame { tag, hole: site, env: Ref::NONE });
            (self.r.pushes, self.r.room) = (self.r.pushes + 1, self.r.room - 1);
            self.r.note_depth();
        }
        (0..).zip(&args[..required]).for_each(|(register, arg)| self.r.set(register, arg.parts()));
        if signature.rest {
            self.r.set(required as Reg, self.m.heap.list(&args[required..]).parts());
        }
        self.r.set(required as Reg + Reg::from(signature.rest), env_parts(env));
        Some(Exit::to(entry))
    }
}
