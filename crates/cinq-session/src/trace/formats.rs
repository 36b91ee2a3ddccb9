//! The table of formats.

use cinq::Machine;

use super::writer::Writer;
use super::{Request, calls, dot, folded, html, json, perfetto, process, text};

/// One way to write a run down.
pub struct Format {
    /// What the user calls it.
    pub name: &'static str,
    /// What it holds, in a line.
    pub about: &'static str,
    /// How the names of its files end. The first is the usual one.
    pub extensions: &'static [&'static str],
    pub(super) writer: for<'m> fn(&'m mut Machine, &Request) -> Box<dyn Writer + 'm>,
}

/// Every format.
pub const FORMATS: &[Format] = &[
    Format {
        name: "jsonl",
        about: "A header, one JSON record a step, and a closing line",
        extensions: &[".jsonl", ".ndjson"],
        writer: |machine, _| Box::new(json::Records::new(machine, json::LINES)),
    },
    Format {
        name: "json",
        about: "The same as one JSON document",
        extensions: &[".json"],
        writer: |machine, _| Box::new(json::Records::new(machine, json::DOCUMENT)),
    },
    Format {
        name: "text",
        about: "A table of step, rule, registers and CTX",
        extensions: &[".txt", ".text"],
        writer: |machine, request| Box::new(text::Table::new(machine, request.width)),
    },
    Format {
        name: "process",
        about: "The shape of the process, one line a call or return",
        extensions: &[".process"],
        writer: |machine, request| Box::new(process::Process::new(machine, request)),
    },
    Format {
        name: "calls",
        about: "Indented calls and returns",
        extensions: &[".calls"],
        writer: |machine, _| Box::new(calls::Calls::new(machine)),
    },
    Format {
        name: "dot",
        about: "The tree of calls, for Graphviz",
        extensions: &[".dot", ".gv"],
        writer: |machine, _| Box::new(dot::Graph::new(machine)),
    },
    Format {
        name: "html",
        about: "One self-contained page to explore the run; --from and --to set its window of steps",
        extensions: &[".html", ".htm"],
        writer: |machine, request| Box::new(html::Page::new(machine, request)),
    },
    Format {
        name: "perfetto",
        about: "Chrome trace events, for Perfetto",
        extensions: &[".perfetto.json", ".perfetto"],
        writer: |machine, _| Box::new(perfetto::Events::new(machine)),
    },
    Format {
        name: "folded",
        about: "Folded stacks, for flame graphs and Speedscope",
        extensions: &[".folded"],
        writer: |machine, _| Box::new(folded::Stacks::new(machine)),
    },
];

impl Format {
    /// The format with this name.
    pub fn named(name: &str) -> Option<&'static Format> {
        FORMATS.iter().find(|format| format.name == name)
    }

    /// The format whose extension is the longest that ends the name of a file.
    pub fn of_file(name: &str) -> Option<&'static Format> {
        let name = name.to_lowercase();
        let all = FORMATS
            .iter()
            .flat_map(|format| format.extensions.iter().map(move |end| (end, format)));
        let (_, format) =
            all.filter(|(end, _)| name.ends_with(*end)).max_by_key(|(end, _)| end.len())?;
        Some(format)
    }
}
