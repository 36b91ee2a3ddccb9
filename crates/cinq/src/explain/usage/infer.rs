//! Gathering evidence from the code of a procedure, and from a copy of each one that it calls.

use cinq_machine::Machine;
use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::heap::{Env, Ref};
use cinq_machine::value::Value;
use rustc_hash::FxHashMap;

use super::{Part, Type, Types, kind};
use crate::explain::reading::{Closure, Meaning, meaning, of_value};

/// After this many expressions, a procedure's callers share one type for it.
const COPYING: usize = 6_000;

/// The work list keeps the Rust stack flat, and the order of the work does not matter.
pub struct Inference<'m> {
    pub types: Types,
    pub(super) core: &'m Machine,
    work: Vec<(NodeId, Scope, Type)>,
    frames: Vec<Frame>,
    copies: Vec<Copy>,
    /// The first type that each procedure was given.
    shared: FxHashMap<NodeId, Type>,
    /// The type of each top-level variable that holds data.
    globals: FxHashMap<cinq_machine::code::globals::GlobalId, Type>,
    pub visited: usize,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    frame: Option<usize>,
    /// The variables beyond the frames, which have values already.
    pub env: Ref<Env>,
    copy: Option<usize>,
}

/// The types of the variables that `form` binds.
struct Frame {
    form: NodeId,
    variables: Vec<Type>,
    outer: Option<usize>,
}

/// A procedure as one caller uses it. Its recursive calls are of the same copy.
struct Copy {
    lambda: NodeId,
    of: Type,
    caller: Option<usize>,
}

