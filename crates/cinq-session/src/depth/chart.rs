//! One run for reading: its depth over its steps, and its deepest point.

use cinq::Bucket;

use super::words::{Ink, Paint, blame, grouped};
use super::{Single, Subject};

const COLUMNS: usize = 64;
const MOST_ROWS: usize = 10;
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// The charts share a scale of depth, so that they can be compared.
pub fn singles(subjects: &[Subject<Single>], paint: Paint) -> String {
    let deepest = subjects.iter().map(|subject| subject.found.run.max_depth()).max().unwrap_or(0);
    let section = |subject: &Subject<Single>| {
        let title = paint.with(Ink::Bold, &subject.title);
        let chart = chart(&subject.found, deepest.max(1), paint);
        format!("{title}\n{chart}\n{}", explain(&subject.found, paint))
    };
    // A run that failed at once has nothing to show but its error.
    let shown = subjects.iter().filter(|it| it.stop.is_none() || it.found.run.max_depth() > 2);
    shown.map(section).collect::<Vec<_>>().join("\n")
}

/// The greatest depth in each column's share of the steps.
fn columns(buckets: &[Bucket]) -> Vec<usize> {
    let count = buckets.len().min(COLUMNS);
    let share =
        |column| &buckets[column * buckets.len() / count..(column + 1) * buckets.len() / count];
    (0..count).map(|column| share(column).iter().map(Bucket::greatest).max().unwrap_or(0)).collect()
}

fn chart(Single { run, profile }: &Single, scale: usize, paint: Paint) -> String {
    let depths = columns(profile.buckets());
    let height = |depth: usize| (depth * 8 * scale.min(MOST_ROWS)).div_ceil(scale);
    let (rows, margin) = (height(run.max_depth()).div_ceil(8), grouped(scale).len().max(5) + 2);
    let faint = |text: String| paint.with(Ink::Faint, &text);
    let mut text = faint(format!("{:>margin$}", "depth")) + "\n";
    for row in (0..rows).rev() {
        let cell = |&depth: &usize| EIGHTHS[height(depth).saturating_sub(8 * row).min(8)];
        let cells: String = depths.iter().map(cell).collect();
        let (label, axis) = if row + 1 == rows {
            (grouped(run.max_depth()), '┤')
        } else {
            (String::new(), '│')
        };
        text += &faint(format!("{label:>margin$} {axis}"));
        text += &(paint.with(Ink::Yellow, cells.trim_end()) + "\n");
    }
    let (width, end) = (depths.len(), format!("step {}", grouped(run.steps())));
    text += &(faint(format!("{:>margin$} └{}", 0, "─".repeat(width))) + "\n");
    text + &faint(format!("{:margin$}  {end:>width$}", "")) + "\n"
}

fn explain(Single { run, .. }: &Single, paint: Paint) -> String {
    let mut text = format!(
        "  {}, first at step {} of {}; peak live objects {}.\n",
        paint.with(Ink::Bold, &format!("Greatest depth {}", grouped(run.max_depth()))),
        grouped(run.deepest_step()),
        grouped(run.steps()),
        grouped(run.peak_live()),
    );
    match run.culprit() {
        Some(culprit) => text += &blame(culprit, paint),
        None => text += "  No call has piled up frames there.\n",
    }
    text
}
