//! Top-level forms, which wait outside CTX.
//!
//! A Scheme form is expanded only when it is about to start, because the forms before it may
//! `load` or `eval` the macros that it uses.

mod link;

use std::collections::VecDeque;

use cinq_syntax::core::{Form, Global, Namespace};
use cinq_syntax::datum::{Name, Syntax};
use cinq_syntax::error::SyntaxError;
use cinq_syntax::expander::{ExpandError, Expander, FileLookup, Files};
use cinq_syntax::language::Language;
use cinq_syntax::mini;
use cinq_syntax::reader::TopLevel;
use cinq_syntax::source::Source;

pub use link::Linked;

use crate::code::{NodeId, Origin};
use crate::ctx::Ctx;
use crate::heap::Ref;
use crate::request::{Answer, Outside, Request};
use crate::stop::{Fault, Outcome, Stop};
use crate::value::Value;
use crate::{Label, Machine};

/// The part of the program that has not started.
#[derive(Clone)]
pub struct Program {
    /// The forms, next one first.
    pub pending: VecDeque<Pending>,
    /// The macros, libraries and modules defined so far.
    pub expander: Expander,
    /// Whether files are read as if they began with `#!fold-case`.
    pub fold_case: bool,
}

/// A top-level form that has not started.
#[derive(Clone)]
pub enum Pending {
    /// A Scheme form as it was read.
    Read(TopLevel),
    /// A mini form, which has no macros to wait for.
    Linked(NodeId),
}

impl Program {
    pub(crate) fn new(language: Language, fold_case: bool) -> Program {
        let dialect = language.dialect();
        Program { pending: VecDeque::new(), expander: Expander::new(dialect, fold_case), fold_case }
    }
}

impl Machine {
    /// Queues `forms` behind the pending ones. A halted machine starts on them.
    ///
    /// # Errors
    /// If a mini form is malformed, in which case none is queued.
    pub fn add_forms(&mut self, mut forms: Vec<TopLevel>) -> Result<(), SyntaxError> {
        if self.is_scheme() {
            // Racket runs submodules after the body of their file.
            forms.sort_by_key(|form| runs_last(&form.syntax, self.language));
            self.program.expander.begin_file(&forms, Namespace::PROGRAM);
            self.program.pending.extend(forms.into_iter().map(Pending::Read));
        } else {
            let forms: Vec<Syntax> = forms.into_iter().map(|form| form.syntax).collect();
            for form in mini::parse(&forms, self.language, &self.defined_names())? {
                let root = self.link_parsed(&form, Origin::User, &[])?;
                self.program.pending.push_back(Pending::Linked(root));
            }
        }
        if self.label == Label::Halt {
            (self.val, self.exit_status) = (Value::Unspecified, None);
            self.next_form();
        }
        Ok(())
    }

    /// Gives up the form in progress and the pending ones, and halts. Definitions stay.
    pub fn abandon(&mut self) {
        self.program.pending.clear();
        (self.ctx, self.extent) = (Ctx::default(), Value::Nil);
        (self.label, self.val) = (Label::Halt, Value::Unspecified);
    }

    /// Defines `global` without a step.
    pub fn define_global(&mut self, global: &Global, value: Value) {
        let id = self.globals.slot(global);
        let slot = self.globals.slot_mut(id);
        (slot.value, slot.defined) = (value, true);
    }

    /// The names that the program has defined at top level, in no order that may be shown.
    pub fn defined_names(&self) -> Vec<Name> {
        let slots = self.globals.iter().map(|(_, slot)| slot);
        let own = slots.filter(|slot| slot.defined && slot.global.namespace == Namespace::PROGRAM);
        own.map(|slot| slot.global.name.clone()).collect()
    }

    /// Starts the next form or halts, unless the host must first supply a file. Then the label
    /// stays `NextForm`, and [`Machine::settle`] makes the request.
    pub fn next_form(&mut self) {
        self.label = Label::NextForm;
        let _ = self.settle();
    }

