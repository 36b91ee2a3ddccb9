//! An expression in one variable, parsed once and started for any value of that variable.

use cinq_machine::code::Origin;
use cinq_machine::program::Pending;
use cinq_machine::value::Value;
use cinq_syntax::core::{Binder, Expr, Form, Global, Kind, Namespace, Variable};
use cinq_syntax::datum::{Datum, Name, Syntax};
use cinq_syntax::expander::{ExpandError, Expander, NoFiles};
use cinq_syntax::mini;

use crate::{Error, ErrorKind, Machine, Program};

/// A call's variable lives here, apart from any global of the program's with the same name.
const SWEPT: Namespace = Namespace(u32::MAX - 1);

/// What a trial runs.
#[derive(Clone, Default)]
pub(crate) struct Call {
    /// Without one, the trial is all that the machine has still to do.
    pub(super) form: Option<Form>,
    /// The globals that take the variable's value.
    pub(super) globals: Vec<Global>,
    builds_operands: bool,
}

impl Call {
    /// Reads `text` in the language of `machine`. `expander` is the machine's, or a copy of it.
    pub fn parse(
        machine: &Machine,
        expander: &mut Expander,
        text: &str,
        variable: Option<&Name>,
    ) -> Result<Call, Error> {
        let syntax = read_one(machine, text)?.ok_or_else(|| {
            Error::new(ErrorKind::Syntax, "a call must be exactly one expression, such as (f n)")
        })?;
        let mut form = expand(&machine.core, expander, syntax, variable)?;
        let mut globals = Vec::new();
        if let Some(name) = variable {
            let own = Global { namespace: SWEPT, name: name.clone(), default: None };
            redirect(&mut form, &own);
            globals.push(own);
        }
        Ok(Call { form: Some(form), globals, builds_operands: false })
    }

    /// The same call, with its operands evaluated by a `let` around it, and so by value under every
    /// variant. The stack is then empty once more just as the call itself begins.
    pub fn with_operands_first(mut self) -> Call {
        let Some(form) = &mut self.form else { return self };
        let (mut application, mut operands) = (form.root, Vec::new());
        // In ((f a) b), both a and b are operands.
        while matches!(form.exprs[application].kind, Kind::Application) {
            for position in 1..form.exprs[application].children.len() {
                let operand = form.exprs[application].children[position];
                let local = Variable::Local { depth: 0, index: operands.len() as u32 };
                let span = form.exprs[operand].span.clone();
                form.exprs[application].children[position] = form.exprs.len();
                form.exprs.push(Expr { kind: Kind::Variable(local), children: Vec::new(), span });
                operands.push(operand);
            }
            application = form.exprs[application].children[0];
        }
        if !operands.is_empty() {
            let binder = |index| Binder { name: format!("operand-{index}").into(), hidden: true };
            let kind = Kind::Let((0..operands.len()).map(binder).collect());
            let span = form.exprs[form.root].span.clone();
            operands.push(std::mem::replace(&mut form.root, form.exprs.len()));
            form.exprs.push(Expr { kind, children: operands, span });
            self.builds_operands = true;
        }
        self
    }

    /// Whether the call starts by building its operands; see [`Call::with_operands_first`].
    pub fn builds_operands(&self) -> bool {
        self.builds_operands
    }

    /// Whether any operand of the call takes more than one step.
    pub(super) fn has_compound_operand(&self) -> bool {
        let Some(form) = self.form.as_ref().filter(|_| self.builds_operands) else { return false };
        let operands = form.exprs[form.root].children.iter().rev().skip(1);
        operands
            .map(|&operand| &form.exprs[operand].kind)
            .any(|kind| !matches!(kind, Kind::Constant(_) | Kind::Variable(_) | Kind::Lambda(_)))
    }

    /// Whether the call uses its variable.
    pub fn has_variable(&self) -> bool {
        self.form.iter().flat_map(|form| &form.exprs).any(|expr| {
            matches!(&expr.kind, Kind::Variable(Variable::Global(global)) if global.namespace == SWEPT)
        })
    }

    /// The expression, unless the trial is a whole program.
    pub fn form(&self) -> Option<&Form> {
        self.form.as_ref()
    }

    /// Makes the call all that `machine` has to do.
    pub(super) fn link(&self, machine: &mut Machine) -> Result<(), Error> {
        let Some(form) = &self.form else { return Ok(()) };
        let core = &mut machine.core;
        core.abandon();
        let root = core.link_parsed(form, Origin::User, &[])?;
        core.program.pending.push_back(Pending::Linked(root));
        Ok(core.add_forms(Vec::new())?)
    }

    /// Gives the variable its value, which takes no step.
    pub(super) fn bind(&self, machine: &mut Machine, n: i64) {
        for global in &self.globals {
            machine.core.define_global(global, Value::Int(n));
        }
    }

    pub(super) fn start(&self, machine: &mut Machine, n: i64) -> Result<(), Error> {
        self.link(machine).map(|()| self.bind(machine, n))
    }
}

/// The program's global that `text` names.
pub(crate) fn global_named(machine: &Machine, text: &str) -> Result<Global, Error> {
    match read_one(machine, text).ok().flatten().as_ref().map(|syntax| &syntax.datum) {
        Some(Datum::Symbol(name)) => {
            Ok(Global { namespace: Namespace::PROGRAM, name: name.clone(), default: None })
        }
        _ => Err(Error::new(ErrorKind::Usage, format!("`{text}` cannot name a variable"))),
    }
}

fn read_one(machine: &Machine, text: &str) -> Result<Option<Syntax>, Error> {
    let options = machine.reading_options();
    let mut forms = Program::new("<call>", text, &options)?.forms;
    Ok(forms.pop().filter(|_| forms.is_empty()).map(|form| form.syntax))
}

fn expand(
    core: &cinq_machine::Machine,
    expander: &mut Expander,
    call: Syntax,
    variable: Option<&Name>,
) -> Result<Form, Error> {
    let form = if core.is_scheme() {
        let mut files = NoFiles("only the program can include files, not a measured call");
        match expander.expand(&call, Namespace::PROGRAM, &mut files) {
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
