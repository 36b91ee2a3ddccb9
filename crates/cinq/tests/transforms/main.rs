//! `Program::show`: each transform keeps what a program does.

mod corpus;
mod generated;
mod shapes;
#[path = "../support/mod.rs"]
mod support;

use cinq::{Capability, Error, Language, Machine, Options, Program, Status, Transform};

const ALL: [Transform; 4] =
    [Transform::Expanded, Transform::Alpha, Transform::DeBruijn, Transform::Cps];

/// The text of the transformed program, and that text read again, unless it is only a listing.
fn transformed(
    program: &Program,
    name: &str,
    options: &Options,
    transform: Transform,
) -> Result<Option<(String, Program)>, Error> {
    let text = program.show(transform, &[Capability::ReadFiles])?;
    let language = match (program.language(), transform) {
        (Language::Scheme, Transform::DeBruijn) => return Ok(None),
        (_, Transform::DeBruijn) => Language::Nameless,
        (Language::Nameless, Transform::Alpha | Transform::Cps) => Language::Mini,
        (language, _) => language,
    };
    let result = Program::new(name, &text, &options.clone().language(language));
    let result = result.unwrap_or_else(|error| panic!("{name}, {transform:?}: {error}\n{text}"));
    Ok(Some((text, result)))
}

/// What a run did.
#[derive(Debug)]
struct Run {
    halted: bool,
    /// With every procedure and continuation as `#<>`, since transforms rename and replace them.
    output: String,
    steps: u64,
    max_depth: usize,
}

impl Run {
    fn of(mut machine: Machine) -> Run {
        let (status, text) = support::finish(&mut machine);
        let mut pieces = text.split("#<");
        let mut output = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let is_procedure = piece.starts_with("procedure") || piece.starts_with("continuation");
            output += "#<";
            output += &piece[piece.find('>').filter(|_| is_procedure).unwrap_or(0)..];
        }
        let halted = matches!(status, Status::Halted);
        Run { halted, output, steps: machine.steps(), max_depth: machine.max_depth() }
    }

    fn of_program(program: &Program) -> Run {
        let mut machine = Machine::new(program).unwrap();
        machine.set_print_values(true);
        machine.set_seed(1);
        Run::of(machine)
    }

    fn result(&self) -> (bool, &str) {
        (self.halted, &self.output)
    }
}
