//! Telling an exponential or a factorial from a high power, by how the rate of growth changes.

use super::fit::Sample;
use super::{Growth, Trend};

/// Beyond this n, no count that can be afforded is exponential.
const LARGEST_N: f64 = 200.0;

/// The growth of `samples`, whose values of n are evenly spaced, if it is steep.
pub(super) fn fit(samples: &[Sample]) -> Option<Trend> {
    let samples = &samples[samples.partition_point(|sample| sample.1 < 1.0)..];
    let [first, second, .., last] = *samples else { return None };
    if samples.len() < 5 || last.0 > LARGEST_N || last.1 < 20.0 * first.1 {
        return None;
    }
    let by_ones = second.0 - first.0 == 1.0;
    if by_ones && is_factorial(samples) {
        return Some(Trend::of_class(Growth::Factorial));
    }
    // Odd and even n may differ, so a rate compares two of a kind.
    let reach = if by_ones { 2 } else { 1 };
    let rate = |window: &[Sample]| {
        let (low, high) = (window[0], window[reach]);
        (low.0.midpoint(high.0), (high.1 / low.1).ln() / (high.0 - low.0))
    };
    let rates: Vec<Sample> = samples.windows(reach + 1).map(rate).collect();
    exponential(&rates).map(Trend::exponential)
}

/// Whether each count is about n times the one before.
fn is_factorial(samples: &[Sample]) -> bool {
    let ratios: Vec<f64> = samples.array_windows().map(|[a, b]| b.1 / a.1).collect();
    let mut increases = ratios.array_windows().rev().take(3).map(|[a, b]| b - a);
    ratios[ratios.len() - 1] >= 4.0 && increases.all(|increase| (0.55..=1.7).contains(&increase))
}

/// The base, if the rates settle. Those of a polynomial fall as 1/n.
fn exponential(rates: &[Sample]) -> Option<f64> {
    let end = *rates.last()?;
    let settled_since = |share: f64| {
        let from = rates.partition_point(|rate| rate.0 < end.0 * share).min(rates.len() - 3);
        let decay = |rate: &Sample| (rate.1 / end.1).ln() / (end.0 / rates[from].0).ln();
        rates[from..].iter().all(|rate| (-0.12..=0.3).contains(&decay(rate))).then_some(rates[from])
    };
    let earlier = settled_since(0.55).or_else(|| settled_since(0.75))?;
    // A factor n^p adds p/n to the rate, as in n·2^n.
    let power = (earlier.1 - end.1) / (1.0 / earlier.0 - 1.0 / end.0);
    let base = (end.1 - (2.0 * power).round().clamp(-1.0, 6.0) / 2.0 / end.0).exp();
    let is_whole = |base: f64| (base / base.round() - 1.0).abs() < 0.025;
    let base =
        [base, end.1.exp()].into_iter().find(|&base| is_whole(base)).map_or(base, f64::round);
    (base >= 1.1).then_some(base)
}
