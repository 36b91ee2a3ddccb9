//! Any text that reads is expanded or refused, form by form, and what is expanded can run.

#![no_main]

use cinq::{Language, Machine, Options, Program};
use cinq_syntax::core::Namespace;
use cinq_syntax::expander::{ExpandError, Expander, FileLookup, Files};
use cinq_syntax::language::Dialect;
use cinq_syntax::{reader, source::Source};
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target, fuzzer_mutate};

/// Every file is the program itself.
struct Mirror;

impl Files for Mirror {
    fn read(&mut self, from: &Source, path: &str) -> FileLookup {
        FileLookup::Found(Source::new(path, &*from.text))
    }
}

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(text) = str::from_utf8(bytes) else { return Corpus::Reject };
    let Ok(read) = reader::read_program(&Source::new("fuzz", text), false) else {
        return Corpus::Reject;
    };
    // A run ends at its first error, so the forms after it are expanded here.
    let mut expander = Expander::new(Dialect::PLAIN, false);
    expander.begin_file(&read.forms, Namespace::PROGRAM);
    for form in &read.forms {
        let expanded = expander.expand(&form.syntax, Namespace::PROGRAM, &mut Mirror);
        assert!(!matches!(expanded, Err(ExpandError::Waiting)));
    }
    for options in [Options::new(), Options::new().language(Language::Mini)] {
        match Program::new("fuzz", text, &options).and_then(|program| Machine::new(&program)) {
            Ok(machine) => cinq_fuzz::exercise(machine),
            Err(error) => cinq_fuzz::check_report(&error),
        }
    }
    Corpus::Keep
});

// Most changes of bytes unbalance the parentheses, so most changes move whole data instead.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let parts = parts(&data[..size]);
    if parts.is_empty() || seed.is_multiple_of(4) {
        return fuzzer_mutate(data, size, max_size);
    }
    let mut choices = cinq_fuzz::Choices::new(&[], seed.into());
    let (old, other) = (choices.pick(&parts).clone(), &data[choices.pick(&parts).clone()]);
    let new = match choices.below(8) {
        0 => Vec::new(),
        1 => [b"(", &data[old.clone()], b")"].concat(),
        2 => [&data[old.clone()], b" ", other].concat(),
        3 => choices.pick(&ODD_DATA).as_bytes().to_vec(),
        _ => other.to_vec(),
    };
    cinq_fuzz::put(data, size, max_size, &[&data[..old.start], &new, &data[old.end..size]].concat())
});

const ODD_DATA: [&str; 16] = [
    "()",
    "...",
    "_",
    "else",
    "=>",
    "(a . b)",
    "#(a ...)",
    "#0=(a . #0#)",
    "#1=(#1#)",
    "(... ...)",
    ",@a",
    "(begin)",
    "-1",
    "9223372036854775807",
    "+nan.0",
    "\"\"",
];

/// The ranges of the lists and atoms in `text`, roughly.
fn parts(text: &[u8]) -> Vec<std::ops::Range<usize>> {
    let (mut parts, mut open, mut atom_start) = (Vec::new(), Vec::new(), 0);
    for (at, byte) in text.iter().enumerate() {
        if b"() \n".contains(byte) {
            parts.extend((atom_start < at).then_some(atom_start..at));
            atom_start = at + 1;
        }
        match byte {
            b'(' => open.push(at),
            b')' => parts.extend(open.pop().map(|start| start..at + 1)),
            _ => {}
        }
    }
    parts
}
