//! The commands, as they are typed.

use cinq::{Breakpoint, BreakpointOptions, Error, HitCount, Move};
use serde::Deserialize;

use crate::{quantities, usage};

/// The list of commands.
pub const HELP: &str = "\
Commands:
  s, step [N]     b, back [N]      move by N transitions
  n, next         f, finish        over this expression; out of this call
  into      over      out          by lines: into calls, over them, out of one
  c, continue [N]                  on to the Nth breakpoint, or the end
  reverse next|finish|continue|…   the same, backwards (rn, rf, rc)
  g, goto N|start|end|deepest|error   to a step, the greatest depth, a failure
  break NAME|[FILE:]LINE [if EXPR]    stop there (or at depth N, rule R); list
  w, watch NAME [if EXPR]   catch  stop when it is set; when anything is raised
  d, delete [NUMBER|NAME]          remove one breakpoint, or all
  show      bt, stack [N]    env   look at the registers, CTX, the variables
  calls [N]   up   down   frame N  list the unfinished calls; choose one
  p, print EXPR                    evaluate there, leaving the run unchanged
  save FILE     h, help     q, quit
";

/// How many frames `stack` shows unless it is told.
const FRAMES: usize = 20;

/// The most characters of a wrong word that an error repeats.
const QUOTED: usize = 40;

/// A request to the debugger. In JSON it is the string that a user would type.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub enum Command {
    /// Begin a move.
    Go(Move),
    /// `goto error`, which is [`Move::End`] with a remark if the run does not fail.
    GoToError,
    /// Set a breakpoint.
    Break(Breakpoint, BreakpointOptions),
    /// List the breakpoints.
    Breakpoints,
    /// Remove the breakpoint with this number or name, or all of them.
    Delete(Option<String>),
    /// Show the registers and the place in the source.
    Show,
    /// Show so many frames of CTX.
    Stack(usize),
    /// List so many unfinished calls, from the chosen one outwards.
    Calls(usize),
    /// Choose the call that is so many callers further out.
    Up(usize),
    /// Choose the call that is so many calls further in.
    Down(usize),
    /// Choose the unfinished call with this number, counted from 0 at the innermost.
    Frame(usize),
    /// Show the variables of the chosen call.
    Env,
    /// Evaluate an expression in the chosen call, leaving the run unchanged.
    Print(String),
    /// Save a snapshot under this name.
    Save(String),
    /// List the commands.
    Help,
    /// Leave the debugger.
    Quit,
}

impl TryFrom<String> for Command {
    type Error = Error;

    fn try_from(line: String) -> Result<Command, Error> {
        Command::parse(&line)
    }
}

impl Command {
    /// Reads one line, or says what is wrong with it.
    pub fn parse(line: &str) -> Result<Command, Error> {
        let (word, rest) = first_word(line.trim());
        let alone = |command| match rest {
            "" => Ok(command),
            _ => Err(usage(format!("{word} takes nothing after it, but got {}", quoted(rest)))),
        };
        let needed = |what: &str| match rest {
            "" => Err(usage(format!("{word} needs {what}"))),
            _ => Ok(rest),
        };
        let count_or = |default| if rest.is_empty() { Ok(default) } else { count(word, rest) };
        Ok(match word {
            "step" | "s" => Command::Go(Move::Step(count_or(1)?)),
            "back" | "b" | "rs" => Command::Go(Move::Back(count_or(1)?)),
            "next" | "n" => alone(Command::Go(Move::Next))?,
            "finish" | "f" => alone(Command::Go(Move::Finish))?,
            "into" => alone(Command::Go(Move::Into))?,
            "over" => alone(Command::Go(Move::Over))?,
            "out" => alone(Command::Go(Move::Out))?,
            "continue" | "c" => Command::Go(Move::ContinueTimes(stops(word, rest)?)),
            "rc" => Command::Go(Move::ReverseContinueTimes(stops(word, rest)?)),
            "rn" | "rf" => alone(reverse(&word[1..])?)?,
            "reverse" | "r" => reverse(rest)?,
            "goto" | "g" => goto(needed("a step number, start, end, deepest or error")?)?,
            "break" | "br" if rest.is_empty() => Command::Breakpoints,
            "break" | "br" => conditional(rest, breakpoint)?,
            "watch" | "w" => {
                conditional(needed("a variable's name")?, |text| name(text).map(Breakpoint::Watch))?
            }
            "catch" => conditional(line.trim(), |text| match first_word(text).1 {
                "" => Ok(Breakpoint::Raise),
                more => {
                    Err(usage(format!("catch takes only a condition, but got {}", quoted(more))))
                }
            })?,
            "delete" | "d" => Command::Delete(Some(rest.into()).filter(|_| !rest.is_empty())),
            "show" => alone(Command::Show)?,
            "stack" | "bt" => Command::Stack(size(count_or(FRAMES as u64)?)),
            "calls" | "where" => Command::Calls(size(count_or(FRAMES as u64)?)),
            "up" | "u" => Command::Up(size(count_or(1)?)),
            "down" => Command::Down(size(count_or(1)?)),
            "frame" if rest.is_empty() => Command::Up(0),
            "frame" => Command::Frame(size(count(word, rest)?)),
            "env" | "e" => alone(Command::Env)?,
            "print" | "p" => Command::Print(needed("an expression")?.into()),
            "save" => Command::Save(needed("the name of a file")?.trim_matches('"').into()),
            "help" | "h" | "?" => Command::Help,
            "quit" | "q" | "exit" => alone(Command::Quit)?,
            "" => return Err(usage("to evaluate an expression, put print before it")),
            _ => {
                return Err(usage(format!(
                    "there is no command {}: help lists them",
                    quoted(word)
                )));
            }
        })
    }
}

