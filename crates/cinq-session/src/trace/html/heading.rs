//! What the top of the page says of the whole run.

use cinq::{CallBy, Machine, Scope, Status};
use serde::Serialize;

use crate::text::{counted, grouped};

#[derive(Serialize)]
pub struct Heading {
    name: String,
    facts: Vec<String>,
    steps: u64,
    error: Option<Trouble>,
}

#[derive(Serialize)]
struct Trouble {
    /// Such as `Failed after step 12`.
    lead: String,
    message: String,
    help: Option<String>,
}

impl Heading {
    /// For the program in the file `path`, whose run stopped with `status`.
    pub fn new(path: &str, machine: &Machine, status: &Status) -> Heading {
        let (steps, has_halted) = (machine.steps(), matches!(status, Status::Halted));
        let error = match status {
            Status::Failed(error) => Some(("Failed", error)),
            Status::Limit(error) => Some(("Stopped", error)),
            _ => None,
        };
        let passing = match machine.call_by() {
            CallBy::Reference => Some("reference"),
            CallBy::Name => Some("name"),
            CallBy::Need => Some("need"),
            _ => None,
        };
        let value = machine.val().filter(|value| has_halted && !value.is_unspecified());
        let facts = [
            (machine.scope() == Scope::Dynamic).then(|| "dynamic scope".into()),
            passing.map(|passing| format!("call by {passing}")),
            (!machine.has_tail_calls()).then(|| "no tail calls".into()),
            Some(counted(steps, "step")),
            Some(format!("greatest depth {}", grouped(machine.max_depth()))),
            value.map(|value| format!("value {}", value.abbreviated(40))),
            (!has_halted && error.is_none()).then(|| "stopped before its end".into()),
        ];
        Heading {
            name: path.rsplit(['/', '\\']).next().unwrap_or(path).into(),
            facts: facts.into_iter().flatten().collect(),
            steps,
            error: error.map(|(verb, error)| Trouble {
                lead: format!("{verb} after step {}", grouped(steps)),
                message: match error.location() {
                    Some(place) => format!("{} ({place})", error.message()),
                    None => error.message().into(),
                },
                help: error.help().map(str::to_owned),
            }),
        }
    }
}
