//! Reading and decoding text as people write and save it.

use cinq_syntax::decode::decode;
use cinq_syntax::language::{Dialect, Language};
use cinq_syntax::reader::{ReadError, is_complete, one_line, read_datum, read_program, reread};
use cinq_syntax::source::Source;

fn read(text: &str) -> String {
    let program = read_program(&Source::new("main", text), false).unwrap();
    let again = program
        .forms
        .iter()
        .map(|form| reread(&form.syntax.span, form.fold_case, Dialect::PLAIN).unwrap());
    again.map(|syntax| syntax.to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn data_read_back_as_written() {
    for (text, expected) in [
        ("[a . (b . (c))] (a . (b . c))", "(a b c) (a b . c)"),
        ("#| a #| b |# |# #;#;1 2 #true", "#t"),
        ("#0=(a . #0#) #u8(1 255) #(x)", "#0=(a . #0#) #u8(1 255) #(x)"),
        ("|a b| |1| 1+ #:key", "|a b| |1| 1+ #:key"),
        ("A #!fold-case B |C| #\\X", "A b C #\\X"),
        ("\"a\\x41;\\  \n  b\\t\" #\\( #\\x20", "\"aAb\\t\" #\\( #\\space"),
        ("#!/usr/bin/env cinq\n'a\u{a0}\x0c,@b", "(quote a) (unquote-splicing b)"),
    ] {
        assert_eq!(read(text), expected);
    }
}

#[test]
fn the_language_line_may_follow_comments() {
    let source = Source::new("main", "; mine\n\n#lang planet neil/sicp\n1");
    assert_eq!(
        read_program(&source, false).unwrap().language,
        Dialect::named("sicp").map(Language::Scheme)
    );
}

#[test]
fn errors_point_to_the_cause() {
    for (text, line, expected) in [
        ("(define (f n)\n  (if (= n 0\n      1\n      2))\n(f 1)", 2, "missing `)`"),
        ("(define (f n))\n  (g n)\n  n)", 1, "extra `)`"),
        ("(a\n b]", 2, "expected `)`"),
        ("(display “hi”)", 1, "curly quote"),
        ("1\n（f）", 2, "full-width"),
        ("1\n> (f 1)\n2", 2, "prompt"),
        ("#reader(lib\"read.ss\"\"wxme\")WXME0108", 1, "binary format"),
        ("#lang typed/racket", 1, "not supported"),
    ] {
        let error = read_program(&Source::new("main", text), false).unwrap_err();
        assert!(error.message.contains(expected), "{text}: {}", error.message);
        assert_eq!(error.span.line_and_column().0, line, "{text}");
    }
}

#[test]
fn a_port_waits_only_for_text_that_could_matter() {
    let used =
        |text, more| read_datum(text, &mut false, more).map(|found| found.map(|found| found.1));
    assert_eq!(used("12", true), Err(ReadError::Incomplete));
    assert_eq!(used("12", false), Ok(Some(2)));
    assert_eq!(used("(a) )", true), Ok(Some(3)));
    assert_eq!(used(" ; c", false), Ok(None));
    assert!(matches!(used(")", true), Err(ReadError::Invalid(_))));
    assert!(!is_complete("(a \")\"") && is_complete("(a))"));
}

#[test]
fn deep_data_needs_no_stack() {
    let text = format!("{}{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    let same = move || read_datum(&text, &mut false, false).unwrap().unwrap().0.to_string() == text;
    let thread = std::thread::Builder::new().stack_size(256 * 1024).spawn(same).unwrap();
    assert!(thread.join().unwrap());
}

#[test]
fn a_fragment_fits_one_line() {
    assert_eq!(one_line("( f ; why\n  #;(x y) \"a;b\" #\\;\n )"), "(f \"a;b\" #\\;)");
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    for (encoding, text) in [
        (encoding_rs::WINDOWS_1252, "(display \"café\")\n"),
        (encoding_rs::WINDOWS_1252, "; Größe\n(display \"naïve – déjà\")\n"),
        (encoding_rs::GBK, "; 计算阶乘\n(display \"你好\")\n"),
        (encoding_rs::SHIFT_JIS, "; 階乗を計算する\n(display \"こんにちは\")\n"),
    ] {
        assert_eq!(decode(&encoding.encode(text).0, None).unwrap(), text);
        let saved = format!("{}\x1a", text.replace('\n', "\r\n"));
        for mark in ["", "\u{feff}"] {
            let saved = format!("{mark}{saved}");
            assert_eq!(decode(saved.as_bytes(), None).unwrap(), text);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = saved.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes, None).unwrap(), text);
            }
        }
    }
    assert!(decode(b"\xff", Some("utf-8")).is_err() && decode(b"a", Some("klingon")).is_err());
}
