//! Measurement through the public API, on processes of many shapes.

use cinq::{
    Analysis, CallBy, Finding, Interrupter, Machine, Options, Probe, Profile, Program, Scope,
    Status, Sweep,
};

const PROCESSES: &str = include_str!("processes.scm");
const FEW: &[i64] = &[10, 20, 30];

fn loaded(text: &str, options: &Options) -> Machine {
    let mut machine = Machine::new(&Program::new("test", text, options).unwrap()).unwrap();
    assert!(matches!(machine.run(100_000), Status::Halted));
    machine
}

fn sweep_with(options: &Options, call: &str, values: &[i64]) -> Sweep {
    let probe = Probe::call(&loaded(PROCESSES, options), call, Some("n")).unwrap();
    probe.sweep(values, |_, _| {})
}

fn sweep(call: &str, values: &[i64]) -> Sweep {
    sweep_with(&Options::new(), call, values)
}

fn up_to(last: i64) -> Vec<i64> {
    (1..=last).collect()
}

fn doubling(times: u32) -> Vec<i64> {
    (0..=times).map(|power| 1 << power).collect()
}

#[test]
fn formulas_are_exact_or_absent() {
    for (call, values, depth, steps) in [
        ("(sum n)", FEW, Some("n + 2"), Some("30n + 18")),
        ("(by-twos n)", FEW, Some("(n + 4)/2"), Some("15n + 18")),
        ("(sums n)", FEW, Some("n + 3"), Some("15n^2 + 61n + 18")),
        ("(sums-of-sums n)", FEW, Some("n + 4"), Some("5n^3 + 38n^2 + 79n + 18")),
        ("(leaves n)", &up_to(8), Some("n + 2"), Some("53*2^n - 35")),
        ("(bits n)", &doubling(12), Some("floor(log2(n)) + 3"), Some("30*floor(log2(n)) + 48")),
        ("(rabbits n)", &up_to(10), Some("n + 1"), None),
        // Each of these fits the values asked for, and a spare run refutes it.
        ("(ping n)", FEW, None, None),
        ("(triple n)", &doubling(12), None, None),
    ] {
        let sweep = sweep(call, values);
        assert_eq!((sweep.depth().formula(), sweep.steps().formula()), (depth, steps), "{call}");
    }
}

#[test]
fn growth_is_named_or_unknown() {
    let tens: Vec<i64> = (1..=10).map(|n| 10 * n).collect();
    for (call, values, expected) in [
        ("(sum-loop n)", FEW, "iterative constant linear"),
        ("(ping n)", FEW, "recursive linear linear"),
        ("(triple n)", &up_to(20), "recursive logarithmic logarithmic"),
        ("(triple n)", &doubling(12), "recursive logarithmic logarithmic"),
        ("(triple n)", &tens, "recursive logarithmic logarithmic"),
        ("(rabbits n)", &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], "recursive linear exponential"),
        ("(rabbits n)", &[5, 10, 15], "recursive linear exponential"),
        ("(factor n)", &[101, 1009, 10007, 100003], "iterative constant sqrt"),
        ("(factor n)", &up_to(200), "iterative constant sqrt"),
        ("(ordered (scrambled n))", &tens, "recursive linear linearithmic"),
        ("(ordered (iota n))", FEW, "recursive linear unknown"),
        ("(placed (scrambled n))", FEW, "recursive linear quadratic"),
        ("(for-each - (iota (- n 1)))", &up_to(10), "iterative constant linear"),
        ("(sum (min n 3))", &up_to(40), "iterative constant constant"),
        ("(hail n)", FEW, "unknown unknown unknown"),
        ("(hail n)", &up_to(60), "unknown unknown unknown"),
        ("(sum n)", &[10, 20], "unknown unknown unknown"),
        ("(bits n)", &[1000, 1001, 1002], "unknown unknown unknown"),
    ] {
        let sweep = sweep(call, values);
        let (depth, steps) = (sweep.depth().growth().name(), sweep.steps().growth().name());
        assert_eq!(format!("{} {depth} {steps}", sweep.process().name()), expected, "{call}");
    }
}

#[test]
fn live_objects_show_work_that_moved_to_the_heap() {
    let live = |call| sweep(call, FEW).live().growth().name();
    assert_eq!(live("(sum-cps n -)"), "linear");
    assert_eq!(live("(sum-loop n)"), "constant");
    assert_eq!(live("(do ((i n (- i 1)) (product 1 (* product i))) ((= i 0)))"), "constant");
}

