//! The registers in words, and the place in the source that they are at.

use cinq::{Expr, Label, Location, Machine, inspect};
use serde::{Serialize, Serializer};
use serde_json::json;

use super::envs::Envs;
use super::stack::Waiting;
use crate::text::cut;

/// The most characters in a register's text.
const WIDTH: usize = 120;

/// The next label, and the registers that it reads.
#[derive(Hash, Serialize)]
pub struct Registers {
    pub label: &'static str,
    meaning: &'static str,
    exp: Option<String>,
    env: Option<String>,
    val: Option<String>,
    clo: Option<String>,
}

impl Registers {
    pub fn of(machine: &Machine, envs: &mut Envs) -> Registers {
        let arguments = machine.arguments().map(|arguments| {
            let texts = arguments.iter().take(WIDTH / 2).map(|value| value.abbreviated(WIDTH));
            format!("({})", cut(&Vec::from_iter(texts).join(" "), WIDTH - 2))
        });
        let library = machine.exp().and_then(|exp| exp.library_procedure());
        Registers {
            label: machine.label().name(),
            meaning: match machine.label() {
                Label::Interp => "takes EXP apart",
                Label::ApplyCtx => "hands VAL to the top frame",
                Label::ApplyClo => "applies CLO to VAL",
                Label::ApplyHandler => "looks for a handler",
                _ => "the run is over",
            },
            exp: machine.exp().map(|exp| expression(exp, 80)),
            env: machine.env().map(|env| match library {
                Some(procedure) => format!("inside {procedure}"),
                None => envs.name_of(env),
            }),
            val: arguments.or_else(|| Some(machine.val()?.abbreviated(WIDTH))),
            clo: machine.clo().map(|procedure| procedure.abbreviated(WIDTH)),
        }
    }
}

/// What the user wrote, or the name of the library's procedure.
pub fn expression(exp: Expr<'_>, width: usize) -> String {
    exp.library_procedure().map_or_else(|| exp.abbreviated(width), |name| format!("inside {name}"))
}

/// The expression to mark in the source, and why. Without a caption it only names the source.
#[derive(Clone)]
pub struct Mark {
    pub at: Location,
    pub caption: &'static str,
}

impl Mark {
    const EXP: &str = "EXP";

    /// The mark for a machine whose top frame is `top`, and whose mark a step ago was `former`.
    pub fn of(machine: &Machine, top: Option<&Waiting>, former: Option<Mark>) -> Option<Mark> {
        let own = inspect::subject(machine).filter(|exp| exp.library_procedure().is_none());
        let (own, site) = (own.map(|exp| exp.location()), top.and_then(|top| top.site.clone()));
        let (at, caption) = match machine.label() {
            Label::Halt => (None, ""),
            Label::Interp if own.is_some() => (own, Mark::EXP),
            Label::ApplyClo => (own.or(site), "being called"),
            Label::Interp => (site, "this call is in the library"),
            _ if top.is_some_and(|top| top.form.is_none()) => (site, "this call is in the library"),
            _ => (site, "VAL goes here"),
        };
        Some(Mark { at: at.or(former.map(|mark| mark.at))?, caption })
    }

    pub fn is_exp(&self) -> bool {
        self.caption == Mark::EXP
    }
}

impl Serialize for Mark {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Mark { at, caption } = self;
        let (source, range) = (json!({"name": at.file(), "text": at.source()}), at.range());
        let (start, end, is_exp) = (range.start, range.end, self.is_exp());
        json!({"source": source, "start": start, "end": end, "is_exp": is_exp, "caption": caption})
            .serialize(serializer)
    }
}
