//! Symbols.

use crate::Machine;
use crate::primitives::sequences::new;
use crate::primitives::{Definition, Intrinsic, MANY, args};
use crate::stop::Outcome;
use crate::value::Value;

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("symbol?", 1, 1, |_, args| Ok(matches!(args[0], Value::Symbol(_)).into()))
        .intrinsic(Intrinsic::IsSymbol),
    Definition::pure("symbol=?", 1, MANY, |m, args| {
        args::chain(args, |a, b| Ok(args::symbol(m, a)? == args::symbol(m, b)?))
    }),
    Definition::pure("symbol<?", 1, MANY, |m, args| {
        args::chain(args, |a, b| Ok(**args::symbol(m, a)? < **args::symbol(m, b)?))
    }),
    Definition::pure("symbol->string", 1, 1, |m, args| {
        new(m, args::symbol(m, args[0])?.chars().collect())
    }),
    Definition::pure("string->symbol", 1, 1, string_to_symbol),
    Definition::pure("intern", 1, 1, string_to_symbol),
    Definition::pure("symbol-append", 0, MANY, symbol_append),
    Definition::effect("gensym", 0, 1, gensym),
    Definition::effect("generate-uninterned-symbol", 0, 1, gensym),
];

/// A generated symbol is an ordinary one, so its number starts far above those that people write.
const FIRST_GENERATED: i64 = 1_000_001;

fn string_to_symbol(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let name = args::string(m, args[0])?;
    m.reserve(name.len())?;
    Ok(m.heap.symbol(&name))
}

fn symbol_append(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut name = String::new();
    for &symbol in args {
        let part = args::symbol(m, symbol)?;
        m.reserve(name.len() + part.len())?;
        m.heap.add_work(part.len());
        name += part;
    }
    Ok(m.heap.symbol(&name))
}

/// The counter is an entry of the library's state, which snapshots save.
fn gensym(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let prefix = match args.first() {
        Some(&Value::Symbol(symbol)) => m.heap.name(symbol).to_string(),
        Some(&string) => args::string(m, string)?,
        None => "g".to_owned(),
    };
    let key = m.heap.symbol("gensym");
    let (mut number, mut others) = (FIRST_GENERATED, Vec::new());
    for entry in m.heap.items(m.library_state) {
        match m.heap.pair(entry).map(|pair| (pair.car == key, pair.cdr)) {
            Some((true, Value::Int(last))) => number = number.max(last.saturating_add(1)),
            _ => others.push(entry),
        }
    }
    // The old entry is left out, or the state would grow with every symbol.
    let (entry, others) = (m.heap.cons(key, Value::Int(number)), m.heap.list(&others));
    m.library_state = m.heap.cons(entry, others);
    Ok(m.heap.symbol(&format!("{prefix}{number}")))
}
