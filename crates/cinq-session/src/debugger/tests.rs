//! What an editor asks of the debugger.

use cinq::{Breakpoint, BreakpointOptions, HitCount, Machine, Move};

use super::{Command, Debugger, Variable, hit_count};

const PROGRAM: &str = "(define ring (list 1 (vector 2 3))) (set-cdr! (cdr ring) ring)
(define (make-summer start)

  (define (sum n) (if (= n 0) (car start) (+ n (sum (- n 1)))))
  sum)
((make-summer 7) 5000)";

fn go(debugger: &mut Debugger, to: Move) {
    debugger.obey(Command::Go(to)).unwrap();
    while debugger.travel(1 << 16).is_none() {}
}

fn unfold(debugger: &mut Debugger, parent: &Variable) -> (Vec<Variable>, String) {
    let children = debugger.children(parent.reference.unwrap(), 0..3).unwrap();
    let texts: Vec<_> =
        children.iter().map(|child| format!("{}={}", child.name, child.value)).collect();
    (children, texts.join(" "))
}

#[test]
fn calls_come_in_pages_and_their_scopes_unfold() {
    let mut debugger = Debugger::new(Machine::load(PROGRAM).unwrap());
    go(&mut debugger, Move::End);
    let page: Vec<_> = debugger.calls(4999..5010).into_iter().map(|call| call.text).collect();
    assert_eq!(page, ["(sum 4999)", "(sum 5000)"]);

    let scopes = debugger.scopes(3).unwrap();
    let names: Vec<_> = scopes.iter().map(|scope| &scope.name).collect();
    assert_eq!(names, ["Locals", "Closure", "Globals", "Registers"]);
    assert_eq!(unfold(&mut debugger, &scopes[0]).1, "n=3");
    assert_eq!(unfold(&mut debugger, &scopes[1]).1, "sum=#<procedure sum> start=7");
    assert_eq!(unfold(&mut debugger, &scopes[3]).1, "label=APPLY_CLO EXP=· ENV=·");
    let ctx = debugger.children(scopes[3].reference.unwrap(), 5..6).unwrap().remove(0);
    assert_eq!(ctx.children, 5000);
    assert!(unfold(&mut debugger, &ctx).1.starts_with("5000 rand-ctx=(+ 1 □) 4999"));

    let (value, _) = debugger.evaluate(3, "(begin (set-car! ring n) ring)").unwrap();
    let (items, text) = unfold(&mut debugger, &value);
    assert_eq!(text, "0=3 1=#(2 3) tail=#0=(3 #(2 3) . #0#)");
    assert_eq!(unfold(&mut debugger, &items[1]).1, "0=2 1=3");
    assert_eq!(debugger.evaluate(0, "(car ring)").unwrap().0.value, "1");

    go(&mut debugger, Move::Back(1));
    assert!(debugger.children(scopes[0].reference.unwrap(), 0..1).is_err());
    assert!(debugger.scopes(9999).is_err());
}

#[test]
fn a_breakpoint_is_verified_moved_or_impossible() {
    let mut debugger = Debugger::new(Machine::load(PROGRAM).unwrap());
    let mut place = |breakpoint| {
        let placed = debugger.place_breakpoint(breakpoint, BreakpointOptions::new());
        (placed.is_verified, placed.line, placed.message.is_some())
    };
    assert_eq!(place(Breakpoint::Line(5)), (true, Some(5), false));
    assert_eq!(place(Breakpoint::Line(3)), (true, Some(4), true));
    assert_eq!(place(Breakpoint::Line(30)), (false, Some(30), true));
    assert_eq!(place(Breakpoint::Call("summ".into())), (false, None, true));
    assert_eq!(hit_count("> 4").unwrap(), HitCount::AtLeast(5));
    assert!(hit_count("< 4").is_err() && hit_count("often").is_err());
}
