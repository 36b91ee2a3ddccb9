//! The format's fixed sets of names, each tied to the machine's enum of the same meaning.

use cinq_syntax::core::{Op, Origin};
use cinq_syntax::language::{self, Dialect};
use cinq_syntax::spelling::excerpt;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ctx::Tag;
use crate::heap::RecordStyle;
use crate::heap::equality;
use crate::stop::FaultKind;
use crate::variants;

/// Declares an enum of names, with conversions to and from the machine's type.
macro_rules! names {
    ($(#[$doc:meta])* $name:ident for $own:ty { $($variant:ident $text:literal = [$($meaning:tt)+],)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
        pub enum $name {
            $(#[serde(rename = $text)] $variant,)+
        }

        impl From<$own> for $name {
            fn from(own: $own) -> $name {
                match own { $($($meaning)+ => $name::$variant,)+ }
            }
        }

        impl From<$name> for $own {
            fn from(name: $name) -> $own {
                match name { $($name::$variant => $($meaning)+,)+ }
            }
        }
    };
}

/// The language, or the dialect of Scheme that the `#lang` line chose.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&str")]
pub struct Language(pub language::Language);

impl Language {
    fn all() -> impl Iterator<Item = Language> {
        let small = [language::Language::Mini, language::Language::Nameless];
        small.into_iter().chain(Dialect::all().map(language::Language::Scheme)).map(Language)
    }
}

impl From<Language> for &str {
    fn from(Language(language): Language) -> &'static str {
        match language {
            language::Language::Scheme(dialect) => dialect.name,
            _ => language.lang(),
        }
    }
}

impl TryFrom<String> for Language {
    type Error = String;

    fn try_from(name: String) -> Result<Language, String> {
        let found = Language::all().find(|&language| <&str>::from(language) == name);
        found.ok_or_else(|| format!("there is no language `{}`", excerpt(name)))
    }
}

impl JsonSchema for Language {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Language".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "The language, or the dialect of Scheme that the `#lang` line chose.",
            "enum": Language::all().map(<&str>::from).collect::<Vec<_>>(),
            "type": "string",
        })
    }
}

names! {
    /// Which environment a call extends.
    Scope for bool {
        Lexical "lexical" = [false],
        Dynamic "dynamic" = [true],
    }
}

names! {
    /// The order in which operands are evaluated.
    Order for bool {
        LeftToRight "left-to-right" = [false],
        RightToLeft "right-to-left" = [true],
    }
}

names! {
    /// How operands reach a closure.
    CallBy for variants::CallBy {
        Value "value" = [variants::CallBy::Value],
        Reference "reference" = [variants::CallBy::Reference],
        Name "name" = [variants::CallBy::Name],
        Need "need" = [variants::CallBy::Need],
    }
}

names! {
    /// What happens next. At `NEXT_FORM` the next top-level form waits for a file.
    Label for crate::Label {
        Interp "INTERP" = [crate::Label::Interp],
        ApplyCtx "APPLY_CTX" = [crate::Label::ApplyCtx],
        ApplyClo "APPLY_CLO" = [crate::Label::ApplyClo],
        ApplyHandler "APPLY_HANDLER" = [crate::Label::ApplyHandler],
        Halt "HALT" = [crate::Label::Halt],
        NextForm "NEXT_FORM" = [crate::Label::NextForm],
    }
}

names! {
    /// What a frame does with the value that it waits for.
    FrameTag for Tag {
        If "if-ctx" = [Tag::If],
        Or "or-ctx" = [Tag::Or],
        Case "case-ctx" = [Tag::Case],
        Let "let-ctx" = [Tag::Let],
        Set "set-ctx" = [Tag::Set],
        Define "define-ctx" = [Tag::Define],
        Begin "begin-ctx" = [Tag::Begin],
        Op1 "op-ctx-1" = [Tag::Op1],
        Op2 "op-ctx-2" = [Tag::Op2],
        Op "op-ctx" = [Tag::Op],
        Rator "rator-ctx" = [Tag::Rator],
        Rand "rand-ctx" = [Tag::Rand],
        CallCc "call/cc-ctx" = [Tag::CallCc],
        Throw1 "throw-ctx-1" = [Tag::Throw1],
        Throw2 "throw-ctx-2" = [Tag::Throw2],
        Try "try-ctx" = [Tag::Try],
        Raise "raise-ctx" = [Tag::Raise],
        Return "return-ctx" = [Tag::Return],
        Force "force-ctx" = [Tag::Force],
        Library "library-ctx" = [Tag::Library],
    }
}

names! {
    /// An operator of mini.
    Operator for Op {
        Add "+" = [Op::Add],
        Subtract "-" = [Op::Subtract],
        Multiply "*" = [Op::Multiply],
        Equal "=" = [Op::Equal],
        StringEqual "string=?" = [Op::StringEqual],
        Cons "cons" = [Op::Cons],
        SetCar "set-car!" = [Op::SetCar],
        SetCdr "set-cdr!" = [Op::SetCdr],
        SetRef "setref" = [Op::SetRef],
        Car "car" = [Op::Car],
        Cdr "cdr" = [Op::Cdr],
        NewRef "newref" = [Op::NewRef],
        Deref "deref" = [Op::Deref],
        Random "random" = [Op::Random],
    }
}

names! {
    /// How a procedure was written: as a `lambda`, inside `function`, or by a derived form.
    LambdaOrigin for Origin {
        Lambda "lambda" = [Origin::Lambda],
        Function "function" = [Origin::Function],
        Derived "derived" = [Origin::Derived],
    }
}

names! {
    /// Whether a type is from `define-record-type`, is a kind of `struct`, or is that of sets.
    Style for RecordStyle {
        Record "record" = [RecordStyle::Record],
        Opaque "opaque" = [RecordStyle::Opaque],
        Transparent "transparent" = [RecordStyle::Transparent],
        Prefab "prefab" = [RecordStyle::Prefab],
        Set "set" = [RecordStyle::Set],
    }
}

names! {
    /// When a hash table takes two keys for the same.
    Equivalence for equality::Equivalence {
        Eq "eq" = [equality::Equivalence::Eq],
        Eqv "eqv" = [equality::Equivalence::Eqv],
        Equal "equal" = [equality::Equivalence::Equal],
    }
}

names! {
    /// The sort of mistake that an error object reports.
    ErrorKind for FaultKind {
        Syntax "syntax" = [FaultKind::Syntax],
        Unbound "unbound" = [FaultKind::Unbound],
        Type "type" = [FaultKind::Type],
        Arity "arity" = [FaultKind::Arity],
        Range "range" = [FaultKind::Range],
        Arithmetic "arithmetic" = [FaultKind::Arithmetic],
        File "file" = [FaultKind::File],
        Read "read" = [FaultKind::Read],
        User "error" = [FaultKind::User],
    }
}
