//! A call's variables and the registers as a tree that unfolds on demand, for editors.
//!
//! A reference stands for a path from a root of that tree. It holds on to nothing in the machine,
//! and it is good until the next move.

use std::collections::BTreeMap;
use std::ops::Range;

use cinq::{Error, Machine, Output, Value};
use serde::{Deserialize, Serialize};

use super::{Debugger, state};
use crate::usage;

/// The most characters of a value that is listed, and of one that was asked for.
const WIDTH: usize = 200;
const EVALUATED_WIDTH: usize = 10_000;

/// The most children that one request gives.
const MOST_CHILDREN: usize = 10_000;

/// The name of something that unfolds. It is never 0, and never used again after a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Reference(pub u64);

/// A scope, a variable, a register, a frame of CTX or a part of a value.
#[derive(Clone, Debug, Serialize)]
pub struct Variable {
    /// What it is called.
    pub name: String,
    /// Its value as Scheme writes it, abbreviated. A scope has none.
    pub value: String,
    /// What to give to [`Debugger::children`], if it has any.
    pub reference: Option<Reference>,
    /// How many children it has.
    pub children: usize,
}

/// The references given out since the last move.
#[derive(Default)]
pub(super) struct References {
    paths: BTreeMap<Reference, Path>,
    known: BTreeMap<Path, Reference>,
    last: u64,
}

/// A root, and the number of the child to take at each level beneath it.
type Path = (Root, Vec<usize>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Root {
    /// The scopes of the call with this number.
    Call(usize),
    /// An expression, in a call or among the globals. It is evaluated again to unfold it, so that no
    /// copy of the heap is kept.
    Expression(Option<usize>, String),
}

/// A place in the tree.
enum Node<'m> {
    Value(Value<'m>),
    Rows(Vec<Row<'m>>),
    Ctx,
}

/// A name, a value's text, and what is beneath.
type Row<'m> = (String, String, Node<'m>);

impl References {
    pub fn forget(&mut self) {
        *self = References { last: self.last, ..References::default() };
    }

    fn name(&mut self, path: Path) -> Reference {
        *self.known.entry(path).or_insert_with_key(|path| {
            self.last += 1;
            self.paths.insert(Reference(self.last), path.clone());
            Reference(self.last)
        })
    }

    fn variable(&mut self, machine: &Machine, path: Path, (name, value, node): Row) -> Variable {
        let children = match node {
            Node::Value(value) => value.child_count(),
            Node::Rows(rows) => rows.len(),
            Node::Ctx => machine.depth(),
        };
        Variable { name, value, reference: (children > 0).then(|| self.name(path)), children }
    }
}

impl Debugger {
    /// The scopes of an unfinished call: `Locals`, `Closure` if it closes over any variable,
    /// `Globals` and `Registers`. Each has a reference, even if it is empty.
    pub fn scopes(&mut self, call: usize) -> Result<Vec<Variable>, Error> {
        let machine = self.timeline.machine();
        let scopes = scopes(machine, call)?.into_iter().enumerate().map(|(index, row)| {
            let path = (Root::Call(call), vec![index]);
            let reference = Some(self.references.name(path.clone()));
            Variable { reference, ..self.references.variable(machine, path, row) }
        });
        Ok(scopes.collect())
    }

    /// The children with these numbers of what `reference` names, and at most 10,000 of them.
    pub fn children(
        &mut self,
        reference: Reference,
        numbers: Range<usize>,
    ) -> Result<Vec<Variable>, Error> {
        let stale = || usage("that reference is unknown, or is from before the last move");
        let (root, path) = self.references.paths.get(&reference).cloned().ok_or_else(stale)?;
        let fork;
        let (machine, top) = match &root {
            Root::Call(call) => {
                (self.timeline.machine(), Node::Rows(scopes(self.timeline.machine(), *call)?))
            }
            Root::Expression(call, text) => {
                fork = self.fork_for(*call, text)?;
                (&fork, Node::Value(fork.val().ok_or_else(stale)?))
            }
        };
        let child = |node, &index: &usize| Some(rows(machine, node, index..index + 1).pop()?.2);
        let node = path.iter().try_fold(top, child).ok_or_else(stale)?;
        let numbers = numbers.start..numbers.end.min(numbers.start.saturating_add(MOST_CHILDREN));
        let children = numbers.clone().zip(rows(machine, node, numbers)).map(|(index, row)| {
            self.references.variable(machine, (root.clone(), [&path[..], &[index]].concat()), row)
        });
        Ok(children.collect())
    }

    /// The value of an expression in an unfinished call, or else among the globals, with what it
    /// wrote. The run is unchanged, and the expression is given up after 20 million steps.
    pub fn evaluate(
        &mut self,
        call: impl Into<Option<usize>>,
        text: &str,
    ) -> Result<(Variable, Vec<Output>), Error> {
        let call = call.into();
        let mut fork = self.fork_for(call, text)?;
        let output = fork.take_output();
        let value = fork.val().ok_or_else(|| usage("the expression has no value"))?;
        let row = (text.to_owned(), state::text(value, EVALUATED_WIDTH), Node::Value(value));
        let path = (Root::Expression(call, text.to_owned()), Vec::new());
        Ok((self.references.variable(&fork, path, row), output))
    }

    fn fork_for(&self, call: Option<usize>, text: &str) -> Result<Machine, Error> {
        match call {
            Some(call) => self.timeline.evaluate_in(call, text),
            None => self.timeline.evaluate_globally(text),
        }
    }
}

fn scopes(machine: &Machine, number: usize) -> Result<Vec<Row<'_>>, Error> {
    let (own, captured) = match machine.calls().nth(number) {
        Some(call) => {
            let unknown = || vec![leaf("unknown", state::DROPPED.into())];
            let captured = call.enclosing().map(|env| env.locals()).unwrap_or_default();
            (call.variables().map_or_else(unknown, named), named(captured))
        }
        None if number == 0 => Default::default(),
        None => return Err(usage(format!("there is no unfinished call {number}"))),
    };
    let globals = named(machine.globals().bindings());
    let all = [
        ("Locals", own),
        ("Closure", captured),
        ("Globals", globals),
        ("Registers", registers(machine)),
    ];
    let shown = all.into_iter().filter(|(name, rows)| *name != "Closure" || !rows.is_empty());
    Ok(shown.map(|(name, rows)| (name.to_owned(), String::new(), Node::Rows(rows))).collect())
}

