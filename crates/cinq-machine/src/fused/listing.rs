//! Plans as text, for people who work on the runner.

use cinq_syntax::reader::one_line;
use rustc_hash::FxHashMap;

use super::op::{Op, Reg};
use super::plans::{Entry, Plans};
use super::runner::{ENV, Runner, SCRATCH};
use super::state::{Label, Sym};
use crate::Machine;
use crate::code::NodeId;
use crate::print::{Style, cut};
use crate::value::{Parts, Value};

/// The most characters of an expression or a value.
const WIDTH: usize = 40;

impl Machine {
    /// Every plan that has been made so far, with a line for each instruction. The text is for
    /// people, and changes whenever the planner does.
    pub fn list_plans(&self) -> String {
        // Plans that are about to be forgotten may speak of code and values that have been freed.
        let is_current = !self.fusion.is_stale && !self.globals.has_broken_assumption();
        let workings = self.fusion.workings.as_ref().filter(|_| is_current);
        workings.map_or_else(String::new, |it| {
            Listing { m: self, r: &it.runner, plans: &it.plans }.all()
        })
    }
}

struct Listing<'a> {
    m: &'a Machine,
    r: &'a Runner,
    plans: &'a Plans,
}

impl Listing<'_> {
    fn all(&self) -> String {
        let mut headings = FxHashMap::default();
        for (number, (entry, plan)) in
            self.plans.entries.iter().zip(&self.plans.by_entry).enumerate()
        {
            if plan.paths > 0 {
                headings.insert(plan.pc as usize, format!("entry {number}: {}", self.entry(entry)));
            }
        }
        let mut text = String::new();
        for (pc, op) in self.plans.ops.iter().enumerate() {
            if op.side_exit != Op::UNPLANNED {
                headings.insert(pc + op.side_exit as usize, format!("side exit from {pc}"));
            }
            if let Some(heading) = headings.remove(&pc) {
                text += &format!("{heading}\n");
            }
            text += &format!("{pc:5}  {}", self.instruction(pc, op));
            if op.cost.steps > 0 {
                text += &format!("   [steps {}, pushes {}]", op.cost.steps, op.cost.pushes);
            }
            text.push('\n');
        }
        text
    }

    /// What the entry is about to do, and the variables and held values that it knows of.
    fn entry(&self, Entry { state, .. }: &Entry) -> String {
        let mut text = match (&state.label, state.frames.last()) {
            (&Label::Interp(exp, _), _) => format!("evaluate {}", self.node(exp)),
            (_, Some(top)) => format!("r0 is the value of {}", self.node(top.hole)),
            (_, None) => "return r0".to_owned(),
        };
        for env in state.envs.iter().filter(|env| !env.slots.is_empty()) {
            let binders = &self.m.code.detail(env.scope).binders;
            for &(slot, value) in &env.slots {
                text += &format!(", {} = {}", binders[slot as usize].name, self.sym(value));
            }
        }
        for frame in state.frames.iter().rev().filter(|frame| !frame.held.is_empty()) {
            let held: Vec<_> = frame.held.iter().map(|&value| self.sym(value)).collect();
            text += &format!(", {} holds {}", frame.tag.name(), held.join(" "));
        }
        text
    }

    /// The opcode's line, with the operands filled in.
    fn instruction(&self, pc: usize, op: &Op) -> String {
        let pieces = op.opcode.line().split(['{', '}']).enumerate();
        pieces
            .map(
                |(index, piece)| {
                    if index % 2 == 0 { piece.into() } else { self.operand(pc, op, piece) }
                },
            )
            .collect()
    }

    fn operand(&self, pc: usize, op: &Op, name: &str) -> String {
        let from = || &op.from[..op.count.into()];
        let copy = |two: &[Reg]| format!("r{} = {}; ", two[1], self.register(two[0]));
        match name {
            "to" => format!("r{}", op.to),
            "to+1" => format!("r{}", op.to + 1),
            "a" => self.register(op.a()),
            "b" => self.register(op.b()),
            "c" => self.register(op.c()),
            "operands" => self.registers(from()),
            "copies" => from().chunks_exact(2).map(copy).collect(),
            "list" => self.registers(self.r.lists.get(op.list)),
            "constant" => self.value(op.constant()),
            "sort" => format!("{:?}", op.sort),
            "node" => self.node(op.node),
            "global" => self.m.globals[op.global].global.name.to_string(),
            "slot" => op.slot.to_string(),
            "hops" => op.hops.to_string(),
            "frames" => format!("{} frame{}", op.frames, if op.frames == 1 { "" } else { "s" }),
            "entry" => format!("entry {}", op.entry.0),
            "side_exit" if op.side_exit == Op::UNPLANNED => "(unplanned)".into(),
            "side_exit" => (pc + op.side_exit as usize).to_string(),
            _ => unreachable!("an instruction has no operand `{name}`"),
        }
    }

    fn sym(&self, value: Sym) -> String {
        match value {
            Sym::Constant(value) => self.value(value.parts()),
            Sym::Register(at) | Sym::Truthy(at) | Sym::Closure(at, _) => self.register(at),
            Sym::Recursive(_, lambda) => self.node(lambda),
            Sym::Deferred(_) => unreachable!("objects are allocated before an entry"),
        }
    }

    /// A register that holds a constant is shown as that.
    fn register(&self, register: Reg) -> String {
        if register > SCRATCH { self.value(self.r.get(register)) } else { format!("r{register}") }
    }

    fn registers(&self, registers: &[Reg]) -> String {
        let names: Vec<_> = registers.iter().map(|&register| self.register(register)).collect();
        if names.is_empty() { "nothing".into() } else { names.join(", ") }
    }

    fn value(&self, value: Parts) -> String {
        match value.value() {
            _ if value.sort == ENV && value.word == 0 => "the global environment".into(),
            _ if value.sort == ENV => "a known environment".into(),
            // A plan does not keep alive the procedures that it has guessed at.
            Value::Object(object) if !self.m.heap.objects.contains(object) => {
                "a freed object".into()
            }
            value => match self.m.procedure_name(value) {
                Some(name) => name.to_owned(),
                None => self.m.abbreviate(value, Style::Write, WIDTH),
            },
        }
    }

    fn node(&self, node: NodeId) -> String {
        cut(one_line(self.m.code.detail(node).span.text()), WIDTH)
    }
}
