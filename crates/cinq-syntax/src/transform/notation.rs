//! Which keywords the text uses for each core form.

use super::tree::Shape;
use crate::core::Origin;
use crate::datum::{Datum, Syntax};
use crate::language::Language;

/// How the text is written.
#[derive(Clone, Copy)]
pub struct Notation {
    pub language: Language,
    /// Whether Scheme's local variables are written as lexical addresses.
    pub addresses: bool,
    /// Whether a variant is in force that treats the procedures of derived forms differently.
    pub marks_derived: bool,
}

impl Notation {
    /// The keywords with which `shape` may be written.
    pub fn keywords(self, shape: &Shape) -> impl Iterator<Item = &'static str> + use<> {
        let (first, others): (_, &[&str]) = match shape {
            Shape::Constant(datum) if needs_quote(datum) => (Some("quote"), &[]),
            Shape::Lambda { origin: Origin::Function, .. } => (Some("function"), &["lambda"]),
            Shape::Lambda { origin: Origin::Derived, .. } if self.marks_derived => {
                (Some("%lambda"), &[])
            }
            Shape::Lambda { .. } => (Some("lambda"), &[]),
            Shape::If | Shape::Unspecified => (Some("if"), &[]),
            Shape::Or => (Some("or"), &[]),
            Shape::Case(_) => (Some("case"), &["else", "=>"]),
            Shape::Let(_) => (Some("let"), &[]),
            Shape::Letrec(_) => (Some("letrec"), &["let", "define"]),
            Shape::Set(_) => (Some("set!"), &[]),
            Shape::Define(_) => (Some("define"), &[]),
            Shape::Begin => (Some("begin"), &[]),
            Shape::Op(op) => (Some(op.name()), &[]),
            Shape::CallCc => (Some("call/cc"), &[]),
            Shape::Throw => (Some("throw"), &[]),
            Shape::Try(_) => (Some("try"), &[]),
            Shape::Raise => (Some("raise"), &[]),
            Shape::Variable(_) if self.language == Language::Nameless => (Some("var"), &[]),
            _ => (None, &[]),
        };
        first.into_iter().chain(others.iter().copied())
    }
}

pub fn needs_quote(syntax: &Syntax) -> bool {
    !matches!(
        syntax.datum,
        Datum::Boolean(_) | Datum::Char(_) | Datum::String(_) | Datum::Number(_)
    )
}
