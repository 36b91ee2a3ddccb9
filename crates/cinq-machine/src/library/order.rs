//! Which library procedures call the program's, as the CPS transform needs to know.

use cinq_syntax::transform::Order;

use crate::primitives::{self, Body};
use crate::value::Value;

/// The procedures written in Scheme that call none of their arguments.
const FIRST_ORDER: &str = "%sequence->list 2d-get 2d-put! check-= check-eq? check-equal? check-eqv? \
    check-false check-not-eq? check-not-equal? check-not-eqv? check-not-false check-true \
    check-within exit hash-by-identity in-list in-range in-string in-vector raise-continuable \
    sequence->list string-ci-hash";

/// How the value of a defining name deals with procedures.
pub fn order(name: &str) -> Order {
    match name {
        "call/cc" | "call-with-current-continuation" => Order::CallCc,
        "call/ec" | "call-with-escape-continuation" => Order::CallCc,
        "%throw" => Order::Throw,
        "%record-constructor" | "%record-predicate" => Order::Maker,
        "%record-accessor" | "%record-modifier" => Order::Maker,
        "%call/keywords" | "apply" | "eval" | "force" | "%delay" | "%delay-force"
        | "%stream-cons" => Order::Higher,
        "stream-car" | "stream-first" | "stream-cdr" | "stream-rest" => Order::Higher,
        "emergency-exit" | "read" => Order::First,
        "make-hash-table" => Order::FirstUpTo(0),
        "string-index" | "alist->hash-table" => Order::FirstUpTo(1),
        "hash-ref" | "hash-ref!" | "hash-table-ref" => Order::FirstUpTo(2),
        _ => match primitives::lookup(name) {
            Some(Value::Primitive(primitive)) => match primitive.definition() {
                // These search a list, and take a comparison as an optional last argument.
                search if matches!(search.body, Body::Delegating { .. }) => {
                    Order::FirstUpTo(search.arity.least())
                }
                _ => Order::First,
            },
            Some(_) => Order::Constant,
            None if FIRST_ORDER.split_whitespace().any(|known| known == name) => Order::First,
            None => like_primitive(name).unwrap_or(Order::Higher),
        },
    }
}

/// Racket's own version of a primitive calls nothing, given no more arguments than that takes.
fn like_primitive(name: &str) -> Option<Order> {
    let bare = name.strip_prefix("racket")?.split_once("::")?.1;
    let Value::Primitive(primitive) = primitives::lookup(bare)? else { return None };
    Some(match (order(bare), primitive.definition().arity.most()) {
        // A stream's cells may hold the program's procedures.
        _ if bare.contains("stream") => Order::Higher,
        (Order::First, Some(most)) => Order::FirstUpTo(most),
        (order, _) => order,
    })
}
