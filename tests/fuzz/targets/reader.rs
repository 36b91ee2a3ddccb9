//! Any bytes are read or refused, and what is read can be written and read again.

#![no_main]

use cinq::{Options, Program};
use cinq_syntax::decode::{Pieces, decode};
use cinq_syntax::dialect::Dialect;
use cinq_syntax::reader::{self, TopLevel};
use cinq_syntax::source::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut pieces = Pieces::default();
    bytes.chunks(1 + bytes.len() % 7).for_each(|piece| _ = pieces.decode(piece, false));
    pieces.decode(&[], true);

    let text = decode(bytes, None).expect("a guess refuses nothing");
    reader::is_complete(&text);
    assert!(!reader::one_line(&text).contains('\n'));
    if let Ok(Some((_, used))) = reader::read_datum(&text, &mut false, true) {
        assert!(text.is_char_boundary(used));
    }
    match reader::read_program(&Source::new("fuzz", text), false) {
        Ok(program) => program.forms.iter().for_each(check_form),
        Err(_) => {
            let refusal = Program::from_bytes("fuzz", bytes, &Options::new());
            cinq_fuzz::check_report(&refusal.expect_err("the reader refused it"));
        }
    }
});

fn check_form(form: &TopLevel) {
    let written = form.syntax.to_string();
    let reread = reader::reread(&form.syntax.span, form.fold_case, Dialect::PLAIN)
        .expect("it was read before");
    assert_eq!(reread.to_string(), written);
    match reader::read_datum(&written, &mut false, false) {
        Ok(Some((again, _))) => assert_eq!(again.to_string(), written),
        _ => panic!("{written:?} does not read back"),
    }
}
