//! Loading code through the linker, which checks its shape.

use cinq_syntax::core::{self, Binder, Expr};
use cinq_syntax::datum::{Datum, Syntax};
use cinq_syntax::error::SyntaxError;
use cinq_syntax::reader::{self, TopLevel};
use cinq_syntax::source::Span;
use rustc_hash::FxHashSet;

use super::{Checked, Loader, blame, entry, require};
use crate::code::{Kind, NodeId, Origin};
use crate::snapshot::format::{self, Expression, Id, Variable};
use crate::snapshot::save;
use crate::value::Value;

impl Loader<'_> {
    pub(super) fn node(&self, id: Id) -> Checked<NodeId> {
        entry("code", &self.nodes, id).copied()
    }

    pub(super) fn code(&mut self) -> Checked {
        let (forms, code) = (&self.saved.forms.0, &self.saved.code.0);
        for (id, form) in forms.iter().enumerate() {
            let start = self.nodes.len();
            let end = forms.get(id + 1).map_or(code.len(), |next| next.root as usize);
            let own = code.get(start..end).filter(|own| !own.is_empty());
            let own = own.filter(|_| form.root as usize == start);
            let own = own.ok_or_else(|| "the roots must divide `code` in order".to_owned());
            let own = own.map_err(blame("forms", id))?;
            if let [Expression { kind: format::Kind::Invalid { message, help }, span, .. }] = own {
                let span = self.span(*span).map_err(blame("code", start))?;
                let error = SyntaxError { message: message.clone(), help: help.clone(), span };
                self.nodes.push(self.machine.link_error(error));
                continue;
            }
            let (mut exprs, mut constants) = (Vec::new(), Vec::new());
            for (at, saved) in (start..).zip(own) {
                exprs.push(self.expression(saved, &mut constants).map_err(blame("code", at))?);
            }
            let linked = self.link(form, &core::Form { exprs, root: 0 }, &constants);
            linked.map_err(blame("forms", id))?;
        }
        self.each("code", code, Loader::check_variable)
    }

    fn link(&mut self, saved: &format::Form, form: &core::Form, constants: &[Value]) -> Checked {
        let origin = match (saved.library, saved.within) {
            (false, None) => Origin::User,
            (false, Some(scope)) => Origin::Within(self.node(scope)?),
            (true, None) => Origin::Library,
            (true, Some(_)) => return Err("the library's code is within no scope".into()),
        };
        let nodes = self.machine.link(form, origin, constants)?.nodes;
        require(!nodes.contains(&NodeId::NONE), "it owns code that its root does not reach")?;
        self.nodes.extend(nodes);
        Ok(())
    }

    fn expression(&mut self, saved: &Expression, constants: &mut Vec<Value>) -> Checked<Expr> {
        use format::Kind as Saved;
        let span = self.span(saved.span)?;
        let mut constant = |saved: &format::Value| -> Checked<Syntax> {
            constants.push(self.value(saved)?);
            Ok(Syntax::new(Datum::Opaque(constants.len() as u32 - 1), &span))
        };
        let binders = |saved: &[format::Binder]| saved.iter().map(binder).collect::<Vec<_>>();
        let kind = match &saved.kind {
            Saved::Constant(value) => core::Kind::Constant(constant(value)?),
            Saved::Variable(variable) => core::Kind::Variable(self.variable(variable)?),
            Saved::Lambda { name, parameters, rest, origin } => core::Kind::Lambda(core::Lambda {
                name: name.as_deref().map(Into::into),
                parameters: binders(parameters),
                rest: *rest,
                origin: (*origin).into(),
            }),
            Saved::If => core::Kind::If,
            Saved::Or => core::Kind::Or,
            Saved::Case(clauses) => {
                let clauses = clauses.iter().map(|data| data.iter().map(&mut constant).collect());
                core::Kind::Case(clauses.collect::<Checked<_>>()?)
            }
            Saved::Let(saved) => core::Kind::Let(binders(saved)),
            Saved::Letrec(saved) => core::Kind::Letrec(binders(saved)),
            Saved::Set(variable) => core::Kind::Set(self.variable(variable)?),
            Saved::Define(variable) => core::Kind::Define(self.variable(variable)?),
            Saved::Begin => core::Kind::Begin,
            Saved::Op(op) => core::Kind::Op((*op).into()),
            Saved::Application => core::Kind::Application,
            Saved::CallCc => core::Kind::CallCc,
            Saved::Throw => core::Kind::Throw,
            Saved::Try(saved) => core::Kind::Try(binder(saved)),
            Saved::Raise => core::Kind::Raise,
            Saved::Invalid { .. } => return Err("only a whole form can be invalid".into()),
        };
        let children =
            saved.parts.iter().map(|&part| (part as usize).checked_sub(self.nodes.len()));
        let children = children.collect::<Option<_>>().ok_or("a part is in another form")?;
        Ok(Expr { kind, children, span })
    }

    pub(super) fn variable(&mut self, saved: &Variable) -> Checked<core::Variable> {
        Ok(match *saved {
            Variable::Local { depth, index, .. } => {
                let left = self.searchable_scopes.checked_sub(depth.into());
                self.searchable_scopes =
                    left.ok_or("the variables lie too far from their binders")?;
                core::Variable::Local { depth, index }
            }
            Variable::Global(ref global) => core::Variable::Global(core::Global {
                namespace: self.namespace(global.namespace)?,
                name: global.name.as_str().into(),
                default: global.default.as_deref().map(Into::into),
            }),
            Variable::Library(ref name) => core::Variable::Library(name.as_str().into()),
        })
    }

    /// What the linker cannot know about a local variable.
    fn check_variable(&mut self, id: usize, saved: &Expression) -> Checked {
        use format::Kind::{Define, Set, Variable as Use};
        let (node, code) =
            (self.node(id as Id).map_err(|_| "no form owns it")?, &self.machine.code);
        let (Use(variable) | Set(variable) | Define(variable)) = &saved.kind else { return Ok(()) };
        let Variable::Local { name, depth, index } = variable else { return Ok(()) };
        let binder = code.binder(node, *depth, *index);
        require(binder.is_some_and(|b| *b.name == **name), "its address is another variable's")?;
        if matches!(saved.kind, Define(_)) {
            // A definition follows its address even under dynamic scope.
            let scopes = std::iter::successors(Some(node), |&inner| code.detail(inner).scope.get());
            let mut passed = scopes.skip(1).take(*depth as usize);
            let is_near = !passed.any(|scope| self.extends_any_env(scope));
            require(is_near, "it defines a variable outside its procedure")?;
        }
        Ok(())
    }

    fn span(&self, format::Span(source, start, end): format::Span) -> Checked<Span> {
        let source = entry("sources", &self.sources, source)?.clone();
        let is_text = source.text.get(start as usize..end as usize).is_some();
        require(
            is_text,
            "its span is not a piece of its source: was the text in `sources` edited?",
        )?;
        Ok(Span { source, start, end })
    }

    pub(super) fn read_form(&mut self, written: format::Written) -> Checked<TopLevel> {
        if let Some(form) = self.read_forms.get(&written) {
            return Ok(form.clone());
        }
        require(self.machine.is_scheme(), "only Scheme has forms that wait as text")?;
        let span = self.span(written.span)?;
        require(
            !splits_word(&span, span.start) && !splits_word(&span, span.end),
            "its span cuts a word in two: was the text in `sources` edited?",
        )?;
        let left = self.readable_bytes.checked_sub(span.text().len());
        self.readable_bytes = left.ok_or("its span overlaps those of other forms")?;
        let dialect = self.machine.language.dialect();
        let syntax =
            reader::reread(&span, written.fold_case, dialect).map_err(|error| error.message)?;
        let form = TopLevel { syntax, fold_case: written.fold_case };
        self.read_forms.insert(written, form.clone());
        Ok(form)
    }

    /// Where the saved code of a library procedure is what this release would make, later calls
    /// share it, as they would have in a run that was never cut. Other code just runs to its end.
    pub(super) fn adopt_library_code(&mut self) {
        let (machine, mut tried) = (&mut self.machine, FxHashSet::default());
        for form in self.saved.forms.0.iter().filter(|form| form.library) {
            let root = self.nodes[form.root as usize];
            if let Kind::Lambda(_) = machine.code[root].kind
                && let Some(name) = machine.code.detail(root).name.clone()
                && tried.insert(name.clone())
                && let Value::Closure(closure) = machine.library_value(&name)
                && save::same_code(machine, root, machine.heap.closures[closure].lambda)
            {
                machine.heap.closures[closure].lambda = root;
            }
        }
    }
}

fn binder(saved: &format::Binder) -> Binder {
    match saved {
        format::Binder::Named(name) => Binder { name: name.as_str().into(), hidden: false },
        format::Binder::Hidden { hidden } => Binder { name: hidden.as_str().into(), hidden: true },
    }
}

/// Whether there is a letter on each side of `at`. A piece of a word can read as a whole form.
fn splits_word(span: &Span, at: u32) -> bool {
    let (before, after) = span.source.text.split_at(at as usize);
    before.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic)
}
