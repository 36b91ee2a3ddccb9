//! Copying a form from the source, with edits: values for variables, a hole, and finished clauses
//! left out. This serves every derived form and macro without knowing its syntax.

use std::ops::Range;

use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::heap::{Env, Ref};
use cinq_machine::value::Value;
use cinq_syntax::language::Language;
use cinq_syntax::reader::one_line;

use super::Printer;
use super::variables::Site;
use crate::trace::process::source::{
    Written, is_definition, is_part, is_whole, span, syntax, written,
};

/// How many bytes of source may shrink to one column, as comments and indentation go.
const SOURCE_PER_COLUMN: usize = 64;

/// What stands in place of a stretch of source.
#[derive(Clone, Copy)]
enum Edit {
    Nothing,
    Hole,
    Expression(NodeId),
    /// The same text, in which no name is renamed.
    Data,
}

type Edits = Vec<(Range<u32>, Edit)>;

impl Printer<'_> {
    /// Writes `form` from its source, unless that would not mean the same.
    pub(super) fn as_written(&mut self, form: NodeId) -> bool {
        let edits = self.first_edits(form);
        edits.is_some_and(|edits| self.copy(form, edits))
    }

    /// Writes the use of a library macro whose part at `hole` is being evaluated.
    pub fn macro_around(&mut self, form: NodeId, env: Ref<Env>, hole: Range<u32>) {
        self.within(form, env, None, |printer| {
            printer.text.is_opaque |= !printer.copy(form, vec![(hole.clone(), Edit::Hole)]);
        });
    }

    /// The edits that show how far `form` has come, if its source can show that.
    fn first_edits(&self, form: NodeId) -> Option<Edits> {
        let (code, kind) = (self.code, self.code[form].kind);
        let progress = self.progress.filter(|progress| code[progress.hole].parent == form);
        let mut edits = Vec::new();
        match (written(self.core, form), kind) {
            (Written::Call | Written::Unknown, _) | (_, Kind::Define(_)) => return None,
            (Written::Macro { .. }, _) if progress.is_some() => return None,
            (Written::Core("define" | "define-integrable" | "quasiquote" | "begin"), _) => {
                return None;
            }
            (Written::Core("set!"), _) if self.core.language() != Language::Nameless => {
                return None;
            }
            (_, Kind::Begin | Kind::Letrec) if !self.is_one_expression(form) => return None,
            (Written::Core(keyword @ "cond"), Kind::If | Kind::Or | Kind::Let)
            | (Written::Core(keyword @ "and"), Kind::If)
            | (Written::Core(keyword @ "or"), Kind::Or)
            | (Written::Core(keyword @ "let*"), Kind::Let) => {
                let next = progress.map_or(code[form].first, |progress| progress.hole);
                if !is_whole(code, form) || next != code[form].first {
                    edits.push((self.finished_clauses(form, keyword, next)?, Edit::Nothing));
                }
            }
            _ if !is_whole(code, form) => return None,
            _ => {}
        }
        let Some(progress) = progress else { return Some(edits) };
        for &(part, _) in &progress.finished {
            match code[part].kind {
                Kind::Constant(_) | Kind::Variable(Address::Global(_))
                    if !is_part(code, part, form) => {}
                _ if is_part(code, part, form) => {
                    edits.push((self.range(part), Edit::Expression(part)))
                }
                _ => return None,
            }
        }
        edits.push((self.range(progress.hole), Edit::Hole));
        is_part(code, progress.hole, form).then_some(edits)
    }

    /// Whether the text of a `Begin` or `Letrec` is one form, and not a body or a definition.
    fn is_one_expression(&self, form: NodeId) -> bool {
        let whole = span(self.code, form);
        let is_body = matches!(written(self.core, form), Written::Library(name) if name.starts_with("define") || name == "struct");
        !is_body
            && !is_definition(self.code, form)
            && syntax(self.core, form).is_some_and(|first| first.span == *whole)
    }

    /// The clauses, tests or bindings of `form` that come before the one with `next` in it.
    fn finished_clauses(&self, form: NodeId, keyword: &str, next: NodeId) -> Option<Range<u32>> {
        let syntax = syntax(self.core, form)?;
        let operands = syntax.as_list()?.get(1..)?;
        let clauses = if keyword == "let*" { operands.first()?.as_list()? } else { operands };
        let current = clauses.iter().find(|clause| clause.span.contains(span(self.code, next)))?;
        Some(clauses.first()?.span.start..current.span.start)
    }

    fn range(&self, node: NodeId) -> Range<u32> {
        span(self.code, node).start..span(self.code, node).end
    }

    fn copy(&mut self, form: NodeId, mut edits: Edits) -> bool {
        let whole = span(self.code, form);
        let reach = u32::try_from(self.width.saturating_mul(SOURCE_PER_COLUMN)).unwrap_or(u32::MAX);
        let last_edit = edits.iter().map(|(range, _)| range.end).max().unwrap_or(whole.start);
        let end = whole.end.min(last_edit.saturating_add(reach));
        if self.add_edits(form, end, &mut edits).is_none() {
            return false;
        }
        edits.sort_by_key(|(range, _)| range.start);
        let source = &whole.source.text;
        let slice = |range: Range<u32>| {
            let end = source.floor_char_boundary(range.end as usize);
            source.get(range.start as usize..end).unwrap_or_default()
        };
        let mut at = whole.start;
        for (range, edit) in edits {
            if range.start < at {
                continue;
            }
            self.source_text(slice(at..range.start), true);
            at = range.end;
            // In (+(f 1)2) only the parentheses keep the parts apart.
            if !matches!(edit, Edit::Nothing) && !self.out.ends_with(['(', '[', ' ', ',', '@', '`'])
            {
                self.push(" ");
            }
            match edit {
                Edit::Nothing => continue,
                Edit::Hole => self.hole(),
                Edit::Expression(node) => self.expression(node),
                Edit::Data => self.source_text(slice(range), false),
            }
            if !slice(at..end).starts_with(|c: char| c.is_whitespace() || ")];".contains(c))
                && at < end
            {
                self.push(" ");
            }
        }
        self.source_text(slice(at..end), true);
        self.push(if end < whole.end { " …)" } else { "" });
        true
    }

    /// Adds an edit for each variable of `form` up to the offset `end`. Fails if some part cannot
    /// be left as it was written.
    fn add_edits(&self, form: NodeId, end: u32, edits: &mut Edits) -> Option<()> {
        let (code, given) = (self.code, edits.len());
        let is_renaming = !self.renamings.is_empty();
        let mut nodes = vec![form];
        while let Some(node) = nodes.pop() {
            let range = self.range(node);
            let covers =
                |(edit, _): &(Range<u32>, _)| edit.start <= range.start && range.end <= edit.end;
            if range.start >= end || edits[..given].iter().any(covers) {
                continue;
            }
            let is_own = is_part(code, node, form) && is_whole(code, node);
            match code[node].kind {
                Kind::Variable(address) if is_own && self.is_spelt(node, address) => {
                    edits.push((range, Edit::Expression(node)));
                }
                Kind::Variable(Address::Local { depth, .. }) => {
                    // An expansion may use variables that its text does not show.
                    let inside = Site { node, outside: code.detail(form).scope, env: Ref::NONE };
                    let binder = code.binding_form(node, depth)?;
                    inside.scopes(code).find(|&scope| scope == binder)?;
                }
                Kind::Constant(value) if is_own && self.core.heap.is_procedure(value) => {
                    edits.push((range, Edit::Expression(node)));
                }
                Kind::Constant(_) if is_own && is_renaming => edits.push((range, Edit::Data)),
                Kind::Constant(_) | Kind::Variable(_) => {}
                Kind::Case if is_renaming => return None,
                kind => {
                    match (is_own || node == form).then(|| written(self.core, node)) {
                        Some(Written::Core("set!")) if is_own && matches!(kind, Kind::Set(_)) => {
                            edits.push((range, Edit::Expression(node)));
                            continue;
                        }
                        Some(Written::Macro { ignores_shapes }) => {
                            self.expands_alike(node, ignores_shapes).then_some(())?;
                        }
                        Some(Written::Unknown) if self.may_have_local_macros(node) => return None,
                        _ => {}
                    }
                    nodes.extend(code.children(node));
                }
            }
        }
        Some(())
    }

    /// Whether the text of `node` is the name of its variable.
    fn is_spelt(&self, node: NodeId, address: Address) -> bool {
        let (text, name) = (span(self.code, node).text(), self.core.variable_name(address, node));
        *text == *name
            || self.core.language() == Language::Nameless
            || text.trim_matches('|').to_lowercase() == name.to_lowercase()
    }

    fn may_have_local_macros(&self, node: NodeId) -> bool {
        span(self.code, self.code[node].root).text().contains("-syntax")
    }

    /// Whether the use of a macro at `form` would expand in the same way with values in place of
    /// its variables. It might not if it also quotes or binds one, or looks at its shape.
    fn expands_alike(&self, form: NodeId, ignores_shapes: bool) -> bool {
        let code = self.code;
        let (mut replaced, mut bound, mut has_data) = (Vec::new(), Vec::new(), false);
        let mut nodes = vec![form];
        while let Some(node) = nodes.pop() {
            nodes.extend(code.children(node));
            let is_added = !is_part(code, node, form);
            match code[node].kind {
                Kind::Variable(address @ Address::Local { depth, .. })
                    if code
                        .binding_form(node, depth)
                        .is_some_and(|at| !self.is_bound_in_text(node, at)) =>
                {
                    if !ignores_shapes && !is_part(code, code[node].parent, form) {
                        return false;
                    }
                    replaced.push(self.core.variable_name(address, node));
                }
                Kind::Constant(Value::Symbol(_) | Value::Pair(_)) => {
                    has_data |= is_added || !span(code, node).text().starts_with('\'');
                }
                Kind::Case => has_data |= is_added,
                _ if is_added => {
                    bound.extend(code.detail(node).binders.iter().filter(|b| !b.hidden))
                }
                _ => {}
            }
        }
        self.renamings.is_empty()
            && (replaced.is_empty()
                || !has_data && bound.iter().all(|b| !replaced.contains(&b.name)))
    }

    /// Writes source that starts and ends between two tokens, on one line.
    fn source_text(&mut self, text: &str, renames: bool) {
        let is_plain = |c: char| !c.is_control() && c != ';' && c != '#';
        if self.is_full() {
        } else if text.chars().all(is_plain)
            && !["  ", "( ", " )"].iter().any(|odd| text.contains(odd))
        {
            self.words(text, renames);
        } else {
            // The marks at the ends keep the spaces there.
            let line = one_line(&format!("□{text}□"));
            let line = line.strip_prefix('□').unwrap_or(&line);
            self.words(line.strip_suffix('□').unwrap_or(line), renames);
        }
    }

    /// Whatever a renamed name is outside every expression, it is where the name is bound.
    fn words(&mut self, text: &str, renames: bool) {
        if !renames || self.renamings.is_empty() {
            return self.push(text);
        }
        let is_delimiter = |c: char| " ()[],".contains(c);
        for piece in text.split_inclusive(is_delimiter) {
            let word = piece.trim_end_matches(is_delimiter);
            let renamed = self.renamings.of(word);
            self.push(renamed.as_deref().unwrap_or(word));
            self.push(&piece[word.len()..]);
        }
    }
}
