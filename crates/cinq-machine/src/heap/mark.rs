//! Finding what is reachable, with a work list in place of recursion.

use std::marker::PhantomData;

use super::{Arena, Closure, Env, Heap, Object, Operand, PackedPair, Pair, Place, Ref, Slots};
use crate::code::{Code, NodeId};
use crate::ctx::{Frame, Frozen};
use crate::value::Value;

/// A set of objects of one arena.
#[derive(Clone)]
pub(super) struct MarkSet<T> {
    marked: Vec<bool>,
    count: usize,
    of: PhantomData<fn() -> T>,
}

impl<T> Default for MarkSet<T> {
    fn default() -> Self {
        MarkSet { marked: Vec::new(), count: 0, of: PhantomData }
    }
}

impl<T> MarkSet<T> {
    fn cover(&mut self, arena: &Arena<T>) {
        self.marked.resize(arena.slot_limit(), false);
    }

    /// Whether `reference` was in the set.
    #[inline(always)]
    fn remove(&mut self, reference: Ref<T>) -> bool {
        match self.marked.get_mut(reference.slot()) {
            Some(marked @ true) => {
                (*marked, self.count) = (false, self.count - 1);
                true
            }
            _ => false,
        }
    }

    #[inline]
    pub(super) fn contains(&self, reference: Ref<T>) -> bool {
        self.marked.get(reference.slot()).is_some_and(|&marked| marked)
    }

    /// Whether `reference` is an object that was not yet in the set.
    #[inline]
    fn insert(&mut self, reference: Ref<T>) -> bool {
        let fresh =
            reference != Ref::NONE && !std::mem::replace(&mut self.marked[reference.slot()], true);
        self.count += usize::from(fresh);
        fresh
    }

    fn bytes(&self) -> usize {
        self.count * Arena::<T>::SLOT_BYTES
    }
}

/// The objects and code reached from the roots given so far.
#[derive(Clone, Default)]
pub struct Marks {
    pub(super) pairs: MarkSet<PackedPair>,
    pub(super) closures: MarkSet<Closure>,
    pub(super) envs: MarkSet<Env>,
    pub(super) frozen: MarkSet<Frozen>,
    pub(super) objects: MarkSet<Object>,
    /// By node: whether it is the root of a reachable top-level form.
    pub(crate) forms: Vec<bool>,
    pub(crate) extra_bytes: usize,
    /// Marked, but not yet looked into.
    grey: Vec<Grey>,
    /// Roots of the next minor collection: old objects that were overwritten, and are unmarked until
    /// then, and the values stored into large ones.
    remembered: Vec<Value>,
    remembered_envs: Vec<Ref<Env>>,
}

#[derive(Clone, Copy)]
enum Grey {
    Pair(Ref<PackedPair>),
    Closure(Ref<Closure>),
    Env(Ref<Env>),
    Frozen(Ref<Frozen>),
    Object(Ref<Object>),
    Form(NodeId),
}

impl Marks {
    pub(crate) fn new(heap: &Heap, code: &Code) -> Marks {
        Marks::default().reopened(heap, code)
    }

    /// Makes room for what has been allocated since, and starts from the remembered roots.
    pub(super) fn reopened(mut self, heap: &Heap, code: &Code) -> Marks {
        self.pairs.cover(&heap.pairs);
        self.closures.cover(&heap.closures);
        self.envs.cover(&heap.envs);
        self.frozen.cover(&heap.frozen);
        self.objects.cover(&heap.objects);
        self.forms.resize(code.node_limit(), false);
        while let Some(value) = self.remembered.pop() {
            self.value(value);
        }
        while let Some(env) = self.remembered_envs.pop() {
            self.env(env);
        }
        self
    }

    #[inline(always)]
    pub(super) fn revisit_pair(&mut self, pair: Ref<PackedPair>) {
        if self.pairs.remove(pair) {
            self.keep(Value::Pair(pair));
        }
    }

    #[inline(always)]
    pub(super) fn revisit_object(&mut self, object: Ref<Object>) {
        if self.objects.remove(object) {
            self.keep(Value::Object(object));
        }
    }

    #[inline(always)]
    pub(super) fn revisit_env(&mut self, env: Ref<Env>) {
        if self.envs.remove(env) {
            self.remembered_envs.push(env);
        }
    }