fn registers(machine: &Machine) -> Vec<Row<'_>> {
    let rows = state::registers(machine, WIDTH).into_iter().map(|(name, text)| {
        let node = match name {
            "ENV" => machine.env().map(|env| Node::Rows(named(env.locals()))),
            "VAL" => machine.val().map(Node::Value).or_else(|| machine.arguments().map(numbered)),
            "CLO" => machine.clo().map(Node::Value),
            "CTX" => Some(Node::Ctx),
            _ => None,
        };
        (
            name.to_owned(),
            text.unwrap_or_else(|| "·".into()),
            node.unwrap_or(Node::Rows(Vec::new())),
        )
    });
    std::iter::once(leaf("label", machine.label().to_string())).chain(rows).collect()
}

fn rows<'m>(machine: &'m Machine, node: Node<'m>, numbers: Range<usize>) -> Vec<Row<'m>> {
    match node {
        Node::Value(value) => named(value.children(numbers)),
        Node::Rows(rows) => rows.into_iter().take(numbers.end).skip(numbers.start).collect(),
        Node::Ctx => {
            let frames = machine.frames().zip((1..=machine.depth()).rev());
            let frames = frames.take(numbers.end).skip(numbers.start);
            let row = |(frame, depth): (cinq::Frame<'m>, usize)| {
                (format!("{depth} {}", frame.tag()), frame.waiting(), numbered(frame.values()))
            };
            frames.map(row).collect()
        }
    }
}

fn named<'m>(values: Vec<(impl Into<String>, Value<'m>)>) -> Vec<Row<'m>> {
    let row = |(name, value): (_, Value<'m>)| {
        (Into::into(name), state::text(value, WIDTH), Node::Value(value))
    };
    values.into_iter().map(row).collect()
}

fn numbered(values: Vec<Value<'_>>) -> Node<'_> {
    Node::Rows(named((0..).map(|index: usize| index.to_string()).zip(values).collect()))
}

fn leaf<'m>(name: &str, text: String) -> Row<'m> {
    (name.to_owned(), text, Node::Rows(Vec::new()))
}
