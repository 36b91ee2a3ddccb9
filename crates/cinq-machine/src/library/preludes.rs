//! The constants of the dialects' preludes, such as record types and parameters. Each is made when
//! a program first mentions it, and a snapshot saves it, since it has an identity.

use std::collections::BTreeMap;

use cinq_syntax::core::{ExprId, Form, Kind, Variable};
use cinq_syntax::datum::Name;
use cinq_syntax::dialect::{self, Definition};
use cinq_syntax::spelling::excerpt;

use crate::Machine;
use crate::code::globals::LIBRARY;
use crate::value::Value;

impl Machine {
    /// Evaluates literals, library names and calls of pure primitives, without a step.
    pub(super) fn library_constant(&mut self, form: &Form, id: ExprId) -> Value {
        let expr = &form.exprs[id];
        let parts: Vec<Value> =
            expr.children.iter().map(|&id| self.library_constant(form, id)).collect();
        let value = match (&expr.kind, &parts[..]) {
            (Kind::Constant(datum), _) => Some(self.heap.quote(datum, &[])),
            (Kind::Variable(Variable::Library(name)), _) => Some(self.defined_value(name)),
            (Kind::Application, [Value::Primitive(primitive), args @ ..]) => {
                primitive.definition().pure_for(args.len()).and_then(|pure| pure(self, args).ok())
            }
            _ => None,
        };
        value.unwrap_or_else(|| panic!("`{}` is not a constant", expr.span.text()))
    }

    /// The constants that are on the heap, by library name.
    pub(crate) fn library_constants(&self) -> BTreeMap<Name, Value> {
        let slots = self.globals.iter().map(|(_, slot)| slot);
        let made = slots.filter(|slot| {
            slot.global.namespace == LIBRARY
                && matches!(slot.value, Value::Object(_) | Value::Pair(_))
        });
        made.map(|slot| (slot.global.name.clone(), slot.value)).collect()
    }

    /// Takes over a snapshot's constants. Any others are made again, since they may refer to these.
    pub(crate) fn replace_library_constants(
        &mut self,
        saved: &[(&str, Value)],
    ) -> Result<(), String> {
        for &(name, value) in saved {
            let is_known = dialect::definition(name).is_some_and(Definition::is_value);
            let own = if is_known { self.library_value(name) } else { Value::Unassigned };
            if !self.is_same_kind(own, value) {
                return Err(format!("the library has no such constant as `{}`", excerpt(name)));
            }
        }
        let stale = self.library_constants();
        let users = self.globals.iter().filter(|(_, slot)| {
            !slot.defined && slot.global.default.as_ref().is_some_and(|at| stale.contains_key(at))
        });
        let users: Vec<_> = users.map(|(id, _)| id).collect();
        users.iter().for_each(|&id| self.globals.slot_mut(id).value = Value::Unassigned);
        for &(name, value) in saved {
            let id = self.globals.library_slot(name);
            self.globals.slot_mut(id).value = value;
        }
        self.globals.unresolved.extend(users);
        self.resolve_defaults();
        Ok(())
    }

    /// Whether other constants can be made from `saved` as they are from `own`.
    fn is_same_kind(&self, own: Value, saved: Value) -> bool {
        use crate::heap::Object::{RecordProcedure, RecordType};
        let fields = |value| match self.heap.object(value)? {
            RecordType(of) => Some(&of.fields),
            RecordProcedure(procedure) if let RecordType(of) = &self.heap.objects[procedure.of] => {
                Some(&of.fields)
            }
            _ => None,
        };
        let kind = |value| self.heap.object(value).map(std::mem::discriminant);
        matches!(own, Value::Object(_) | Value::Pair(_))
            && kind(own) == kind(saved)
            && fields(own) == fields(saved)
    }
}
