//! Choosing the worst input among those that screening has found, by studying the likeliest.

use cinq_machine::value::Value;

use super::inputs::{Input, MAGNITUDE};
use super::lab::Lab;
use super::search::{Candidate, Score, Search};
use super::{Size, SizeKind};
use crate::Growth;
use crate::measure::call::Call;
use crate::measure::study::{Study, study};
use crate::measure::trial::{Run, Stopped};

/// A call, and what its study found.
#[derive(Clone)]
pub(super) struct Case {
    pub text: String,
    pub call: Call,
    pub sizes: Vec<Size>,
    pub study: Study,
    input: Input,
    complexity: usize,
    is_thorough: bool,
}

/// The case that takes most time, and another if that one does not go deepest.
pub(super) struct Worst {
    pub slowest: Case,
    pub deepest: Option<Case>,
}

impl Case {
    /// The thorough study of a call that the user gave.
    pub async fn given(lab: &Lab<'_>, text: &str, call: Call, period: Option<i64>) -> Case {
        let study = study(lab.trials(&call), lab.budget(period), true).await;
        Case {
            text: text.into(),
            call,
            sizes: Vec::new(),
            study,
            input: Vec::new(),
            complexity: 0,
            is_thorough: true,
        }
    }

    async fn of(lab: &Lab<'_>, search: &Search<'_>, input: &Input) -> Option<Case> {
        let text = search.space.text(input);
        let call = lab.parse(&text).ok()?.with_operands_first();
        let study = study(lab.trials(&call), lab.budget(None), false).await;
        let (sizes, complexity) = (search.space.sizes(input), search.space.complexity(input));
        // An input that fails as n grows is outside the procedure's domain.
        let has_failed = matches!(study.stopped, Some(Stopped::Failed(..))) && study.runs.len() < 6;
        let is_usable = study.runs.len() >= 2 && (study.time.is_known() || !has_failed);
        is_usable.then_some(Case {
            text,
            call,
            sizes,
            study,
            input: input.clone(),
            complexity,
            is_thorough: false,
        })
    }

    fn is_clear(&self) -> bool {
        self.study.time.is_known() && self.study.stack.is_known()
    }

    /// Higher for a worse case. Of two in the same classes, the simpler is higher.
    fn rank(&self) -> impl Ord + use<> {
        let (class, detail) = self.study.time.order();
        // Two measurements of one base differ a little.
        let detail = if self.study.time.base().is_some() { (detail + 50) / 100 } else { detail };
        (class, detail, self.study.stack.order().0, usize::MAX - self.complexity)
    }

    /// Whether its `count` pulls away from that of `other`.
    fn outgrows(&self, other: &Case, count: fn(&Run) -> u64) -> bool {
        let lead = |run: &Run| count(run) as f64 / estimate(&other.study.runs, run.n, count);
        let runs = &self.study.runs;
        let (middle, last) = (lead(&runs[(runs.len() - 1) / 2]), lead(&runs[runs.len() - 1]));
        last > 1.0 && last > 1.25 * middle
    }
}

/// The `count` that `runs` suggest for `n`, along the power of n that joins the nearest two.
fn estimate(runs: &[Run], n: i64, count: fn(&Run) -> u64) -> f64 {
    let above = runs.partition_point(|run| run.n < n).clamp(1, runs.len() - 1);
    let [low, high] =
        [&runs[above - 1], &runs[above]].map(|it| (it.n as f64, count(it).max(1) as f64));
    low.1 * (n as f64 / low.0).powf((high.1 / low.1).ln() / (high.0 / low.0).ln())
}

