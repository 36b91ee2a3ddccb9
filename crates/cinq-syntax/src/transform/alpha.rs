//! Alpha conversion: each bound name becomes `name.N`.

use rustc_hash::FxHashSet;

use super::tree::{Home, Shape, Tree, Variable, Visit};
use crate::core::Namespace;
use crate::datum::Name;

/// The source of the numbers.
pub struct Counter {
    next: usize,
    /// The spellings that a new name must not take.
    taken: FxHashSet<Name>,
}

impl Counter {
    /// One for renaming every bound variable, which need avoid only the free ones.
    pub fn new(tree: &Tree) -> Counter {
        Counter::avoiding(tree.variables.iter().filter(|variable| !is_renamed(tree, variable)))
    }

    pub fn avoiding<'a>(variables: impl Iterator<Item = &'a Variable>) -> Counter {
        Counter { next: 0, taken: variables.map(|variable| variable.name.clone()).collect() }
    }

    /// Numbers the bound variables that have no number yet, in the order of their binders.
    pub fn rename(&mut self, tree: &mut Tree) {
        let mut order = Vec::new();
        for visit in tree.visit(&tree.forms) {
            let (Visit::Node(node) | Visit::Enter(node)) = visit else { continue };
            match (visit, &tree.nodes[node].shape) {
                // The handler's variable is written after the body.
                (Visit::Node(_), Shape::Try(_)) => {}
                (Visit::Node(_), Shape::Define(id)) => order.push(*id),
                _ => order.extend(tree.binders(node)),
            }
        }
        for id in order {
            if !tree.variables[id].numbered && is_renamed(tree, &tree.variables[id]) {
                self.number(&mut tree.variables[id]);
            }
        }
    }

    pub fn number(&mut self, variable: &mut Variable) {
        loop {
            let name = format!("{}.{}", variable.name, self.next);
            self.next += 1;
            if !self.taken.contains(&*name) {
                (variable.name, variable.numbered) = (name.into(), true);
                return;
            }
        }
    }
}

fn is_renamed(tree: &Tree, variable: &Variable) -> bool {
    match variable.home {
        Home::Local => true,
        Home::Global(Namespace::PROGRAM, _) if tree.names_matter => false,
        Home::Global(..) => variable.definitions > 0,
        Home::Library(_) => false,
    }
}
