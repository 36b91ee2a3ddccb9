//! Lines and indentation for S-expressions, in time and space that are linear in their size.

use crate::limits::with_stack;

/// The length of line aimed at.
const WIDTH: usize = 80;

/// Deeper code is indented no further, or the text would grow with the square of the depth.
const MAX_INDENT: usize = 56;

/// The longest operator under whose first operand the others line up.
const SHORT_OPERATOR: usize = 12;

/// An index into [`Layout::pieces`].
pub type PieceId = usize;

/// How a list is broken when it does not fit on its line.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Operands one under another.
    Call,
    /// Items one under another.
    Column,
    /// This many items on the first line, and the others indented as a body.
    Body(usize),
    /// A call that ends in a `lambda`, whose body goes on under the call.
    Continued,
}

enum Piece {
    Atom(String),
    List(Style, Vec<PieceId>),
}

/// The parts of one top-level form, each with its width on one line.
#[derive(Default)]
pub struct Layout {
    pieces: Vec<(Piece, usize)>,
    column: usize,
}

impl Layout {
    pub fn atom(&mut self, text: impl Into<String>) -> PieceId {
        let text = text.into();
        let width = text.chars().count();
        self.pieces.push((Piece::Atom(text), width));
        self.pieces.len() - 1
    }

    pub fn list(&mut self, style: Style, items: Vec<PieceId>) -> PieceId {
        let width = self.width(&items).max(1) + 1;
        self.pieces.push((Piece::List(style, items), width));
        self.pieces.len() - 1
    }

    /// A list that starts with `keyword`.
    pub fn form(&mut self, keyword: &str, style: Style, mut items: Vec<PieceId>) -> PieceId {
        items.insert(0, self.atom(keyword));
        self.list(style, items)
    }

    /// Appends `root` and a new line, and forgets every piece.
    pub fn finish(&mut self, root: PieceId, out: &mut String) {
        self.write(root, None, out);
        self.new_line(0, out);
        self.pieces.clear();
    }

    /// The width of `items`, with a space after each.
    fn width(&self, items: &[PieceId]) -> usize {
        items.iter().map(|&item| self.pieces[item].1 + 1).sum()
    }

    fn fits(&self, width: usize) -> bool {
        self.column.min(MAX_INDENT) + width <= WIDTH
    }

    /// A body is indented from `margin`, if there is one, and else from the list's own start.
    fn write(&mut self, id: PieceId, margin: Option<usize>, out: &mut String) {
        let (piece, width) = &mut self.pieces[id];
        let width = *width;
        let (style, items) = match piece {
            Piece::Atom(text) => {
                out.push_str(text);
                self.column += width;
                return;
            }
            Piece::List(style, items) => (*style, std::mem::take(items)),
        };
        let start = self.column;
        let operator = items.first().map_or(0, |&first| self.pieces[first].1);
        let leading = self.width(&items[..items.len().saturating_sub(1)]);
        let continues = style == Style::Continued && self.fits(leading + "(lambda (v.0)".len());
        let (on_first_line, indent) = match style {
            _ if continues || self.fits(width) => (items.len(), start),
            Style::Body(header) => (header, margin.unwrap_or(start) + 2),
            Style::Call | Style::Continued if operator <= SHORT_OPERATOR => {
                (2, start + operator + 2)
            }
            _ => (1, start + 1),
        };
        self.put('(', out);
        for (index, &item) in items.iter().enumerate() {
            if index >= on_first_line {
                self.new_line(indent, out);
            } else if index > 0 {
                self.put(' ', out);
            }
            let margin = (continues && index + 1 == items.len()).then_some(start);
            with_stack(|| self.write(item, margin, out));
        }
        self.put(')', out);
    }

    fn put(&mut self, c: char, out: &mut String) {
        out.push(c);
        self.column += 1;
    }

    fn new_line(&mut self, indent: usize, out: &mut String) {
        self.column = indent.min(MAX_INDENT);
        out.push('\n');
        out.extend(std::iter::repeat_n(' ', self.column));
    }
}
