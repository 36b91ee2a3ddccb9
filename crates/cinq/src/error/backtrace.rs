//! The waiting frames in a few lines, however many there are.

use cinq_machine::code::NodeId;
use cinq_machine::ctx::Tag;

use crate::Machine;

/// The longest cycle of frames that is recognised as a repeat.
const LONGEST_CYCLE: usize = 6;

/// How many lines to show from the top of the stack, and from its bottom.
const FROM_TOP: usize = 10;
const FROM_BOTTOM: usize = 3;

enum Line {
    /// The user's frame with this number, counted from the top.
    Frame(usize),
    /// The frames just shown repeat.
    Repeat {
        cycle: usize,
        times: usize,
    },
    Omitted(usize),
}

pub(super) fn lines(machine: &Machine) -> Vec<String> {
    let core = &machine.core;
    // The top frame is left out when it is the place of the error itself.
    let focus = core.user_subject().filter(|_| core.label != cinq_machine::Label::Interp);
    let is_users = |hole: NodeId| !core.code[hole].library;
    let top = core.ctx.frames(&core.heap).find(|frame| is_users(frame.hole));
    let skipped = usize::from(top.is_some_and(|top| {
        Some(top.form(&core.code)) == focus && (top.tag == Tag::Library || machine.clo().is_none())
    }));
    let holes = core.ctx.frames(&core.heap).map(|frame| frame.hole).filter(|&hole| is_users(hole));
    let lines = fold(&holes.skip(skipped).collect::<Vec<_>>());

    let mut frames =
        machine.frames().filter(|frame| is_users(frame.frame.hole)).skip(skipped).enumerate();
    let describe = |line| match line {
        Line::Frame(number) => {
            let (_, frame) = frames.find(|&(index, _)| index == number)?;
            Some(format!("{}  at {}", frame.waiting(), frame.form().location()))
        }
        Line::Repeat { cycle: 1, times } => Some(format!("… and {times} more like it")),
        Line::Repeat { cycle, times } => {
            Some(format!("… and those {cycle} frames {times} more times"))
        }
        Line::Omitted(count) => Some(format!("… {count} more frames")),
    };
    let mut lines: Vec<String> = lines.into_iter().filter_map(describe).collect();
    // The frames that one macro's expansion pushes all read as that macro's use.
    lines.dedup_by(|later, earlier| later == earlier && !later.contains('□'));
    lines
}

fn fold(holes: &[NodeId]) -> Vec<Line> {
    let (mut lines, mut at) = (Vec::new(), 0);
    while at < holes.len() {
        if lines.len() >= FROM_TOP && holes.len() - at > FROM_BOTTOM + 1 {
            lines.push(Line::Omitted(holes.len() - at - FROM_BOTTOM));
            at = holes.len() - FROM_BOTTOM;
        }
        let repeats = |cycle: usize| {
            let mut rounds = holes[at..].chunks_exact(cycle);
            let first = rounds.next();
            (cycle, rounds.take_while(|&round| Some(round) == first).count())
        };
        let (cycle, times) =
            (1..=LONGEST_CYCLE).map(repeats).find(|&(_, times)| times >= 2).unwrap_or((1, 0));
        lines.extend((at..at + cycle).map(Line::Frame));
        lines.extend((times > 0).then_some(Line::Repeat { cycle, times }));
        at += cycle * (times + 1);
    }
    lines
}
