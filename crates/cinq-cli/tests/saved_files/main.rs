//! Programs, input and snapshots as people's editors save them, and the files that cinq writes.

#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod writing;

use support::{Folder, cinq};
use unicode_width::UnicodeWidthStr;

const WESTERN: &str = "déjà vu, façade";
const CHINESE: &str = "计算阶乘的递归过程";
const JAPANESE: &str = "かいじょうを計算する";

/// Each legacy encoding, with a text and its bytes.
const LEGACY: [(&str, &[u8]); 3] = [
    (WESTERN, b"d\xe9j\xe0 vu, fa\xe7ade"),
    (CHINESE, b"\xbc\xc6\xcb\xe3\xbd\xd7\xb3\xcb\xb5\xc4\xb5\xdd\xb9\xe9\xb9\xfd\xb3\xcc"),
    (JAPANESE, b"\x82\xa9\x82\xa2\x82\xb6\x82\xe5\x82\xa4\x82\xf0\x8c\x76\x8e\x5a\x82\xb7\x82\xe9"),
];

/// `text` saved in every way that keeps all characters.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        ("plain", text.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", wide(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", wide(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16LE", wide(text, u16::to_le_bytes)),
        ("unmarked UTF-16BE", wide(text, u16::to_be_bytes)),
        ("CR", text.replace('\n', "\r").into()),
        ("Ctrl-Z", format!("{windows}\x1a").into()),
        ("CRLF", windows.into()),
    ]
}

/// Checks that `program` prints `expected` by every road that a file can take.
#[track_caller]
fn check(how: &str, program: &[u8], expected: &str) {
    let (folder, name) = (Folder::new(), "mes leçons/première partie.scm");
    folder.write(name, program);
    let (load, require) = (format!("(load {name:?})"), format!("(require {name:?})"));
    let roads: [&[&str]; 5] = [&[name], &["-"], &["-e", &load], &["-e", &require], &["repl", name]];
    for road in roads {
        let ran = folder.run_with_input(road, if road == ["-"] { program } else { b"" });
        assert_eq!((&*ran.stdout, &*ran.stderr), (expected, ""), "{how} by {road:?}");
    }
}

#[test]
fn a_program_means_the_same_in_every_unicode_form() {
    let program = format!("; a comment\n(display \"{WESTERN}\n{CHINESE}\")\n");
    for (how, bytes) in savings(&program) {
        check(how, &bytes, &format!("{WESTERN}\n{CHINESE}"));
    }
}

#[test]
fn legacy_encodings_are_guessed() {
    for (text, bytes) in LEGACY {
        check(text, &[b"(display \"", bytes, b"\")\n"].concat(), text);
        let ran = Folder::new().run_with_input(&["-e", "(display (read-line))"], bytes);
        assert_eq!(ran.stdout, text);
    }
}

#[test]
fn a_doubtful_guess_is_reported_if_it_matters() {
    // These are 你好 in GBK, čas in Windows-1250, да in KOI8-R, and año and très from an old Mac.
    for bytes in [&b"\xc4\xe3\xba\xc3"[..], b"\xe8as", b"\xc4\xc1", b"a\x96o", b"tr\x8fs"] {
        let folder = Folder::new();
        folder.write("p.scm", [b"(display \"", bytes, b"\")"].concat());
        let roads: [&[&str]; 4] = [
            &["p.scm"],
            &["-e", "(load \"p.scm\") (load \"p.scm\")"],
            &["show", "expanded", "p.scm"],
            &["-e", "(read-line)"],
        ];
        for road in roads {
            let ran = folder.run_with_input(road, bytes).expect(0).says("was assumed to be");
            assert_eq!(ran.says("--encoding").stderr.lines().count(), 1);
        }
        assert_eq!(folder.run(&["p.scm", "--encoding", "koi8-r"]).expect(0).stderr, "");
        check("comments", &[b"(display 1) ; ", bytes, b"\n#| ", bytes, b" |#"].concat(), "1");
    }
}

#[test]
fn a_stray_byte_leaves_the_rest_utf8() {
    let program = [format!("(display \"{WESTERN}\") ; ").as_bytes(), b"\x92\n"].concat();
    check("a stray byte", &program, WESTERN);
}

