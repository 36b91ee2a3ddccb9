//! One verdict, with all its wording, as a front end shows it.

use cinq::{Basis, Location, Trend, Verdict};
use schemars::JsonSchema;
use serde::Serialize;

use super::words;

/// The most work of a run that is pleasant to step through.
const WATCHABLE: u64 = 700;

/// The verdict on one procedure or call.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Explanation {
    /// The procedure's name.
    pub name: String,
    /// The procedure with its parameters, as in `(power b e)`, or the call that was asked about.
    pub heading: String,
    /// Its definition. A call of anything but the program's own procedures has none.
    #[serde(flatten)]
    pub place: Option<Place>,
    /// The line of the later definition that replaces this one.
    pub replaced_on_line: Option<usize>,
    /// `iterative` if the stack is bounded, `recursive` if it grows, or `unknown`.
    pub process: &'static str,
    /// `no loop`, `iteration`, `linear recursion`, `tree recursion` or `unknown`.
    pub shape: &'static str,
    /// `measured` if runs showed it, or `read` if it rests on the code alone.
    pub basis: &'static str,
    /// The verdict on one line, as in `tree recursion · time 1.62^n · stack n`.
    pub summary: String,
    /// An expression in n that repeats the measurement when it is given to `--call`.
    pub call: Option<String>,
    /// The call on which the stack was measured, if another input than `call` goes deeper.
    pub deepest_call: Option<String>,
    /// What n is, as in `the length of xs`.
    pub size: Option<String>,
    /// The growth of work.
    pub time: Order,
    /// The growth of the greatest depth.
    pub stack: Order,
    /// The growth of the data held at once, without the input.
    pub heap: Order,
    /// The runs of `call`, by increasing n.
    pub runs: Vec<Run>,
    /// A value of n whose run of `call` is short enough to step through.
    pub watch_n: Option<i64>,
    /// The recursive calls in its definition, direct or mutual.
    pub calls: Vec<RecursiveCall>,
    /// The expression that raises the time above the number of calls.
    pub costly: Option<CostlyExpression>,
    /// `calls` and `costly` again, each with the words to show beside it in the source.
    pub marks: Vec<Mark>,
    /// Sentences that add to the summary.
    pub notes: Vec<String>,
    /// If the process, the time or the stack is unknown: what stopped it, and what to type next.
    pub why_unknown: Option<String>,
    /// Whether the verdict leaves out a procedure that is missing.
    #[serde(skip)]
    pub(super) is_partial: bool,
}

/// A stretch of source text.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Place {
    /// The name of the file.
    pub file: String,
    /// The line on which it starts, counted from 1.
    pub line: usize,
    /// The column at which it starts, in characters counted from 1.
    pub column: usize,
    /// The line on which it ends.
    pub end_line: usize,
    /// The column just after its last character.
    pub end_column: usize,
    /// The offset of its first byte in the text as UTF-8, with each line ended by one `\n`.
    pub start: usize,
    /// The offset just after its last byte.
    pub end: usize,
    /// The same place, with the file's text.
    #[serde(skip)]
    pub location: Location,
}

/// An order of growth.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Order {
    /// `constant`, `logarithmic`, `sqrt`, `linear`, `linearithmic`, `quadratic`, `cubic`,
    /// `polynomial`, `exponential`, `factorial` or `unknown`.
    pub growth: &'static str,
    /// The degree of a `polynomial`, which is above 3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<u32>,
    /// The base of an `exponential`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base: Option<f64>,
    /// As a table shows it, such as `n log n` or `1.62^n`.
    pub text: String,
    /// The same, to compare.
    #[serde(skip)]
    pub trend: Trend,
}

/// One run, without the building of its operands.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Run {
    /// The value of n.
    pub n: i64,
    /// The machine's transitions.
    pub steps: u64,
    /// The steps, plus the items that primitives walked, copied, compared or made.
    pub work: u64,
    /// The most frames on the stack at once.
    pub max_depth: usize,
}

