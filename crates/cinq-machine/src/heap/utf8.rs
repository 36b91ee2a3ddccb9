//! Between the characters of a string on the heap and UTF-8. ASCII is converted many at a time.

/// The characters of `text`.
pub(crate) fn decode(text: &str) -> Vec<char> {
    if text.is_ascii() {
        return text.bytes().map(char::from).collect();
    }
    let mut chars = Vec::with_capacity(text.chars().count());
    text.chars().for_each(|c| chars.push(c));
    chars
}

/// `chars` in UTF-8.
pub(crate) fn encode(chars: &[char]) -> Vec<u8> {
    if chars.iter().fold(0, |bits, &c| bits | u32::from(c)) < 0x80 {
        return chars.iter().map(|&c| c as u8).collect();
    }
    let mut text = String::with_capacity(chars.iter().map(|c| c.len_utf8()).sum());
    text.extend(chars);
    text.into_bytes()
}
