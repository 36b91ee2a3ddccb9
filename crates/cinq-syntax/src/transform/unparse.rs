//! From [`Tree`] back to the forms of Scheme, mini or the nameless language.

use super::clashes::Import;
use super::layout::{Layout, PieceId, Style};
use super::notation::{Notation, needs_quote};
use super::tree::{Home, Node, NodeId, Shape, Tree, VariableId};
use crate::core::Origin;
use crate::datum::Syntax;
use crate::error::SyntaxError;
use crate::language::Language;
use crate::limits::{MAX_NESTING, with_stack};
use crate::mini::MAX_PARAMETERS;
use crate::spelling::write_symbol;

type Written<T = PieceId> = Result<T, SyntaxError>;

/// Appends the program to `out`.
pub fn write(tree: &Tree, imports: &[Import], notation: Notation, out: &mut String) -> Written<()> {
    let mut writer = Writer {
        tree,
        notation,
        layout: Layout::default(),
        places: vec![Place::default(); tree.variables.len()],
        scope: Place::default(),
        nesting: 0,
    };
    if !imports.is_empty() {
        let import = writer.import(imports);
        writer.layout.finish(import, out);
    }
    for &form in &tree.forms {
        let form = writer.expression(form)?;
        writer.layout.finish(form, out);
    }
    Ok(())
}

/// Where a local variable is bound, counting from the outside.
#[derive(Clone, Copy, Default)]
struct Place {
    frames: usize,
    bindings: usize,
    index: usize,
}

struct Writer<'a> {
    tree: &'a Tree,
    notation: Notation,
    layout: Layout,
    places: Vec<Place>,
    /// The frames and bindings in scope.
    scope: Place,
    nesting: usize,
}

