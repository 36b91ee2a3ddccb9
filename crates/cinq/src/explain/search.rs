//! Screening inputs with small runs, to find those that work and those that look worst.

use cinq_machine::Label;
use cinq_machine::code::{Kind, NodeId};
use rustc_hash::FxHashMap;

use super::inputs::{Choice, Input, Role, Space};
use super::lab::Lab;
use crate::measure::call::Call;
use crate::measure::trial::{Run, Stopped};
use crate::{Error, ErrorKind};

/// The most inputs in one round of the search. A space this small is tried whole.
const ROUND: usize = 90;
/// The work allowed to a small run.
const SMALL: u64 = 30_000;
/// The values of n that are compared. The second pair are primes and Fibonacci numbers.
const SIZES: [(i64, i64); 2] = [(8, 16), (13, 233)];

/// What grew from a smaller run to a larger one.
#[derive(Clone, Copy, Default)]
pub(super) struct Score {
    pub steps: u64,
    pub extra_work: u64,
    pub depth: u64,
    /// The ratio of their work, in hundredths.
    pub ratio: u64,
}

impl Score {
    fn between(small: Run, large: Run) -> Score {
        Score {
            steps: large.steps.saturating_sub(small.steps),
            extra_work: large.extra_work.saturating_sub(small.extra_work),
            depth: large.max_depth.saturating_sub(small.max_depth) as u64,
            ratio: 100 * large.work() / small.work().max(1),
        }
    }

    pub fn grows(&self) -> bool {
        self.steps + self.extra_work > 0
    }
}

/// An input that ran.
pub(super) struct Candidate {
    pub input: Input,
    pub score: Score,
    /// It is 0 for an input without n; see [`Space::complexity`].
    pub complexity: usize,
    pub work: u64,
}

pub(super) struct Search<'a> {
    lab: &'a Lab<'a>,
    pub space: Space,
    tried: rustc_hash::FxHashSet<Input>,
    pub candidates: Vec<Candidate>,
    /// The scores by first run, since inputs that start alike usually go on alike.
    scores: FxHashMap<(u64, u64, usize, Vec<bool>), Score>,
    /// For each of the user's calls, the most times that one run evaluated it.
    pub reached: FxHashMap<NodeId, u32>,
    /// The input that failed latest, after how many steps, and why.
    pub failure: Option<(Input, u64, Error)>,
    pub has_endless: bool,
    /// The limit that stopped a trial, if one did before its budget.
    pub limit: Option<ErrorKind>,
    pub needs_outside: bool,
    /// How many inputs have failed for a name without a value, which no other input will mend.
    unbound: usize,
    budget: u64,
}