/// A call that can lead back to the procedure that makes it.
#[derive(Clone, Serialize, JsonSchema)]
pub struct RecursiveCall {
    /// The call on one line.
    pub text: String,
    /// Where it is.
    #[serde(flatten)]
    pub place: Place,
    /// Whether nothing waits for its result.
    pub tail: bool,
    /// The work that waits, with `□` where the result goes.
    pub waiting: Option<String>,
    /// Whether it is put off until a promise is forced or a returned procedure is called.
    pub delayed: bool,
}

/// An expression whose own cost grows with n.
#[derive(Clone, Serialize, JsonSchema)]
pub struct CostlyExpression {
    /// The expression on one line.
    pub text: String,
    /// Where it is.
    #[serde(flatten)]
    pub place: Place,
}

/// Words to show beside a stretch of the source.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Mark {
    /// What is marked.
    pub kind: MarkKind,
    /// The words.
    pub label: String,
    /// Where.
    #[serde(flatten)]
    pub place: Place,
}

/// What a mark is on.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum MarkKind {
    /// A recursive call that nothing waits for.
    TailCall,
    /// A recursive call that something waits for.
    WaitingCall,
    /// A recursive call that is put off.
    DelayedCall,
    /// The expression that raises the time.
    Costly,
}

impl Place {
    /// The lines, columns and offsets of `location`.
    pub fn of(location: &Location) -> Place {
        let (range, line, column) = (location.range(), location.line(), location.column());
        let text = location.source().get(range.clone()).unwrap_or("");
        let end_column = match text.rsplit_once('\n') {
            Some((_, last)) => 1 + last.chars().count(),
            None => column + text.chars().count(),
        };
        let (file, end_line) = (location.file().to_owned(), line + text.matches('\n').count());
        let (start, end, location) = (range.start, range.end, location.clone());
        Place { file, line, column, end_line, end_column, start, end, location }
    }
}

impl Order {
    fn of(trend: &Trend) -> Order {
        let (growth, text) = (trend.growth().name(), words::growth_cell(trend));
        Order { growth, degree: trend.degree(), base: trend.base(), text, trend: trend.clone() }
    }
}

impl Explanation {
    /// Puts `verdict` into words.
    pub fn of(verdict: &Verdict) -> Explanation {
        let call = |call: &cinq::RecursiveCall| RecursiveCall {
            text: call.text.clone(),
            place: Place::of(&call.location),
            tail: call.waiting.is_none(),
            waiting: call.waiting.clone(),
            delayed: call.is_delayed,
        };
        let run = |run: &cinq::Run| Run {
            n: run.n(),
            steps: run.steps(),
            work: run.work(),
            max_depth: run.max_depth(),
        };
        let is_watchable = |run: &&cinq::Run| run.work() <= WATCHABLE && run.n() <= 8;
        let watched = verdict.runs().iter().rfind(is_watchable).or(verdict.runs().first());
        let costly = verdict.costly();
        Explanation {
            name: verdict.name().to_owned(),
            heading: verdict.heading().to_owned(),
            place: verdict.location().map(Place::of),
            replaced_on_line: verdict.replaced_at().map(Location::line),
            process: verdict.process().name(),
            shape: verdict.shape().name(),
            basis: verdict.basis().name(),
            summary: words::summary(verdict),
            call: verdict.call().map(str::to_owned),
            deepest_call: verdict.deepest_call().map(str::to_owned),
            size: words::size(verdict),
            time: Order::of(verdict.time()),
            stack: Order::of(verdict.stack()),
            heap: Order::of(verdict.heap()),
            runs: verdict.runs().iter().map(run).collect(),
            watch_n: watched.map(cinq::Run::n),
            calls: verdict.recursive_calls().iter().map(call).collect(),
            costly: costly.map(|it| CostlyExpression {
                text: it.text.clone(),
                place: Place::of(&it.location),
            }),
            marks: words::marks(verdict),
            notes: words::notes(verdict),
            why_unknown: words::why_unknown(verdict),
            is_partial: matches!(verdict.obstacle(), Some(cinq::Obstacle::Missing(_))),
        }
    }

    /// Whether it rests on the code alone.
    pub fn is_read(&self) -> bool {
        self.basis == Basis::Read.name()
    }
}
