//! Expressions in n for each parameter of a procedure, of the kinds that its code and examples show.

mod atoms;
mod constructors;
mod examples;
mod sequences;
mod space;
mod trees;

use cinq_machine::value::Value;

pub(super) use constructors::Constructor;
pub(super) use examples::Examples;
pub(super) use sequences::MAGNITUDE;
pub(super) use space::{Choice, Input, Role, Space};
use space::{HOLE, fill};

use super::definitions::Definition;
use super::lab::Lab;
use super::reading::{Reading, captured, closure_of};
use super::usage::{Inference, Part, Type, Types, kind};
use crate::measure::trial::finish;

/// The work allowed to evaluating one example.
const EXAMPLE_BUDGET: u64 = 200_000;

/// Makes the choices for one procedure.
pub(super) struct Maker<'l> {
    lab: &'l Lab<'l>,
    types: Types,
    constructors: &'l [Constructor],
    /// The procedure's name as it must be written, and its type.
    name: String,
    of: Type,
    /// The names of its parameters, with a rest parameter last.
    pub names: Vec<String>,
    pub has_rest: bool,
    /// By parameter: its examples, each with whether it is a large number or a procedure.
    examples: Vec<Vec<(String, bool)>>,
    /// Whether the numbers in a sequence stay small, however long it is.
    pub has_small_items: bool,
}

impl<'l> Maker<'l> {
    pub async fn new(
        lab: &'l Lab<'l>,
        definition: &Definition,
        value: Value,
        all: &Examples,
    ) -> Maker<'l> {
        let (core, mut inference) = (lab.core(), Inference::new(lab.core()));
        let of = inference.procedure(value);
        let written = written_procedure(core, definition, value);
        if written != value {
            let inner = inference.procedure(written);
            inference.types.unify(of, inner);
        }
        let (names, has_rest) = parameters(core, written);
        let mut examples = vec![Vec::new(); names.len() - usize::from(has_rest)];
        for (position, kept) in examples.iter_mut().enumerate() {
            for text in all.of(&definition.name, position) {
                let Ok(call) = lab.parse(text) else { continue };
                let Ok((mut machine, _)) = lab.trials(&call).prepare(0).await else { continue };
                if finish(&mut machine, EXAMPLE_BUDGET, lab.fuel).await.is_ok() {
                    let (core, value) = (&machine.core, machine.core.val);
                    let parameter = inference.types.get(of, Part::Parameter(position));
                    parameter.inspect(|&it| inference.types.absorb_example(core, value, it));
                    let is_large = matches!(value, Value::Int(n) if !(-20..=20).contains(&n));
                    let is_procedure = core.heap.is_procedure(value);
                    // The loop of a procedure that is passed in would be taken for the receiver's.
                    if !is_procedure || !Reading::of(&machine, value, &definition.span).loops() {
                        kept.push((text.clone(), is_large || is_procedure));
                    }
                }
            }
        }
        for position in 0..examples.len() {
            if let Some(parameter) = inference.types.get(of, Part::Parameter(position)) {
                trees::add_other_child(&mut inference.types, parameter, &core.heap);
            }
        }
        let constructors = constructors::find(lab, &mut inference, of);
        lab.fuel.spend(200 * inference.visited as u64).await;
        let name = spell_name(core, &definition.name);
        let types = inference.types;
        Maker {
            lab,
            types,
            constructors,
            name,
            of,
            names,
            has_rest,
            examples,
            has_small_items: false,
        }
    }

    /// Plain calls of the procedure.
    pub fn calls(&self) -> Space {
        let mut parameters = Vec::new();
        for (position, examples) in self.examples.iter().enumerate() {
            let of = self.types.get(self.of, Part::Parameter(position));
            parameters.push((self.names[position].clone(), self.choices(of, examples)));
        }
        let rest = self.types.get(self.of, Part::Rest).filter(|_| self.has_rest);
        // A rest parameter that is not walked as a list holds optional arguments.
        let rest = rest.filter(|&rest| self.list_of(rest).is_some() || parameters.is_empty());
        if let (Some(rest), Some(name)) = (rest, self.names.last()) {
            let mut choices = self.choices(Some(rest), &[]);
            choices.extend([Choice::fixed("'()"), Choice::new("(list n)", Role::Key)]);
            parameters.push((name.clone(), choices));
        }
        let apply = if rest.is_some() { "apply " } else { "" };
        let around =
            format!("({apply}{}{})", self.name, format!(" {HOLE}").repeat(parameters.len()));
        Space { around, parameters, takes_items: false }
    }

    /// Calls that take n items from the procedure's result, if that is a stream.
    pub fn stream_calls(&self) -> Option<Space> {
        let Space { around, parameters, .. } = self.calls();
        let stream = self.stream_of(self.types.get(self.of, Part::Result)?)?;
        Some(Space { around: self.take(stream.0, &around), parameters, takes_items: true })
    }

    /// Calls that go on to apply the procedure's result, if that is a procedure too.
    pub fn curried_calls(&self, names: impl Fn(usize, usize) -> String) -> Option<Space> {
        let mut space = self.calls();
        let mut result = self.types.get(self.of, Part::Result)?;
        for layer in 1..4 {
            let Some(arity) = self.types.of(result).arity else { break };
            space.around = format!("({}{})", space.around, format!(" {HOLE}").repeat(arity));
            for position in 0..arity {
                let of = self.types.get(result, Part::Parameter(position));
                space.parameters.push((names(layer, position), self.choices(of, &[])));
            }
            let Some(next) = self.types.get(result, Part::Result).filter(|&it| it != result) else {
                break;
            };
            result = next;
        }
        space.around.starts_with("((").then_some(space)
    }

    /// What to try for a parameter, likeliest first.
    fn choices(&self, of: Option<Type>, examples: &[(String, bool)]) -> Vec<Choice> {
        let mut choices = of.map(|of| self.growing(of, 0)).unwrap_or_default();
        let is_structure = !choices.is_empty();
        let is_number = of.is_none_or(|of| self.may_be_number(of));
        if is_number && !is_structure {
            choices = self.numbers(of);
        } else if !is_structure || of.is_some_and(|of| self.types.of(of).needs == kind::STRING) {
            choices.extend(of.into_iter().flat_map(|of| self.last_keys(of)));
        }
        let smalls = of.map(|of| self.fixed(of)).unwrap_or_default();
        choices.extend(smalls.into_iter().map(Choice::fixed));
        for (text, is_reserve) in examples {
            choices.push(Choice { is_reserve: *is_reserve, ..Choice::fixed(text) });
            if of.is_some_and(|of| self.list_of(of).is_some()) {
                choices.extend(self.copies_of(text));
            }
        }
        let is_vague = of.is_none_or(|of| {
            self.types.has(of, kind::OPAQUE) && !self.types.has(of, kind::COMPUTED)
        });
        if is_vague && !is_structure && of.is_none_or(|of| self.types.of(of).needs == 0) {
            choices.extend(self.any_sequence().into_iter().map(Choice::in_reserve));
        }
        if is_number && is_structure {
            let is_reserve = of.is_some_and(|of| !self.types.has(of, kind::COMPUTED));
            choices
                .extend(self.numbers(of).into_iter().take(1).map(|it| Choice { is_reserve, ..it }));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        choices.retain(|choice| seen.insert(choice.text.clone()));
        choices.sort_by_key(|choice| choice.is_reserve);
        if let Some(first) = choices.first_mut() {
            first.is_reserve = false;
        }
        choices
    }
}

