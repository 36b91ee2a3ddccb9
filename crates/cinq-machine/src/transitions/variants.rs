//! The ways in which a machine can differ from the standard one. They apply to the user's code
//! only: the library stays lexical and by value, and evaluates from left to right.

use crate::code::{Kind, Node, Order};

/// The variants that a machine uses. They are fixed when a program is loaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variants {
    /// A closure extends its caller's environment.
    pub dynamic_scope: bool,
    /// How operands reach a closure.
    pub call_by: CallBy,
    /// Every call of a closure pushes a `return-ctx`.
    pub no_tail_calls: bool,
    /// Operands and the values of a `let` are evaluated last first, and the operator after them.
    pub right_to_left: bool,
}

/// How operands reach a closure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CallBy {
    /// Evaluated before the call.
    #[default]
    Value,
    /// A variable passes its location.
    Reference,
    /// Evaluated at each use.
    Name,
    /// Evaluated at the first use.
    Need,
}

impl Variants {
    /// Whether operands are passed unevaluated.
    #[inline]
    pub fn delays_operands(self) -> bool {
        matches!(self.call_by, CallBy::Name | CallBy::Need)
    }

    /// The order in which `form` evaluates its subexpressions.
    pub(crate) fn order_of(self, form: &Node) -> Order {
        match form.kind {
            _ if !self.right_to_left || form.library => Order::Written,
            // Only the operator can tell whether the operands are to be evaluated at all.
            Kind::Application if self.delays_operands() => Order::OperatorFirst,
            Kind::Application | Kind::Op(_) | Kind::Let => Order::Reversed,
            _ => Order::Written,
        }
    }

    /// Whether every frame must keep its environment, because a later call may need the caller's
    /// variables.
    #[inline]
    pub fn keeps_envs(self) -> bool {
        self.dynamic_scope || self.call_by == CallBy::Reference
    }
}
