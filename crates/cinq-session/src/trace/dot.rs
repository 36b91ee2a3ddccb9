//! `dot`: the tree of calls, for Graphviz.

use std::io::{self, Write};

use cinq::trace::CallTracer;
use cinq::{Machine, Status};

use super::writer::{Stop, Writer};
use crate::calls::{Call, CallTree, Outcome, TreeBuilder};
use crate::text::{grouped, harmless};

/// A picture with more calls is too large to read.
const MOST_CALLS: usize = 100;

const OPENING: &str = r##"digraph calls {
  graph [ordering=out, nodesep=0.15, ranksep=0.35];
  node [shape=box, style="rounded,filled", fillcolor=white, fontname=monospace, fontsize=11];
  edge [arrowhead=none, color="#555555"];"##;

const REPEATED: &str = r##", fillcolor="#ffd9a0""##;
const LEFT: &str = r##", color="#c0392b", penwidth=2"##;
const COUNT: &str = r##"shape=plaintext, fontcolor="#555555""##;

pub struct Graph<'m> {
    tracer: CallTracer<'m>,
    builder: TreeBuilder,
}

impl Graph<'_> {
    pub fn new(machine: &mut Machine) -> Graph<'_> {
        Graph { tracer: CallTracer::new(machine), builder: TreeBuilder::new(MOST_CALLS) }
    }
}

impl Writer for Graph<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    fn step(&mut self, _: &mut dyn Write) -> Result<(), Stop> {
        let events = self.tracer.step()?;
        self.tracer.machine().take_output();
        self.builder.follow(&events, self.tracer.machine());
        Ok(())
    }

    fn end(self: Box<Self>, _: &Status, out: &mut dyn Write) -> io::Result<Vec<String>> {
        write_tree(&self.builder.tree(), out).map(|()| Vec::new())
    }
}

fn write_tree(tree: &CallTree, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{OPENING}")?;
    for (index, call) in tree.calls.iter().enumerate() {
        let look = match call.outcome {
            Outcome::Jump | Outcome::Raise => LEFT,
            _ if call.repeats.is_some() => REPEATED,
            _ => "",
        };
        let (label, step) = (label(call), call.step);
        writeln!(out, r#"  call{index} [label="{label}", tooltip="step {step}"{look}];"#)?;
        if let Some(parent) = call.parent {
            let look = if call.tail { " [style=dashed, arrowhead=vee, weight=4]" } else { "" };
            writeln!(out, "  call{parent} -> call{index}{look};")?;
        }
    }
    // Graphviz puts children in the order of their edges, and the folded calls came last.
    for (index, call) in tree.calls.iter().enumerate().filter(|(_, call)| call.folded > 0) {
        writeln!(out, r#"  more{index} [label="{}", {COUNT}];"#, more_calls(call.folded))?;
        writeln!(out, "  call{index} -> more{index} [style=dotted];")?;
    }
    if tree.total == 0 {
        writeln!(out, r#"  none [label="no calls", {COUNT}];"#)?;
    } else if tree.folded > 0 {
        writeln!(out, r#"  more [label="{}", {COUNT}];"#, more_calls(tree.folded))?;
    }
    writeln!(out, "}}")
}

fn label(call: &Call) -> String {
    let ending = match call.outcome {
        Outcome::Returned => format!("⇒ {}", escaped(call.result.as_deref().unwrap_or_default())),
        Outcome::Jump => "left by a jump".into(),
        Outcome::Raise => "left by a raise".into(),
        Outcome::Unfinished => "unfinished".into(),
    };
    let beginning = if call.resumed { "back in " } else { "" };
    format!("{beginning}{}\\n{ending}", escaped(&call.text))
}

fn more_calls(count: u64) -> String {
    format!("{} more call{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Graphviz reads both backslash escapes and HTML's entities in a label.
fn escaped(text: &str) -> String {
    harmless(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