impl<'a> Search<'a> {
    pub fn new(lab: &'a Lab<'a>, space: Space) -> Search<'a> {
        let (tried, candidates, scores, reached) = Default::default();
        let (failure, has_endless, needs_outside) = (None, false, false);
        Search {
            lab,
            space,
            tried,
            candidates,
            scores,
            reached,
            failure,
            has_endless,
            limit: None,
            needs_outside,
            unbound: 0,
            budget: SMALL,
        }
    }

    /// Tries inputs until one runs, for a procedure whose cost cannot depend on them.
    pub async fn find_any(&mut self) {
        for input in self.seeds(true).into_iter().chain(self.scattered(true)).take(ROUND / 2) {
            self.screen(input).await;
            if self.candidates.iter().any(|candidate| candidate.complexity > 0) {
                break;
            }
        }
    }

    /// One round: the likeliest inputs, then changes of one operand in the best of them.
    pub async fn explore(&mut self, with_reserves: bool) {
        let most = self.tried.len() + ROUND;
        let counts = self.counts(with_reserves);
        let is_small =
            counts.iter().try_fold(1, |all, &count| Some(all * count).filter(|&it| it <= ROUND));
        for input in self.seeds(with_reserves) {
            self.screen(input).await;
        }
        let measures: [fn(&Score) -> u64; 4] =
            [|it| it.steps, |it| it.steps, |it| it.depth, |it| it.extra_work];
        for measure in measures.into_iter().filter(|_| is_small.is_none()) {
            for (position, &count) in counts.iter().enumerate() {
                let best = self.best(measure).or(self.candidates.first()).map(|it| &it.input);
                let Some(best) = best.or(self.failure.as_ref().map(|it| &it.0)).cloned() else {
                    break;
                };
                for choice in 0..count {
                    let mut input = best.clone();
                    input[position] = choice;
                    if self.tried.len() < most + ROUND {
                        self.screen(input).await;
                    }
                }
            }
        }
        let most =
            if is_small.is_some() { usize::MAX } else { most.max(self.tried.len() + ROUND / 4) };
        for input in self.scattered(with_reserves) {
            if self.tried.len() < most {
                self.screen(input).await;
            }
        }
    }

    /// Tries the likeliest inputs again with far more work allowed, in case all are just slow.
    pub async fn be_patient(&mut self) {
        (self.tried, self.budget) = (Default::default(), 40 * SMALL);
        for input in self.seeds(false).into_iter().take(3) {
            self.screen(input).await;
        }
    }

    /// The candidate that is highest by `measure`. The simplest wins a tie.
    pub fn best(&self, measure: fn(&Score) -> u64) -> Option<&Candidate> {
        let growing =
            self.candidates.iter().filter(|it| measure(&it.score) > 0 && it.score.grows());
        growing.min_by_key(|it| {
            (u64::MAX - measure(&it.score), it.complexity, it.input.iter().sum::<usize>())
        })
    }

    /// How many choices each parameter has.
    fn counts(&self, with_reserves: bool) -> Vec<usize> {
        let all = self.space.parameters.iter().map(|parameter| &parameter.1);
        all.map(|choices| choices.iter().filter(|it| with_reserves || !it.is_reserve).count())
            .collect()
    }

    /// Each parameter growing alone, and then all together.
    fn seeds(&self, with_reserves: bool) -> Vec<Input> {
        let first_fixed = |choices: &[Choice]| choices.iter().position(|it| it.role == Role::Fixed);
        let fixed: Input =
            self.space.parameters.iter().map(|it| first_fixed(&it.1).unwrap_or(0)).collect();
        let alone = |position: usize| {
            let mut input = fixed.clone();
            input[position] = 0;
            input
        };
        let mut seeds: Vec<Input> = (0..fixed.len()).map(alone).collect();
        seeds.push(vec![0; fixed.len()]);
        // The examples come last among the fixed choices, and belong together.
        let counts = self.counts(with_reserves);
        let last_fixed = |(it, &count): (&(String, Vec<Choice>), &usize)| {
            it.1[..count].iter().rposition(|it| it.role == Role::Fixed).unwrap_or(0)
        };
        let examples: Input = self.space.parameters.iter().zip(&counts).map(last_fixed).collect();
        for position in 0..examples.len() {
            seeds.push([&examples[..position], &[0], &examples[position + 1..]].concat());
        }
        seeds
    }

    /// All the inputs if they are few, and else some from all over the space.
    fn scattered(&self, with_reserves: bool) -> Vec<Input> {
        let counts = self.counts(with_reserves);
        let size = counts.iter().fold(1, |all: u64, &count| all.saturating_mul(count as u64));
        let decode = |mut number: u64| {
            let digit = |&count: &usize| {
                let digit = number % count as u64;
                number /= count as u64;
                digit as usize
            };
            counts.iter().map(digit).collect()
        };
        // A stride that is a large prime visits the whole of a small space, once.
        let stride =
            if size <= ROUND as u64 { 1 } else { 2_305_843_009_213_693_951 % u128::from(size) };
        (0..size.min(3 * ROUND as u64))
            .map(|it| decode((u128::from(it) * stride % u128::from(size)) as u64))
            .collect()
    }

    async fn screen(&mut self, input: Input) {
        let (sizes, complexity) = (self.space.sizes(&input), self.space.complexity(&input));
        // A companion needs something to go beside.
        let is_adrift = sizes.is_empty() && complexity > 1;
        let is_hopeless = self.unbound >= 4 && self.candidates.is_empty();
        let is_over = !self.lab.is_within(40) && self.tried.len() >= 4;
        if is_adrift || is_hopeless || is_over || !self.tried.insert(input.clone()) {
            return;
        }
        self.lab.fuel.spend(30_000).await;
        let Ok(call) = self.lab.parse(&self.space.text(&input)) else { return };
        let call = call.with_operands_first();
        let is_numeric = sizes.iter().any(|it| it.kind == super::SizeKind::Value);
        let mut outcome = self.compare(&call, &input, SIZES[0], is_numeric).await;
        if is_numeric && !outcome.as_ref().is_ok_and(|(score, _)| score.grows()) {
            let is_wrong = matches!(&outcome, Err(Stopped::Failed(error, _)) if error.kind() == ErrorKind::Type);
            if !is_wrong {
                outcome = self.compare(&call, &input, SIZES[1], true).await.or(outcome);
            }
        }
        match outcome {
            Ok((score, work)) => self.candidates.push(Candidate { input, score, complexity, work }),
            Err(Stopped::Failed(error, steps)) => {
                self.unbound += usize::from(error.kind() == ErrorKind::Unbound && steps > 0);
                if self.failure.as_ref().is_none_or(|latest| steps > latest.1) {
                    self.failure = Some((input, steps, error));
                }
            }
            Err(Stopped::ReadsInput | Stopped::Exits) => self.needs_outside = true,
            Err(Stopped::Limit(error)) => {
                (self.has_endless, self.limit) = (true, Some(error.kind()))
            }
            Err(_) => self.has_endless = true,
        }
    }

    /// The score of a call, and the work of its smaller run.
    async fn compare(
        &mut self,
        call: &Call,
        input: &Input,
        (small, large): (i64, i64),
        is_numeric: bool,
    ) -> Result<(Score, u64), Stopped> {
        let trials = self.lab.trials(call);
        let first = match trials.run(small, self.budget).await {
            Err(stopped)
                if stopped.is_too_large() && small == SIZES[0].0 && call.has_variable() =>
            {
                return self.steep(call, &[1, 2, 3, 4, 5]).await.ok_or(stopped);
            }
            first => first?,
        };
        let grown = self.space.choices(input).map(|choice| choice.role != Role::Fixed).collect();
        let key = (first.steps, first.extra_work, first.max_depth, grown);
        if let Some(&score) = self.scores.get(&key).filter(|_| !is_numeric) {
            return Ok((score, first.work()));
        }
        let budget = self.budget.max(10 * first.work());
        let is_cheap = first.work() < SMALL / 10;
        if !is_cheap || !call.has_variable() {
            self.watch(call, small, self.budget).await?;
        }
        let second = match (call.has_variable(), is_cheap) {
            (false, _) => Ok(first),
            (_, true) => self.watch(call, large, budget).await,
            (_, false) => trials.run(large, budget).await,
        };
        let score = match second {
            Err(stopped) if stopped.is_too_large() && small == SIZES[0].0 => {
                self.steep(call, &[4, 6, 8, 10, 12]).await.ok_or(stopped)?.0
            }
            second => Score::between(first, second?),
        };
        self.scores.insert(key, score);
        Ok((score, first.work()))
    }

    /// The score of a call that ran out of work, if it speeds up over `sizes` and so is not endless.
    async fn steep(&mut self, call: &Call, sizes: &[i64]) -> Option<(Score, u64)> {
        let mut runs: Vec<Run> = Vec::new();
        for &n in sizes {
            match self.lab.trials(call).run(n, self.budget).await {
                Ok(run) => runs.push(run),
                Err(Stopped::Failed(..)) => {}
                Err(_) => break,
            }
        }
        let [.., a, b, c] = runs[..] else { return None };
        let (earlier, later) = (b.work().checked_sub(a.work())?, c.work().checked_sub(b.work())?);
        if later <= earlier + earlier / 8 {
            return None;
        }
        let _ = self.watch(call, b.n, self.budget).await;
        // It goes before any that could be run in full, and the steepest first.
        let ratio = 10_000 * c.work() / b.work() / (c.n - b.n) as u64;
        let steps = 1_000 * SMALL * (20 - c.n as u64) + ratio;
        Some((Score { steps, ratio, ..Score::between(a, c) }, a.work()))
    }

    /// Makes a run, and notes which calls it reaches.
    async fn watch(&mut self, call: &Call, n: i64, budget: u64) -> Result<Run, Stopped> {
        let mut counts = FxHashMap::<NodeId, u32>::default();
        let watcher = |core: &cinq_machine::Machine| {
            if core.label == Label::Interp {
                let node = &core.code[core.exp];
                if matches!(node.kind, Kind::Application | Kind::CallCc) && !node.library {
                    *counts.entry(core.exp).or_default() += 1;
                }
            }
        };
        let run = self.lab.trials(call).watch(n, budget, watcher).await?;
        for (site, count) in counts {
            let most = self.reached.entry(site).or_default();
            *most = count.max(*most);
        }
        Ok(run)
    }
}
