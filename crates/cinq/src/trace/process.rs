//! CTX as the substitution model writes it: the user's text, with values in place of variables.

use std::sync::Arc;

use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::ctx::Tag;
use cinq_machine::heap::{Env, Object, Operand, Ref};
use cinq_machine::print::cut;
use cinq_machine::value::Value;
use cinq_syntax::reader::one_line;
use cinq_syntax::source::Span;

use crate::{Frame, Machine};

/// A deeper CTX shows half this many frames from each end.
pub(super) const MOST_FRAMES: usize = 64;

/// The most characters of a value, and of the text on either side of one frame's hole.
const VALUE_WIDTH: usize = 48;
const SIDE_WIDTH: usize = 96;

/// The most arguments shown, and subexpressions or environments searched for one frame.
const ARGUMENTS: usize = 12;
const SEARCHED: usize = 128;

/// How deeply operands that were passed unevaluated are shown inside each other.
const NESTING: usize = 4;

/// The text on either side of a hole.
#[derive(Default)]
pub(super) struct Context {
    before: String,
    after: String,
}

impl Context {
    fn of<'m>(frames: impl Iterator<Item = Frame<'m>>) -> Context {
        let sides: Vec<_> = frames.filter_map(|frame| sides(&frame)).collect();
        Context {
            before: sides.iter().rev().map(|side| &*side.before).collect(),
            after: sides.iter().map(|side| &*side.after).collect(),
        }
    }

    fn around(&self, text: &str) -> String {
        format!("{}{text}{}", self.before, self.after)
    }
}

/// The lowest frames, if CTX is too deep to show whole. This walks all of CTX.
pub(super) fn outermost(machine: &Machine) -> Option<Arc<Context>> {
    let inner = || machine.frames().skip(machine.depth() - MOST_FRAMES / 2);
    (machine.depth() > MOST_FRAMES).then(|| Arc::new(Context::of(inner())))
}

/// `focus` inside the lowest `depth` frames of CTX.
pub(super) fn line(
    machine: &Machine,
    focus: String,
    depth: usize,
    outermost: Option<&Context>,
) -> String {
    let frames = machine.frames().skip(machine.depth().saturating_sub(depth));
    if depth <= MOST_FRAMES {
        return Context::of(frames).around(&focus);
    }
    let inner = Context::of(frames.take(MOST_FRAMES / 2)).around(&focus);
    let middle = format!("… {} more … {inner} …", depth - MOST_FRAMES);
    outermost.unwrap_or(&Context::default()).around(&middle)
}

pub(super) fn name(name: &str) -> String {
    cut(name.chars().take(VALUE_WIDTH + 1).collect(), VALUE_WIDTH)
}

/// A procedure without a name, such as `(lambda (x) …)`.
pub(super) fn lambda(machine: &Machine, lambda: NodeId) -> String {
    let binders = machine.core.code.detail(lambda).binders.iter().take(ARGUMENTS);
    let names: Vec<_> = binders.map(|binder| name(&binder.name)).collect();
    format!("(lambda ({}) …)", names.join(" "))
}

pub(super) fn call(machine: &Machine, operator: String, arguments: &[Value]) -> String {
    let shown = arguments.iter().take(ARGUMENTS).map(|&value| operand(machine, value, NESTING));
    let more = (arguments.len() > ARGUMENTS).then(|| "…".to_owned());
    format!("({})", [operator].into_iter().chain(shown).chain(more).collect::<Vec<_>>().join(" "))
}

/// The value in VAL: an operand, unless nothing waits for it.
pub(super) fn result(value: crate::Value<'_>) -> String {
    match value.machine.depth() {
        0 => value.abbreviated(MOST_FRAMES * VALUE_WIDTH),
        _ => operand(value.machine, value.value, NESTING),
    }
}

/// `value` as an expression.
fn operand(machine: &Machine, value: Value, nesting: usize) -> String {
    let (core, view) = (&machine.core, machine.view(value));
    match value {
        Value::Pair(_) | Value::Nil | Value::Symbol(_) => {
            format!("'{}", view.abbreviated(VALUE_WIDTH))
        }
        Value::Closure(closure) if view.procedure_name().is_none() => {
            lambda(machine, core.heap.closures[closure].lambda)
        }
        Value::Operand(_) if nesting == 0 => "…".into(),
        Value::Operand(wrapper) => match core.heap.objects[wrapper] {
            Object::Operand(Operand::Forced(value)) => operand(machine, value, nesting - 1),
            Object::Operand(Operand::Location(at)) => operand(machine, core.fetch(at), nesting - 1),
            Object::Operand(Operand::Delayed(exp, env)) => {
                let span = machine.expr(exp).span();
                let values = variables(machine, exp, None, env, nesting - 1);
                cut(substitute(span, span.start, span.end, &values), SIDE_WIDTH)
            }
            _ => view.abbreviated(VALUE_WIDTH),
        },
        _ => view.as_operand(VALUE_WIDTH),
    }
}

