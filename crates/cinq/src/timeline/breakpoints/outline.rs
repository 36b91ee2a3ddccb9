//! All of a program's code, expanded ahead of the run, so that a breakpoint can be checked
//! against forms and files that the run has yet to reach.

use std::collections::VecDeque;
use std::sync::Arc;

use cinq_machine::code::{Address, Kind, NodeId, Origin};
use cinq_machine::program::Pending;
use cinq_syntax::core::Namespace;
use cinq_syntax::datum::Syntax;
use cinq_syntax::expander::MacroUse;
use cinq_syntax::reader::{TopLevel, read_program_as};
use cinq_syntax::source::{Source, Span};

use crate::Machine;
use crate::host::Connection;

pub(super) struct Outline {
    /// A machine that holds the code, and never runs.
    pub core: cinq_machine::Machine,
    host: Connection,
    /// The expressions that the user wrote.
    pub nodes: Vec<NodeId>,
    pub sources: Vec<Arc<Source>>,
    /// The forms that could not be expanded, perhaps for want of a macro that only the run defines.
    pub unexpanded: Vec<Span>,
    /// Whether the run can make code that is not here, by `eval` or by loading a computed name.
    pub is_incomplete: bool,
}

impl Outline {
    /// The code that `machine` holds, the forms that it has yet to start, and the files they load.
    pub fn of(machine: &Machine) -> Outline {
        let Machine { mut core, host, .. } = machine.clone();
        let (pending, mut roots) =
            (std::mem::take(&mut core.program.pending), Vec::from_iter(core.code.roots()));
        roots.retain(|&root| !core.code[root].library);
        roots.sort_by_key(|&root| core.code.detail(root).span.start);
        let (nodes, sources, unexpanded) = Default::default();
        let mut outline = Outline { core, host, nodes, sources, unexpanded, is_incomplete: false };
        let mut forms: Vec<Syntax> =
            roots.into_iter().flat_map(|root| outline.add_code(root)).collect();
        forms.extend(pending.into_iter().filter_map(|form| match form {
            Pending::Read(form) => Some(form.syntax),
            Pending::Linked(_) => None,
        }));
        outline.add_forms(forms);
        outline
    }

    /// Adds a file as if the program had loaded it, unless it is here already.
    pub fn add_file(&mut self, source: &Arc<Source>) {
        let forms = self.open(source);
        self.add_forms(forms);
    }

    /// The file that `path` names in the file `from`.
    pub fn find_file(&self, from: &str, path: &str) -> Result<Arc<Source>, String> {
        self.host.files().find(from, path)
    }

    /// Every use of the program's macros. The files are expanded again, since code keeps no
    /// record of the templates that made it.
    pub fn macro_uses(&self) -> Vec<MacroUse> {
        let mut expander = self.core.program.expander.clone();
        expander.macro_uses = Some(Vec::new());
        for source in self.sources.iter().filter(|_| self.core.is_scheme()) {
            for form in self.read(source) {
                // A form that does not expand here has no uses to stop at.
                let _ = expander.expand(&form.syntax, Namespace::PROGRAM, &mut self.host.files());
            }
        }
        expander.macro_uses.unwrap_or_default()
    }

    /// The forms of a file. One that does not read has none.
    pub fn read(&self, source: &Arc<Source>) -> Vec<TopLevel> {
        let read =
            read_program_as(source, self.core.program.fold_case, self.core.language().dialect());
        read.map(|read| read.forms).unwrap_or_default()
    }

    /// The forms of a file that is met for the first time.
    fn open(&mut self, source: &Arc<Source>) -> Vec<Syntax> {
        if !self.note(source) {
            return Vec::new();
        }
        let forms = self.read(source);
        self.core.program.expander.begin_file(&forms, Namespace::PROGRAM);
        forms.into_iter().map(|form| form.syntax).collect()
    }

    /// Remembers a source, and says whether it is new.
    fn note(&mut self, source: &Arc<Source>) -> bool {
        let is_new = !self.sources.iter().any(|known| known.name == source.name);
        self.sources.extend(is_new.then(|| source.clone()));
        is_new
    }

    fn add_forms(&mut self, forms: Vec<Syntax>) {
        let mut forms = VecDeque::from(forms);
        while let Some(form) = forms.pop_front() {
            self.note(&form.span.source);
            let mut files = self.host.files();
            match self.core.program.expander.expand(&form, Namespace::PROGRAM, &mut files) {
                Ok(None) => {}
                Ok(Some(expanded))
                    if let Ok(root) = self.core.link_parsed(&expanded, Origin::User, &[]) =>
                {
                    // What a form loads comes before the next form, which may use its macros.
                    self.add_code(root)
                        .into_iter()
                        .rev()
                        .for_each(|loaded| forms.push_front(loaded));
                }
                _ => self.unexpanded.push(form.span),
            }
        }
    }

    /// Takes note of a top-level form, and gives the forms of the new files that it loads.
    fn add_code(&mut self, root: NodeId) -> Vec<Syntax> {
        let mut loaded = Vec::new();
        for node in self.core.code.nodes_of(root).to_vec() {
            let source = self.core.code.detail(node).span.source.clone();
            self.nodes.push(node);
            self.note(&source);
            let Kind::Variable(Address::Global(id)) = self.core.code[node].kind else { continue };
            match self.core.procedure_name(self.core.globals[id].value) {
                Some("load") if let Some(path) = self.written_path(node) => {
                    loaded.extend(
                        self.find_file(&source.name, &path).iter().flat_map(|file| self.open(file)),
                    );
                }
                Some("load" | "eval") => self.is_incomplete = true,
                _ => {}
            }
        }
        loaded
    }

    /// The string that is written as the first operand of `operator`.
    fn written_path(&self, operator: NodeId) -> Option<String> {
        let code = &self.core.code;
        let operand = code[operator].next.get().filter(|_| code[operator].position == 0)?;
        let Kind::Constant(path) = code[operand].kind else { return None };
        self.core.heap.as_string(path).map(String::from_iter)
    }
}
