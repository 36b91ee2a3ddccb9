//! The state of one form's expansion: the code made so far, how much more work is allowed, and how
//! to undo the expansion if it fails.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::module::Unit;
use super::namespace::{BINDING_BYTES, BUILT_IN, Exports, Meaning, View};
use super::scope::{Place, Scopes};
use super::{Expanded, Expander, Files};
use crate::arena::Arena;
use crate::core::{Binder, ExprId, Form, Kind, Namespace, Variable};
use crate::datum::{Alias, Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::limits::{MAX_EXPANSION_SIZE, MAX_EXPANSION_WORK, check_nesting, with_stack};
use crate::source::{Source, Span};

const RUNAWAY: &str = "a macro that keeps expanding into itself needs a rule that stops it";

/// How much the derived forms may multiply the size of what the user wrote.
const GROWTH: usize = 16;

pub(super) struct Context<'a> {
    pub expander: &'a mut Expander,
    pub files: &'a mut dyn Files,
    pub namespace: Namespace,
    pub scopes: Scopes,
    pub arena: Arena,
    /// The library or module being expanded.
    pub unit: Unit,
    /// The names of the libraries and modules being expanded, outermost first.
    pub loading: Vec<String>,
    /// The names of the files read so far.
    pub read: FxHashSet<String>,
    /// The text of each inclusion, by its address, and how deeply it is included.
    pub included: FxHashMap<*const Source, (Arc<Source>, usize)>,
    /// The variable whose value is being expanded, and where that value is written.
    pub naming: Option<(Name, Span)>,
    journal: Vec<Change>,
    stamps: u64,
    nesting: usize,
    /// The number of data in the form and in the files read for it.
    input_size: usize,
    work: usize,
}

/// A change to the expander, with what it replaced.
enum Change {
    Binding(Namespace, Name, Option<Meaning>),
    View(Namespace, View),
    Unit(String, Option<Arc<Exports>>),
}

/// An identifier that means the built-in `name`, whatever the program has bound.
pub(super) fn built_in(name: &str, span: &Span) -> Syntax {
    Syntax::new(Alias::global(name.into(), 0, BUILT_IN), span)
}

/// The form `(name operand …)`, where `name` is built in.
pub(super) fn compose(
    name: &str,
    operands: impl IntoIterator<Item = Syntax>,
    span: &Span,
) -> Syntax {
    Syntax::list(std::iter::once(built_in(name, span)).chain(operands).collect(), span)
}

/// The expression whose value is `datum`.
pub(super) fn quoted(datum: Syntax) -> Syntax {
    let span = datum.span.clone();
    compose("quote", [datum], &span)
}

/// A binder for a value that an expansion keeps to itself.
pub(super) fn hidden(name: &str) -> Binder {
    Binder { name: name.into(), hidden: true }
}

