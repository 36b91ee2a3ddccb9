//! `text`: a table with a row for each step, which shows the state that the step starts from.

mod layout;

use std::io::{self, Write};

use cinq::{Env, Machine, Status, Value};

use super::Failure;
use super::writer::{Stop, Writer, line, take_written};
use crate::text::harmless;
use layout::{Layout, State};

/// The most characters of EXP, and of one value.
const EXP_WIDTH: usize = 32;
const VALUE_WIDTH: usize = 24;

/// The most frames, bindings and arguments in a row.
const SHOWN: usize = 4;

pub struct Table<'m> {
    machine: &'m mut Machine,
    layout: Layout,
}

impl Table<'_> {
    /// A table whose rows take at most `width` columns, or as many as they need.
    pub fn new(machine: &mut Machine, width: Option<usize>) -> Table<'_> {
        Table { machine, layout: Layout::new(width) }
    }
}

impl Writer for Table<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.machine
    }

    fn begin(&mut self, out: &mut dyn Write) -> Result<(), Failure> {
        Ok(line(out, &self.layout.heading())?)
    }

    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        let before = state(self.machine);
        let step = self.machine.step()?;
        let number = step.step().to_string();
        line(out, &self.layout.row(&number, step.label().name(), step.rule(), &before))?;
        let written = take_written(self.machine);
        if !written.is_empty() {
            self.layout.output(&written, |row| line(out, row))?;
        }
        Ok(())
    }

    fn end(self: Box<Self>, _: &Status, out: &mut dyn Write) -> io::Result<Vec<String>> {
        line(out, &self.layout.row("", self.machine.label().name(), "", &state(self.machine)))?;
        Ok(Vec::new())
    }
}

fn state(machine: &Machine) -> State {
    let exp = machine.exp().map(|exp| match exp.library_procedure() {
        Some(procedure) => format!("in {procedure}"),
        None => exp.abbreviated(EXP_WIDTH),
    });
    let arguments =
        machine.arguments().map(|all| format!("({})", some(all.iter().map(value), " ")));
    let registers = [
        ("EXP", exp),
        ("CLO", machine.clo().as_ref().map(value)),
        ("VAL", arguments.or(machine.val().as_ref().map(value))),
        ("ENV", machine.env().map(env)),
    ];
    let live = registers.into_iter().filter_map(|(name, text)| Some(format!("{name} {}", text?)));
    let frames = machine.frames().take(SHOWN).map(|frame| harmless(&frame.to_string()).into());
    State {
        registers: live.map(|text| harmless(&text).into()).collect(),
        frames: frames.collect(),
        depth: machine.depth(),
    }
}

fn value(value: &Value<'_>) -> String {
    value.abbreviated(VALUE_WIDTH)
}

/// The innermost frame's variables. Those of the frames around it were in earlier rows.
fn env(env: Env<'_>) -> String {
    match env.made_by().map(|form| form.library_procedure()) {
        None => "global".into(),
        Some(Some(_)) => "library".into(),
        Some(None) => {
            let bindings = env.bindings();
            let texts = bindings.iter().map(|(name, bound)| format!("{name}={}", value(bound)));
            format!("{{{}}}", some(texts, ", "))
        }
    }
}

/// The first few of `texts`.
fn some(texts: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = (texts.len() > SHOWN).then(|| "…".to_owned());
    texts.take(SHOWN).chain(more).collect::<Vec<_>>().join(separator)
}
