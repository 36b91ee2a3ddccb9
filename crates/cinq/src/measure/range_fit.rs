//! The growth that the runs of a user's range suggest. The range may be short, so this is only a
//! guess until a study bears it out.

use super::fit::fit;
use super::formula::{Formula, Point};
use super::{Growth, Trend};

/// Fewer runs than this show no trend.
const FEWEST_RUNS: usize = 3;
/// How many of the first runs may be base cases that break the pattern.
const BASE_CASES: usize = 3;

/// A trend, and whether the runs would show it even without a study.
pub(super) struct Guess {
    pub trend: Trend,
    pub is_firm: bool,
}

/// The trend of the runs that were `asked` for, in order of n, checked against `spares`.
pub(super) fn guess(asked: &[Point], spares: &[Point], variable: &str) -> Guess {
    if asked.len() < FEWEST_RUNS {
        return Guess { trend: Trend::UNKNOWN, is_firm: false };
    }
    let mut all = [asked, spares].concat();
    all.sort_unstable();
    all.dedup();
    if let Some(formula) = Formula::fit(&all, 1) {
        return Guess {
            trend: formula.trend().with_formula(formula.text(variable)),
            is_firm: true,
        };
    }
    // The user may have picked the worst cases, such as primes. Spare runs that are cheaper than
    // the next of those do not speak against their trend.
    let are_cheaper = spares.iter().all(|&(n, count)| {
        asked.get(asked.partition_point(|point| point.0 < n)).is_some_and(|next| count <= next.1)
    });
    let firm = fit(if are_cheaper { asked } else { &all });
    if firm.is_known() {
        return Guess { trend: firm, is_firm: true };
    }
    let growth = classify(&all).or_else(|| are_cheaper.then(|| classify(asked))?);
    Guess { trend: Trend::of_class(growth.unwrap_or(Growth::Unknown)), is_firm: false }
}

impl Guess {
    /// What is left of it beside `studied`, the trend that a study found. A firm guess outweighs a
    /// study that found nothing, or whose runs were all smaller.
    pub fn checked(self, studied: &Trend, goes_beyond_study: bool) -> Trend {
        let agrees = self.trend.growth() == studied.growth();
        if self.is_firm && (agrees || goes_beyond_study || !studied.is_known()) {
            self.trend
        } else if agrees {
            studied.clone()
        } else {
            Trend::UNKNOWN
        }
    }
}

fn classify(points: &[Point]) -> Option<Growth> {
    let mut tails = (0..=BASE_CASES.min(points.len() / 2)).map(|skipped| &points[skipped..]);
    let is_level = |tail: &[Point]| tail.iter().all(|point| point.1 == tail[0].1);
    let exact = |tail| Formula::fit(tail, 2).filter(|_| !is_level(tail) || spans(tail, 2));
    if let Some(formula) = tails.find_map(exact) {
        return Some(formula.trend().growth());
    }
    if is_bounded(points) {
        return Some(Growth::Constant);
    }
    let positive = &points[points.partition_point(|point| point.0 < 1)..];
    let points = &positive[BASE_CASES.min(positive.len() / 5)..];
    let records = records(points);
    let mut highest = 0;
    let is_tame = points.iter().all(|&(_, count)| {
        highest = count.max(highest);
        count >= highest / 2
    });
    if is_tame {
        return closest(points, 0.2);
    }
    // Counts that leap about have a class only if their worst cases follow a curve closely.
    let goes_on = records.last()?.0 >= points.last()?.0 / 2;
    closest(records.get(records.len() / 4..)?, 0.06).filter(|_| records.len() >= 6 && goes_on)
}

/// Whether the last n is at least `factor` times the first.
fn spans(points: &[Point], factor: i64) -> bool {
    matches!(points, [first, .., last] if last.0 / factor >= first.0)
}

/// The points that are higher than all before them.
fn records(points: &[Point]) -> Vec<Point> {
    let mut records = points.to_vec();
    records.dedup_by(|later, record| later.1 <= record.1);
    records
}

