//! What an expression was written as. All that an expansion adds has the span of the whole use, so
//! the first word of a span says which form made the expression.

use cinq_machine::Machine;
use cinq_machine::code::globals::LIBRARY;
use cinq_machine::code::{Address, Code, Kind, NodeId};
use cinq_syntax::datum::Syntax;
use cinq_syntax::expander::Head;
use cinq_syntax::reader::reread;
use cinq_syntax::source::Span;

/// The keywords whose expansions a reader would recognise, so that they can be shown half done.
const CORE_KEYWORDS: &[&str] = &[
    "and",
    "begin",
    "case",
    "cond",
    "define",
    "define-integrable",
    "do",
    "function",
    "if",
    "lambda",
    "let",
    "let*",
    "letrec",
    "letrec*",
    "named-lambda",
    "or",
    "quasiquote",
    "set!",
    "unless",
    "when",
    "λ",
];

/// The kind of form that an expression is, or is a part of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Written<'c> {
    /// A procedure call.
    Call,
    /// One of the [`CORE_KEYWORDS`], or any form of mini.
    Core(&'c str),
    /// Any other built-in form, such as `guard` or `match`.
    Library(&'c str),
    /// A use of one of the program's top-level macros.
    Macro { ignores_shapes: bool },
    /// A use of a local macro, or a piece of another form's syntax.
    Unknown,
}

pub(super) fn written(core: &Machine, node: NodeId) -> Written<'_> {
    let (code, whole) = (&core.code, span(&core.code, node));
    if whole.text().starts_with('`') {
        return Written::Core("quasiquote");
    }
    let Some((offset, word)) = first_word(whole.text()) else { return Written::Unknown };
    match code[node].kind {
        Kind::Application if span(code, code[node].first).start == whole.start + offset as u32 => {
            Written::Call
        }
        _ if !core.is_scheme() => Written::Core(word),
        _ => {
            let name =
                if core.program.fold_case { word.to_lowercase().into() } else { word.into() };
            match core.program.expander.head(&name) {
                Head::Keyword => (CORE_KEYWORDS.iter().find(|&&keyword| keyword == &*name))
                    .map_or(Written::Library(word), |keyword| Written::Core(keyword)),
                Head::Macro { ignores_shapes } => Written::Macro { ignores_shapes },
                Head::Other => Written::Unknown,
            }
        }
    }
}

/// The word after the opening bracket of `text`, with its offset.
pub(super) fn first_word(text: &str) -> Option<(usize, &str)> {
    let rest = text.strip_prefix(['(', '['])?.trim_start();
    let ends_word = |c: char| c.is_whitespace() || "()[]\";'`,".contains(c);
    Some((text.len() - rest.len(), rest.split(ends_word).next()?))
}

/// The first datum of the text of `node`.
pub(super) fn syntax(core: &Machine, node: NodeId) -> Option<Syntax> {
    reread(span(&core.code, node), false, core.language().dialect()).ok()
}

pub(super) fn span(code: &Code, node: NodeId) -> &Span {
    &code.detail(node).span
}

/// Whether `node` is the outermost expression with its span.
pub(super) fn is_whole(code: &Code, node: NodeId) -> bool {
    code[node].parent.get().is_none_or(|parent| span(code, parent) != span(code, node))
}

/// Whether `part` was written as a part of `whole`, and not added by its expansion.
pub(super) fn is_part(code: &Code, part: NodeId, whole: NodeId) -> bool {
    let (part, whole) = (span(code, part), span(code, whole));
    whole.contains(part) && whole != part
}

/// `node` and the expressions after it in its parent.
pub(super) fn onwards(code: &Code, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
    std::iter::successors(node.get(), |&node| code[node].next.get())
}

/// The name of the library procedure that an expansion made `call` apply.
pub(super) fn library_operator(core: &Machine, call: NodeId) -> Option<&str> {
    let Kind::Application = core.code[call].kind else { return None };
    let Kind::Variable(Address::Global(id)) = core.code[core.code[call].first].kind else {
        return None;
    };
    let global = &core.globals[id].global;
    (global.namespace == LIBRARY).then_some(&*global.name)
}

/// The name of the library procedure whose code `node` is in.
pub(super) fn library_procedure(code: &Code, node: NodeId) -> Option<&str> {
    code[node].library.then(|| code.detail(code[node].root).name.as_deref())?
}

/// Whether `node`, as a form of a body, gives a local variable its first value.
pub(super) fn is_definition(code: &Code, node: NodeId) -> bool {
    let mut forms = vec![node];
    while let Some(form) = forms.pop() {
        match code[form].kind {
            Kind::Define(Address::Local { .. }) => return true,
            Kind::Begin => forms.extend(code.children(form)),
            Kind::Let => forms.extend(code.children(form).last()),
            _ => {}
        }
    }
    false
}

/// Whether a variable can change once it has a value.
pub(super) fn is_assigned(code: &Code, form: NodeId, index: u32) -> bool {
    if code.detail(form).assigned.get(index as usize) != Some(&true) {
        return false;
    }
    let is_target = |node, address| {
        matches!(address, Address::Local { depth, index: slot }
            if slot == index && code.binding_form(node, depth) == Some(form))
    };
    // One `define-values` may store twice, but nothing can look in between.
    let mut definition = None;
    code.nodes_of(code[form].root).iter().any(|&node| match code[node].kind {
        Kind::Set(address) => is_target(node, address),
        Kind::Define(address) if is_target(node, address) => {
            *definition.get_or_insert(span(code, node)) != span(code, node)
        }
        _ => false,
    })
}
