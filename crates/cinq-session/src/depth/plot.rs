//! `--plot`: depth against n, or over the steps of a run, as SVG.

use cinq::{Error, Measurement, Sweep};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::words::{grouped, title};
use super::{Single, Subject};
use crate::usage;

const WIDTH: u32 = 760;
const CHART_HEIGHT: u32 = 420;
const LEGEND_ROW: u32 = 24;
/// The room to the left of the axes.
const GUTTER: i32 = 96;
/// The most markers on one line.
const MARKERS: usize = 20;

/// Colours that people with any common colour blindness can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(170, 68, 153),
    RGBColor(60, 60, 60),
];

/// Each line has its own marker, so that the plot can be read without colour.
const SHAPES: [&[(i32, i32)]; 4] = [
    &[(0, -6), (6, 0), (0, 6), (-6, 0)],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (6, 5), (-6, 5)],
    &[(0, 6), (6, -5), (-6, -5)],
];

struct Line {
    label: String,
    points: Vec<(f64, f64)>,
    marked: Vec<(f64, f64)>,
    /// Whether it has so many turns that it must be thin.
    is_fine: bool,
}

/// Each subject's greatest depth against `variable`.
pub fn sweeps(subjects: &[Subject<Sweep>], variable: &str) -> Result<String, Error> {
    let line = |subject: &Subject<Sweep>| {
        let (sweep, depth) = (&subject.found, subject.found.depth());
        let point = |run: &Measurement| (run.n() as f64, run.max_depth() as f64);
        let points: Vec<_> = sweep.runs().iter().map(point).collect();
        let stride = points.len().div_ceil(MARKERS).max(1);
        let marked = points.iter().rev().step_by(stride).copied().collect();
        let trend = match depth.formula() {
            Some(formula) => format!("depth = {}", title(formula)),
            None => format!("{} depth", depth.growth().name()),
        };
        let label = format!("{}: {trend}, {} process", subject.title, sweep.process().name());
        Line { label, points, marked, is_fine: false }
    };
    let (lines, variable): (Vec<_>, _) = (subjects.iter().map(line).collect(), title(variable));
    draw(&format!("Greatest stack depth against {variable}"), &variable, &lines)
}

/// Each subject's depth over its steps.
pub fn singles(subjects: &[Subject<Single>]) -> Result<String, Error> {
    let line = |subject: &Subject<Single>| {
        let Single { run, profile } = &subject.found;
        let mut points = vec![(0.0, 0.0)];
        for bucket in profile.buckets() {
            let (least, greatest) = (bucket.least() as f64, bucket.greatest() as f64);
            let is_falling = points.last().is_some_and(|last| last.1 > least.midpoint(greatest));
            let (first, last) = if is_falling { (greatest, least) } else { (least, greatest) };
            points.extend([(bucket.first_step() as f64, first), (bucket.last_step() as f64, last)]);
        }
        points.dedup();
        let (step, depth) = (run.deepest_step(), run.max_depth());
        let label =
            format!("{}: depth {} at step {}", subject.title, grouped(depth), grouped(step));
        Line { label, points, marked: vec![(step as f64, depth as f64)], is_fine: true }
    };
    draw("Stack depth over the steps of a run", "step", &Vec::from_iter(subjects.iter().map(line)))
}

fn draw(caption: &str, x_title: &str, lines: &[Line]) -> Result<String, Error> {
    let mut svg = String::new();
    draw_into(&mut svg, caption, x_title, lines)
        .map_err(|why| usage(format!("cannot draw the plot: {why}")))?;
    Ok(svg)
}

fn draw_into(
    svg: &mut String,
    caption: &str,
    x_title: &str,
    lines: &[Line],
) -> Result<(), Box<dyn std::error::Error>> {
    let points = || lines.iter().flat_map(|line| &line.points);
    let left = points().map(|point| point.0).fold(0.0, f64::min);
    let right = points().map(|point| point.0).fold(1.0, f64::max);
    let top = points().map(|point| point.1).fold(4.0, f64::max);
    let height = CHART_HEIGHT + LEGEND_ROW * lines.len() as u32 + 8;
    let page = SVGBackend::with_string(svg, (WIDTH, height)).into_drawing_area();
    page.fill(&WHITE)?;
    let (above, legend) = page.split_vertically(CHART_HEIGHT);
    let font = |size: u32| TextStyle::from(("sans-serif", size));
    let mut chart = ChartBuilder::on(&above)
        .caption(caption, font(22))
        .margin(16)
        .margin_right(40)
        .x_label_area_size(46)
        .y_label_area_size(GUTTER - 16)
        .build_cartesian_2d(left..right + (right - left) * 0.02, 0.0..top * 1.06)?;
    let whole = |tick: &f64| match tick.abs() {
        size if size >= 1e10 => format!("{tick:.1e}"),
        _ if (tick - tick.round()).abs() < 1e-6 => grouped(tick.round() as i64),
        _ => String::new(),
    };
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(RGBColor(230, 230, 230))
        .x_labels(8)
        .y_labels(8)
        .x_label_formatter(&whole)
        .y_label_formatter(&whole)
        .label_style(font(15))
        .axis_desc_style(font(17))
        .x_desc(x_title)
        .y_desc("depth (frames)")
        .draw()?;
    for (index, line) in lines.iter().enumerate() {
        let (colour, shape) = (COLOURS[index % COLOURS.len()], SHAPES[index % SHAPES.len()]);
        let stroke = colour.stroke_width(if line.is_fine { 1 } else { 2 });
        let marker = || Polygon::new(shape, colour);
        // Dashes let an earlier line show through where two are the same.
        let (points, is_dashed) = (line.points.iter().copied(), index > 0 && !line.is_fine);
        let dash = if is_dashed { (14 / index).max(2) as i32 } else { 32 };
        if is_dashed {
            chart.draw_series(DashedLineSeries::new(points, dash, 5, stroke))?;
        } else {
            chart.draw_series(LineSeries::new(points, stroke))?;
        }
        chart.draw_series(line.marked.iter().map(|&point| EmptyElement::at(point) + marker()))?;
        let y = (LEGEND_ROW * index as u32) as i32 + 8;
        for x in (GUTTER..GUTTER + 32).step_by(dash as usize + 4) {
            legend.draw(&PathElement::new([(x, y), ((x + dash).min(GUTTER + 32), y)], stroke))?;
        }
        legend.draw(&(EmptyElement::at((GUTTER + 16, y)) + marker()))?;
        let style = font(17).pos(Pos::new(HPos::Left, VPos::Center));
        legend.draw_text(&line.label, &style, (GUTTER + 42, y))?;
    }
    Ok(page.present()?)
}