/// The procedure whose parameters the user thinks of. In `(define f (memoize (lambda (k) …)))` it
/// is the one that the value has captured.
fn written_procedure(core: &cinq_machine::Machine, definition: &Definition, value: Value) -> Value {
    let Some((lambda, env)) = closure_of(core, value) else { return value };
    let (outer, is_written) = (core.code.signature(lambda), |lambda| {
        definition.span.contains(&core.code.detail(lambda).span)
    });
    let takes_any = outer.rest && outer.required == 0;
    let fits = |&inner: &Value| {
        closure_of(core, inner).is_some_and(|(inner, _)| {
            takes_any
                || (is_written(inner) && core.code.signature(inner).required == outer.required)
        })
    };
    captured(core, env).find(fits).filter(|_| !is_written(lambda)).unwrap_or(value)
}

/// The names of a procedure's parameters, and whether the last takes the rest.
fn parameters(core: &cinq_machine::Machine, procedure: Value) -> (Vec<String>, bool) {
    let letters =
        |count: usize| (b'x'..).take(count.min(3)).map(|it| char::from(it).into()).collect();
    match (closure_of(core, procedure), procedure) {
        (Some((lambda, _)), _) => {
            let names =
                core.code.detail(lambda).binders.iter().map(|binder| binder.name.to_string());
            let (signature, binders) =
                (core.code.signature(lambda), &core.code.detail(lambda).binders);
            // Optional and keyword arguments arrive in a rest parameter that the user never sees.
            let has_rest = signature.rest && binders.last().is_some_and(|rest| !rest.hidden);
            (names.take(signature.required as usize + usize::from(has_rest)).collect(), has_rest)
        }
        (None, Value::Primitive(it)) => (letters(it.definition().arity.least().max(1)), false),
        (None, Value::Closure(it)) => {
            let required = core.code.signature(core.heap.closures[it].lambda).required;
            (letters(required.max(1) as usize), false)
        }
        _ => (letters(1), false),
    }
}

/// `name` as the reader needs it, with bars if it has a space or the like.
fn spell_name(core: &cinq_machine::Machine, name: &str) -> String {
    let is_plain = !name.contains(|c: char| c.is_whitespace() || "()[]\"';`,|".contains(c));
    if is_plain || !core.is_scheme() { name.to_owned() } else { format!("|{name}|") }
}
