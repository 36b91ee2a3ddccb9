//! What to try when a name is unbound.

use std::collections::BTreeSet;

use cinq_machine::code::NodeId;
use cinq_machine::library;
use cinq_machine::program::Pending;
use cinq_machine::stop::FaultKind;
use cinq_machine::value::Value;
use cinq_syntax::core::{Namespace, Op};
use cinq_syntax::dialect::{Dialect, bare_name};
use cinq_syntax::expander;
use cinq_syntax::mini;

use crate::Machine;

pub(super) fn help(machine: &Machine, kind: FaultKind, irritants: &[Value]) -> Option<String> {
    let (FaultKind::Unbound, &[Value::Symbol(symbol)]) = (kind, irritants) else {
        return mit_habit(machine, kind, irritants).or_else(|| chez_habit(machine, kind));
    };
    let name = &**machine.core.heap.name(symbol);
    let (locals, globals) = (
        machine.core.user_subject().map(|node| machine.names_around(node)).unwrap_or_default(),
        machine.names(),
    );
    if locals.iter().any(|local| local == name) {
        return machine
            .core
            .variants()
            .dynamic_scope
            .then(|| "under dynamic scope only the callers' bindings are seen".into());
    }
    if let Some(line) = defined_later(machine, name) {
        return Some(format!(
            "it is defined further down, on line {line}; move that definition up"
        ));
    }
    if let Some(prefix) = infix(name, |part| locals.iter().any(|local| local == part)) {
        return Some(format!("`{name}` is read as one name; did you mean `{prefix}`?"));
    }
    let lower = name.to_lowercase();
    if lower != name && (globals.contains(&lower) || locals.contains(&lower)) {
        return Some(format!(
            "did you mean `{lower}`? Case matters, unless you pass --fold-case or --dialect mit"
        ));
    }
    if machine.core.is_scheme() {
        if let Some(sentence) = expander::unsupported(name) {
            return Some(sentence.to_string());
        } else if machine
            .core
            .program
            .expander
            .keywords(Namespace::PROGRAM)
            .iter()
            .any(|keyword| &**keyword == name)
        {
            return Some(format!(
                "`{name}` is a special form, not a value: it must come first in a list"
            ));
        } else if let Some(library) = expander::library_of(name) {
            return Some(format!("`{name}` comes from (import {library})"));
        }
    } else if mini::is_scheme_name(name) {
        return Some(format!("mini has no `{name}`; if this is Scheme, pass --lang scheme"));
    }
    let candidates = locals
        .into_iter()
        .chain(machine.globals().bindings().into_iter().map(|(name, _)| name.to_owned()));
    nearest(name, candidates.chain(globals)).map(|nearest| format!("did you mean `{nearest}`?"))
}

/// The habit of MIT Scheme's that would have kept a plain program from this error, if one would.
fn mit_habit(machine: &Machine, kind: FaultKind, irritants: &[Value]) -> Option<String> {
    let core = &machine.core;
    machine.dialect().filter(|dialect| dialect.0 == Dialect::PLAIN && !machine.folds_case())?;
    let text = &core.code.detail(core.user_subject()?).span.source.text;
    let has_other_case = |irritant: &Value| {
        let &Value::Symbol(symbol) = irritant else { return false };
        let name = &**core.heap.name(symbol);
        let quoted = text.split('\'').skip(1);
        let mut words = quoted.filter_map(|rest| rest.split([' ', ')', '\n']).next());
        words.any(|word| word != name && word.eq_ignore_ascii_case(name))
    };
    let has_read_all =
        kind == FaultKind::User && core.has_read_all_input() && text.contains("(read)");
    let habit = if irritants.contains(&Value::Eof) && text.contains("(read)") || has_read_all {
        "the input has ended. MIT Scheme stops quietly there"
    } else if kind == FaultKind::User && irritants.iter().any(has_other_case) {
        "this symbol is also written in another case. MIT Scheme ignores case"
    } else {
        return None;
    };
    Some(format!("{habit}, and so does cinq with --dialect mit"))
}

