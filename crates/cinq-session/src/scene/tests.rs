use cinq::{CallBy, Machine, Move, Options, Program, Scope, Timeline};
use serde_json::{Value as Json, json};

use super::{Live, Watcher};

fn scene_at(text: &str, to: Move) -> Json {
    let mut timeline = Timeline::new(Machine::load(text).unwrap());
    timeline.go(to);
    json!(Live::default().scene(&mut timeline))
}

fn all<'j>(list: &'j Json, field: &'j str) -> Vec<&'j str> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap()).collect()
}

/// The sentences of the global variables at the end of `text`.
fn globals(text: &str) -> Vec<String> {
    let scene = scene_at(text, Move::End);
    all(&scene["diagram"]["frames"][0]["slots"], "says").into_iter().map(Into::into).collect()
}

const CONTROL: &str = "
    (define again #f)
    (define turns 0)
    (define (deep n) (if (= n 0) (call/cc (lambda (k) (set! again k) 0)) (+ 1 (deep (- n 1)))))
    (define (risky xs) (map (lambda (x) (if (= x 2) (raise 'two) (let ((y (list x))) y))) xs))
    (define (twice f) (define (once x) (f x)) (set-car! (once (once (list 1))) 2))
    (dynamic-wind (lambda () 0) (lambda () (deep 70)) (lambda () (set! turns (+ turns 1))))
    (if (< turns 2) (list (again 1)))
    (guard (e (#t e)) (risky '(1 2 3)))
    (do ((i 0 (+ i 1))) ((= i 2)) (twice (lambda (x) (cons 0 x))))";

#[test]
fn every_scene_agrees_with_the_machine_from_wherever_it_is_followed() {
    let variants = [
        Options::new(),
        Options::new().scope(Scope::Dynamic),
        Options::new().call_by(CallBy::Need),
        Options::new().tail_calls(false),
    ];
    for (options, start) in variants.iter().zip([0, 0, 0, 0]).chain([(&variants[0], 2200)]) {
        let program = Program::new("test", CONTROL, options).unwrap();
        let mut machine = Machine::new(&program).unwrap();
        machine.set_keep_variables(true);
        machine.run(start);
        let mut watcher = Watcher::new(&mut machine);
        while let Some(transition) = machine.step().ok().filter(|step| step.step() < start + 2800) {
            watcher.follow(&mut machine, transition, String::new());
            let scene = watcher.scene(&machine);
            let rows = scene.stack.frames().map(|frame| frame.row.waiting.clone()).take(3);
            let frames = machine.frames().map(|frame| frame.waiting()).take(3);
            assert_eq!(Vec::from_iter(rows), Vec::from_iter(frames), "step {}", scene.step);
            assert_eq!(scene.stack.frames().count(), machine.depth());
            if scene.step.is_multiple_of(17) {
                // A diagram that is kept from an earlier step is the one that would be drawn now.
                watcher.forget_diagram();
                let afresh = watcher.scene(&machine);
                assert_eq!(json!(scene.diagram), json!(afresh.diagram), "step {}", scene.step);
            }
        }
        assert!(machine.steps() > start + 100);
    }
}

#[test]
fn a_live_scene_deep_in_a_long_run_has_its_callers() {
    let text = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 20000)";
    let mut timeline = Timeline::new(Machine::load(text).unwrap());
    timeline.go(Move::End);
    timeline.go(Move::Back(60));
    let mut live = Live::default();
    let scene = json!(live.scene(&mut timeline));
    let frames = scene["diagram"]["frames"].as_array().unwrap();
    // Thirty calls are unfinished, and the innermost are drawn.
    assert_eq!(scene["diagram"]["notes"][0], "Not drawn: 5 older unfinished calls.");
    assert_eq!(frames[1]["slots"][0]["says"], "n is 19995.");
    assert_eq!(frames[2]["slots"][0]["says"], "n is 19994.");
    assert_eq!(frames[2]["state"], "dropped");
    assert!(scene["diagram"]["notes"][1].as_str().unwrap().starts_with("Frames are numbered"));
    timeline.go(Move::Step(1));
    assert_eq!(json!(live.scene(&mut timeline)), json!(Live::default().scene(&mut timeline)));
}

#[test]
fn a_live_scene_and_story_replay_input_and_repeat_no_output() {
    let text = "(define (echo x) (display x) x) (echo (read)) (echo (read))";
    let mut timeline = Timeline::new(Machine::load(text).unwrap());
    timeline.give_input("one two ");
    timeline.go(Move::End);
    timeline.take_output();
    let mut live = Live::default();
    let scene = json!(live.scene(&mut timeline));
    assert_eq!(
        (&scene["output"][0], &scene["registers"]["val"]),
        (&json!("onetwo"), &json!("two"))
    );
    let story = json!(live.story(&mut timeline));
    assert_eq!(all(&story["tree"]["calls"], "result"), ["one", "two"]);
    assert!(timeline.take_output().is_empty());
}

#[test]
fn calls_that_are_not_drawn_are_counted() {
    let text = "(define (down n) (if (= n 1) (car n) (+ 1 (* 2 (down (- n 1)))))) (down 100)";
    let diagram = scene_at(text, Move::End)["diagram"].take();
    let drawn = all(&diagram["frames"], "maker").iter().filter(|&&maker| maker == "down").count();
    assert_eq!(
        diagram["notes"],
        json!([format!("Not drawn: {} older unfinished calls.", 100 - drawn)])
    );
}

#[test]
fn only_a_bodys_definitions_join_the_frame_around_them() {
    let names = |body: &str| {
        let scene = scene_at(&format!("(define (f x) {body}) (f 1)"), Move::End);
        let frames = scene["diagram"]["frames"].as_array().unwrap().iter().skip(1);
        Vec::from_iter(frames.map(|frame| all(&frame["slots"], "name").join(" ")))
    };
    assert_eq!(names("(define y 2) (define (g) y) (car x)"), ["x g y"]);
    assert_eq!(names("(let ((y 2)) (define z 3) (car x))"), ["x", "y z"]);
    assert_eq!(names("(letrec ((y 2)) (car x))"), ["x", "y"]);
    assert_eq!(names("(let loop ((i 0)) (car i))"), ["x", "loop", "i"]);
    assert_eq!(names("(do ((i 0 (car i))) (#f))"), ["x", "i"]);
    assert_eq!(names("(define x 2) (car x)"), ["x", "x"]);
}

#[test]
fn lists_meet_where_they_really_do_however_deep_that_is() {
    let said = globals(
        "(define a (iota 5000)) (define b (list-tail a 3000)) (define c (cons 'x (list-tail a 4000)))
         (define d (iota 900)) (set-cdr! (last-pair d) (list-tail d 700))",
    );
    assert!(said[0].starts_with("a points to a list of 5,000 pairs, (0 1 2"), "{}", said[0]);
    assert_eq!(said[1], "b points to pair 3,001 of a.");
    assert!(said[2].starts_with("c points to a list of 1,001 pairs"), "{}", said[2]);
    assert!(said[2].ends_with("the cdr of its pair 1 points to pair 4,001 of a."), "{}", said[2]);
    assert!(said[3].ends_with("the cdr of its pair 900 points to pair 701 of d."), "{}", said[3]);
}

#[test]
fn a_scene_of_a_large_heap_is_small() {
    let text = "(define rows (map (lambda (n) (make-vector 300 (list n))) (iota 300)))
                (define text (make-string 100000 #\\a)) (define long (iota 100000))";
    assert!(scene_at(text, Move::End).to_string().len() < 60_000);
}
