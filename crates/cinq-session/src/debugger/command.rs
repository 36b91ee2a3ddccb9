//! The commands, as they are typed.

use cinq::{Breakpoint, Error, Move};
use serde::Deserialize;

use crate::{quantities, usage};

/// The list of commands.
pub const HELP: &str = "\
Commands:
  s, step [N]     b, back [N]      move by N transitions
  n, next                          over this expression
  f, finish                        out of this call
  c, continue                      on to a breakpoint or the end
  reverse next|finish|continue     the same, backwards (rn, rf, rc)
  g, goto N|start|end              to a step
  goto deepest|error               to the greatest depth, or the failure
  break NAME|LINE|depth N|rule R   stop there; alone, list the breakpoints
  w, watch NAME                    stop when the variable is set or defined
  d, delete [NUMBER|NAME]          remove one breakpoint, or all
  show      bt, stack [N]    env   look at the registers, CTX, the variables
  p, print EXPR                    evaluate here, leaving the run unchanged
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
    Break(Breakpoint),
    /// List the breakpoints.
    Breakpoints,
    /// Remove the breakpoint with this number or name, or all of them.
    Delete(Option<String>),
    /// Show the registers and the place in the source.
    Show,
    /// Show so many frames of CTX.
    Stack(usize),
    /// Show the variables.
    Env,
    /// Evaluate an expression, leaving the run unchanged.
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
            "continue" | "c" => alone(Command::Go(Move::Continue))?,
            "rn" | "rf" | "rc" => alone(reverse(&word[1..])?)?,
            "reverse" | "r" => reverse(rest)?,
            "goto" | "g" => goto(needed("a step number, start, end, deepest or error")?)?,
            "break" | "br" if rest.is_empty() => Command::Breakpoints,
            "break" | "br" => Command::Break(breakpoint(rest)?),
            "watch" | "w" => Command::Break(Breakpoint::Watch(name(needed("a variable's name")?)?)),
            "delete" | "d" => Command::Delete(Some(rest.into()).filter(|_| !rest.is_empty())),
            "show" => alone(Command::Show)?,
            "stack" | "bt" => Command::Stack(size(count_or(FRAMES as u64)?)),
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
        ("continue" | "c", "") => Move::ReverseContinue,
        ("step" | "s", "") => Move::Back(1),
        ("step" | "s", steps) => Move::Back(count("reverse step", steps)?),
        _ => return Err(usage("reverse needs next, finish or continue")),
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

/// A lone `depth` or `rule` is the name of a procedure.
fn breakpoint(place: &str) -> Result<Breakpoint, Error> {
    Ok(match first_word(place) {
        (_, "") if place.bytes().all(|byte| byte.is_ascii_digit()) => {
            Breakpoint::Line(size(count("break", place)?))
        }
        (_, "") => Breakpoint::Call(name(place)?),
        ("line", line) => Breakpoint::Line(size(count("break line", line)?)),
        ("depth", depth) => Breakpoint::Depth(size(count("break depth", depth)?)),
        ("rule", rule) => Breakpoint::Rule(name(rule)?),
        _ => return Err(usage("break needs a procedure's name, a line, depth N or rule R")),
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
