//! Bodies: expressions mixed with definitions, which become one `Letrec`.

use rustc_hash::FxHashMap;

use super::Expanded;
use super::context::Context;
use super::forms::define::{self, Definition};
use super::forms::lambda::binder;
use super::forms::syntax;
use super::keywords::{Action, Keyword};
use super::scope::{Denotation, Key, Place};
use crate::core::{Binder, ExprId, Kind};
use crate::datum::Syntax;
use crate::reader::one_line;
use crate::source::Span;

/// A body's forms in order, with the macros at their heads expanded.
enum Item {
    Expression(Syntax, Option<&'static Keyword>),
    /// An index into the body's definitions.
    Definition(usize),
    /// The start and end of a `begin`, which is kept since it counts as a step.
    Open,
    Close(Span),
}

/// The frame of a body or a `letrec`.
pub(super) struct Recursive {
    pub binders: Vec<Binder>,
    /// The procedures that are bound on entry.
    pub procedures: Vec<ExprId>,
    /// Where each definition stores its value, unless it is one of those.
    pub places: Vec<Option<Place>>,
}

impl Context<'_> {
    /// Expands a body. Without definitions it makes no frame, and with no forms it is unspecified.
    /// `span` is that of the form that it is the body of.
    pub fn body(&mut self, forms: &[Syntax], span: &Span) -> Expanded<ExprId> {
        self.body_at(
            forms,
            span_of_all(forms).filter(|own| span.contains(own)).as_ref().unwrap_or(span),
        )
    }

    fn body_at(&mut self, forms: &[Syntax], span: &Span) -> Expanded<ExprId> {
        let (mut items, mut definitions) = (Vec::new(), Vec::new());
        self.scopes.open();
        for form in forms {
            self.scan(form, &mut items, &mut definitions)?;
        }
        let body = if definitions.is_empty() {
            self.run_items(&items, &[], &[], span)?
        } else {
            let Recursive { binders, mut procedures, places } =
                self.recursive_frame(&definitions)?;
            procedures.push(self.run_items(&items, &definitions, &places, span)?);
            self.arena.add(Kind::Letrec(binders), procedures, span)
        };
        self.scopes.close();
        Ok(body)
    }

    /// A `begin` where an expression belongs. Any definitions in it are its own.
    pub fn explicit_begin(&mut self, forms: &[Syntax], span: &Span) -> Expanded<ExprId> {
        let body = self.body_at(forms, span)?;
        Ok(if forms.len() == 1 { self.arena.add(Kind::Begin, vec![body], span) } else { body })
    }

    fn scan(
        &mut self,
        form: &Syntax,
        items: &mut Vec<Item>,
        definitions: &mut Vec<Definition>,
    ) -> Expanded<()> {
        self.check_size(items.len(), &form.span)?;
        let (form, keyword) = self.expand_head(form)?;
        match keyword.map(|keyword| (keyword, &keyword.action)) {
            Some((keyword, Action::Begin)) => {
                items.push(Item::Open);
                for inner in keyword.used_in(&form)?.operands {
                    self.nested(&inner.span, |cx| cx.scan(inner, items, definitions))?;
                }
                items.push(Item::Close(form.span));
            }
            Some((keyword, Action::Define)) => {
                let definition = define::parse(&keyword.used_in(&form)?)?;
                // Bound at once, so that it hides a macro from the forms that follow.
                let place = self.scopes.next_place(definitions.len());
                self.scopes.bind(definition.key.clone(), Denotation::Local(place));
                items.push(Item::Definition(definitions.len()));
                definitions.push(definition);
            }
            Some((keyword, Action::DefineSyntax)) => {
                syntax::define_local(self, &keyword.used_in(&form)?)?;
            }
            _ => items.push(Item::Expression(form, keyword)),
        }
        Ok(())
    }

