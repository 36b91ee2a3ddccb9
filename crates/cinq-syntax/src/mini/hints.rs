//! Errors that show a form's right shape, and notice Scheme.

use crate::core::Op;
use crate::datum::Syntax;
use crate::error::SyntaxError;
use crate::spelling::excerpt;

const TRY_SCHEME: &str = "if this is Scheme, pass `--lang scheme`";

pub(crate) const TRY_NAMELESS: &str = "if the variables are indices, pass `--lang nameless`";

/// Whether a malformed form holds a `(var 0)` or the like.
pub(crate) fn looks_nameless(form: &Syntax) -> bool {
    form.span
        .text()
        .split("(var ")
        .skip(1)
        .any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// Mini's keywords, apart from its operators.
pub const KEYWORDS: [&str; 12] = [
    "begin", "call/cc", "define", "function", "if", "lambda", "let", "letrec", "raise", "set!",
    "throw", "try",
];

/// Scheme's forms whose parts would not parse as a call's operands.
const SCHEME_SYNTAX: &str = "quote quasiquote cond case let* letrec* do define-syntax import \
    define-record-type guard λ";

const SCHEME_NAMES: &str = "and or not when unless else display newline write list null? pair? \
    eq? eqv? equal? zero? < > <= >= / quotient remainder modulo map append length reverse apply \
    call-with-current-continuation error";

/// Whether a name that is unbound in mini suggests that the program is Scheme.
pub fn is_scheme_name(name: &str) -> bool {
    SCHEME_NAMES.split_whitespace().any(|known| known == name)
}

/// Whether a list that starts with the free name `name` cannot be a call.
pub(super) fn is_syntax(name: &str, nameless: bool) -> bool {
    KEYWORDS.contains(&name)
        || (nameless && name == "var")
        || SCHEME_SYNTAX.split_whitespace().any(|known| known == name)
}

fn shape(keyword: &str, nameless: bool) -> Option<&'static str> {
    Some(match (keyword, nameless) {
        ("lambda", false) => "(lambda x body) or (lambda (x …) body)",
        ("lambda", true) => "(lambda body) or (lambda count body), with a count up to 1000",
        ("let", false) => "(let x value body)",
        ("let", true) => "(let value body)",
        ("letrec", false) => "(letrec f (lambda …) body) or (letrec ((f (lambda …)) …) body)",
        ("letrec", true) => "(letrec (lambda …) … body)",
        ("try", false) => "(try body catch x handler)",
        ("try", true) => "(try body catch handler)",
        ("set!", false) => "(set! x value)",
        ("set!", true) => "(set! (var index) value) or (set! global value)",
        ("define", false) => "(define x value) or (define (f x …) body), at top level",
        ("define", true) => "(define x value), at top level",
        ("var", _) => "(var index), with an index from 0",
        ("if", _) => "(if test consequent alternative)",
        ("begin", _) => "(begin expression …), with at least one",
        ("call/cc", _) => "(call/cc receiver)",
        ("throw", _) => "(throw continuation value)",
        ("raise", _) => "(raise value)",
        ("function", _) => "(function (lambda …))",
        _ => return None,
    })
}

pub(super) fn malformed(form: &Syntax, nameless: bool) -> SyntaxError {
    let keyword = form.as_tagged().map_or("", |(keyword, _)| keyword);
    let message = match shape(keyword, nameless) {
        Some(shape) => format!("malformed `{keyword}`: expected {shape}"),
        None => format!("mini has no `{keyword}`"),
    };
    let error = SyntaxError::new(message, &form.span);
    match keyword {
        "lambda" | "let" | "letrec" | "try" | "define" if nameless => {
            error.with_help("if the variables have names, pass `--lang mini` or `--lang scheme`")
        }
        _ if !nameless && looks_nameless(form) => error.with_help(TRY_NAMELESS),
        "try" | "throw" | "raise" | "call/cc" | "function" | "set!" | "var" => error,
        _ => error.with_help(TRY_SCHEME),
    }
}

pub(super) fn wrong_operands(form: &Syntax, op: Op) -> SyntaxError {
    let wanted = if op.arity() == 1 { "one operand" } else { "two operands" };
    let error = SyntaxError::new(format!("`{}` takes exactly {wanted}", op.name()), &form.span);
    match op {
        Op::Add | Op::Subtract | Op::Multiply | Op::Equal | Op::StringEqual => {
            error.with_help(TRY_SCHEME)
        }
        _ => error,
    }
}

pub(super) fn not_mini(form: &Syntax) -> SyntaxError {
    let message = format!(
        "`{}` is not an expression in mini, whose constants are integers, booleans and strings",
        excerpt(form)
    );
    SyntaxError::new(message, &form.span).with_help(TRY_SCHEME)
}
