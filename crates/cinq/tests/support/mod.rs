//! The test programs, and what their comments expect; see `tests/README.md`.
#![allow(dead_code, reason = "each test file uses its own part")]

pub mod generator;

use std::path::{Path, PathBuf};

use cinq::{CallBy, Capability, Error, Language, Machine, Options, Program, Scope, Status, Stream};

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().to_owned()
}

/// A program with its expectations.
pub struct Case {
    pub path: PathBuf,
    pub text: String,
}

/// Every program under `folder`, in order.
pub fn cases(folder: &str) -> Vec<Case> {
    let (mut found, mut folders) = (Vec::new(), vec![root().join(folder)]);
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() && !path.ends_with("support") {
                folders.push(path);
            } else if path
                .extension()
                .is_some_and(|e| ["scm", "rkt", "mini"].iter().any(|known| e == *known))
            {
                found.push(Case {
                    text: String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into(),
                    path,
                });
            }
        }
    }
    found.sort_by(|a, b| a.path.cmp(&b.path));
    assert!(!found.is_empty(), "no programs in {folder}");
    found
}

/// The test programs and examples that are not marked as long.
pub fn short_cases() -> Vec<Case> {
    let all = cases("tests/programs").into_iter().chain(cases("examples"));
    all.filter(|case| !case.is_long()).collect()
}

impl Case {
    pub fn name(&self) -> String {
        self.path.strip_prefix(root()).unwrap().display().to_string()
    }

    /// The text after each `;; KEY:`.
    pub fn directives(&self, key: &str) -> Vec<&str> {
        let prefix = format!(";; {key}:");
        self.text.lines().filter_map(|line| line.strip_prefix(&prefix)).map(str::trim).collect()
    }

    pub fn is_long(&self) -> bool {
        self.text.lines().any(|line| line.trim_end() == ";; long")
    }

    pub fn expected_output(&self) -> Vec<&str> {
        let expected = self.text.lines().filter_map(|line| line.split_once(";=>"));
        expected.map(|(_, text)| text.strip_prefix(' ').unwrap_or(text).trim_end()).collect()
    }

    /// Programs that write files share one folder, so only one of them may run at a time.
    pub fn lock_files(&self) -> Option<std::fs::File> {
        self.text.contains("CINQ_TEST_DIR").then(|| {
            let folder = PathBuf::from(
                std::env::var_os("CINQ_TEST_DIR").expect("set by .cargo/config.toml"),
            );
            std::fs::create_dir_all(&folder).unwrap();
            let lock = std::fs::File::create(folder.join("lock")).unwrap();
            lock.lock().unwrap();
            lock
        })
    }

    /// A machine set up as the comments say.
    pub fn load(&self) -> Result<Machine, Error> {
        let flags = self.directives("options").join(" ");
        let flags: Vec<&str> = flags.split_whitespace().collect();
        let program = Program::from_file(&self.path, &options(&flags))?;
        let mut machine = Machine::new(&program)?;
        let has_lang_line = self.text.lines().any(|line| line.starts_with("#lang"));
        let is_plain = machine.dialect().is_none_or(|dialect| dialect.name() == "r7rs");
        machine.set_print_values(program.prints_values() || (is_plain && !has_lang_line));
        machine.set_seed(flag(&flags, "--seed").map_or(1, |seed| seed.parse().unwrap()));
        self.directives("input").iter().for_each(|line| machine.give_input(&format!("{line}\n")));
        self.equip(&mut machine);
        Ok(machine)
    }

    /// Gives a new or restored machine what a snapshot does not hold.
    pub fn equip(&self, machine: &mut Machine) {
        let flags = self.directives("options").join(" ");
        let flags: Vec<&str> = flags.split_whitespace().collect();
        machine.end_input();
        machine.set_arguments(vec![self.name()]);
        if !flags.contains(&"--sandbox") {
            for capability in
                [Capability::ReadFiles, Capability::WriteFiles, Capability::Environment]
            {
                machine.grant(capability);
            }
        }
        if let Some(frames) = flag(&flags, "--max-depth") {
            machine.set_max_depth(frames.parse().unwrap());
        }
        if let Some(size) = flag(&flags, "--max-memory") {
            machine.set_max_memory(size.trim_end_matches('M').parse::<usize>().unwrap() << 20);
        }
    }
}

fn flag<'a>(flags: &[&'a str], name: &str) -> Option<&'a str> {
    flags.iter().position(|flag| *flag == name).map(|at| flags[at + 1])
}

/// The options that command-line `flags` stand for.
pub fn options(flags: &[&str]) -> Options {
    let options = Options::new()
        .tail_calls(!flags.contains(&"--no-tail-calls"))
        .fold_case(flags.contains(&"--fold-case"))
        .test_modules(flags.contains(&"--test"))
        .scope(if flag(flags, "--scope") == Some("dynamic") {
            Scope::Dynamic
        } else {
            Scope::Lexical
        })
        .call_by(match flag(flags, "--call-by") {
            Some("reference") => CallBy::Reference,
            Some("name") => CallBy::Name,
            Some("need") => CallBy::Need,
            _ => CallBy::Value,
        });
    let options = match (flag(flags, "--order"), flag(flags, "--dialect")) {
        (Some("right-to-left"), _) => options.order(cinq::Order::RightToLeft),
        (_, Some(name)) => options.dialect(cinq::Dialect::named(name).unwrap()),
        _ => options,
    };
    match flag(flags, "--lang") {
        Some("mini") => options.language(Language::Mini),
        Some("nameless") => options.language(Language::Nameless),
        _ => options,
    }
}

/// Runs to the end, and returns the status with the standard output and top-level values.
pub fn finish(machine: &mut Machine) -> (Status, String) {
    let mut output = String::new();
    loop {
        let status = machine.run(u64::MAX);
        let pieces = machine.take_output();
        output.extend(
            pieces
                .iter()
                .filter(|piece| piece.stream() != Stream::Stderr)
                .map(|piece| piece.text()),
        );
        if !matches!(status, Status::Paused) {
            return (status, output);
        }
    }
}

/// Runs `job` on a stack too small to hide recursion on a program's behalf.
pub fn on_small_stack<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, job);
        thread.unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
