//! What a grader expects of a procedure, and whether the verdict bears it out.

use std::str::FromStr;

use cinq::{Growth, Process, Trend};
use schemars::JsonSchema;
use serde::Serialize;

use super::Explanation;

const FORMS: &str = "a claim is `NAME: iterative`, `NAME: recursive` or `NAME: time <= GROWTH`, \
    with `stack` or `heap` in place of `time`";

/// Each growth, with the ways to write it besides its name.
const GROWTHS: [(Growth, &[&str]); 10] = [
    (Growth::Constant, &["1"]),
    (Growth::Logarithmic, &["log", "logn"]),
    (Growth::Sqrt, &["sqrtn", "√n"]),
    (Growth::Linear, &["n", "n^1"]),
    (Growth::Linearithmic, &["nlogn"]),
    (Growth::Quadratic, &["n^2", "n²"]),
    (Growth::Cubic, &["n^3", "n³"]),
    (Growth::Polynomial, &[]),
    (Growth::Exponential, &[]),
    (Growth::Factorial, &["n!"]),
];

/// A measured base may be this much above the true one.
const BASE_ERROR: f64 = 1.01;

/// Such as `fact: iterative` or `power: time <= log n`.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The procedure that it is about.
    pub name: String,
    text: String,
    expected: Expected,
}

#[derive(Clone, Copy, Debug)]
enum Expected {
    Process(Process),
    /// A measure, its class at most, and the degree or base at most within that class.
    AtMost(&'static str, Growth, Option<f64>),
}

/// A claim, and how it turned out.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Check {
    /// The claim as it was given.
    pub claim: String,
    /// Whether it holds.
    pub result: ClaimResult,
    /// A sentence that says so, and why.
    pub message: String,
}

/// Whether a claim holds. Of several verdicts on one name, the greatest result counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum ClaimResult {
    /// The verdict bears it out.
    True,
    /// It cannot be shown either way.
    Unknown,
    /// The verdict contradicts it.
    False,
}

impl FromStr for Claim {
    type Err = String;

    fn from_str(text: &str) -> Result<Claim, String> {
        let (name, statement) =
            text.rsplit_once(':').filter(|it| !it.0.trim().is_empty()).ok_or(FORMS)?;
        let statement: String =
            statement.to_lowercase().replace('≤', "<=").split_whitespace().collect();
        let expected = match (statement.as_str(), statement.split_once("<=")) {
            ("iterative", _) => Expected::Process(Process::Iterative),
            ("recursive", _) => Expected::Process(Process::Recursive),
            (_, Some((measure, bound))) => {
                let measure =
                    ["time", "stack", "heap"].into_iter().find(|&it| it == measure).ok_or(FORMS)?;
                let (growth, most) = parse_growth(bound).ok_or_else(|| {
                    let names = GROWTHS.map(|growth| growth.0.name()).join(", ");
                    format!("a growth is one of {names}, or such as `n log n`, `n^4` or `2^n`")
                })?;
                Expected::AtMost(measure, growth, most)
            }
            _ => return Err(FORMS.into()),
        };
        Ok(Claim { name: name.trim().to_owned(), text: text.trim().to_owned(), expected })
    }
}

fn parse_growth(text: &str) -> Option<(Growth, Option<f64>)> {
    // As in O(n log(n)).
    let text = text.strip_prefix("o(").unwrap_or(text).replace(['(', ')', '*'], "");
    if let Some(named) = GROWTHS.iter().find(|it| it.0.name() == text || it.1.contains(&&*text)) {
        return Some((named.0, None));
    }
    let degree = text.strip_prefix("n^").and_then(|it| it.parse::<u8>().ok()).filter(|&it| it > 3);
    let base = text.strip_suffix("^n").and_then(|it| it.parse::<f64>().ok()).filter(|&it| it > 1.0);
    (degree.map(|degree| (Growth::Polynomial, Some(f64::from(degree)))))
        .or(base.map(|base| (Growth::Exponential, Some(base * BASE_ERROR))))
}

impl Claim {
    /// Compares it with each of `verdicts` that has its name.
    pub fn check(&self, verdicts: &[Explanation]) -> Check {
        let results = verdicts.iter().filter(|it| it.name == self.name).map(|it| self.against(it));
        let (result, reason) = results.max_by_key(|it| it.0).unwrap_or_else(|| {
            (
                ClaimResult::Unknown,
                format!("there is no verdict on a procedure named {}", self.name),
            )
        });
        let outcome = match result {
            ClaimResult::True => "holds",
            ClaimResult::Unknown => "cannot be shown",
            ClaimResult::False => "is false",
        };
        Check {
            claim: self.text.clone(),
            result,
            message: format!("`{}` {outcome}: {reason}.", self.text),
        }
    }

    fn against(&self, verdict: &Explanation) -> (ClaimResult, String) {
        let (holds, mut reason) = match self.expected {
            Expected::Process(process) => {
                let is_known = verdict.process != Process::Unknown.name();
                (
                    is_known.then(|| verdict.process == process.name()),
                    format!("the process is {}", verdict.process),
                )
            }
            Expected::AtMost(measure, growth, most) => {
                let order = match measure {
                    "time" => &verdict.time,
                    "stack" => &verdict.stack,
                    _ => &verdict.heap,
                };
                // A stack that grows is not constant, even if its growth has no name.
                let grows = measure == "stack" && verdict.process == Process::Recursive.name();
                let is_refuted = grows && growth == Growth::Constant;
                let holds =
                    if is_refuted { Some(false) } else { is_within(&order.trend, growth, most) };
                let text = if is_refuted && order.trend.growth() == Growth::Unknown {
                    "unbounded"
                } else {
                    &order.text
                };
                (holds, format!("the {measure} is {text}"))
            }
        };
        if verdict.is_partial && verdict.process != Process::Recursive.name() {
            return (ClaimResult::Unknown, "it calls a procedure that is not defined".into());
        } else if holds.is_some() && verdict.is_read() {
            reason += ", by reading alone";
        }
        let result = holds.map(|holds| if holds { ClaimResult::True } else { ClaimResult::False });
        (result.unwrap_or(ClaimResult::Unknown), reason)
    }
}

fn is_within(trend: &Trend, growth: Growth, most: Option<f64>) -> Option<bool> {
    let detail =
        trend.degree().map(f64::from).or(trend.base()).filter(|_| trend.growth() == growth);
    Some(trend.is_at_most(growth)? && detail.zip(most).is_none_or(|(detail, most)| detail <= most))
}
