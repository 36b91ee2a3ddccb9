//! The calls that can be tried on a procedure: a few choices for each of its parameters.

use crate::explain::{Size, SizeKind};

/// An operand to try.
#[derive(Clone)]
pub struct Choice {
    pub text: String,
    pub role: Role,
    /// Whether it is tried only if the others are not enough.
    pub is_reserve: bool,
    /// A short sequence like it, whose numbers are all [`super::MAGNITUDE`].
    pub sample: Option<String>,
}

/// How an operand depends on n.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Fixed,
    Grows(SizeKind),
    /// It is n itself, but is not the size if a structure grows, as with an absent key.
    Key,
    /// Like a key, for a parameter that need not be a number at all.
    Filler,
    /// It makes sense only beside one that grows, as the last index does.
    Companion,
}

impl Choice {
    pub(super) fn new(text: impl Into<String>, role: Role) -> Choice {
        Choice { text: text.into(), role, is_reserve: false, sample: None }
    }

    pub(super) fn fixed(text: impl Into<String>) -> Choice {
        Choice::new(text, Role::Fixed)
    }

    pub(super) fn in_reserve(self) -> Choice {
        Choice { is_reserve: true, ..self }
    }
}

/// The calls that can be tried: `around`, with one choice in place of each [`HOLE`].
pub struct Space {
    pub(super) around: String,
    pub parameters: Vec<(String, Vec<Choice>)>,
    /// Whether `around` has an n of its own, to take so many items from a stream.
    pub(super) takes_items: bool,
}

/// Stands for something that is filled in later. No source text holds it unescaped.
pub(super) const HOLE: &str = "\u{1}";

/// `text` with one of `fillings` in place of each [`HOLE`].
pub(super) fn fill(text: &str, fillings: impl Iterator<Item = String>) -> String {
    let mut pieces = text.split(HOLE);
    let first = pieces.next().unwrap_or("").to_owned();
    pieces.zip(fillings).fold(first, |text, (piece, filling)| text + &filling + piece)
}

/// One choice for each parameter, by its number.
pub type Input = Vec<usize>;

impl Space {
    pub fn choices<'a>(&'a self, input: &'a Input) -> impl Iterator<Item = &'a Choice> {
        self.parameters.iter().zip(input).map(|(parameter, &choice)| &parameter.1[choice])
    }

    pub fn text(&self, input: &Input) -> String {
        self.spell(self.choices(input).map(|choice| choice.text.as_str()))
    }

    /// The call with `operands`.
    pub fn spell<'a>(&self, operands: impl Iterator<Item = &'a str>) -> String {
        fill(&self.around, operands.map(String::from))
    }

    /// How much of `input` depends on n. Of two inputs that show the same, the simpler is shown.
    pub fn complexity(&self, input: &Input) -> usize {
        let count = |role| self.choices(input).filter(|choice| choice.role == role).count();
        let sizes = usize::from(self.takes_items) + 2 * self.sizes(input).len();
        sizes + count(Role::Filler) + 3 * count(Role::Companion)
    }

    /// `input` with a fixed number at `position`, if a number grows there and n keeps a meaning.
    pub fn holding(&self, input: &Input, position: usize) -> Option<Input> {
        let (name, choices) = &self.parameters[position];
        let is_it = |size: &Size| size.parameter == *name && size.kind == SizeKind::Value;
        let mut held = input.clone();
        held[position] = choices.iter().position(|choice| choice.role == Role::Fixed)?;
        (self.sizes(input).iter().any(is_it) && !self.sizes(&held).is_empty()).then_some(held)
    }

    /// What n means in `input`.
    pub fn sizes(&self, input: &Input) -> Vec<Size> {
        let size = |parameter: &String, kind| Size { parameter: parameter.clone(), kind };
        let with = |kind_of: fn(Role) -> Option<SizeKind>| {
            let named = self.parameters.iter().zip(self.choices(input));
            named.filter_map(move |(it, choice)| Some(size(&it.0, kind_of(choice.role)?)))
        };
        let grown = with(|role| if let Role::Grows(kind) = role { Some(kind) } else { None });
        let sizes: Vec<Size> = grown.collect();
        let has_key = self.choices(input).any(|it| matches!(it.role, Role::Key | Role::Filler));
        if !has_key || sizes.iter().any(|size| size.kind != SizeKind::Value) {
            return sizes;
        }
        // With no structure to look in, a key may be a loop's bound, so no number can be left out.
        with(|role| (role != Role::Fixed).then_some(SizeKind::Value)).collect()
    }
}
