//! `cinq show`.

mod support;

use support::{Folder, MINI_FACTORIAL, cinq};

#[test]
fn a_nameless_result_makes_the_steps_of_its_source() {
    let folder = Folder::with(&[("fact.mini", MINI_FACTORIAL)]);
    let text = folder.run(&["show", "debruijn", "fact.mini"]).expect(0).stdout;
    let result = folder.run_with_input(&["run", "-", "--lang", "nameless", "--json"], text).json();
    assert_eq!((result["value"].as_str(), result["steps"].as_u64()), (Some("3628800"), Some(226)));
}

#[test]
fn scheme_is_listed_with_lexical_addresses() {
    let ran = cinq(&["show", "debruijn", "-e", "(lambda (a b) (let ((c a)) (+ b c)))"]).expect(0);
    assert_eq!(ran.stdout, "(lambda (a b) (let ((c (var 0 0))) (+ (var 1 1) (var 0 0))))\n");
}

#[test]
fn the_lang_line_follows_the_language() {
    let ran = cinq(&["show", "debruijn", "-e", "#lang mini\n(lambda x x)"]).expect(0);
    assert_eq!(ran.stdout, "#lang nameless\n(lambda (var 0))\n");
}

#[test]
fn cps_names_the_place_that_it_does_not_cover() {
    let ran = cinq(&["show", "cps", "-e", "(display 1)\n(car (map abs '(1)))"]);
    assert_eq!(ran.expect(1).says("`map` cannot be converted").says(":2:7").stdout, "");
    cinq(&["show", "cps", "-e", "(guard (e (#t 1)) 2)"]).expect(1).says("`guard`");
    cinq(&["show", "cps", "-e", "(member 1 '(1) =)"]).expect(1).says("`member`");
}

#[test]
fn a_variant_that_would_change_the_meaning_is_refused() {
    cinq(&["show", "alpha", "--scope", "dynamic", "-e", "1"]).expect(2).says("lexical scope");
    cinq(&["show", "cps", "--call-by", "name", "-e", "1"]).expect(2).says("call by value");
}

#[test]
fn other_files_are_written_out_unless_the_sandbox_forbids_it() {
    let folder = Folder::with(&[
        ("main.rkt", "#lang racket\n(require \"parts.rkt\")\n(define size 1)\n(grow size)"),
        (
            "parts.rkt",
            "#lang racket\n(provide grow)\n(define size 2)\n(define (grow n) (+ n size))",
        ),
    ]);
    let text = folder.run(&["show", "expanded", "main.rkt"]).expect(0).stdout;
    assert_eq!(folder.run_with_input(&["run", "-", "--sandbox"], text).expect(0).stdout, "3\n");
    folder.run(&["show", "expanded", "main.rkt", "--sandbox"]).expect(1).says("sandbox");
}
