//! The JSON trace: that it says all that the machine does, briefly, and as its schema says.
//! `CINQ_BLESS=1` rewrites the schema.

mod laws;
mod reader;
mod streamed;
#[path = "../support/mod.rs"]
mod support;

use std::fs;

use cinq::trace::{CallTracer, ProcessTracer, Tracer};
use cinq::{Env, Expr, Machine, Status, Value};
use reader::{Reader, list};
use serde_json::{Value as Json, json};

/// The steps of each program that are compared, from its start and again from further on.
const WINDOW: u64 = 250;

const MUTATIONS: &str = r#"
    (define v (make-vector 3 0)) (define s (make-string 3 #\é)) (define b (bytevector 1 2 3))
    (define t (make-equal-hash-table)) (define p (delay (list v)))
    (vector-fill! v 7 1) (string-set! s 1 #\x) (bytevector-copy! b 1 #u8(9)) (force p)
    (hash-table-set! t 'a 1) (hash-table-set! t 'b 2) (hash-table-delete! t 'a)
    (list 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9)"#;

fn same_value(reader: &Reader, traced: &Json, real: Value<'_>) {
    if let Some(text) = reader.write(traced, &mut 24) {
        assert_eq!(text, real.to_string());
    }
}

fn same_values<'a>(
    reader: &Reader,
    traced: impl IntoIterator<Item = &'a Json>,
    real: Vec<Value<'_>>,
) {
    let traced: Vec<_> = traced.into_iter().collect();
    assert_eq!(traced.len(), real.len());
    traced.into_iter().zip(real).for_each(|(traced, real)| same_value(reader, traced, real));
}

fn same_exp(reader: &Reader, id: &Json, real: Expr<'_>) {
    let exp = reader.get("exps", id);
    assert_eq!(exp["library"].as_str(), real.library_procedure());
    if real.library_procedure().is_none() {
        let (place, source) = (real.location(), reader.get("sources", &exp["source"]));
        assert_eq!(source["text"], place.source());
        let traced =
            ["start", "end", "line", "column"].map(|field| exp[field].as_u64().unwrap() as usize);
        assert_eq!(traced, [place.range().start, place.range().end, place.line(), place.column()]);
    }
}

fn same_env(reader: &Reader, id: Option<&Json>, real: Option<Env<'_>>, frames: usize) {
    assert_eq!(id.is_some(), real.is_some());
    let (Some(id), Some(real), 1..) = (id, real, frames) else { return };
    assert_eq!(*id == 0, real.parent().is_none());
    if *id != 0 {
        let env = reader.get("envs", id);
        let (names, values): (Vec<_>, _) = real.bindings().into_iter().unzip();
        assert!(list(&env["bindings"]).iter().map(|binding| &binding["name"]).eq(&names));
        same_values(reader, list(&env["bindings"]).iter().map(|binding| &binding["value"]), values);
        same_env(reader, env.get("parent"), real.parent(), frames - 1);
    }
}

fn same_state(reader: &Reader, machine: &Machine) {
    let line = &reader.line;
    assert_eq!(
        (&line["next"], &line["depth"]),
        (&json!(machine.label().name()), &json!(machine.depth()))
    );
    assert_eq!(line.get("exp").is_some(), machine.exp().is_some());
    machine.exp().inspect(|&exp| same_exp(reader, &line["exp"], exp));
    same_env(reader, line.get("env"), machine.env(), 4);
    same_values(reader, line.get("val"), Vec::from_iter(machine.val()));
    same_values(reader, line.get("clo"), Vec::from_iter(machine.clo()));
    same_values(reader, list(&line["args"]), machine.arguments().unwrap_or_default());
    for (traced, real) in reader.frames().zip(machine.frames()).take(4) {
        assert_eq!(traced["tag"], real.tag());
        same_exp(reader, &traced["hole"], real.hole());
        same_values(reader, reader.held(traced), real.values());
        same_env(reader, traced.get("env"), real.env(), 1);
    }
    let (names, values): (Vec<_>, _) = machine.globals().bindings().into_iter().unzip();
    assert!(reader.globals.keys().eq(names));
    same_values(reader, reader.globals.values(), values);
}

fn rebuild(machine: &mut Machine, steps: u64) -> Reader {
    let mut tracer = Tracer::new(machine);
    let mut reader = Reader::new(&json!(tracer.begin()));
    same_state(&reader, tracer.machine());
    for _ in 0..steps {
        let Ok(record) = tracer.step() else { break };
        reader.follow(&json!(record));
        same_state(&reader, tracer.machine());
    }
    reader
}

/// A whole trace as one document.
fn document(mut machine: Machine) -> Json {
    let mut tracer = Tracer::new(&mut machine);
    let (mut document, mut steps) = (json!(tracer.begin()), Vec::new());
    let status = loop {
        match tracer.step() {
            Ok(record) => steps.push(json!(record)),
            Err(status) => break status,
        }
    };
    (document["steps"], document["end"]) = (steps.into(), json!(tracer.end(&status)));
    document
}

fn validate(document: &Json) {
    let schema = serde_json::from_str(&cinq::trace::schema()).unwrap();
    jsonschema::validate(&schema, document).unwrap();
}

#[test]
fn every_state_can_be_rebuilt_from_the_trace_alone() {
    for case in support::short_cases() {
        println!("{}", case.name());
        let _files = case.lock_files();
        let Ok(mut machine) = case.load() else { continue };
        rebuild(&mut machine, WINDOW);
        machine.run(WINDOW);
        rebuild(&mut machine, WINDOW);
    }
}

#[test]
fn stores_into_every_kind_of_object_are_followed() {
    let reader = rebuild(&mut Machine::load(MUTATIONS).unwrap(), u64::MAX);
    let global = |name: &str| reader.get("objects", &reader.globals[name]["ref"]);
    assert_eq!(reader.line["next"], "HALT");
    assert_eq!(global("t")["items"], json!(["b", "2"]));
    assert_eq!(
        (&global("s")["text"], &global("p")["kind"]),
        (&json!("éxé"), &json!("forced-promise"))
    );
}

#[test]
fn calls_nest_in_every_program() {
    for case in support::short_cases() {
        let _files = case.lock_files();
        let Ok(mut machine) = case.load() else { continue };
        machine.run(100);
        let (mut tracer, mut open) = (CallTracer::new(&mut machine), Vec::new());
        for _ in 0..8 * WINDOW {
            let Ok(events) = tracer.step() else { break };
            for event in &events {
                if event.begins() {
                    open.push(event.text().to_owned());
                } else {
                    assert_eq!(open.pop().as_deref(), Some(event.text()), "{}", case.name());
                }
                assert_eq!(open.len(), event.level() + usize::from(event.begins()));
            }
            let line = events.first().and_then(|_| tracer.process()).unwrap_or_default();
            assert!(line.len() < 40_000, "{}", case.name());
        }
        assert!(
            tracer.machine().label() != cinq::Label::Halt || open.is_empty(),
            "{}",
            case.name()
        );
    }
}

/// The lines of the process view for the next steps of `machine`.
fn process_lines(machine: &mut Machine, width: usize, steps: u64) -> Vec<String> {
    let mut tracer = ProcessTracer::new(machine, width);
    let lines = (0..steps).map_while(|_| tracer.step().ok());
    lines.flatten().map(|line| line.text().to_owned()).collect()
}

#[test]
fn process_lines_fit_their_width_in_every_program() {
    for (case, width) in support::short_cases().iter().zip([16, 17, 40, 79].into_iter().cycle()) {
        let _files = case.lock_files();
        let Ok(mut machine) = case.load() else { continue };
        let mut lines = process_lines(&mut machine, width, 4 * WINDOW);
        lines.extend(machine.process_line(width).map(|line| line.text().to_owned()));
        let wide = lines.iter().find(|line| line.chars().count() > width);
        assert_eq!(wide, None, "{}", case.name());
    }
}

#[test]
fn circular_and_deep_values_give_short_process_lines() {
    support::on_small_stack(|| {
        let text = "(define (id x) x) (define (nest n f) (if (= n 0) f (nest (- n 1) (lambda () (f)))))
            (define ring (list car)) (set-cdr! ring ring) (define own (vector car 0)) (vector-set! own 1 own)
            (define deep (nest 400 id)) (define ones (cons-stream 1 ones)) (stream-cdr ones) 'start
            (id ring) (id own) (id deep) (id ones)";
        let mut machine = Machine::load(text).unwrap();
        while machine.exp().is_none_or(|exp| exp.to_string() != "'start") {
            machine.step().unwrap();
        }
        let lines = process_lines(&mut machine, 5000, 100);
        assert_eq!(lines.iter().filter(|line| line.contains('…')).count(), 6);
        assert_eq!(lines[7..], ["(id ones)", "ones"]);
    });
}

#[test]
fn the_collector_does_not_show_in_the_process_view() {
    let text = "(define (again n) (let loop ((i 1)) (if (> i 0) (+ (loop 0) (down n)) 0)))
                (define (down n) (if (> n 0) (eval `(+ 1 (again (- ,n 1)) (again 0))) 0)) (again 9)";
    let mut stressed = Machine::load(text).unwrap();
    stressed.collect_always();
    let lines = process_lines(&mut Machine::load(text).unwrap(), 200, 10_000);
    assert_eq!(lines.last().unwrap(), "9");
    assert_eq!(process_lines(&mut stressed, 200, 10_000), lines);
}

#[test]
fn the_collector_does_not_show_in_a_trace() {
    let text = "(define (again n) (if (> n 0) (again (eval `(- ,n (call/cc (lambda (k) (k 1))))))))
                (again 40)";
    let mut stressed = Machine::load(text).unwrap();
    stressed.collect_always();
    let trace = document(stressed);
    assert_eq!(trace["end"]["status"], "halted");
    assert!(trace == document(Machine::load(text).unwrap()));
}

#[test]
fn records_do_not_grow_with_depth_or_with_what_is_mutated() {
    let mean_size = |size: usize| {
        let text = format!(
            "(define v (make-vector {size} 0)) (define s (make-string {size}))
             (define t (make-equal-hash-table)) (define port (open-output-string))
             (define (deep n)
               (when (> n 0)
                 (hash-table-set! t n n) (vector-fill! v n 0 1) (string-set! s 0 #\\a) (write n port)
                 (call/cc (lambda (k) (k (deep (- n 1))))))
               (call/cc (lambda (k) (k n))))
             (deep {size})"
        );
        let trace = document(Machine::load(&text).unwrap());
        assert_eq!(trace["end"]["status"], "halted");
        trace["steps"].to_string().len() as f64 / list(&trace["steps"]).len() as f64
    };
    let (small, large) = (mean_size(30), mean_size(300));
    assert!(large < 1.1 * small, "{small} and {large}");
}

#[test]
fn deep_states_need_no_deep_rust_stack() {
    support::on_small_stack(|| {
        let text = "(define (grow list) (car (grow (cons 1 list)))) (grow '())";
        let mut machine = Machine::load(text).unwrap();
        machine.run(150_000);
        let mut calls = CallTracer::new(&mut machine);
        assert!(calls.step().unwrap().len() > 5_000);
        drop(calls);
        assert!(rebuild(&mut machine, 10).frames().count() > 5_000);
    });
}

#[test]
fn the_end_repeats_only_the_start_of_much_output() {
    let text = r"(display (make-string 400000 #\→)) (display 'more)";
    let trace = document(Machine::load(text).unwrap());
    assert_eq!(trace["end"]["output"], "→".repeat((1 << 20) / 3));
    assert_eq!(trace["end"]["output_truncated"], true);
}

#[test]
fn a_trace_goes_on_after_input() {
    let mut machine = Machine::load("(read-line)").unwrap();
    let mut tracer = Tracer::new(&mut machine);
    let mut reader = Reader::new(&json!(tracer.begin()));
    loop {
        match tracer.step() {
            Ok(record) => reader.follow(&json!(record)),
            Err(Status::NeedsInput) => tracer.machine().give_input("hello\n"),
            Err(_) => break,
        }
    }
    assert_eq!(reader.write(&reader.line["val"], &mut 1).unwrap(), "\"hello\"");
}

#[test]
fn the_published_schema_describes_real_traces() {
    let path = support::root().join("docs/schemas/trace-v1.json");
    if std::env::var_os("CINQ_BLESS").is_some() {
        fs::write(&path, cinq::trace::schema()).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == cinq::trace::schema(), "run with CINQ_BLESS=1");
    validate(&document(Machine::load(MUTATIONS).unwrap()));
    validate(&document(Machine::load("(display 1) (car 0)").unwrap()));
}

#[test]
fn traces_of_version_1_stay_readable() {
    let files = fs::read_dir(support::root().join("tests/fixtures/traces-v1")).unwrap();
    let paths = files.map(|file| file.unwrap().path());
    let paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|e| e == "json")).collect();
    assert!(paths.len() >= 3);
    for path in paths {
        let trace: Json = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        validate(&trace);
        let mut reader = Reader::new(&trace);
        list(&trace["steps"]).iter().for_each(|record| reader.follow(record));
        let value = reader.write(&reader.line["val"], &mut 100).unwrap();
        assert_eq!(trace["end"]["value"], value, "{}", path.display());
    }
}
