//! Chooses the final names. A variable keeps its name unless that would clash with another name and
//! change the meaning of the text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Input;
use super::alpha::Counter;
use super::notation::Notation;
use super::tree::{Home, NodeId, Tree, VariableId, Visit};
use crate::core::Namespace;
use crate::datum::Name;
use crate::dialect::Dialect;

/// A name from `(cinq internal)`, and what the text calls it.
pub type Import = (Name, Name);

/// Renames what must be renamed, and says what the text has to import.
pub fn avoid(tree: &mut Tree, input: &Input, notation: Notation) -> Vec<Import> {
    let nodes = || tree.descendants(&tree.forms);
    let keywords: FxHashSet<&str> =
        nodes().flat_map(|node| notation.keywords(&node.shape)).collect();
    let mut seen = FxHashSet::default();
    let mentioned = nodes().filter_map(|node| node.shape.mention()).filter(|&id| seen.insert(id));
    let top_level: Vec<VariableId> =
        mentioned.filter(|&id| tree.variables[id].home != Home::Local).collect();

    for &id in &top_level {
        let variable = &mut tree.variables[id];
        if let Home::Library(name) = &variable.home
            && let bare = crate::dialect::bare_name(name)
            && input.default_of(bare).as_deref() == Some(name)
        {
            variable.name = bare.into();
        }
    }
    let mut clashes = vec![false; tree.variables.len()];
    among_globals(tree, input, &keywords, &top_level, &mut clashes);
    among_locals(tree, input, &keywords, &mut clashes);

    let mut counter = Counter::avoiding(tree.variables.iter());
    for (variable, _) in tree.variables.iter_mut().zip(clashes).filter(|(_, clashes)| *clashes) {
        counter.number(variable);
    }
    let mut imports: Vec<Import> = Vec::new();
    // A dialect may have a meaning of its own for a kernel form, as the teaching languages do for `if`.
    let preludes = || input.dialect().into_iter().flat_map(Dialect::preludes);
    let is_hidden = |name: &&&str| {
        **name == "%lambda" || preludes().any(|own| own.library_name(name).is_some())
    };
    imports.extend(keywords.iter().filter(is_hidden).map(|&name| (name.into(), name.into())));
    imports.sort();
    for variable in top_level.iter().map(|&id| &tree.variables[id]) {
        if let Home::Library(name) = &variable.home
            && input.default_of(&variable.name).as_deref() != Some(name)
        {
            imports.push((name.clone(), variable.name.clone()));
        }
    }
    imports
}

/// The program's own definitions choose first, then the library, then the rest.
fn among_globals(
    tree: &Tree,
    input: &Input,
    keywords: &FxHashSet<&str>,
    top_level: &[VariableId],
    clashes: &mut [bool],
) {
    let syntax = input.expander().map(|expander| expander.keywords(Namespace::PROGRAM));
    let is_syntax = |name| syntax.as_ref().is_some_and(|all| all.binary_search(name).is_ok());
    let mut order = top_level.to_vec();
    order.sort_by_key(|&id| match tree.variables[id].home {
        Home::Global(Namespace::PROGRAM, _) => 0,
        Home::Library(_) => 1,
        _ => 2,
    });
    let locals = tree.variables.iter().filter(|variable| variable.home == Home::Local);
    let dynamic: FxHashSet<&Name> =
        locals.filter(|_| input.dynamic_scope).map(|variable| &variable.name).collect();
    let mut owners: FxHashMap<&Name, VariableId> = FxHashMap::default();
    for id in order {
        let variable = &tree.variables[id];
        let (name, is_defined) = (&variable.name, variable.definitions > 0);
        let natural = input.default_of(name).map(Name::from);
        clashes[id] = match &variable.home {
            Home::Library(own) => {
                let is_other = natural.as_ref() != Some(own) && !own.starts_with('%');
                is_other || dynamic.contains(name)
            }
            _ if keywords.contains(&**name) && (is_defined || &**name == "var") => true,
            // A name without a value must not gain the library's.
            Home::Global(Namespace::PROGRAM, default) => {
                (variable.early && *default != natural) || (!is_defined && is_syntax(name))
            }
            _ => is_syntax(name) || (natural.is_some() && (variable.early || tree.names_matter)),
        };
        clashes[id] = clashes[id] || *owners.entry(name).or_insert(id) != id;
    }
}

/// Finds the binders that would capture a reference to something else.
fn among_locals(tree: &Tree, input: &Input, keywords: &FxHashSet<&str>, clashes: &mut [bool]) {
    // The variables in scope under each spelling and the nodes that bind them, innermost last.
    let mut scope: FxHashMap<&Name, Vec<(VariableId, NodeId)>> = FxHashMap::default();
    for visit in tree.visit(&tree.forms) {
        match visit {
            Visit::Enter(node) => {
                for &id in tree.binders(node) {
                    let variable = &tree.variables[id];
                    let rivals = scope.entry(&variable.name).or_default();
                    clashes[id] = keywords.contains(&*variable.name)
                        || (variable.hidden && input.dynamic_scope)
                        || rivals.last().is_some_and(|&(_, binder)| binder == node);
                    rivals.extend((!clashes[id]).then_some((id, node)));
                }
            }
            Visit::Leave(node) => {
                for &id in tree.binders(node) {
                    let rivals = scope.entry(&tree.variables[id].name).or_default();
                    rivals.pop_if(|&mut (_, binder)| binder == node);
                }
            }
            Visit::Node(node) => {
                let Some(id) = tree.nodes[node].shape.mention() else { continue };
                let variable = &tree.variables[id];
                let Some(rivals) = scope.get_mut(&variable.name) else { continue };
                while let Some(&(rival, _)) = rivals.last()
                    && rival != id
                    && !clashes[id]
                {
                    // Of a macro's variable and the user's, the macro's gives way.
                    if variable.hidden && !clashes[rival] && !tree.variables[rival].hidden {
                        clashes[id] = true;
                    } else {
                        clashes[rival] = true;
                        rivals.pop();
                    }
                }
            }
        }
    }
}
