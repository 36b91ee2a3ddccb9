//! `contract-out`: importers get a variable that holds the value inside its contract.

use super::import::name_in;
use crate::datum::{Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::context::{Context, compose};
use crate::expander::namespace::Exports;
use crate::expander::{Expanded, top_level};

pub fn guarded_exports(cx: &mut Context, clauses: &[Syntax]) -> Expanded<Exports> {
    let mut exports = Exports::new();
    for clause in clauses {
        let span = &clause.span;
        let malformed = || SyntaxError::new("expected (name contract) in `contract-out`", span);
        match clause.as_list() {
            Some([name, contract]) => guard(cx, name, name, contract.clone(), &mut exports)?,
            Some([head, name, outside, contract]) if head.is_named("rename") => {
                guard(cx, name, outside, contract.clone(), &mut exports)?;
            }
            Some([head, name, fields, ..]) if head.is_named("struct") => {
                let name = name.as_list().and_then(<[Syntax]>::first).unwrap_or(name);
                let names = cx.unit.structures.get(name_in(name)?).ok_or_else(malformed)?;
                exports.extend(cx.export_all(names));
                let contracts = fields.as_list().ok_or_else(malformed)?.iter().map(|field| {
                    Ok(field.as_list().and_then(|two| two.get(1)).ok_or_else(malformed)?.clone())
                });
                let operands = [vec![name.clone()], contracts.collect::<Expanded<_>>()?].concat();
                let constructor = compose("racket/contract::%guarded-constructor", operands, span);
                export(cx, name, constructor, &mut exports)?;
            }
            _ => return Err(malformed().into()),
        }
    }
    Ok(exports)
}

fn guard(
    cx: &mut Context,
    name: &Syntax,
    outside: &Syntax,
    contract: Syntax,
    exports: &mut Exports,
) -> Expanded<()> {
    cx.exported(name)?;
    let span = &contract.span.clone();
    let operands = [compose("quote", [outside.clone()], span), contract, name.clone()];
    export(cx, outside, compose("racket/contract::%protect", operands, span), exports)
}

fn export(
    cx: &mut Context,
    outside: &Syntax,
    value: Syntax,
    exports: &mut Exports,
) -> Expanded<()> {
    let (name, span) = (name_in(outside)?, &value.span.clone());
    let variable =
        Syntax::new(Datum::Symbol(Name::from(format!("{name} with its contract"))), span);
    let definition = top_level::form(cx, &compose("define", [variable.clone(), value], span))?;
    cx.unit.epilogue.extend(definition);
    exports.insert(name.clone(), cx.exported(&variable)?);
    cx.unit.defined.remove(name_in(&variable)?);
    Ok(())
}
