//! The expander's part of a snapshot. These types are the file format: they never change.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::library::standard;
use super::namespace::{BUILT_IN, Meaning, Space, View};
use super::rules::Macro;
use super::{Expander, keywords};
use crate::core::Namespace;
use crate::datum::{Alias, Datum, Name};
use crate::dialect::{Dialect, Prelude};
use crate::reader::read_datum;
use crate::spelling::excerpt;

/// The macros, imports and libraries of a Scheme program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ExpanderImage {
    /// Whether files are read with their case folded.
    fold_case: bool,
    /// Whether `test` submodules run.
    run_tests: bool,
    /// Whether the entry file has been seen.
    begun: bool,
    /// Whether some structure type has a procedure that prints its instances.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    has_writers: bool,
    /// The namespaces by number. The first is the program's.
    namespaces: Vec<NamespaceImage>,
    /// The program's macros, in the order in which they are first mentioned.
    macros: Vec<MacroImage>,
    /// The exports of each library, by its written name, and of each module, by its quoted path.
    exports: BTreeMap<String, Bindings>,
    /// The namespaces made for `eval`, by their import sets, or as `report` or `null`.
    environments: BTreeMap<String, u32>,
}

type Bindings = BTreeMap<String, MeaningImage>;

/// A set of top-level names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
struct NamespaceImage {
    /// A dialect of Scheme, as for the snapshot's `language`.
    dialect: String,
    /// Whether it sees all built-in names.
    sees_all: bool,
    /// The built-in libraries that it imports whole.
    libraries: Vec<String>,
    /// The preludes that it requires whole, latest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    preludes: Vec<String>,
    /// The prefixes under which it sees all built-in names.
    prefixes: Vec<String>,
    /// The names that mean something else.
    bindings: Bindings,
}

/// What a top-level name stands for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum MeaningImage {
    /// The built-in keyword of this name.
    Keyword(String),
    /// An index into the macros.
    Macro(usize),
    /// A variable that starts with the value of this built-in name.
    BuiltIn(String),
    /// A namespace's variable.
    Variable { namespace: u32, name: String },
}

/// A macro defined at top level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
struct MacroImage {
    /// Where its identifiers are looked up.
    namespace: u32,
    /// Its `syntax-rules` form.
    rules: String,
    /// The symbols in `rules` that stand for identifiers inserted by another macro.
    inserted: BTreeMap<String, InsertedImage>,
}

/// An identifier that a macro inserted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
struct InsertedImage {
    /// Its spelling.
    name: String,
    /// Where it is looked up, or null among the built-in names.
    namespace: Option<u32>,
    /// The prelude whose built-in names come first, if the macro that inserted it belongs to one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    prelude: Option<String>,
}

impl Expander {
    /// The expander as data. Equal states give equal images. No macro refers to source text, since
    /// what it inserts takes the place of its use.
    pub fn image(&self) -> ExpanderImage {
        let mut saver = Saver::default();
        let namespaces = self.spaces.iter().map(|space| saver.space(space)).collect();
        let exports =
            self.units.iter().map(|(name, all)| (name.clone(), saver.bindings(all.iter())));
        ExpanderImage {
            fold_case: self.fold_case,
            run_tests: self.run_tests,
            begun: self.begun,
            has_writers: self.has_writers,
            namespaces,
            exports: exports.collect(),
            macros: saver.macros,
            environments: self.environments.iter().map(|(key, at)| (key.clone(), at.0)).collect(),
        }
    }

    /// The expander that `image` describes.
    ///
    /// # Errors
    /// A sentence about the first thing in the image that makes no sense.
    pub fn from_image(image: &ExpanderImage) -> Result<Expander, String> {
        let mut loader = Loader { namespaces: image.namespaces.len(), macros: Vec::new() };
        loader.namespace(Namespace::PROGRAM.0)?;
        loader.macros =
            image.macros.iter().map(|rules| loader.rules(rules)).collect::<Loaded<_>>()?;
        let units = image
            .exports
            .iter()
            .map(|(name, all)| Ok((name.clone(), Arc::new(loader.bindings(all)?))));
        let environments =
            image.environments.iter().map(|(key, at)| Ok((key.clone(), loader.namespace(*at)?)));
        Ok(Expander {
            fold_case: image.fold_case,
            run_tests: image.run_tests,
            begun: image.begun,
            has_writers: image.has_writers,
            macro_uses: None,
            spaces: image
                .namespaces
                .iter()
                .map(|space| loader.space(space))
                .collect::<Loaded<_>>()?,
            units: units.collect::<Loaded<_>>()?,
            environments: environments.collect::<Loaded<_>>()?,
            bytes: 0,
        })
    }
}

#[derive(Default)]
struct Saver {
    macros: Vec<MacroImage>,
    numbers: FxHashMap<*const Macro, usize>,
}

impl Saver {
    fn space(&mut self, space: &Space) -> NamespaceImage {
        NamespaceImage {
            dialect: space.dialect.name.to_owned(),
            preludes: space.view.preludes.iter().map(|prelude| prelude.name().to_owned()).collect(),
            sees_all: space.view.everything,
            libraries: space.view.libraries.iter().map(|library| library.name.to_owned()).collect(),
            prefixes: space.view.prefixes.iter().map(Name::to_string).collect(),
            bindings: self.bindings(space.bindings.iter()),
        }
    }

