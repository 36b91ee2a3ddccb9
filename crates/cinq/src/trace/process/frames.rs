//! One frame of CTX, as the text around a hole.

use cinq_machine::Machine;
use cinq_machine::code::{Kind, NodeId};
use cinq_machine::ctx::{Frame, Tag};
use cinq_machine::heap::{Closure, Object, Promise};
use cinq_machine::value::Value;

use super::names::{Names, is_redefined};
use super::printer::{Printer, Progress, Text};
use super::source::{
    Written, first_word, is_part, is_whole, library_procedure, span, syntax, written,
};

/// What a frame adds to a line.
pub(super) enum Piece {
    /// Text around the rest.
    Around(Text),
    /// Nothing: the frames above it belong to the user's call of this library procedure.
    Entry(String),
    /// Work that Scheme cannot write in place, with the library macro that it belongs to.
    Opaque(Option<String>),
    /// The line starts above it, with a form of a loaded file.
    Load,
}

/// Writes the frames of one machine.
pub(super) struct Frames<'a> {
    pub core: &'a Machine,
    pub names: &'a mut Names,
    pub width: usize,
}

impl Frames<'_> {
    /// `is_covered` says that another frame is on top of this one.
    pub fn piece(&mut self, frame: Frame, held: &[Value], is_covered: bool) -> Piece {
        let (core, code) = (self.core, &self.core.code);
        let form = frame.form(code);
        let text = match frame.tag {
            _ if is_load(core, frame, held) => return Piece::Load,
            _ if code[frame.hole].library => self.library(frame, held, is_covered),
            Tag::Library => {
                let name = first_word(span(code, form).text()).map_or("", |(_, name)| name);
                return Piece::Entry(name.to_owned());
            }
            // The first only remembers a value, and the second has already made its jump.
            Tag::Force | Tag::Throw2 => Some(Text::default()),
            Tag::Return => Some(self.between("return", " ", |printer| printer.push(")"))),
            _ => {
                let finished = code.in_turn(form).zip(held.iter().copied()).collect();
                let progress = Progress { hole: frame.hole, finished, is_covered };
                Some(Printer::print(core, self.names, self.width, |printer| {
                    printer.frame(form, frame.env, &progress);
                }))
            }
        };
        match text.filter(|text| !text.is_opaque) {
            Some(text) => Piece::Around(text),
            None => Piece::Opaque(library_macro(core, form)),
        }
    }

    /// The frames of the library that have a plain reading. Its private procedures never change
    /// their arguments, since snapshots may call them.
    fn library(&mut self, frame: Frame, held: &[Value], is_covered: bool) -> Option<Text> {
        let (core, heap) = (self.core, &self.core.heap);
        let procedure = library_procedure(&core.code, frame.hole)?;
        let is_last_operand = frame.tag == Tag::Rand && core.code[frame.hole].next.get().is_none();
        let operator = held.first().filter(|_| is_last_operand);
        let name = operator.and_then(|&operator| core.procedure_name(operator));
        let cdr = |list| heap.pair(list).map_or(Value::Nil, |pair| pair.cdr);
        match (procedure, name, held) {
            (_, Some("%map/1"), &[_, f, _, rest]) => {
                Some(self.then("cons", "map", &[f, cdr(rest)]))
            }
            (_, Some("%map/2"), &[_, f, _, left, right]) => {
                Some(self.then("cons", "map", &[f, cdr(left), cdr(right)]))
            }
            (_, Some("%for-each/1"), &[_, f, _, rest]) => {
                Some(self.then("begin", "for-each", &[f, cdr(rest)]))
            }
            ("call-with-values", Some("apply"), &[_, consumer]) if is_covered => {
                Some(self.receiver(consumer))
            }
            ("call-with-values", Some("%values->list"), _) => Some(Text::default()),
            ("%force", ..)
                if name == Some("%resolve!") || frame.tag == Tag::Begin && is_covered =>
            {
                let promise = held.get(1).copied();
                let promise = promise.or_else(|| Some(heap.envs[frame.env.get()?].slots.get(0)))?;
                matches!(heap.object(promise)?, Object::Promise(Promise::Delayed(_)))
                    .then(Text::default)
            }
            ("%within", ..)
                if frame.tag == Tag::Let && core.code.children(frame.hole).count() == 1 =>
            {
                self.guarded(frame)
            }
            _ => {
                operator?;
                let text = Printer::print(core, self.names, self.width, |printer| {
                    printer.push("(");
                    for &value in held {
                        printer.value(value);
                        printer.push(" ");
                    }
                    printer.hole();
                    printer.push(")");
                });
                text.caveat.is_none().then_some(text)
            }
        }
    }

    /// `(join □ (procedure argument …))`: the rest of a loop over a list.
    fn then(&mut self, join: &str, procedure: &str, arguments: &[Value]) -> Text {
        let core = self.core;
        let text = self.between(join, " ", |printer| {
            printer.push(" ");
            printer.construct(procedure, arguments.iter().copied());
            printer.push(")");
        });
        Text {
            is_opaque: text.is_opaque || is_redefined(core, join) || is_redefined(core, procedure),
            ..text
        }
    }

    /// The values of a producer are awaited by `consumer`.
    fn receiver(&mut self, consumer: Value) -> Text {
        let code = &self.core.code;
        if let Some((form, closure)) = self.macro_that_made(consumer)
            && let Some(producer) = code.children(form).nth(1)
            && matches!(code[producer].kind, Kind::Lambda(_))
            && is_part(code, code[producer].first, form)
        {
            let hole = span(code, code[producer].first);
            return Printer::print(self.core, self.names, self.width, |printer| {
                printer.macro_around(form, closure.env, hole.start..hole.end);
            });
        }
        self.between("call-with-values", " (lambda () ", |printer| {
            printer.push(")");
            printer.operands([consumer]);
        })
    }

    /// The body of a `guard` or `with-handlers` is the thunk that `%within` has called.
    fn guarded(&mut self, frame: Frame) -> Option<Text> {
        let (code, envs) = (&self.core.code, &self.core.heap.envs);
        let mut frames = std::iter::successors(frame.env.get(), |&env| envs[env].parent.get());
        let parameters = frames.find(|&env| envs[env].scope == code[frame.hole].root)?;
        let (form, thunk) = self.macro_that_made(envs[parameters].slots.get(1))?;
        let Written::Library("guard" | "with-handlers") = written(self.core, form) else {
            return None;
        };
        let syntax = syntax(self.core, form)?;
        let body = syntax.as_list()?.get(2..)?;
        let hole = body.first()?.span.start..body.last()?.span.end;
        Some(Printer::print(self.core, self.names, self.width, |printer| {
            printer.macro_around(form, thunk.env, hole.clone());
        }))
    }

    /// The use of a library macro that expands to a call with `procedure` as an operand.
    fn macro_that_made(&self, procedure: Value) -> Option<(NodeId, Closure)> {
        let (code, Value::Closure(closure)) = (&self.core.code, procedure) else { return None };
        let closure = self.core.heap.closures[closure];
        let form = code[closure.lambda].parent.get().filter(|&form| !code[form].library)?;
        let is_use = is_whole(code, form) && !is_whole(code, closure.lambda);
        (is_use && matches!(written(self.core, form), Written::Library(_)))
            .then_some((form, closure))
    }

    /// `(name`, then `gap`, the hole and what `rest` writes.
    fn between(&mut self, name: &str, gap: &str, rest: impl Fn(&mut Printer<'_>)) -> Text {
        Printer::print(self.core, self.names, self.width, |printer| {
            printer.open(name);
            printer.push(gap);
            printer.hole();
            rest(printer);
        })
    }
}

/// The keyword of the library macro whose expansion `node` is a part of.
pub(super) fn library_macro(core: &Machine, node: NodeId) -> Option<String> {
    match written(core, node) {
        Written::Library(keyword) if !core.code[node].library => Some(keyword.to_owned()),
        _ => None,
    }
}

/// Whether `frame` waits for one form of a file that is being loaded.
pub(super) fn is_load(core: &Machine, frame: Frame, held: &[Value]) -> bool {
    let (true, &[_, Value::Closure(each), _, _]) = (core.code[frame.hole].library, held) else {
        return false;
    };
    library_procedure(&core.code, core.heap.closures[each].lambda) == Some("load")
}
