//! Procedures that the host answers.

use cinq_machine::heap::Object;
use cinq_machine::request::Answer;
use cinq_syntax::datum::Syntax;

use crate::{Error, ErrorKind, Machine, Options, Program};

/// A call of a procedure that was made with [`Machine::define_host_procedure`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HostCall {
    name: String,
    arguments: Vec<String>,
}

impl HostCall {
    pub(super) fn new(
        machine: &Machine,
        name: &str,
        arguments: &[cinq_machine::value::Value],
    ) -> HostCall {
        let arguments = arguments.iter().map(|&argument| machine.view(argument).to_string());
        HostCall { name: name.to_owned(), arguments: arguments.collect() }
    }

    /// The procedure's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The arguments, as `write` prints them. [`Machine::arguments`] has them as values.
    pub fn arguments(&self) -> &[String] {
        &self.arguments
    }
}

impl Machine {
    /// Defines `name` as a procedure whose calls stop the machine with [`crate::Status::Waiting`].
    /// A machine that is saved while it waits asks again when it is restored.
    ///
    /// ```
    /// use cinq::{Machine, Status};
    ///
    /// let mut machine = Machine::load("(+ 1 (lookup 'answer))")?;
    /// machine.define_host_procedure("lookup");
    /// let Status::Waiting(call) = machine.run(1_000) else { panic!() };
    /// assert_eq!((call.name(), &call.arguments()[0][..]), ("lookup", "answer"));
    /// machine.answer("41")?;
    /// machine.run(1_000);
    /// assert_eq!(machine.val().unwrap().as_integer(), Some(42));
    /// # Ok::<(), cinq::Error>(())
    /// ```
    pub fn define_host_procedure(&mut self, name: &str) {
        let procedure = self.core.heap.allocate(Object::HostProcedure(name.into()));
        self.core.define(name, procedure);
    }

    /// Defines `name` as the value that `datum` spells, such as `10` or `(a "b")`. It takes no step.
    ///
    /// # Errors
    /// If `datum` is not exactly one datum.
    pub fn define(&mut self, name: &str, datum: &str) -> Result<(), Error> {
        let datum =
            read(datum)?.ok_or_else(|| Error::new(ErrorKind::Usage, "the value is empty"))?;
        let value = self.core.heap.quote(&datum, &[]);
        self.core.define(name, value);
        Ok(())
    }

    /// Gives the waiting host call the result that `datum` spells; empty text is unspecified.
    ///
    /// # Errors
    /// If no call is waiting, or `datum` is more than one datum or is malformed.
    pub fn answer(&mut self, datum: &str) -> Result<(), Error> {
        self.answer_call(read(datum)?.map_or(Answer::Done, Answer::Datum))
    }

    /// Makes the waiting host call a fault with this message, which Scheme's `guard` can catch.
    ///
    /// # Errors
    /// If no call is waiting.
    pub fn refuse(&mut self, message: &str) -> Result<(), Error> {
        self.answer_call(Answer::Refused(message.to_owned()))
    }

    fn answer_call(&mut self, answer: Answer) -> Result<(), Error> {
        let request = self.host.waiting.take();
        let request =
            request.ok_or_else(|| Error::new(ErrorKind::Usage, "no host call is waiting"))?;
        self.reply(request, answer);
        Ok(())
    }
}

fn read(text: &str) -> Result<Option<Syntax>, Error> {
    let mut forms = Program::new("<host>", text, &Options::new())?.forms;
    if forms.len() > 1 {
        return Err(Error::new(ErrorKind::Usage, "expected one datum, but got several"));
    }
    Ok(forms.pop().map(|form| form.syntax))
}
