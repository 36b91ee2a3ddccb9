//! The state of a machine as text of bounded size, however large the state is.

use cinq::{Env, Expr, Machine, Value};
use serde::Serialize;

use crate::text::grouped;

/// The most frames that are walked in order to fold them or to reach the bottom one.
const MOST_WALKED: usize = 20_000;

/// The most frames of an environment that are shown, apart from the global one.
const MOST_SCOPES: usize = 50;

/// The most items on the line of one register.
const MOST_ITEMS: usize = 12;

/// What is said in place of variables that are not known.
pub const DROPPED: &str = "the machine has dropped this call's variables";

/// The five registers by name. Those that the label does not read have no text.
pub fn registers(machine: &Machine, width: usize) -> [(&'static str, Option<String>); 5] {
    let exp = machine.exp().map(|exp| match (exp.library_procedure(), machine.focus()) {
        (Some(procedure), Some(call)) => format!("in {procedure}, for {}", call.abbreviated(width)),
        _ => exp.abbreviated(width),
    });
    let env =
        machine.env().and_then(|env| env.chain().find(|env| !env.is_hidden())).map(|env| match env
            .made_by()
        {
            None => "global".into(),
            Some(maker) => {
                let bindings = env.bindings().into_iter();
                let bindings =
                    bindings.map(|(name, value)| format!("{name} = {}", text(value, width)));
                format!("{} {{{}}}", scope_name(maker), some_of(bindings, ", "))
            }
        });
    let arguments = machine.arguments().map(|arguments| {
        format!("({})", some_of(arguments.into_iter().map(|value| text(value, width)), " "))
    });
    let ctx = format!("({})", some_of(machine.frames().map(|frame| frame.to_string()), " "));
    [
        ("EXP", exp),
        ("ENV", env),
        ("VAL", arguments.or(machine.val().map(|value| text(value, width)))),
        ("CLO", machine.clo().map(|value| text(value, width))),
        ("CTX", Some(ctx)),
    ]
}

fn some_of(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut items: Vec<String> = items.take(MOST_ITEMS + 1).collect();
    if let Some(extra) = items.get_mut(MOST_ITEMS) {
        *extra = "…".into();
    }
    items.join(separator)
}

/// A value in at most `width` characters.
pub fn text(value: Value, width: usize) -> String {
    if value.is_unspecified() { "unspecified".into() } else { value.abbreviated(width) }
}

/// A line of CTX.
#[derive(Clone, Debug, Serialize)]
pub enum Row {
    /// One frame.
    Frame {
        /// Its place, counted from the bottom.
        depth: usize,
        /// Its tag.
        tag: &'static str,
        /// The work that it has left to do.
        waiting: String,
    },
    /// A line that stands for several frames.
    Folded(String),
}

/// CTX in at most `room` rows (but three at least), without its top `skipped` frames. A library's
/// frames take one row, and the bottom frame is kept in sight unless it is very far down.
pub fn stack(machine: &Machine, skipped: usize, room: usize) -> Vec<Row> {
    let more = |count: usize, place: &str| {
        Row::Folded(format!("⋮ {} frame{} {place}", grouped(count), plural(count)))
    };
    let row = |(frame, depth): (cinq::Frame, usize)| Row::Frame {
        depth,
        tag: frame.tag(),
        waiting: frame.waiting(),
    };
    let mut frames = machine.frames().zip((1..=machine.depth()).rev()).skip(skipped).peekable();
    let mut rows = Vec::from_iter((skipped > 0).then(|| more(skipped, "above")));
    while let Some((frame, depth)) = frames.next() {
        if depth + rows.len() > room && rows.len() + 2 >= room.max(3) && depth > 2 {
            let bottom = if depth <= MOST_WALKED { frames.last() } else { None };
            rows.push(more(depth - usize::from(bottom.is_some()), "folded"));
            rows.extend(bottom.map(row));
            break;
        }
        let Some(procedure) = frame.form().library_procedure() else {
            rows.push(row((frame, depth)));
            continue;
        };
        let next = || frames.next_if(|(frame, _)| frame.form().library_procedure().is_some());
        let count = 1 + std::iter::from_fn(next).take(MOST_WALKED - 1).count();
        rows.push(more(count, &format!("in {procedure}")));
    }
    rows
}

/// One frame of an environment.
pub struct Scope<'m> {
    /// The procedure or the keyword that made it.
    pub name: String,
    /// Its variables.
    pub bindings: Vec<(&'m str, Value<'m>)>,
}

/// The frames of `env` that bind something, innermost first, and then the global one.
pub fn scopes<'m>(env: Env<'m>) -> Vec<Scope<'m>> {
    let (mut scopes, mut env) = (Vec::new(), env);
    while let (Some(maker), Some(parent)) = (env.made_by(), env.parent()) {
        if scopes.len() < MOST_SCOPES {
            let scope = Scope { name: scope_name(maker), bindings: env.bindings() };
            scopes.extend(Some(scope).filter(|scope| !scope.bindings.is_empty()));
        }
        env = parent;
    }
    scopes.push(Scope { name: "global".into(), bindings: env.bindings() });
    scopes
}

/// A procedure's name, or else the keyword that made the frame.
fn scope_name(maker: Expr) -> String {
    let start = maker.abbreviated(24);
    let keyword = start.split(['(', '[', ' ', ')']).find(|word| !word.is_empty());
    // The frame of a body is that of its internal definitions.
    let keyword = keyword.map(|keyword| if keyword == "begin" { "define" } else { keyword });
    maker.name().or(keyword).unwrap_or("local").to_owned()
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}