/// The worst of the inputs that `search` has found, unless none of them has n in it.
pub(super) async fn find(lab: &Lab<'_>, search: &Search<'_>, period: Option<i64>) -> Option<Worst> {
    let measures: [fn(&Score) -> u64; 4] =
        [|it| it.steps, |it| it.ratio, |it| it.extra_work, |it| it.depth];
    let (mut studied, mut cases) = (Vec::<&Input>::new(), Vec::<Case>::new());
    let mut others: Vec<&Candidate> =
        search.candidates.iter().filter(|it| it.complexity > 0).collect();
    others.sort_by_key(|it| {
        (u64::MAX - it.score.steps - it.score.extra_work, it.input.iter().sum::<usize>())
    });
    // The plainest input goes first, so that it is the one shown unless another is worse.
    let most = others.first().map_or(0, |it| it.score.steps + it.score.extra_work);
    let notable = others.iter().filter(|it| 3 * (it.score.steps + it.score.extra_work) > most);
    let plainest =
        notable.min_by_key(|it| (it.complexity, it.input.iter().sum::<usize>())).copied();
    let finalists =
        plainest.into_iter().chain(measures.into_iter().filter_map(|it| search.best(it)));
    let finalists: Vec<&Candidate> = finalists.collect();
    for (place, candidate) in finalists.iter().chain(others.iter().take(5)).enumerate() {
        // Growth in small runs may be an accident, and may also begin only in large ones.
        let is_needed = place < finalists.len()
            || cases.iter().all(|it| it.study.time.growth() == Growth::Constant);
        if is_needed
            && !studied.contains(&&candidate.input)
            && (cases.is_empty() || lab.is_within(70))
        {
            studied.push(&candidate.input);
            cases.extend(Case::of(lab, search, &candidate.input).await);
        }
    }
    let slowest = slowest(&cases)?.clone();
    // The same growth may need fewer parameters to grow.
    let ratio = others.iter().find(|it| it.input == slowest.input).map_or(0, |it| it.score.ratio);
    let is_simpler =
        |it: &&&Candidate| it.complexity < slowest.complexity && it.score.ratio * 4 >= ratio * 3;
    for candidate in
        others.iter().filter(is_simpler).filter(|it| !studied.contains(&&it.input)).take(2)
    {
        cases.extend(Case::of(lab, search, &candidate.input).await);
    }
    if let Some(input) = without_idle_numbers(lab, search, self::slowest(&cases)?).await {
        cases.extend(Case::of(lab, search, &input).await);
    }
    for _ in 0..2 {
        let worst = self::slowest(&cases)?.input.clone();
        let Some(case) = cases.iter_mut().find(|it| it.input == worst && !it.is_clear()) else {
            break;
        };
        if !std::mem::replace(&mut case.is_thorough, true) && lab.is_within(70) {
            case.study = study(lab.trials(&case.call), lab.budget(period), true).await;
            cases.retain(|case| case.study.runs.len() >= 2);
        }
    }
    let slowest = self::slowest(&cases)?;
    let depth = |run: &Run| run.max_depth as u64;
    let is_deeper = |it: &&Case| match (it.study.stack.is_known(), slowest.study.stack.is_known()) {
        (true, true) => it.study.stack.order().0 > slowest.study.stack.order().0,
        (false, true) => it.outgrows(slowest, depth),
        (_, false) => false,
    };
    let deepest = cases.iter().filter(is_deeper).max_by_key(|it| it.study.stack.order()).cloned();
    Some(Worst { slowest: slowest.clone(), deepest })
}

/// The input of `case`, with the numbers fixed whose growth makes no difference to the work, if it
/// has any. The verdict would name them as what n is.
async fn without_idle_numbers(lab: &Lab<'_>, search: &Search<'_>, case: &Case) -> Option<Input> {
    let (mut input, run) = (case.input.clone(), case.study.runs[case.study.runs.len() / 2]);
    for position in 0..input.len() {
        let Some(held) = search.space.holding(&input, position) else { continue };
        let call = lab.parse(&search.space.text(&held)).ok()?.with_operands_first();
        if lab
            .trials(&call)
            .run(run.n, 2 * run.work())
            .await
            .is_ok_and(|it| it.work() == run.work())
        {
            input = held;
        }
    }
    (input != case.input).then_some(input)
}

/// The case of the highest class, unless one of no known class pulls away from it.
fn slowest(cases: &[Case]) -> Option<&Case> {
    let known = cases.iter().filter(|it| it.study.time.is_known()).rev().max_by_key(|it| it.rank());
    let unknown = cases.iter().filter(|it| !it.study.time.is_known());
    let mut worse = unknown.filter(|it| known.is_none_or(|known| it.outgrows(known, Run::work)));
    let first = worse.next();
    worse.fold(first, |a, b| a.map(|a| if b.outgrows(a, Run::work) { b } else { a })).or(known)
}

/// Whether the work depends on how large the numbers in a sequence are. If so, rising numbers
/// would make n stand for more than the length.
pub(super) async fn minds_magnitude(lab: &Lab<'_>, search: &Search<'_>, case: &Case) -> bool {
    let has_length = case.sizes.iter().any(|size| size.kind == SizeKind::Length);
    if !has_length || case.study.time.is_at_most(Growth::Linear) == Some(true) {
        return false;
    }
    let mut outcomes = Vec::new();
    // Both are primes, and beyond any key.
    for magnitude in ["101", "100003"] {
        let operands =
            search.space.choices(&case.input).map(|it| it.sample.as_ref().unwrap_or(&it.text));
        let text = search.space.spell(operands.map(String::as_str)).replace(MAGNITUDE, magnitude);
        let Ok(call) = lab.parse(&text).map(Call::with_operands_first) else { return false };
        outcomes.push(lab.trials(&call).run(4, 100_000).await);
    }
    match &outcomes[..] {
        [Ok(small), Ok(large)] => {
            large.steps > small.steps || large.extra_work > 2 * small.extra_work + 40
        }
        [_, Err(stopped)] => stopped.is_too_large(),
        _ => false,
    }
}

/// A stride that is a multiple of the larger small numbers in `data`, and in its lists.
pub(super) fn period(
    core: &cinq_machine::Machine,
    data: impl Iterator<Item = Value>,
    text: &str,
) -> Option<i64> {
    let atoms = data.flat_map(|value| [value].into_iter().chain(core.heap.items(value).take(12)));
    let written =
        text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
    let integers = atoms.filter_map(|it| if let Value::Int(n) = it { Some(n) } else { None });
    let mut numbers: Vec<i64> = integers.chain(written).filter(|n| (2..=100).contains(n)).collect();
    numbers.sort_unstable();
    let multiple =
        |period: i64, n: i64| (period..=50).step_by(period as usize).find(|it| it % n == 0);
    numbers
        .into_iter()
        .rev()
        .reduce(|period, n| multiple(period, n).unwrap_or(period))
        .filter(|&it| it > 2)
}
