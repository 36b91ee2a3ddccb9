//! What a step costs, and whether that changes with the size of the state. Every figure is the
//! time of a fixed number of steps, so compare those of one group: `cargo bench -p cinq`.
#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

use std::time::{Duration, Instant};

use cinq::trace::Tracer;
use cinq::{Breakpoint, BreakpointOptions, Machine, Move, Options, Program, Status, Timeline};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

const STEPS: u64 = 1_000_000;

const MINI: &str = "#lang mini
    (letrec fib (lambda n (if (= n 0) 0 (if (= n 1) 1 (+ (fib (- n 1)) (fib (- n 2)))))) (fib 90))";
const SCHEME: &str = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 90)";

/// A machine that has reached its endless loop.
fn warm(text: &str) -> Machine {
    let mut machine = Machine::load(text).expect("the benchmark loads");
    assert!(matches!(machine.run(100 * STEPS), Status::Paused));
    machine
}

fn transitions(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("transitions");
    group.throughput(Throughput::Elements(STEPS));
    for (language, text) in [("mini", MINI), ("scheme", SCHEME)] {
        let mut machine = warm(text);
        group.bench_function(format!("step/{language}"), |bench| {
            bench.iter(|| (0..STEPS).for_each(|_| assert!(machine.step().is_ok())));
        });
        group.bench_function(format!("run/{language}"), |bench| bench.iter(|| machine.run(STEPS)));
        // Call by reference is never fused, so this is `step()` in the machine's own loop.
        let program = Program::new("fib", text, &Options::new().call_by(cinq::CallBy::Reference));
        let mut machine = program.and_then(|program| Machine::new(&program)).expect("it loads");
        group.bench_function(format!("trampoline/{language}"), |bench| {
            bench.iter(|| machine.run(STEPS))
        });
    }
}

fn sizes(criterion: &mut Criterion) {
    let beneath = |frames: usize, body: &str| {
        format!("(define (down n) (if (= n 0) {body} (+ 1 (down (- n 1))))) (down {frames})")
    };
    let churn = "(let churn () (length (map (lambda (x) (cons x x)) '(1 2 3 4 5))) (churn))";
    let jump = "(let ((k (call/cc values))) (let again () (call/cc (lambda (out) (out 0))) (k k)))";
    let globals =
        |count| (0..count).map(|n| format!("(define g{n} (list {n}))")).collect::<String>();
    let programs = [
        ("continuations/10", beneath(10, jump)),
        ("continuations/100000", beneath(100_000, jump)),
        ("frames/100000", beneath(100_000, churn)),
        ("frames/1000000", beneath(1_000_000, churn)),
        ("heap/300000", format!("(define live (iota 300000)) {churn}")),
        ("heap/3000000", format!("(define live (iota 3000000)) {churn}")),
        ("globals/5000", globals(5_000) + churn),
        ("globals/50000", globals(50_000) + churn),
    ];
    let mut group = criterion.benchmark_group("sizes");
    group.throughput(Throughput::Elements(STEPS));
    for (name, text) in programs {
        let mut machine = warm(&text);
        group.bench_function(name, |bench| bench.iter(|| machine.run(STEPS)));
    }
}

fn tracing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("tracing");
    group.throughput(Throughput::Elements(STEPS / 100));
    let mut machine = warm(SCHEME);
    let mut tracer = Tracer::new(&mut machine);
    tracer.begin();
    let mut record = || serde_json::to_vec(&tracer.step().expect("the program goes on"));
    group.bench_function("jsonl", |bench| {
        bench.iter(|| (0..STEPS / 100).for_each(|_| drop(record())))
    });
}

fn time_travel(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("timeline");
    let start = || Machine::load(SCHEME).expect("the benchmark loads");
    let travelled = |breakpoint: Option<Breakpoint>| {
        let mut machine = start();
        machine.set_max_steps(Some(300 * STEPS));
        let mut timeline = Timeline::new(machine);
        if let Some(breakpoint) = breakpoint {
            timeline.add_breakpoint(breakpoint).expect("the breakpoint is valid");
        }
        timeline.go(Move::Continue);
        assert_eq!(timeline.machine().steps(), 300 * STEPS);
        timeline
    };
    group.bench_function("run-300M", |bench| bench.iter(|| start().run(300 * STEPS)));
    group.bench_function("continue-300M", |bench| bench.iter(|| travelled(None)));
    group.bench_function("continue-300M-with-breakpoint", |bench| {
        bench.iter(|| travelled(Some(Breakpoint::Depth(1000))));
    });
    // The first step back is the slowest, since it leaves checkpoints for the next ones.
    group.bench_function("first-step-back", |bench| {
        bench.iter_custom(|rounds| {
            let mut timeline = travelled(None);
            let clock = Instant::now();
            timeline.go(Move::Back(1));
            clock.elapsed() * rounds as u32
        });
    });
    group.bench_function("continue-past-10000-false-conditions", |bench| {
        bench.iter(|| {
            let mut timeline = Timeline::new(
                Machine::load("(define (up i) (up (+ i 1))) (up 0)").expect("it loads"),
            );
            let options = BreakpointOptions::new().condition("(= i 10000)");
            timeline.set_breakpoint(Breakpoint::Call("up".into()), options).expect("it can be hit");
            timeline.go(Move::Continue)
        });
    });
}

/// Going back in a run that holds 6 million pairs and keeps storing into them.
fn large_heap(criterion: &mut Criterion) {
    let text = "(define (build n all) (if (= n 0) all (build (- n 1) (cons n all))))
        (define all (build 3000000 (iota 3000000)))
        (let sweep ((rest all)) (set-car! rest (+ (car rest) 1)) (sweep (if (null? (cdr rest)) all (cdr rest))))";
    let start = || Machine::load(text).expect("the benchmark loads");
    let travelled = || {
        let mut timeline = Timeline::new(start());
        timeline.go(Move::Goto(150 * STEPS));
        timeline
    };
    let mut group = criterion.benchmark_group("timeline-6M-pairs");
    group.bench_function("run-150M", |bench| bench.iter(|| start().run(150 * STEPS)));
    group.bench_function("goto-150M", |bench| bench.iter(travelled));
    group.bench_function("slowest-of-1000-steps-back", |bench| {
        bench.iter_custom(|rounds| {
            let mut timeline = travelled();
            let times = (0..1000).map(|_| {
                let clock = Instant::now();
                timeline.go(Move::Back(1));
                clock.elapsed()
            });
            times.max().unwrap_or_default() * rounds as u32
        });
    });
    let mut timeline = std::cell::LazyCell::new(travelled);
    group.bench_function("step-back", |bench| bench.iter(|| timeline.go(Move::Back(1))));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = transitions, sizes, tracing, time_travel, large_heap
}
criterion_main!(benches);
