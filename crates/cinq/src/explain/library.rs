//! What the analysis knows of the library's procedures: the kinds of their operands, and their cost.
//!
//! A signature is the operands, a colon and the result. `*` repeats the operand before it.
//!
//! | sign | kind | sign | kind |
//! |---|---|---|---|
//! | `#`, `%` | a number; one that is divided with a remainder | `a`, `b`, `d` | the same kind wherever the letter stands |
//! | `$`, `c`, `y` | a string, a character, a symbol | `k` | something that is compared with `a` |
//! | `_`, `?` | anything; something that is tested | `p`, `m` | a pair of `a` and `b`; a mutable one |
//! | `[x]`, `<x>`, `{x}` | a list, vector or stream of `x` | `o`, `z` | a box or a promise of `a` |
//! | `(xy:z)` | a procedure | `h`, `e` | a table from `a` to `b`; a set of `a` |

use std::sync::LazyLock;

use cinq_machine::value::Value;
use rustc_hash::FxHashMap;

/// How the cost of a library procedure depends on its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cost {
    /// Not at all, or only for output and comparisons of whole structures.
    Fixed,
    /// It walks or makes a sequence, on a bounded stack.
    Walks,
    /// It walks a list, and the stack grows as it does.
    Piles,
    /// It puts its work off, and returns a stream or a procedure.
    Lazy,
    Unknown,
}

const FIXED: &[(&str, &str)] = &[
    ("#*:#", "+ - * / min max gcd lcm abs magnitude expt exp log sqrt exact-integer-sqrt sin cos"),
    ("#*:#", "tan asin acos atan floor ceiling round truncate exact inexact exact->inexact sqr"),
    ("#*:#", "inexact->exact square cube 1+ -1+ 1- inc dec add1 sub1 numerator denominator sgn"),
    ("#*:#", "random integer-sqrt exact-round arithmetic-shift bitwise-and bitwise-or bitwise-xor"),
    ("%%:#", "remainder modulo quotient mod div floor-remainder truncate-remainder floor-quotient"),
    ("#*:_", "= < > <= >= zero? positive? negative? even? odd? exact? inexact?"),
    ("#:$", "number->string"),
    ("#:c", "integer->char"),
    ("c:#", "char->integer char->digit digit-value"),
    ("c:c", "char-upcase char-downcase"),
    ("c*:_", "char=? char<? char>? char<=? char>=? char-ci=? char-alphabetic? char-numeric?"),
    ("c:_", "char-whitespace? char-upper-case? char-lower-case?"),
    ("$:#", "string-length"),
    ("$:_", "string-null?"),
    ("$#:c", "string-ref"),
    ("$#c:_", "string-set!"),
    ("y:$", "symbol->string"),
    ("y*:_", "symbol=? symbol<?"),
    ("p:a", "car first"),
    ("p:b", "cdr rest butfirst bf"),
    ("ab:p", "cons"),
    ("pa:_", "set-car!"),
    ("pb:_", "set-cdr!"),
    ("m:a", "mcar"),
    ("m:b", "mcdr"),
    ("ab:m", "mcons"),
    ("ma:_", "set-mcar!"),
    ("mb:_", "set-mcdr!"),
    ("a:o", "box newref"),
    ("o:a", "unbox deref"),
    ("oa:_", "set-box! setref"),
    ("<a>:#", "vector-length"),
    ("<a>#:a", "vector-ref"),
    ("<a>#a:_", "vector-set!"),
    ("ha:b", "hash-ref hash-table-ref hash-table-ref/default hash-table/get hash-ref!"),
    ("hab:_", "hash-set! hash-table-set! hash-table/put!"),
    ("hab:h", "hash-set"),
    (
        "ha:_",
        "hash-has-key? hash-table-contains? hash-table-exists? hash-remove! hash-table-delete!",
    ),
    ("ha(b:b):h", "hash-update hash-update! hash-table-update! hash-table-update!/default"),
    ("h:#", "hash-count hash-table-count hash-table-size"),
    ("ea:_", "set-member?"),
    ("ea:e", "set-add set-remove"),
    ("(:a):z", "%delay"),
    ("z:a", "force"),
    ("(:a)(:{a}):{a}", "%stream-cons"),
    ("{a}:a", "stream-car stream-first"),
    ("{a}:{a}", "stream-cdr stream-rest"),
    ("{a}:_", "stream-null? stream-empty? empty-stream? stream-pair?"),
    ("?:_", "not false?"),
    ("a:a", "identity values"),
    ("__a:a", "%expect"),
    ("[a]:[a]", "%start"),
    ("((a:_):a):a", "call/cc call-with-current-continuation call/ec"),
    ("(:a)_:a", "%guard %with-handlers"),
    ("(:a)(a:b):b", "call-with-values"),
    ("_*:_", "eq? eqv? equal? list vector void display write newline displayln print println"),
    ("_*:_", "write-line write-string printf error raise assert eopl:error eopl:printf runtime"),
    ("_*:_", "procedure? boolean? real-time current-inexact-milliseconds make-hash gensym"),
    ("_*:_", "make-equal-hash-table make-hash-table"),
];

