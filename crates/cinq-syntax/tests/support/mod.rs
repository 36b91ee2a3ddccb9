//! Expands programs from text, and shows core expressions as text.

use cinq_syntax::core::{ExprId, Form, Kind, Namespace, Variable};
use cinq_syntax::error::SyntaxError;
use cinq_syntax::expander::{ExpandError, Expander, FileLookup, Files};
use cinq_syntax::language::Dialect;
use cinq_syntax::reader::read_program;
use cinq_syntax::source::Source;

/// Files by name. `slow.scm` is never ready.
pub struct Folder<'a>(pub &'a [(&'a str, &'a str)]);

impl Files for Folder<'_> {
    fn read(&mut self, _: &Source, path: &str) -> FileLookup {
        match self.0.iter().find(|file| file.0 == path) {
            Some((name, text)) => FileLookup::Found(Source::new(*name, *text)),
            None if path == "slow.scm" => FileLookup::Waiting,
            None => FileLookup::Unavailable("no such file".into()),
        }
    }
}

pub fn expander() -> Expander {
    Expander::new(Dialect::PLAIN, false)
}

pub fn expand(
    with: &mut Expander,
    text: &str,
    files: &[(&str, &str)],
) -> Result<Vec<Form>, ExpandError> {
    let program = read_program(&Source::new("main", text), false)?;
    with.begin_file(&program.forms, Namespace::PROGRAM);
    let each = |form: &cinq_syntax::reader::TopLevel| {
        with.expand(&form.syntax, Namespace::PROGRAM, &mut Folder(files)).transpose()
    };
    program.forms.iter().filter_map(each).collect()
}

pub fn error(text: &str, files: &[(&str, &str)]) -> SyntaxError {
    match expand(&mut expander(), text, files) {
        Err(ExpandError::Syntax(error)) => error,
        _ => panic!("no syntax error in {text}"),
    }
}

/// Locals show as `depth.index`, the library's names after `$`, and other namespaces before `:`.
pub fn show(form: &Form) -> String {
    show_expr(form, form.root)
}

fn show_expr(form: &Form, id: ExprId) -> String {
    let variable = |variable: &Variable| match variable {
        Variable::Local { depth, index } => format!("{depth}.{index}"),
        Variable::Global(global) if global.namespace.0 == 0 => global.name.to_string(),
        Variable::Global(global) => format!("{}:{}", global.namespace.0, global.name),
        Variable::Library(name) => format!("${name}"),
    };
    let head = match &form.exprs[id].kind {
        Kind::Constant(datum) => return format!("'{datum}"),
        Kind::Unspecified => return "?".into(),
        Kind::Variable(name) => return variable(name),
        Kind::Lambda(lambda) => format!("lambda/{}", lambda.parameters.len()),
        Kind::Let(binders) => format!("let/{}", binders.len()),
        Kind::Letrec(binders) => format!("letrec/{}", binders.len()),
        Kind::Set(name) => format!("set! {}", variable(name)),
        Kind::Define(name) => format!("define {}", variable(name)),
        Kind::Case(data) => format!("case {data:?}"),
        Kind::Op(op) => op.name().into(),
        Kind::Application => String::new(),
        Kind::If => "if".into(),
        Kind::Or => "or".into(),
        Kind::Begin => "begin".into(),
        Kind::CallCc => "call/cc".into(),
        Kind::Throw => "throw".into(),
        Kind::Try(_) => "try".into(),
        Kind::Raise => "raise".into(),
    };
    let children: Vec<_> =
        form.exprs[id].children.iter().map(|child| show_expr(form, *child)).collect();
    format!("({})", format!("{head} {}", children.join(" ")).trim())
}
