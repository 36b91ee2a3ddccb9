//! What `cinq depth` found, as text, JSON and SVG.

pub mod chart;
pub mod json;
pub mod plot;
pub mod range;
pub mod table;
pub(crate) mod words;

use cinq::{ErrorKind, Measurement, Profile, Status};

pub use words::Paint;

/// What was found out about one call, or about the whole program.
pub struct Subject<T> {
    /// The call as it was given.
    pub call: Option<String>,
    /// The call on one line, or the program's name, safe to show.
    pub title: String,
    /// A [`cinq::Sweep`] or a [`Single`].
    pub found: T,
    /// Why its last run did not halt.
    pub stop: Option<Status>,
}

/// The one run that is made without a range.
pub struct Single {
    /// Its counts.
    pub run: Measurement,
    /// Its depths.
    pub profile: Profile,
}

impl<T> Subject<T> {
    /// The subject that is `call`, or else the whole of the program with the name `program`.
    pub fn new(call: Option<String>, program: &str, found: T, stop: Option<Status>) -> Subject<T> {
        Subject { title: words::title(call.as_deref().unwrap_or(program)), call, found, stop }
    }

    /// Says that its last run did not halt, if so. `place` is such as `with n = 30`.
    pub fn stop_remark(&self, place: &str) -> Option<String> {
        let verb = match self.stop.as_ref()? {
            Status::Failed(_) => "failed",
            Status::Limit(_) => "met a limit",
            _ => "was interrupted",
        };
        Some(format!("{} {verb} {place}", self.title))
    }
}

/// An unbound variable in a call is most likely the one that the user meant to sweep.
pub fn suggest_range(subjects: &[Subject<Single>]) -> Option<String> {
    let unbound = |subject: &Subject<Single>| {
        let Some(Status::Failed(error)) = &subject.stop else { return None };
        let place = error.location().filter(|_| error.kind() == ErrorKind::Unbound)?;
        let name = place.source().get(place.range())?;
        let is_operand = !place.source()[..place.range().start].ends_with('(');
        let is_in_call = subject.call.as_deref() == Some(place.source());
        (name == "n" || (is_in_call && is_operand)).then(|| words::title(name))
    };
    let name = subjects.iter().find_map(unbound)?;
    Some(format!("to give {name} its values, add --for {name}=10,20,30"))
}
