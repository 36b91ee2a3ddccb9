//! Giving ids to environments, frames and objects, and defining each when it is first mentioned.
//!
//! Ids are given in the order of mention, and contents wait in a queue, so that neither heap keys
//! nor the depth of a structure matter.

use std::collections::{HashMap, VecDeque};

use cinq_machine::code::NodeId;
use cinq_machine::ctx::{self, Frozen};
use cinq_machine::heap::{self, Heap, Ref};
use cinq_machine::value::Value;

use super::expressions::Expressions;
use super::format::{self, Binding, Definitions, Id, ROOT};
use super::shadow::{Pruning, Shadow};
use crate::{Frame, Machine};

/// A frame that holds more values than this names the frame that held all but the last.
const MOST_REPEATED_VALUES: usize = 32;

/// What a trace has defined so far.
#[derive(Default)]
pub(super) struct Known {
    pub ctx: Shadow<KnownFrame>,
    expressions: Expressions,
    pub envs: HashMap<Ref<heap::Env>, Id>,
    pub objects: HashMap<Value, Id>,
    last_frame: Id,
    last_env: Id,
    last_object: Id,
    pruning: Pruning,
}

#[derive(Clone, Copy, Default)]
pub(super) struct KnownFrame {
    pub id: Id,
    /// The user's expression that it, or the nearest of the user's frames below it, waits for.
    pub site: Option<Id>,
}

/// Something with an id whose contents are not yet written.
enum Undefined {
    Env(Id, Ref<heap::Env>),
    Object(Id, Value),
}

/// Encodes parts of one state of a machine.
pub(super) struct Encoder<'a> {
    pub machine: &'a Machine,
    pub known: &'a mut Known,
    new: Definitions,
    queue: VecDeque<Undefined>,
}

