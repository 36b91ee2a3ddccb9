//! Finds where the indentation says that a parenthesis is missing or extra.
//!
//! A line inside a list is indented further than the list's opening bracket. So the mistake is just
//! before the first line that breaks this rule.

use super::lexer::{Lexer, Token};
use super::{Fault, FaultKind, TopLevel};

/// A token and where it is on the page.
#[derive(Clone, Copy)]
struct Placed {
    token: Token,
    start: usize,
    end: usize,
    column: usize,
    starts_line: bool,
}

pub(super) fn line_of(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}

/// Moves a fault of balance to its likely cause. `forms` are those read before it.
pub(super) fn locate(text: &str, forms: &[TopLevel], fault: Fault) -> Fault {
    let found = match fault.kind {
        FaultKind::Unclosed => missing(text, fault.start),
        FaultKind::Unopened => {
            let mut starts = forms.iter().rev().map(|form| form.syntax.span.start as usize);
            let at_margin = starts.find(|start| *start == 0 || text[..*start].ends_with('\n'));
            at_margin.and_then(|start| extra(text, start, fault.start))
        }
        FaultKind::Unfinished if text[fault.start..].starts_with('"') => {
            runaway_string(text, forms.last().map_or(0, |form| form.syntax.span.start as usize))
        }
        _ => None,
    };
    found.unwrap_or(fault)
}

fn placed_tokens(text: &str, from: usize) -> impl Iterator<Item = Placed> {
    let mut lexer = Lexer::new(text, from, false);
    let mut measured = text[..from].rfind('\n').map_or(0, |newline| newline + 1);
    let (mut column, mut previous_end) = (0, from);
    std::iter::from_fn(move || {
        let token = lexer.next_token().ok().filter(|token| *token != Token::End)?;
        let (start, end) = (lexer.token_start, lexer.position);
        for c in text[measured..start].chars() {
            column = match c {
                '\n' => 0,
                '\t' => column / 8 * 8 + 8,
                _ => column + 1,
            };
        }
        let starts_line = text[previous_end..start].contains('\n');
        (measured, previous_end) = (start, end);
        Some(Placed { token, start, end, column, starts_line })
    })
}

fn missing(text: &str, from: usize) -> Option<Fault> {
    let mut open: Vec<Placed> = Vec::new();
    let mut previous: Option<Placed> = None;
    for next in placed_tokens(text, from) {
        if let Token::Close(_) = next.token {
            open.pop();
        } else if next.starts_line && open.last().is_some_and(|list| list.column >= next.column) {
            // Text with no indentation at all says nothing, except where a definition starts.
            let flush = next.column == 0 && !text[next.start..].starts_with('(');
            if !flush {
                break;
            }
        }
        if let Token::Open(..) = next.token {
            open.push(next);
        }
        previous = Some(next);
    }
    let (list, last) = (open.last()?, previous?);
    let Token::Open(_, closer) = list.token else { return None };
    let opening = text[list.start..].lines().next().unwrap_or("").trim_end();
    let message = format!(
        "missing `{closer}`: the parenthesis opened on line {} is never closed",
        line_of(text, list.start)
    );
    let help = format!(
        "by the indentation, `{}` should end on line {}",
        crate::spelling::excerpt(opening),
        line_of(text, last.end)
    );
    Some(Fault::new(message, last.start, last.end).with_help(help))
}

fn extra(text: &str, from: usize, unopened: usize) -> Option<Fault> {
    let mut open: Vec<Placed> = Vec::new();
    let mut just_closed: Option<(Placed, Placed)> = None;
    for next in placed_tokens(text, from).take_while(|next| next.start < unopened) {
        if let Token::Close(_) = next.token {
            just_closed = open.pop().map(|list| (list, next));
            continue;
        }
        if let Some((list, closer)) = just_closed.take()
            && next.starts_line
            && next.column > list.column
        {
            let message = format!(
                "extra `{}`: it closes the parenthesis opened on line {} too early",
                &text[closer.start..closer.end],
                line_of(text, list.start)
            );
            let line = line_of(text, next.start);
            let help = format!("by the indentation, line {line} still belongs inside it");
            return Some(Fault::new(message, closer.start, closer.end).with_help(help));
        }
        if let Token::Open(..) = next.token {
            open.push(next);
        }
    }
    None
}

/// One missing quote pairs up all later ones wrongly, so the first string of several lines is it.
fn runaway_string(text: &str, from: usize) -> Option<Fault> {
    let string = placed_tokens(text, from)
        .find(|next| next.token == Token::String && text[next.start..next.end].contains('\n'))?;
    let fault =
        Fault::new("this string is never closed on its line", string.start, string.start + 1);
    Some(fault.with_help("end it with a straight \", not a curly quote"))
}
