//! Finding the program's own ways to make its data.
//!
//! A constructor is any top-level procedure without a loop that puts each of its arguments into
//! the structure that it returns. That covers records, structs, variants and `make-tree` alike.

use cinq_machine::heap::{Object, RecordRole, Ref};
use cinq_machine::value::Value;
use cinq_syntax::core::Namespace;

use crate::explain::lab::Lab;
use crate::explain::reading::{body, closure_of};
use crate::explain::usage::{Inference, Part, Type};

/// The most expressions in the top-level form of a constructor, if it is a plain one.
const LARGEST: usize = 80;

pub struct Constructor {
    pub name: String,
    /// For each argument, the way to it from the result.
    pub paths: Vec<Vec<Part>>,
    /// The record type that it makes, unless it makes pairs or a vector.
    pub record: Option<Ref<Object>>,
    /// The literal that its lists start with.
    pub tag: Option<String>,
}

/// The constructors that inputs of the procedure `of` may need, in the order of their definitions.
/// What a datatype asks of its fields is added to the evidence.
pub(super) fn find<'l>(lab: &'l Lab, inference: &mut Inference, of: Type) -> &'l [Constructor] {
    let parameters: Vec<Type> = inference.types.of(of).parts.iter().map(|part| part.1).collect();
    let types = &inference.types;
    let is_structured =
        |&it: &Type| types.of(it).parts.len() > 1 || !types.of(it).records.is_empty();
    if !parameters.iter().any(is_structured) {
        return &[];
    }
    let all = lab.constructors.get_or_init(|| all(lab.core()));
    // A field's test may name another record type, and so on.
    let (heap, mut done, mut datatypes) = (&lab.core().heap, Vec::new(), Vec::new());
    let ancestors = |record| heap.record_type(record).map_or(&[][..], |it| &it.ancestors);
    for _ in 0..4 {
        let inner = parameters.iter().flat_map(|&it| inference.types.within(it)).map(|it| it.0);
        for made in parameters.iter().copied().chain(inner).collect::<Vec<_>>() {
            let known = inference.types.of(made).records.clone();
            let families: Vec<_> =
                known.iter().map(|&it| *ancestors(it).first().unwrap_or(&it)).collect();
            // A type that has variants and no constructor stands for all of them, wherever it is.
            let is_abstract =
                |family: &&Ref<Object>| all.iter().all(|it| it.record != Some(**family));
            for &family in families.iter().filter(is_abstract) {
                match datatypes.iter().find(|&&(other, _)| other == family) {
                    Some(&(_, earlier)) => inference.types.unify(earlier, made),
                    None => datatypes.push((family, made)),
                }
            }
            for record in all.iter().filter_map(|it| it.record) {
                let is_variant = ancestors(record)
                    .first()
                    .is_some_and(|it| families.contains(it) && is_abstract(&it));
                let key = (inference.types.find(made), record);
                if (known.contains(&record) || is_variant)
                    && done.len() < 400
                    && !done.contains(&key)
                {
                    done.push(key);
                    inference.declare(made, record);
                }
            }
        }
    }
    all
}

fn all(core: &cinq_machine::Machine) -> Vec<Constructor> {
    let slots = core.globals.iter().map(|(_, slot)| slot);
    let visible = slots.filter(|it| {
        it.global.namespace == Namespace::PROGRAM || (it.defined && it.global.default.is_none())
    });
    let named = visible.filter(|slot| !slot.global.name.starts_with('%'));
    named.filter_map(|slot| constructor(core, &slot.global.name, slot.value)).collect()
}

fn constructor(core: &cinq_machine::Machine, name: &str, value: Value) -> Option<Constructor> {
    let name = name.to_owned();
    if let Some(Object::RecordProcedure(procedure)) = core.heap.object(value) {
        let RecordRole::Constructor(fields) = &procedure.role else { return None };
        let paths = fields.iter().map(|&field| vec![Part::Field(procedure.of, field)]).collect();
        return Some(Constructor { name, paths, record: Some(procedure.of), tag: None });
    }
    let (lambda, _) = closure_of(core, value)?;
    let is_straight = body(&core.code, lambda).len() <= LARGEST;
    let mut inference = Inference::new(core);
    let of = is_straight.then(|| inference.procedure(value))?;
    let (types, signature) = (&inference.types, core.code.signature(lambda));
    let result = types.get(of, Part::Result).filter(|_| !signature.rest)?;
    let inside = types.within(result);
    let path = |index| {
        let parameter = types.get(of, Part::Parameter(index)).filter(|&it| it != result)?;
        inside.iter().find(|found| found.0 == parameter).map(|found| found.1.clone())
    };
    let paths = (0..signature.required as usize).map(path).collect::<Option<Vec<_>>>()?;
    let record = match types.of(result).records[..] {
        [] if !types.of(result).parts.is_empty() && types.of(result).arity.is_none() => None,
        [record] => Some(record),
        _ => return None,
    };
    let first = types.get(result, Part::Car).filter(|_| !paths.contains(&vec![Part::Car]));
    let tag = first.and_then(|first| types.of(first).literals.first().cloned());
    (!types.contains(result, result)).then_some(Constructor { name, paths, record, tag })
}
