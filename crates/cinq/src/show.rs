//! A program as another program.

use cinq_machine::library;
use cinq_machine::program::runs_last;
use cinq_machine::variants::CallBy;
use cinq_syntax::language::Language;
use cinq_syntax::transform::{self, Input, Library, Order};

use crate::host::HostFiles;
use crate::{Capability, Error, ErrorKind, Program};

/// What [`Program::show`] makes of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// The core forms that its macros expand into, renamed only where names would clash.
    Expanded,
    /// Each bound name as `name.N`.
    Alpha,
    /// Mini as the nameless language. Scheme as a listing of lexical addresses, which does not run.
    DeBruijn,
    /// Continuation-passing style.
    Cps,
}

impl Program {
    /// The text of the transformed program, which runs with the same options as this one. The
    /// files that it includes, imports, requires or loads are read only if that is `granted`.
    ///
    /// ```
    /// use cinq::{Options, Program, Transform};
    ///
    /// let program = Program::new("add.mini", "(lambda x (lambda y (+ x y)))", &Options::new())?;
    /// let nameless = program.show(Transform::DeBruijn, &[])?;
    /// assert_eq!(nameless, "(lambda (lambda (+ (var 1) (var 0))))\n");
    /// # Ok::<(), cinq::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] for a form that is malformed or that the transform does not cover, and
    /// [`ErrorKind::Usage`] under a variant whose meaning it would change.
    pub fn show(&self, transform: Transform, granted: &[Capability]) -> Result<String, Error> {
        let variants = self.variants();
        let by_value = variants.call_by == CallBy::Value;
        if variants.dynamic_scope && transform != Transform::Expanded {
            let why = "this transform needs lexical scope: under dynamic scope, the binding that a \
                name refers to is not known until the program runs";
            return Err(Error::new(ErrorKind::Usage, why));
        }
        if !by_value && transform == Transform::Cps {
            return Err(Error::new(ErrorKind::Usage, "the CPS transform needs call by value"));
        }
        if variants.right_to_left && transform == Transform::Cps {
            let why = "the CPS transform fixes the order of evaluation, and needs it left to right";
            return Err(Error::new(ErrorKind::Usage, why));
        }
        let mut forms = self.forms.clone();
        if let Language::Scheme(_) = self.language {
            forms.sort_by_key(|form| runs_last(&form.syntax, self.language));
        }
        let input = Input {
            forms: &forms,
            language: self.language,
            has_lang_line: self.has_lang_line,
            fold_case: self.options.fold_case,
            run_tests: self.options.test_modules,
            dynamic_scope: variants.dynamic_scope,
            by_value,
            library: &BuiltIn,
        };
        let transform = match transform {
            Transform::Expanded => transform::Transform::Expanded,
            Transform::Alpha => transform::Transform::Alpha,
            Transform::DeBruijn => transform::Transform::DeBruijn,
            Transform::Cps => transform::Transform::Cps,
        };
        let mut files = HostFiles {
            host: &*self.options.host_or_default(),
            is_readable: granted.contains(&Capability::ReadFiles),
            encoding: self.options.encoding.as_deref(),
        };
        Ok(transform::show(&input, transform, &mut files)?)
    }
}

struct BuiltIn;

impl Library for BuiltIn {
    fn defining_name<'a>(&self, name: &'a str) -> Option<&'a str> {
        library::defining_name(name)
    }

    fn order(&self, name: &str) -> Order {
        library::order(name)
    }
}
