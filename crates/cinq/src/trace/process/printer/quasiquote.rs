//! Quasiquotations. A template is built by calls of `list`, `append` and `list->vector`, so each
//! such call is written as the piece of template that it came from.

use cinq_machine::code::{Kind, NodeId};
use cinq_machine::value::Value;

use super::Printer;
use crate::trace::process::source::{first_word, library_operator, span};

impl<'a> Printer<'a> {
    /// Writes `call` with a backquote, if it builds a template or a piece of one.
    pub(super) fn quasiquotation(&mut self, call: NodeId) -> bool {
        let is_template = self.is_template(call) && !self.is_hole(self.code[call].first);
        if is_template {
            self.push("`");
            self.template(call);
        }
        is_template
    }

    /// Writes the form of a frame, if the frame beneath has begun its template.
    pub(super) fn unfinished_template(&mut self, call: NodeId) -> bool {
        let is_piece = self.is_piece(call) && self.is_template(call);
        match is_piece {
            true if self.is_hole(self.code[call].first) => {
                self.push(if self.is_run(call) { ",@" } else { "," });
                self.core_form(call);
            }
            true if self.is_run(call) => self.items(call),
            true => self.template(call),
            false => {}
        }
        is_piece
    }

    /// The procedure that `call` builds with. A nested quasiquotation is left as plain calls, since
    /// in a template its marks would change the level.
    fn builder(&self, call: NodeId) -> Option<&'a str> {
        let is_builder = |name: &&str| matches!(*name, "list" | "append" | "list->vector");
        let is_mark = |part| {
            matches!(self.code[part].kind, Kind::Constant(Value::Symbol(name))
                if ["quasiquote", "unquote", "unquote-splicing"].contains(&&**self.core.heap.name(name)))
        };
        let builder = library_operator(self.core, call).filter(is_builder)?;
        (!self.code.children(call).take(2).any(is_mark)).then_some(builder)
    }

    fn is_template(&self, call: NodeId) -> bool {
        let outer = |&call: &NodeId| self.is_piece(call).then(|| self.code[call].parent);
        let whole = std::iter::successors(self.builder(call).and(Some(call)), outer).last();
        whole.is_some_and(|whole| self.is_marked(whole))
    }

    fn is_marked(&self, call: NodeId) -> bool {
        let text = span(self.code, call).text();
        text.starts_with('`') || first_word(text).is_some_and(|(_, word)| word == "quasiquote")
    }

    /// Whether `call` builds a part of its parent's template, and is not unquoted in it.
    fn is_piece(&self, call: NodeId) -> bool {
        self.builder(call).is_some()
            && self.code[call].parent.get().is_some_and(|parent| self.builder(parent).is_some())
            && !self.text_before(call).ends_with([',', '@'])
            && !self.text_before(call).ends_with("unquote")
            && !self.text_before(call).ends_with("unquote-splicing")
    }

    fn text_before(&self, node: NodeId) -> &'a str {
        let span = span(self.code, node);
        span.source.text.get(..span.start as usize).unwrap_or_default().trim_end()
    }

    /// Whether `call` builds some of the items of the same list or vector as its parent.
    fn is_run(&self, call: NodeId) -> bool {
        let list = |call: NodeId| span(self.code, self.code[call].first);
        self.is_piece(call) && list(call) == list(self.code[call].parent)
    }

    fn template(&mut self, call: NodeId) {
        self.push(if self.builder(call) == Some("list->vector") { "#(" } else { "(" });
        self.items(call);
        self.push(")");
    }

    fn items(&mut self, call: NodeId) {
        let builder = self.builder(call);
        for (index, part) in self.code.children(call).skip(1).enumerate() {
            self.push(if index == 0 { "" } else { " " });
            let is_tail = builder == Some("append")
                && self.code[part].next.get().is_none()
                && !self.is_run(part)
                && !self.text_before(part).ends_with('@');
            self.push(if is_tail { ". " } else { "" });
            self.item(part, builder != Some("list") && !is_tail);
        }
    }

    fn item(&mut self, part: NodeId, is_spliced: bool) {
        let is_covered = self.progress.is_some_and(|progress| progress.is_covered);
        match self.code[part].kind {
            Kind::Constant(datum) if !is_spliced && !self.is_hole(part) => self.datum(datum),
            _ if self.is_piece(part) && self.is_hole(part) && is_covered => self.hole(),
            _ if self.is_piece(part) && !self.is_hole(part) && self.finished(part).is_none() => {
                self.nested(|printer| match is_spliced {
                    true => printer.items(part),
                    false => printer.template(part),
                });
            }
            _ => {
                self.push(if is_spliced { ",@" } else { "," });
                self.expression(part);
            }
        }
    }
}
