//! Racket's optional and keyword arguments, and what a procedure accepts.
//!
//! A call's keyword arguments travel together, as one argument after the required ones. That bundle
//! is a [`Object::Values`] whose first item is the symbol `#:` and whose second lists
//! `(keyword . value)`.

use super::objects::called_for;
use super::{Arity, Definition, MANY, args};
use crate::Machine;
use crate::code::{Address, Kind};
use crate::heap::{Object, Pair};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::calling("%call/keywords", 2, MANY, call),
    Definition::pure(SORT, 2, 2, sort),
    Definition::pure("%arities", 1, 1, |m, args| {
        let ranges = arities(m, args[0])?.into_iter();
        let ranges: Vec<Value> = ranges
            .map(|arity| {
                m.heap.cons(
                    args::count(arity.least()),
                    arity.most().map_or(Value::False, args::count),
                )
            })
            .collect();
        Ok(m.heap.list(&ranges))
    }),
    // A procedure's slots, as in a description.
    Definition::pure("%keyword-slots", 1, 1, |m, args| {
        let slots = Description::of(m, callee(m, args[0]).0).map(|found| found.slots);
        Ok(m.heap.list(&slots.unwrap_or_default()))
    }),
];

const SORT: &str = "%optional-arguments";
const BUNDLE: &str = "#:";
/// The keyword of a parameter that takes all the keyword arguments, as an association list.
const ANY_KEYWORD: &str = "#:%all";

/// What the expander has written about a procedure, as the first operand of [`SORT`].
struct Description {
    name: Value,
    arity: Arity,
    /// For each further parameter `(keyword . required?)`, or `#f` if it is an optional one.
    slots: Vec<Value>,
}

impl Description {
    fn read(m: &Machine, written: Value) -> Option<Description> {
        let mut items = m.heap.items(written).take(m.heap.pairs.slot_limit());
        let (name, required) = (items.next()?, args::natural(m, items.next()?).ok()?);
        let (has_rest, slots): (_, Vec<Value>) = (items.next()?.is_true(), items.collect());
        let optional = slots.iter().filter(|slot| !slot.is_true()).count();
        let most = if has_rest { MANY } else { required.saturating_add(optional) };
        Some(Description { name, arity: Arity::between(required, most), slots })
    }

    /// Finds the call of [`SORT`] with which such a procedure's body starts.
    fn of(m: &Machine, procedure: Value) -> Option<Description> {
        let Value::Closure(closure) = procedure else { return None };
        let first = |node| m.code[node].first.get();
        let operator = first(first(first(m.heap.closures[closure].lambda)?)?)?;
        match (m.code[operator].kind, m.code[m.code[operator].next.get()?].kind) {
            (Kind::Variable(Address::Global(id)), Kind::Constant(written))
                if *m.globals[id].global.name == *SORT =>
            {
                Description::read(m, written)
            }
            _ => None,
        }
    }

    fn keywords<'m>(&'m self, m: &'m Machine) -> impl Iterator<Item = Pair> + 'm {
        self.slots.iter().filter_map(|&slot| m.heap.pair(slot))
    }

    fn check(&self, m: &Machine, count: usize, given: &[Pair]) -> Outcome<()> {
        let is_taken = |keyword| {
            self.keywords(m).any(|own| own.car == keyword || is_named(m, own.car, ANY_KEYWORD))
        };
        let is_given = |keyword| given.iter().any(|argument| argument.car == keyword);
        let outcome = if let Some(unknown) = given.iter().find(|argument| !is_taken(argument.car)) {
            not_taken(m, unknown.car)
        } else if let Some(missing) =
            self.keywords(m).find(|own| own.cdr.is_true() && !is_given(own.car))
        {
            let message =
                format!("the keyword argument {} is required", args::symbol(m, missing.car)?);
            Fault::new(FaultKind::Type, message, &[]).into()
        } else {
            self.arity.check(count)
        };
        super::scaffolding::blamed(m, self.name, outcome)
    }
}

impl Machine {
    fn bundled(&self, argument: Value) -> Option<Value> {
        match self.heap.object(argument)? {
            Object::Values(parts) if let [mark, entries] = parts[..] => {
                is_named(self, mark, BUNDLE).then_some(entries)
            }
            _ => None,
        }
    }

    /// The first `most` keywords and their values, if `argument` is a call's bundle of them.
    pub fn keyword_arguments(&self, argument: Value, most: usize) -> Option<Vec<Pair>> {
        let entries = self.heap.items(self.bundled(argument)?).take(most);
        Some(entries.filter_map(|entry| self.heap.pair(entry)).collect())
    }
}

fn is_named(m: &Machine, value: Value, name: &str) -> bool {
    matches!(value, Value::Symbol(symbol) if **m.heap.name(symbol) == *name)
}

fn not_taken(m: &Machine, keyword: Value) -> Outcome<()> {
    let message = format!("it does not take the keyword argument {}", args::symbol(m, keyword)?);
    Fault::new(FaultKind::Type, message, &[]).into()
}