/// What `frame` adds on either side of its hole, unless it is not the user's concern.
fn sides(frame: &Frame<'_>) -> Option<Context> {
    let (machine, code) = (frame.machine, &frame.machine.core.code);
    let (hole, form) = (frame.hole(), frame.form());
    let named = |head: &str| Some(Context { before: format!("({head} "), after: ")".into() });
    match frame.frame.tag {
        _ if code[hole.node].library => return None,
        Tag::Force => return None,
        Tag::Return => return named("return"),
        Tag::Library => {
            let text = hole.abbreviated(VALUE_WIDTH);
            let head = text.strip_prefix(['(', '['])?.split([' ', '(', ')']).next()?;
            return named(format!("{head} …").trim_start());
        }
        Tag::Begin => return Some(sequence(frame)),
        _ => {}
    }
    let (whole, inner) = (form.span(), hole.span());
    if !whole.contains(inner) || whole == inner {
        return None;
    }
    // A derived form is several expressions with one span.
    let outwards = std::iter::successors(Some(form.node), |&node| code[node].parent.get());
    let same = outwards.take(SEARCHED).take_while(|&node| machine.expr(node).span() == whole);
    let top = same.last().unwrap_or(form.node);
    let mut values = variables(machine, top, Some(hole.node), frame.frame.env, NESTING);
    for (part, &value) in code.in_turn(form.node).zip(&frame.held).take(SEARCHED) {
        let is_name = matches!(code[part].kind, Kind::Variable(_))
            && machine.core.heap.is_procedure(value)
            && (machine.view(value).procedure_name().is_none() || !is_local(machine, part));
        let span = machine.expr(part).span();
        if !is_name && whole.contains(span) && !span.contains(inner) {
            values.insert(0, (span, operand(machine, value, NESTING)));
        }
    }
    values.sort_by_key(|(span, _)| span.start);
    let mut before = substitute(whole, whole.start, inner.start, &values);
    let mut after = substitute(whole, inner.end, whole.end, &values);
    if before.chars().count() > SIDE_WIDTH {
        before = cut(before, SIDE_WIDTH) + " ";
    }
    if after.chars().count() > SIDE_WIDTH {
        after = " …)".into();
    }
    Some(Context { before, after })
}

/// A body has no `begin` in its text, so one is made from what is left of it.
fn sequence(frame: &Frame<'_>) -> Context {
    let (machine, code) = (frame.machine, &frame.machine.core.code);
    let rest = std::iter::successors(Some(frame.frame.hole), |&node| code[node].next.get());
    let mut after = String::new();
    for part in rest.skip(1) {
        let span = machine.expr(part).span();
        let values = variables(machine, part, None, frame.frame.env, NESTING);
        let text = substitute(span, span.start, span.end, &values);
        // What a derived form such as `do` adds has the span of the whole form.
        if after.len() + text.len() > SIDE_WIDTH || span.contains(frame.hole().span()) {
            after += " …";
            break;
        }
        after = format!("{after} {text}");
    }
    Context { before: "(begin ".into(), after: after + ")" }
}

fn is_local(machine: &Machine, node: NodeId) -> bool {
    matches!(machine.core.code[node].kind, Kind::Variable(Address::Local { .. }))
}

/// The uses, in `exp` but outside `hole`, of variables of `env` that never change, with their
/// values, in the order of the text.
fn variables(
    machine: &Machine,
    exp: NodeId,
    hole: Option<NodeId>,
    env: Ref<Env>,
    nesting: usize,
) -> Vec<(&Span, String)> {
    let (core, mut parts, mut found) = (&machine.core, vec![exp], Vec::new());
    let mut next = 0;
    while let Some(&node) = parts.get(next) {
        next += 1;
        let room = SEARCHED - parts.len();
        parts.extend(core.code.children(node).take(room).filter(|&part| Some(part) != hole));
        if let Some(value) = fixed_value(machine, node, env).filter(|_| found.len() < ARGUMENTS) {
            found.push((machine.expr(node).span(), operand(machine, value, nesting)));
        }
    }
    found.sort_by_key(|(span, _)| span.start);
    found
}

fn fixed_value(machine: &Machine, node: NodeId, env: Ref<Env>) -> Option<Value> {
    let core = &machine.core;
    let Kind::Variable(Address::Local { depth, index }) = core.code[node].kind else { return None };
    if core.variants().dynamic_scope || depth as usize > SEARCHED {
        return None;
    }
    let (scope, index) = (core.code.binding_form(node, depth)?, index as usize);
    let frames = std::iter::successors(env.get(), |&env| core.heap.envs[env].parent.get());
    let frame = frames.take(SEARCHED).map(|env| &core.heap.envs[env]).find(|f| f.scope == scope)?;
    let (detail, value) = (core.code.detail(scope), frame.slots.get(index));
    let may_change = detail.assigned.get(index) == Some(&true) || value == Value::Unassigned;
    let is_anonymous = core.heap.is_procedure(value) && core.procedure_name(value).is_none();
    (!may_change && !is_anonymous && !detail.binders.get(index)?.hidden).then_some(value)
}

/// The text from `start` to `end` of `whole`'s source on one line, with `values` in their places.
/// It stops soon after it is too long to show.
fn substitute(whole: &Span, start: u32, end: u32, values: &[(&Span, String)]) -> String {
    let slice = |from: u32, to: u32| {
        let text = whole.source.text.get(from as usize..to as usize).unwrap_or("");
        &text[..text.floor_char_boundary(32 * SIDE_WIDTH)]
    };
    // The marks at the ends keep the spaces there.
    let (mut text, mut at) = (String::from("□"), start);
    for (span, value) in values {
        if whole.contains(span) && at <= span.start && span.end <= end {
            text += slice(at, span.start);
            text += value;
            at = span.end;
        }
    }
    let line = one_line(&(text + slice(at, end) + "□"));
    let line = line.strip_prefix('□').unwrap_or(&line);
    line.strip_suffix('□').unwrap_or(line).to_owned()
}
