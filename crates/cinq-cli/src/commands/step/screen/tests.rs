//! Pictures of the screen. `INSTA_UPDATE=always cargo test` renews them.

use std::time::Duration;

use cinq::Machine;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::KeyCode;

use super::{Screen, Session, layout};
use crate::setup::Source;

const FACTORIAL: &str = "(define (fact n)\n  (if (= n 0)\n      1\n      (* n (fact (- n 1)))))\n\n(display \"4! = \")\n(fact 4)\n";

/// Gives `look` the screen after `keys`.
fn after<T>(program: &str, keys: &str, look: impl FnOnce(&mut Screen) -> T) -> T {
    let machine = Machine::load(program).unwrap();
    let mut session = Session::new(machine, Source::of_text(program).origin(), None);
    let mut view = Screen::new(&mut session, false);
    for key in keys.chars() {
        view.press(if key == '\n' { KeyCode::Enter } else { KeyCode::Char(key) }.into());
        view.travel(Duration::MAX);
    }
    look(&mut view)
}

fn picture(view: &mut Screen, width: u16, height: u16) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| layout::draw(view, frame)).unwrap();
    if width == 0 { String::new() } else { terminal.backend().to_string() }
}

fn screen(program: &str, keys: &str) -> String {
    after(program, keys, |view| picture(view, 80, 24))
}

#[test]
fn a_recursion_in_progress() {
    insta::assert_snapshot!(screen(FACTORIAL, "GBfact\nCC"));
}

#[test]
fn a_chosen_caller_shows_its_place_and_variables() {
    insta::assert_snapshot!(screen(FACTORIAL, "Bfact if (= n 1)\ncuuuU"));
}

#[test]
fn a_failure_inside_the_library() {
    let program =
        "(define (firsts rows)\n  (map (lambda (row) (car row)) rows))\n(firsts '((1) 2))";
    insta::assert_snapshot!(screen(program, "e"));
}

#[test]
fn a_million_frames_are_folded() {
    let program = "(define (count n) (+ 1 (count (+ n 1))))\n(count 0)";
    insta::assert_snapshot!(screen(program, "Bdepth 1e6\nc"));
}

#[test]
fn help_fits_the_smallest_usual_screen() {
    insta::assert_snapshot!(screen(FACTORIAL, "?"));
}

#[test]
fn any_size_can_be_drawn_and_holds_no_control_character() {
    let program = "(define (|\u{1b}[2J| s) ; \u{7}\t漢字\n (display s) (error s))\n(|\u{1b}[2J| \"\u{9b}\u{1b}]0;x\")";
    for keys in ["", "g9\n", "e", "eo", "eps\n", ":\u{1b}é", "?", "ejjjJJ"] {
        after(program, keys, |view| {
            for width in [0, 1, 2, 5, 20, 60, 200] {
                for height in [0, 1, 2, 3, 9, 20, 50] {
                    let picture = picture(view, width, height);
                    assert!(!picture.contains(|c: char| c.is_control() && c != '\n'), "{picture}");
                }
            }
        });
    }
}
