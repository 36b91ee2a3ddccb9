//! Counts, sizes and times as people type them.

use std::time::Duration;

/// A whole number: `1000000`, `1,000,000`, `1_000_000` or `1e6`.
pub fn count(text: &str) -> Result<u64, &'static str> {
    let in_thousands = text.split(',').skip(1).all(|group| group.len() == 3);
    let plain = text.replace([',', '_'], "");
    let (digits, power) = plain.split_once(['e', 'E']).unwrap_or((&plain, "0"));
    let number =
        || digits.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(power.parse().ok()?)?);
    number().filter(|_| in_thousands).ok_or("expected a whole number, such as 5000 or 1e9")
}

/// Any integer of 64 bits, with or without a sign.
pub fn seed(text: &str) -> Result<u64, &'static str> {
    let signed = || text.parse().map(i64::cast_unsigned);
    text.parse().or_else(|_| signed()).map_err(|_| "expected an integer of at most 64 bits")
}

/// Bytes: `4096`, `64M`, `1.5GiB`. The units are powers of 1024.
pub fn size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size, such as 64M or 2G";
    let (number, unit) = measure(text).ok_or(EXPECTED)?;
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix);
    Ok((number * 1024f64.powi(power.ok_or(EXPECTED)? as i32)) as usize)
}

/// A time: `10`, `0.5s`, `500ms`, `2m`, `1h`.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    const EXPECTED: &str = "expected a time above zero, such as 10, 500ms or 2m";
    let (number, unit) = measure(text).ok_or(EXPECTED)?;
    let seconds = match unit.as_str() {
        "ms" => number / 1000.0,
        "" | "s" => number,
        "m" | "min" => number * 60.0,
        "h" => number * 3600.0,
        _ => return Err(EXPECTED),
    };
    Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero()).ok_or(EXPECTED)
}

/// A number without a sign, and its unit in lower case.
fn measure(text: &str) -> Option<(f64, String)> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    Some((text.strip_suffix(unit)?.parse().ok()?, unit.trim().to_ascii_lowercase()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts() {
        for text in ["1000000", "1,000,000", "1_000_000", "1e6", "100E4"] {
            assert_eq!(count(text), Ok(1_000_000), "{text}");
        }
        for text in ["", "-1", "1.5", "1,5", "1e30", "ten", "99999999999999999999"] {
            assert!(count(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes() {
        for text in ["1572864", "1536k", "1.5M", "1.5MB", "1.5 MiB"] {
            assert_eq!(size(text), Ok(3 << 19), "{text}");
        }
        for text in ["", "M", "-1M", "3Q", "1..2G"] {
            assert!(size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn times() {
        for text in ["90", "90s", "1.5m", "90000ms"] {
            assert_eq!(duration(text), Ok(Duration::from_secs(90)), "{text}");
        }
        for text in ["", "0", "-1", "soon", "1d", "nan", &"9".repeat(400)] {
            assert!(duration(text).is_err(), "{text}");
        }
    }
}
