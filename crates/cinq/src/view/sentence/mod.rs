//! One plain sentence for each rule, saying what a step did.

mod parts;

use cinq_machine::Rule;
use cinq_machine::ctx::Tag;
use cinq_machine::print::cut;

use crate::{Machine, Status, Transition};
use parts::{Before, callee, describe, quote};

/// The most characters of one expression or value in a sentence.
const WIDTH: usize = 40;

/// The most bindings that a sentence spells out.
const BINDINGS: usize = 4;

impl Machine {
    /// Like [`Machine::step`], and also says in one plain sentence what the step did. The wording
    /// is for people and may change. It quotes the program, so escape it as any user's text.
    ///
    /// ```
    /// let mut machine = cinq::Machine::load("#lang mini\n(* 3 4)")?;
    /// let (transition, sentence) = machine.step_explained().unwrap();
    /// assert_eq!(transition.rule(), "op");
    /// assert_eq!(sentence, "Pushed (* □ 4), which waits for the first operand, 3.");
    /// # Ok::<(), cinq::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Machine::step`].
    pub fn step_explained(&mut self) -> Result<(Transition, String), Status> {
        self.ready()?;
        let before = Before::of(self);
        let transition = self.step()?;
        let step = Step { before: &before, after: self };
        let sentence = match (&before.library, &before.macro_name) {
            (Some(procedure), _) => {
                format!("Inside {procedure}: {}", step.sentence(transition.rule))
            }
            (_, Some(name)) => step.inside_macro(name, transition.rule),
            _ => step.sentence(transition.rule),
        };
        Ok((transition, sentence))
    }
}

struct Step<'a> {
    before: &'a Before,
    after: &'a Machine,
}

