//! The forms that bind variables, with names and without.

use cinq_number::Number;
use rustc_hash::FxHashSet;

use super::{Parsed, Parser, global};
use crate::core::{Binder, Kind, Lambda, Origin};
use crate::datum::{Datum, Syntax};
use crate::error::SyntaxError;
use crate::spelling::excerpt;

/// The most parameters that a nameless `lambda` may ask for by number.
pub(crate) const MAX_PARAMETERS: usize = 1000;

/// The value of a small natural number.
pub(super) fn count(syntax: &Syntax) -> Option<usize> {
    let Datum::Number(number) = &syntax.datum else { return None };
    let Number::Int(value) = **number else { return None };
    usize::try_from(value).ok()
}

/// Binders for the nameless language. No name reaches them, and they show as `_`.
fn anonymous(count: usize) -> Vec<Binder> {
    vec![Binder { name: "_".into(), hidden: false }; count]
}

impl Parser {
    pub(super) fn enter(&mut self, binders: &[Binder]) {
        for (binder, index) in binders.iter().zip(0..) {
            self.bindings.push((self.frames, index));
            if !self.nameless {
                self.locals.entry(binder.name.clone()).or_default().push((self.frames, index));
            }
        }
        self.frames += 1;
    }

    fn leave(&mut self, binders: &[Binder]) {
        self.frames -= 1;
        for binder in binders {
            self.bindings.pop();
            self.locals.get_mut(&binder.name).and_then(Vec::pop);
        }
    }

    fn within(&mut self, binders: &[Binder], body: &Syntax) -> Parsed {
        self.enter(binders);
        let body = self.expression(body)?;
        self.leave(binders);
        Ok(body)
    }