    fn bindings<'a>(&mut self, all: impl Iterator<Item = (&'a Name, &'a Meaning)>) -> Bindings {
        let sorted: BTreeMap<_, _> = all.collect();
        sorted
            .into_iter()
            .map(|(name, meaning)| (name.to_string(), self.meaning(meaning)))
            .collect()
    }

    fn meaning(&mut self, meaning: &Meaning) -> MeaningImage {
        match meaning {
            Meaning::Keyword(keyword) => MeaningImage::Keyword(keyword.name.to_owned()),
            Meaning::BuiltIn(name) => MeaningImage::BuiltIn(name.to_string()),
            Meaning::Variable(namespace, name) => {
                MeaningImage::Variable { namespace: namespace.0, name: name.to_string() }
            }
            Meaning::Macro(rules) => {
                MeaningImage::Macro(*self.numbers.entry(Arc::as_ptr(rules)).or_insert_with(|| {
                    self.macros.push(save_macro(rules));
                    self.macros.len() - 1
                }))
            }
        }
    }
}

/// Spells each alias as `name~number`, skipping the spellings that the macro uses as they are.
fn save_macro(rules: &Macro) -> MacroImage {
    let plain = rules.specification.walk().filter(|part| matches!(part.datum, Datum::Symbol(_)));
    let taken: FxHashSet<&str> = plain.filter_map(|part| part.name().map(|name| &**name)).collect();
    let mut spellings: FxHashMap<u64, Name> = FxHashMap::default();
    let mut inserted = BTreeMap::new();
    let mut number = 0;
    let mut spell = |alias: &Alias| loop {
        number += 1;
        let spelling = format!("{}~{number}", alias.name);
        if !taken.contains(spelling.as_str()) {
            let prelude = Prelude::of_namespace(alias.namespace).map(|own| own.name().to_owned());
            let is_built_in = alias.namespace == BUILT_IN || prelude.is_some();
            let namespace = (!is_built_in).then_some(alias.namespace.0);
            inserted.insert(
                spelling.clone(),
                InsertedImage { name: alias.name.to_string(), namespace, prelude },
            );
            return Name::from(spelling);
        }
    };
    let written = rules.specification.map_atoms(
        |compound| compound.summary().aliases,
        |atom| match &atom.datum {
            Datum::Alias(alias) => {
                Datum::Symbol(spellings.entry(alias.stamp).or_insert_with(|| spell(alias)).clone())
            }
            other => other.clone(),
        },
    );
    MacroImage { namespace: rules.namespace.0, rules: written.to_string(), inserted }
}

type Loaded<T> = Result<T, String>;

struct Loader {
    namespaces: usize,
    macros: Vec<Arc<Macro>>,
}

fn unknown(what: &str, which: impl std::fmt::Display) -> String {
    format!("there is no {what} `{}`", excerpt(which))
}

fn prelude(name: &str) -> Loaded<Prelude> {
    Prelude::named(name).ok_or_else(|| unknown("prelude", name))
}

impl Loader {
    fn namespace(&self, number: u32) -> Loaded<Namespace> {
        let exists = (number as usize) < self.namespaces;
        exists.then_some(Namespace(number)).ok_or_else(|| unknown("namespace", number))
    }

    fn space(&self, image: &NamespaceImage) -> Loaded<Space> {
        let dialect = Dialect::named(&image.dialect);
        let library = |name: &String| standard::named(name).ok_or_else(|| unknown("library", name));
        let view = View {
            everything: image.sees_all,
            preludes: image.preludes.iter().map(|name| prelude(name)).collect::<Loaded<_>>()?,
            libraries: image.libraries.iter().map(library).collect::<Loaded<_>>()?,
            prefixes: image.prefixes.iter().map(|prefix| prefix.as_str().into()).collect(),
        };
        let dialect = dialect.ok_or_else(|| unknown("dialect", &image.dialect))?;
        Ok(Space { dialect, view, bindings: self.bindings(&image.bindings)? })
    }

    fn bindings<T: FromIterator<(Name, Meaning)>>(&self, all: &Bindings) -> Loaded<T> {
        all.iter()
            .map(|(name, meaning)| Ok((name.as_str().into(), self.meaning(meaning)?)))
            .collect()
    }

    fn meaning(&self, image: &MeaningImage) -> Loaded<Meaning> {
        Ok(match image {
            MeaningImage::Keyword(name) => {
                Meaning::Keyword(keywords::named(name).ok_or_else(|| unknown("keyword", name))?)
            }
            MeaningImage::Macro(index) => Meaning::Macro(
                self.macros.get(*index).ok_or_else(|| unknown("macro", index))?.clone(),
            ),
            MeaningImage::BuiltIn(name) => Meaning::BuiltIn(name.as_str().into()),
            MeaningImage::Variable { namespace, name } => {
                Meaning::Variable(self.namespace(*namespace)?, name.as_str().into())
            }
        })
    }

    fn rules(&self, image: &MacroImage) -> Loaded<Arc<Macro>> {
        let mut aliases = FxHashMap::default();
        for ((spelling, inserted), stamp) in image.inserted.iter().zip(1..) {
            let namespace = match (inserted.namespace, &inserted.prelude) {
                (Some(at), _) => self.namespace(at)?,
                (None, Some(name)) => prelude(name)?.namespace(),
                (None, None) => BUILT_IN,
            };
            aliases.insert(
                spelling.as_str(),
                Alias::global(inserted.name.as_str().into(), stamp, namespace),
            );
        }
        let Ok(Some((written, _))) = read_datum(&image.rules, &mut false, false) else {
            return Err(format!("the macro `{}` cannot be read", excerpt(&image.rules)));
        };
        let specification = written.map_atoms(
            |_| true,
            |atom| atom.name().and_then(|name| aliases.get(&**name)).unwrap_or(&atom.datum).clone(),
        );
        let rules = Macro::compile(&specification, 0, self.namespace(image.namespace)?, &|_| false);
        rules.map(Arc::new).map_err(|error| format!("a macro is wrong: {}", error.message))
    }
}
