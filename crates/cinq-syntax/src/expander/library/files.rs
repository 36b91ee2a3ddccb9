//! The text of other files, and `include`.

use std::sync::Arc;

use crate::datum::{Datum, Syntax};
use crate::error::SyntaxError;
use crate::expander::context::{Context, compose};
use crate::expander::keywords::Use;
use crate::expander::{ExpandError, Expanded, FileLookup};
use crate::limits::MAX_FILE_NESTING;
use crate::reader::{Program, read_program_as};
use crate::source::{Source, Span};
use crate::spelling::excerpt;

impl Context<'_> {
    /// The file that `path` names at `span`, or why there is none.
    pub fn find_file(&mut self, path: &str, span: &Span) -> Expanded<Result<Arc<Source>, String>> {
        match self.files.read(&span.source, path) {
            FileLookup::Found(source) => Ok(Ok(source)),
            FileLookup::Unavailable(why) => Ok(Err(why)),
            FileLookup::Waiting => Err(ExpandError::Waiting),
        }
    }

    pub fn needed_file(&mut self, path: &str, span: &Span) -> Expanded<Arc<Source>> {
        self.find_file(path, span)?.map_err(|why| {
            SyntaxError::new(format!("cannot read \"{}\": {why}", excerpt(path)), span).into()
        })
    }

    /// Reads a file. Only its first reading raises the limits, so repeated ones cannot run away.
    pub fn read_file(
        &mut self,
        source: &Arc<Source>,
        fold_case: bool,
        span: &Span,
    ) -> Expanded<Program> {
        let program = read_program_as(
            source,
            fold_case || self.expander.fold_case,
            self.dialect().for_other_files(),
        )?;
        if self.read.insert(source.name.clone()) {
            program.forms.iter().for_each(|form| self.admit(&form.syntax));
        } else {
            self.charge(source.text.len() + MAX_FILE_NESTING, span)?;
        }
        Ok(program)
    }
}

/// The forms of the files that `paths` name.
pub fn included(cx: &mut Context, paths: &[Syntax], fold_case: bool) -> Expanded<Vec<Syntax>> {
    let mut forms = Vec::new();
    for written in paths {
        let span = &written.span;
        let Datum::String(path) = &written.datum else {
            return Err(SyntaxError::new("expected a file's name, as a string", span).into());
        };
        // Each inclusion gets its own copy of the text, whose address then tells its depth.
        let found = cx.needed_file(path, span)?;
        let source = Source::new(found.name.clone(), found.text.clone());
        let depth = cx.included.get(&Arc::as_ptr(&span.source)).map_or(0, |outer| outer.1) + 1;
        if depth > MAX_FILE_NESTING {
            let message =
                format!("\"{}\" includes itself, or is included too deeply", excerpt(path));
            return Err(SyntaxError::new(message, span).into());
        }
        cx.included.insert(Arc::as_ptr(&source), (source.clone(), depth));
        forms.extend(
            cx.read_file(&source, fold_case, span)?.forms.into_iter().map(|form| form.syntax),
        );
    }
    Ok(forms)
}

/// `include` and `include-ci`.
pub fn include(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let forms = included(cx, usage.operands, usage.keyword.name == "include-ci")?;
    Ok(compose("begin", forms, usage.span))
}
