//! The sorts of mistake that a fault or an error object can report.

/// The sorts of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A malformed expression.
    Syntax,
    /// A variable without a value.
    Unbound,
    /// A value of the wrong type.
    Type,
    /// The wrong number of arguments.
    Arity,
    /// An index, size or key that is not there.
    Range,
    /// Division by zero, or a number too large.
    Arithmetic,
    /// A file that cannot be used.
    File,
    /// Malformed data given to `read`.
    Read,
    /// A call of `error`.
    User,
}

impl FaultKind {
    /// Every kind.
    pub const ALL: [FaultKind; 9] = {
        use FaultKind::*;
        [Syntax, Unbound, Type, Arity, Range, Arithmetic, File, Read, User]
    };

    /// Its name in results and snapshots.
    pub fn name(self) -> &'static str {
        match self {
            FaultKind::Syntax => "syntax",
            FaultKind::Unbound => "unbound",
            FaultKind::Type => "type",
            FaultKind::Arity => "arity",
            FaultKind::Range => "range",
            FaultKind::Arithmetic => "arithmetic",
            FaultKind::File => "file",
            FaultKind::Read => "read",
            FaultKind::User => "error",
        }
    }
}