    /// Gives the innermost scope a frame for `definitions`, with the procedures first.
    pub fn recursive_frame(&mut self, definitions: &[Definition]) -> Expanded<Recursive> {
        for (index, definition) in definitions.iter().enumerate() {
            let place = self.scopes.next_place(index);
            self.scopes.bind(definition.key.clone(), Denotation::Local(place));
        }
        let mut counts: FxHashMap<&Key, usize> = FxHashMap::default();
        definitions.iter().for_each(|definition| *counts.entry(&definition.key).or_default() += 1);
        let is_hoisted = |definition: &&Definition| {
            let keyword = definition.value.as_ref().and_then(|value| self.head_keyword(value));
            counts[&definition.key] == 1 && keyword.is_some_and(Keyword::makes_procedure)
        };
        let (hoisted, assigned): (Vec<_>, Vec<_>) = definitions.iter().partition(is_hoisted);

        let mut binders = Vec::new();
        let mut places: FxHashMap<&Key, Place> = FxHashMap::default();
        for definition in hoisted.iter().chain(&assigned) {
            if !places.contains_key(&definition.key) {
                let place = self.scopes.next_place(binders.len());
                places.insert(&definition.key, place);
                self.scopes.bind(definition.key.clone(), Denotation::Local(place));
                binders.push(binder(&definition.identifier)?);
            }
        }
        self.scopes.add_frame();
        let procedures = hoisted.iter().map(|hoisted| self.value_of(hoisted));
        let procedures = procedures.collect::<Expanded<Vec<_>>>()?;
        let places = definitions.iter().map(|definition| {
            Some(places[&definition.key]).filter(|place| place.index as usize >= hoisted.len())
        });
        Ok(Recursive { binders, procedures, places: places.collect() })
    }

    fn run_items(
        &mut self,
        items: &[Item],
        definitions: &[Definition],
        places: &[Option<Place>],
        span: &Span,
    ) -> Expanded<ExprId> {
        let (mut exprs, mut starts) = (Vec::new(), Vec::new());
        let mut ends_with_value = true;
        for item in items {
            match item {
                Item::Expression(form, keyword) => {
                    self.check_size(self.arena.exprs.len(), &form.span)?;
                    exprs.push(
                        self.nested(&form.span, |cx| cx.expanded_expression(form, *keyword))?,
                    );
                    ends_with_value = true;
                }
                Item::Definition(index) => {
                    let definition = &definitions[*index];
                    ends_with_value = places[*index].is_some();
                    if let Some(place) = places[*index] {
                        let value = self.value_of(definition)?;
                        exprs.push(self.initialise(place, value, &definition.span));
                    }
                }
                Item::Open => starts.push(exprs.len()),
                Item::Close(span) => {
                    let inner = exprs.split_off(starts.pop().unwrap_or(0));
                    if !inner.is_empty() {
                        exprs.push(self.arena.add(Kind::Begin, inner, span));
                    }
                }
            }
        }
        if !ends_with_value {
            exprs.push(self.leaf(Kind::Unspecified, span));
        }
        Ok(self.sequence(exprs, span))
    }

    /// Gives one of a `Letrec`'s unassigned variables its value.
    pub fn initialise(&mut self, place: Place, value: ExprId, span: &Span) -> ExprId {
        self.arena.add(Kind::Define(self.scopes.address(place)), vec![value], span)
    }
}

/// The text of several forms, if they were written one after another. A macro may have gathered
/// them from anywhere.
fn span_of_all(forms: &[Syntax]) -> Option<Span> {
    let [first, .., last] = forms else { return None };
    let all = Span { end: last.span.end, ..first.span.clone() };
    let follows = |pair: &[Syntax]| {
        let gap = all.source.text.get(pair[0].span.end as usize..pair[1].span.start as usize);
        all.contains(&pair[1].span) && gap.is_some_and(|gap| one_line(gap).is_empty())
    };
    forms.windows(2).all(follows).then_some(all)
}
