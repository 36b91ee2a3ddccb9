//! From source to [`Tree`]: parses or expands every form, and resolves lexical addresses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Input;
use super::tree::{Home, NodeId, Shape, Tree, VariableId};
use crate::core::{Binder, Expr, ExprId, Form, Kind, Lambda, Namespace, Origin, Variable};
use crate::datum::{Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::{ExpandError, Expander, FileLookup, Files};
use crate::language::Language;
use crate::limits::{MAX_FILE_NESTING, with_stack};
use crate::reader::{self, TopLevel};
use crate::{mini, source::Span};

pub fn gather(input: &Input, files: &mut dyn Files) -> Result<Tree, SyntaxError> {
    let mut gatherer = Gatherer {
        input,
        tree: Tree::default(),
        globals: FxHashMap::default(),
        frames: Vec::new(),
        terse: FxHashSet::default(),
        loaded: FxHashSet::default(),
    };
    let forms = match input.expander() {
        Some(mut expander) => {
            expander.run_tests(input.run_tests);
            gatherer.scheme(input.forms, &mut expander, files)?
        }
        None => gatherer.mini()?,
    };
    gatherer.tree.forms = forms;
    Ok(gatherer.tree)
}

struct Gatherer<'a> {
    input: &'a Input<'a>,
    tree: Tree,
    globals: FxHashMap<(Namespace, Name), VariableId>,
    /// The binders of each frame in scope, innermost last.
    frames: Vec<Vec<VariableId>>,
    /// Where mini's short forms start.
    terse: FxHashSet<u32>,
    /// The files whose forms have taken the place of a `load`.
    loaded: FxHashSet<String>,
}

