//! What `cinq explain` found, in words and JSON, for the terminal, the playground and the editor.
//!
//! ```
//! use cinq_session::explain::{Event, Explainer};
//!
//! let machine = cinq::Machine::load("(define (sum k) (if (= k 0) 0 (+ k (sum (- k 1)))))")?;
//! let mut explainer = Explainer::new(&machine, &[], Vec::new());
//! loop {
//!     match explainer.run(100_000) {
//!         Event::Explained(it) => assert_eq!(it.summary, "linear recursion · time n · stack n"),
//!         Event::Finished => break,
//!         _ => {}
//!     }
//! }
//! assert_eq!(explainer.report().procedures.len(), 1);
//! # Ok::<(), cinq::Error>(())
//! ```

mod claim;
mod explanation;
pub mod text;
mod words;

use cinq::{Analysis, Error, Finding, Machine, Problem, Question};
use schemars::JsonSchema;
use serde::Serialize;

pub use claim::{Check, Claim, ClaimResult};
pub use explanation::{
    CostlyExpression, Explanation, Mark, MarkKind, Order, Place, RecursiveCall, Run,
};
pub use words::growth_cell;

/// The object that `cinq explain --json` prints.
#[derive(Clone, Default, Serialize, JsonSchema)]
pub struct Report {
    /// A verdict for each procedure or call.
    pub procedures: Vec<Explanation>,
    /// The verdicts on definitions that a later one of the same name replaces.
    pub replaced: Vec<Explanation>,
    /// What is wrong with the program. Each spoils only the verdicts that depend on it.
    pub problems: Vec<Remark>,
    /// The claims of `--expect`, in order.
    pub claims: Vec<Check>,
    /// Whether the analysis came to its end, and was not stopped by Ctrl-C or the timeout.
    pub finished: bool,
    /// Null, or why a question could not be answered, as in the result object of `cinq run`.
    pub error: serde_json::Value,
}

/// A problem with one part of the program.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Remark {
    /// `failed`, `unfinished`, `reads-input` or `redefined`.
    pub kind: &'static str,
    /// A sentence about it.
    pub message: String,
    /// Where it is, if it has a place.
    #[serde(flatten)]
    pub place: Option<Place>,
}

impl Report {
    /// The report on a program that could not be read.
    pub fn of_error(error: &Error) -> Report {
        Report { error: crate::ending::error_object(error), ..Report::default() }
    }

    /// The JSON Schema of a report.
    pub fn schema() -> serde_json::Value {
        let settings = schemars::generate::SchemaSettings::default().for_serialize();
        settings.into_generator().into_root_schema_for::<Report>().to_value()
    }
}

/// What [`Explainer::run`] came back with.
pub enum Event<'a> {
    /// One more verdict.
    Explained(&'a Explanation),
    /// One more problem with the program.
    Remarked(&'a Remark),
    /// The fuel ran out. Run it again to go on.
    Paused,
    /// The machine's interrupter stopped it. Run it again to go on.
    Interrupted,
    /// The report is whole.
    Finished,
}

/// An analysis in progress, with the report so far.
pub struct Explainer {
    analysis: Analysis,
    claims: Vec<Claim>,
    report: Report,
    mistake: Option<Error>,
}

impl Explainer {
    /// Explains the program in `machine`, which has not run yet; see [`Analysis::new`].
    pub fn new(machine: &Machine, questions: &[Question], claims: Vec<Claim>) -> Explainer {
        let analysis = Analysis::new(machine, questions);
        let report =
            Report { claims: claims.iter().map(|it| it.check(&[])).collect(), ..Report::default() };
        Explainer { analysis, claims, report, mistake: None }
    }

    /// Works until there is something new, or for about as long as `fuel` steps of the machine take.
    pub fn run(&mut self, fuel: u64) -> Event<'_> {
        let report = &mut self.report;
        let mistake = match self.analysis.run(fuel) {
            Finding::Verdict(verdict) if verdict.replaced_at().is_some() => {
                return Event::Explained(report.replaced.push_mut(Explanation::of(&verdict)));
            }
            Finding::Verdict(verdict) => {
                report.procedures.push(Explanation::of(&verdict));
                report.claims = self.claims.iter().map(|it| it.check(&report.procedures)).collect();
                return Event::Explained(&report.procedures[report.procedures.len() - 1]);
            }
            Finding::Problem(Problem::MalformedCall(error)) => error,
            Finding::Problem(Problem::NoSuchProcedure(name)) => {
                if self.claims.iter().any(|claim| claim.name == name) {
                    return Event::Paused;
                }
                crate::usage(format!("the program defines no procedure named `{name}`"))
            }
            Finding::Problem(problem) => {
                return Event::Remarked(report.problems.push_mut(words::remark(&problem)));
            }
            Finding::Interrupted => return Event::Interrupted,
            Finding::Finished => {
                report.finished = true;
                return Event::Finished;
            }
            _ => return Event::Paused,
        };
        report.error = crate::ending::error_object(self.mistake.get_or_insert(mistake));
        Event::Paused
    }

    /// Records why a question goes unanswered, such as a timeout.
    pub fn give_up(&mut self, why: Error) {
        self.report.error = crate::ending::error_object(self.mistake.insert(why));
    }

    /// How many verdicts there are, and how many there will be once the program has loaded.
    pub fn progress(&self) -> (usize, Option<usize>) {
        self.analysis.progress()
    }

    /// All that has been found so far.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Why a question went unanswered, if one did.
    pub fn mistake(&self) -> Option<&Error> {
        self.mistake.as_ref()
    }
}
