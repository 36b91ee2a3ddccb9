//! Formulas that fit counts exactly, found in whole numbers.

use super::{Growth, Trend};

/// A value of n, and a count.
pub(crate) type Point = (i64, u64);

/// A function of n that a formula may hold a multiple of.
#[derive(Clone, Copy, PartialEq)]
enum Term {
    Power(u32),
    FloorLog(i128),
    CeilLog2,
    FloorSqrt,
    Exponential(i128),
}

const ONE: Term = Term::Power(0);
const N: Term = Term::Power(1);

/// The forms tried, simplest first, each with its leading term first.
const FORMS: &[(Growth, &[Term])] = &[
    (Growth::Constant, &[ONE]),
    (Growth::Linear, &[N, ONE]),
    (Growth::Logarithmic, &[Term::FloorLog(2), ONE]),
    (Growth::Logarithmic, &[Term::CeilLog2, ONE]),
    (Growth::Logarithmic, &[Term::FloorLog(3), ONE]),
    (Growth::Logarithmic, &[Term::FloorLog(10), ONE]),
    (Growth::Sqrt, &[Term::FloorSqrt, ONE]),
    (Growth::Exponential, &[Term::Exponential(2), ONE]),
    (Growth::Exponential, &[Term::Exponential(3), ONE]),
    (Growth::Exponential, &[Term::Exponential(4), ONE]),
    (Growth::Quadratic, &[Term::Power(2), N, ONE]),
    (Growth::Exponential, &[Term::Exponential(2), N, ONE]),
    (Growth::Cubic, &[Term::Power(3), Term::Power(2), N, ONE]),
    (Growth::Polynomial, &[Term::Power(4), Term::Power(3), Term::Power(2), N, ONE]),
];

impl Term {
    fn at(self, n: i64) -> Option<i128> {
        let n = i128::from(n);
        match self {
            Term::Power(power) => n.checked_pow(power),
            Term::FloorLog(base) => n.checked_ilog(base).map(i128::from),
            Term::CeilLog2 => (2 * n - 1).checked_ilog2().map(i128::from),
            Term::FloorSqrt => n.checked_isqrt(),
            Term::Exponential(base) => base.checked_pow(n.try_into().ok()?),
        }
    }

    fn times(self, factor: u128, n: &str) -> String {
        let text = match self {
            ONE => return factor.to_string(),
            N => n.to_owned(),
            Term::Power(power) => format!("{n}^{power}"),
            Term::FloorLog(base) => format!("floor(log{base}({n}))"),
            Term::CeilLog2 => format!("ceil(log2({n}))"),
            Term::FloorSqrt => format!("floor(sqrt({n}))"),
            Term::Exponential(base) => format!("{base}^{n}"),
        };
        match self {
            _ if factor == 1 => text,
            Term::Power(_) if n.chars().count() == 1 => format!("{factor}{text}"),
            _ => format!("{factor}*{text}"),
        }
    }
}

/// A sum of multiples of terms, over a common denominator.
pub(super) struct Formula {
    growth: Growth,
    terms: &'static [Term],
    factors: Vec<i128>,
    denominator: i128,
}

impl Formula {
    /// The simplest formula that gives every one of `points`, which are in order of n, with at
    /// least `spare` more points than it has factors.
    pub fn fit(points: &[Point], spare: usize) -> Option<Formula> {
        // Any staircase goes through two different counts, so they show nothing.
        let changes = points.windows(2).filter(|pair| pair[0].1 != pair[1].1).count();
        let forms = FORMS.iter().filter(|(_, terms)| {
            points.len() >= terms.len() + spare && (terms.len() == 1 || changes >= terms.len())
        });
        forms.filter_map(|&(growth, terms)| Formula::solve(growth, terms, points)).find(|formula| {
            (formula.factors[0] > 0 || formula.growth == Growth::Constant)
                && points.iter().all(|&point| formula.gives(point) == Some(true))
        })
    }

    /// Cramer's rule, on the last point and as many of the first as are needed.
    fn solve(growth: Growth, terms: &'static [Term], points: &[Point]) -> Option<Formula> {
        let chosen = || points.iter().take(terms.len() - 1).chain(points.last());
        let with_counts_in = |column: Option<usize>| {
            let row = |&(n, count): &Point| {
                let cell = |(index, term): (usize, &Term)| {
                    if Some(index) == column { Some(count.into()) } else { term.at(n) }
                };
                terms.iter().enumerate().map(cell).collect::<Option<Vec<i128>>>()
            };
            determinant(&chosen().map(row).collect::<Option<Vec<_>>>()?)
        };
        let denominator = with_counts_in(None).filter(|&found| found != 0)?;
        let factors = (0..terms.len()).map(|column| with_counts_in(Some(column)));
        let factors = factors.collect::<Option<Vec<i128>>>()?;
        let common =
            factors.iter().fold(denominator.unsigned_abs(), |a, b| gcd(a, b.unsigned_abs()));
        let common = i128::try_from(common).ok()? * denominator.signum();
        let factors = factors.iter().map(|factor| factor.checked_div(common));
        let (factors, denominator) =
            (factors.collect::<Option<_>>()?, denominator.checked_div(common)?);
        Some(Formula { growth, terms, factors, denominator })
    }

    fn gives(&self, (n, count): Point) -> Option<bool> {
        let sum = self.terms.iter().zip(&self.factors).try_fold(0i128, |sum, (term, factor)| {
            sum.checked_add(term.at(n)?.checked_mul(*factor)?)
        })?;
        Some(sum == self.denominator.checked_mul(count.into())?)
    }

    /// The growth of its leading term.
    pub fn trend(&self) -> Trend {
        match self.terms[0] {
            Term::Power(degree) => Trend::polynomial(degree as usize),
            Term::Exponential(base) => Trend::exponential(base as f64),
            _ => Trend::of_class(self.growth),
        }
    }

    /// As in `30n + 18` or `(n^2 + n)/2`.
    pub fn text(&self, variable: &str) -> String {
        let mut text = String::new();
        for (term, &factor) in self.terms.iter().zip(&self.factors) {
            if text.is_empty() {
                text = term.times(factor.unsigned_abs(), variable);
            } else if factor != 0 {
                text += if factor < 0 { " - " } else { " + " };
                text += &term.times(factor.unsigned_abs(), variable);
            }
        }
        match self.denominator {
            1 => text,
            denominator if text.contains(' ') => format!("({text})/{denominator}"),
            denominator => format!("{text}/{denominator}"),
        }
    }
}

/// By expansion along the first column. No form has more than five terms.
fn determinant(rows: &[Vec<i128>]) -> Option<i128> {
    if rows.is_empty() {
        return Some(1);
    }
    (0..rows.len()).try_fold(0i128, |sum, index| {
        let others = rows[..index].iter().chain(&rows[index + 1..]);
        let minor: Vec<_> = others.map(|row| row[1..].to_vec()).collect();
        let product = rows[index][0].checked_mul(determinant(&minor)?)?;
        if index % 2 == 0 { sum.checked_add(product) } else { sum.checked_sub(product) }
    })
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
