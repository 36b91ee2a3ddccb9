//! R7RS libraries and Racket's modules. Each is expanded all at once, and its code becomes part of
//! the first top-level form that needs it.

mod contracts;
pub(super) mod features;
pub(super) mod files;
pub(super) mod guile;
pub(super) mod import;
pub(super) mod module;
pub(super) mod standard;

use super::context::Context;
use super::keywords::Use;
use super::namespace::{Exports, Space};
use super::{Expanded, top_level};
use crate::core::ExprId;
use crate::datum::Syntax;
use crate::error::SyntaxError;

pub(super) fn define_library(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    let [name, declarations @ ..] = usage.operands else { return Err(usage.malformed()) };
    let name = import::library_name(name)?;
    let exprs = cx.expand_unit(name, Space::closed(), usage.span, |cx| {
        let mut exprs = Vec::new();
        declare(cx, declarations, &mut exprs)?;
        let mut exports = Exports::new();
        for specification in std::mem::take(&mut cx.unit.exports) {
            let (inner, outer) = match specification.as_tagged() {
                Some(("rename", [inner, outer])) => (inner, outer),
                _ => (&specification, &specification),
            };
            exports.insert(import::name_in(outer)?.clone(), cx.exported(inner)?);
        }
        Ok((exprs, exports))
    })?;
    Ok(cx.effects(exprs, usage.span))
}

fn declare(cx: &mut Context, declarations: &[Syntax], exprs: &mut Vec<ExprId>) -> Expanded<()> {
    for declaration in declarations {
        let more = match declaration.as_tagged() {
            Some(("export", names)) => {
                cx.unit.exports.extend_from_slice(names);
                continue;
            }
            Some(("import", sets)) => {
                exprs.extend(import::import_all(cx, sets)?);
                continue;
            }
            Some(("begin", forms)) => {
                exprs.extend(top_level::forms(cx, forms)?);
                continue;
            }
            Some((keyword @ ("include" | "include-ci"), paths)) => {
                let forms = files::included(cx, paths, keyword == "include-ci")?;
                exprs.extend(top_level::forms(cx, &forms)?);
                continue;
            }
            Some(("include-library-declarations", paths)) => files::included(cx, paths, false)?,
            Some(("cond-expand", clauses)) => features::choose(cx, clauses)?.to_vec(),
            _ => {
                let help = "a library holds (export …), (import …), (begin …), (include …) and \
                    (cond-expand …); definitions go inside `begin`";
                let error =
                    SyntaxError::new("this is not a library declaration", &declaration.span);
                return Err(error.with_help(help).into());
            }
        };
        cx.nested(&declaration.span, |cx| declare(cx, &more, exprs))?;
    }
    Ok(())
}
