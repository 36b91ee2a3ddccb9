//! The order in which a form evaluates its subexpressions.

use super::{Code, Kind, NodeId};

/// How a call, an operator or a `let` goes through its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// As they are written.
    Written,
    /// Last first. The body of a `let` still comes after its values.
    Reversed,
    /// The operator of a call, and then its operands last first.
    OperatorFirst,
}

impl Order {
    /// Turns the values of the parts from the order of evaluation into that of the text, or back.
    #[inline(always)]
    pub(crate) fn arrange<T>(self, parts: &mut [T]) {
        match self {
            Order::Written => {}
            Order::Reversed => parts.reverse(),
            Order::OperatorFirst => parts[1..].reverse(),
        }
    }
}

impl Code {
    /// The subexpressions of `form` in the order of evaluation, which is also the order of the
    /// values that its frames hold.
    #[inline]
    pub fn in_turn(&self, form: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self[form].start.get(), |&part| self[part].then.get())
    }

    /// Gives each subexpression of `form` its turn.
    pub(crate) fn set_order(&mut self, form: NodeId, order: Order) {
        let mut parts: Vec<NodeId> = self.children(form).collect();
        let operands = parts.len() - usize::from(matches!(self[form].kind, Kind::Let));
        order.arrange(&mut parts[..operands]);
        let mut then = NodeId::NONE;
        for (turn, &part) in parts.iter().enumerate().rev() {
            let node = self.node_mut(part);
            (node.turn, node.then) = (turn as u32, then);
            then = part;
        }
        let node = self.node_mut(form);
        (node.start, node.order) = (then, order);
    }
}
