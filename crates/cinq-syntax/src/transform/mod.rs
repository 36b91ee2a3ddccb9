//! Programs as other programs: expanded, renamed, nameless or in continuation-passing style.
//!
//! All four go through the same stages. `gather` turns the source into a `Tree`, in which each
//! variable has its own number. `globals` works out what each top-level name stands for. The
//! transform changes the tree or its names. Then `unparse` and `layout` turn the tree into text.

mod alpha;
mod clashes;
mod cps;
mod gather;
mod globals;
mod layout;
mod notation;
mod tree;
mod unparse;

use crate::error::SyntaxError;
use crate::expander::{self, Expander, Files};
use crate::language::{Dialect, Language};
use crate::reader::TopLevel;
use notation::Notation;
use tree::Tree;

/// What to make of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    /// Core forms only, renamed where names would clash.
    Expanded,
    /// Every bound name numbered.
    Alpha,
    /// Indices or lexical addresses in place of local names.
    DeBruijn,
    /// Continuation-passing style.
    Cps,
}

/// What the transforms need to know about the built-in procedures.
pub trait Library {
    /// The name under which the library defines `name`, if it does.
    fn defining_name<'a>(&self, name: &'a str) -> Option<&'a str>;

    /// How the value of a defining name deals with procedures.
    fn order(&self, name: &str) -> Order;
}

/// How a library value deals with the program's procedures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// It is no procedure.
    Constant,
    /// It calls none and makes none.
    First,
    /// It calls none of this many first arguments, but may call a later one.
    FirstUpTo(usize),
    /// It calls none, and makes a first-order procedure.
    Maker,
    /// It is `call/cc`.
    CallCc,
    /// It is what `throw` expands into.
    Throw,
    /// It may call them.
    Higher,
}

/// A program, and how it is to be read and run.
pub struct Input<'a> {
    /// Its forms, in the order in which they run.
    pub forms: &'a [TopLevel],
    /// What they are written in.
    pub language: Language,
    /// Whether a `#lang` line said so.
    pub has_lang_line: bool,
    /// Whether names are read without regard to case.
    pub fold_case: bool,
    /// Whether `test` submodules run.
    pub run_tests: bool,
    /// Whether it runs under dynamic scope.
    pub dynamic_scope: bool,
    /// Whether operands are passed by value.
    pub by_value: bool,
    /// The built-in procedures.
    pub library: &'a dyn Library,
}

impl Input<'_> {
    fn dialect(&self) -> Option<Dialect> {
        if let Language::Scheme(dialect) = self.language { Some(dialect) } else { None }
    }

    fn expander(&self) -> Option<Expander> {
        self.dialect().map(|dialect| Expander::new(dialect, self.fold_case))
    }

    /// The library name that `spelling` stands for in a file without imports.
    fn default_of(&self, spelling: &str) -> Option<String> {
        let name = expander::default_name(self.dialect()?, spelling)?;
        self.library.defining_name(&name).map(str::to_owned)
    }
}

/// The text of the transformed program.
///
/// # Errors
/// A form that is malformed, or that the transform does not cover.
pub fn show(
    input: &Input,
    transform: Transform,
    files: &mut dyn Files,
) -> Result<String, SyntaxError> {
    let mut tree: Tree = gather::gather(input, files)?;
    let renames = matches!(transform, Transform::Alpha | Transform::Cps);
    globals::settle(&mut tree, input, renames);
    let language = match (input.language, transform) {
        (Language::Mini, Transform::DeBruijn) => Language::Nameless,
        (Language::Nameless, _) if renames => Language::Mini,
        (language, _) => language,
    };
    let notation = Notation {
        language,
        addresses: transform == Transform::DeBruijn,
        marks_derived: input.dynamic_scope || !input.by_value,
    };
    if renames {
        let mut counter = alpha::Counter::new(&tree);
        counter.rename(&mut tree);
        if transform == Transform::Cps {
            cps::convert(&mut tree, input)?;
            counter.rename(&mut tree);
        }
    }
    let imports = clashes::avoid(&mut tree, input, notation);

    let mut text = String::new();
    if input.has_lang_line {
        text += &format!("#lang {}\n", language.lang());
    }
    if input.fold_case {
        // The names have been folded already, and those that were spared must stay so.
        text.push_str("#!no-fold-case\n");
    }
    unparse::write(&tree, &imports, notation, &mut text)?;
    Ok(text)
}