impl<'m> Inference<'m> {
    pub fn new(core: &'m Machine) -> Inference<'m> {
        let (types, work, frames, copies, shared, globals) = Default::default();
        Inference { types, core, work, frames, copies, shared, globals, visited: 0 }
    }

    /// The type of `procedure`.
    pub fn procedure(&mut self, procedure: Value) -> Type {
        self.typed(of_value(self.core, procedure))
    }

    pub(super) fn typed(&mut self, meaning: Meaning) -> Type {
        let (of, scope) = (self.types.fresh(), Scope { frame: None, env: Ref::NONE, copy: None });
        self.meaning(meaning, scope, of);
        while let Some((node, scope, of)) = self.work.pop() {
            self.visited += 1;
            self.expression(node, scope, of);
        }
        of
    }

    fn meaning(&mut self, meaning: Meaning, scope: Scope, of: Type) {
        match meaning {
            Meaning::Procedure(closure) => self.copy(closure, scope, of),
            Meaning::Library(procedure) => self.library_value(procedure, of),
            Meaning::Data(value) => self.types.absorb(self.core, value, of),
            _ => {}
        }
    }

    fn copy(&mut self, (lambda, env): Closure, scope: Scope, of: Type) {
        let mut callers = std::iter::successors(scope.copy, |&copy| self.copies[copy].caller);
        let running = callers.find(|&copy| self.copies[copy].lambda == lambda);
        let shared = self.shared.get(&lambda).copied().filter(|_| self.visited > COPYING);
        if let Some(known) = running.map(|copy| self.copies[copy].of).or(shared) {
            return self.types.unify(known, of);
        }
        self.shared.entry(lambda).or_insert(of);
        self.copies.push(Copy { lambda, of, caller: scope.copy });
        self.work.push((lambda, Scope { frame: None, env, copy: Some(self.copies.len() - 1) }, of));
    }

    /// The type that `node` will turn out to have.
    fn later(&mut self, node: NodeId, scope: Scope) -> Type {
        let of = self.types.fresh();
        self.work.push((node, scope, of));
        of
    }

    /// A scope inside `form`, with the types of its variables.
    fn enter(&mut self, form: NodeId, scope: Scope) -> (Scope, Vec<Type>) {
        let binders = &self.core.code.detail(form).binders;
        let variables: Vec<Type> = binders.iter().map(|_| self.types.fresh()).collect();
        self.frames.push(Frame { form, variables: variables.clone(), outer: scope.frame });
        (Scope { frame: Some(self.frames.len() - 1), ..scope }, variables)
    }

    /// The type of a variable that has no value yet, or that holds data at top level.
    fn variable(&mut self, address: Address, node: NodeId, scope: Scope) -> Option<Type> {
        match address {
            Address::Local { depth, index } => {
                let form = self.core.code.binding_form(node, depth)?;
                let mut frames = std::iter::successors(scope.frame, |&it| self.frames[it].outer);
                let frame = frames.find(|&frame| self.frames[frame].form == form)?;
                Some(self.frames[frame].variables[index as usize])
            }
            Address::Global(id) => {
                let value = self.core.globals[id].value;
                if !matches!(value, Value::Pair(_) | Value::Object(_))
                    || self.core.heap.is_procedure(value)
                {
                    return None;
                }
                let types = &mut self.types;
                Some(*self.globals.entry(id).or_insert_with(|| {
                    let of = types.fresh();
                    types.absorb(self.core, value, of);
                    of
                }))
            }
        }
    }

    fn expression(&mut self, node: NodeId, scope: Scope, of: Type) {
        let code = &self.core.code;
        let parts: Vec<NodeId> = code.children(node).collect();
        match code[node].kind {
            Kind::Constant(value) => self.types.absorb(self.core, value, of),
            Kind::Variable(address) => match self.variable(address, node, scope) {
                Some(variable) => self.types.unify(variable, of),
                None => self.meaning(meaning(self.core, node, scope.env), scope, of),
            },
            Kind::Set(address) | Kind::Define(address) => {
                let variable = self.variable(address, node, scope);
                let value = self.later(parts[0], scope);
                variable.into_iter().for_each(|variable| self.types.unify(variable, value));
            }
            Kind::Lambda(signature) => {
                let (inner, variables) = self.enter(node, scope);
                let required = signature.required as usize;
                for (index, variable) in variables.into_iter().enumerate() {
                    let part = if index < required { Part::Parameter(index) } else { Part::Rest };
                    self.types.set_part(of, part, variable);
                }
                self.types.about(of).arity.get_or_insert(required);
                let result = self.types.part(of, Part::Result);
                self.work.push((parts[0], inner, result));
            }
            Kind::If | Kind::Case => {
                let test = self.later(parts[0], scope);
                match code[node].kind {
                    Kind::If => self.types.about(test).hints |= kind::FALSE,
                    _ => (code.detail(node).clauses.iter().flatten())
                        .for_each(|&datum| self.types.absorb(self.core, datum, test)),
                }
                self.work.extend(parts[1..].iter().map(|&branch| (branch, scope, of)));
            }
            Kind::Or => self.work.extend(parts.iter().map(|&part| (part, scope, of))),
            Kind::Let | Kind::Letrec => {
                let (inner, variables) = self.enter(node, scope);
                let outer = if matches!(code[node].kind, Kind::Let) { scope } else { inner };
                let Some((&body, values)) = parts.split_last() else { return };
                self.work.extend(values.iter().zip(variables).map(|(&it, of)| (it, outer, of)));
                self.work.push((body, inner, of));
            }
            Kind::Try => {
                let (inner, _) = self.enter(node, scope);
                self.work.extend([(parts[0], scope, of), (parts[1], inner, of)]);
            }
            Kind::Op(op) => {
                let operands: Vec<Type> = parts.iter().map(|&it| self.later(it, scope)).collect();
                self.named_call(op.name(), &operands, of);
            }
            Kind::Application => self.application(&parts, scope, of),
            Kind::Begin | Kind::CallCc | Kind::Throw | Kind::Raise | Kind::Invalid => {
                let types: Vec<Type> = parts.iter().map(|&it| self.later(it, scope)).collect();
                if let (Kind::Begin, Some(&last)) = (code[node].kind, types.last()) {
                    self.types.unify(last, of);
                }
            }
        }
    }

    fn application(&mut self, parts: &[NodeId], scope: Scope, of: Type) {
        let operands: Vec<Type> = parts[1..].iter().map(|&it| self.later(it, scope)).collect();
        match meaning(self.core, parts[0], scope.env) {
            Meaning::Library(procedure) => {
                self.library_call(procedure, &parts[1..], scope, &operands, of);
            }
            _ => {
                let operator = self.later(parts[0], scope);
                self.types.call(operator, &operands, of);
            }
        }
    }
}

impl Types {
    /// Records that `procedure` is called with `operands`, and gives `result`.
    pub(super) fn call(&mut self, procedure: Type, operands: &[Type], result: Type) {
        for (index, &operand) in operands.iter().enumerate() {
            self.set_part(procedure, Part::Parameter(index), operand);
        }
        self.set_part(procedure, Part::Result, result);
        self.about(procedure).arity.get_or_insert(operands.len());
    }
}
