//! The depth over the steps made so far, with the present position.

use cinq::Timeline;
use cinq_session::text::grouped;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::widgets::{Sparkline, SparklineBar};

use super::layout::{Palette, pane};

pub fn draw(timeline: &Timeline, frame: &mut Frame, area: Rect, palette: Palette) {
    let (first, last) = (timeline.first_step(), timeline.furthest_step());
    let greatest = timeline.peak_depth(first..=last).unwrap_or(0) as u64;
    let title = format!("Depth ≤ {} in {} steps", grouped(greatest), grouped(last - first));
    let area = pane(frame, area, &title);
    if area.is_empty() {
        return;
    }
    let [bars, axis] = Layout::vertical([Fill(1), Length(1)]).areas(area);
    let columns = u128::from(area.width);
    let steps = (u128::from(last - first) + 1).max(columns);
    let start = |column: u128| first.saturating_add((column * steps).div_ceil(columns) as u64);
    let present = u128::from(timeline.machine().steps().saturating_sub(first)) * columns / steps;
    // A scale of eighths of a row, on which no depth above zero is drawn as nothing.
    let eighths = u64::from(bars.height) * 8;
    let heights = (0..columns).map(|column| {
        let peak = timeline.peak_depth(start(column)..=start(column + 1) - 1).unwrap_or(0) as u64;
        let style = match column.cmp(&present) {
            std::cmp::Ordering::Less => palette.name,
            std::cmp::Ordering::Equal => palette.mark,
            std::cmp::Ordering::Greater => Style::new().dim(),
        };
        SparklineBar::from((peak * eighths).div_ceil(greatest.max(6))).style(style)
    });
    frame.render_widget(Sparkline::default().data(heights).max(eighths), bars);
    frame.render_widget("╌".repeat(area.width.into()).dim(), axis);
    let marker = Rect { x: axis.x + present as u16, width: 1, ..axis };
    frame.render_widget("▲".not_dim().patch_style(palette.mark), marker);
}
