//! Finding what is reachable, with a work list in place of recursion.

use super::mark_set::MarkSet;
use super::prune::Pruning;
use super::{Closure, Env, Heap, Object, Operand, PackedPair, Place, Ref, Slots};
use crate::code::{Code, NodeId};
use crate::ctx::{Frame, Frozen};
use crate::value::{Parts, Sort, Value};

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
    pub(super) follows_code: bool,
    /// Whether to pass over the environments that frames keep only for a watcher.
    pub(crate) skips_spare_envs: bool,
    pub(super) pruning: Option<Box<Pruning>>,
    pub(super) grey: Grey,
    /// Roots of the next minor collection: old objects that were overwritten, and are unmarked until
    /// then, and the values stored into large ones.
    remembered: Vec<Value>,
    remembered_envs: Vec<Ref<Env>>,
}

/// What is marked, but not yet looked into.
#[derive(Clone, Default)]
pub(super) struct Grey {
    pairs: Vec<Ref<PackedPair>>,
    closures: Vec<Ref<Closure>>,
    envs: Vec<Ref<Env>>,
    frozen: Vec<Ref<Frozen>>,
    objects: Vec<Ref<Object>>,
    forms: Vec<NodeId>,
}

impl Marks {
    pub(crate) fn new(heap: &Heap, code: &Code) -> Marks {
        Marks { follows_code: true, ..Marks::default() }.reopened(heap, code)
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

    /// Gives up looking into what has been marked.
    pub(crate) fn without_tracing(self) -> Marks {
        Marks { grey: Grey::default(), ..self }
    }

    /// Has the next minor collection look into `pair` again. It says whether the pair was old.
    #[inline(always)]
    pub(super) fn revisit_pair(&mut self, pair: Ref<PackedPair>) -> bool {
        self.pairs.remove(pair).then(|| self.keep(Value::Pair(pair))).is_some()
    }

    #[inline(always)]
    pub(super) fn revisit_object(&mut self, object: Ref<Object>) -> bool {
        self.objects.remove(object).then(|| self.keep(Value::Object(object))).is_some()
    }

    #[inline(always)]
    pub(super) fn revisit_env(&mut self, env: Ref<Env>) -> bool {
        self.envs.remove(env).then(|| self.remembered_envs.push(env)).is_some()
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
        self.parts(value.parts());
    }

    #[inline(always)]
    pub(crate) fn parts(&mut self, Parts { sort, word }: Parts) {
        match sort {
            Sort::Pair => self.pairs.reach(Ref::from_word(word), &mut self.grey.pairs),
            Sort::Closure => self.closures.reach(Ref::from_word(word), &mut self.grey.closures),
            Sort::Object | Sort::Operand => {
                self.objects.reach(Ref::from_word(word), &mut self.grey.objects)
            }
            _ => {}
        }
    }

    #[inline(always)]
    pub(crate) fn env(&mut self, env: Ref<Env>) {
        self.envs.reach(env, &mut self.grey.envs);
    }

    #[inline]
    pub(crate) fn continuation(&mut self, top: Ref<Frozen>) {
        self.frozen.reach(top, &mut self.grey.frozen);
    }

    /// Code lives and dies by whole top-level forms.
    #[inline(always)]
    pub(crate) fn node(&mut self, code: &Code, node: NodeId) {
        if self.follows_code && !std::mem::replace(&mut self.forms[code[node].root.index()], true) {
            self.grey.forms.push(code[node].root);
        }
    }

    #[inline(always)]
    pub(crate) fn frame(&mut self, code: &Code, frame: Frame) {
        self.node(code, frame.hole);
        if !self.skips_spare_envs || frame.tag.needs_env(code, frame.hole) {
            self.env(frame.env);
        }
    }

    /// Marks everything that the marked objects reach.
    pub(crate) fn close(&mut self, heap: &Heap, code: &Code) {
        let mut pruning = self.pruning.take();
        loop {
            if let Some(pair) = self.grey.pairs.pop() {
                self.list(heap, pair);
            } else if let Some(closure) = self.grey.closures.pop() {
                let closure = heap.closures[closure];
                self.node(code, closure.lambda);
                let env = match &mut pruning {
                    Some(pruning) => self.captured(pruning, closure, heap, code),
                    None => closure.env,
                };
                self.frames_out_from(heap, code, env);
            } else if let Some(env) = self.grey.envs.pop() {
                let parent = self.variables(&heap.envs[env], code);
                self.frames_out_from(heap, code, parent);
            } else if let Some(object) = self.grey.objects.pop() {
                self.object(&heap.objects[object], code);
            } else if let Some(frozen) = self.grey.frozen.pop() {
                let frozen = &heap.frozen[frozen];
                self.continuation(frozen.below);
                self.frame(code, frozen.frame);
                self.slots(&frozen.held);
            } else if let Some(root) = self.grey.forms.pop() {
                code.constants(root).iter().for_each(|&value| self.value(value));
            } else {
                break;
            }
        }
        self.pruning = pruning;
    }

    /// Follows the cdrs without the work list.
    #[inline(always)]
    fn list(&mut self, heap: &Heap, mut pair: Ref<PackedPair>) {
        loop {
            let (car, cdr) = (heap.pairs[pair].field(0), heap.pairs[pair].field(1));
            self.parts(car);
            if cdr.sort != Sort::Pair {
                return self.parts(cdr);
            }
            pair = Ref::from_word(cdr.word);
            if !self.pairs.insert(pair) {
                return;
            }
        }
    }

    #[inline(always)]
    fn frames_out_from(&mut self, heap: &Heap, code: &Code, mut env: Ref<Env>) {
        while self.envs.insert(env) {
            env = self.variables(&heap.envs[env], code);
        }
    }

    /// Looks into one frame, and gives its parent.
    #[inline(always)]
    fn variables(&mut self, env: &Env, code: &Code) -> Ref<Env> {
        self.node(code, env.scope);
        self.slots(&env.slots);
        env.parent
    }

    #[inline(always)]
    fn slots(&mut self, slots: &Slots) {
        self.extra_bytes += size_of_val(slots.far());
        for index in 0..slots.capacity() {
            self.parts(slots.parts(index).unwrap_or(Parts::UNSPECIFIED));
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