    #[cold]
    pub(super) fn keep(&mut self, value: Value) {
        self.remembered.push(value);
    }

    /// Whether `value` is an object that is not marked.
    #[inline]
    pub(super) fn is_young(&self, value: Value) -> bool {
        match value {
            Value::Pair(pair) => !self.pairs.contains(pair),
            Value::Closure(closure) => !self.closures.contains(closure),
            Value::Object(object) | Value::Operand(object) => !self.objects.contains(object),
            _ => false,
        }
    }

    /// How many pairs, closures, environment frames and other objects were reached.
    pub fn objects(&self) -> usize {
        self.pairs.count + self.closures.count + self.envs.count + self.objects.count
    }

    /// How many frames of continuations were reached.
    pub fn frozen_frames(&self) -> usize {
        self.frozen.count
    }

    pub(crate) fn bytes(&self) -> usize {
        self.pairs.bytes()
            + self.closures.bytes()
            + self.envs.bytes()
            + self.frozen.bytes()
            + self.objects.bytes()
            + self.extra_bytes
    }

    #[inline(always)]
    pub(crate) fn value(&mut self, value: Value) {
        match value {
            Value::Pair(pair) if self.pairs.insert(pair) => self.grey.push(Grey::Pair(pair)),
            Value::Closure(closure) if self.closures.insert(closure) => {
                self.grey.push(Grey::Closure(closure));
            }
            Value::Object(object) | Value::Operand(object) if self.objects.insert(object) => {
                self.grey.push(Grey::Object(object));
            }
            _ => {}
        }
    }

    #[inline(always)]
    pub(crate) fn env(&mut self, env: Ref<Env>) {
        if self.envs.insert(env) {
            self.grey.push(Grey::Env(env));
        }
    }

    #[inline]
    pub(crate) fn continuation(&mut self, top: Ref<Frozen>) {
        if self.frozen.insert(top) {
            self.grey.push(Grey::Frozen(top));
        }
    }

    /// Code lives and dies by whole top-level forms.
    #[inline(always)]
    pub(crate) fn node(&mut self, code: &Code, node: NodeId) {
        let root = code[node].root;
        if !std::mem::replace(&mut self.forms[root.index()], true) {
            self.grey.push(Grey::Form(root));
        }
    }

    #[inline(always)]
    pub(crate) fn frame(&mut self, code: &Code, frame: Frame) {
        self.node(code, frame.hole);
        self.env(frame.env);
    }

    /// Marks everything that the marked objects reach.
    pub(crate) fn close(&mut self, heap: &Heap, code: &Code) {
        while let Some(grey) = self.grey.pop() {
            match grey {
                Grey::Pair(pair) => {
                    let Pair { car, cdr } = heap.pairs[pair].get();
                    self.value(cdr);
                    self.value(car);
                }
                Grey::Closure(closure) => {
                    let Closure { lambda, env } = heap.closures[closure];
                    self.node(code, lambda);
                    self.env(env);
                }
                Grey::Env(env) => {
                    let env = &heap.envs[env];
                    self.node(code, env.scope);
                    self.env(env.parent);
                    self.slots(&env.slots);
                }
                Grey::Frozen(frozen) => {
                    let frozen = &heap.frozen[frozen];
                    self.continuation(frozen.below);
                    self.frame(code, frozen.frame);
                    self.slots(&frozen.held);
                }
                Grey::Object(object) => self.object(&heap.objects[object], code),
                Grey::Form(root) => {
                    code.constants(root).iter().for_each(|&value| self.value(value))
                }
            }
        }
    }

    #[inline(always)]
    fn slots(&mut self, slots: &Slots) {
        self.extra_bytes += size_of_val(slots.far());
        for value in slots.iter() {
            self.value(value);
        }
    }

    fn object(&mut self, object: &Object, code: &Code) {
        self.extra_bytes += object.extra_bytes();
        object.each_value(|value| self.value(value));
        match *object {
            Object::Continuation { top, .. } => self.continuation(top),
            Object::Operand(Operand::Location(Place::Slot(env, _))) => self.env(env),
            Object::Operand(Operand::Delayed(expr, env)) => {
                self.node(code, expr);
                self.env(env);
            }
            _ => {}
        }
    }
}
