//! Where everything goes on the whole, and the lines above and below the panes.

use cinq::Status;
use cinq_session::text::{grouped, harmless};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Paragraph, Wrap};
use unicode_width::UnicodeWidthStr;

use super::{Mode, Screen, chart, panes};

const HINTS: &str = "? help  q quit  ←→ step  n next  f finish  c continue  p print  : command";

/// Colours add to the picture, but nothing depends on them.
#[derive(Clone, Copy)]
pub struct Palette {
    pub name: Style,
    pub mark: Style,
    pub bad: Style,
}

impl Palette {
    fn new(has_colour: bool) -> Palette {
        let tint = |colour| if has_colour { Style::new().fg(colour) } else { Style::new() };
        Palette { name: tint(Color::Cyan), mark: tint(Color::Yellow), bad: tint(Color::Red).bold() }
    }
}

/// Every text that a program or its user controls reaches the screen through here.
pub fn span(text: &str, style: Style) -> Span<'static> {
    Span::styled(harmless(text).into_owned(), style)
}

/// Draws the heading of a pane, and gives the room under it.
pub fn pane(frame: &mut Frame, area: Rect, title: &str) -> Rect {
    let title = span(&format!("{title} "), Style::new().bold().not_dim());
    let block = Block::new().borders(Borders::TOP).border_style(Style::new().dim()).title(title);
    frame.render_widget(&block, area);
    block.inner(area)
}

pub fn draw(screen: &mut Screen, frame: &mut Frame) {
    let (whole, palette) = (frame.area(), Palette::new(screen.has_colour));
    let [head, body, foot] = Layout::vertical([Length(1), Fill(1), Length(1)]).areas(whole);
    frame.render_widget(heading(screen), head);
    draw_foot(&screen.mode, frame, foot);
    if let Mode::Reading(lines, top) = &mut screen.mode {
        return draw_text(lines, top, frame, body);
    }

    let (is_wide, is_tall) = (whole.width >= 60, whole.height >= 20);
    let lower = if is_tall { (whole.height / 5).clamp(5, 10) } else { 0 };
    let words = if whole.height >= 14 { 3 } else { 1 };
    let [upper, lower, words] =
        Layout::vertical([Fill(1), Length(lower), Length(words)]).areas(body);
    let columns = Layout::horizontal([Fill(11), Fill(9 * u16::from(is_wide))]).spacing(2);
    let split = |area: Rect| if is_wide { columns.areas(area) } else { [area, Rect::ZERO] };
    let ([left, right], [depths, output]) = (split(upper), split(lower));
    let [source, registers] = Layout::vertical([Fill(1), Length(6)]).areas(left);
    let [stack, variables] = Layout::vertical([Fill(4), Fill(3)]).areas(right);

    let timeline = &screen.session.debugger.timeline;
    screen.source.draw(&screen.session.debugger, frame, source, palette);
    panes::registers(timeline.machine(), frame, registers, palette);
    panes::stack(timeline.machine(), screen.frames_skipped, frame, stack, palette);
    chart::draw(timeline, frame, depths, palette);
    panes::output(timeline.output(), frame, output);
    draw_words(screen, frame, words, palette);
    panes::variables(
        &screen.session.debugger,
        &mut screen.variables_skipped,
        frame,
        variables,
        palette,
    );
}

fn heading(screen: &Screen) -> Line<'static> {
    let (timeline, machine) = (&screen.session.debugger.timeline, screen.session.machine());
    let state = match timeline.status() {
        _ if screen.is_moving() => "running",
        Status::Halted => "halted",
        Status::Failed(_) => "failed",
        Status::Limit(_) => "at a limit",
        _ => "",
    };
    let (step, depth) = (grouped(machine.steps()), grouped(machine.depth() as u64));
    let text = format!(" step {step}   {}   depth {depth}   {state}", machine.label());
    Line::from(text).bold().reversed()
}

/// The sentence of the last step, and what the last command had to say.
fn draw_words(screen: &Screen, frame: &mut Frame, area: Rect, palette: Palette) {
    let sentence = screen.session.debugger.timeline.last_step().map(|(transition, sentence)| {
        let rule = span(&format!("{}: ", transition.rule()), palette.name.bold());
        Line::from(vec![rule, span(sentence, Style::new())])
    });
    let remark = screen.remark.as_ref().map(|(text, is_bad)| {
        Line::from(span(text, if *is_bad { palette.bad } else { palette.mark.bold() }))
    });
    let rows = |line: &Line| line.width().div_ceil(usize::from(area.width.max(1))) as u16;
    let [above, below] =
        Layout::vertical([Fill(1), Length(remark.as_ref().map_or(0, rows))]).areas(area);
    for (line, area) in [(sentence, above), (remark, below)] {
        frame.render_widget(
            Paragraph::new(line.unwrap_or_default()).wrap(Wrap { trim: true }),
            area,
        );
    }
}

fn draw_foot(mode: &Mode, frame: &mut Frame, area: Rect) {
    let typed = match mode {
        Mode::Command(text, _) => format!(":{text}"),
        Mode::Input(text) => format!("The program reads (Ctrl-D ends its input): {text}"),
        Mode::Moving(_) => return frame.render_widget("Any key stops it.".dim(), area),
        Mode::Reading(..) => return frame.render_widget("↑↓ scroll, other keys close".dim(), area),
        Mode::Keys | Mode::Quitting => return frame.render_widget(HINTS.dim(), area),
    };
    let typed = harmless(&typed);
    let end = u16::try_from(typed.width()).unwrap_or(u16::MAX);
    let hidden = end.saturating_sub(area.width.saturating_sub(1));
    frame.render_widget(Paragraph::new(&*typed).scroll((0, hidden)), area);
    frame.set_cursor_position((area.x + (end - hidden), area.y));
}

fn draw_text(lines: &[String], top: &mut u16, frame: &mut Frame, area: Rect) {
    let rows: Vec<Line> = lines.iter().flat_map(|line| panes::wrapped(line, area.width)).collect();
    let last_top = rows.len().saturating_sub(area.height.into());
    *top = (*top).min(last_top.try_into().unwrap_or(u16::MAX));
    let rows = rows.into_iter().skip((*top).into()).take(area.height.into());
    frame.render_widget(Paragraph::new(Vec::from_iter(rows)), area);
}
