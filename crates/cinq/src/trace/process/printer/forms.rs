//! Spelling code out in the core forms, where its source cannot stand for it.

use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::value::Value;

use super::Printer;
use crate::trace::process::source::{is_definition, onwards};

impl Printer<'_> {
    /// Writes the form of a frame.
    pub(super) fn unfinished(&mut self, form: NodeId) {
        let code = self.code;
        let hole = self.progress.map_or(code[form].first, |progress| progress.hole);
        let is_sequence = matches!(code[form].kind, Kind::Begin);
        let defines = match is_sequence {
            true => onwards(code, hole).any(|rest| is_definition(code, rest)),
            false => is_definition(code, form),
        };
        // Definitions need a body to stand in, unless the frame beneath has made one.
        let needs_body = defines && !self.is_inside_waiting_body(form);
        if needs_body || is_sequence {
            self.open(if needs_body { "let" } else { "begin" });
            self.push(if needs_body { " ()" } else { "" });
            match is_sequence {
                true => onwards(code, hole).for_each(|rest| self.sequence(rest)),
                false => self.sequence(form),
            }
            self.push(")");
        } else if !self.unfinished_template(form) && (defines || !self.as_written(form)) {
            self.core_form(form);
        }
    }

    fn is_inside_waiting_body(&self, node: NodeId) -> bool {
        let code = self.code;
        let in_sequence = |node: NodeId| {
            code[node].parent.get().filter(|&parent| matches!(code[parent].kind, Kind::Begin))
        };
        let mut outwards = std::iter::successors(Some(node), |&node| in_sequence(node));
        outwards.any(|node| in_sequence(node).is_some() && code[node].next.get().is_some())
    }

    pub(super) fn core_form(&mut self, form: NodeId) {
        let (code, first) = (self.code, self.code[form].first);
        self.move_to(form);
        let keyword = match code[form].kind {
            Kind::Application if self.quasiquotation(form) => return,
            Kind::Application => {
                self.push("(");
                self.expression(first);
                return self.parts(code[first].next);
            }
            Kind::Lambda(_) => return self.lambda(form),
            Kind::Case => return self.case(form),
            Kind::Let if is_definition(code, form) => return self.simultaneous_definitions(form),
            Kind::Let => return self.binding_form("let", form),
            Kind::Letrec if code.children(form).count() > code.detail(form).binders.len() => {
                return self.binding_form("letrec", form);
            }
            Kind::Letrec => {
                self.open("let");
                self.push(" ()");
                self.body(form);
                return self.push(")");
            }
            Kind::Set(address) => return self.store("set!", form, address),
            Kind::Define(address) => return self.store("define", form, address),
            Kind::Begin if code[first].next.get().is_none() => return self.expression(first),
            Kind::Begin => "begin",
            Kind::If => "if",
            Kind::Or => "or",
            Kind::Op(op) => op.name(),
            // Mini's other forms are always as written, and an invalid form has no parts.
            _ => return self.push("…"),
        };
        self.open(keyword);
        match (code[form].kind, self.progress) {
            (Kind::Or, Some(progress)) if code[progress.hole].parent == form => {
                self.parts(progress.hole)
            }
            _ => self.parts(first),
        }
    }

    /// Writes `first` and the expressions after it, and closes the form.
    fn parts(&mut self, first: NodeId) {
        for part in onwards(self.code, first) {
            self.push(" ");
            self.expression(part);
        }
        self.push(")");
    }

    /// Writes the forms of a body, each after a space.
    fn body(&mut self, body: NodeId) {
        let Kind::Letrec = self.code[body].kind else { return self.sequence(body) };
        for (index, part) in (0..).zip(self.code.children(body)) {
            if self.code[part].next.get().is_none() {
                return self.sequence(part);
            }
            self.push(" ");
            self.open("define");
            self.push(" ");
            self.binder((body, index));
            self.push(" ");
            self.expression(part);
            self.push(")");
        }
    }

    /// Writes an expression, or those of a `begin`, each after a space.
    fn sequence(&mut self, node: NodeId) {
        if matches!(self.code[node].kind, Kind::Begin) && !self.is_hole(node) {
            self.nested(|printer| {
                printer.code.children(node).for_each(|part| printer.sequence(part))
            });
        } else {
            self.push(" ");
            self.expression(node);
        }
    }

    fn lambda(&mut self, form: NodeId) {
        let signature = self.code.signature(form);
        let is_bare = signature.rest && signature.required == 0;
        self.open("lambda");
        self.push(if is_bare { " " } else { " (" });
        for index in 0..signature.required + u32::from(signature.rest) {
            self.push(match index {
                0 => "",
                _ if index == signature.required => " . ",
                _ => " ",
            });
            self.binder((form, index));
        }
        self.push(if is_bare { "" } else { ")" });
        self.body(self.code[form].first);
        self.push(")");
    }

    fn binding_form(&mut self, keyword: &str, form: NodeId) {
        self.open(keyword);
        self.push(" (");
        for (index, part) in (0..).zip(self.code.children(form)) {
            if self.code[part].next.get().is_none() {
                self.push(")");
                match keyword {
                    "let" => self.body(part),
                    _ => self.sequence(part),
                }
            } else {
                self.push(if index == 0 { "(" } else { " (" });
                self.binder((form, index));
                self.push(" ");
                self.expression(part);
                self.push(")");
            }
        }
        self.push(")");
    }

    /// A `letrec` computes all its values in a `let`, whose body then stores them.
    fn simultaneous_definitions(&mut self, form: NodeId) {
        let code = self.code;
        let stores = code.children(form).last().into_iter().flat_map(|body| code.children(body));
        self.open("begin");
        for (value, store) in code.children(form).zip(stores) {
            let Kind::Define(address) = code[store].kind else { continue };
            self.push(" (define ");
            self.variable_name(store, address);
            self.push(" ");
            self.expression(value);
            self.push(")");
        }
        self.push(")");
    }

    fn store(&mut self, keyword: &str, form: NodeId, address: Address) {
        self.open(keyword);
        self.push(" ");
        self.variable_name(form, address);
        self.parts(self.code[form].first);
    }

    fn case(&mut self, form: NodeId) {
        let code = self.code;
        self.open("case");
        self.push(" ");
        self.expression(code[form].first);
        for (index, branch) in code.children(form).skip(1).enumerate() {
            match code.detail(form).clauses.get(index) {
                Some(data) => self.clause_data(data),
                None => self.push(" (else"),
            }
            self.sequence(branch);
            self.push(")");
        }
        self.push(")");
    }

    fn clause_data(&mut self, data: &[Value]) {
        self.push(" ((");
        for (index, &datum) in data.iter().enumerate() {
            self.push(if index == 0 { "" } else { " " });
            self.datum(datum);
        }
        self.push(")");
    }
}