#[test]
fn the_encoding_option_overrides_the_guess() {
    let folder = Folder::new();
    folder.write("p.scm", b"(display \"\xe9\")");
    let roads: [&[&str]; 3] =
        [&["p.scm"], &["-e", "(load \"p.scm\")"], &["-e", "(display (read))"]];
    for road in roads {
        let ran = folder.run_with_input(&[road, &["--encoding", "windows-1251"]].concat(), b"\xe9");
        assert_eq!(ran.expect(0).stdout, "й");
    }
}

#[test]
fn stray_spacing_and_first_lines_are_skipped() {
    let programs = [
        "\x0c\n(display\x0c1)\n\x0c",
        "(display\u{a0}1)\u{a0}",
        "#!/usr/bin/env cinq\n(display 1)",
        "#! /usr/bin/env cinq\n#lang sicp\n(display (inc 0))",
        "; notes\n\n#| more |#\n#lang racket\n(display 1)",
    ];
    programs.iter().for_each(|program| check(program, program.as_bytes(), "1"));
}

#[test]
fn standard_input_is_decoded_as_files_are() {
    let reader = "(list (read-line) (read-line) (eof-object? (read-line)))";
    for (how, bytes) in savings(&format!("{WESTERN}\n{CHINESE}\n")) {
        let ran = Folder::new().run_with_input(&["-e", reader], bytes);
        assert_eq!(ran.stdout, format!("(\"{WESTERN}\" \"{CHINESE}\" #t)\n"), "{how}");
    }
}

#[test]
fn input_may_be_cut_anywhere() {
    let text = format!("{WESTERN}\n{CHINESE}\n");
    for (how, bytes) in savings(&text).into_iter().filter(|(how, _)| !how.starts_with("unmarked")) {
        let mut decoder = cinq::InputDecoder::default();
        let pieces: String = bytes.chunks(1).map(|byte| decoder.decode(byte, false)).collect();
        assert_eq!(pieces + &decoder.decode(&[], true), text, "{how}");
    }
}

#[test]
fn a_snapshot_survives_an_editor() {
    let (folder, program) = (Folder::new(), format!("(display \"{CHINESE}\")"));
    folder.run(&["-e", &program, "--max-steps", "2", "--save", "s.json"]).expect(3);
    for (how, bytes) in savings(&folder.read("s.json")) {
        folder.write("edited.json", bytes);
        assert_eq!(folder.run(&["resume", "edited.json"]).stdout, CHINESE, "{how}");
    }
}

#[test]
fn a_snapshot_whose_source_has_shifted_is_refused() {
    let folder = Folder::with(&[("p.scm", "(display 1) (newline) ")]);
    folder.run(&["p.scm", "--max-steps", "1", "--save", "s.json"]).expect(3);
    folder.write("s.json", folder.read("s.json").replace("1) (newline) ", "1) newlinenewline"));
    folder.run(&["resume", "s.json"]).expect(2).says("was the text in `sources` edited?");
}

#[test]
fn carets_line_up_under_tabs_and_wide_characters() {
    for before in ["\t", "\t\"漢字\"\t", "\"e\u{301}😀\" "] {
        let report = cinq(&["-e", &format!("(list {before}missing)")]).expect(1).stderr;
        let column = |mark| {
            let mut lines = report.lines().filter(|line| line.contains(" | "));
            lines.find_map(|line| Some(line.split_once(mark)?.0.width())).expect(&report)
        };
        assert!(!report.contains('\t'), "{report}");
        assert_eq!(column("missing"), column("^^^^^^^"), "{report}");
    }
}

#[test]
fn near_misses_name_the_cure() {
    let cases = [
        ("(display “hello”)", "curly"),
        ("（display 1）", "full-width"),
        ("#reader(lib\"read.ss\"\"wxme\")WXME0109 ## \n", "DrRacket"),
        ("> (define x 1)\n> x\n1\n", "prompt"),
        ("(DEFINE X 1)", "--fold-case"),
        ("\x1b[32m(display 1)\x1b[0m", "colour code"),
    ];
    for (program, cure) in cases {
        Folder::with(&[("p.scm", program)]).run(&["p.scm"]).expect(1).says(cure);
    }
}
