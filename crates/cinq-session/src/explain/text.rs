//! A report for reading: a table of the verdicts, and then each with its source marked.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use unicode_width::UnicodeWidthStr;

use super::{ClaimResult, Explanation, Mark, MarkKind, Report};
use crate::depth::Paint;
use crate::depth::words::{Ink, grouped};
use crate::text::{cut, harmless, shell_word};

/// The most marks shown for one procedure, and the most problems for one program.
const MOST_MARKS: usize = 6;
const MOST_PROBLEMS: usize = 12;
/// The most characters of a heading in the table.
const HEADING_WIDTH: usize = 36;

/// How to show a report.
pub struct Style<'a> {
    /// The command that explains this program, such as `cinq explain homework.scm`.
    pub command: &'a str,
    /// The calls that the user gave. Their runs are listed.
    pub calls: &'a [String],
    /// Whether even a procedure that repeats nothing gets a paragraph.
    pub shows_all: bool,
    /// The colours.
    pub paint: Paint,
}

/// The whole of `report`.
pub fn report(report: &Report, style: &Style) -> String {
    let mut verdicts: Vec<&Explanation> =
        report.procedures.iter().chain(&report.replaced).collect();
    if !report.replaced.is_empty() {
        verdicts.sort_by_key(|verdict| verdict.place.as_ref().map(|place| place.start));
    }
    let mut sections =
        Vec::from_iter((!verdicts.is_empty()).then(|| table(&verdicts, style.paint)));
    if verdicts.is_empty() && report.finished && report.error.is_null() {
        sections.push("The program defines no procedure at top level.\n".into());
    }
    let is_dull = |it: &&Explanation| {
        it.time.growth == "constant"
            && it.marks.is_empty()
            && it.notes.is_empty()
            && !style.shows_all
    };
    sections.extend(verdicts.into_iter().filter(|it| !is_dull(it)).map(|it| details(it, style)));
    let problem = |problem: &super::Remark| {
        let place =
            problem.place.as_ref().map(|it| format!("{}: ", it.location)).unwrap_or_default();
        format!(
            "{} {}\n",
            style.paint.with(Ink::Yellow, "note:"),
            harmless(&(place + &problem.message))
        )
    };
    let mut problems: String = report.problems.iter().take(MOST_PROBLEMS).map(problem).collect();
    if let Some(more @ 1..) = report.problems.len().checked_sub(MOST_PROBLEMS) {
        problems += &format!("… and {more} more, which --json lists\n");
    }
    let claim = |check: &super::Check| {
        let ink = if check.result == ClaimResult::True { Ink::Green } else { Ink::Yellow };
        style.paint.with(ink, &harmless(&check.message)) + "\n"
    };
    sections.extend([problems, report.claims.iter().map(claim).collect()]);
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

/// The cells of a verdict's row: the procedure, its process, time and stack, and what n is.
pub fn cells(verdict: &Explanation) -> [String; 5] {
    let mut heading = cut(&verdict.heading, HEADING_WIDTH);
    if let (Some(place), Some(_)) = (&verdict.place, verdict.replaced_on_line) {
        heading += &format!(" on line {}", place.line);
    }
    let mark = if verdict.is_read() && verdict.shape != "unknown" { " (read)" } else { "" };
    let (process, size) =
        (format!("{}{mark}", verdict.shape), verdict.size.clone().unwrap_or_default());
    [heading, process, verdict.time.text.clone(), verdict.stack.text.clone(), size]
}

fn table(verdicts: &[&Explanation], paint: Paint) -> String {
    let heads = ["procedure", "process", "time", "stack", "n is"].map(String::from);
    let rows = verdicts.iter().map(|it| cells(it).map(|cell| harmless(&cell).into_owned()));
    let rows: Vec<[String; 5]> = [heads].into_iter().chain(rows).collect();
    let widths: [usize; 5] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0));
    let line = |(index, row): (usize, &[String; 5])| {
        let padded = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
        let line = padded.collect::<String>().trim_end().to_owned();
        (if index == 0 { paint.with(Ink::Faint, &line) } else { line }) + "\n"
    };
    rows.iter().enumerate().map(line).collect()
}

