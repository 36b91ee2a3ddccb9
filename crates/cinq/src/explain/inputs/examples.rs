//! The operands that the program itself gives to its procedures.

use cinq_machine::Machine;
use cinq_machine::code::{Address, Kind, NodeId};
use cinq_syntax::datum::Name;
use cinq_syntax::reader::one_line;
use rustc_hash::FxHashMap;

/// The most examples kept for one operand, and the most bytes of one.
const MOST: usize = 4;
const LONGEST: usize = 400;

/// By procedure and position: operands that mean the same wherever they are pasted.
#[derive(Default)]
pub struct Examples(FxHashMap<(Name, usize), Vec<String>>);

impl Examples {
    /// Takes the examples in the top-level form at `root`.
    pub fn gather(&mut self, core: &Machine, root: NodeId) {
        let code = &core.code;
        for &call in code.nodes_of(root) {
            let Kind::Application = code[call].kind else { continue };
            let Kind::Variable(address) = code[code[call].first].kind else { continue };
            let (name, whole) =
                (core.variable_name(address, code[call].first), &code.detail(call).span);
            for (position, operand) in code.children(call).skip(1).enumerate() {
                let span = &code.detail(operand).span;
                let is_written =
                    whole.contains(span) && whole != span && span.text().len() <= LONGEST;
                if is_written && is_closed(core, operand) {
                    let (known, text) = (
                        self.0.entry((name.clone(), position)).or_default(),
                        one_line(span.text()),
                    );
                    if known.len() < MOST && !known.contains(&text) {
                        known.push(text);
                    }
                }
            }
        }
    }

    pub fn of(&self, name: &Name, position: usize) -> &[String] {
        self.0.get(&(name.clone(), position)).map_or(&[], Vec::as_slice)
    }
}

/// Whether `operand` uses no local variable from outside itself, and no global named `n`.
fn is_closed(core: &Machine, operand: NodeId) -> bool {
    let code = &core.code;
    let (mut nodes, mut next) = (vec![operand], 0);
    while let Some(&node) = nodes.get(next) {
        let is_free = match code[node].kind {
            Kind::Variable(Address::Local { depth, .. })
            | Kind::Set(Address::Local { depth, .. }) => {
                code.binding_form(node, depth).is_none_or(|form| !nodes.contains(&form))
            }
            Kind::Variable(Address::Global(id)) => &*core.globals[id].global.name == "n",
            _ => false,
        };
        if is_free || nodes.len() > LONGEST {
            return false;
        }
        nodes.extend(code.children(node));
        next += 1;
    }
    true
}
