//! Call by reference, by name and by need.
//!
//! They apply when the user's code calls a closure that the user wrote. A closure with a rest
//! parameter is called by value, since a list can hold only values.

use cinq_syntax::core::Origin;

use crate::Machine;
use crate::code::{Kind, NodeId};
use crate::ctx::{Frame, Tag};
use crate::heap::{Env, Object, Operand, Place, Ref, Slots};
use crate::stop::Outcome;
use crate::value::Value;
use crate::variants::CallBy;

impl Machine {
    fn variants_apply(&self, procedure: Value, call: NodeId) -> bool {
        let Value::Closure(closure) = procedure else { return false };
        let lambda = self.heap.closures[closure].lambda;
        let signature = self.code.signature(lambda);
        let users = !self.code[call].library && !self.code[lambda].library;
        users && !signature.rest && signature.origin != Origin::Derived
    }

    /// Whether this `rator-ctx`, given the operator in VAL, leaves the operands unevaluated.
    #[inline(always)]
    pub(super) fn delays_operands(&self, frame: Frame) -> bool {
        self.variants.delays_operands() && self.variants_apply(self.val, frame.hole)
    }

    /// Whether this `let` leaves its initialisers unevaluated. A `let` that a macro made for its
    /// own temporaries always evaluates them.
    #[inline(always)]
    pub(super) fn delays_bindings(&self, form: NodeId) -> bool {
        self.variants.delays_operands()
            && !self.code[form].library
            && self.code.detail(form).binders.iter().any(|binder| !binder.hidden)
    }

    /// The rule `rator-ctx`, under call by name or by need.
    #[cold]
    pub(super) fn call_delayed(&mut self, frame: Frame) {
        let call = self.code[frame.hole].parent;
        let operands: Vec<NodeId> = self.code.children(call).skip(1).collect();
        let args = self.delay(&operands, frame.env);
        self.pop(frame);
        (self.exp, self.env) = (call, frame.env);
        self.call(self.val, &args);
    }

    /// The rule `let`, under call by name or by need.
    #[cold]
    pub(super) fn let_delayed(&mut self) {
        let mut parts: Vec<NodeId> = self.code.children(self.exp).collect();
        let body = parts.pop().expect("a let has a body");
        let slots = Slots::new(&self.delay(&parts, self.env));
        let env = self.heap.extend(self.env, self.exp, slots);
        self.evaluate(body, env);
    }

    fn delay(&mut self, operands: &[NodeId], env: Ref<Env>) -> Vec<Value> {
        operands.iter().map(|&operand| self.wrap(Operand::Delayed(operand, env))).collect()
    }

    fn wrap(&mut self, operand: Operand) -> Value {
        Value::Operand(self.heap.insert(Object::Operand(operand)))
    }

    /// Just before `APPLY_CLO`, replaces each argument that came from a variable by its location.
    #[cold]
    pub(super) fn pass_locations(&mut self) {
        if !self.variants_apply(self.clo, self.exp) {
            return;
        }
        let operands: Vec<NodeId> = self.code.children(self.exp).skip(1).collect();
        for (index, operand) in operands.into_iter().enumerate() {
            if let Kind::Variable(address) = self.code[operand].kind {
                let place = self.place(address, operand, self.env);
                let place = self.location_in(self.fetch(place)).unwrap_or(place);
                self.args[index] = self.wrap(Operand::Location(place));
            }
        }
    }

    /// The caller's variable, if `value` is what a parameter passed by reference holds.
    pub(super) fn location_in(&self, value: Value) -> Option<Place> {
        let Value::Operand(operand) = value else { return None };
        let Object::Operand(Operand::Location(place)) = self.heap.objects[operand] else {
            return None;
        };
        Some(place)
    }

    /// The rule `variable`, for a parameter that was not passed by value.
    #[cold]
    pub(super) fn use_operand(&mut self, operand: Ref<Object>) -> Outcome<()> {
        match self.heap.objects[operand] {
            Object::Operand(Operand::Location(place)) => match self.fetch(place) {
                Value::Unassigned | Value::Operand(_) => return Err(self.no_value(self.exp, place)),
                value => self.give(value),
            },
            Object::Operand(Operand::Forced(value)) => self.give(value),
            Object::Operand(Operand::Delayed(exp, env)) => {
                if self.variants.call_by == CallBy::Need {
                    self.push(Tag::Force, self.exp, self.env)?;
                    self.ctx.held.push(Value::Operand(operand));
                }
                self.evaluate(exp, env);
            }
            _ => unreachable!("an operand refers to an operand"),
        }
        Ok(())
    }

    /// Remembers the value of an operand passed by need. Evaluating the operand may have used the
    /// same parameter again, and so given it a value already. If so, that value is kept.
    pub(super) fn force_ctx(&mut self, frame: Frame) {
        if let Some(&Value::Operand(operand)) = self.ctx.held.last() {
            match self.heap.objects[operand] {
                Object::Operand(Operand::Forced(first)) => self.val = first,
                _ => *self.heap.object_mut(operand) = Object::Operand(Operand::Forced(self.val)),
            }
        }
        self.pop(frame);
    }
}
