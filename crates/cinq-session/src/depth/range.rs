//! `--for NAME=RANGE`.

use crate::quantities;

/// The most runs in a sweep.
const MOST_VALUES: usize = 10_000;

const FORMS: &str = "such as n=10,20,30 or n=1..20 or n=10..100:10 or n=1..4096:x2";

/// A variable and its values, in order and each once.
#[derive(Clone)]
pub struct Range {
    /// The name.
    pub variable: String,
    /// The values.
    pub values: Vec<i64>,
}

/// Reads `NAME=RANGE`, or says what is wrong with it.
pub fn parse(text: &str) -> Result<Range, String> {
    let halves = text.rsplit_once('=').filter(|(name, _)| !name.trim().is_empty());
    let (name, parts) = halves.ok_or(format!("expected a name and its values, {FORMS}"))?;
    let mut values = Vec::new();
    for part in parts.split(',') {
        values.extend(part_values(part)?.take(MOST_VALUES + 1));
        if values.len() > MOST_VALUES {
            return Err(format!(
                "that is more than {MOST_VALUES} runs; take longer strides, \
                 as in 1..1e6:x10 or 1000..1e6:1000"
            ));
        }
    }
    values.sort_unstable();
    values.dedup();
    Ok(Range { variable: name.trim().to_owned(), values })
}

/// The values of `N`, `A..B`, `A..B:STRIDE` or `A..B:xFACTOR`.
fn part_values(part: &str) -> Result<impl Iterator<Item = i64>, String> {
    let (first, rest) = part.split_once("..").unwrap_or((part, part));
    let (last, stride) = rest.split_once(':').unwrap_or((rest, "1"));
    let (first, last) = (integer(first)?, integer(last)?);
    let (factor, stride) = match stride.trim().strip_prefix(['x', '*']) {
        Some(factor) => (integer(factor)?, None),
        None => (1, Some(integer(stride)?)),
    };
    match stride {
        _ if first > last => Err(format!("{first}..{last} is empty; write {last}..{first}")),
        Some(..=0) => Err("the stride after `:` must be 1 or more".into()),
        None if factor < 2 => Err("the factor after `:x` must be 2 or more".into()),
        None if first < 1 => Err("a range that multiplies must start at 1 or more".into()),
        _ => {
            let next = move |n: &i64| n.checked_mul(factor)?.checked_add(stride.unwrap_or(0));
            Ok(std::iter::successors(Some(first), next).take_while(move |&n| n <= last))
        }
    }
}

fn integer(text: &str) -> Result<i64, String> {
    let text = text.trim();
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    match quantities::count(digits).ok().and_then(|size| i64::try_from(size).ok()) {
        Some(size) => Ok(sign * size),
        None if text.is_empty() => Err(format!("a number is missing; write a range {FORMS}")),
        None if text.starts_with(char::is_numeric)
            && !text.contains(|c| !"0123456789e_".contains(c)) =>
        {
            Err(format!("a value may be at most {}", i64::MAX))
        }
        None => Err(format!("expected whole numbers, {FORMS}")),
    }
}