/// The procedure that a call of `procedure` comes to, and the records that it gets first.
fn callee(m: &Machine, mut procedure: Value) -> (Value, Vec<Value>) {
    let mut records = Vec::new();
    // A record may call itself.
    for _ in 0..100 {
        let Some((next, takes_record)) = called_for(m, procedure) else { break };
        records.splice(..0, takes_record.then_some(procedure));
        procedure = next;
    }
    (procedure, records)
}

/// Takes a list with a keyword or `#f` for each argument, the procedure, and the arguments.
fn call(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    let (mut procedure, mut positional, mut given) = (args[1], Vec::new(), Vec::new());
    for (keyword, &value) in m.heap.items(args[0]).zip(&args[2..]) {
        match keyword {
            Value::False => positional.push(value),
            _ => given.push(Pair { car: keyword, cdr: value }),
        }
    }
    if Some(procedure) == super::lookup("apply")
        && let [first, middle @ .., last] = &positional[..]
    {
        (procedure, positional) = (*first, [middle, &args::list(m, *last)?].concat());
    }
    if given.is_empty() || !m.heap.is_procedure(procedure) {
        m.call(procedure, &positional);
        return Ok(());
    }
    let (target, records) = callee(m, procedure);
    positional.splice(..0, records);
    let Some(description) = Description::of(m, target) else {
        let name = m.procedure_name(procedure).unwrap_or("the procedure");
        return not_taken(m, given[0].car).map_err(|stop| stop.blame(name));
    };
    description.check(m, positional.len(), &given)?;
    let entries: Vec<Value> = given.iter().map(|entry| m.heap.cons(entry.car, entry.cdr)).collect();
    let bundle = vec![m.heap.symbol(BUNDLE), m.heap.list(&entries)];
    positional.insert(description.arity.least(), m.heap.allocate(Object::Values(bundle)));
    m.call(target, &positional);
    Ok(())
}

/// Takes a description and the arguments after the required ones. Gives a vector with an item for
/// each slot and then the rest. An item for which no argument came is the vector itself.
fn sort(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Some(description) = Description::read(m, args[0]) else {
        return args::expected("the description of a procedure", args[0]);
    };
    let (mut rest, mut bundle) = (args[1], Value::Nil);
    if let Some(first) = m.heap.pair(rest)
        && let Some(entries) = m.bundled(first.car)
    {
        (rest, bundle) = (first.cdr, entries);
    }
    let given = args::list(m, bundle)?.into_iter().map(|entry| args::pair(m, entry));
    let given = given.collect::<Outcome<Vec<_>>>()?;
    description.check(
        m,
        description.arity.least().saturating_add(args::length(m, rest)?),
        &given,
    )?;
    let vector = m.heap.insert(Object::Vector(vec![Value::Nil; description.slots.len() + 1]));
    for (index, &slot) in description.slots.iter().enumerate() {
        let value = match m.heap.pair(slot) {
            Some(own) if is_named(m, own.car, ANY_KEYWORD) => Some(bundle),
            Some(own) => given.iter().find(|entry| entry.car == own.car).map(|entry| entry.cdr),
            None => m.heap.pair(rest).inspect(|next| rest = next.cdr).map(|next| next.car),
        };
        m.heap.objects[vector].elements_mut()[index] = value.unwrap_or(Value::Object(vector));
    }
    m.heap.objects[vector].elements_mut()[description.slots.len()] = rest;
    Ok(Value::Object(vector))
}

/// The numbers of arguments without keywords that a procedure accepts.
fn arities(m: &Machine, procedure: Value) -> Outcome<Vec<Arity>> {
    let of_closure = |&value: &Value| {
        let Value::Closure(closure) = value else { return None };
        let signature = m.code.signature(m.heap.closures[closure].lambda);
        let least = signature.required as usize;
        let plain = Arity::between(least, if signature.rest { MANY } else { least });
        Some(Description::of(m, value).map_or(plain, |description| description.arity))
    };
    let (target, records) = callee(m, procedure);
    let all = match (target, m.heap.object(target)) {
        _ if !m.heap.is_procedure(procedure) => return args::expected("a procedure", procedure),
        (Value::Closure(_), _) => of_closure(&target).into_iter().collect(),
        (Value::Primitive(primitive), _) => vec![primitive.definition().arity],
        (_, Some(Object::CaseLambda(clauses))) => clauses.iter().filter_map(of_closure).collect(),
        (_, Some(Object::Parameter(_))) => vec![Arity::between(0, 1)],
        (_, Some(Object::RecordProcedure(own))) => vec![Arity::exactly(own.role.argument_count())],
        _ => vec![Arity::at_least(0)],
    };
    let without_records = |arity: Arity| {
        let most = arity.most().map_or(Some(MANY), |most| most.checked_sub(records.len()))?;
        Some(Arity::between(arity.least().saturating_sub(records.len()), most))
    };
    Ok(all.into_iter().filter_map(without_records).collect())
}