/// Chez Scheme's `sort` takes the comparison first, and its `remove` takes an item.
fn chez_habit(machine: &Machine, kind: FaultKind) -> Option<String> {
    let core = &machine.core;
    machine.dialect().filter(|dialect| dialect.0 == Dialect::PLAIN && kind == FaultKind::Type)?;
    let call = core.code.detail(core.user_subject()?).span.text();
    let is_habit = ["(sort <", "(sort >", "(sort (lambda", "(sort string", "(remove '"];
    let help = "Chez Scheme takes these arguments, and so does cinq with --dialect chez";
    is_habit.iter().any(|start| call.starts_with(start)).then(|| help.to_owned())
}

/// The first of the closest candidates, if it is close enough to be a slip.
pub(crate) fn nearest(name: &str, candidates: impl Iterator<Item = String>) -> Option<String> {
    let length = name.chars().count();
    let most = (length / 3).clamp(1, 3);
    let similar =
        candidates.filter(|other| length <= 100 && other.chars().count().abs_diff(length) <= most);
    let scored = similar.map(|other| (strsim::osa_distance(name, &other), other));
    let close = scored.filter(|&(distance, _)| (1..=most).contains(&distance) && distance < length);
    // A forgotten last character, as in `set` for `set!`, is the likeliest slip.
    close
        .min_by_key(|(distance, other)| (*distance, !other.starts_with(name)))
        .map(|(_, other)| other)
}

/// The prefix form of a name such as `n-1`, in which a variable was written with an infix operator.
fn infix(name: &str, is_bound: impl Fn(&str) -> bool) -> Option<String> {
    name.match_indices(['+', '-', '*', '/']).find_map(|(at, operator)| {
        let (left, right) = (&name[..at], &name[at + 1..]);
        (is_bound(left) && (is_bound(right) || right.parse::<u64>().is_ok()))
            .then(|| format!("({operator} {left} {right})"))
    })
}

/// The line of a top-level definition of `name` that has not run yet.
fn defined_later(machine: &Machine, name: &str) -> Option<usize> {
    machine.core.program.pending.iter().find_map(|form| {
        let span = match form {
            Pending::Read(form) => &form.syntax.span,
            Pending::Linked(root) => machine.expr(*root).span(),
        };
        let mut words = span
            .text()
            .split(|c: char| c.is_whitespace() || "()[]".contains(c))
            .filter(|w| !w.is_empty());
        (words.next() == Some("define") && words.next() == Some(name))
            .then(|| span.line_and_column().0)
    })
}

impl Machine {
    /// Every name and keyword that the program can use at top level, sorted, for completion.
    pub fn names(&self) -> Vec<String> {
        let core = &self.core;
        let mut names: BTreeSet<String> =
            core.defined_names().iter().map(|name| name.to_string()).collect();
        if core.is_scheme() {
            let expander = &core.program.expander;
            names.extend(expander.keywords(Namespace::PROGRAM).iter().map(|name| name.to_string()));
            names.extend(expander.prelude_names(Namespace::PROGRAM).iter().map(|n| n.to_string()));
            match expander.imported_names(Namespace::PROGRAM) {
                Some(imported) => names.extend(imported.iter().map(|name| name.to_string())),
                None => {
                    let is_public =
                        |name: &&str| !name.starts_with('%') && bare_name(name) == *name;
                    names.extend(library::common_names().filter(is_public).map(str::to_owned));
                }
            }
        } else {
            names.extend(
                mini::KEYWORDS.into_iter().chain(Op::all().map(Op::name)).map(str::to_owned),
            );
        }
        names.into_iter().collect()
    }

    /// The names that are lexically in scope at `node`, innermost first.
    pub(crate) fn names_around(&self, node: NodeId) -> Vec<String> {
        let code = &self.core.code;
        let scopes = std::iter::successors(Some(node), |&node| code.detail(node).scope.get());
        let binders = scopes.skip(1).flat_map(|scope| &code.detail(scope).binders);
        binders.filter(|binder| !binder.hidden).map(|binder| binder.name.to_string()).collect()
    }
}
