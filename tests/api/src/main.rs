//! Fails if a program written against the released `cinq` crate might no longer compile.
//! `scripts/check-api` runs it on rustdoc's JSON for the release and for the working tree.

mod breaks;
mod items;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::process::ExitCode;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let [released, current] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: cinq-api-check RELEASED.json CURRENT.json".into());
    };
    let (released, current) = (items::read(released)?, items::read(current)?);
    if released.is_empty() {
        return Err("rustdoc listed nothing for the release".into());
    }
    let breaks = breaks::between(&released, &current);
    for found in &breaks {
        eprintln!("{found}");
    }
    println!("{} released items were compared, and {} broke.", released.len(), breaks.len());
    Ok(if breaks.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
