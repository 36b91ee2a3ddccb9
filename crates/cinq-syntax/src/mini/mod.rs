//! The parser of mini and of its nameless twin.

mod binding;
mod hints;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arena::Arena;
use crate::core::{Binder, ExprId, Form, Global, Kind, Namespace, Op, Origin, Variable};
use crate::datum::{Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::language::Language;
use crate::limits::{check_nesting, with_stack};
pub(crate) use binding::MAX_PARAMETERS;
use cinq_number::Number;
pub use hints::{KEYWORDS, is_scheme_name};
pub(crate) use hints::{TRY_NAMELESS, looks_nameless};

type Parsed = Result<ExprId, SyntaxError>;

/// Parses a program. `defined` are the globals that earlier text defined.
///
/// # Errors
/// The first form that is not in the language.
pub fn parse(
    forms: &[Syntax],
    language: Language,
    defined: &[Name],
) -> Result<Vec<Form>, SyntaxError> {
    let mut parser = Parser::new(language, defined);
    // Definitions are found first, since they shadow keywords in the whole program.
    let mut is_definition = Vec::new();
    for form in forms {
        let name = defined_name(form).filter(|_| !parser.globals.contains("define"));
        is_definition.push(name.is_some());
        parser.globals.extend(name.cloned());
    }
    let parse_form = |(form, is_definition)| {
        let root = if is_definition { parser.definition(form) } else { parser.expression(form) }?;
        Ok(std::mem::take(&mut parser.arena).finish(root))
    };
    forms.iter().zip(is_definition).map(parse_form).collect()
}

/// Parses an expression as if it stood inside `scopes`, outermost first.
///
/// # Errors
/// If it is not an expression of the language.
pub fn parse_in_scopes(
    form: &Syntax,
    language: Language,
    defined: &[Name],
    scopes: &[Vec<Binder>],
) -> Result<Form, SyntaxError> {
    let mut parser = Parser::new(language, defined);
    scopes.iter().for_each(|binders| parser.enter(binders));
    let root = parser.expression(form)?;
    Ok(parser.arena.finish(root))
}

fn defined_name(form: &Syntax) -> Option<&Name> {
    let ("define", [target, ..]) = form.as_tagged()? else { return None };
    target.name().or_else(|| target.as_list()?.first()?.name())
}

#[derive(Default)]
struct Parser {
    nameless: bool,
    globals: FxHashSet<Name>,
    /// The frame and index of each binding of a name, innermost last.
    locals: FxHashMap<Name, Vec<(u32, u32)>>,
    /// The frame and index of every binding in scope, innermost last.
    bindings: Vec<(u32, u32)>,
    frames: u32,
    nesting: usize,
    arena: Arena,
}

impl Parser {
    fn new(language: Language, defined: &[Name]) -> Parser {
        let globals = defined.iter().cloned().collect();
        Parser { nameless: language == Language::Nameless, globals, ..Parser::default() }
    }

    /// The spelling of `syntax`, if it is a name that the program does not bind.
    fn free_name<'a>(&self, syntax: &'a Syntax) -> Option<&'a str> {
        let name = syntax.name()?;
        (self.local(name).is_none() && !self.globals.contains(name)).then_some(name)
    }

    fn local(&self, name: &Name) -> Option<Variable> {
        self.locals.get(name)?.last().map(|place| self.address(*place))
    }

    fn address(&self, (frame, index): (u32, u32)) -> Variable {
        Variable::Local { depth: self.frames - 1 - frame, index }
    }

    fn expression(&mut self, form: &Syntax) -> Parsed {
        self.nesting += 1;
        check_nesting(self.nesting, &form.span)?;
        let parsed = with_stack(|| match &form.datum {
            Datum::List(items) if !items.is_empty() => self.combination(form, items),
            _ => self.atom(form),
        });
        self.nesting -= 1;
        parsed
    }

    fn atom(&mut self, form: &Syntax) -> Parsed {
        let kind = match &form.datum {
            Datum::Boolean(_) | Datum::String(_) => Kind::Constant(form.clone()),
            Datum::Number(number) if matches!(**number, Number::Int(_) | Number::Big(_)) => {
                Kind::Constant(form.clone())
            }
            _ => Kind::Variable(self.variable(form).ok_or_else(|| hints::not_mini(form))??),
        };
        Ok(self.arena.add(kind, Vec::new(), &form.span))
    }

    /// What `form` refers to, if it is a name or a de Bruijn index.
    fn variable(&self, form: &Syntax) -> Option<Result<Variable, SyntaxError>> {
        match form.as_list() {
            Some([head, index]) if self.nameless && head.is_named("var") => {
                Some(self.indexed(form, binding::count(index)?))
            }
            _ => form.name().map(|name| Ok(self.local(name).unwrap_or_else(|| global(name)))),
        }
    }

    fn indexed(&self, form: &Syntax, index: usize) -> Result<Variable, SyntaxError> {
        let place = self.bindings.iter().nth_back(index).ok_or_else(|| {
            let count = self.bindings.len();
            let message = format!("(var {index}) is unbound: the bindings in scope number {count}");
            SyntaxError::new(message, &form.span).with_help("(var 0) is the innermost binding")
        })?;
        Ok(self.address(*place))
    }

    fn combination(&mut self, form: &Syntax, items: &[Syntax]) -> Parsed {
        // A global called `var` does not hide the only way to name a local.
        if let Some(variable) = self.variable(form) {
            return Ok(self.arena.add(Kind::Variable(variable?), Vec::new(), &form.span));
        }
        let operands = &items[1..];
        let Some(keyword) = self.free_name(&items[0]) else {
            return self.node(Kind::Application, items, form);
        };
        let kind = match (keyword, operands) {
            ("lambda", _) => return self.lambda(form, Origin::Lambda),
            ("function", [lambda]) if self.is_lambda(lambda) => return self.procedure(form),
            ("let", _) => return self.let_form(form, operands),
            ("letrec", _) => return self.letrec(form, operands),
            ("try", _) => return self.try_form(form, operands),
            ("set!", [target, _]) => {
                let variable = self.variable(target).ok_or_else(|| self.malformed(form))??;
                return self.node(Kind::Set(variable), &operands[1..], form);
            }
            ("if", [_, _, _]) => Kind::If,
            ("begin", [_, ..]) => Kind::Begin,
            ("call/cc", [_]) => Kind::CallCc,
            ("throw", [_, _]) => Kind::Throw,
            ("raise", [_]) => Kind::Raise,
            _ => match Op::named(keyword) {
                Some(op) if op.arity() == operands.len() => Kind::Op(op),
                Some(op) => return Err(hints::wrong_operands(form, op)),
                None if hints::is_syntax(keyword, self.nameless) => {
                    return Err(self.malformed(form));
                }
                None => return self.node(Kind::Application, items, form),
            },
        };
        self.node(kind, operands, form)
    }

    fn node(&mut self, kind: Kind, parts: &[Syntax], form: &Syntax) -> Parsed {
        let children = parts.iter().map(|part| self.expression(part)).collect::<Result<_, _>>()?;
        Ok(self.arena.add(kind, children, &form.span))
    }

    fn malformed(&self, form: &Syntax) -> SyntaxError {
        hints::malformed(form, self.nameless)
    }
}

fn global(name: &Name) -> Variable {
    Variable::Global(Global { namespace: Namespace::PROGRAM, name: name.clone(), default: None })
}
