//! What the fuzz targets share.

#[path = "../../../crates/cinq-machine/tests/fusion/choices.rs"]
mod choices;

pub use choices::Choices;
use cinq::{Error, Machine, Status};

/// Far more than any honest report takes, with its source lines and backtrace.
const LONGEST_REPORT: usize = 20_000;

/// Checks that `error` can be shown, at a sane length and without terminal escapes.
pub fn check_report(error: &Error) {
    let report = error.report(false);
    assert!(report.len() < LONGEST_REPORT, "a report of {} bytes: {report:.500}", report.len());
    assert!(!report.contains('\x1b'), "an escape in {report:?}");
}

/// Runs `machine` a little, looks at it in every way that follows references, and checks that
/// its snapshot restores to the same state.
pub fn exercise(mut machine: Machine) {
    machine.set_max_memory(16 << 20);
    machine.set_seed(1);
    machine.set_print_values(true);
    machine.end_input();
    for fuel in [1, 10, 3_000] {
        let frames = machine.frames().take(20).inspect(|frame| _ = frame.waiting());
        for env in frames.filter_map(|frame| frame.env()).chain(machine.env()) {
            env.bindings().iter().for_each(|(_, value)| _ = value.abbreviated(80));
        }
        if let Status::Failed(error) | Status::Limit(error) = machine.run(fuel) {
            check_report(&error);
        }
    }
    let saved = machine.snapshot();
    let restored = Machine::restore(&saved).expect("a saved state restores");
    assert!(restored.snapshot() == saved, "the state changed on being restored");
}

/// Ends a mutation: puts `new` in the place of the `size` bytes of `data` if it fits, and returns
/// the size of what is there.
pub fn put(data: &mut [u8], size: usize, max_size: usize, new: &[u8]) -> usize {
    if new.len() > max_size.min(data.len()) {
        return size.min(max_size);
    }
    data[..new.len()].copy_from_slice(new);
    new.len()
}
