//! The `define-record-type` of R6RS, which Chez Scheme has.

use super::define::integer;
use super::record::{Record, complaint, leading, positions, symbol};
use crate::datum::{Datum, Syntax};
use crate::expander::Expanded;
use crate::expander::keywords::Use;

/// Whether the operands are R6RS's. In R7RS a predicate's name comes third.
pub fn is_r6rs(operands: &[Syntax]) -> bool {
    let [_, clauses @ ..] = operands else { return false };
    !clauses.is_empty()
        && clauses.iter().all(|clause| clause.as_tagged().is_some())
        && clauses.iter().any(|clause| matches!(clause.as_tagged(), Some(("fields" | "parent", _))))
}

pub fn define_record_type(usage: &Use) -> Expanded<Syntax> {
    let (head, clauses) = usage.operands.split_first().ok_or_else(|| usage.malformed())?;
    let (identifier, span) = (leading(head), usage.span);
    let name = identifier.name().ok_or_else(|| usage.malformed_at(head))?;
    let named = |name: String| symbol(name, span);
    let [constructor, predicate] = match head.as_list() {
        Some([_, constructor, predicate]) => [constructor.clone(), predicate.clone()],
        Some(_) => return Err(usage.malformed_at(head)),
        None => [format!("make-{name}"), format!("{name}?")].map(named),
    };
    let mut record = Record { variable: identifier.clone(), procedures: Vec::new(), span };
    record.add(&constructor, "%record-constructor", None);
    record.add(&predicate, "%record-predicate", None);
    let (mut specifications, mut parent): (&[Syntax], &[Syntax]) = (&[], &[]);
    for clause in clauses {
        match clause.as_tagged() {
            Some(("fields", all)) => specifications = all,
            Some(("parent", only @ [_])) => parent = only,
            Some(("nongenerative" | "sealed", _)) => {}
            Some(("opaque", [Syntax { datum: Datum::Boolean(_), .. }])) => {}
            _ => return Err(complaint(clause, "is not supported in `define-record-type`")),
        }
    }
    let mut fields = Vec::new();
    for (index, specification) in specifications.iter().enumerate() {
        let (is_mutable, field, names) = match specification.as_tagged() {
            Some((kind @ ("mutable" | "immutable"), [field, names @ ..])) => {
                (kind == "mutable", field, names)
            }
            _ => (false, specification, &[][..]),
        };
        let spelling = field.name().ok_or_else(|| usage.malformed_at(specification))?;
        let mut add = |given: Option<&Syntax>, usual: String, maker| {
            record.add(given.unwrap_or(&named(usual)), maker, Some(integer(index, span)));
        };
        add(names.first(), format!("{name}-{spelling}"), "%record-accessor");
        if is_mutable {
            add(names.get(1), format!("{name}-{spelling}-set!"), "%record-modifier");
        }
        fields.push(field.clone());
    }
    positions(usage, &fields)?;
    Ok(record.definitions(identifier, fields, "record", parent))
}
