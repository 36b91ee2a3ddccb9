//! Orders of growth.

/// An order of growth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Growth {
    /// Bounded, whatever n is.
    Constant,
    /// As log n.
    Logarithmic,
    /// As the square root of n.
    Sqrt,
    /// As n.
    Linear,
    /// As n log n.
    Linearithmic,
    /// As n².
    Quadratic,
    /// As n³.
    Cubic,
    /// By a fixed factor for each n.
    Exponential,
    /// None of these, or the runs are too few or too erratic to tell.
    Unknown,
    /// As a power of n above the third; see [`Trend::degree`].
    Polynomial,
    /// As n!.
    Factorial,
}

impl Growth {
    /// Its name in `cinq depth --json`, such as `linear`.
    pub fn name(self) -> &'static str {
        match self {
            Growth::Constant => "constant",
            Growth::Logarithmic => "logarithmic",
            Growth::Sqrt => "sqrt",
            Growth::Linear => "linear",
            Growth::Linearithmic => "linearithmic",
            Growth::Quadratic => "quadratic",
            Growth::Cubic => "cubic",
            Growth::Exponential => "exponential",
            Growth::Unknown => "unknown",
            Growth::Polynomial => "polynomial",
            Growth::Factorial => "factorial",
        }
    }
}

/// How a count depends on n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trend {
    growth: Growth,
    /// The degree of a polynomial, or the base of an exponential in thousandths, or else 0.
    detail: u32,
    formula: Option<String>,
}

impl Trend {
    pub(crate) const UNKNOWN: Trend = Trend::of_class(Growth::Unknown);
    pub(crate) const BOUNDED: Trend = Trend::of_class(Growth::Constant);

    pub(super) const fn of_class(growth: Growth) -> Trend {
        Trend { growth, detail: 0, formula: None }
    }

    pub(super) fn polynomial(degree: usize) -> Trend {
        let named = [Growth::Constant, Growth::Linear, Growth::Quadratic, Growth::Cubic];
        named.get(degree).copied().map_or(
            Trend { detail: degree as u32, ..Trend::of_class(Growth::Polynomial) },
            Trend::of_class,
        )
    }

    pub(super) fn exponential(base: f64) -> Trend {
        Trend { detail: (base * 1000.0).round() as u32, ..Trend::of_class(Growth::Exponential) }
    }

    /// Its order of growth.
    pub fn growth(&self) -> Growth {
        self.growth
    }

    /// The degree, if the growth is [`Growth::Polynomial`].
    pub fn degree(&self) -> Option<u32> {
        (self.growth == Growth::Polynomial).then_some(self.detail)
    }

    /// The factor for each n, to three decimals, if the growth is [`Growth::Exponential`].
    pub fn base(&self) -> Option<f64> {
        (self.growth == Growth::Exponential).then(|| f64::from(self.detail) / 1000.0)
    }

    /// Whether it grows no faster than `bound`, or `None` if either is unknown.
    pub fn is_at_most(&self, bound: Growth) -> Option<bool> {
        let bound = Trend::of_class(bound);
        (self.is_known() && bound.is_known()).then(|| self.order().0 <= bound.order().0)
    }

    pub(crate) fn is_known(&self) -> bool {
        self.growth != Growth::Unknown
    }

    /// A key by which faster growth sorts later, and an unknown one first.
    pub(crate) fn order(&self) -> (usize, u32) {
        use Growth::*;
        let slowest_first = [
            Constant,
            Logarithmic,
            Sqrt,
            Linear,
            Linearithmic,
            Quadratic,
            Cubic,
            Polynomial,
            Exponential,
            Factorial,
        ];
        let place = slowest_first.iter().position(|&growth| growth == self.growth);
        (place.map_or(0, |place| place + 1), self.detail)
    }

    /// A formula such as `30n + 18`, if one gives the count of every run, spare ones included.
    pub fn formula(&self) -> Option<&str> {
        self.formula.as_deref()
    }

    pub(super) fn with_formula(self, formula: String) -> Trend {
        Trend { formula: Some(formula), ..self }
    }

    pub(super) fn without_formula(self) -> Trend {
        Trend { formula: None, ..self }
    }
}
