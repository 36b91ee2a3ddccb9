//! What kind of form a list is, judged by its first word. The code that shows a run to the user
//! asks this about source that has already been expanded.

use super::Expander;
use super::namespace::Meaning;
use crate::core::Namespace;
use crate::datum::Name;

/// What a name means at the head of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// A built-in keyword.
    Keyword,
    /// A macro that the program defined.
    Macro {
        /// Whether it is sure to choose the same rules when a value replaces an operand.
        ignores_shapes: bool,
    },
    /// A variable, or nothing.
    Other,
}

impl Expander {
    /// What `name` means at the program's top level.
    pub fn head(&self, name: &Name) -> Head {
        let meaning = |name: &Name| self.space(Namespace::PROGRAM)?.meaning(name);
        match meaning(name) {
            Some(Meaning::Keyword(_)) => Head::Keyword,
            Some(Meaning::Macro(rules)) => {
                let mut words = rules.specification.walk().filter_map(|part| part.name());
                let uses_another = words
                    .any(|word| word != name && matches!(meaning(word), Some(Meaning::Macro(_))));
                Head::Macro { ignores_shapes: rules.only_counts_operands() && !uses_another }
            }
            _ => Head::Other,
        }
    }
}
