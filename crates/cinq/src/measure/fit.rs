//! Naming the growth of a count from a wide range of runs, and doubting it.
//!
//! Each short window of runs gives its own estimate of a class's leading coefficient. The class is
//! right if the estimates agree, for then each window predicts the runs that it was not fitted to.
//! Differences remove the lower terms, so a small n² shows beneath a large n.

use super::formula::Point;
use super::{Growth, Trend, steep};

/// A value of n and a count, for arithmetic.
pub(super) type Sample = (f64, f64);

/// The highest degree of a polynomial that is looked for.
const HIGHEST_DEGREE: usize = 8;

/// The growth of `points`, which are in order of n.
pub(crate) fn fit(points: &[Point]) -> Trend {
    let points = &points[points.partition_point(|point| point.0 < 1)..];
    let samples: Vec<Sample> = points.iter().map(|&(n, count)| (n as f64, count as f64)).collect();
    if is_bounded(&samples) {
        return Trend::BOUNDED;
    }
    let even = evenly_spaced_tail(points);
    let spread = spread_out(&samples);
    exact_degree(&points[even..])
        .map(Trend::polynomial)
        .or_else(|| steep::fit(&samples[even..]))
        .or_else(|| closely(&spread))
        .or_else(|| roughly(&spread))
        .unwrap_or(Trend::UNKNOWN)
}

/// Whether `points` grow no faster than `bound`, which has the same values of n.
pub(super) fn is_dominated(points: &[Point], bound: &[Point]) -> bool {
    let ratio = |(own, other): (&Point, &Point)| own.1 as f64 / other.1.max(1) as f64;
    let ratios: Vec<f64> = points.iter().zip(bound).map(ratio).collect();
    let (earlier, last) = ratios[ratios.len() / 3..].split_at((ratios.len() / 2).saturating_sub(1));
    !earlier.is_empty() && greatest(last) <= 1.1 * greatest(earlier)
}

/// Whether the count is far higher at the end than half-way there, on a scale of doublings.
pub(crate) fn keeps_rising(points: &[Point]) -> bool {
    let Some(&(top, count)) = points.last().filter(|_| points.len() >= 4) else { return false };
    let early = points.iter().filter(|point| point.0 <= top.max(0).isqrt().max(points[0].0));
    early.map(|point| point.1).max().is_some_and(|most| count >= most + most / 2 + 3)
}

fn greatest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}

fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MAX, f64::min)
}

/// Whether the count sets its last record early, or only wobbles afterwards.
fn is_bounded(samples: &[Sample]) -> bool {
    let Some(&(top, _)) = samples.last() else { return false };
    let counts: Vec<f64> = samples.iter().map(|sample| sample.1).collect();
    let (early, late) = counts.split_at(samples.partition_point(|&(n, _)| n <= top.powf(0.62)));
    if early.is_empty() || late.len() < 2 {
        return false;
    }
    let allowance = if late.is_sorted() { 1.0 } else { 1.04 };
    greatest(late) <= greatest(early) * allowance
}

/// Where the last stretch of evenly spaced values of n begins.
fn evenly_spaced_tail(points: &[Point]) -> usize {
    let gap = |index: usize| points[index].0 - points[index - 1].0;
    (2..points.len()).rev().find(|&index| gap(index) != gap(index - 1)).map_or(0, |index| index - 1)
}

/// The degree of the polynomial that gives the later `points` exactly, with one to spare at least.
pub(super) fn exact_degree(points: &[Point]) -> Option<usize> {
    let mut differences: Vec<i128> = points.iter().map(|point| point.1.into()).collect();
    for degree in 1..=HIGHEST_DEGREE {
        differences = differences.array_windows().map(|[a, b]| b - a).collect();
        let last = *differences.last()?;
        let equal = differences.iter().rev().take_while(|&&other| other == last).count();
        // Between two powers of two, even n log n may follow a line exactly.
        let spans = points[points.len() - 1].0 / 3 >= points[differences.len() - equal].0;
        if last > 0 && equal >= 2 && spans {
            return Some(degree);
        }
    }
    None
}

/// The samples from the last one down, each well below the one before.
fn spread_out(samples: &[Sample]) -> Vec<Sample> {
    let ratio = if samples.last().is_some_and(|top| top.0 > 30_000.0) { 2.5 } else { 1.55 };
    let mut kept: Vec<Sample> = samples.iter().rev().copied().collect();
    kept.dedup_by(|lower, higher| lower.0 * ratio > higher.0);
    kept.reverse();
    kept
}

