//! Preludes: the macros and procedures of a dialect, or of a library that can be required.
//!
//! What the prelude `p` defines as `name` has the library name `p::name`. A definition starts at
//! the start of a line, and runs to the next line that starts with `(` or `;`. Only its first words
//! are looked at until a program mentions it.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::folder::Folder;
use super::table::PRELUDES;
use crate::core::Namespace;
use crate::datum::Name;

const SEPARATOR: &str = "::";

/// One row of the table of preludes.
pub(super) struct Files {
    pub name: &'static str,
    /// The names under which `require` brings it.
    pub required_as: &'static [&'static str],
    /// The preludes whose names it sees, the private `%` ones too, before the common library's.
    pub sees: &'static [&'static str],
    pub folder: Folder,
}

/// A handle on one prelude.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Prelude(u32);

/// One name of a prelude.
pub struct Definition {
    /// The prelude that defines it.
    pub prelude: Prelude,
    /// Its library name.
    pub name: Name,
    /// The form that defines it.
    pub text: &'static str,
    /// Whether it is listed in `(declare-tail-calling name …)`.
    pub ends_in_tail_call: bool,
    sort: Sort,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    /// A procedure or a constant: `(define …)`, or one of the names that `(struct …)` makes.
    Value,
    /// `(define-syntax …)` or `(define-syntax-rule …)`. If the line before it is a comment such as
    /// `;; (name operand …)`, that gives the operands which an error says are expected.
    Macro(&'static str),
    /// `(define name other)`: another name for a procedure or a keyword.
    Alias(&'static str),
    /// `(define-native name …)`: a primitive or a keyword that Rust defines under the library name.
    Native,
}

type Index = FxHashMap<Name, Definition>;

static INDEXES: LazyLock<Vec<OnceLock<Index>>> =
    LazyLock::new(|| PRELUDES.iter().map(|_| OnceLock::new()).collect());

impl Prelude {
    /// Every prelude.
    pub fn all() -> impl Iterator<Item = Prelude> {
        (0..PRELUDES.len() as u32).map(Prelude)
    }

    /// The prelude of this name.
    pub fn named(name: &str) -> Option<Prelude> {
        Prelude::all().find(|prelude| prelude.name() == name)
    }

    /// The preludes that `(require module)` brings.
    pub(crate) fn required_as(module: &str) -> impl Iterator<Item = Prelude> {
        Prelude::all().filter(move |prelude| prelude.files().required_as.contains(&module))
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.files().name
    }

    /// Where the names in its own code are looked up. These count down from the common library's.
    pub(crate) fn namespace(self) -> Namespace {
        Namespace(u32::MAX - 1 - self.0)
    }

    pub(crate) fn of_namespace(namespace: Namespace) -> Option<Prelude> {
        let index = (u32::MAX - 1).checked_sub(namespace.0)?;
        ((index as usize) < PRELUDES.len()).then_some(Prelude(index))
    }

    /// All that it defines, in no order that may be shown.
    pub fn definitions(self) -> impl Iterator<Item = &'static Definition> {
        self.index().values()
    }

    /// The names that it offers to programs, in no order that may be shown.
    pub fn public_names(self) -> impl Iterator<Item = &'static Name> {
        self.index().keys().filter(|name| !name.starts_with('%'))
    }

    /// The library names that all its own names stand for.
    pub fn offered(self) -> impl Iterator<Item = &'static str> {
        self.index().keys().filter_map(move |name| self.library_name(name))
    }

    /// The library name that it gives to `name`, if it defines that.
    pub(crate) fn library_name(self, name: &str) -> Option<&'static str> {
        let definition = self.index().get(name)?;
        Some(match definition.sort {
            Sort::Alias(other) => self.resolve(other),
            _ => &definition.name,
        })
    }

    /// The library name that `name` stands for in its own code. There `scheme::name` is the common
    /// library's, and `other::name` is another prelude's.
    pub(crate) fn resolve(self, name: &str) -> &str {
        let found = match name.split_once(SEPARATOR) {
            Some(("scheme", common)) => return common,
            Some((other, name)) => Prelude::named(other).and_then(|other| other.library_name(name)),
            None => {
                let seen = self.files().sees.iter().filter_map(|name| Prelude::named(name));
                std::iter::once(self).chain(seen).find_map(|prelude| prelude.library_name(name))
            }
        };
        found.unwrap_or(name)
    }

    fn files(self) -> &'static Files {
        &PRELUDES[self.0 as usize]
    }

    fn index(self) -> &'static Index {
        INDEXES[self.0 as usize].get_or_init(|| {
            let texts = self.files().folder.texts();
            let forms = || texts.iter().flat_map(|text| forms(text));
            let mut index = Index::default();
            for (text, comment) in forms() {
                for (bare, sort) in defined_by(text, comment) {
                    let name = format!("{}{SEPARATOR}{bare}", self.name()).into();
                    let definition =
                        Definition { prelude: self, name, text, ends_in_tail_call: false, sort };
                    let earlier = index.insert(bare.as_str().into(), definition);
                    debug_assert!(earlier.is_none(), "{bare} is defined twice");
                }
            }
            let lists = forms().filter_map(|(text, _)| text.strip_prefix("(declare-tail-calling"));
            for name in lists.flat_map(words) {
                index.get_mut(name).expect("it is defined").ends_in_tail_call = true;
            }
            index
        })
    }
}

