//! What each top-level name stands for. A global such as `square` starts with the library's value,
//! and the program may define it again. So it can mean the library's value, the program's, or first
//! one and then the other.

use super::Input;
use super::tree::{Home, NodeId, Shape, Tree, VariableId};
use crate::core::Namespace;

/// Replaces the globals that only ever have the library's value by the library's own, and makes a
/// definition of the first value of those that change. `renames` says that none will keep its name.
pub fn settle(tree: &mut Tree, input: &Input, renames: bool) {
    mark_early(tree);
    let evaluates = tree.variables.iter().any(|variable| match &variable.home {
        Home::Global(_, Some(default)) => variable.early && matches!(&**default, "eval" | "load"),
        _ => false,
    });
    tree.names_matter = evaluates || input.dynamic_scope;
    if !evaluates {
        drop_macros(tree);
    }

    let Some(span) = tree.nodes.first().map(|node| node.span.clone()) else { return };
    let mut replacements: Vec<VariableId> = (0..tree.variables.len()).collect();
    let mut first_values = Vec::new();
    for (id, replacement) in replacements.iter_mut().enumerate() {
        let variable = &tree.variables[id];
        let Home::Global(namespace, Some(default)) = variable.home.clone() else { continue };
        let changes = variable.definitions > 0 || variable.assigned;
        let is_natural = namespace == Namespace::PROGRAM
            && input.default_of(&variable.name).as_deref() == Some(&default);
        if is_natural && (tree.names_matter || (changes && !renames)) {
            continue;
        }
        if !changes {
            *replacement = tree.library_variable(&default);
        } else if variable.early || variable.definitions == 0 {
            let value = Shape::Variable(tree.library_variable(&default));
            let mention = tree.nodes.iter().find(|node| node.shape.mention() == Some(id));
            let span = mention.map_or(&span, |node| &node.span).clone();
            let value = tree.add(value, Vec::new(), &span);
            first_values.push(tree.add(Shape::Define(id), vec![value], &span));
            tree.variables[id].definitions += 1;
        }
    }
    for node in &mut tree.nodes {
        if let Shape::Variable(id) = &mut node.shape {
            *id = replacements.get(*id).copied().unwrap_or(*id);
        }
    }
    tree.forms.splice(..0, first_values);
}

fn drop_macros(tree: &mut Tree) {
    let is_macro: Vec<bool> =
        tree.nodes.iter().map(|node| matches!(node.shape, Shape::Macro(_))).collect();
    tree.forms.retain(|&form| !is_macro[form]);
    tree.nodes.iter_mut().for_each(|node| node.children.retain(|&child| !is_macro[child]));
}

/// Follows the top-level forms in order. A form that runs reaches the globals that it mentions,
/// and through them the bodies of the procedures that they have been defined as.
fn mark_early(tree: &mut Tree) {
    let count = tree.variables.len();
    let (mut reached, mut defined) = (vec![false; count], vec![false; count]);
    let mut waiting: Vec<Vec<NodeId>> = vec![Vec::new(); count];
    let mut early = Vec::new();
    let mut forms: Vec<NodeId> = tree.forms.iter().rev().copied().collect();
    while let Some(form) = forms.pop() {
        let node = &tree.nodes[form];
        let mut running = Vec::new();
        match node.shape {
            Shape::Begin => forms.extend(node.children.iter().rev()),
            Shape::Define(id) if is_lambda(tree, node.children[0]) => {
                defined[id] = true;
                (if reached[id] { &mut running } else { &mut waiting[id] }).extend(&node.children);
            }
            Shape::Define(_) => running.extend(&node.children),
            _ => running.push(form),
        }
        while let Some(root) = running.pop() {
            for id in tree.descendants(&[root]).filter_map(|node| node.shape.mention()) {
                if !std::mem::replace(&mut reached[id], true) {
                    early.extend((!defined[id]).then_some(id));
                    running.append(&mut waiting[id]);
                }
            }
        }
        if let Shape::Define(id) = node.shape {
            defined[id] = true;
        }
    }
    for id in early {
        let variable = &mut tree.variables[id];
        variable.early = matches!(variable.home, Home::Global(..));
    }
}

fn is_lambda(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.nodes[node].shape, Shape::Lambda { .. })
}
