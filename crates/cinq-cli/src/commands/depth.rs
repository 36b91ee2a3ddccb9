//! `cinq depth`: is a process iterative or recursive, and why?

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use cinq::{Error, Machine, Probe, Profile, Status, Sweep};
use cinq_session::depth::range::{self, Range};
use cinq_session::depth::{Paint, Single, Subject, chart, json, plot, suggest_range, table};

use crate::driver::{Driver, EndingArgs, interrupts};
use crate::failure::{Failure, INTERRUPTED, Outcome};
use crate::files;
use crate::setup::{HostArgs, LanguageArgs, Origin, ProgramArgs};
use crate::terminal::{self, Progress};

/// The most buckets in the profile of one run.
const BUCKETS: usize = 1024;

/// Measure the stack: iterative or recursive, and why
#[derive(clap::Args)]
#[command(after_help = "\
The program's output is not shown. The limits apply to each run, and --timeout to all of them
together. Every run starts from the same seed, which is 0 unless --seed gives one.

Examples:
  cinq depth factorial.scm --call '(fact n)' --call '(fact-iter n)' --for n=10..50:10
  cinq depth fibonacci.scm --call '(fib n)' --for n=1..20 --plot fib.svg
  cinq depth fibonacci.scm --call '(fib 6)'")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// Run the program, then measure EXPR; repeat it to compare [default: the whole program]
    #[arg(long = "call", value_name = "EXPR", allow_hyphen_values = true)]
    calls: Vec<String>,
    /// Make a run for each value: n=10,20,30 or n=1..20 or n=10..100:10 or n=1..4096:x2
    /// [default: chart one run]
    #[arg(long = "for", value_name = "NAME=RANGE", value_parser = range::parse)]
    range: Option<Range>,
    /// Also draw the depth in an SVG file
    #[arg(long, value_name = "FILE.svg", value_hint = clap::ValueHint::FilePath)]
    plot: Option<PathBuf>,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    /// Report the time taken on standard error; the counts are always shown
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    host: HostArgs,
}

pub fn run(args: &Args) -> Outcome {
    let started = Instant::now();
    let outcome = measure(args);
    if args.stats {
        let _ = writeln!(io::stderr(), "time {:.3} s", started.elapsed().as_secs_f64());
    }
    outcome
}

fn measure(args: &Args) -> Outcome {
    args.host.start_clock();
    if args.json {
        interrupts::set_last_words(|error| drop(terminal::print_json(&json::failure(error))));
    }
    let bench = Bench::prepare(args).inspect_err(|failure| {
        interrupts::stop_clock();
        if let (Failure::Error(error), true) = (failure, args.json) {
            let _ = terminal::print_json(&json::failure(error));
        }
    })?;
    let paint = Paint::new(terminal::has_colour(&io::stdout()));
    match &args.range {
        Some(range) => {
            let subjects = bench.sweep(range);
            let shown = if args.json {
                terminal::print_json(&json::sweeps(&subjects, &range.variable))
            } else {
                terminal::print(&table::sweeps(&subjects, &range.variable, paint))
            };
            let drawn = bench.draw(|| plot::sweeps(&subjects, &range.variable));
            let place = |sweep: &Sweep| {
                sweep.stopped().map(|run| format!("with {} = {}", range.variable, run.n()))
            };
            report_stops(&subjects, place).and(drawn).and(shown)
        }
        None => {
            let subjects = bench.run_once();
            let shown = if args.json {
                terminal::print_json(&json::singles(&subjects))
            } else {
                terminal::print(&chart::singles(&subjects, paint))
            };
            let drawn = bench.draw(|| plot::singles(&subjects));
            let place = |single: &Single| Some(format!("after step {}", single.run.steps()));
            let ended = report_stops(&subjects, place);
            suggest_range(&subjects).inspect(|advice| terminal::note(advice));
            ended.and(drawn).and(shown)
        }
    }
}

/// A probe for each subject.
struct Bench<'a> {
    args: &'a Args,
    origin: Origin,
    /// An empty one, for the timeout to be reported on.
    machine: Machine,
    probes: Vec<(Option<String>, Probe)>,
}