#[test]
fn the_culprit_is_the_call_whose_frames_pile_up() {
    let plain = Options::new;
    for (options, call, text, waiting) in [
        (plain(), "(nested n)", "(nested (- n 1))", "(+ 1 (* 1 □))"),
        (plain(), "(bound n)", "(bound (- n 1))", "(let ((rest □)) (+ rest 1))"),
        (plain(), "(tested n)", "(tested (- n 1))", "(cond ((= n 0) #t) (□ 'yes) (else 'no))"),
        (plain(), "(chosen n)", "(chosen (- n 1))", "(+ 1 □)"),
        (plain(), "(ping n)", "(pong (- n 1))", "(+ 1 □)"),
        (plain(), "(shout n)", "(shout (- n 1))", "(begin □ (display n))"),
        (plain(), "(escape n)", "(down (- i 1))", "(+ 1 □)"),
        (plain(), "(doubles n)", "(map (lambda (x) (* 2 x)) (iota n))", "(map … □)"),
        (plain().tail_calls(false), "(sum-loop n)", "(next (- i 1) (+ total i))", "(return □)"),
        (plain().tail_calls(false), "(sum n)", "(sum (- n 1))", "(+ n □)"),
        (plain().call_by(CallBy::Need), "(lazy n 0)", "(+ total 1)", "(+ □ 1)"),
        (plain().scope(Scope::Dynamic), "(sum n)", "(sum (- n 1))", "(+ n □)"),
    ] {
        let sweep = sweep_with(&options, call, FEW);
        let culprit = sweep.culprit().expect(call);
        assert_eq!((culprit.text(), culprit.waiting()), (text, waiting));
    }
    assert_eq!(sweep("(+ (sum 50) (sum-loop n))", FEW).culprit(), None);
}

#[test]
fn the_variable_leaves_the_programs_own_alone() {
    let text = "(define n 7) (define (sum k) (if (= k 0) 0 (+ 1 (sum (- k 1)))))
                (define (both k) (sum (+ k n))) (define (free) (sum size))";
    let machine = loaded(text, &Options::new());
    for (call, variable, formula) in [
        ("(both n)", "n", "n + 9"),
        ("(free)", "size", "size + 2"),
        ("(sum exp)", "exp", "exp + 2"),
    ] {
        let sweep = Probe::call(&machine, call, Some(variable)).unwrap().sweep(FEW, |_, _| {});
        assert_eq!(sweep.depth().formula(), Some(formula));
    }
}

#[test]
fn older_objects_and_the_library_are_not_live_objects_of_the_run() {
    let peak = |text: &str, call| {
        let probe = Probe::call(&loaded(text, &Options::new()), call, None).unwrap();
        probe.measure(0, None, |_| {}).peak_live()
    };
    let call = "(begin (set! old #f) (length (iota 50)))";
    assert_eq!(peak("(define old (iota 50000))", call), peak("(define old 0)", call));
    let whole = |text| {
        let probe = Probe::program(&Machine::load(text).unwrap(), None).unwrap();
        probe.measure(0, None, |_| {}).peak_live()
    };
    assert_eq!(whole("1 (if #f sort 2)"), whole("1 (if #f car 2)"));
}

#[test]
fn a_profile_has_the_extremes_of_every_stretch() {
    let mut machine = loaded(PROCESSES, &Options::new());
    machine.reset_counts();
    machine.feed("call", "(+ (rabbits 9) (escape 40) (sums 12))").unwrap();
    let (mut depths, mut recorded) = (Vec::new(), Profile::new(50));
    machine.clone().observe(u64::MAX, |_, step| {
        depths.push(step.depth());
        recorded.record(step.step(), step.depth());
    });
    let mut profile = Profile::new(50);
    while matches!(profile.run(&mut machine, 777), Status::Paused) {}
    assert_eq!(profile.buckets(), recorded.buckets());
    assert!((26..=50).contains(&profile.buckets().len()));
    let mut next = 0;
    for bucket in profile.buckets() {
        let stretch = &depths[next..bucket.last_step() as usize];
        assert_eq!(bucket.first_step() as usize, next + 1);
        assert_eq!(stretch.iter().min(), Some(&bucket.least()));
        assert_eq!(stretch.iter().max(), Some(&bucket.greatest()));
        next += stretch.len();
    }
    assert_eq!((next, Some(&machine.max_depth())), (depths.len(), depths.iter().max()));
}

#[test]
fn an_analysis_finds_the_same_however_its_fuel_is_given() {
    let text = "(define (timed k) (if (= k 0) (runtime) (begin (random 9) (timed (- k 1)))))
                (define (back xs) (if (null? xs) '() (append (back (cdr xs)) (list (car xs)))))";
    let (mut machine, interrupter) = (Machine::load(text).unwrap(), Interrupter::new());
    machine.set_interrupter(&interrupter);
    let whole = Analysis::new(&machine, &[]).verdicts();
    let (mut analysis, mut sliced, mut pauses) = (Analysis::new(&machine, &[]), Vec::new(), 0);
    interrupter.interrupt();
    assert!(matches!(analysis.run(1), Finding::Interrupted));
    loop {
        match analysis.run(777) {
            Finding::Verdict(verdict) => sliced.push(*verdict),
            Finding::Finished => break,
            _ => pauses += 1,
        }
    }
    assert!(pauses > 50 && whole.len() == 2);
    assert_eq!(format!("{sliced:?}"), format!("{whole:?}"));
}

#[test]
fn a_staged_call_has_its_operands_built() {
    let machine = Machine::load("(define (len xs) (length xs)) (car 1)").unwrap();
    let mut staged =
        Analysis::stage(&machine, "(len (iota n))", 500).run(u64::MAX).unwrap().unwrap();
    assert!(matches!(staged.run(1_000), Status::Halted));
    assert_eq!(staged.val().unwrap().as_integer(), Some(500));
    assert_eq!(staged.work() - staged.steps(), 500);
}
