//! What the checks of the teaching languages and of PLAI need to know about their own place.

use super::define::integer;
use crate::datum::{Datum, Syntax};
use crate::expander::Expanded;
use crate::expander::context::{Context, compose, quoted};
use crate::expander::keywords::Use;
use crate::reader::TopLevel;

/// The topic of the note that says where a file's last check starts.
const LAST_CHECK: &str = "last check";

/// `(%place)` is the list of the line, the column and the file at which the user's form starts.
pub fn place(_: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let (span, (line, column)) = (usage.span, usage.span.line_and_column());
    let file = Syntax::new(Datum::String(span.source.name.as_str().into()), span);
    Ok(quoted(Syntax::list(vec![integer(line, span), integer(column, span), file], span)))
}

/// Finds the check after which the summary is due.
pub fn note_last_check(cx: &mut Context, forms: &[TopLevel]) {
    let dialect = cx.dialect();
    if let Some(last) = forms.iter().rfind(|form| dialect.is_check(&form.syntax)) {
        let span = &last.syntax.span;
        cx.note(cx.namespace, "module", LAST_CHECK, &integer(span.start as usize, span));
    }
}

/// `(%as-test check)` puts a check into the `test` submodule.
pub fn as_test(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let span = usage.span;
    let is_last = cx.noted_number(LAST_CHECK) == Some(span.start as usize);
    let summary = is_last.then(|| compose("htdp::%summarize", [], span));
    let body = usage.operands.iter().cloned().chain(summary);
    let name = super::record::symbol("test".into(), span);
    Ok(compose("module+", std::iter::once(name).chain(body), span))
}
