//! The evidence about records: from their procedures, from patterns, and from the tests that a
//! datatype puts on its fields.

use cinq_machine::Machine;
use cinq_machine::code::{Address, Code, Kind, NodeId};
use cinq_machine::heap::{Env, Object, Promise, RecordRole, Ref};
use cinq_machine::value::Value;

use super::{Inference, Part, Type, kind};
use crate::explain::reading::{Meaning, captured_values, meaning, of_value};

/// The most expressions of a pattern's tests that are searched.
const LARGEST_TEST: usize = 400;

/// The record type that `value` is, or whose procedure it is.
pub(super) fn record_type(core: &Machine, value: Value) -> Option<Ref<Object>> {
    match (value, core.heap.object(value)?) {
        (_, Object::RecordProcedure(procedure)) => Some(procedure.of),
        (Value::Object(of), Object::RecordType(_)) => Some(of),
        _ => None,
    }
}

/// The record type that the expression `node` names.
pub(super) fn named_type(core: &Machine, node: NodeId, env: Ref<Env>) -> Option<Ref<Object>> {
    match meaning(core, node, env) {
        Meaning::Library(value) | Meaning::Data(value) => record_type(core, value),
        _ => None,
    }
}

/// The record type that `match` or `cases` has found `subject` to have, at the place where it stands.
pub(super) fn matched_type(core: &Machine, subject: NodeId, env: Ref<Env>) -> Option<Ref<Object>> {
    let code = &core.code;
    let operands_of = |call: NodeId, name: &str| {
        let is_call = matches!(code[call].kind, Kind::Application);
        let Meaning::Library(operator) =
            meaning(core, code[call].first.get().filter(|_| is_call)?, env)
        else {
            return None;
        };
        (core.procedure_name(operator) == Some(name))
            .then(|| code.children(call).skip(1).collect::<Vec<_>>())
    };
    let mut around = std::iter::successors(Some(subject), |&node| code[node].parent.get());
    around.find_map(|node| {
        let (choice, position) = (code[node].parent.get()?, code[node].position as usize);
        match code[choice].kind {
            Kind::If if position == 1 => {
                parts(code, code[choice].first).into_iter().find_map(|test| {
                    let operands = operands_of(test, "%record-of?")?;
                    named_type(
                        core,
                        *operands.get(1).filter(|_| is_same(code, operands[0], subject))?,
                        env,
                    )
                })
            }
            Kind::Case if position > 0 => {
                let datatype =
                    named_type(core, *operands_of(code[choice].first, "%variant")?.get(2)?, env)?;
                let &Value::Symbol(name) =
                    code.detail(choice).clauses.get(position - 1)?.first()?
                else {
                    return None;
                };
                let mut all =
                    core.globals.iter().filter_map(|(_, slot)| record_type(core, slot.value));
                all.find(|&variant| {
                    (core.heap.record_type(variant)).is_some_and(|it| {
                        it.name == *core.heap.name(name) && it.ancestors.contains(&datatype)
                    })
                })
            }
            _ => None,
        }
    })
}

/// `node` and the expressions inside it, parents first.
fn parts(code: &Code, node: NodeId) -> Vec<NodeId> {
    let (mut nodes, mut next) = (vec![node], 0);
    while let Some(&node) = nodes.get(next).filter(|_| next < LARGEST_TEST) {
        nodes.extend(code.children(node));
        next += 1;
    }
    nodes
}

/// Whether two expressions are the same selection from the same variable.
fn is_same(code: &Code, a: NodeId, b: NodeId) -> bool {
    let (a, b) = (parts(code, a), parts(code, b));
    let agree = |(&a, &b): (&NodeId, &NodeId)| match (code[a].kind, code[b].kind) {
        (Kind::Application, Kind::Application) => true,
        (Kind::Constant(a), Kind::Constant(b)) => a == b,
        (
            Kind::Variable(Address::Local { depth, index }),
            Kind::Variable(Address::Local { depth: other, index: slot }),
        ) => index == slot && code.binding_form(a, depth) == code.binding_form(b, other),
        (Kind::Variable(a), Kind::Variable(b)) => a == b,
        _ => false,
    };
    a.len() == b.len() && a.iter().zip(&b).all(agree)
}

impl Inference<'_> {
    /// Whether `procedure` belongs to a record type.
    pub(super) fn record_call(
        &mut self,
        procedure: Value,
        operands: &[Type],
        result: Type,
    ) -> bool {
        let Some(Object::RecordProcedure(procedure)) = self.core.heap.object(procedure) else {
            return false;
        };
        let (types, record) = (&mut self.types, procedure.of);
        let field = |index: &usize| Part::Field(record, *index);
        let subject = match (&procedure.role, operands) {
            (RecordRole::Constructor(fields), _) => {
                fields
                    .iter()
                    .zip(operands)
                    .for_each(|(it, &to)| types.set_part(result, field(it), to));
                result
            }
            (RecordRole::Accessor(index), &[subject]) => {
                types.set_part(subject, field(index), result);
                subject
            }
            (RecordRole::Modifier(index), &[subject, value]) => {
                types.set_part(subject, field(index), value);
                subject
            }
            (_, &[subject, ..]) => subject,
            _ => return true,
        };
        types.about(subject).add_record(record);
        true
    }

    /// Records that `of` may be a `record`, whose fields pass the tests of its datatype.
    pub fn declare(&mut self, of: Type, record: Ref<Object>) {
        let (core, heap) = (self.core, &self.core.heap);
        self.types.about(of).add_record(record);
        // A datatype's guard keeps a promise of its tests as its last field.
        let guard = heap.record_type(record).and_then(|it| heap.pair(heap.pair(it.guards)?.car));
        let tests = guard.and_then(|entry| heap.object(*heap.record(entry.cdr)?.1.last()?));
        match tests {
            Some(&Object::Promise(Promise::Forced(tests))) => {
                for (index, test) in heap.items(tests).enumerate().take(LARGEST_TEST) {
                    let mut field = self.types.part(of, Part::Field(record, index));
                    // What (list-of test) gives holds the test.
                    let inner = captured_values(core, test).find(|&it| heap.is_procedure(it));
                    if inner.is_some() {
                        field = self.types.list_item(field);
                    }
                    self.require(field, of_value(core, inner.unwrap_or(test)));
                }
            }
            Some(&Object::Promise(Promise::Delayed(Value::Closure(thunk)))) => {
                let (code, thunk) = (&core.code, heap.closures[thunk]);
                for (index, mut test) in code.children(code[thunk.lambda].first).skip(1).enumerate()
                {
                    let mut field = self.types.part(of, Part::Field(record, index));
                    while let (Kind::Application, Some(inner)) =
                        (code[test].kind, code.children(test).nth(1))
                    {
                        if code.detail(test).span.text().starts_with("(list") {
                            field = self.types.list_item(field);
                        }
                        test = inner;
                    }
                    self.require(field, meaning(core, test, thunk.env));
                }
            }
            _ => {}
        }
    }

    /// Records that `field` must satisfy the predicate `test`.
    fn require(&mut self, field: Type, test: Meaning) {
        let (predicate, subject) = (self.typed(test), self.types.fresh());
        self.types.set_part(predicate, Part::Parameter(0), subject);
        let tested = self.types.of(subject).hints & kind::ATOMS;
        self.types.unify(field, subject);
        // The lowest bit is one kind that will do.
        self.types.about(field).needs |= tested & tested.wrapping_neg();
    }
}
