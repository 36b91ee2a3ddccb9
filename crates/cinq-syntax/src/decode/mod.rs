//! From the bytes of a file, as people save them, to text whose lines end in `\n`.

mod doubt;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub use doubt::doubtful_guess;

/// Decodes a file. A byte-order mark decides, then `encoding`, then a guess.
///
/// # Errors
/// A sentence, if `encoding` is unknown or the bytes are not text in it.
pub fn decode(bytes: &[u8], encoding: Option<&str>) -> Result<String, String> {
    let named = encoding.map(named_encoding).transpose()?;
    let (chosen, body) = match Encoding::for_bom(bytes) {
        Some((marked, length)) => (marked, &bytes[length..]),
        None => (named.unwrap_or_else(|| guess(bytes)), bytes),
    };
    let wide = chosen == UTF_16LE || chosen == UTF_16BE;
    // Some tools append Ctrl-Z as one byte, whatever the encoding.
    let body = match body {
        [text @ .., 0x1a] if wide && text.len() % 2 == 0 => text,
        _ => body,
    };
    let (text, malformed) = chosen.decode_without_bom_handling(body);
    if malformed && named.is_some() {
        return Err(format!("the text is not valid {}", chosen.name()));
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok(match text.trim_end_matches('\n').strip_suffix('\x1a') {
        Some(before) => before.trim_end_matches('\x1a').to_owned(),
        None => text,
    })
}

fn named_encoding(label: &str) -> Result<&'static Encoding, String> {
    let label = label.to_ascii_lowercase();
    let known = match label.replace(['-', '_'], "").as_str() {
        "utf16le" | "utf16" => Some(UTF_16LE),
        "utf16be" => Some(UTF_16BE),
        "latin1" | "windows1252" => Some(WINDOWS_1252),
        "shiftjis" | "cp932" => Some(SHIFT_JIS),
        "cp936" => Some(GBK),
        _ => Encoding::for_label_no_replacement(label.as_bytes()),
    };
    known.ok_or_else(|| {
        format!(
            "unknown encoding `{}`: try utf-8, utf-16le, utf-16be, windows-1252, gbk or shift_jis",
            crate::spelling::excerpt(&label)
        )
    })
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Programs are mostly ASCII, so UTF-16 has a zero in every other byte.
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|b| **b == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 8 > bytes.len() && even.min(odd) * 4 < even.max(odd) {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    if std::str::from_utf8(bytes).is_ok() || is_mostly_utf8(bytes) {
        return UTF_8;
    }
    // A few accents are too little evidence to choose among the many one-byte encodings, so the
    // detector is asked as for a Western text: it then strays only on clear signs.
    let detect = |region: &[u8]| detect(bytes, region);
    let in_runs = bytes.windows(2).filter(|pair| pair[0] >= 0x80 && pair[1] >= 0x80).count();
    let beyond_ascii = bytes.iter().filter(|byte| **byte >= 0x80).count();
    if bytes.iter().all(|byte| byte.is_ascii() || *byte == 0xa0) {
        WINDOWS_1252
    } else if in_runs * 3 >= beyond_ascii {
        detect(b"com")
    } else {
        match detect(b"com") {
            found if found == SHIFT_JIS && has_kana(bytes) => found,
            _ => detect(b"fr"),
        }
    }
}

/// The likeliest legacy encoding for a text from the top-level domain `region`.
fn detect(bytes: &[u8], region: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(Some(region), Utf8Detection::Deny)
}

/// A stray byte does not make the rest another encoding, in which valid UTF-8 is a rare accident.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    valid >= 2 * stray
}

/// Whether there are Shift-JIS kana, whose second byte is often ASCII.
fn has_kana(bytes: &[u8]) -> bool {
    bytes.iter().any(|byte| matches!(byte, 0x82 | 0x83))
}

/// Decodes text that arrives in pieces, as [`decode`] does a whole file, but never refuses any.
#[derive(Default)]
pub struct Pieces {
    named: Option<&'static Encoding>,
    /// Chosen at the first piece that is not plain ASCII.
    decoder: Option<encoding_rs::Decoder>,
    /// Bytes that cannot yet tell the encoding.
    undecided: Vec<u8>,
    after_return: bool,
    /// A Ctrl-Z and the line ends after it, which are dropped if nothing else follows.
    held: String,
    /// The encoding that was chosen, if that is a doubtful guess.
    pub doubt: Option<&'static str>,
}

impl Pieces {
    /// A decoder for the encoding `label`.
    ///
    /// # Errors
    /// A sentence, if there is no such encoding.
    pub fn of(label: &str) -> Result<Pieces, String> {
        Ok(Pieces { named: Some(named_encoding(label)?), ..Pieces::default() })
    }

    /// The text that `bytes` complete. `last` says that no more follow.
    pub fn decode(&mut self, bytes: &[u8], last: bool) -> String {
        let mut text = std::mem::take(&mut self.held);
        for c in self.characters(bytes, last).chars() {
            match (std::mem::replace(&mut self.after_return, c == '\r'), c) {
                (true, '\n') => {}
                (_, '\r') => text.push('\n'),
                _ => text.push(c),
            }
        }
        if let Some(before) = text.trim_end_matches('\n').strip_suffix('\x1a') {
            self.held = text.split_off(before.len());
        }
        text
    }

    fn characters(&mut self, bytes: &[u8], last: bool) -> String {
        let mut bytes = [&std::mem::take(&mut self.undecided), bytes].concat();
        if self.decoder.is_none() {
            if self.named.is_none() && bytes.is_ascii() && !bytes.contains(&0) {
                return String::from_utf8_lossy(&bytes).into_owned();
            }
            // A piece may end in the middle of a character or a byte-order mark.
            let whole = match std::str::from_utf8(&bytes) {
                Err(cut) if !last && cut.error_len().is_none() => &bytes[..cut.valid_up_to()],
                _ if !last && matches!(bytes[..], [0xfe | 0xff]) => &[],
                _ => &bytes,
            };
            if whole.len() < bytes.len() && whole.is_ascii() && !whole.contains(&0) {
                self.undecided = bytes.split_off(whole.len());
                return String::from_utf8_lossy(&bytes).into_owned();
            }
            self.doubt = doubtful_guess(whole).filter(|_| self.named.is_none());
            self.decoder = Some(self.named.unwrap_or_else(|| guess(whole)).new_decoder());
        }
        let Some(decoder) = self.decoder.as_mut().filter(|_| last || !bytes.is_empty()) else {
            return String::new();
        };
        let mut text = String::with_capacity(3 * bytes.len() + 16);
        let _ = decoder.decode_to_string(&bytes, &mut text, last);
        if last {
            self.decoder = None;
        }
        text
    }
}