impl Bench<'_> {
    fn prepare(args: &Args) -> Outcome<Bench<'_>> {
        let source = args.program.read()?;
        let origin = source.origin().clone();
        if let Some(path) = &args.plot {
            files::check(path, &origin)?;
            check_plot_path(path)?;
        }
        let mut machine = Machine::new(&source.program(&args.language)?)?;
        machine.set_seed(args.host.seed.unwrap_or(0));
        args.host.apply(&mut machine, &origin);
        interrupts::listen(&mut machine);
        let variable = args.range.as_ref().map(|range| range.variable.as_str());
        let mut probes = Vec::new();
        if args.calls.is_empty() {
            probes.push((None, Probe::program(&machine, variable)?));
        } else {
            let mut driver = Driver::new(&origin, &args.language, &EndingArgs::default());
            let status = driver.run(&mut machine, |machine| {
                machine.take_output();
                Ok(())
            })?;
            if let Some(failure) = failure_of(status) {
                terminal::note("the program stopped before any call could be measured");
                return Err(failure);
            }
            machine.set_max_steps(args.host.max_steps);
        }
        for call in &args.calls {
            probes.push((Some(call.clone()), Probe::call(&machine, call, variable)?));
        }
        // The probes have their own copies of what the program has built, which may be large.
        Ok(Bench { args, origin, machine: Machine::load("")?, probes })
    }

    fn sweep(&self, range: &Range) -> Vec<Subject<Sweep>> {
        let total = self.probes.len() * range.values.len();
        let (mut progress, mut earlier) = (Progress::new("runs", Some(total as u64)), 0);
        self.each(|probe| {
            let sweep = probe.sweep(&range.values, |runs, _| progress.set((earlier + runs) as u64));
            earlier += range.values.len();
            let status = sweep.stopped().map_or(Status::Halted, |run| run.status().clone());
            (sweep, status)
        })
    }

    fn run_once(&self) -> Vec<Subject<Single>> {
        let mut progress = Progress::new("steps", None);
        self.each(|probe| {
            let mut profile = Profile::new(BUCKETS);
            let run = probe.measure(0, Some(&mut profile), |steps| progress.set(steps));
            let status = run.status().clone();
            (Single { run, profile }, status)
        })
    }

    /// Measures the subjects in turn. Only Ctrl-C and the timeout cost the later ones their turn.
    fn each<T>(&self, mut measure: impl FnMut(&Probe) -> (T, Status)) -> Vec<Subject<T>> {
        let mut subjects = Vec::new();
        for (call, probe) in &self.probes {
            let (found, status) = measure(probe);
            let is_interrupted = matches!(status, Status::Interrupted);
            let stop = match interrupts::explain(&self.machine, status) {
                Status::Halted => None,
                // The machine that was stopped was a fork, so this one's place says nothing.
                Status::Limit(error) if is_interrupted => {
                    Some(Status::Limit(Error::new(error.kind(), error.message())))
                }
                status => Some(status),
            };
            subjects.push(Subject::new(call.clone(), &self.origin.name(), found, stop));
            if is_interrupted {
                break;
            }
        }
        interrupts::stop_clock();
        subjects
    }

    fn draw(&self, svg: impl FnOnce() -> Result<String, Error>) -> Outcome {
        let Some(path) = &self.args.plot else { return Ok(()) };
        let svg = svg()?;
        let written = files::write(path, &self.origin, |out| Ok(out.write_all(svg.as_bytes())?));
        // It is reported here, because a run that stopped decides how the command ends.
        written.map_err(|failure| Failure::Exit(failure.report()))
    }
}

fn failure_of(status: Status) -> Option<Failure> {
    match status {
        Status::Halted => None,
        Status::Failed(error) | Status::Limit(error) => Some(error.into()),
        _ => Some(Failure::Exit(INTERRUPTED)),
    }
}

/// Explains every run that did not halt. The first decides the exit status, unless Ctrl-C does.
fn report_stops<T>(subjects: &[Subject<T>], place: impl Fn(&T) -> Option<String>) -> Outcome {
    let mut outcome = Ok(());
    for subject in subjects {
        let Some(failure) = subject.stop.clone().and_then(failure_of) else { continue };
        let place = place(&subject.found).unwrap_or_default();
        subject.stop_remark(&place).inspect(|remark| terminal::note(remark));
        let status = failure.report();
        if outcome.is_ok() || status == INTERRUPTED {
            outcome = Err(Failure::Exit(status));
        }
    }
    outcome
}

fn check_plot_path(path: &Path) -> Outcome {
    if files::plain_name(path).extension().is_some_and(|found| !found.eq_ignore_ascii_case("svg")) {
        let path = path.display();
        return Err(Failure::usage(format!(
            "cannot write {path}: plots are SVG, so end the name in .svg"
        )));
    }
    Ok(())
}
