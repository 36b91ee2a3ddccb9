//! The registers, CTX, the variables and the output.

use cinq::Machine;
use cinq_session::debugger::Debugger;
use cinq_session::debugger::state::{self, Row};
use cinq_session::text::harmless;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;
use unicode_width::UnicodeWidthChar;

use super::layout::{Palette, pane, span};

pub fn registers(machine: &Machine, frame: &mut Frame, area: Rect, palette: Palette) {
    let area = pane(frame, area, "Registers");
    let lines = state::registers(machine, area.width.into()).map(|(name, text)| match text {
        Some(text) => {
            Line::from(vec![span(name, palette.name.bold()), " ".into(), span(&text, Style::new())])
        }
        None => Line::from(format!("{name} ·")).dim(),
    });
    fill(frame, area, lines);
}

pub fn stack(machine: &Machine, skipped: usize, frame: &mut Frame, area: Rect, palette: Palette) {
    let area = pane(frame, area, "CTX, top first");
    let digits = machine.depth().to_string().len();
    let rows = state::stack(machine, skipped, area.height.into());
    let tag_width = |row: &Row| if let Row::Frame { tag, .. } = row { tag.len() } else { 0 };
    let tags = rows.iter().map(tag_width).max().unwrap_or(0);
    let lines = rows.into_iter().map(|row| match row {
        Row::Frame { depth, tag, waiting } => Line::from(vec![
            format!("{depth:>digits$} ").dim(),
            span(&format!("{tag:tags$} "), palette.name),
            span(&waiting, Style::new()),
        ]),
        Row::Folded(text) => {
            Line::from(span(&format!("{:digits$} {text}", ""), Style::new().dim()))
        }
    });
    let empty = (machine.depth() == 0).then(|| Line::from("empty: nothing is waiting").dim());
    fill(frame, area, lines.chain(empty));
}

pub fn variables(
    debugger: &Debugger,
    skipped: &mut usize,
    frame: &mut Frame,
    area: Rect,
    palette: Palette,
) {
    let chosen = debugger.chosen();
    let title = match debugger.calls(chosen..chosen + 1).pop() {
        Some(call) if chosen > 0 => format!("Environment of #{chosen} {}", call.text),
        _ => "Environment".into(),
    };
    let area = pane(frame, area, &title);
    let Some(scopes) = debugger.env().map(state::scopes) else {
        return fill(frame, area, [Line::from(state::DROPPED).dim()]);
    };
    let count: usize = scopes.iter().map(|scope| scope.bindings.len()).sum();
    *skipped = (*skipped).min(count.saturating_sub(area.height.into()));
    let names = scopes.iter().map(|scope| scope.name.chars().count()).max().unwrap_or(0).min(10);
    let all = scopes.iter().flat_map(|scope| {
        let heads = std::iter::once(&*scope.name).chain(std::iter::repeat(""));
        heads.zip(&scope.bindings)
    });
    let lines = all.skip(*skipped).map(|(head, &(name, value))| {
        let binding = format!("{name} = {}", state::text(value, area.width.into()));
        Line::from(vec![
            span(&format!("{head:names$.names$} "), palette.name),
            span(&binding, Style::new()),
        ])
    });
    fill(frame, area, lines);
}

pub fn output(text: &str, frame: &mut Frame, area: Rect) {
    let area = pane(frame, area, "Output");
    let rows = text.lines().rev().flat_map(|line| wrapped(line, area.width).into_iter().rev());
    let rows: Vec<Line> = rows.take(area.height.into()).collect();
    fill(frame, area, rows.into_iter().rev());
}

/// `text` in rows of at most `width` columns.
pub fn wrapped(text: &str, width: u16) -> Vec<Line<'static>> {
    let (mut rows, mut row, mut used) = (Vec::new(), String::new(), 0);
    for c in harmless(&text.replace('\t', "    ")).chars() {
        let columns = c.width().unwrap_or(0);
        if used + columns > width.into() && used > 0 {
            rows.push(Line::from(std::mem::take(&mut row)));
            used = 0;
        }
        row.push(c);
        used += columns;
    }
    rows.push(Line::from(row));
    rows
}

/// Draws as many of `lines` as fit. One that is too long ends in an ellipsis.
fn fill<'a>(frame: &mut Frame, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
    for (line, row) in lines.into_iter().zip(area.rows()) {
        let is_cut = line.width() > row.width.into() && row.width > 0;
        let kept = row.width - u16::from(is_cut);
        frame.render_widget(Paragraph::new(line), Rect { width: kept, ..row });
        frame.render_widget("…", Rect { x: row.x + kept, width: row.width - kept, ..row });
    }
}
