//! The special forms that are expanded in Rust. The rest are macros in `prelude.scm`.

pub(super) mod arguments;
pub(super) mod binding;
pub(super) mod conditional;
pub(super) mod datatype;
pub(super) mod define;
pub(super) mod ice9;
pub(super) mod lambda;
pub(super) mod matching;
pub(super) mod quotation;
pub(super) mod r6rs;
pub(super) mod record;
pub(super) mod sllgen;
pub(super) mod structure;
pub(super) mod syntax;
pub(super) mod teaching;