impl Step<'_> {
    fn sentence(&self, rule: Rule) -> String {
        let Before { subject, value, variable, .. } = self.before;
        let (exp, val, top) = (self.exp(), self.val(), self.top());
        let waits = |what: &str| format!("Pushed {top}, which waits for {what}, {exp}.");
        match rule {
            Rule::Constant => format!("The constant {subject} is its own value."),
            Rule::Variable if self.after.exp().is_none() => {
                format!("Looked up {subject} and found {val}.")
            }
            Rule::Variable if self.pushed() => {
                format!("This is the first use of {subject}, so its operand {exp} is evaluated.")
            }
            Rule::Variable => {
                format!("{subject} was passed by name, so its operand {exp} is evaluated anew.")
            }
            Rule::Lambda if self.after.core.variants().dynamic_scope => {
                format!("Made the procedure {val}, which will use its caller's environment.")
            }
            Rule::Lambda | Rule::Function => {
                format!("Made the closure {val}, which remembers this environment.")
            }
            Rule::If => waits("the test"),
            Rule::Or => waits("the first alternative"),
            Rule::Case => waits("the key"),
            Rule::Let if self.pushed() => waits("the value to bind"),
            Rule::Let | Rule::Letrec => self.binding(),

            Rule::Set | Rule::Define => waits(&format!("the value of {variable}")),
            Rule::Begin if self.pushed() => {
                format!("Pushed the rest of the sequence, to wait while {exp} is evaluated.")
            }
            Rule::Begin => format!("The sequence holds only {exp}, so nothing was pushed."),
            Rule::Op if self.top_tag() == Some(Tag::Op) => waits("the operand"),
            Rule::Application if self.top_tag() == Some(Tag::Rator) => waits("the operator"),
            Rule::Op if self.after.core.code[self.after.core.exp].position == 0 => {
                waits("the first operand")
            }
            Rule::Op | Rule::Application => waits("the last operand"),
            Rule::CallCc => waits("the procedure to receive the continuation"),
            Rule::Throw => waits("the continuation"),
            Rule::Try => format!("Pushed a handler, which catches what {exp} raises."),
            Rule::Raise => waits("the value to raise"),
            Rule::Pop(tag) => self.pop(tag),
            Rule::Done if self.after.exp().is_some() => {
                format!("The top-level form gave {value}, and the next one starts.")
            }
            Rule::Done => format!("The last form gave {value}, and the machine halted."),
            Rule::Closure => self.call(),
            Rule::Primitive => match (self.after.val(), self.after.clo()) {
                (Some(_), _) if self.after.core.label == cinq_machine::Label::Halt => {
                    format!("The primitive {value} halted the machine.")
                }
                (Some(_), _) => format!("Applied the primitive {value}, which gave {val}."),
                (_, Some(_)) => format!("The primitive {value} went on to call {}.", self.clo()),
                _ => format!("The primitive {value} went on to evaluate {exp}."),
            },
            Rule::Continuation => format!(
                "Jumped to a continuation with {val}: its {} replaced the {} in CTX.",
                frames(self.after.depth()),
                frames(self.before.depth)
            ),
            Rule::Rewind => {
                "The jump crosses a dynamic-wind, so its before or after thunks run first.".into()
            }
            Rule::Unwind => format!("Dropped the frame of {subject}, which cannot catch {value}."),
            Rule::Catch => format!("Caught {value} and went on to the handler, {exp}."),
            Rule::Signal => format!("{subject} raised an exception, which goes to the handler."),
        }
    }

    /// A macro's use is one opaque form: only its calls, its stores and its operands are spoken of.
    fn inside_macro(&self, name: &str, rule: Rule) -> String {
        let operand = self.after.exp().filter(|exp| exp.macro_name() != Some(name));
        let what = match (rule, operand) {
            (Rule::Closure | Rule::Primitive | Rule::Continuation | Rule::Signal, _) => {
                self.sentence(rule)
            }
            (Rule::Pop(Tag::Set | Tag::Define), _) => self.sentence(rule),
            (_, Some(operand)) => format!("Went on to {}.", quote(operand)),
            _ if self.before.is_whole_use => "Started on the macro's expansion.".into(),
            _ => "The macro's own code made a step.".into(),
        };
        format!("Inside {name}: {what}")
    }

    fn pop(&self, tag: Tag) -> String {
        let Before { subject, value, variable, was_false, depth, .. } = self.before;
        let (exp, val, top) = (self.exp(), self.val(), self.top());
        let pushed_another = self.after.depth() == *depth;
        match tag {
            Tag::If | Tag::Case if self.after.exp().is_none() => {
                format!("No branch is for {value}, so there is no particular value.")
            }
            Tag::If => format!("The test gave {value}, which chose the branch {exp}."),
            Tag::Case => format!("The key {value} chose the branch {exp}."),
            Tag::Or if *was_false => format!("That alternative gave #f, so {exp} is tried next."),
            Tag::Or => format!("{value} counts as true, so the other alternatives are skipped."),
            Tag::Let if pushed_another => {
                format!("Kept {value} to bind later, and went on to the next value, {exp}.")
            }
            Tag::Let => self.binding(),
            Tag::Set => format!("Assigned {value} to {variable}."),
            Tag::Define => format!("Defined {variable} as {value}."),
            Tag::Begin if pushed_another => format!("The sequence went on to {exp}."),
            Tag::Begin => format!("The sequence went on to its last part, {exp}, pushing nothing."),
            Tag::Rator | Tag::Rand if self.after.clo().is_some() => {
                format!("The call is ready: CLO is {} and VAL has its arguments.", self.clo())
            }
            Tag::Op1 | Tag::Rator | Tag::Rand => {
                let part = if self.top_tag() == Some(Tag::Rator) { "operator" } else { "operand" };
                format!("Kept {value} in {top}, which now waits for the {part} {exp}.")
            }
            Tag::Op | Tag::Op2 => format!("Popped the frame of {subject} and computed {val}."),
            Tag::CallCc => format!(
                "Captured CTX, {}, as a continuation to pass to {}.",
                frames(self.after.depth()),
                self.clo()
            ),
            Tag::Throw1 => format!("Replaced CTX by the continuation, which waits for {exp}."),
            Tag::Throw2 => format!("Threw {value} to the continuation."),
            Tag::Try => {
                format!("The body gave {value} without raising, so its handler is dropped.")
            }
            Tag::Raise => format!("Raised {value}: frames are dropped until one catches it."),
            Tag::Return => format!("{subject} returned {value}, and its return-ctx was popped."),
            Tag::Force => format!("Remembered {val} for later uses of {subject}."),
            Tag::Library => format!("The library returned {value} for {subject}."),
        }
    }

    fn call(&self) -> String {
        let called = match self.after.env().is_some_and(|env| env.bindings().is_empty()) {
            true => format!("Called {}", self.before.value),
            false => format!("Called {} with {}", self.before.value, self.bindings()),
        };
        match self.top_tag() {
            Some(Tag::Return) if self.pushed() => {
                format!("{called}, and pushed a return-ctx because tail calls are off.")
            }
            _ if self.pushed() => format!("{called}, and pushed a frame for the library's result."),
            _ if self.before.is_tail_call => {
                format!("{called}: a tail call, which pushed nothing.")
            }
            Some(_) => format!("{called}, while {} waits for the result.", self.top()),
            None => format!("{called}; nothing waits for the result."),
        }
    }

    fn binding(&self) -> String {
        let (bindings, exp) = (self.bindings(), self.exp());
        match bindings.is_empty() {
            true => format!(
                "Made an environment with no variables of the program's, and went on to {exp}."
            ),
            false => format!("Bound {bindings} in a new environment and went on to {exp}."),
        }
    }

    /// The newest frame of ENV, as in `n = 3, a = 1`.
    fn bindings(&self) -> String {
        let frame = self.after.env().filter(|env| env.parent().is_some());
        let bindings = frame.map(|env| env.bindings()).unwrap_or_default();
        let spelt = bindings.iter().take(BINDINGS).map(|(name, value)| {
            let name = cut((*name).to_owned(), WIDTH);
            format!("{name} = {}", value.abbreviated(WIDTH * 3 / 4))
        });
        let more = (bindings.len() > BINDINGS).then(|| "…".to_owned());
        spelt.chain(more).collect::<Vec<_>>().join(", ")
    }

    fn pushed(&self) -> bool {
        self.after.depth() > self.before.depth
    }

    fn exp(&self) -> String {
        self.after.exp().map(quote).unwrap_or_default()
    }

    fn val(&self) -> String {
        self.after.val().map(describe).unwrap_or_default()
    }

    fn clo(&self) -> String {
        callee(self.after).unwrap_or_default()
    }

    fn top(&self) -> String {
        self.after.frames().next().map(|top| top.waiting()).unwrap_or_default()
    }

    fn top_tag(&self) -> Option<Tag> {
        self.after.core.ctx.frames(&self.after.core.heap).next().map(|top| top.tag)
    }
}

fn frames(count: usize) -> String {
    format!("{count} frame{}", if count == 1 { "" } else { "s" })
}
