//! Ending a path: its frames go onto the real stack, and its cost is counted.
//!
//! Nothing emitted from here on can fail, since the path can no longer be abandoned.

use super::envs::EnvId;
use super::{Flow, Label, Planner, Sym};
use crate::code::NodeId;
use crate::fused::op::{Cost, Moves, Op, Reg};
use crate::fused::plans::{Door, NO_ENV, TEMPORARIES};

impl Planner<'_> {
    /// Ends where the next transition is for `step()` to make.
    pub(super) fn leave(&mut self) -> Flow {
        let op = match self.path.label.clone() {
            Label::Interp(exp, env) => {
                Op::LeaveInterp { env: self.env_register(env), cost: self.commit(), exp }
            }
            Label::ApplyCtx(value) => {
                Op::LeaveGiving { value: self.register(value), cost: self.commit() }
            }
            Label::ApplyClo { site, procedure, args } => {
                let (procedure, args) = (self.register(procedure), self.registers(&args));
                Op::LeaveCalling {
                    procedure,
                    args: self.plans.list(&args),
                    cost: self.commit(),
                    site,
                }
            }
            Label::Clause(..) => unreachable!("a step is never left half made"),
        };
        self.end(op)
    }

    /// Ends by giving `value` to whatever frame was beneath the door.
    pub(super) fn return_(&mut self, value: Sym) -> Flow {
        let op = Op::Return { value: self.register(value), cost: self.commit() };
        self.end(op)
    }

    pub(super) fn jump_to_expression(&mut self, exp: NodeId, env: EnvId) -> Flow {
        self.jump(Door::Eval(exp), env, &[])
    }

    pub(super) fn jump(&mut self, door: Door, env: EnvId, args: &[Sym]) -> Flow {
        let (env, args) = (self.env_register(env), self.registers(args));
        let op = Op::Jump {
            env,
            cost: self.commit(),
            moves: self.place(args),
            door: door.number() as u32,
        };
        self.end(op)
    }

    /// Ends at `APPLY_CLO`, and looks at the procedure when the plan runs.
    pub(super) fn call(&mut self, site: NodeId, procedure: Sym, args: &[Sym]) -> Flow {
        let (mut procedure, args) = (self.register(procedure), self.registers(args));
        if args.len() > 4 {
            procedure = self.compute(|to| Op::Move { to, a: procedure });
        }
        let op = Op::Call {
            count: args.len() as u8,
            procedure,
            cost: self.commit(),
            moves: self.place(args),
            site,
        };
        self.end(op)
    }

    fn end(&mut self, op: Op) -> Flow {
        self.emit(op);
        Flow::Break(())
    }

    /// Pushes the frames that are still waiting.
    fn commit(&mut self) -> Cost {
        let mut drop = self.path.drop as u8;
        for frame in self.path.frames.clone() {
            let needs_env = frame.tag.needs_env(&self.m.code, frame.hole);
            let env = if needs_env { self.env_register(frame.env) } else { NO_ENV };
            let registers = self.registers(&frame.held);
            let mut groups =
                registers.chunks(4).map(|group| (group.len() as u8, padded(group))).peekable();
            loop {
                let ((count, held), drop) =
                    (groups.next().unwrap_or_default(), std::mem::take(&mut drop));
                if groups.peek().is_none() {
                    self.emit(Op::Push {
                        drop,
                        count,
                        tag: frame.tag,
                        held,
                        env,
                        hole: frame.hole,
                    });
                    break;
                }
                self.emit(Op::Hold { drop, count, held });
            }
        }
        let path = &self.path;
        Cost {
            steps: path.steps,
            pushes: path.pushes,
            peak: (path.peak - path.frames.len()) as u8,
            drop,
        }
    }

    /// Gets `args` into the first registers: the last four copies as one, and any others before.
    fn place(&mut self, args: Vec<Reg>) -> Moves {
        let count = args.len() as Reg;
        let mut copies: Vec<(Reg, Reg)> = (0..).zip(args).filter(|(to, from)| to != from).collect();
        if copies.len() > 4 {
            for (_, from) in copies.iter_mut().filter(|(_, from)| *from < count) {
                *from = self.compute(|to| Op::Move { to, a: *from });
            }
            copies.drain(4..).for_each(|(to, a)| self.emit(Op::Move { to, a }));
        }
        // An unused copy goes to a register that no path uses.
        let mut moves =
            Moves { from: [0; 4], to: [(TEMPORARIES - 1) as u8; 4], count: copies.len() as u8 };
        for (index, (to, from)) in copies.into_iter().enumerate() {
            (moves.to[index], moves.from[index]) = (to as u8, from);
        }
        moves
    }
}

/// `registers`, filled up with register 0.
pub(super) fn padded<const N: usize>(registers: &[Reg]) -> [Reg; N] {
    std::array::from_fn(|index| registers.get(index).copied().unwrap_or(0))
}
