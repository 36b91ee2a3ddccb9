//! What the operator of a call stands for, as far as can be known before the call.

use cinq_machine::Machine;
use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::heap::{Env, Object, Ref};
use cinq_machine::value::Value;
use cinq_syntax::datum::Name;

/// How many aliases and wrappers are looked through.
const INDIRECTIONS: usize = 6;

/// A `lambda` of the user's, with the environment that it closes over if that exists already.
pub type Closure = (NodeId, Ref<Env>);

/// What an expression gives.
#[derive(Clone)]
pub enum Meaning {
    Procedure(Closure),
    /// A procedure of the library's, or of a record type.
    Library(Value),
    /// Any other value that exists already.
    Data(Value),
    Parameter,
    /// A top-level name that has no value.
    Missing(Name),
    /// It is computed or assigned as the program runs.
    Unknown,
}

/// The meaning of the expression `node`, in a procedure that closes over `env`.
pub fn meaning(core: &Machine, mut node: NodeId, env: Ref<Env>) -> Meaning {
    let code = &core.code;
    for _ in 0..INDIRECTIONS {
        let (depth, index) = match code[node].kind {
            Kind::Lambda(_) => return Meaning::Procedure((node, env)),
            Kind::Constant(value) => return of_value(core, value),
            Kind::Variable(Address::Global(id)) => {
                return match core.globals[id].value {
                    Value::Unassigned => Meaning::Missing(core.globals[id].global.name.clone()),
                    value => of_value(core, value),
                };
            }
            Kind::Variable(Address::Local { depth, index }) => (depth, index as usize),
            // A named `let` may apply its `letrec`, and a `function` is its `lambda`.
            Kind::Letrec => {
                node = code.children(node).last().unwrap_or(node);
                continue;
            }
            _ => break,
        };
        let Some(form) = code.binding_form(node, depth) else { break };
        if let Some(frame) = frames(core, env).find(|frame| frame.scope == form) {
            return of_value(core, frame.slots.get(index));
        }
        let is_assigned = code.detail(form).assigned[index];
        let initialiser =
            code.children(form).nth(index).filter(|&it| code[it].next.get().is_some());
        node = match (code[form].kind, initialiser) {
            (Kind::Lambda(_), _) => return Meaning::Parameter,
            (Kind::Let | Kind::Letrec, Some(initialiser)) if !is_assigned => initialiser,
            _ => break,
        };
    }
    Meaning::Unknown
}

pub fn of_value(core: &Machine, value: Value) -> Meaning {
    match closure_of(core, value) {
        Some(closure) => Meaning::Procedure(closure),
        None if core.heap.is_procedure(value) => Meaning::Library(value),
        None => Meaning::Data(value),
    }
}

/// The user's code in the procedure `value`, looking through the library's wrappers, such as
/// contracts. Of a `case-lambda` it is the first clause.
pub fn closure_of(core: &Machine, mut value: Value) -> Option<Closure> {
    for _ in 0..INDIRECTIONS {
        if let Some(Object::CaseLambda(clauses)) = core.heap.object(value) {
            value = *clauses.first()?;
        }
        if let Some((_, fields)) = core.heap.record(value).filter(|it| it.0.procedure.is_true()) {
            value = *fields.last()?;
            continue;
        }
        let Value::Closure(closure) = value else { return None };
        let closure = core.heap.closures[closure];
        if !core.code[closure.lambda].library {
            return Some((closure.lambda, closure.env));
        }
        value = captured(core, closure.env).next()?;
    }
    None
}

/// The closures of the user's that `env` holds.
pub fn captured(core: &Machine, env: Ref<Env>) -> impl Iterator<Item = Value> {
    let values = frames(core, env).take(INDIRECTIONS).flat_map(|frame| frame.slots.iter());
    values.filter(|&value| {
        matches!(value, Value::Closure(it) if !core.code[core.heap.closures[it].lambda].library)
    })
}

/// All the values that the library's procedure `value` holds.
pub fn captured_values(core: &Machine, value: Value) -> impl Iterator<Item = Value> {
    let closure = if let Value::Closure(it) = value { Some(core.heap.closures[it]) } else { None };
    let env = closure.filter(|it| core.code[it.lambda].library).map_or(Ref::NONE, |it| it.env);
    let fields = core.heap.record(value).into_iter().flat_map(|record| record.1.iter().copied());
    fields.chain(frames(core, env).take(INDIRECTIONS).flat_map(|frame| frame.slots.iter()))
}

fn frames(core: &Machine, env: Ref<Env>) -> impl Iterator<Item = &Env> {
    let frame = |env: Ref<Env>| env.get().map(|env| &core.heap.envs[env]);
    std::iter::successors(frame(env), move |inner| frame(inner.parent))
}
