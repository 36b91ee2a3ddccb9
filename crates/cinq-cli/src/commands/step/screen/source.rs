//! The user's source, with the expression in focus marked.

use std::ops::Range;

use cinq::{Breakpoint, Location};
use cinq_session::debugger::Debugger;
use cinq_session::text::harmless;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;
use unicode_width::UnicodeWidthStr;

use super::layout::{Palette, pane, span};

/// Which part of which file is in sight. It moves only when the mark would leave it.
#[derive(Default)]
pub struct SourceView {
    /// The last expression that was in focus.
    place: Option<Location>,
    /// How many lines are above the pane.
    top: usize,
    is_scrolled: bool,
}

/// The bytes on one row of the pane, with the number of their line if it starts there.
type Row = (Option<usize>, Range<usize>);

impl SourceView {
    pub fn scroll(&mut self, lines: isize) {
        (self.top, self.is_scrolled) = (self.top.saturating_add_signed(lines), true);
    }

    pub fn follow(&mut self) {
        self.is_scrolled = false;
    }

    pub fn draw(&mut self, debugger: &Debugger, frame: &mut Frame, area: Rect, palette: Palette) {
        let (timeline, focus) =
            (&debugger.timeline, debugger.marked().map(|marked| marked.location()));
        let mark = focus.as_ref().map_or(0..0, Location::range);
        self.place = focus.or(self.place.take());
        let area =
            pane(frame, area, self.place.as_ref().map_or("Source", |place| tail(place.file())));
        let Some(place) = self.place.clone() else { return };
        let (text, line_count) = (place.source(), place.source().lines().count());
        let digits = line_count.to_string().len();
        let width = usize::from(area.width).saturating_sub(digits + 2).max(1);
        self.top = self.top.min(line_count.saturating_sub(1));
        let rows = self.rows_in_sight(&place, width, area.height.into());

        // Where EXP is not live, the mark is on the form that is being worked on.
        let exp = timeline.machine().exp().filter(|_| debugger.chosen() == 0);
        let is_exp = exp.is_some_and(|exp| exp.library_procedure().is_none());
        let style = if is_exp { palette.mark.reversed() } else { palette.mark.bold().underlined() };
        let lines = rows.into_iter().map(|(number, row)| {
            let breaks = |number| {
                timeline.breakpoints().any(|(_, at)| match at {
                    Breakpoint::FileLine(file, line) => {
                        *line == number && tail(file) == tail(place.file())
                    }
                    _ => *at == Breakpoint::Line(number),
                })
            };
            let sign = match number {
                _ if !mark.is_empty() && row.contains(&mark.start) => span("▶", palette.mark),
                Some(number) if breaks(number) => span("●", palette.bad),
                _ => " ".into(),
            };
            let indented = row.end - text[row.clone()].trim_start().len();
            let [from, to] = [mark.start, mark.end].map(|at| at.clamp(indented, row.end));
            let part = |range, style| span(&shown(text.get(range).unwrap_or("")), style);
            let number = number.map(|number| number.to_string()).unwrap_or_default();
            Line::from(vec![
                format!("{number:>digits$}").dim(),
                sign,
                " ".into(),
                part(row.start..from, Style::new()),
                part(from..to, style),
                part(to..row.end, Style::new()),
            ])
        });
        frame.render_widget(Paragraph::new(Vec::from_iter(lines)), area);
    }

    fn rows_in_sight(&mut self, place: &Location, width: usize, height: usize) -> Vec<Row> {
        let (text, at, line) = (place.source(), place.range().start, place.line() - 1);
        for top in [self.top, line.saturating_sub(height / 3), line] {
            let start = text.split_inclusive('\n').take(top).map(str::len).sum();
            let rows = rows(text, start, top + 1, width, height);
            let roomy =
                if top == line || rows.len() < height { height } else { height.saturating_sub(1) };
            if self.is_scrolled || rows.iter().take(roomy).any(|(_, row)| row.contains(&at)) {
                self.top = top;
                return rows;
            }
        }
        // The line alone is longer than the pane.
        rows(text, text.floor_char_boundary(at.saturating_sub(width / 2)), line + 1, width, height)
    }
}

/// At most `height` rows of `text` from the byte `start`, which is on line `number`. A long line
/// is broken after a space if it has one.
fn rows(text: &str, mut start: usize, mut number: usize, width: usize, height: usize) -> Vec<Row> {
    let (mut rows, mut is_first) = (Vec::new(), true);
    while rows.len() < height && start < text.len() {
        let (mut used, mut end, mut after_space) = (0, text.len(), None);
        for (offset, c) in text[start..].char_indices().take(8 * width + 1) {
            end = start + offset;
            used += shown(c.encode_utf8(&mut [0; 4])).width();
            if c == '\n' {
                break;
            } else if used > width && offset > 0 {
                end = after_space.unwrap_or(end);
                break;
            }
            end += c.len_utf8();
            after_space = if c == ' ' && used > width / 2 { Some(end) } else { after_space };
        }
        rows.push((is_first.then_some(number), start..end));
        is_first = text[end..].starts_with('\n');
        (start, number) = (end + usize::from(is_first), number + usize::from(is_first));
    }
    rows
}

fn shown(text: &str) -> String {
    harmless(&text.replace('\t', "    ")).into_owned()
}

/// A file's name without its folders.
fn tail(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
