//! Calls of procedures that the code does not name. The planner looks at what the waiting run is
//! about to call, and plans for that behind a guard.

use super::{Flow, Planner, Sym};
use crate::code::NodeId;
use crate::fused::op::{Op, Reg};
use crate::fused::opcode::Opcode;
use crate::fused::state::{EnvId, GLOBAL, Label};
use crate::heap::Object;
use crate::value::Value;

/// The most procedures that one call is planned for. With any more, it guesses at none.
const MOST_GUESSES: u8 = 3;

impl Planner<'_> {
    /// Plans a call of the procedure in `register`, after `misses` wrong guesses at it.
    pub(super) fn guess(
        &mut self,
        site: NodeId,
        register: Reg,
        args: Vec<Sym>,
        misses: u8,
    ) -> Flow {
        if misses == MOST_GUESSES {
            // The guesses do not pay here, so the first becomes a jump past them all.
            let first = self.path.first_guess;
            let jump = Op { side_exit: self.start - first, ..Op::new(Opcode::SideExit, &[]) };
            self.plans.ops[first as usize] = jump;
        }
        if misses == MOST_GUESSES || self.crowded || self.is_long() {
            return self.call(site, Sym::Register(register), &args);
        }
        if usize::from(register) >= self.observed {
            // No run has got this far. The path ends in a guard that always fails, and goes on from
            // there when one has.
            self.guard(Op::new(Opcode::SideExit, &[]), self.state.label.clone());
            return Flow::Break(());
        }
        if misses == 0 {
            self.path.first_guess = self.plans.end();
        }
        let procedure = self.r.value(register);
        match (procedure, self.m.heap.object(procedure)) {
            (Value::Closure(closure), _) => {
                let lambda = self.m.heap.closures[closure].lambda;
                let guard = Op { node: lambda, ..Op::new(Opcode::IfClosure, &[register]) };
                self.suppose(guard, misses);
                let env = self.closure_env(lambda);
                self.refine(register, Sym::Closure(register, lambda));
                self.closure(site, lambda, env, args)
            }
            (Value::Primitive(_), _)
            | (_, Some(Object::RecordProcedure(_) | Object::CaseLambda(_))) => {
                self.suppose(Op::new(Opcode::IfConstant, &[register]).with(procedure), misses);
                if let Value::Object(object) = procedure {
                    self.plans.guessed.push(object);
                }
                self.refine(register, Sym::Constant(procedure));
                Flow::Continue(())
            }
            _ => self.call(site, Sym::Register(register), &args),
        }
    }

    /// Emits a guard. Where it fails, the same step is planned again with one more miss.
    pub(super) fn suppose(&mut self, guard: Op, misses: u8) {
        self.guard(guard, Label::clone(&self.state.label)).misses = misses + 1;
    }

    /// The environment of a closure of `lambda`, which the last instruction put in the next register.
    pub(super) fn closure_env(&mut self, lambda: NodeId) -> EnvId {
        let env = self.state.input_env(self.m.code.detail(lambda).scope);
        if env == GLOBAL {
            self.state.register();
        }
        env
    }
}