impl Writer<'_> {
    fn import(&mut self, imports: &[Import]) -> PieceId {
        let mut only = vec![self.layout.atom("(cinq internal)")];
        let mut renamings = Vec::new();
        for (name, spelling) in imports {
            only.push(self.symbol(name));
            if name != spelling {
                let pair = vec![self.symbol(name), self.symbol(spelling)];
                renamings.push(self.layout.list(Style::Call, pair));
            }
        }
        let mut set = self.layout.form("only", Style::Call, only);
        if !renamings.is_empty() {
            renamings.insert(0, set);
            set = self.layout.form("rename", Style::Call, renamings);
        }
        self.layout.form("import", Style::Call, vec![set])
    }

    fn symbol(&mut self, name: &str) -> PieceId {
        let mut text = String::new();
        write_symbol(&mut text, name);
        self.layout.atom(text)
    }

    fn name(&mut self, id: VariableId) -> PieceId {
        self.symbol(&self.tree.variables[id].name)
    }

    fn reference(&mut self, id: VariableId) -> PieceId {
        let (place, scope) = (self.places[id], self.scope);
        if self.tree.variables[id].home != Home::Local {
            self.name(id)
        } else if self.notation.language == Language::Nameless {
            self.layout.atom(format!("(var {})", scope.bindings - place.bindings))
        } else if self.notation.addresses {
            self.layout.atom(format!("(var {} {})", scope.frames - place.frames, place.index))
        } else {
            self.name(id)
        }
    }

    /// Brings `binders` into scope until the end of the expression being written.
    fn enter(&mut self, binders: &[VariableId]) {
        self.scope.frames += 1;
        for (index, &id) in binders.iter().enumerate() {
            self.scope.bindings += 1;
            self.places[id] = Place { index, ..self.scope };
        }
    }

    fn expressions(&mut self, nodes: &[NodeId]) -> Written<Vec<PieceId>> {
        nodes.iter().map(|&node| self.expression(node)).collect()
    }

    fn expression(&mut self, id: NodeId) -> Written {
        let (node, outside) = (&self.tree.nodes[id], self.scope);
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            let message = format!("the result would be nested more than {MAX_NESTING} deep");
            return Err(SyntaxError::new(message, &node.span));
        }
        let piece = with_stack(|| self.node(node));
        (self.nesting, self.scope) = (self.nesting - 1, outside);
        piece
    }

    fn node(&mut self, node: &Node) -> Written {
        let keyword = self.notation.keywords(&node.shape).next().unwrap_or_default();
        let children = &node.children[..];
        let (style, items) = match &node.shape {
            Shape::Constant(datum) if needs_quote(datum) => {
                return Ok(self.layout.atom(format!("'{datum}")));
            }
            Shape::Constant(datum) | Shape::Macro(datum) => {
                return Ok(self.layout.atom(datum.to_string()));
            }
            Shape::Unspecified => return Ok(self.layout.atom("(if #f #f)")),
            Shape::Variable(id) => return Ok(self.reference(*id)),
            Shape::Application => {
                let last = children[1..].last().map(|&last| &self.tree.nodes[last].shape);
                let continues = matches!(last, Some(Shape::Lambda { .. }));
                let items = self.expressions(children)?;
                return Ok(self
                    .layout
                    .list(if continues { Style::Continued } else { Style::Call }, items));
            }
            Shape::Lambda { parameters, rest, origin } => {
                let mut items = Vec::from_iter(self.parameters(node, parameters, *rest)?);
                let style = Style::Body(1 + items.len());
                self.enter(parameters);
                items.extend(self.body(children[0])?);
                if *origin != Origin::Function {
                    (style, items)
                } else {
                    (Style::Body(1), vec![self.layout.form("lambda", style, items)])
                }
            }
            Shape::Let(binders) => {
                let values = self.expressions(&children[..binders.len()])?;
                self.enter(binders);
                let header =
                    self.bindings(binders, values, self.notation.language == Language::Mini);
                self.binding_form(header, children[binders.len()])?
            }
            Shape::Letrec(binders) => return self.letrec(node, binders),
            Shape::Set(id) => {
                (Style::Body(2), vec![self.reference(*id), self.expression(children[0])?])
            }
            Shape::Define(id) => {
                (Style::Body(2), vec![self.name(*id), self.expression(children[0])?])
            }
            Shape::Case(data) => (Style::Body(2), self.clauses(data, children)?),
            Shape::Try(binder) => {
                let mut catch = String::from("catch");
                if self.notation.language != Language::Nameless {
                    catch.push(' ');
                    write_symbol(&mut catch, &self.tree.variables[*binder].name);
                }
                let mut items = vec![self.expression(children[0])?, self.layout.atom(catch)];
                self.enter(&[*binder]);
                items.push(self.expression(children[1])?);
                (Style::Call, items)
            }
            Shape::Begin => (Style::Body(1), self.expressions(children)?),
            _ => (Style::Call, self.expressions(children)?),
        };
        Ok(self.layout.form(keyword, style, items))
    }

    fn parameters(
        &mut self,
        node: &Node,
        ids: &[VariableId],
        rest: bool,
    ) -> Written<Option<PieceId>> {
        if self.notation.language == Language::Nameless {
            if ids.len() > MAX_PARAMETERS {
                let message =
                    format!("a nameless `lambda` has at most {MAX_PARAMETERS} parameters");
                return Err(SyntaxError::new(message, &node.span));
            }
            return Ok((ids.len() != 1).then(|| self.layout.atom(ids.len().to_string())));
        }
        let mut names: Vec<PieceId> = ids.iter().map(|&id| self.name(id)).collect();
        if names.len() == 1 && (rest || node.terse) {
            return Ok(names.pop());
        }
        if rest {
            names.insert(names.len() - 1, self.layout.atom("."));
        }
        Ok(Some(self.layout.list(Style::Column, names)))
    }

    /// What stands between a `let` or `letrec` and its body.
    fn bindings(
        &mut self,
        binders: &[VariableId],
        values: Vec<PieceId>,
        terse: bool,
    ) -> Vec<PieceId> {
        if self.notation.language == Language::Nameless {
            return values;
        }
        let mut pairs = Vec::new();
        for (&id, value) in binders.iter().zip(values) {
            let pair = vec![self.name(id), value];
            if terse {
                return pair;
            }
            pairs.push(self.layout.list(Style::Call, pair));
        }
        vec![self.layout.list(Style::Column, pairs)]
    }

    fn binding_form(
        &mut self,
        mut items: Vec<PieceId>,
        body: NodeId,
    ) -> Written<(Style, Vec<PieceId>)> {
        let most = if self.notation.language == Language::Nameless { 1 } else { 2 };
        let style = Style::Body(1 + items.len().min(most));
        items.extend(self.body(body)?);
        Ok((style, items))
    }

    /// In Scheme a body needs no `begin`, and may hold definitions.
    fn body(&mut self, id: NodeId) -> Written<Vec<PieceId>> {
        let node = &self.tree.nodes[id];
        match (&node.shape, self.notation.language) {
            (Shape::Letrec(binders), _) if self.has_definitions(node, binders) => {
                with_stack(|| self.definitions(node, binders))
            }
            (Shape::Begin, Language::Scheme(_)) if node.children.len() > 1 => {
                self.expressions(&node.children)
            }
            _ => self.expressions(&[id]),
        }
    }

    fn letrec(&mut self, node: &Node, binders: &[VariableId]) -> Written {
        if self.has_definitions(node, binders) {
            let items = [vec![self.layout.atom("()")], self.definitions(node, binders)?].concat();
            return Ok(self.layout.form("let", Style::Body(2), items));
        }
        let (procedures, body) = node.children.split_at(node.children.len() - 1);
        let (others, body) = stored_together(self.tree, body[0]).unwrap_or((&[], body));
        self.enter(binders);
        let values = self.expressions(&[procedures, others].concat())?;
        let header = self.bindings(binders, values, node.terse);
        let (style, items) = self.binding_form(header, body[0])?;
        Ok(self.layout.form("letrec", style, items))
    }

    /// Whether some of a `Letrec`'s variables get their values one by one.
    fn has_definitions(&self, node: &Node, binders: &[VariableId]) -> bool {
        let procedures = node.children.len() - 1;
        procedures < binders.len()
            && stored_together(self.tree, node.children[procedures]).is_none()
    }

    /// Such a `Letrec` as the forms of a body.
    fn definitions(&mut self, node: &Node, binders: &[VariableId]) -> Written<Vec<PieceId>> {
        let (procedures, body) = node.children.split_at(node.children.len() - 1);
        let (outside, mut items) = (self.scope, Vec::new());
        self.enter(binders);
        for (&id, &procedure) in binders.iter().zip(procedures) {
            let parts = vec![self.name(id), self.expression(procedure)?];
            items.push(self.layout.form("define", Style::Body(2), parts));
        }
        items.extend(self.body(body[0])?);
        self.scope = outside;
        Ok(items)
    }

    fn clauses(&mut self, data: &[Vec<Syntax>], children: &[NodeId]) -> Written<Vec<PieceId>> {
        let mut items = vec![self.expression(children[0])?];
        for (index, &body) in children[1..].iter().enumerate() {
            let span = &self.tree.nodes[body].span;
            let test = data.get(index).map(|data| Syntax::list(data.clone(), span).to_string());
            let body = self.body(body)?;
            items.push(self.layout.form(test.as_deref().unwrap_or("else"), Style::Column, body));
        }
        Ok(items)
    }
}

/// The values and the rest, if `body` starts as `letrec`'s expansion does: with a `let` that
/// computes several values and then stores them.
fn stored_together(tree: &Tree, body: NodeId) -> Option<(&[NodeId], &[NodeId])> {
    let Node { shape: Shape::Begin, children, .. } = &tree.nodes[body] else { return None };
    let (&first, rest) = children.split_first()?;
    let (&stores, values) = tree.nodes[first].children.split_last()?;
    let is_let = matches!(tree.nodes[first].shape, Shape::Let(_));
    (is_let && tree.starts_with_definition(stores)).then_some((values, rest))
}
