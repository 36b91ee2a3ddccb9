//! What kind of value each parameter is, from how the code uses it.
//!
//! This is type inference by unification, except that nothing is ever a type error: a [`Type`]
//! only gathers evidence. Types may be cyclic, and the cycles are what matter. A type that is its
//! own `cdr` is a list, and one that is two of its own parts is a tree.

mod data;
mod infer;
mod records;
mod signatures;

use cinq_machine::heap::{Object, Ref};

pub(super) use infer::Inference;

/// The most literals that a type remembers.
const LITERALS: usize = 10;

/// A set of expressions that may have the same value. Compare two only after [`Types::find`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Type(usize);

/// A way from a value to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Car,
    Cdr,
    MutableCar,
    MutableCdr,
    /// Any item of a vector.
    Item,
    /// An item of a vector that serves as a record.
    Slot(usize),
    Field(Ref<Object>, usize),
    Boxed,
    Promised,
    Key,
    Entry,
    Member,
    Parameter(usize),
    /// The list of a procedure's further arguments.
    Rest,
    Result,
}

/// Kinds of atom and of use, as bits.
pub(super) mod kind {
    pub const NUMBER: u16 = 1;
    pub const STRING: u16 = 1 << 1;
    pub const CHAR: u16 = 1 << 2;
    pub const SYMBOL: u16 = 1 << 3;
    pub const ATOMS: u16 = NUMBER | STRING | CHAR | SYMBOL;
    pub const NULL: u16 = 1 << 4;
    pub const FALSE: u16 = 1 << 5;
    pub const PAIR: u16 = 1 << 6;
    /// A proper list of any length.
    pub const LIST: u16 = 1 << 7;
    /// A number that is divided with a remainder.
    pub const DIVIDED: u16 = 1 << 8;
    /// The result of arithmetic.
    pub const COMPUTED: u16 = 1 << 9;
    /// An operand of a procedure that nothing is known about.
    pub const OPAQUE: u16 = 1 << 10;
    pub const FLOAT: u16 = 1 << 11;
    /// A list that is walked in step with others like it, as the rows of a matrix are.
    pub const ROW: u16 = 1 << 12;
}

/// What is known about a [`Type`].
#[derive(Clone, Default)]
pub(super) struct Evidence {
    /// The kinds that some use fails without.
    pub needs: u16,
    /// The kinds that it is tested for, or made as.
    pub hints: u16,
    pub parts: Vec<(Part, Type)>,
    /// The number of arguments that it takes, if it is a procedure.
    pub arity: Option<usize>,
    /// The record types that it is tested for, or made as.
    pub records: Vec<Ref<Object>>,
    /// Expressions for the atoms that it is compared with, or made as.
    pub literals: Vec<String>,
    /// The types that it is compared with.
    pub peers: Vec<Type>,
}

/// A union-find forest of types.
#[derive(Default)]
pub(super) struct Types {
    parents: Vec<Type>,
    evidence: Vec<Evidence>,
}

impl Types {
    pub fn fresh(&mut self) -> Type {
        self.parents.push(Type(self.parents.len()));
        self.evidence.push(Evidence::default());
        Type(self.parents.len() - 1)
    }

    /// The type that stands for all those that `of` has been unified with.
    pub fn find(&self, mut of: Type) -> Type {
        while self.parents[of.0] != of {
            of = self.parents[of.0];
        }
        of
    }

    pub fn same(&self, a: Type, b: Type) -> bool {
        self.find(a) == self.find(b)
    }

    pub fn of(&self, of: Type) -> &Evidence {
        &self.evidence[self.find(of).0]
    }

    fn about(&mut self, of: Type) -> &mut Evidence {
        let root = self.find(of);
        &mut self.evidence[root.0]
    }

    /// Whether `of` needs any of `kinds`, or has a hint of one.
    pub fn has(&self, of: Type, kinds: u16) -> bool {
        (self.of(of).needs | self.of(of).hints) & kinds != 0
    }

    /// The type of `part`, if the code mentions that part.
    pub fn get(&self, of: Type, part: Part) -> Option<Type> {
        self.of(of).parts.iter().find(|known| known.0 == part).map(|known| self.find(known.1))
    }

    /// The type at the end of `path`.
    pub fn follow(&self, of: Type, path: &[Part]) -> Option<Type> {
        path.iter().try_fold(self.find(of), |at, &part| self.get(at, part))
    }

    /// The type of `part`, which is new if need be.
    pub fn part(&mut self, of: Type, part: Part) -> Type {
        self.get(of, part).unwrap_or_else(|| {
            let new = self.fresh();
            self.about(of).parts.push((part, new));
            new
        })
    }

    fn set_part(&mut self, of: Type, part: Part, to: Type) {
        match self.get(of, part) {
            Some(known) => self.unify(known, to),
            None => self.about(of).parts.push((part, to)),
        }
    }

    pub fn unify(&mut self, a: Type, b: Type) {
        let mut work = vec![(a, b)];
        while let Some((a, b)) = work.pop() {
            let (a, b) = (self.find(a), self.find(b));
            // The older one stays the root, which keeps the trees shallow.
            let (kept, merged) = if a.0 <= b.0 { (a, b) } else { (b, a) };
            if kept == merged {
                continue;
            }
            self.parents[merged.0] = kept;
            let merged = std::mem::take(&mut self.evidence[merged.0]);
            let evidence = &mut self.evidence[kept.0];
            evidence.needs |= merged.needs;
            evidence.hints |= merged.hints;
            evidence.arity = evidence.arity.or(merged.arity);
            evidence.peers.extend(merged.peers);
            merged.records.into_iter().for_each(|record| evidence.add_record(record));
            merged.literals.into_iter().for_each(|literal| evidence.add_literal(literal));
            for (part, inner) in merged.parts {
                match evidence.parts.iter().find(|known| known.0 == part) {
                    Some(known) => work.push((known.1, inner)),
                    None => evidence.parts.push((part, inner)),
                }
            }
        }
    }

    /// The types within `from`, nearest first, each with a path to it. Procedures are not entered.
    pub fn within(&self, from: Type) -> Vec<(Type, Vec<Part>)> {
        const MOST: usize = 60;
        let mut found: Vec<(Type, Vec<Part>)> = Vec::new();
        let mut outer = Some((self.find(from), Vec::new()));
        let mut next = 0;
        while let Some((of, path)) = outer.filter(|_| found.len() < MOST) {
            for &(part, inner) in &self.of(of).parts {
                let is_data = !matches!(part, Part::Parameter(_) | Part::Rest | Part::Result);
                if is_data && found.iter().all(|known| known.0 != self.find(inner)) {
                    found.push((self.find(inner), [&path[..], &[part]].concat()));
                }
            }
            outer = found.get(next).cloned();
            next += 1;
        }
        found
    }

    /// Whether `inner` is a part of `outer`, at any depth.
    pub fn contains(&self, outer: Type, inner: Type) -> bool {
        self.within(outer).iter().any(|found| found.0 == self.find(inner))
    }
}

impl Evidence {
    fn add_record(&mut self, record: Ref<Object>) {
        if !self.records.contains(&record) {
            self.records.push(record);
        }
    }

    fn add_literal(&mut self, literal: String) {
        if self.literals.len() < LITERALS && !self.literals.contains(&literal) {
            self.literals.push(literal);
        }
    }
}
