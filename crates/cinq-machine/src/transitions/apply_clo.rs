//! `APPLY_CLO`: applies CLO to the arguments. Reads CLO, VAL and CTX.

use crate::code::NodeId;
use crate::ctx::extent;
use crate::ctx::{Ctx, Frozen, Tag};
use crate::heap::{Closure, Object, Ref, Slots};
use crate::primitives::{self, Arity};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;
use crate::{Machine, Rule};

impl Machine {
    #[inline(always)]
    pub(super) fn apply_clo(&mut self) -> Outcome<Rule> {
        match (self.clo, self.heap.object(self.clo)) {
            (Value::Closure(closure), _) => self.closure(self.heap.closures[closure]),
            (Value::Primitive(primitive), _) => self.primitive(|m, args| {
                primitive.apply(m, args).or_else(|stop| m.ask_writers(stop, args))
            }),
            (_, Some(&Object::Continuation { top, extent })) => self.continuation(top, extent),
            (_, Some(Object::CaseLambda(_))) => self.case_lambda(),
            (Value::Object(object), _) if self.heap.is_procedure(self.clo) => {
                self.primitive(|m, args| match primitives::pass_on(m, object, args) {
                    true => Ok(()),
                    false => primitives::apply_object(m, object, args),
                })
            }
            _ => self.not_a_procedure().into(),
        }
    }

    /// Nothing is pushed for the call itself: this is the proper tail call.
    #[inline(always)]
    fn closure(&mut self, Closure { lambda, env }: Closure) -> Outcome<Rule> {
        let signature = self.code.signature(lambda);
        if !signature.accepts(self.args.len()) {
            return self.wrong_argument_count(lambda).into();
        }
        let parent = if self.is_dynamic(lambda) { self.callers_env() } else { env };
        if let Some(tag) = self.call_frame(lambda, self.exp) {
            self.push(tag, self.exp, self.call_env())?;
        }
        if signature.rest {
            let rest = self.heap.list(&self.args[signature.required as usize..]);
            self.args.truncate(signature.required as usize);
            self.args.push(rest);
        }
        let env = self.heap.extend(parent, lambda, Slots::new(&self.args));
        self.evaluate(self.code[lambda].first, env);
        Ok(Rule::Closure)
    }

    /// The frame that a call pushes, which is usually none. There are two exceptions. A machine
    /// without tail calls pushes a `return-ctx`. And the user's call of a procedure such as `map`
    /// pushes a `library-ctx`, so that errors can name that call.
    #[inline(always)]
    pub(crate) fn call_frame(&self, lambda: NodeId, site: NodeId) -> Option<Tag> {
        let node = &self.code[lambda];
        if !node.library {
            return self.variants.no_tail_calls.then_some(Tag::Return);
        }
        let framed = self.code.signature(lambda).framed || self.variants.dynamic_scope;
        (framed && !self.code[site].library).then_some(Tag::Library)
    }

    /// Runs a primitive. The function `apply` does its work and sets the registers for the next
    /// step, usually by giving a result.
    #[inline(always)]
    fn primitive(
        &mut self,
        apply: impl FnOnce(&mut Machine, &[Value]) -> Outcome<()>,
    ) -> Outcome<Rule> {
        let args = std::mem::replace(&mut self.args, std::mem::take(&mut self.spare_args));
        let outcome = self.counting_work(self.exp, |m| apply(m, &args));
        self.spare_args =
            if outcome.is_err() { std::mem::replace(&mut self.args, args) } else { args };
        outcome.map(|()| Rule::Primitive)
    }

    fn continuation(&mut self, top: Ref<Frozen>, extent: Value) -> Outcome<Rule> {
        if !self.is_scheme() {
            Arity::exactly(1).check(self.args.len()).map_err(|stop| stop.blame("continuation"))?;
        }
        if extent::winds(&self.heap, extent) != extent::winds(&self.heap, self.extent) {
            return self.rewind(extent);
        }
        self.check_depth(Ctx::depth_of(top, &self.heap))?;
        self.ctx.reinstate(top, &self.heap);
        self.extent = extent;
        let value = self.heap.values(&self.args);
        self.give(value);
        Ok(Rule::Continuation)
    }

    /// Starts a jump that enters or leaves a `dynamic-wind`. The library's `%rewind` runs the
    /// `after` and `before` thunks, and then calls the continuation again.
    #[cold]
    fn rewind(&mut self, extent: Value) -> Outcome<Rule> {
        let (rewind, args) = (self.library_value("%rewind"), self.heap.list(&self.args));
        self.call(rewind, &[extent, self.clo, args]);
        Ok(Rule::Rewind)
    }

    fn case_lambda(&mut self) -> Outcome<Rule> {
        let count = self.args.len();
        let Some(clause) = self.matching_clause(self.clo, count) else {
            let message = format!("no clause of the case-lambda takes {}", Arity::exactly(count));
            return Fault::new(FaultKind::Arity, message, &[]).into();
        };
        self.closure(clause)
    }

    /// If `procedure` is a `case-lambda`, its first clause that takes `count` arguments.
    pub(crate) fn matching_clause(&self, procedure: Value, count: usize) -> Option<Closure> {
        let Object::CaseLambda(clauses) = self.heap.object(procedure)? else { return None };
        clauses.iter().find_map(|&clause| {
            let Value::Closure(clause) = clause else { return None };
            Some(self.heap.closures[clause])
                .filter(|clause| self.code.signature(clause.lambda).accepts(count))
        })
    }

    #[cold]
    fn wrong_argument_count(&self, lambda: NodeId) -> Fault {
        let (signature, detail) = (self.code.signature(lambda), self.code.detail(lambda));
        let required = signature.required as usize;
        let arity =
            if signature.rest { Arity::at_least(required) } else { Arity::exactly(required) };
        let name = self.lambda_name(lambda).unwrap_or("the procedure");
        let message = format!("{name}: {}", arity.complaint(self.args.len()));
        let fault = Fault::new(FaultKind::Arity, message, &[]);
        if self.code[lambda].library {
            return fault;
        }
        let mut names: Vec<&str> = detail.binders.iter().take(12).map(|b| &*b.name).collect();
        if signature.rest && names.len() > required {
            names.insert(required, ".");
        }
        let line = detail.span.line_and_column().0;
        fault.with_help(format!("its parameters, on line {line}, are ({})", names.join(" ")))
    }

    #[cold]
    fn not_a_procedure(&self) -> Fault {
        let fault = Fault::new(FaultKind::Type, "the operator is not a procedure:", &[self.clo]);
        match self.args.first() {
            Some(Value::Primitive(_)) => fault.with_help("the operator comes first, as in (+ 1 2)"),
            None => fault.with_help("parentheses always mean a call; there may be a pair too many"),
            Some(_) => fault,
        }
    }
}
