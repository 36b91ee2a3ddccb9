//! Going from entry to entry, and between the machine's state and the runner's.

use super::instructions::flow::start;
use super::op::{EntryId, Exit, Reg};
use super::plans::Plans;
use super::runner::{Runner, env_parts};
use super::state::Label;
use super::{Handover, Scratch, planner};
use crate::ctx::{Frame, Tag};
use crate::value::{Parts, Value};
use crate::{Counts, Machine, Rule};

/// Steps between looks at the host and at the size of the runner's stack.
const SLICE: u64 = 1 << 18;

/// The most cells on the runner's stack, which is a second copy while it is being written out.
const STACK_SIZE: usize = 1 << 22;

/// What plans must stay within.
pub(super) struct Bounds {
    /// The step count not to pass.
    pub goal: u64,
    /// No frame at this depth or below is popped.
    pub floor: usize,
    /// The depth not to pass.
    pub ceiling: usize,
}

pub(super) struct Dispatcher<'a> {
    pub m: &'a mut Machine,
    pub r: &'a mut Runner,
    pub plans: &'a mut Plans,
    pub scratch: &'a mut Scratch,
    pub bounds: Bounds,
}

impl Dispatcher<'_> {
    /// Runs from the machine's state through as many plans as it can, and leaves a true state.
    pub fn run(mut self) -> Handover {
        self.r.slice_end = self.m.counts.steps;
        (self.r.fuel, self.r.pushes) = (0, self.m.counts.pushes);
        self.refuel();
        self.measure_room();
        self.r.least_room = self.bounds.ceiling as isize;
        let (mut checkpoint, mut exit) = (EntryId(0), self.read_in());
        let handover = loop {
            exit = follow(self.m, self.r, self.plans, exit, &mut checkpoint);
            exit = match exit {
                Exit::RETURN => self.pop_frame(),
                Exit::CALL => self.apply_clo(),
                Exit::CAPTURE => {
                    self.write_out_stack();
                    self.r.set(0, self.m.capture().parts());
                    self.r.after_capture
                }
                Exit::LEAVE => {
                    self.write_out_stack();
                    break Handover::Step;
                }
                Exit::UNPLANNED if self.may_plan() => {
                    self.r.roll_back(self.m, &self.plans.entries[checkpoint.index()]);
                    let guard = (self.plans.ops.len() - self.r.missed) as u32;
                    planner::plan_side_exit(self.m, self.r, self.plans, guard);
                    Exit::to(checkpoint)
                }
                Exit::ROLL_BACK | Exit::UNPLANNED => {
                    self.r.roll_back(self.m, &self.plans.entries[checkpoint.index()]);
                    self.write_out(checkpoint);
                    break Handover::Step;
                }
                blocked if self.unblock(blocked.entry()) => blocked,
                blocked => break Handover::Pause(self.write_out(blocked.entry())),
            };
        };
        let (counts, r) = (&mut self.m.counts, &self.r);
        let steps = r.slice_end - r.fuel;
        if steps > counts.steps {
            self.m.fusion.steps += steps - counts.steps;
            let peak = (self.bounds.ceiling as isize - r.least_room) as usize;
            *counts = Counts {
                steps,
                pushes: r.pushes,
                max_depth: counts.max_depth.max(peak),
                ..*counts
            };
        }
        handover
    }

    /// Works out the room for frames, when the runner's stack is empty.
    pub fn measure_room(&mut self) {
        self.r.room = self.bounds.ceiling as isize - self.m.ctx.depth() as isize;
    }

    /// Starts another slice, and says whether that gave more fuel.
    fn refuel(&mut self) -> bool {
        let more = (self.bounds.goal - self.r.slice_end).min(SLICE - self.r.fuel);
        self.r.slice_end += more;
        self.r.fuel += more;
        more > 0
    }

    /// Plans are forgotten when they are full, but only while none runs.
    fn may_plan(&self) -> bool {
        !self.plans.is_full() && !self.m.is_interrupted()
    }

    /// Whether the suspended frames can wait any longer to be written out, and so held to the
    /// memory limit.
    fn may_stack_more(&self) -> bool {
        let bytes = self.r.top.saturating_mul(self.plans.bytes_per_cell);
        self.r.top <= STACK_SIZE
            && bytes <= self.m.limits.memory / 4
            && !self.m.stack_is_too_large()
    }

    /// Tries to remove what keeps the run from going into `entry`, and says whether to try again.
    fn unblock(&mut self, entry: EntryId) -> bool {
        let plan = self.plans.by_entry[entry.index()];
        if plan.paths == 0 {
            let may_plan = self.may_plan();
            if may_plan {
                planner::plan_entry(self.m, self.r, self.plans, entry);
            }
            return may_plan;
        }
        if self.m.collection_is_due() {
            return self.collect(entry);
        }
        self.r.fuel < u64::from(plan.steps)
            && self.may_stack_more()
            && !self.m.needs_host()
            && self.refuel()
    }

    /// Collects without writing the state out, if that is possible.
    fn collect(&mut self, entry: EntryId) -> bool {
        let (r, entry) = (&*self.r, &self.plans.entries[entry.index()]);
        self.m.collect_apart(r.top * size_of::<Parts>(), |heap, marks| {
            r.mark(if entry.suspended { 1 } else { entry.state.registers }, marks);
            let guessed =
                self.plans.guessed.iter().filter(|&&object| heap.objects.contains(object));
            guessed.for_each(|&object| marks.value(Value::Object(object)));
        })
    }

    /// Moves the machine's registers into the runner's.
    fn read_in(&mut self) -> Exit {
        let (m, r) = (&*self.m, &mut *self.r);
        if m.label == crate::Label::ApplyCtx {
            r.set(0, m.val.parts());
            return Exit::RETURN;
        }
        let (lambda, frame) = (m.code[m.exp].parent, &m.heap.envs[m.env]);
        let Some(entry) = self.plans.body(m, r, lambda) else { return Exit::LEAVE };
        let count = m.code.detail(lambda).binders.len() as Reg;
        (0..count).for_each(|index| r.set(index, frame.slots.get(index.into()).parts()));
        r.set(count, env_parts(frame.parent));
        Exit::to(entry)
    }

    /// `APPLY_CTX`, when the runner's stack is empty: takes the top frame off the machine's.
    #[inline(always)]
    fn pop_frame(&mut self) -> Exit {
        let (m, r) = (&mut *self.m, &mut *self.r);
        while m.ctx.depth() > self.bounds.floor
            && let Some(&Frame { tag, hole, env }) = m.ctx.top(&m.heap, &m.code)
        {
            let entry = match tag {
                Tag::Library | Tag::Return
                    if r.fuel > 0 && !self.plans.traps.rules.contains(&Rule::Pop(tag)) =>
                {
                    None
                }
                Tag::Library | Tag::Return | Tag::Force => break,
                _ if let Some(entry) = self.plans.frame(m, tag, hole) => Some(entry),
                _ => break,
            };
            m.ctx.frames.pop();
            r.room += 1;
            let Some(entry) = entry else {
                r.fuel -= 1;
                r.note_depth();
                continue;
            };
            let count = tag.held(&m.code, hole) as Reg;
            for register in (1..count + 1).rev() {
                r.set(register, m.ctx.held.pop().unwrap_or_default().parts());
            }
            r.set(count + 1, env_parts(env));
            return Exit::to(entry);
        }
        m.give(r.value(0));
        Exit::LEAVE
    }

    /// Gives the machine the state at `entry`, and says whether a closure has just been entered.
    fn write_out(&mut self, entry: EntryId) -> bool {
        self.write_out_stack();
        let (entry, envs) = (&self.plans.entries[entry.index()], &mut self.scratch.envs);
        if !entry.suspended {
            entry.state.write_out(self.m, |register| self.r.get(register), envs);
        }
        match entry.state.label {
            Label::Interp(exp, env) => self.m.evaluate(exp, envs[env]),
            _ => self.m.give(self.r.value(0)),
        }
        entry.state.entered(&self.m.code).is_some()
    }

    /// Moves the suspended frames onto the machine's own stack. Each is moved at most once, so
    /// stopping costs amortised O(1) at any depth.
    pub fn write_out_stack(&mut self) {
        let (r, Scratch { envs, entries }) = (&mut *self.r, &mut *self.scratch);
        let state = |entry: EntryId| &self.plans.entries[entry.index()].state;
        while r.top > 0 {
            let entry = r.returning().entry();
            entries.push(entry);
            r.top -= state(entry).registers;
        }
        let mut cells = &r.stack[..];
        while let Some(state) = entries.pop().map(state) {
            state.write_out(self.m, |register| cells[usize::from(register) - 1], envs);
            cells = &cells[state.registers..];
        }
        if r.stack.len() > 1 << 16 {
            (r.stack, *entries) = Default::default();
        }
    }
}

/// The hot loop: runs plans for as long as each has the fuel and the room that it may need.
/// `checkpoint` is left with the entry of the last.
#[inline(never)]
fn follow(
    m: &mut Machine,
    r: &mut Runner,
    plans: &Plans,
    mut exit: Exit,
    checkpoint: &mut EntryId,
) -> Exit {
    let (plans, ops) = (&plans.by_entry[..], &plans.ops[..]);
    while let Some(plan) = plans.get(exit.entry().index())
        && r.fuel >= u64::from(plan.steps)
        && r.room >= plan.peak as isize
        && !m.collection_is_due()
    {
        r.undo.clear();
        *checkpoint = exit.entry();
        exit = start(m, r, ops.get(plan.pc as usize..).unwrap_or_default());
    }
    exit
}
