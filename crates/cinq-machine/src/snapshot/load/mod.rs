//! From a snapshot to a machine.
//!
//! The rules, the primitives, the printer and the collector trust their state, so whatever they
//! rely on is checked here. Objects are made empty first and filled later, which ties any cycle.

mod code;
mod frames;
mod objects;
mod values;

use std::sync::Arc;

use cinq_syntax::core::Global;
use cinq_syntax::expander::Expander;
use cinq_syntax::reader::TopLevel;
use cinq_syntax::source::Source;
use rustc_hash::FxHashMap;

use super::format::{self, Id, MAX_INTEGER, Snapshot};
use crate::code::NodeId;
use crate::ctx::Frozen;
use crate::heap::{Env, Place, Ref};
use crate::host::random::Random;
use crate::program::Pending;
use crate::value::Value;
use crate::variants::Variants;
use crate::{Counts, Label, Machine};

/// The error says what is wrong.
type Checked<T = ()> = Result<T, String>;

/// The machine being built, and what each entry loaded so far has become in it.
struct Loader<'s> {
    saved: &'s Snapshot,
    machine: Machine,
    sources: Vec<Arc<Source>>,
    objects: Vec<Value>,
    nodes: Vec<NodeId>,
    envs: Vec<Ref<Env>>,
    /// [`Ref::NONE`] for a frame that no continuation shares.
    frozen: Vec<Ref<Frozen>>,
    read_forms: FxHashMap<format::Written, TopLevel>,
    /// How many more bytes of source may be read as forms.
    readable_bytes: usize,
    /// How many more scopes may be passed on the way from variables to their binders.
    searchable_scopes: u64,
}

pub(super) fn machine(saved: &Snapshot) -> Checked<Machine> {
    let mut loader = Loader::new(saved);
    loader.expander().map_err(|why| format!("`expander`: {why}"))?;
    loader.each("objects", &saved.objects.0, Loader::allocate)?;
    loader.code()?;
    loader.each("environments", &saved.environments.0, Loader::environment)?;
    loader.frames()?;
    loader.fill_objects()?;
    loader.each("environments", &saved.environments.0, Loader::check_letrec)?;
    loader.registers().map_err(|why| format!("`registers`: {why}"))?;
    loader.each("pending", &saved.pending, Loader::pending)?;
    loader.each("globals", &saved.globals, Loader::definition)?;
    loader.constants().map_err(|why| format!("`constants`: {why}"))?;
    loader.other_state()?;
    loader.adopt_library_code();
    Ok(loader.machine)
}

fn require(holds: bool, otherwise: &str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

fn blame(table: &str, id: usize) -> impl Fn(String) -> String {
    move |why| format!("entry {id} of `{table}`: {why}")
}

fn entry<'a, T>(table: &str, entries: &'a [T], id: Id) -> Checked<&'a T> {
    entries.get(id as usize).ok_or_else(|| format!("`{table}` has no entry {id}"))
}