    fn binders<'a>(
        &self,
        form: &Syntax,
        names: impl IntoIterator<Item = &'a Syntax>,
    ) -> Result<Vec<Binder>, SyntaxError> {
        let mut seen = FxHashSet::default();
        let binder = |syntax: &'a Syntax| {
            let name = syntax.name().ok_or_else(|| self.malformed(form))?;
            if !seen.insert(name) {
                let message = format!("`{}` is bound twice", excerpt(name));
                return Err(SyntaxError::new(message, &syntax.span));
            }
            Ok(Binder { name: name.clone(), hidden: false })
        };
        names.into_iter().map(binder).collect()
    }

    pub(super) fn definition(&mut self, form: &Syntax) -> Parsed {
        let Some([_, target, value]) = form.as_list() else { return Err(self.malformed(form)) };
        let (name, value) = match target.as_list() {
            Some([name, parameters @ ..]) if !self.nameless => {
                let parameters = self.binders(form, parameters)?;
                (name, self.closure(form, parameters, value, Origin::Lambda)?)
            }
            _ => (target, self.expression(value)?),
        };
        let name = name.name().ok_or_else(|| self.malformed(form))?;
        self.arena.name_procedure(value, name);
        Ok(self.arena.add(Kind::Define(global(name)), vec![value], &form.span))
    }

    pub(super) fn is_lambda(&self, form: &Syntax) -> bool {
        form.as_list().and_then(|items| self.free_name(items.first()?)) == Some("lambda")
    }

    /// A `lambda`, alone or inside `function`.
    pub(super) fn procedure(&mut self, form: &Syntax) -> Parsed {
        match form.as_list() {
            _ if self.is_lambda(form) => self.lambda(form, Origin::Lambda),
            Some([head, lambda])
                if self.free_name(head) == Some("function") && self.is_lambda(lambda) =>
            {
                let procedure = self.lambda(lambda, Origin::Function)?;
                self.arena.exprs[procedure].span = form.span.clone();
                Ok(procedure)
            }
            _ => Err(SyntaxError::new("`letrec` binds only `lambda` expressions", &form.span)
                .with_help("use `let` for other values, or pass `--lang scheme` for Scheme")),
        }
    }

    pub(super) fn lambda(&mut self, form: &Syntax, origin: Origin) -> Parsed {
        let (parameters, body) = match (self.nameless, form.as_list()) {
            (true, Some([_, body])) => (anonymous(1), body),
            (true, Some([_, arity, body])) => match count(arity) {
                Some(arity @ ..=MAX_PARAMETERS) => (anonymous(arity), body),
                _ => return Err(self.malformed(form)),
            },
            (false, Some([_, names, body])) => {
                let names = names.as_list().unwrap_or(std::slice::from_ref(names));
                (self.binders(form, names)?, body)
            }
            _ => return Err(self.malformed(form)),
        };
        self.closure(form, parameters, body, origin)
    }

    fn closure(
        &mut self,
        form: &Syntax,
        parameters: Vec<Binder>,
        body: &Syntax,
        origin: Origin,
    ) -> Parsed {
        let body = self.within(&parameters, body)?;
        let lambda = Lambda { name: None, parameters, rest: false, origin };
        Ok(self.arena.add(Kind::Lambda(lambda), vec![body], &form.span))
    }

    pub(super) fn let_form(&mut self, form: &Syntax, operands: &[Syntax]) -> Parsed {
        let (binders, value, body) = match (self.nameless, operands) {
            (true, [value, body]) => (anonymous(1), value, body),
            (false, [name, value, body]) => (self.binders(form, [name])?, value, body),
            _ => return Err(self.malformed(form)),
        };
        // `(let loop ((i 0)) …)` has the shape of mini's `let`, but is surely Scheme's.
        if !self.nameless && self.looks_like_bindings(value) {
            return Err(self.malformed(form));
        }
        let value = self.expression(value)?;
        if !self.nameless {
            self.arena.name_procedure(value, &binders[0].name);
        }
        let body = self.within(&binders, body)?;
        Ok(self.arena.add(Kind::Let(binders), vec![value, body], &form.span))
    }

    fn looks_like_bindings(&self, value: &Syntax) -> bool {
        let binds_free_name = |item: &Syntax| match item.as_list() {
            Some([name, _]) => self.free_name(name).is_some_and(|name| {
                !super::KEYWORDS.contains(&name) && crate::core::Op::named(name).is_none()
            }),
            _ => false,
        };
        value.as_list().is_some_and(|items| items.len() > 1 && items.iter().all(binds_free_name))
    }

    pub(super) fn letrec(&mut self, form: &Syntax, operands: &[Syntax]) -> Parsed {
        let (binders, procedures, body): (_, Vec<&Syntax>, _) = match (self.nameless, operands) {
            (true, [procedures @ .., body]) => {
                (anonymous(procedures.len()), procedures.iter().collect(), body)
            }
            (false, [name, procedure, body]) => {
                (self.binders(form, [name])?, vec![procedure], body)
            }
            (false, [bindings, body]) => {
                fn pair(binding: &Syntax) -> Option<(&Syntax, &Syntax)> {
                    let [name, procedure] = binding.as_list()? else { return None };
                    Some((name, procedure))
                }
                let pairs = bindings.as_list().and_then(|list| list.iter().map(pair).collect());
                let (names, procedures): (Vec<_>, _) = pairs.ok_or_else(|| self.malformed(form))?;
                (self.binders(form, names)?, procedures, body)
            }
            _ => return Err(self.malformed(form)),
        };
        self.enter(&binders);
        let mut children = Vec::new();
        for (procedure, binder) in procedures.into_iter().zip(&binders) {
            let procedure = self.procedure(procedure)?;
            if !self.nameless {
                self.arena.name_procedure(procedure, &binder.name);
            }
            children.push(procedure);
        }
        children.push(self.expression(body)?);
        self.leave(&binders);
        Ok(self.arena.add(Kind::Letrec(binders), children, &form.span))
    }

    pub(super) fn try_form(&mut self, form: &Syntax, operands: &[Syntax]) -> Parsed {
        let (body, mut binders, handler) = match (self.nameless, operands) {
            (true, [body, catch, handler]) if catch.is_named("catch") => {
                (body, anonymous(1), handler)
            }
            (false, [body, catch, name, handler]) if catch.is_named("catch") => {
                (body, self.binders(form, [name])?, handler)
            }
            _ => return Err(self.malformed(form)),
        };
        let children = vec![self.expression(body)?, self.within(&binders, handler)?];
        Ok(self.arena.add(Kind::Try(binders.remove(0)), children, &form.span))
    }
}
