//! The state of the machine.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cinq_syntax::dialect::Printing;
use cinq_syntax::language::Language;

use crate::code::globals::Globals;
use crate::code::{Code, NodeId};
use crate::ctx::Ctx;
use crate::fused::Fusion;
use crate::heap::{Env, Heap, Ref};
use crate::host::random::Random;
use crate::memory::Memory;
use crate::output::Output;
use crate::program::Program;
use crate::request::Outside;
use crate::transitions::Ledger;
use crate::value::{Parts, Value};
use crate::variants::Variants;

/// What the machine does next. Each label reads only some registers, which are called *live*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// Takes EXP apart. Reads EXP, ENV and CTX.
    Interp,
    /// Pops a frame and hands it VAL. Reads VAL and CTX.
    ApplyCtx,
    /// Applies CLO to the arguments. Reads CLO, VAL and CTX, and ENV under dynamic scope.
    ApplyClo,
    /// Pops a frame, looking for a `try-ctx`. Reads VAL and CTX.
    ApplyHandler,
    /// Nothing is left to do. Reads VAL.
    Halt,
    /// The next top-level form needs a file from the host. Leaving this label takes no step, and
    /// no user sees it. Reads VAL.
    NextForm,
}

/// What a run has cost so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Transitions made.
    pub steps: u64,
    /// Frames pushed.
    pub pushes: u64,
    /// The greatest length of CTX.
    pub max_depth: usize,
    /// The items that primitives have walked, copied, compared or made.
    pub extra_work: u64,
}

impl Counts {
    /// The steps plus the extra work. This sum grows as the run's time does.
    pub fn work(self) -> u64 {
        self.steps + self.extra_work
    }
}

/// What a run may not exceed. The host sets the limits, and snapshots do not hold them.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Frames in CTX.
    pub depth: usize,
    /// Bytes of reachable objects, frames and code.
    pub memory: usize,
    /// Bytes of one result of arithmetic, whose time no count of steps would bound.
    pub number_bytes: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { depth: 10_000_000, memory: 2 << 30, number_bytes: usize::MAX }
    }
}

/// A machine. A register that the label does not read holds rubbish.
#[derive(Clone)]
pub struct Machine {
    /// What happens next.
    pub label: Label,
    /// EXP: the expression to evaluate. At `APPLY_CLO` it is the call, kept for error messages.
    pub exp: NodeId,
    /// ENV: its environment.
    pub env: Ref<Env>,
    /// VAL: the value just produced.
    pub val: Value,
    /// VAL at `APPLY_CLO`: the arguments.
    pub args: Vec<Value>,
    /// CLO: the procedure about to be applied.
    pub clo: Value,
    /// CTX: the work that waits.
    pub ctx: Ctx,

    /// Objects.
    pub heap: Heap,
    /// Expressions.
    pub code: Code,
    /// Top-level variables.
    pub globals: Globals,
    /// The top-level forms not yet started, and the macros to expand them with.
    pub program: Program,
    /// What the run has cost.
    pub counts: Counts,

    /// The `dynamic-wind`s, handlers and parameters in force; see [`crate::ctx::extent`].
    pub(crate) extent: Value,
    /// An association list in which the library keeps state of its own, such as `amb`'s.
    pub(crate) library_state: Value,
    /// The language of the program.
    pub(crate) language: Language,
    /// How this machine differs from the standard one.
    pub(crate) variants: Variants,
    /// The generator behind `random`, once it has a seed.
    pub(crate) random: Option<Random>,
    /// The status that the program gave to `exit`.
    pub(crate) exit_status: Option<i32>,

    /// Whether all frames keep their environments, for a debugger to show; see `memory::watching`.
    pub(crate) keeps_variables: bool,
    /// What the run may not exceed.
    pub(crate) limits: Limits,
    /// Any thread may set this flag to make [`Machine::run`] return soon. The host clears it.
    pub(crate) interrupt: Arc<AtomicBool>,
    /// What the program has written and the host has not yet taken.
    pub(crate) output: Output,
    /// The host's answers to requests, such as input.
    pub(crate) outside: Outside,
    /// A second buffer for arguments. A primitive such as `apply` uses it to set up the next call
    /// while it still reads its own arguments.
    pub(crate) spare_args: Vec<Value>,
    /// Where a primitive gathers the items of a new list.
    pub(crate) spare_items: Vec<Parts>,
    /// The extra work of each call. It is recorded only if the host asks.
    pub(crate) ledger: Option<Box<Ledger>>,
    pub(crate) memory: Memory,
    pub(crate) fusion: Fusion,
}

impl Machine {
    /// A halted machine with no program.
    pub fn new(language: Language, variants: Variants, fold_case: bool) -> Machine {
        Machine {
            label: Label::Halt,
            exp: NodeId::NONE,
            env: Ref::NONE,
            val: Value::Unspecified,
            args: Vec::new(),
            clo: Value::Unspecified,
            ctx: Ctx::default(),
            extent: Value::Nil,
            library_state: Value::Nil,
            heap: Heap::default(),
            code: Code::default(),
            globals: Globals::default(),
            program: Program::new(language, fold_case),
            language,
            variants,
            random: None,
            exit_status: None,
            counts: Counts::default(),
            keeps_variables: false,
            limits: Limits::default(),
            interrupt: Arc::default(),
            output: Output::default(),
            outside: Outside::default(),
            spare_args: Vec::new(),
            spare_items: Vec::new(),
            ledger: None,
            memory: Memory::default(),
            fusion: Fusion::default(),
        }
    }

    /// The language of the program.
    #[inline]
    pub fn language(&self) -> Language {
        self.language
    }

    /// How this machine differs from the standard one.
    #[inline]
    pub fn variants(&self) -> Variants {
        self.variants
    }

    /// Puts `entry` in front of the association list in which the library keeps its own state.
    pub fn add_library_state(&mut self, entry: Value) {
        self.library_state = self.heap.cons(entry, self.library_state);
    }

    /// Whether the program is Scheme and not mini.
    #[inline]
    pub fn is_scheme(&self) -> bool {
        matches!(self.language, Language::Scheme(_))
    }

    /// How the program's dialect prints.
    pub fn printing(&self) -> &'static Printing {
        &self.language.dialect().row().printing
    }

    /// The expression that the next transition works on, if there is one.
    pub fn subject(&self) -> Option<NodeId> {
        match self.label {
            Label::Interp | Label::ApplyClo => Some(self.exp),
            Label::ApplyCtx | Label::ApplyHandler => {
                self.ctx.frames(&self.heap).next().map(|frame| frame.form(&self.code))
            }
            Label::Halt | Label::NextForm => None,
        }
    }

    /// The expression in the user's code that the next transition works on. Inside a library
    /// procedure, that is the user's call of the procedure.
    pub fn user_subject(&self) -> Option<NodeId> {
        let holes = self.ctx.frames(&self.heap).map(|frame| frame.hole);
        self.subject().into_iter().chain(holes).find(|&node| !self.code[node].library)
    }
}