impl<'s> Loader<'s> {
    fn new(saved: &'s Snapshot) -> Loader<'s> {
        let variants = Variants {
            dynamic_scope: saved.variants.scope.into(),
            call_by: saved.variants.call_by.into(),
            no_tail_calls: !saved.variants.tail_calls,
            right_to_left: saved.variants.order.is_some_and(bool::from),
        };
        let sources = &saved.sources.0;
        Loader {
            saved,
            machine: Machine::new(saved.language.0, variants, saved.fold_case),
            sources: sources.iter().map(|source| Source::new(&source.name, &source.text)).collect(),
            objects: Vec::new(),
            nodes: Vec::new(),
            envs: Vec::new(),
            frozen: Vec::new(),
            read_forms: FxHashMap::default(),
            // Top-level forms do not overlap, and each can be read with or without folding.
            readable_bytes: 2 * sources.iter().map(|source| source.text.len()).sum::<usize>(),
            searchable_scopes: 1 << 30,
        }
    }

    /// Loads the entries of `table` in order. An error names its entry.
    fn each<T>(
        &mut self,
        table: &str,
        entries: &'s [T],
        mut load: impl FnMut(&mut Self, usize, &'s T) -> Checked,
    ) -> Checked {
        let mut numbered = entries.iter().enumerate();
        numbered.try_for_each(|(id, entry)| load(self, id, entry).map_err(blame(table, id)))
    }

    fn expander(&mut self) -> Checked {
        let image = self.saved.expander.as_ref();
        require(image.is_some() == self.machine.is_scheme(), "Scheme has one, and only Scheme")?;
        if let Some(image) = image {
            self.machine.program.expander = Expander::from_image(image)?;
        }
        Ok(())
    }

    fn registers(&mut self) -> Checked {
        let format::Registers { label, exp, env, val, clo, args, ctx } = &self.saved.registers;
        let label = Label::from(*label);
        match (label, exp, env, val, clo, args) {
            (Label::Interp, Some(exp), _, None, None, None) => {
                self.machine.exp = self.node(*exp)?;
                self.machine.env = self.env_for(self.machine.exp, *env)?;
            }
            (Label::ApplyClo, Some(exp), _, None, Some(clo), Some(args)) => {
                let reads_env = self.machine.variants.dynamic_scope;
                require(reads_env || env.is_none(), "`APPLY_CLO` reads no `env` here")?;
                (self.machine.exp, self.machine.env) = (self.node(*exp)?, self.env(*env)?);
                self.machine.clo = self.value(clo)?;
                self.machine.args = self.arguments(self.machine.clo, args)?;
            }
            (Label::ApplyCtx | Label::ApplyHandler, None, None, Some(val), None, None) => {
                self.machine.val = self.value(val)?;
            }
            (Label::Halt | Label::NextForm, None, None, Some(val), None, None) if ctx.is_none() => {
                self.machine.val = self.value(val)?;
            }
            _ => return Err("they are not the ones that the label reads".into()),
        }
        self.machine.label = label;
        Ok(())
    }

    fn pending(&mut self, _: usize, form: &format::Pending) -> Checked {
        let form = match *form {
            format::Pending::Text(written) => Pending::Read(self.read_form(written)?),
            format::Pending::Code(root) => {
                let root = self.node(root)?;
                self.env_for(root, None)?;
                Pending::Linked(root)
            }
        };
        self.machine.program.pending.push_back(form);
        Ok(())
    }

    /// Comes after all code, whose defaults it overrides.
    fn definition(&mut self, _: usize, definition: &format::Definition) -> Checked {
        let namespace = self.namespace(definition.namespace)?;
        let value = self.value(&definition.value)?;
        let global = Global { namespace, name: definition.name.as_str().into(), default: None };
        let id = self.machine.globals.slot(&global);
        require(!self.machine.globals[id].defined, "the variable is defined twice")?;
        self.machine.store(Place::Global(id), value);
        Ok(())
    }

    /// Comes after all code, whose linking has made objects that the saved ones replace.
    fn constants(&mut self) -> Checked {
        let mut constants = Vec::new();
        for (name, value) in &self.saved.constants {
            constants.push((name.as_str(), self.value(value)?));
        }
        self.machine.replace_library_constants(&constants)
    }

    fn other_state(&mut self) -> Checked {
        let saved = self.saved;
        let extent = self.value(&saved.extent).map_err(|why| format!("`extent`: {why}"))?;
        let state = self.value(&saved.library_state);
        let machine = &mut self.machine;
        machine.extent = extent;
        machine.library_state = state.map_err(|why| format!("`library_state`: {why}"))?;
        if let Some(random) = &saved.random {
            let word = random.bytes().ok().and_then(|bytes| bytes.try_into().ok());
            let word = word.ok_or("`random` must have 16 hexadecimal digits")?;
            machine.random = Some(Random(u64::from_be_bytes(word)));
        }
        let format::Counts { steps, pushes, max_depth, extra_work } = saved.counts;
        let in_range = steps.max(pushes).max(max_depth).max(extra_work) <= MAX_INTEGER as u64;
        let max_depth = usize::try_from(max_depth).ok().filter(|_| in_range);
        let max_depth = max_depth.ok_or("`counts` are greater than any run can reach")?;
        machine.counts = Counts { steps, pushes, max_depth, extra_work };
        machine.exit_status = saved.exit_status;
        machine.outside.input = objects::text_input(&saved.input);
        machine.outside.input_ended = saved.input_ended;
        machine.output.mid_line = saved.mid_line;
        let style = machine.value_style();
        machine.output.values = saved.values.then_some(style);
        Ok(())
    }
}
