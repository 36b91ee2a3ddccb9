//! SLLGEN, the scanner and parser generator of EOPL. A grammar is checked and turned into a table
//! here, before the run. The procedures in `dialects/eopl` follow that table.

mod grammar;
mod lexical;
mod table;

use super::define::integer;
use super::record::symbol;
use crate::core::Global;
use crate::datum::Syntax;
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::{Context, compose, quoted};
use crate::expander::keywords::Use;
use crate::expander::namespace::Meaning;
use crate::source::Span;
use grammar::Grammar;
use lexical::Lexicon;
use table::Table;

pub const SHAPE: &str = "lexical-specification grammar";

/// The topics of notes: the list that a variable is defined as, and the last name made up.
const QUOTATION: &str = "quotation";
const COUNTER: &str = "counter";

/// Makes up names as SLLGEN does, with one count for the whole module. They show in its messages.
struct Names<'a> {
    count: usize,
    span: &'a Span,
}

impl Names<'_> {
    fn next(&mut self, stem: &str) -> Syntax {
        self.count = self.count.saturating_add(1);
        symbol(format!("{stem}{}", self.count), self.span)
    }
}

fn quotation(form: &Syntax) -> Option<&Syntax> {
    match form.as_tagged()? {
        ("quote", [datum]) => datum.as_list().map(|_| datum),
        _ => None,
    }
}

/// Notes a top-level definition that could be a grammar, in a file that can use one.
pub fn note_definition(cx: &mut Context, global: &Global, value: Option<&Syntax>) {
    let Some(datum) = value.and_then(quotation) else { return };
    let rows = datum.items_and_tail().0;
    let maker = "sllgen:make-string-parser".into();
    let meaning = || cx.expander.space(global.namespace)?.meaning(&maker);
    if rows.iter().all(|row| row.as_tagged().is_some())
        && matches!(meaning(), Some(Meaning::Keyword(_)))
    {
        cx.note(global.namespace, &global.name, QUOTATION, datum);
    }
}

/// The list that an operand stands for, with the operand's place on all its parts.
fn specification(cx: &Context, usage: &Use, operand: &Syntax, what: &str) -> Expanded<Syntax> {
    let found = quotation(operand).cloned().or_else(|| cx.noted_of(operand, QUOTATION));
    found.map(|datum| datum.placed_at(&operand.span)).ok_or_else(|| {
        let message = format!("{}: bad {what} specification", usage.keyword.spelling());
        let help = "write it as a quoted list, or define it above as one: (define name '(…))";
        SyntaxError::new(message, &operand.span).with_help(help).into()
    })
}

/// All of the `sllgen:` forms that take a lexical specification and a grammar.
pub fn generate(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [scanner, rules] = usage.operands else { return Err(usage.malformed()) };
    let scanner = specification(cx, usage, scanner, "scanner")?;
    let rules = specification(cx, usage, rules, "grammar")?;
    let (span, name) = (usage.span, usage.keyword.spelling());
    let is_datatypes = name.ends_with("datatypes");
    let who = if is_datatypes { "defining-datatypes" } else { "parser-generation" };
    let lexicon = Lexicon::parse(cx, &scanner)?;
    let grammar = Grammar::parse(cx, &rules, &lexicon, who)?;
    let mut names = Names { count: cx.noted_number(COUNTER).unwrap_or(0), span };
    let list = |items| Syntax::list(items, span);
    let result = if is_datatypes {
        let datatypes = grammar.datatypes(&lexicon, &mut names);
        if name == "sllgen:make-define-datatypes" {
            let definitions = datatypes.iter().map(|operands| {
                compose("eopl::define-datatype", operands.iter().map(grammar::hygienic), span)
            });
            compose("begin", definitions, span)
        } else {
            let head = [symbol("define-datatype".into(), span)];
            let forms = datatypes.iter().map(|operands| list([&head, &operands[..]].concat()));
            let forms = quoted(list(forms.collect()));
            let is_shown = name == "sllgen:show-define-datatypes";
            if is_shown { compose("eopl::%show-datatypes", [forms], span) } else { forms }
        }
    } else {
        let mut operands = Vec::new();
        if name.ends_with("parser") {
            let table = Table::of(cx, &grammar, &mut names)?;
            let constructors = grammar.productions.iter().map(|each| each.constructor.clone());
            let constructors: Vec<Syntax> = constructors.collect();
            operands.extend([quoted(table.datum()), quoted(list(constructors.clone()))]);
            operands.push(compose("list", constructors, span));
        }
        let literals = list(vec![names.next("literal-string"), list(grammar.literals())]);
        operands.splice(..0, [quoted(scanner), quoted(literals)]);
        compose(&name.replace("sllgen:make-", "eopl::%"), operands, span)
    };
    cx.note(cx.namespace, "module", COUNTER, &integer(names.count, span));
    Ok(result)
}