impl Gatherer<'_> {
    fn mini(&mut self) -> Result<Vec<NodeId>, SyntaxError> {
        let forms: Vec<Syntax> = self.input.forms.iter().map(|form| form.syntax.clone()).collect();
        let is_terse = |syntax: &&Syntax| match syntax.as_tagged() {
            Some(("lambda" | "letrec", [first, ..])) => first.name().is_some(),
            _ => false,
        };
        let terse = forms.iter().flat_map(Syntax::walk).filter(is_terse);
        self.terse = terse.map(|syntax| syntax.span.start).collect();
        let parsed = mini::parse(&forms, self.input.language, &[])?;
        Ok(parsed.iter().map(|form| self.expression(form, form.root)).collect())
    }

    fn scheme(
        &mut self,
        forms: &[TopLevel],
        expander: &mut Expander,
        files: &mut dyn Files,
    ) -> Result<Vec<NodeId>, SyntaxError> {
        expander.begin_file(forms, Namespace::PROGRAM);
        let mut roots = Vec::new();
        for TopLevel { syntax, .. } in forms {
            match expander.expand(syntax, Namespace::PROGRAM, files) {
                Ok(Some(form)) => roots.push(match self.loaded_forms(&form, files)? {
                    Some(inner) => {
                        let mut parts = with_stack(|| self.scheme(&inner, expander, files))?;
                        parts.push(self.tree.add(Shape::Unspecified, Vec::new(), &syntax.span));
                        self.tree.add(Shape::Begin, parts, &syntax.span)
                    }
                    None => self.expression(&form, form.root),
                }),
                Ok(None) => {
                    if let Some(("define-syntax" | "define-syntax-rule", _)) = syntax.as_tagged() {
                        let kept = Shape::Macro(syntax.clone());
                        roots.push(self.tree.add(kept, Vec::new(), &syntax.span));
                    }
                }
                Err(ExpandError::Syntax(error)) => return Err(error),
                Err(ExpandError::Waiting) => {
                    return Err(SyntaxError::new("files cannot be read here", &syntax.span));
                }
            }
        }
        Ok(roots)
    }

    /// The forms of the file, if `form` is the first `(load "file")` of one that can be read now.
    /// They may define the macros that later forms use.
    fn loaded_forms(
        &mut self,
        form: &Form,
        files: &mut dyn Files,
    ) -> Result<Option<Vec<TopLevel>>, SyntaxError> {
        let Some((path, span)) = self.loaded_path(form) else { return Ok(None) };
        let FileLookup::Found(source) = files.read(&span.source, path) else { return Ok(None) };
        if self.loaded.len() >= MAX_FILE_NESTING || !self.loaded.insert(source.name.clone()) {
            return Ok(None);
        }
        let program = reader::read_program(&source, self.input.fold_case)?;
        Ok(matches!(program.language, None | Some(Language::Scheme(_))).then_some(program.forms))
    }

    fn loaded_path<'f>(&self, form: &'f Form) -> Option<(&'f str, &'f Span)> {
        let Expr { kind: Kind::Application, children, span } = &form.exprs[form.root] else {
            return None;
        };
        let &[operator, operand] = &children[..] else { return None };
        let Kind::Variable(Variable::Global(global)) = &form.exprs[operator].kind else {
            return None;
        };
        let Kind::Constant(Syntax { datum: Datum::String(path), .. }) = &form.exprs[operand].kind
        else {
            return None;
        };
        let known = self.globals.get(&(global.namespace, global.name.clone()));
        let redefined = known.is_some_and(|&id| self.tree.variables[id].definitions > 0);
        let called = self.input.library.defining_name(global.default.as_ref()?)?;
        (called == "load" && !redefined).then_some((path, span))
    }

    fn expression(&mut self, form: &Form, id: ExprId) -> NodeId {
        let Expr { kind, children, span } = &form.exprs[id];
        let shape = self.shape(kind);
        let mut nodes = Vec::new();
        let outside = self.frames.len();
        for (index, &child) in children.iter().enumerate() {
            if let Some((binders, _)) = shape.scope().filter(|(_, first)| *first == index) {
                self.frames.push(binders.to_vec());
            }
            nodes.push(with_stack(|| self.expression(form, child)));
        }
        self.frames.truncate(outside);
        let shape = match shape {
            Shape::Let(parameters) if self.stays_by_value(&parameters, &nodes) => {
                let lambda = Shape::Lambda { parameters, rest: false, origin: Origin::Derived };
                let body = Vec::from_iter(nodes.pop());
                nodes.insert(0, self.tree.add(lambda, body, span));
                Shape::Application
            }
            shape => shape,
        };
        let node = self.tree.add(shape, nodes, span);
        self.tree.nodes[node].terse = self.terse.contains(&span.start);
        node
    }

    /// Whether a `let` evaluates its values at once where one that the user wrote would not.
    fn stays_by_value(&self, binders: &[VariableId], children: &[NodeId]) -> bool {
        let is_hidden = |&id: &VariableId| self.tree.variables[id].hidden;
        !self.input.by_value
            && !binders.is_empty()
            && binders.iter().all(is_hidden)
            && !self.tree.starts_with_definition(children[binders.len()])
    }

    fn shape(&mut self, kind: &Kind) -> Shape {
        match kind {
            Kind::Constant(datum) => Shape::Constant(datum.clone()),
            Kind::Unspecified => Shape::Unspecified,
            Kind::Variable(variable) => Shape::Variable(self.variable(variable)),
            Kind::Lambda(Lambda { parameters, rest, origin, .. }) => {
                Shape::Lambda { parameters: self.binders(parameters), rest: *rest, origin: *origin }
            }
            Kind::If => Shape::If,
            Kind::Or => Shape::Or,
            Kind::Case(data) => Shape::Case(data.clone()),
            Kind::Let(binders) => Shape::Let(self.binders(binders)),
            Kind::Letrec(binders) => Shape::Letrec(self.binders(binders)),
            Kind::Set(variable) => {
                let id = self.variable(variable);
                self.tree.variables[id].assigned = true;
                Shape::Set(id)
            }
            Kind::Define(variable) => {
                let id = self.variable(variable);
                self.tree.variables[id].definitions += 1;
                Shape::Define(id)
            }
            Kind::Begin => Shape::Begin,
            Kind::Op(op) => Shape::Op(*op),
            Kind::Application => Shape::Application,
            Kind::CallCc => Shape::CallCc,
            Kind::Throw => Shape::Throw,
            Kind::Try(binder) => Shape::Try(self.binder(binder)),
            Kind::Raise => Shape::Raise,
        }
    }

    fn binders(&mut self, binders: &[Binder]) -> Vec<VariableId> {
        binders.iter().map(|binder| self.binder(binder)).collect()
    }

    fn binder(&mut self, binder: &Binder) -> VariableId {
        let name = if self.input.language == Language::Nameless { "x" } else { &binder.name };
        let id = self.tree.variable(name, Home::Local);
        self.tree.variables[id].hidden = binder.hidden;
        id
    }

    fn variable(&mut self, variable: &Variable) -> VariableId {
        let library = self.input.library;
        match variable {
            Variable::Local { depth, index } => {
                self.frames[self.frames.len() - 1 - *depth as usize][*index as usize]
            }
            Variable::Library(name) => {
                self.tree.library_variable(library.defining_name(name).unwrap_or(name))
            }
            Variable::Global(global) => {
                let default = global.default.as_ref().and_then(|name| library.defining_name(name));
                let key = (global.namespace, global.name.clone());
                *self.globals.entry(key).or_insert_with(|| {
                    let home = Home::Global(global.namespace, default.map(Name::from));
                    self.tree.variable(&global.name, home)
                })
            }
        }
    }
}
