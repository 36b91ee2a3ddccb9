//! What a visitor has made: files, and how to run them.

use cinq::{Capability, Error, Machine, MemoryHost, Program};
use cinq_session::settings::Settings;
use cinq_session::usage;
use serde::{Deserialize, Serialize};

/// The most reachable memory. Going back holds a few copies of it, and a module has 4 GiB in all.
const MAX_MEMORY: usize = 512 << 20;

/// Files with their options. Links hold this JSON, so its names are a released format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Project {
    /// The files, which can `load` and `require` each other by name.
    pub files: Vec<File>,
    /// The position among them of the file to run.
    #[serde(default)]
    pub main: usize,
    /// The language and the variant.
    #[serde(default)]
    pub settings: Settings,
}

/// One tab of the editor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    /// Its name, whose extension may choose the language.
    pub name: String,
    /// Its contents.
    pub text: String,
}

/// What makes one run of a project differ from another. With the same, a run repeats exactly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Chance {
    /// The seed of `random`.
    pub seed: u32,
    /// What has been typed for the program to read.
    pub input: String,
    /// Whether the visitor has said that there is no more input.
    pub input_ended: bool,
}

impl Project {
    /// The file to run.
    pub fn main_file(&self) -> Result<&File, Error> {
        self.files.get(self.main).ok_or_else(|| usage("there is no file to run"))
    }

    /// Reads the main file, after putting all the files on `host`.
    pub fn program(&self, host: MemoryHost) -> Result<Program, Error> {
        self.files.iter().for_each(|file| host.set_file(&file.name, file.text.as_bytes()));
        let main = self.main_file()?;
        Program::new(&main.name, &main.text, &self.settings.options()?.encoding("utf-8").host(host))
    }

    /// A machine that is about to run the main file, and that prints its top-level values.
    pub fn machine(&self, host: MemoryHost, chance: &Chance) -> Result<Machine, Error> {
        let mut machine = Machine::new(&self.program(host)?)?;
        machine.set_print_values(true);
        machine.set_arguments(vec![self.main_file()?.name.clone()]);
        machine.set_seed(chance.seed.into());
        machine.give_input(&chance.input);
        if chance.input_ended {
            machine.end_input();
        }
        confine(&mut machine);
        Ok(machine)
    }
}

/// Sets the playground's limits. The only files within reach are those of a [`MemoryHost`].
pub(crate) fn confine(machine: &mut Machine) {
    machine.set_max_memory(MAX_MEMORY);
    machine.grant(Capability::ReadFiles);
    machine.grant(Capability::WriteFiles);
    machine.grant(Capability::Environment);
}
