//! Shortening a line to a width, in the columns of a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(super) fn columns(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// The three parts on one line. If they are too long, it keeps the start of the line, the focus and
/// what is next to the focus.
pub(super) fn around(before: &str, focus: &str, after: &str, width: usize) -> String {
    let (left, right) = (columns(before), columns(after));
    if left + columns(focus) + right <= width {
        return [before, focus, after].concat();
    }
    let focus = head(focus, width.saturating_sub(left + right).max(width / 2));
    let room = width.saturating_sub(columns(&focus));
    let after = head(after, room.saturating_sub(left).max(room / 3));
    let before = ends(before, room.saturating_sub(columns(&after)));
    before + &focus + &after
}

/// The start of `text`, with `…` for the rest.
pub(super) fn head(text: &str, width: usize) -> String {
    match width {
        _ if columns(text) <= width => text.to_owned(),
        0 | 1 => "…".repeat(width),
        _ => [first_words(text, width - 1).trim_end_matches(['…', ' ']), " …"].concat(),
    }
}

/// Both ends of `text`, with `…` for the middle.
fn ends(text: &str, width: usize) -> String {
    match width {
        _ if columns(text) <= width => text.to_owned(),
        0 | 1 => "…".repeat(width),
        _ => {
            let start = first_words(text, (width - 2) / 2);
            let end = last_words(text, width - 2 - columns(start));
            let start = if start.ends_with(' ') { start } else { "" };
            [start, "… ", end].concat()
        }
    }
}

/// As much as fits, up to a space if there is one near. Otherwise a column is left for a space.
fn first_words(text: &str, width: usize) -> &str {
    let start = &text[..bytes_within(text.chars(), width)];
    match start.rfind(' ') {
        Some(space) if space >= start.len() / 2 => &start[..=space],
        _ => &text[..bytes_within(text.chars(), width.saturating_sub(1))],
    }
}

/// As much as fits, from an opening parenthesis or else from a word.
fn last_words(text: &str, width: usize) -> &str {
    let end = &text[text.len() - bytes_within(text.chars().rev(), width)..];
    let open = end.find('(').filter(|&open| open <= end.len() / 2);
    &end[open.or_else(|| Some(end.find(' ')? + 1)).unwrap_or(end.len())..]
}

fn bytes_within(chars: impl Iterator<Item = char>, width: usize) -> usize {
    let mut used = 0;
    let fits = |c: &char| {
        used += if c.is_ascii() { 1 } else { c.width().unwrap_or(1) };
        used <= width
    };
    chars.take_while(fits).map(char::len_utf8).sum()
}