impl<'a> Context<'a> {
    pub fn new(
        expander: &'a mut Expander,
        namespace: Namespace,
        files: &'a mut dyn Files,
    ) -> Context<'a> {
        Context {
            expander,
            files,
            namespace,
            scopes: Scopes::default(),
            arena: Arena::default(),
            unit: Unit::default(),
            loading: Vec::new(),
            read: FxHashSet::default(),
            included: FxHashMap::default(),
            naming: None,
            journal: Vec::new(),
            stamps: 0,
            nesting: 0,
            input_size: 0,
            work: 0,
        }
    }

    /// Does `work`, and undoes its changes to the expander if it fails.
    pub fn attempt<T>(mut self, work: impl FnOnce(&mut Self) -> Expanded<T>) -> Expanded<T> {
        let (spaces, bytes) = (self.expander.spaces.len(), self.expander.bytes);
        let result = work(&mut self);
        if result.is_err() {
            let Expander { spaces: all, units, .. } = self.expander;
            for change in self.journal.into_iter().rev() {
                match change {
                    Change::Binding(at, name, Some(old)) => {
                        all[at.0 as usize].bindings.insert(name, old);
                    }
                    Change::Binding(at, name, None) => {
                        drop(all[at.0 as usize].bindings.remove(&name))
                    }
                    Change::View(at, old) => all[at.0 as usize].view = old,
                    Change::Unit(name, Some(old)) => drop(units.insert(name, old)),
                    Change::Unit(name, None) => drop(units.remove(&name)),
                }
            }
            all.truncate(spaces);
            self.expander.bytes = bytes;
        }
        result
    }

    pub fn bind_global(&mut self, namespace: Namespace, name: &Name, meaning: Meaning) {
        if let Some(space) = self.expander.spaces.get_mut(namespace.0 as usize) {
            let bytes = |meaning: &Meaning| name.len() + meaning.bytes_in(namespace);
            self.expander.bytes += bytes(&meaning);
            let old = space.bindings.insert(name.clone(), meaning);
            self.expander.bytes = self.expander.bytes.saturating_sub(old.as_ref().map_or(0, bytes));
            self.journal.push(Change::Binding(namespace, name.clone(), old));
        }
    }

    /// Changes which built-in names the current namespace sees.
    pub fn change_view(&mut self, change: impl FnOnce(&mut View)) {
        if let Some(space) = self.expander.spaces.get_mut(self.namespace.0 as usize) {
            self.journal.push(Change::View(self.namespace, space.view.clone()));
            change(&mut space.view);
        }
    }

    pub fn register_unit(&mut self, name: String, exports: Exports) {
        self.expander.bytes += name.len() + exports.len() * BINDING_BYTES;
        let old = self.expander.units.insert(name.clone(), Arc::new(exports));
        self.journal.push(Change::Unit(name, old));
    }

    /// Raises the limits in proportion to text that the user wrote.
    pub fn admit(&mut self, form: &Syntax) {
        self.input_size = self.input_size.saturating_add(form.summary().size as usize);
    }

    /// Counts work, and fails when there has been too much.
    pub fn charge(&mut self, work: usize, span: &Span) -> Expanded<()> {
        self.work = self.work.saturating_add(work);
        if self.work.saturating_sub(MAX_EXPANSION_WORK) / (GROWTH * GROWTH) <= self.input_size {
            return Ok(());
        }
        Err(SyntaxError::new("macro expansion does not end", span).with_help(RUNAWAY).into())
    }

    /// Fails if macros have made something of `size` data, far more than the user wrote.
    pub fn check_size(&self, size: usize, span: &Span) -> Expanded<()> {
        if size.saturating_sub(MAX_EXPANSION_SIZE) / GROWTH <= self.input_size {
            return Ok(());
        }
        let message = format!("macro expansion has grown past {MAX_EXPANSION_SIZE} parts");
        Err(SyntaxError::new(message, span).with_help(RUNAWAY).into())
    }

    /// Runs one level of a recursion over the program.
    pub fn nested<T>(
        &mut self,
        span: &Span,
        level: impl FnOnce(&mut Self) -> Expanded<T>,
    ) -> Expanded<T> {
        check_nesting(self.nesting + 1, span)
            .map_err(|error| if self.stamps > 0 { error.with_help(RUNAWAY) } else { error })?;
        self.charge(1, span)?;
        self.check_size(self.arena.size, span)?;
        self.nesting += 1;
        let result = with_stack(|| level(self));
        self.nesting -= 1;
        result
    }

    pub fn new_stamp(&mut self) -> u64 {
        self.stamps += 1;
        self.stamps
    }

    /// An identifier for a variable that the program cannot name.
    pub fn fresh(&mut self, name: &str, span: &Span) -> Syntax {
        Syntax::new(Alias::global(name.into(), self.new_stamp(), BUILT_IN), span)
    }

    /// The variable whose whole value is the expression at `span`.
    pub fn name_for(&self, span: &Span) -> Option<Name> {
        let (name, value) = self.naming.as_ref()?;
        ((value.start, value.end) == (span.start, span.end)).then(|| name.clone())
    }

    pub fn leaf(&mut self, kind: Kind, span: &Span) -> ExprId {
        self.arena.add(kind, Vec::new(), span)
    }

    pub fn literal(&mut self, datum: Datum, span: &Span) -> ExprId {
        self.leaf(Kind::Constant(Syntax::new(datum, span)), span)
    }

    pub fn reference(&mut self, place: Place, span: &Span) -> ExprId {
        self.leaf(Kind::Variable(self.scopes.address(place)), span)
    }

    /// A call of the library's own procedure `name`.
    pub fn call(&mut self, name: &str, mut operands: Vec<ExprId>, span: &Span) -> ExprId {
        operands.insert(0, self.leaf(Kind::Variable(Variable::Library(name.into())), span));
        self.arena.add(Kind::Application, operands, span)
    }

    /// The expressions in order, with a `Begin` only if there are several.
    pub fn sequence(&mut self, exprs: Vec<ExprId>, span: &Span) -> ExprId {
        match exprs[..] {
            [] => self.leaf(Kind::Unspecified, span),
            [only] => only,
            _ => self.arena.add(Kind::Begin, exprs, span),
        }
    }

    /// The expressions in order, for their effects alone.
    pub fn effects(&mut self, mut exprs: Vec<ExprId>, span: &Span) -> Option<ExprId> {
        exprs.first()?;
        exprs.push(self.leaf(Kind::Unspecified, span));
        Some(self.sequence(exprs, span))
    }

    pub fn finish(&mut self, root: ExprId) -> Form {
        std::mem::take(&mut self.arena).finish(root)
    }
}
