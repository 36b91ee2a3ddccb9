//! Text that is safe and easy to read.

use std::borrow::Cow;

pub use cinq::trace::is_harmful;

/// Users' text as part of one line of a view. Control characters, line ends and direction
/// overrides become Scheme's escapes (`\n`, `\x1b;`), so they cannot drive the terminal.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if !text.contains(is_harmful) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' => escaped += "\\n",
            '\t' => escaped += "\\t",
            _ if is_harmful(c) => escaped += &format!("\\x{:x};", u32::from(c)),
            _ => escaped.push(c),
        }
    }
    Cow::Owned(escaped)
}

/// A whole number with its thousands marked: `1234567` as `1,234,567`.
pub fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let (length, digits) = (text.len(), text.trim_start_matches('-').len());
    (3..digits).step_by(3).for_each(|from_end| text.insert(length - from_end, ','));
    text
}

/// As in `1 frame` or `1,024 frames`.
pub fn counted(number: impl ToString, noun: &str) -> String {
    let number = grouped(number);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// `text` in at most `width` characters.
pub fn cut(text: &str, width: usize) -> String {
    if text.chars().nth(width).is_none() {
        return text.to_owned();
    }
    text.chars().take(width.saturating_sub(1)).chain(['…']).collect()
}

/// `word` as it is typed in a shell.
pub fn shell_word(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "/\\:._-+=".contains(c)) {
        word.to_owned()
    } else if word.contains('\'') && !word.contains(['"', '$', '`', '\\', '!']) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