impl<'a> Encoder<'a> {
    pub fn new(machine: &'a Machine, known: &'a mut Known) -> Encoder<'a> {
        Encoder { machine, known, new: Definitions::default(), queue: VecDeque::new() }
    }

    /// Defines everything that has been mentioned, and all that it reaches.
    pub fn finish(mut self) -> Definitions {
        while let Some(undefined) = self.queue.pop_front() {
            match undefined {
                Undefined::Env(id, env) => self.define_env(id, env),
                Undefined::Object(id, value) => {
                    let object = self.object(id, value);
                    self.new.objects.push(object);
                }
            }
        }
        let (known, heap) = (self.known, &self.machine.core.heap);
        if known.pruning.is_due(known.envs.len() + known.objects.len()) {
            known.envs.retain(|&env, _| heap.envs.contains(env));
            known.objects.retain(|&value, _| is_allocated(heap, value));
            known.pruning.done(known.envs.len() + known.objects.len());
        }
        self.new
    }

    pub fn registers(&mut self) -> format::Registers {
        let machine = self.machine;
        format::Registers {
            next: machine.label().name(),
            exp: machine.exp().map(|exp| self.exp(exp.node)),
            env: machine.env().map(|env| self.env(env.env)),
            val: machine.val().map(|val| self.value(val.value)),
            clo: machine.clo().map(|clo| self.value(clo.value)),
            args: machine.clo().map(|_| self.values(machine.core.args.iter().copied())),
        }
    }

    pub fn exp(&mut self, node: NodeId) -> Id {
        self.known.expressions.id(self.machine.expr(node), &mut self.new)
    }

    pub fn env(&mut self, env: Ref<heap::Env>) -> Id {
        let Some(env) = env.get() else { return ROOT };
        *self.known.envs.entry(env).or_insert_with(|| {
            self.known.last_env += 1;
            self.queue.push_back(Undefined::Env(self.known.last_env, env));
            self.known.last_env
        })
    }

    pub fn value(&mut self, value: Value) -> format::Value {
        if !is_allocated(&self.machine.core.heap, value) {
            return format::Value::Atom(self.machine.view(value).to_string());
        }
        let id = self.known.objects.entry(identity(value)).or_insert_with(|| {
            self.known.last_object += 1;
            self.queue.push_back(Undefined::Object(self.known.last_object, identity(value)));
            self.known.last_object
        });
        format::Value::Object { r#ref: *id }
    }

    pub fn values(&mut self, values: impl IntoIterator<Item = Value>) -> Vec<format::Value> {
        values.into_iter().map(|value| self.value(value)).collect()
    }

    pub fn bindings(&mut self, env: crate::Env<'_>) -> Vec<Binding> {
        let bindings = env.bindings().into_iter();
        bindings
            .map(|(name, v)| Binding { name: name.into(), value: self.value(v.value) })
            .collect()
    }

    fn define_env(&mut self, id: Id, env: Ref<heap::Env>) {
        let machine = self.machine;
        let heap::Env { parent, scope, .. } = machine.core.heap.envs[env];
        let (parent, exp) = (self.env(parent), self.exp(scope));
        let name = machine.expr(scope).name().map(str::to_owned);
        let bindings = self.bindings(crate::Env { machine, env });
        self.new.envs.push(format::Env { id, parent, exp, name, bindings });
    }

    /// Defines all of CTX, and follows it from here.
    pub fn whole_ctx(&mut self) -> Id {
        let (live, base) = self.machine.core.ctx.parts();
        self.continuation(base);
        self.known.ctx.restart(&self.machine.core);
        let frames: Vec<_> = self.machine.frames().take(live).collect();
        frames.into_iter().rev().for_each(|frame| self.push(frame, None));
        self.known.ctx.top().id
    }

    /// Defines the frame on top of CTX, which has taken the place of the frame `popped`, if any.
    pub fn push(&mut self, frame: Frame<'_>, popped: Option<Id>) {
        let continues = popped.filter(|_| frame.held.len() > MOST_REPEATED_VALUES);
        let known = self.define_frame(&frame, self.known.ctx.top(), continues);
        self.known.ctx.push(known);
    }

    /// The id of the frame `top`.
    pub fn continuation(&mut self, top: Ref<Frozen>) -> Id {
        let machine = self.machine;
        let note = |ctx: &Shadow<KnownFrame>, frame| ctx.of(frame).copied().unwrap_or_default();
        for at in self.known.ctx.unnoted(&machine.core, top) {
            let frozen = &machine.core.heap.frozen[at];
            let held = frozen.values(&machine.core.code).collect();
            let frame = Frame { machine, frame: frozen.frame, held };
            let known = self.define_frame(&frame, note(&self.known.ctx, frozen.below), None);
            self.known.ctx.set(at, known);
        }
        note(&self.known.ctx, top).id
    }

    fn define_frame(
        &mut self,
        frame: &Frame<'_>,
        below: KnownFrame,
        continues: Option<Id>,
    ) -> KnownFrame {
        self.known.last_frame += 1;
        let ctx::Frame { hole: node, .. } = frame.frame;
        let (id, form, hole) = (self.known.last_frame, self.exp(frame.form().node), self.exp(node));
        let repeated = continues.map_or(0, |_| frame.held.len() - 1);
        let definition = format::Frame {
            id,
            below: below.id,
            tag: frame.tag(),
            form,
            hole,
            continues,
            values: self.values(frame.held[repeated..].iter().copied()),
            env: frame.env().map(|env| self.env(env.env)),
            text: frame.to_string(),
            waiting: frame.waiting(),
        };
        self.new.frames.push(definition);
        KnownFrame {
            id,
            site: if self.machine.core.code[node].library { below.site } else { Some(hole) },
        }
    }
}

/// Stores name an operand as they name any object.
fn identity(value: Value) -> Value {
    if let Value::Operand(operand) = value { Value::Object(operand) } else { value }
}

/// Whether `value` is on the heap, and has not been collected.
pub(super) fn is_allocated(heap: &Heap, value: Value) -> bool {
    match identity(value) {
        Value::Pair(pair) => heap.pairs.contains(pair),
        Value::Closure(closure) => heap.closures.contains(closure),
        Value::Object(object) => heap.objects.contains(object),
        _ => false,
    }
}