/// The divided difference of the highest order that `window` has.
fn divided_difference(window: &[Sample], value: impl Fn(Sample) -> f64) -> f64 {
    let mut values: Vec<f64> = window.iter().map(|&sample| value(sample)).collect();
    for order in 1..window.len() {
        for index in 0..window.len() - order {
            let width = window[index + order].0 - window[index].0;
            values[index] = (values[index + 1] - values[index]) / width;
        }
    }
    values[0]
}

/// The highest class whose leading coefficient has settled.
fn closely(samples: &[Sample]) -> Option<Trend> {
    let settles = |order: usize, curve: &dyn Fn(f64) -> f64| {
        let Some(last) = samples.len().checked_sub(order + 3).map(|from| &samples[from..]) else {
            return false;
        };
        let estimate = |window: &[Sample]| {
            divided_difference(window, |sample| sample.1)
                / divided_difference(window, |sample| curve(sample.0))
        };
        let [a, b, c] = [0, 1, 2].map(|start| estimate(&last[start..=start + order]));
        let (top, count) = last[last.len() - 1];
        let spread = greatest(&[a, b, c]) / least(&[a, b, c]);
        let decay = if spread <= 1.06 { 0.75 } else { 0.6 };
        // A steady drift is a hidden factor, such as the log n of n² log n.
        let converges = spread <= 1.02
            || (order <= 3 && spread <= 1.3 && (c - b).abs() <= decay * (b - a).abs())
            || (order <= 3 && spread <= 1.12 && (c - b) * (b - a) < 0.0);
        least(&[a, b, c]) > 0.0 && c * curve(top) >= (count / 1e4).max(2.0) && converges
    };
    let power = |degree: usize| {
        settles(degree, &|n| n.powi(degree as i32)).then(|| Trend::polynomial(degree))
    };
    let named = |growth, order, curve: &dyn Fn(f64) -> f64| {
        settles(order, curve).then(|| Trend::of_class(growth))
    };
    (2..=HIGHEST_DEGREE)
        .rev()
        .find_map(power)
        .or_else(|| named(Growth::Linearithmic, 2, &|n| n * n.ln()))
        .or_else(|| power(1))
        .or_else(|| named(Growth::Sqrt, 1, &f64::sqrt))
        .or_else(|| named(Growth::Logarithmic, 1, &f64::ln))
}

/// A class for counts that are ragged, which takes a wider range.
fn roughly(samples: &[Sample]) -> Option<Trend> {
    let from = |least: f64| &samples[samples.partition_point(|sample| sample.0 < least)..];
    let top = samples.last()?.0;
    let upper = from(top.powf(0.35).max(6.0));
    if top < 120.0 || upper.len() < 5 {
        return None;
    }
    let per_item: Vec<Sample> = upper.iter().map(|&(n, count)| (n, count / n)).collect();
    let rise = per_item[per_item.len() - 1].1 / per_item[0].1;
    if top >= 250.0 && rise >= 1.2 && follows_logarithm(&per_item) {
        return Some(Trend::of_class(Growth::Linearithmic));
    }
    let follows = |curve: &dyn Fn(f64) -> f64, tolerance: f64| {
        let (first, base) = upper[0];
        let estimate = |&(n, count): &Sample| (count - base) / (curve(n) - curve(first));
        let all: Vec<f64> = upper[1..].iter().map(estimate).collect();
        let estimates = &all[(all.len() / 3).min(all.len() - 4)..];
        let (low, high) = (least(estimates), greatest(estimates));
        low > 0.0 && high <= low * tolerance && !drifts(estimates, 1.05)
    };
    [(3, 1.12), (2, 1.25), (1, 1.18)]
        .into_iter()
        .find(|&(degree, tolerance)| follows(&|n| n.powi(degree), tolerance))
        .map(|(degree, _)| Trend::polynomial(degree as usize))
        .or_else(|| follows(&f64::sqrt, 1.25).then(|| Trend::of_class(Growth::Sqrt)))
        .or_else(|| follows_logarithm(from(3.0)).then(|| Trend::of_class(Growth::Logarithmic)))
}

/// Whether `values` move one way by more than the factor `slack`, and do not slow down.
fn drifts(values: &[f64], slack: f64) -> bool {
    let moves: Vec<f64> = values.array_windows().map(|[a, b]| b - a).collect();
    let [first, .., last] = moves[..] else { return false };
    let is_one_way = moves.iter().all(|step| step * first > 0.0);
    is_one_way && greatest(values) > least(values) * slack && last.abs() > 0.45 * first.abs()
}

