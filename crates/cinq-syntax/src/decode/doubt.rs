//! Whether the guess at an encoding can be trusted. A few bytes are valid in many encodings.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254};

use super::{detect, guess};

/// So many characters beyond ASCII tell the encodings of Chinese, Japanese and Korean apart.
const ENOUGH_WIDE: usize = 8;

/// Alphabets differ only in how often their bytes come, so they need more.
const ENOUGH_LETTERS: usize = 40;

/// The name of the encoding that is guessed for `bytes`, if it may well be wrong.
pub fn doubtful_guess(bytes: &[u8]) -> Option<&'static str> {
    if Encoding::for_bom(bytes).is_some() {
        return None;
    }
    let guessed = guess(bytes);
    let (text, is_malformed) = guessed.decode_without_bom_handling(bytes);
    let evidence = || text.chars().filter(|c| !c.is_ascii()).count();
    let is_sure = if [UTF_8, UTF_16LE, UTF_16BE].contains(&guessed) {
        guessed != UTF_8 || !is_malformed
    } else if guessed == WINDOWS_1252 && has_only_common_accents(bytes) {
        true
    } else {
        let enough = if guessed.is_single_byte() { ENOUGH_LETTERS } else { ENOUGH_WIDE };
        evidence() >= enough && detect(bytes, b"com") == guessed
    };
    (!is_sure).then(|| guessed.name())
}

/// Whether all that is beyond ASCII is punctuation, or letters among Latin ones that read alike in
/// Western, Central European and Turkish text.
fn has_only_common_accents(bytes: &[u8]) -> bool {
    let is_latin = |at: Option<usize>| {
        at.and_then(|at| bytes.get(at)).is_some_and(|byte| byte.is_ascii_alphabetic())
    };
    bytes.iter().enumerate().filter(|(_, byte)| !byte.is_ascii()).all(|(at, byte)| {
        let [western, central, turkish] = [WINDOWS_1252, WINDOWS_1250, WINDOWS_1254]
            .map(|encoding| encoding.decode_without_bom_handling(std::slice::from_ref(byte)).0);
        let (follows_letter, precedes_letter) =
            (is_latin(at.checked_sub(1)), is_latin(Some(at + 1)));
        let is_in_word = follows_letter || precedes_letter;
        match western.chars().next() {
            Some('\u{a0}' | '’') => true,
            // Inside a word these are more likely to be letters from an old Mac or from DOS.
            Some('‘' | '“' | '”' | '–' | '—' | '€' | '°') => {
                !(follows_letter && precedes_letter)
            }
            // Its twin is a rare Slovak letter.
            Some('à') => is_in_word,
            Some('À'..='ÿ') => is_in_word && western == central && western == turkish,
            _ => false,
        }
    })
}