const WALKS: &[(&str, &str)] = &[
    ("[a]:#", "length"),
    ("[a]:[a]", "reverse reverse! list-copy last-pair except-last-pair delete-duplicates shuffle"),
    ("[a]:[a]", "remove-duplicates butlast bl"),
    ("[a]:a", "last"),
    ("[a]*:[a]", "append append!"),
    ("[a]#:a", "list-ref"),
    ("[a]#:[a]", "list-tail list-head take drop take-right drop-right sublist"),
    ("k[a]:[a]", "member memq memv member? remq remv"),
    ("[a]k:_", "index-of"),
    ("k[p]:p", "assoc assq assv"),
    ("#a:[a]", "make-list"),
    ("#*:[#]", "iota range in-range"),
    ("[a]:[a]", "in-list %sequence->list"),
    ("(a:_)[a]*:_", "for-each"),
    ("(a:?)[a]:_", "andmap ormap any every find findf memf count list-index"),
    ("(ab:b)b[a]:b", "foldl fold"),
    ("(ba:b)b[a]:b", "fold-left"),
    ("(aa:a)_[a]:a", "reduce reduce-left"),
    ("(a:#)[a]:a", "argmin argmax"),
    ("$*:$", "string-append string-upcase string-downcase string-reverse string-trim"),
    ("$*:_", "string=? string<? string>? string<=? string>=? string-ci=? string-prefix?"),
    ("$*:_", "string-suffix? string-contains? string-contains string-search-forward"),
    ("$##:$", "substring string-copy string-head string-tail"),
    ("$:[c]", "string->list"),
    ("$:[$]", "string-split explode"),
    ("[$]:$", "string-join implode"),
    ("[c]:$", "list->string"),
    ("c*:$", "string"),
    ("#c:$", "make-string"),
    ("$:#", "string->number"),
    ("$:y", "string->symbol"),
    ("#a:<a>", "make-vector"),
    ("#(#:a):<a>", "build-vector make-initialized-vector"),
    ("<a>:[a]", "vector->list"),
    ("[a]:<a>", "list->vector"),
    ("<a>##:<a>", "vector-copy subvector"),
    ("<a>a:_", "vector-fill!"),
    ("(a:b)<a>:<b>", "vector-map vector-for-each"),
    ("h:[a]", "hash-keys hash-table-keys"),
    ("h:[b]", "hash-values hash-table-values"),
    ("h:[p]", "hash->list hash-table->alist"),
    ("e:[a]", "set->list"),
    ("{a}#:a", "stream-ref"),
    ("{a}#:_", "stream-head stream-tail"),
    ("(a:_){a}:_", "stream-for-each"),
];

const PILES: &[(&str, &str)] = &[
    ("(a:b)[a]*:[b]", "map"),
    ("(a:[b])[a]:[b]", "append-map"),
    ("#(#:a):[a]", "build-list list-tabulate"),
];

/// Those whose cost is not known, although their operands are.
const OTHERS: &[(&str, &str)] = &[
    ("(a:?)[a]:[a]", "filter filter-not partition take-while drop-while"),
    ("(a:b)[a]:[b]", "filter-map"),
    ("(ab:b)b[a]:b", "foldr fold-right"),
    ("[a](aa:?):[a]", "sort sort!"),
    ("(aa:?)[a]:[a]", "list-sort"),
    ("k[a]:[a]", "delete"),
    ("_[a]:[a]", "remove remove*"),
    ("{a}:[a]", "stream->list"),
];

const LAZY: &[(&str, &str)] = &[
    ("(a:b){a}*:{b}", "stream-map"),
    ("(a:?){a}:{a}", "stream-filter"),
    ("{a}*:{a}", "stream-append"),
    ("{a}#:{a}", "stream-take"),
    ("(b:d)(a:b):(a:d)", "compose compose1"),
    ("_*:_", "curry curryr const negate"),
];

static TABLE: LazyLock<FxHashMap<&str, (&str, Cost)>> = LazyLock::new(|| {
    use Cost::*;
    let groups = [(FIXED, Fixed), (WALKS, Walks), (PILES, Piles), (OTHERS, Unknown), (LAZY, Lazy)];
    let rows = groups.into_iter().flat_map(|(rows, cost)| rows.iter().map(move |row| (row, cost)));
    rows.flat_map(|(&(signature, names), cost)| {
        names.split(' ').map(move |it| (it, (signature, cost)))
    })
    .collect()
});

/// The signature of the library procedure `name`, if it is known.
pub(super) fn signature(name: &str) -> Option<&'static str> {
    TABLE.get(name).map(|row| row.0)
}

/// The steps from a pair to the part that `name` selects, as the letters of `cadr`, last one first.
pub(super) fn selector(name: &str) -> Option<String> {
    let places = ["second", "third", "fourth", "fifth", "sixth"];
    if let Some(place) = places.iter().position(|&ordinal| ordinal == name) {
        return Some(format!("a{}", "d".repeat(place + 1)));
    }
    let path = name.strip_prefix('c')?.strip_suffix('r')?;
    (!path.is_empty() && path.chars().all(|c| c == 'a' || c == 'd')).then(|| path.to_owned())
}

/// The cost of `procedure`, which is the library's or belongs to a record type.
pub(super) fn cost(core: &cinq_machine::Machine, procedure: Value) -> Cost {
    let name = core.procedure_name(procedure).unwrap_or("");
    match (procedure, TABLE.get(name)) {
        (Value::Object(_), _) => Cost::Fixed,
        (_, Some(row)) => row.1,
        _ if selector(name).is_some() => Cost::Fixed,
        _ if name == "list?" || name == "apply" => Cost::Walks,
        // These test a value, or report that it is wrong.
        _ if name.ends_with('?') || name.starts_with("%no-") => Cost::Fixed,
        _ if name.contains("error") || name.starts_with("raise") => Cost::Fixed,
        (Value::Primitive(_), _) if name.starts_with('%') => Cost::Fixed,
        (Value::Primitive(_), _) if name != "eval" => Cost::Walks,
        _ => Cost::Unknown,
    }
}
