//! What mini's operators compute.

use cinq_number::Number;
use cinq_syntax::core::Op;

use crate::Machine;
use crate::code::NodeId;
use crate::heap::{Object, PackedPair, Ref};
use crate::stop::{Fault, Outcome};
use crate::value::Value;

impl Machine {
    /// Applies `op`, the operator of `form`. One that takes a single operand ignores `b`.
    #[inline]
    pub(crate) fn operate(&mut self, form: NodeId, op: Op, a: Value, b: Value) -> Outcome<Value> {
        if let (Value::Int(a), Value::Int(b)) = (a, b) {
            let quick = match op {
                Op::Add => a.checked_add(b).map(Value::Int),
                Op::Subtract => a.checked_sub(b).map(Value::Int),
                Op::Multiply => a.checked_mul(b).map(Value::Int),
                Op::Equal => Some(Value::from(a == b)),
                _ => None,
            };
            if let Some(result) = quick {
                return Ok(result);
            }
        }
        self.counting_work(form, |m| m.operate_generally(op, a, b))
    }

    fn operate_generally(&mut self, op: Op, a: Value, b: Value) -> Outcome<Value> {
        match op {
            Op::Add | Op::Subtract | Op::Multiply | Op::Equal => return self.arithmetic(op, a, b),
            Op::StringEqual => {
                let string =
                    |v| self.heap.as_string(v).ok_or_else(|| Fault::expected("a string", v));
                return Ok(Value::from(self.heap.compare_items(string(a)?, string(b)?).is_eq()));
            }
            Op::Cons => return Ok(self.heap.cons(a, b)),
            Op::Car => return Ok(self.heap.pairs[pair(a)?].car()),
            Op::Cdr => return Ok(self.heap.pairs[pair(a)?].cdr()),
            Op::NewRef => return Ok(self.heap.allocate(Object::Box(a))),
            Op::Deref => return Ok(self.reference(a)?.1),
            Op::Random => return self.random_below(a),
            Op::SetCar => self.heap.pair_mut(pair(a)?).set_car(b),
            Op::SetCdr => self.heap.pair_mut(pair(a)?).set_cdr(b),
            Op::SetRef => _ = self.heap.set_element(self.reference(a)?.0, 0, b),
        }
        Ok(Value::Unspecified)
    }

    fn arithmetic(&mut self, op: Op, a: Value, b: Value) -> Outcome<Value> {
        let integer = |v| self.heap.as_number(v).ok_or_else(|| Fault::expected("an integer", v));
        let (a, b) = (integer(a)?, integer(b)?);
        let result = match op {
            Op::Add => Number::add(&a, &b),
            Op::Subtract => Number::sub(&a, &b),
            Op::Multiply => Number::mul(&a, &b),
            _ => return Ok(Value::from(a.equals(&b))),
        }?;
        self.keep_number(result)
    }

    fn reference(&self, value: Value) -> Outcome<(Ref<Object>, Value)> {
        match (value, self.heap.object(value)) {
            (Value::Object(reference), Some(&Object::Box(contents))) => Ok((reference, contents)),
            _ => Fault::expected("a reference", value).into(),
        }
    }
}

fn pair(value: Value) -> Outcome<Ref<PackedPair>> {
    match value {
        Value::Pair(pair) => Ok(pair),
        _ => Fault::expected("a pair", value).into(),
    }
}