/// Whether the count reaches its ceiling early, and then keeps near it and returns to it.
fn is_bounded(points: &[Point]) -> bool {
    let Some(&(reached, ceiling)) = records(points).last() else { return false };
    let rest = &points[points.partition_point(|point| point.0 < reached)..];
    let is_near = |point: &Point| ceiling - point.1 <= (ceiling / 20).max(2);
    let is_level = rest.iter().all(|point| point.1 == ceiling);
    rest.len() >= FEWEST_RUNS.max(points.len() / 2)
        && spans(rest, if is_level { 2 } else { 3 })
        && rest.iter().all(is_near)
        && rest[rest.len() / 2..].iter().any(|point| point.1 == ceiling)
}

/// A class, whether the points could show it, the factor on its error in a comparison, and its shape.
type Curve<'a> = (Growth, bool, f64, &'a dyn Fn(f64) -> f64);

/// The class whose curve lies closest to `points`, if its mean relative error is within `tolerance`.
fn closest(points: &[Point], tolerance: f64) -> Option<Growth> {
    let [first, .., last] = *points else { return None };
    let middle = points[(points.len() - 1) / 2];
    let rate = (last.1 as f64 / middle.1 as f64).ln() / (last.0 - middle.0) as f64;
    let exponential = |n: f64| (rate * (n - last.0 as f64)).exp();
    let (is_wide, is_steep) = (spans(points, 2), last.1 / 6 >= first.1);
    let climbs = is_wide && last.1 >= first.1.saturating_add(4);
    // An offset lets n log n hug a short stretch of a parabola, but it never climbs as steeply.
    let power =
        (last.1 as f64 / first.1.max(1) as f64).ln() / (last.0 as f64 / first.0 as f64).ln();
    let is_gentle = power <= 1.15 + 1.0 / (first.0 as f64).ln();
    // The commoner classes win a near tie: a ragged logarithm resembles a root.
    let curves: [Curve<'_>; 7] = [
        (Growth::Logarithmic, is_wide, 0.75, &f64::ln),
        (Growth::Sqrt, climbs, 1.0, &f64::sqrt),
        (Growth::Linear, climbs, 1.0, &|n| n),
        (Growth::Linearithmic, climbs && is_gentle, 1.5, &|n| n * n.ln()),
        (Growth::Quadratic, climbs, 1.5, &|n| n * n),
        (Growth::Cubic, climbs, 1.5, &|n| n * n * n),
        (Growth::Exponential, is_steep, 1.5, &exponential),
    ];
    // A few points lie near some curve by chance, so they must lie very near, and a line goes first.
    let is_few = points.len() < 5;
    let tolerance = if is_few { tolerance.min(0.03) } else { tolerance };
    let fits = curves.iter().filter(|curve| curve.1).filter_map(|&(growth, _, handicap, curve)| {
        let error = misfit(points, curve)?;
        let goes_first = is_few && growth == Growth::Linear && error <= tolerance / 2.0;
        Some((growth, error, if goes_first { 0.0 } else { error * handicap }))
    });
    let (growth, error, _) = fits.min_by(|a, b| a.2.total_cmp(&b.2))?;
    (points.len() >= FEWEST_RUNS && error <= tolerance).then_some(growth)
}

/// The relative error of the best `a * curve(n) + b` by least squares, if that rises and accounts
/// for most of the counts' variance.
fn misfit(points: &[Point], curve: &dyn Fn(f64) -> f64) -> Option<f64> {
    let samples: Vec<_> =
        points.iter().map(|&(n, count)| (curve(n as f64), count.max(1) as f64)).collect();
    let sum = |part: &dyn Fn(f64, f64) -> f64| -> f64 {
        samples.iter().map(|&(x, y)| part(x, y) / (y * y)).sum()
    };
    let weight = sum(&|_, _| 1.0);
    let (mean_x, mean_y) = (sum(&|x, _| x) / weight, sum(&|_, y| y) / weight);
    let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / sum(&|x, _| (x - mean_x).powi(2));
    let residue = sum(&|x, y| (y - mean_y - slope * (x - mean_x)).powi(2));
    let is_explained = residue <= 0.4 * sum(&|_, y| (y - mean_y).powi(2));
    (slope > 0.0 && is_explained).then(|| (residue / samples.len() as f64).sqrt())
}
