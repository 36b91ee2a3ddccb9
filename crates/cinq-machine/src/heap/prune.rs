//! Forgetting the variables that no code can read any more.
//!
//! In the textbook's model a closure keeps its whole environment, and that is what the debugger
//! and snapshots show. But a stream's thunk may then keep every cell before it. So a host that will
//! not look at environments can turn on *pruning*. A major collection then keeps only the variables
//! that a closure's code mentions, and clears the rest. A frame of CTX still keeps all of its
//! environment.

use super::{Closure, Env, Heap, Marks, Ref};
use crate::code::{Code, SlotSet};
use crate::value::{Parts, Value};

/// The frames that only closures have reached so far.
#[derive(Clone)]
pub(super) struct Pruning {
    /// By frame: the slots that those closures mention.
    mentioned: Vec<Option<SlotSet>>,
    reached: Vec<Ref<Env>>,
}

impl Marks {
    /// No marks yet, for a collection that ends with [`Heap::prune`].
    pub(crate) fn for_pruning(heap: &Heap, code: &Code) -> Marks {
        let mut marks = Marks::new(heap, code);
        let mentioned = vec![None; heap.envs.slot_limit()];
        marks.pruning = Some(Box::new(Pruning { mentioned, reached: Vec::new() }));
        marks
    }

    /// Marks the variables that `closure` mentions, and gives the rest of its environment, of which
    /// nothing is known.
    #[inline]
    pub(super) fn captured(
        &mut self,
        pruning: &mut Pruning,
        closure: Closure,
        heap: &Heap,
        code: &Code,
    ) -> Ref<Env> {
        let mut env = closure.env;
        for slots in code.detail(closure.lambda).captures {
            if env == Ref::NONE || self.envs.contains(env) {
                break;
            }
            let frame = &heap.envs[env];
            let mentioned = pruning.mentioned[env.slot()].get_or_insert_with(|| {
                pruning.reached.push(env);
                self.node(code, frame.scope);
                SlotSet::default()
            });
            let new = mentioned.add(slots);
            if new != SlotSet::default() {
                for index in (0..frame.slots.capacity()).filter(|&index| new.contains(index)) {
                    self.value(frame.slots.get(index));
                }
            }
            env = frame.parent;
        }
        env
    }
}

impl Heap {
    /// Clears the variables that `marks` did not follow, and marks their frames.
    pub(crate) fn prune(&mut self, marks: &mut Marks, code: &Code) {
        let Some(pruning) = marks.pruning.take() else { return };
        for env in pruning.reached {
            if !marks.envs.insert(env) {
                continue;
            }
            let mentioned = pruning.mentioned[env.slot()].unwrap_or_default();
            let Env { scope, slots, .. } = &mut self.envs[env];
            marks.extra_bytes += size_of_val(slots.far());

            for index in (0..slots.capacity()).filter(|&index| !mentioned.contains(index)) {
                match slots.get(index) {
                    // Plans and snapshots rely on a `letrec` holding its own closures.
                    Value::Closure(closure)
                        if let Closure { lambda, env: own } = self.closures[closure]
                            && own == env
                            && code[lambda].parent == *scope =>
                    {
                        marks.closures.insert(closure);
                    }
                    _ => _ = slots.replace(index, Parts::UNSPECIFIED),
                }
            }
        }
    }
}
