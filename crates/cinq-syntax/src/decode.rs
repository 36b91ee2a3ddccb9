//! From the bytes of a file, as people save them, to text whose lines end in `\n`.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    // A few accents are too little evidence to choose among the many one-byte encodings, so the
    // detector is asked as for a Western text: it then strays only on clear signs.
    let detect = |region: &[u8]| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(Some(region), Utf8Detection::Deny)
    };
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

/// Whether there are Shift-JIS kana, whose second byte is often ASCII.
fn has_kana(bytes: &[u8]) -> bool {
    bytes.iter().any(|byte| matches!(byte, 0x82 | 0x83))
}
