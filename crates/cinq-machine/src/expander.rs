//! The expander's interface, for a machine that runs only mini so far.
#![allow(missing_docs, dead_code)]
use cinq_syntax::{core::*, datum::*, error::*, language::*, reader::*, source::*};
#[derive(Clone)]
pub struct Expander;
pub enum ExpandError {
    Syntax(SyntaxError),
    Waiting,
}
pub enum FileLookup {
    Found(std::sync::Arc<Source>),
    Unavailable(String),
    Waiting,
}
pub trait Files {
    fn read(&mut self, from: &Source, path: &str) -> FileLookup;
}
pub fn unsupported(_: &str) -> Option<&'static str> {
    None
}
pub fn library_of(_: &str) -> Option<&'static str> {
    None
}
impl Expander {
    pub fn keywords(&self, _: Namespace) -> Vec<Name> {
        Vec::new()
    }
    pub fn imported_names(&self, _: Namespace) -> Option<Vec<Name>> {
        None
    }
    pub fn run_tests(&mut self, _: bool) {}

    pub fn new(_: Dialect, _: bool) -> Self {
        Expander
    }
    pub fn begin_file(&mut self, _: &[TopLevel], _: Namespace) {}
    pub fn expand(
        &mut self,
        form: &Syntax,
        _: Namespace,
        _: &mut dyn Files,
    ) -> Result<Option<Form>, ExpandError> {
        expand_library_procedure(form).map(Some).map_err(ExpandError::Syntax)
    }
}
pub fn expand_library_procedure(form: &Syntax) -> Result<Form, SyntaxError> {
    Err(SyntaxError::new("Scheme is not supported yet", &form.span))
}