/// What a prelude defines under a library name.
pub fn definition(library_name: &str) -> Option<&'static Definition> {
    let (prelude, name) = library_name.split_once(SEPARATOR)?;
    Prelude::named(prelude)?.index().get(name)
}

/// What a prelude's macro `name` stands for where it is used as a value: its `%name`, if any.
pub(crate) fn procedure_for(macro_name: &str) -> Option<Name> {
    let (prelude, name) = macro_name.split_once(SEPARATOR)?;
    let found = Prelude::named(prelude)?.index().get(format!("%{name}").as_str())?;
    found.is_value().then(|| found.name.clone())
}

/// A library name as programs spell it. Some of the common library's start with `racket:`.
pub fn bare_name(library_name: &str) -> &str {
    match library_name.split_once(SEPARATOR) {
        Some((prelude, name)) if Prelude::named(prelude).is_some() => name,
        _ => library_name.strip_prefix("racket:").unwrap_or(library_name),
    }
}

impl Definition {
    /// Whether [`crate::expander::expand_definition`] gives its value.
    pub fn is_value(&self) -> bool {
        self.sort == Sort::Value
    }

    /// If it is a macro, what follows its name in a right use.
    pub(crate) fn macro_shape(&self) -> Option<&'static str> {
        if let Sort::Macro(shape) = self.sort { Some(shape) } else { None }
    }
}

/// Each top-level form of a file, with the line before it.
fn forms(file: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut starts = file.match_indices("\n(").map(|(at, _)| at).peekable();
    std::iter::from_fn(move || {
        let start = starts.next()?;
        let text = &file[start + 1..starts.peek().copied().unwrap_or(file.len())];
        let before = file[..start].rsplit('\n').next()?;
        Some((text.split("\n;").next()?.trim_end(), before))
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(['(', ')', ' ', '\n']).filter(|word| !word.is_empty())
}

/// The names that a form defines.
fn defined_by(text: &'static str, comment: &'static str) -> Vec<(String, Sort)> {
    let mut rest = words(text);
    let (Some(keyword), Some(name)) = (rest.next(), rest.next()) else { return Vec::new() };
    let sort = match keyword {
        "define" => match text.split_whitespace().take(4).collect::<Vec<_>>()[..] {
            [_, target, other] if target == name && is_name(other) => {
                Sort::Alias(other.trim_end_matches(')'))
            }
            _ => Sort::Value,
        },
        "define-syntax" | "define-syntax-rule" => {
            let shape = comment.strip_prefix(";; (").and_then(|shape| shape.strip_prefix(name));
            Sort::Macro(
                shape.and_then(|shape| shape.strip_suffix(')')).map_or("…", str::trim_start),
            )
        }
        "define-native" => {
            return words(text).skip(1).map(|name| (name.to_owned(), Sort::Native)).collect();
        }
        "struct" | "define-struct" => {
            return structure_names(text, name).into_iter().map(|n| (n, Sort::Value)).collect();
        }
        _ => return Vec::new(),
    };
    vec![(name.to_owned(), sort)]
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || "%+-*/<=>~".contains(c))
}

/// What `(struct name (field …) option …)` defines, with or without a parent after the name.
fn structure_names(text: &str, name: &str) -> Vec<String> {
    let mut names = vec![name.to_owned(), format!("{name}?"), format!("struct:{name}")];
    names.extend(text.starts_with("(define-").then(|| format!("make-{name}")));
    let (fields, options) = text.rsplit('(').next().and_then(|t| t.split_once(')')).unzip();
    for field in words(fields.unwrap_or_default()) {
        names.push(format!("{name}-{field}"));
        let is_mutable = options.is_some_and(|options| options.contains("#:mutable"));
        names.extend(is_mutable.then(|| format!("set-{name}-{field}!")));
    }
    names
}
