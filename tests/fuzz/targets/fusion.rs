//! The fused runner against `step()`, on programs that the fuzzer's bytes choose.

#![no_main]

#[path = "../../../crates/cinq-machine/tests/fusion/compare.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod compare;
#[path = "../../../crates/cinq-machine/tests/fusion/programs.rs"]
mod programs;

use cinq_fuzz as choices;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut choices = choices::Choices::new(bytes, bytes.len() as u64);
    let is_mini = choices.one_in(3);
    compare::compare(&programs::generate(&mut choices, is_mini), is_mini, &mut choices);
});
