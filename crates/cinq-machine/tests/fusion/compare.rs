//! Runs one program twice, fused and by plain steps, and compares the two wherever they stop.

use cinq_machine::print::Style;
use cinq_machine::stop::{Limit, Stop};
use cinq_machine::traps::{Line, Traps};
use cinq_machine::variants::Variants;
use cinq_machine::{Machine, Rule};
use cinq_syntax::language::{Dialect, Language};
use cinq_syntax::{reader, source::Source};

use super::choices::Choices;

/// A machine that may fuse, and one that does not.
pub fn machines(text: &str, is_mini: bool) -> (Machine, Machine) {
    machines_under(Variants::default(), text, is_mini)
}

fn machines_under(variants: Variants, text: &str, is_mini: bool) -> (Machine, Machine) {
    let language = if is_mini { Language::Mini } else { Language::Scheme(Dialect::PLAIN) };
    let mut fused = Machine::new(language, variants, false);
    fused
        .add_forms(reader::read_program(&Source::new("test", text), false).unwrap().forms)
        .unwrap();
    fused.seed(1);
    let mut plain = fused.clone();
    // A machine that keeps a journal makes every transition by `step()`.
    plain.heap.journal = Some(Vec::new());
    (fused, plain)
}

/// Compares the final states of a Scheme program that halts. Returns the machine that may have fused.
pub fn compare_whole(text: &str) -> Machine {
    let (mut fused, mut plain) = machines(text, false);
    fused.plan_eagerly();
    let texts = [&mut fused, &mut plain].map(|machine| {
        assert_eq!(advance(machine, 100_000_000, &Traps::default()), "halted", "{text:.300}");
        String::from_utf8(snapshot(machine)).unwrap()
    });
    let difference = texts[0].lines().zip(texts[1].lines()).find(|(fused, plain)| fused != plain);
    assert_eq!(difference, None, "{text:.600}");
    // Listing the plans checks the line of each opcode that they use.
    assert!(fused.list_plans().starts_with("entry"), "{text:.600}");
    fused
}

/// Compares the output and the counts of a machine that clears unread variables, and that is saved
/// and restored now and then, with those of one that does neither.
pub fn compare_pruned(text: &str, is_mini: bool) {
    let (mut pruned, mut plain) = machines(text, is_mini);
    for _ in 0..4 {
        pruned.plan_eagerly();
        pruned.collect_always();
        pruned.prune_environments(true);
        let [found, expected] = [&mut pruned, &mut plain].map(|machine| {
            machine.output_mut().values = Some(Style::Write);
            let stop = advance(machine, 1500, &Traps::default());
            let outcome = (stop, machine.counts, machine.output_mut().take());
            if stop == "failed" {
                skip_form(machine);
            }
            outcome
        });
        assert_eq!(found, expected, "{text}");
        pruned = Machine::read_snapshot(&snapshot(&pruned))
            .unwrap_or_else(|why| panic!("{why} in\n{text}"));
    }
}

/// Compares at random fuel, limits and traps. Returns the machine that may have fused.
pub fn compare(text: &str, is_mini: bool, choices: &mut Choices) -> Machine {
    let (right_to_left, no_tail_calls) = (choices.one_in(4), choices.one_in(6));
    let variants = Variants { right_to_left, no_tail_calls, ..Variants::default() };
    let (mut fused, mut plain) = machines_under(variants, text, is_mini);
    if !choices.one_in(4) {
        fused.plan_eagerly();
    }
    if choices.one_in(8) {
        fused.collect_always();
    }
    // Watching must show in no count and no snapshot.
    fused.keep_variables(choices.one_in(3));
    let mut traps = Traps::default();
    for _ in 0..24 {
        let most = *choices.pick(&[8, 60, 400, 400, 3000]);
        let fuel = 1 + choices.below(most) as u64;
        let depth = if choices.one_in(4) { plain.ctx.depth() + choices.below(6) } else { 1000 };
        if choices.one_in(3) {
            traps = random_traps(choices, text, plain.ctx.depth());
        }
        (fused.limits_mut().depth, plain.limits_mut().depth) = (depth, depth);
        if choices.one_in(2) {
            // As a profile does, to learn the greatest depth of one stretch.
            (fused.counts.max_depth, plain.counts.max_depth) = (0, 0);
        }
        let (stop, expected) =
            (advance(&mut fused, fuel, &traps), advance(&mut plain, fuel, &traps));
        assert_eq!((&stop, fused.counts), (&expected, plain.counts), "{traps:?} in\n{text}");
        assert!(
            fused.output_mut().take() == plain.output_mut().take(),
            "output differs in\n{text}"
        );
        assert!(
            snapshot(&fused) == snapshot(&plain),
            "states differ at {:?} in\n{text}",
            plain.counts
        );
        if plain.label == cinq_machine::Label::Halt {
            break;
        } else if stop == "failed" {
            [&mut fused, &mut plain].into_iter().for_each(skip_form);
        }
    }
    assert_eq!(plain.fused_steps(), 0);
    fused
}

pub fn advance(machine: &mut Machine, fuel: u64, traps: &Traps) -> &'static str {
    let goal = machine.counts.steps + fuel;
    while machine.counts.steps < goal {
        match machine.run_to_trap(goal - machine.counts.steps, traps).map_err(|stop| *stop) {
            Ok(true) => return "trapped",
            Ok(false) if machine.output().is_full() => drop(machine.output_mut().take()),
            Ok(false) => {}
            Err(Stop::Halted) => return "halted",
            Err(Stop::Limit(Limit::Depth)) => return "too deep",
            Err(_) => return "failed",
        }
    }
    "paused"
}

/// Goes on with the next top-level form, as a read-eval-print loop would.
fn skip_form(machine: &mut Machine) {
    let pending = std::mem::take(&mut machine.program.pending);
    machine.abandon();
    machine.program.pending = pending;
    machine.add_forms(Vec::new()).unwrap();
}

fn random_traps(choices: &mut Choices, text: &str, depth: usize) -> Traps {
    let mut traps = Traps::default();
    let near = Some((depth + choices.below(8)).saturating_sub(3));
    match choices.below(16) {
        0 => traps.deep.extend([near, Some(choices.below(12))].into_iter().flatten()),
        1 => traps.shallow = near,
        2 => traps.returns_to = near,
        3 => traps.code.rules.push(*choices.pick(&Rule::all().collect::<Vec<_>>())),
        4 => traps
            .code
            .calls
            .push((*choices.pick(&["f0", "f2", "go", "h", "+", "abs", "map", "point-x"])).into()),
        5 => traps.code.stores.push((*choices.pick(&["g", "x0", "y0", "late"])).into()),
        6 => {
            let start = choices.below(text.len()) as u32;
            traps.code.lines.push(Line { file: "test".into(), bytes: start..start + 40 });
        }
        _ => {}
    }
    traps
}

fn snapshot(machine: &Machine) -> Vec<u8> {
    let mut bytes = Vec::new();
    machine.write_snapshot(&mut bytes).unwrap();
    bytes
}