fn details(verdict: &Explanation, style: &Style) -> String {
    let place =
        verdict.place.as_ref().map(|it| format!(", {}:{}", it.file, it.line)).unwrap_or_default();
    let mut text = style.paint.with(Ink::Bold, &harmless(&verdict.name)) + &harmless(&place) + "\n";
    let mut marks: Vec<&Mark> = verdict.marks.iter().collect();
    // With a call that waits to look at, the tail calls say little.
    if marks.len() > MOST_MARKS {
        marks.sort_by_key(|mark| {
            (mark.kind != MarkKind::Costly, mark.kind != MarkKind::WaitingCall)
        });
        marks.truncate(MOST_MARKS);
    }
    for in_file in marks.chunk_by(|a, b| a.place.file == b.place.file) {
        text += &source(in_file, verdict, style.paint);
    }
    let is_given = verdict.call.as_ref().is_some_and(|call| style.calls.contains(call));
    if is_given {
        text += &runs(verdict, style.paint);
    }
    let mut lines: Vec<String> =
        verdict.notes.iter().chain(&verdict.why_unknown).cloned().collect();
    match &verdict.call {
        Some(call) if verdict.replaced_on_line.is_some() => {
            lines.push(format!("It was measured on {call}."))
        }
        Some(call) if !is_given => {
            lines.push(format!("To see the runs: {} --call {}", style.command, shell_word(call)))
        }
        _ => {}
    }
    lines.iter().fold(text, |text, line| text + "  " + &harmless(line) + "\n")
}

/// The lines that `marks` are on, which are all in one file.
fn source(marks: &[&Mark], verdict: &Explanation, paint: Paint) -> String {
    let (whole, file) = (marks[0].place.location.source(), &marks[0].place.file);
    let annotation = |mark: &&Mark| {
        let (start, text) =
            (mark.place.start, whole.get(mark.place.start..mark.place.end).unwrap_or(""));
        let first_line = text.lines().next().unwrap_or("");
        let label = harmless(&mark.label).into_owned();
        if mark.kind != MarkKind::Costly {
            return AnnotationKind::Primary.span(start..start + first_line.len()).label(label);
        }
        // Only the operator, since the recursive call is often among the operands.
        let operator = first_line.split(' ').next().unwrap_or("");
        AnnotationKind::Context.span(start..start + operator.len()).label(label)
    };
    let is_elsewhere = verdict.place.as_ref().is_none_or(|place| place.file != *file);
    let path = is_elsewhere.then(|| harmless(file).into_owned());
    let snippet = Snippet::source(whole).path(path).annotations(marks.iter().map(annotation));
    let renderer = if paint.has_colour() { Renderer::styled() } else { Renderer::plain() };
    let shown = renderer.render(&[Group::with_level(Level::NOTE).element(snippet)]);
    let lines = shown.lines().skip(usize::from(!is_elsewhere));
    let is_safe = |c: &char| !('\u{80}'..='\u{9f}').contains(c);
    lines
        .map(|line| format!("  {}\n", line.chars().filter(is_safe).collect::<String>().trim_end()))
        .collect()
}

fn runs(verdict: &Explanation, paint: Paint) -> String {
    let row = |run: &super::Run| [grouped(run.n), grouped(run.work), grouped(run.max_depth)];
    let heads = ["n", "work", "depth"].map(String::from);
    let rows: Vec<[String; 3]> = [heads].into_iter().chain(verdict.runs.iter().map(row)).collect();
    let widths: [usize; 3] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].len()).max().unwrap_or(0));
    let line = |(index, row): (usize, &[String; 3])| {
        let line: String =
            row.iter().zip(widths).map(|(cell, width)| format!("  {cell:>width$}")).collect();
        (if index == 0 { paint.with(Ink::Faint, &line) } else { line }) + "\n"
    };
    rows.iter().enumerate().map(line).collect()
}
