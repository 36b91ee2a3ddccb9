//! A sweep for reading: a table with a bar for each depth, and the verdict.

use cinq::{Growth, Measurement, Process, Sweep, Trend};

use super::Subject;
use super::words::{Ink, Paint, blame, grouped, title};

/// The width that the table keeps to.
const COLUMNS: usize = 76;
/// The most rows for one call.
const MOST_ROWS: usize = 30;

/// Every call's table has the same columns and the same scale, so that they can be compared.
struct Layout {
    widths: [usize; 5],
    deepest: usize,
}

/// A table and a verdict for each subject.
pub fn sweeps(subjects: &[Subject<Sweep>], variable: &str, paint: Paint) -> String {
    let variable = title(variable);
    let heads = [&variable, "steps", "work", "live", "depth"].map(str::to_owned);
    let runs = || subjects.iter().flat_map(|subject| subject.found.runs());
    let mut widths = [0; 5];
    for row in runs().map(cells).chain([heads.clone()]) {
        widths = std::array::from_fn(|column| widths[column].max(row[column].chars().count()));
    }
    let layout = Layout { widths, deepest: runs().map(Measurement::max_depth).max().unwrap_or(0) };
    let section = |subject: &Subject<Sweep>| {
        let mut text = paint.with(Ink::Bold, &subject.title) + "\n";
        text += &(paint.with(Ink::Faint, &layout.line(&heads)) + "\n");
        text += &layout.rows(&subject.found, paint);
        text + "\n" + &verdict(subject, &variable, paint)
    };
    let measured = subjects.iter().filter(|subject| !subject.found.runs().is_empty());
    measured.map(section).collect::<Vec<_>>().join("\n")
}

fn cells(run: &Measurement) -> [String; 5] {
    [
        grouped(run.n()),
        grouped(run.steps()),
        grouped(run.work()),
        grouped(run.peak_live()),
        grouped(run.max_depth()),
    ]
}

impl Layout {
    fn line(&self, cells: &[String; 5]) -> String {
        cells.iter().zip(self.widths).map(|(cell, width)| format!("  {cell:>width$}")).collect()
    }

    fn rows(&self, sweep: &Sweep, paint: Paint) -> String {
        let runs = sweep.runs();
        let stride = runs.len().div_ceil(MOST_ROWS).max(1);
        let mut text = String::new();
        // Each row stands for a group of runs by showing its deepest, so no peak is lost.
        for group in runs.chunks(stride) {
            let Some(run) = group.iter().max_by_key(|run| run.max_depth()) else { continue };
            let line = self.line(&cells(run));
            let room = COLUMNS.saturating_sub(line.chars().count() + 1).max(8);
            let bar = bar(run.max_depth(), self.deepest, room);
            text += format!("{line} {}", paint.with(ink(sweep.process()), &bar)).trim_end();
            text += "\n";
        }
        if stride > 1 {
            let note = format!("  (the deepest of every {stride} runs; --json lists them all)");
            text += &(paint.with(Ink::Faint, &note) + "\n");
        }
        text
    }
}

/// A bar in eighths of a column. A frame is never wider than one column.
fn bar(depth: usize, deepest: usize, room: usize) -> String {
    let eighths = (depth * 8 * room).div_ceil(deepest.max(room));
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}

fn ink(process: Process) -> Ink {
    match process {
        Process::Iterative => Ink::Green,
        Process::Recursive => Ink::Yellow,
        _ => Ink::Faint,
    }
}

fn verdict(subject: &Subject<Sweep>, n: &str, paint: Paint) -> String {
    let sweep = &subject.found;
    let (process, runs) = (sweep.process(), sweep.runs());
    let name = match process {
        Process::Iterative => "Iterative process",
        Process::Recursive => "Recursive process",
        _ => "No verdict",
    };
    let name = paint.with(Ink::Bold, &paint.with(ink(process), name));
    let mut text = match process {
        Process::Unknown if runs.len() < 3 => {
            format!("  {name}: that takes at least three values of {n}.\n")
        }
        Process::Unknown => {
            format!("  {name}: the depths show no clear trend. Try a wider range of {n}.\n")
        }
        _ => format!(
            "  {name}: {}, {}.\n",
            paint.with(Ink::Bold, &describe("depth", sweep.call_depth())),
            describe("work", sweep.work()),
        ),
    };
    if runs.iter().any(|run| run.call_depth() < run.max_depth()) {
        text += "  Building the operands goes deeper than the call, and is left out of this.\n";
    }
    let is_unnamed =
        [sweep.call_depth(), sweep.work()].map(Trend::growth).contains(&Growth::Unknown);
    if is_unnamed && subject.call.is_some() && subject.stop.is_none() {
        text += "  `cinq explain --call` chooses values that can show the growth.\n";
    }
    if let Some(culprit) = sweep.culprit() {
        text += &blame(culprit, paint);
    }
    if process == Process::Iterative {
        text += &match sweep.live().growth() {
            _ if sweep.steps().growth() == Growth::Constant && subject.call.is_none() => format!(
                "  The steps do not depend on {n}. To measure a call that uses it, pass --call.\n"
            ),
            // The live objects include the operands.
            growth
                if sweep.builds_operands()
                    || matches!(growth, Growth::Constant | Growth::Unknown) =>
            {
                format!("  The stack stays flat as {n} grows: no work piles up.\n")
            }
            growth => format!(
                "  The stack stays flat, but the live objects grow ({}):\n  \
                 data, or waiting work in closures, piles up on the heap.\n",
                growth.name()
            ),
        };
    }
    text
}

fn describe(count: &str, trend: &Trend) -> String {
    match (trend.formula().map(title), trend.growth()) {
        (Some(formula), Growth::Unknown) => format!("{count} = {formula}"),
        (Some(formula), growth) => format!("{count} = {formula} ({})", growth.name()),
        (None, Growth::Unknown) => format!("{count} of unknown growth"),
        (None, Growth::Polynomial | Growth::Exponential) => {
            format!("{} {count} ({})", trend.growth().name(), crate::explain::growth_cell(trend))
        }
        (None, Growth::Sqrt) => format!("square-root {count}"),
        (None, growth) => format!("{} {count}", growth.name()),
    }
}
