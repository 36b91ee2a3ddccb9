//! A machine that runs without the operating system, and long work that is done in slices.

mod support;

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use cinq::{
    Capability, Machine, MemoryHost, Move, Options, Probe, Program, Status, Timeline, Transform,
};

/// A host whose clock starts at 1000 seconds, and gains a second each time that it is read.
fn ticking() -> MemoryHost {
    let seconds = AtomicU64::new(1000);
    MemoryHost::new()
        .with_clock(move || Duration::from_secs(seconds.fetch_add(1, Ordering::Relaxed)))
}

fn machine(host: &MemoryHost, text: &str) -> Machine {
    host.set_file("course/main.scm", text);
    let options = Options::new().host(host.clone());
    let mut machine =
        Machine::new(&Program::from_file("course/main.scm", &options).unwrap()).unwrap();
    machine.grant(Capability::ReadFiles);
    machine.grant(Capability::WriteFiles);
    machine
}

fn result(machine: &mut Machine) -> String {
    match support::finish(machine).0 {
        Status::Halted => machine.val().unwrap().to_string(),
        Status::Failed(error) => error.message().to_owned(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_program_of_two_files_runs_from_memory_with_a_made_up_clock() {
    let host = ticking();
    host.set_file("lib/stamp.scm", "(define (stamp x) (list x (current-seconds) (runtime)))");
    let mut machine = machine(&host, "(load \"../lib/stamp\") (stamp 'done)");
    assert_eq!(result(&mut machine), "(done 1001 2.0)");
    assert!(machine.source_names().contains(&"lib/stamp.scm".to_owned()));
}

#[test]
fn a_program_writes_reads_and_deletes_files_in_memory() {
    let host = MemoryHost::new();
    let text = "(call-with-output-file \"a\" (lambda (port) (write '(1 2) port)))
        (call-with-output-file \"./b\" (lambda (port) (write (call-with-input-file \"a\" read) port)))
        (delete-file \"a\")
        (list (file-exists? \"a\") (file-exists? \"b\") (file-exists? \"Cargo.toml\"))";
    assert_eq!(result(&mut machine(&host, text)), "(#f #t #f)");
    assert_eq!(host.file("b").unwrap(), b"(1 2)");
    assert!(result(&mut machine(&host, "(open-input-file \"a\")")).contains("no such file"));
}

#[test]
fn files_in_memory_have_a_limit() {
    let host = MemoryHost::new().with_capacity(64 << 10);
    for text in [
        "(define port (open-output-file \"log\")) (do () (#f) (display (make-string 999) port))",
        "(do ((n 0 (+ n 1))) (#f) (close-port (open-output-file (number->string n))))",
    ] {
        assert!(result(&mut machine(&host, text)).contains("limit of 64 KiB"), "{text}");
    }
}

#[test]
fn forks_timelines_probes_and_transforms_use_the_same_host() {
    let host = ticking().with_seed(5);
    host.set_file("course/two.scm", "(define two 2)");
    let text = "(include \"two.scm\") (list two (current-seconds) (random 1000000))";
    let mut seeded = Machine::load("(random 1000000)").unwrap();
    seeded.set_seed(5);
    let (start, drawn) = (machine(&host, text), result(&mut seeded));
    assert_eq!(result(&mut start.clone()), format!("(2 1001 {drawn})"));

    let mut timeline = Timeline::new(start.clone());
    for to in [Move::End, Move::Goto(0), Move::End] {
        timeline.go(to);
    }
    assert_eq!(timeline.machine().val().unwrap().to_string(), format!("(2 1002 {drawn})"));

    let probe = Probe::call(&start, "(if (> (current-seconds) 9999) (car '()))", None).unwrap();
    assert!(matches!(probe.measure(0, None, |_| {}).status(), Status::Halted));

    let program = Program::from_file("course/main.scm", &Options::new().host(host)).unwrap();
    let shown = program.show(Transform::Expanded, &[Capability::ReadFiles]).unwrap();
    assert!(shown.contains("(define two 2)"), "{shown}");
}

#[test]
fn a_snapshot_is_saved_to_the_host_and_resumed_under_another() {
    let host = MemoryHost::new();
    let mut saved = machine(&host, "(list 'at (current-seconds))");
    saved.run(3);
    saved.save("state.json.gz").unwrap();
    let mut resumed = Machine::restore(&host.file("state.json.gz").unwrap()).unwrap();
    resumed.set_host(ticking());
    assert_eq!(result(&mut resumed), "(at 1001)");
}

#[test]
fn what_holds_a_host_can_still_be_shared_between_threads() {
    fn shareable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    shareable::<Machine>();
    shareable::<Options>();
    shareable::<Program>();
    shareable::<Probe>();
    shareable::<Timeline>();
}

#[test]
fn a_sweep_in_slices_finds_what_a_whole_one_does() {
    let mut machine = Machine::load("(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))").unwrap();
    machine.run(100);
    let (probe, values) = (Probe::call(&machine, "(sum n)", Some("n")).unwrap(), [10, 100, 1000]);
    let (mut task, mut slices) = (probe.begin_sweep(&values, |_, _| {}), 0);
    let sliced = loop {
        let before = task.spent();
        if let Some(sweep) = task.run(5_000) {
            break sweep;
        }
        assert!((5_000..40_000).contains(&(task.spent() - before)));
        slices += 1;
    };
    assert!(slices > 10 && task.run(5_000).is_none());
    assert_eq!(format!("{sliced:?}"), format!("{:?}", probe.sweep(&values, |_, _| {})));
}

#[test]
fn an_endless_measurement_returns_when_its_fuel_is_spent() {
    let probe = Probe::program(&Machine::load("(let spin () (spin))").unwrap(), None).unwrap();
    let mut task = probe.begin_measure(0, None, |_| {});
    assert!(task.run(100_000).is_none() && task.spent() < 200_000);
}
