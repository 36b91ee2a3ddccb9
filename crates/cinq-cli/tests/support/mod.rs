//! Running the real binary in a folder of its own.
//!
//! ```text
//! let folder = Folder::with(&[("fact.scm", FACTORIAL)]);
//! let result = folder.run(&["run", "fact.scm", "--json"]).expect(0).json();
//! ```

// Each test file uses its own part of this.
#![allow(dead_code)]

pub mod terminal;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

use tempfile::TempDir;

/// The binary under test.
pub const CINQ: &str = env!("CARGO_BIN_EXE_cinq");

/// Gives 3628800 in 322 steps, at depth 12.
pub const FACTORIAL: &str = "(define (fact n)\n  (if (= n 0) 1 (* n (fact (- n 1)))))\n(fact 10)\n";

/// Gives 3628800 in 226 steps, at depth 12.
pub const MINI_FACTORIAL: &str =
    "(letrec fact (lambda n (if (= n 0) 1 (* n (fact (- n 1))))) (fact 10))\n";

/// Never ends, in either language.
pub const ENDLESS: &str = "(define (spin) (spin)) (spin)";

/// A path in the repository, such as `examples/gcd.scm`.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Runs `cinq` in an empty folder, with no input.
pub fn cinq(arguments: &[&str]) -> Ran {
    Folder::new().run(arguments)
}

/// A temporary working directory, which is also the home directory.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// One that holds `files`, as names and contents.
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::new();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `cinq` with `arguments` and all three streams piped.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(CINQ);
        command.args(arguments).current_dir(self.0.path()).env("HOME", self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// As [`Folder::command`], through a line of shell in which `"$@"` is the command.
    pub fn shell(&self, line: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", line, "sh", CINQ]).args(arguments).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        Ran::with_input(&mut self.command(arguments), input)
    }
}

/// Sends a signal, such as `INT`, to a process.
pub fn signal(name: &str, process: u32) {
    let sent = Command::new("kill").args([format!("-{name}"), process.to_string()]).status();
    assert!(sent.unwrap().success());
}

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// Runs `command`, whose streams are piped, on `input`.
    pub fn with_input(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
        let mut child = command.spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // A command need not read all of its input.
        thread::spawn(move || stdin.write_all(&input));
        Ran::of(child)
    }

    /// Waits for `child`, which must not die of a signal. Its standard input stays open meanwhile.
    pub fn of(mut child: Child) -> Ran {
        let _open = child.stdin.take();
        let output = child.wait_with_output().unwrap();
        Ran {
            status: output.status.code().unwrap_or_else(|| panic!("killed: {output:?}")),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Checks the exit status.
    #[track_caller]
    pub fn expect(self, status: i32) -> Ran {
        assert_eq!(self.status, status, "{self:#?}");
        self
    }

    /// Checks that standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Ran {
        assert!(self.stderr.contains(text), "{text:?} is not in:\n{}", self.stderr);
        self
    }

    /// Standard output, which must be one JSON value.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|why| panic!("{why}: {self:#?}"))
    }

    /// Standard output, which must be one JSON value a line.
    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}
