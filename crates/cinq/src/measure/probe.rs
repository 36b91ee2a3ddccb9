//! What is measured, and how its variable gets a value without a step.

use cinq_machine::Label;
use cinq_machine::code::{self, Address, NodeId, Origin};
use cinq_machine::program::Pending;
use cinq_machine::value::Value;
use cinq_syntax::core::{Form, Global, Kind, Namespace, Variable};
use cinq_syntax::datum::{Datum, Name, Syntax};
use cinq_syntax::expander::{ExpandError, NoFiles};
use cinq_syntax::mini;

use super::meter::{self, Measurement};
use crate::{Error, ErrorKind, Machine, Profile, Program, Task};

/// A call's variable lives here, apart from any global of the program's with the same name.
const SWEPT: Namespace = Namespace(u32::MAX - 1);

/// A call or a whole program, ready to be measured for any value of one variable.
///
/// ```
/// use cinq::{Machine, Probe, Process};
///
/// let mut machine = Machine::load("(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))")?;
/// machine.run(1_000);
/// let sweep = Probe::call(&machine, "(fact n)", Some("n"))?.sweep(&[10, 20, 30], |_, _| {});
/// assert_eq!(sweep.process(), Process::Recursive);
/// assert_eq!(sweep.depth().formula(), Some("n + 2"));
/// assert_eq!(sweep.culprit().unwrap().waiting(), "(* n □)");
/// # Ok::<(), cinq::Error>(())
/// ```
///
/// Every run starts from a fork of the machine, with its limits, capabilities and interrupter,
/// and with seed 0 unless it has a seed. A run's output is dropped and its input is at its end.
/// Parts of a run are made twice, so a run should not write files.
pub struct Probe {
    start: Machine,
    /// The globals that take the variable's value.
    globals: Vec<Global>,
    pub(super) variable: String,
}

impl Probe {
    /// Measures the expression `call` from the state of `machine`, whose program should have
    /// halted. `variable` is bound in `call`, and leaves a definition of that name as it is.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] unless `call` is one well-formed expression, and
    /// [`ErrorKind::Usage`] if `variable` is not a name.
    pub fn call(machine: &Machine, call: &str, variable: Option<&str>) -> Result<Probe, Error> {
        let mut probe = Probe::program(machine, variable)?;
        let name = probe.globals.first().map(|global| global.name.clone());
        let syntax = read_one(machine, call)?.ok_or_else(|| {
            Error::new(ErrorKind::Syntax, "a call must be exactly one expression, such as (f n)")
        })?;
        let core = &mut probe.start.core;
        core.abandon();
        let mut form = parse(core, syntax, name.as_ref())?;
        if let Some(name) = name {
            let own = Global { namespace: SWEPT, name, default: None };
            redirect(&mut form, &own);
            // The program's procedures see the variable too, if they have no other of that name.
            let slot = core.globals.find(Namespace::PROGRAM, &own.name);
            if slot.is_none_or(|slot| core.globals[slot].value != Value::Unassigned) {
                probe.globals.clear();
            }
            probe.globals.push(own);
        }
        let root = core.link_parsed(&form, Origin::User, &[])?;
        core.program.pending.push_back(Pending::Linked(root));
        core.add_forms(Vec::new())?;
        // Each sample looks through the objects that are older than the run, so they should be few.
        // If they pass the memory limit, the first step says so.
        let _ = core.collect();
        Ok(probe)
    }

    /// Measures all that `machine` has still to do, with `variable` defined at top level first, in
    /// place of the program's own top-level definitions of it.
    ///
    /// # Errors
    /// [`ErrorKind::Usage`] if `variable` is not a name.
    pub fn program(machine: &Machine, variable: Option<&str>) -> Result<Probe, Error> {
        let mut start = machine.fork();
        start.set_print_values(false);
        if !start.is_seeded() {
            start.set_seed(0);
        }
        start.reset_counts();
        let globals = variable.map(|text| global_named(machine, text)).transpose()?;
        globals.iter().for_each(|global| drop_definitions(&mut start.core, global));
        let variable = variable.unwrap_or("n").to_owned();
        Ok(Probe { start, globals: Vec::from_iter(globals), variable })
    }