fn reverse(what: &str) -> Result<Command, Error> {
    Ok(Command::Go(match first_word(what) {
        ("next" | "n", "") => Move::ReverseNext,
        ("finish" | "f", "") => Move::ReverseFinish,
        ("continue" | "c", times) => Move::ReverseContinueTimes(stops("reverse continue", times)?),
        ("into", "") => Move::ReverseInto,
        ("over", "") => Move::ReverseOver,
        ("out", "") => Move::ReverseFinish,
        ("step" | "s", "") => Move::Back(1),
        ("step" | "s", steps) => Move::Back(count("reverse step", steps)?),
        _ => return Err(usage("reverse needs next, finish, continue, into, over or out")),
    }))
}

fn goto(place: &str) -> Result<Command, Error> {
    Ok(Command::Go(match place {
        "error" => return Ok(Command::GoToError),
        "start" => Move::Goto(0),
        "end" => Move::End,
        "deepest" => Move::Deepest,
        _ => Move::Goto(quantities::count(place).map_err(|_| {
            let place = quoted(place);
            usage(format!(
                "goto needs a step number, start, end, deepest or error, but got {place}"
            ))
        })?),
    }))
}

/// The number of stops that `continue` is given.
fn stops(command: &str, text: &str) -> Result<u64, Error> {
    match if text.is_empty() { 1 } else { count(command, text)? } {
        0 => Err(usage(format!("{command} counts its stops from 1"))),
        stops => Ok(stops),
    }
}

/// Reads `PLACE` or `PLACE if EXPR`. An `if` that follows `rule` is the name of the rule.
fn conditional(
    text: &str,
    place: impl Fn(&str) -> Result<Breakpoint, Error>,
) -> Result<Command, Error> {
    let is_keyword = |&(at, _): &(usize, &str)| {
        let (before, (word, _)) = (&text[..at], first_word(&text[at..]));
        word == "if" && before.ends_with(char::is_whitespace) && before.trim() != "rule"
    };
    let Some((at, _)) = text.match_indices("if").find(is_keyword) else {
        return Ok(Command::Break(place(text)?, BreakpointOptions::new()));
    };
    match first_word(&text[at..]).1 {
        "" => Err(usage("if needs an expression after it")),
        condition => Ok(Command::Break(
            place(text[..at].trim())?,
            BreakpointOptions::new().condition(condition),
        )),
    }
}

/// Reads a hit count as editors write it: `5` or `==5`, `>=5`, `>5`, or `%5` for every fifth hit.
pub fn hit_count(text: &str) -> Result<HitCount, Error> {
    let (operator, number) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    match (operator.trim(), quantities::count(number.trim())) {
        ("" | "=" | "==", Ok(number)) => Ok(HitCount::Exactly(number)),
        (">=", Ok(number)) => Ok(HitCount::AtLeast(number)),
        (">", Ok(number)) => Ok(HitCount::AtLeast(number.saturating_add(1))),
        ("%", Ok(number)) => Ok(HitCount::Every(number)),
        _ => Err(usage(format!("a hit count is N, >=N, >N or %N, but got {}", quoted(text)))),
    }
}

/// A lone `depth` or `rule` is the name of a procedure.
fn breakpoint(place: &str) -> Result<Breakpoint, Error> {
    if let Some((file, line)) = place.rsplit_once(':')
        && let (false, Ok(line)) = (file.is_empty(), line.parse())
    {
        return Ok(Breakpoint::FileLine(file.trim_matches('"').to_owned(), line));
    }
    Ok(match first_word(place) {
        (_, "") if place.bytes().all(|byte| byte.is_ascii_digit()) => {
            Breakpoint::Line(size(count("break", place)?))
        }
        (_, "") => Breakpoint::Call(name(place)?),
        ("line", line) => Breakpoint::Line(size(count("break line", line)?)),
        ("depth", depth) => Breakpoint::Depth(size(count("break depth", depth)?)),
        ("rule", rule) => Breakpoint::Rule(name(rule)?),
        _ => {
            return Err(usage(
                "break needs a procedure's name, a line, FILE:LINE, depth N or rule R",
            ));
        }
    })
}

fn name(text: &str) -> Result<String, Error> {
    if text.contains(|c: char| c.is_whitespace() || "()\"".contains(c)) {
        return Err(usage(format!("expected one name, but got {}", quoted(text))));
    }
    Ok(text.to_owned())
}

fn count(command: &str, text: &str) -> Result<u64, Error> {
    quantities::count(text)
        .map_err(|why| usage(format!("{command}: {why}, but got {}", quoted(text))))
}

fn size(count: u64) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}

fn first_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| c.is_whitespace() || c == '(').unwrap_or(text.len());
    (&text[..end], text[end..].trim())
}

pub(super) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(QUOTED).collect();
    format!("`{start}{}`", if start.len() < text.len() { "…" } else { "" })
}