/// Whether the counts climb by even stairs as n doubles, give or take a little.
fn follows_logarithm(samples: &[Sample]) -> bool {
    let line: Vec<Sample> = samples.iter().map(|&(n, count)| (n.ln(), count)).collect();
    let (slope, offset) = regression(&line);
    let rise = slope * (line[line.len() - 1].0 - line[0].0);
    let moves: Vec<f64> = line.array_windows().map(|[a, b]| b.1 - a.1).collect();
    let slopes: Vec<f64> =
        line.array_windows().map(|[a, b]| (b.1 - a.1) / (b.0 - a.0)).skip(line.len() / 3).collect();
    let misses: Vec<f64> = line.iter().map(|&(x, y)| (y - offset - slope * x).abs()).collect();
    let middle = line.len() / 2;
    let bend = regression(&line[middle..]).0 / regression(&line[..=middle]).0;
    // A count such as the digits of n stands still, and then takes a whole stair.
    let has_stairs = moves.iter().filter(|&&step| step == 0.0).count() * 4 >= moves.len();
    let stair = if has_stairs { greatest(&moves) } else { 0.0 };
    rise > 0.0
        && stair <= 0.45 * rise
        && greatest(&misses) <= (0.7 * stair).max(0.12 * rise)
        && least(&moves) >= -0.08 * rise
        && (has_stairs || ((0.7..=1.4).contains(&bend) && !drifts(&slopes, 1.15)))
}

/// The slope and the offset of the line of least squares.
fn regression(samples: &[Sample]) -> (f64, f64) {
    let mean = |part: &dyn Fn(Sample) -> f64| {
        samples.iter().map(|&sample| part(sample)).sum::<f64>() / samples.len() as f64
    };
    let (x, y) = (mean(&|sample| sample.0), mean(&|sample| sample.1));
    let slope = mean(&|(a, b)| (a - x) * (b - y)) / mean(&|(a, _)| (a - x).powi(2));
    (slope, y - slope * x)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(values: impl Iterator<Item = i64>, count: fn(f64) -> f64) -> &'static str {
        let points: Vec<Point> = values.map(|n| (n, count(n as f64).round() as u64)).collect();
        fit(&points).growth().name()
    }

    #[test]
    fn a_class_shows_beneath_larger_terms_and_its_neighbours_stay_unknown() {
        type Case = (fn(f64) -> f64, &'static str);
        let cases: [Case; 14] = [
            (|_| 17.0, "constant"),
            (|n| 1000.0 + 3.0 * n.log2(), "logarithmic"),
            (|n| 30.0 * n.log10().floor() + 9.0, "logarithmic"),
            (|n| 40.0 * n.sqrt().floor() + 50.0, "sqrt"),
            (|n| 90.0 * n - 200.0 * n.log2(), "linear"),
            (|n| 90.0 * n + 70.0 * n.sqrt(), "linear"),
            (|n| 100.0 * n + n * n.log2() / 2.0, "linearithmic"),
            (|n| 1000.0 * n + n * n / 2.0, "quadratic"),
            (|n| 9.0 * n * n + 50.0 * n * n.log2(), "quadratic"),
            (|n| 30.0 * n.log2().powi(2), "unknown"),
            (|n| 30.0 * n * n.log2().powi(2), "unknown"),
            (|n| 30.0 * n.powf(1.5) + 40.0 * n, "unknown"),
            (|n| 30.0 * n * n * (n.log2() + 3.0), "unknown"),
            (|n| 30.0 * n.powf(1.585), "unknown"),
        ];
        for (index, (count, expected)) in cases.into_iter().enumerate() {
            assert_eq!(named((1..=11).map(|k| 1 << k), count), expected, "case {index}");
        }
    }

    #[test]
    fn steep_counts_are_told_apart() {
        assert_eq!(named(1..=14, |n| 20.0 * n * 2f64.powf(n)), "exponential");
        assert_eq!(named(1..=14, |n| n.powi(6) + 40.0), "polynomial");
        assert_eq!(named(1..=8, |n| 50.0 * (1..=n as u64).product::<u64>() as f64), "factorial");
        assert_eq!(named(1..=40, |n| 9.0 * (2.565 * n.sqrt()).exp()), "unknown");
    }
}