    /// Makes one run with the variable, if there is one, bound to `n`. `progress` is told the steps
    /// so far now and then, and `profile` records the depths.
    pub fn measure(
        &self,
        n: i64,
        profile: Option<&mut Profile>,
        mut progress: impl FnMut(u64),
    ) -> Measurement {
        let machine = self.start(n);
        Task::complete(async |fuel| meter::measure(machine, n, profile, &mut progress, fuel).await)
    }

    /// [`Probe::measure`], as a task that takes fuel.
    pub fn begin_measure<'a>(
        &self,
        n: i64,
        profile: Option<&'a mut Profile>,
        mut progress: impl FnMut(u64) + 'a,
    ) -> Task<'a, Measurement> {
        let machine = self.start(n);
        Task::new(async move |fuel| meter::measure(machine, n, profile, &mut progress, fuel).await)
    }

    /// A copy that listens to the same interrupter.
    pub(super) fn fork(&self) -> Probe {
        let (globals, variable) = (self.globals.clone(), self.variable.clone());
        Probe { start: self.start.fork(), globals, variable }
    }

    pub(super) fn start(&self, n: i64) -> Machine {
        let mut machine = self.start.fork();
        machine.core.take_most_reachable();
        for global in &self.globals {
            machine.core.define_global(global, Value::Int(n));
        }
        machine
    }
}

impl std::fmt::Debug for Probe {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Probe").field("variable", &self.variable).finish_non_exhaustive()
    }
}

impl Machine {
    /// A clone that listens to the same interrupter.
    pub(super) fn fork(&self) -> Machine {
        let mut fork = self.clone();
        fork.core.set_interrupt_flag(self.core.interrupt_flag().clone());
        fork
    }
}

/// Removes the top-level forms that would define `variable` and have made no step yet.
fn drop_definitions(core: &mut cinq_machine::Machine, variable: &Global) {
    let slot = core.globals.find(variable.namespace, &variable.name);
    let code = &core.code;
    let defines = |root: NodeId| matches!(code[root].kind, code::Kind::Define(Address::Global(id)) if Some(id) == slot);
    core.program.pending.retain(|form| match form {
 Pending::Linked(root) => !defines(*root),
 Pending::Read(form) => !matches!(form.syntax.as_list(), Some([keyword, name, _]) if keyword.is_named("define") && name.is_named(&variable.name)),
});
    if core.label == Label::Interp
        && code[core.exp].root == core.exp
        && defines(core.exp)
        && core.ctx.depth() == 0
    {
        core.next_form();
    }
}

fn read_one(machine: &Machine, text: &str) -> Result<Option<Syntax>, Error> {
    let options = machine.reading_options();
    let mut forms = Program::new("<call>", text, &options)?.forms;
    Ok(forms.pop().filter(|_| forms.is_empty()).map(|form| form.syntax))
}

fn global_named(machine: &Machine, text: &str) -> Result<Global, Error> {
    match read_one(machine, text).ok().flatten().as_ref().map(|syntax| &syntax.datum) {
        Some(Datum::Symbol(name)) => {
            Ok(Global { namespace: Namespace::PROGRAM, name: name.clone(), default: None })
        }
        _ => Err(Error::new(ErrorKind::Usage, format!("`{text}` cannot name a variable"))),
    }
}

fn parse(
    core: &mut cinq_machine::Machine,
    call: Syntax,
    variable: Option<&Name>,
) -> Result<Form, Error> {
    let form = if core.is_scheme() {
        let mut files = NoFiles("only the program can include files, not a measured call");
        match core.program.expander.expand(&call, Namespace::PROGRAM, &mut files) {
            Err(ExpandError::Syntax(error)) => return Err(error.into()),
            expanded => expanded.ok().flatten(),
        }
    } else {
        let mut names = core.defined_names();
        names.extend(variable.cloned());
        mini::parse(&[call], core.language(), &names)?.pop()
    };
    form.ok_or_else(|| Error::new(ErrorKind::Syntax, "the call has nothing to evaluate"))
}

/// Makes `form` use `own` in place of the program's global of that name.
fn redirect(form: &mut Form, own: &Global) {
    for expr in &mut form.exprs {
        if let Kind::Variable(Variable::Global(global)) | Kind::Set(Variable::Global(global)) =
            &mut expr.kind
            && global.namespace == Namespace::PROGRAM
            && global.name == own.name
        {
            global.clone_from(own);
        }
    }
}
