//! Going from door to door, and between the machine's state and the runner's.

use super::op::{Exit, Reg, start};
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
        let (mut door, mut exit) = (Exit::LEAVE, self.go_in());
        let handover = loop {
            exit = follow(self.m, self.r, self.plans, exit, &mut door);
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
                    self.go_back(door);
                    let test = (self.plans.ops.len() - self.r.missed) as u32;
                    planner::plan_branch(self.m, self.r, self.plans, test);
                    door
                }
                Exit::ABANDON | Exit::UNPLANNED => {
                    self.go_back(door);
                    self.come_out(door);
                    break Handover::Step;
                }
                shut if self.unlock(shut) => shut,
                shut => break Handover::Pause(self.come_out(shut)),
            };
        };
        let (counts, r) = (&mut self.m.counts, &self.r);
        let steps = r.slice_end - r.fuel;
        if steps > counts.steps {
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

    /// Tries to remove what keeps a door shut, and says whether that is worth another try.
    fn unlock(&mut self, door: Exit) -> bool {
        let entry = self.plans.entries[door.0 as usize];
        if entry.paths == 0 {
            let may_plan = self.may_plan();
            if may_plan {
                planner::plan_entry(self.m, self.r, self.plans, door);
            }
            return may_plan;
        }
        if self.m.collection_is_due() {
            return self.collect(door);
        }
        self.r.fuel < u64::from(entry.steps)
            && self.may_stack_more()
            && !self.m.needs_host()
            && self.refuel()
    }

    /// Collects without writing the state out, if that is possible.
    fn collect(&mut self, door: Exit) -> bool {
        let (r, door) = (&*self.r, &self.plans.doors[door.0 as usize]);
        self.m.collect_apart(r.top * size_of::<Parts>(), |heap, marks| {
            r.mark(if door.suspended { 1 } else { door.state.registers }, marks);
            let guessed =
                self.plans.guessed.iter().filter(|&&object| heap.objects.contains(object));
            guessed.for_each(|&object| marks.value(Value::Object(object)));
        })
    }

    /// Moves the machine's registers into the runner's.
    fn go_in(&mut self) -> Exit {
        let (m, r) = (&*self.m, &mut *self.r);
        if m.label == crate::Label::ApplyCtx {
            r.set(0, m.val.parts());
            return Exit::RETURN;
        }
        let (lambda, frame) = (m.code[m.exp].parent, &m.heap.envs[m.env]);
        let Some(door) = self.plans.body(m, r, lambda) else { return Exit::LEAVE };
        let count = m.code.detail(lambda).binders.len() as Reg;
        (0..count).for_each(|index| r.set(index, frame.slots.get(index.into()).parts()));
        r.set(count, env_parts(frame.parent));
        door
    }

    /// `APPLY_CTX`, when the runner's stack is empty: takes the top frame off the machine's.
    #[inline(always)]
    fn pop_frame(&mut self) -> Exit {
        let (m, r) = (&mut *self.m, &mut *self.r);
        while m.ctx.depth() > self.bounds.floor
            && let Some(&Frame { tag, hole, env }) = m.ctx.top(&m.heap, &m.code)
        {
            let door = match tag {
                Tag::Library if r.fuel > 0 && !self.plans.traps.rules.contains(&Rule::Pop(tag)) => {
                    None
                }
                Tag::Library | Tag::Return | Tag::Force => break,
                _ if let Some(door) = self.plans.frame(m, tag, hole) => Some(door),
                _ => break,
            };
            m.ctx.frames.pop();
            r.room += 1;
            let Some(door) = door else {
                r.fuel -= 1;
                r.note_depth();
                continue;
            };
            let count = tag.held(&m.code, hole) as Reg;
            for register in (1..count + 1).rev() {
                r.set(register, m.ctx.held.pop().unwrap_or_default().parts());
            }
            r.set(count + 1, env_parts(env));
            return door;
        }
        m.give(r.value(0));
        Exit::LEAVE
    }

    /// Undoes the path that started at `door`. It has not overwritten the door's inputs.
    fn go_back(&mut self, door: Exit) {
        self.r.undo.drain(..).rev().for_each(|(cell, old)| _ = cell.replace(self.m, old));
        let door = &self.plans.doors[door.0 as usize];
        if door.suspended {
            self.r.top += door.state.registers;
            self.r.room -= door.state.frames.len() as isize;
        }
    }

    /// Gives the machine the state at `door`, and says whether a closure has just been entered.
    fn come_out(&mut self, door: Exit) -> bool {
        self.write_out_stack();
        let (door, envs) = (&self.plans.doors[door.0 as usize], &mut self.scratch.envs);
        if !door.suspended {
            door.state.write_out(self.m, |register| self.r.get(register), envs);
        }
        match door.state.label {
            Label::Interp(exp, env) => self.m.evaluate(exp, envs[env]),
            _ => self.m.give(self.r.value(0)),
        }
        door.state.entered(&self.m.code).is_some()
    }

    /// Moves the suspended frames onto the machine's own stack. Each is moved at most once, so
    /// stopping costs amortised O(1) at any depth.
    pub fn write_out_stack(&mut self) {
        let (r, Scratch { envs, doors }) = (&mut *self.r, &mut *self.scratch);
        let state = |door: u32| &self.plans.doors[door as usize].state;
        while r.top > 0 {
            let door = r.returning().0;
            doors.push(door);
            r.top -= state(door).registers;
        }
        let mut cells = &r.stack[..];
        while let Some(state) = doors.pop().map(state) {
            state.write_out(self.m, |register| cells[usize::from(register) - 1], envs);
            cells = &cells[state.registers..];
        }
        if r.stack.len() > 1 << 16 {
            (r.stack, *doors) = Default::default();
        }
    }
}

/// The hot loop: runs plans for as long as they lead to open doors, and keeps the last in `door`.
#[inline(never)]
fn follow(m: &mut Machine, r: &mut Runner, plans: &Plans, mut exit: Exit, door: &mut Exit) -> Exit {
    let (entries, ops) = (&plans.entries[..], &plans.ops[..]);
    while let Some(entry) = entries.get(exit.0 as usize)
        && r.fuel >= u64::from(entry.steps)
        && r.room >= entry.peak as isize
        && !m.collection_is_due()
    {
        r.undo.clear();
        *door = exit;
        exit = start(m, r, ops.get(entry.pc as usize..).unwrap_or_default());
    }
    exit
}
