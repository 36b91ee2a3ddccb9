//! `eval`, its environments, and the first step of `load`.

use cinq_syntax::core::Namespace;
use cinq_syntax::language::Language;
use cinq_syntax::limits::MAX_FILE_NESTING;
use cinq_syntax::reader;

use super::unquote::{self, Unquoted};
use super::{Definition, MANY, args, ports, reading};
use crate::Machine;
use crate::ctx::extent;
use crate::heap::{Object, Ref};
use crate::request::{Answer, Request};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::control("eval", 1, 2, eval),
    Definition::effect("environment", 0, MANY, environment),
    Definition::effect("scheme-report-environment", 0, 1, |m, args| report(m, args, false)),
    Definition::effect("null-environment", 0, 1, |m, args| report(m, args, true)),
    Definition::pure("environment?", 1, 1, |_, args| {
        Ok(matches!(args[0], Value::Environment(_)).into())
    }),
    Definition::constant("user-initial-environment", top_level),
    Definition::constant("system-global-environment", top_level),
    Definition::pure("interaction-environment", 0, 0, |_, _| Ok(top_level())),
    Definition::pure("nearest-repl/environment", 0, 0, |_, _| Ok(top_level())),
    Definition::pure("current-namespace", 0, 1, |_, args| {
        Ok(if args.is_empty() { top_level() } else { Value::Unspecified })
    }),
    Definition::pure("make-base-namespace", 0, 0, |_, _| Ok(top_level())),
    Definition::pure("namespace-anchor->namespace", 1, 1, |_, args| {
        namespace(args.first()).map(Value::environment)
    }),
    Definition::reflecting("%begin-load", 2, 2, |m, args| {
        begin_load(m, args).map(|both| m.give(both)).map_err(|stop| stop.blame("load"))
    }),
];

/// How often a file may be started while it is still loading. A few times may be on purpose.
const MOST_REENTRIES: usize = 4;

fn top_level() -> Value {
    Value::environment(Namespace::PROGRAM)
}

fn namespace(environment: Option<&Value>) -> Outcome<Namespace> {
    match environment {
        Some(Value::Environment(environment)) => Ok(environment.get()),
        None | Some(Value::Nil) => Ok(Namespace::PROGRAM),
        Some(&other) => args::expected("an environment", other),
    }
}

/// A tail call: the expression is evaluated on the CTX of the call.
fn eval(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    let namespace = namespace(args.get(1))?;
    let Unquoted { syntax, opaque } = match m.heap.object(args[0]) {
        Some(Object::Form(form)) => Unquoted { syntax: form.syntax.clone(), opaque: Vec::new() },
        _ => unquote::unquote(m, args[0])?,
    };
    match m.compile(&syntax, namespace, &opaque)? {
        Some(root) => m.evaluate(root, Ref::NONE),
        None => m.give(Value::Unspecified),
    }
    Ok(())
}

fn environment(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let sets = args.iter().map(|&set| Ok(unquote::unquote(m, set)?.syntax));
    let sets = sets.collect::<Outcome<Vec<_>>>()?;
    let namespace = m.program.expander.environment(&sets)?;
    m.weigh_macros();
    Ok(Value::environment(namespace))
}

fn report(m: &mut Machine, args: &[Value], syntax_only: bool) -> Outcome<Value> {
    match args {
        [] | [Value::Int(5)] => {
            Ok(Value::environment(m.program.expander.report_environment(syntax_only)))
        }
        _ => args::out_of_range("expected the version 5, but got", args),
    }
}

/// Reads a file, and gives the extent to evaluate its forms in and the forms. That extent lists the
/// files being loaded, as the value of the parameter `load`.
fn begin_load(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (path, namespace) = (args::string(m, args[0])?, namespace(args.get(1))?);
    // MIT Scheme's `with-working-directory-pathname` binds this to a symbol.
    let folder = m.heap.symbol("working-directory");
    let path = match extent::parameter(&m.heap, m.extent, folder) {
        Some(Value::Symbol(name)) if !path.starts_with('/') => {
            format!("{}{path}", m.heap.name(name))
        }
        _ => path,
    };
    let caller = m.user_subject().map(|call| m.code.detail(call).span.source.name.clone());
    let request = |path| Request::Source { from: caller.unwrap_or_default(), path };
    let Answer::Source(source) = ports::ask_file(m, &path, "read", request)? else {
        return Fault::new(FaultKind::File, "the host gave no text for", &args[..1]).into();
    };
    let (key, name) = (m.heap.symbol("load"), m.heap.symbol(&source.name));
    let loading = extent::parameter(&m.heap, m.extent, key).unwrap_or(Value::Nil);
    if m.heap.items(loading).filter(|&outer| outer == name).count() > MOST_REENTRIES
        || m.heap.items(loading).count() >= MAX_FILE_NESTING
    {
        return Fault::new(FaultKind::File, "the file keeps loading itself:", &args[..1]).into();
    }
    m.reserve(source.text.len().saturating_mul(reading::BYTES_PER_BYTE_READ))?;
    let program = reader::read_program_as(&source, m.program.fold_case, m.language.dialect())?;
    if matches!(program.language, Some(Language::Mini | Language::Nameless)) {
        return Fault::new(FaultKind::File, "the file is not in Scheme:", &args[..1]).into();
    }
    m.program.expander.begin_file(&program.forms, namespace);
    let forms = program.forms.into_iter().map(|form| m.heap.allocate(Object::Form(Box::new(form))));
    let forms: Vec<Value> = forms.collect();
    let (forms, loading) = (m.heap.list(&forms), m.heap.cons(name, loading));
    let mut extent = extent::with_parameter(&mut m.heap, m.extent, key, loading);
    if extent::parameter(&m.heap, extent, folder).is_some() {
        extent = extent::with_parameter(&mut m.heap, extent, folder, Value::False);
    }
    Ok(m.heap.values(&[extent, forms]))
}