    /// Leaves the label `NextForm`, if the machine is there.
    ///
    /// # Errors
    /// A request for a file that the next form includes, imports or requires.
    pub fn settle(&mut self) -> Outcome<()> {
        while self.label == Label::NextForm {
            let root = match self.program.pending.front().cloned() {
                None => {
                    self.label = Label::Halt;
                    None
                }
                Some(Pending::Linked(root)) => Some(root),
                Some(Pending::Read(form)) => {
                    match self.compile(&form.syntax, Namespace::PROGRAM, &[]) {
                        Ok(root) => root,
                        Err(stop) => Some(self.link_failure(*stop, &form.syntax)?),
                    }
                }
            };
            self.program.pending.pop_front();
            if let Some(root) = root {
                self.evaluate(root, Ref::NONE);
            }
        }
        Ok(())
    }

    /// Turns a syntax error into a form that fails, so that the `done` before it still counts.
    fn link_failure(&mut self, stop: Stop, form: &Syntax) -> Outcome<NodeId> {
        let Stop::Fault(Fault { message, help, span, .. }) = stop else { return stop.into() };
        Ok(self.link_error(SyntaxError { message, help, span: span.unwrap_or(form.span.clone()) }))
    }

    /// Expands and links a Scheme form. One that takes no steps gives `None`.
    pub(crate) fn compile(
        &mut self,
        form: &Syntax,
        namespace: Namespace,
        opaque: &[Value],
    ) -> Outcome<Option<NodeId>> {
        let mut files = Answered { outside: &self.outside, steps: self.counts.steps, wanted: None };
        let expanded = (self.program.expander.expand(form, namespace, &mut files), files.wanted);
        self.weigh_macros();
        match expanded {
            (Ok(Some(form)), _) => Ok(Some(self.link_parsed(&form, Origin::User, opaque)?)),
            (Ok(None), _) => Ok(None),
            (Err(ExpandError::Syntax(error)), _) => Err(error.into()),
            (Err(ExpandError::Waiting), Some(request)) => Stop::Request(request).into(),
            (Err(ExpandError::Waiting), None) => unreachable!("only `Answered` says to wait"),
        }
    }

    /// Counts what the expander has gained against the memory limit.
    pub(crate) fn weigh_macros(&mut self) {
        let bytes = self.program.expander.bytes();
        self.heap.charge(bytes.saturating_sub(self.code.macro_bytes));
        self.code.macro_bytes = bytes;
    }

    /// Links what a parser or the expander made, and returns its root.
    ///
    /// # Errors
    /// If it is malformed after all.
    pub fn link_parsed(
        &mut self,
        form: &Form,
        origin: Origin,
        opaque: &[Value],
    ) -> Result<NodeId, SyntaxError> {
        let linked = self.link(form, origin, opaque);
        linked
            .map(|linked| linked.root)
            .map_err(|why| SyntaxError::new(why, &form.exprs[form.root].span))
    }
}

/// Whether `form` waits until the rest of its file has run.
pub fn runs_last(form: &Syntax, language: Language) -> bool {
    let head = form.as_list().and_then(<[Syntax]>::first);
    head.is_some_and(|head| head.is_named("module+") || head.is_named("module*"))
        || language.dialect().is_check(form)
}

/// The files that the host has supplied for this transition.
struct Answered<'a> {
    outside: &'a Outside,
    steps: u64,
    wanted: Option<Request>,
}

impl Files for Answered<'_> {
    fn read(&mut self, from: &Source, path: &str) -> FileLookup {
        let request = Request::Source { from: from.name.clone(), path: path.to_owned() };
        match self.outside.answer_to(&request, self.steps) {
            Some(Answer::Source(source)) => FileLookup::Found(source.clone()),
            Some(Answer::Refused(why)) => FileLookup::Unavailable(why.clone()),
            Some(_) => FileLookup::Unavailable("the host gave no text".into()),
            None => {
                self.wanted = Some(request);
                FileLookup::Waiting
            }
        }
    }
}
