//! What `cinq explain` says, handed to the page a verdict at a time.

use cinq::Machine;
use cinq_session::explain::{Event, Explainer, Explanation, Mark, Remark, text};
use serde_json::{Value, json};

use crate::report::Place;

pub struct Verdicts {
    explainer: Explainer,
    /// Those that the page has yet to be sent.
    fresh: Vec<Value>,
}

impl Verdicts {
    pub fn new(machine: &Machine) -> Verdicts {
        Verdicts { explainer: Explainer::new(machine, &[], Vec::new()), fresh: Vec::new() }
    }

    /// Works for about `fuel` steps, and gives the reply if the analysis has ended.
    pub fn advance(&mut self, fuel: u64) -> Option<Value> {
        match self.explainer.run(fuel) {
            Event::Explained(verdict) => self.fresh.push(card(verdict)),
            Event::Finished => return Some(self.close()),
            _ => {}
        }
        None
    }

    pub fn take_fresh(&mut self) -> Value {
        std::mem::take(&mut self.fresh).into()
    }

    /// The verdicts that are left to send, and what was wrong with the program.
    pub fn close(&mut self) -> Value {
        let note = |problem: &Remark| match &problem.place {
            Some(place) => format!("{}: {}", place.location, problem.message),
            None => problem.message.clone(),
        };
        let notes: Vec<_> = self.explainer.report().problems.iter().map(note).collect();
        json!({"verdicts": self.take_fresh(), "notes": notes})
    }
}

fn card(verdict: &Explanation) -> Value {
    let mark = |Mark { kind, label, place }: &Mark| {
        let source = place.location.source().get(place.location.range()).unwrap_or_default();
        let words: Vec<_> = source.split_whitespace().collect();
        json!({"place": Place::of(&place.location), "text": words.join(" "), "label": label, "kind": kind})
    };
    let input = verdict.call.as_ref().map(|call| match &verdict.size {
        Some(size) => format!("It was measured on {call}, where n is {size}."),
        None => format!("It was measured on {call}."),
    });
    let sentences = verdict.notes.iter().chain(&verdict.why_unknown).chain(&input);
    // The call would reach the later definition.
    let call = verdict.call.as_ref().filter(|_| verdict.replaced_on_line.is_none());
    let [header, ..] = text::cells(verdict);
    json!({
        "name": verdict.name,
        "header": header,
        "process": verdict.process,
        "summary": verdict.summary,
        "sentences": sentences.collect::<Vec<_>>(),
        "place": verdict.place.as_ref().map(|place| Place::of(&place.location)),
        "marks": verdict.marks.iter().map(mark).collect::<Value>(),
        "watch": call.zip(verdict.watch_n).map(|(text, n)| json!({"text": text, "n": n})),
        "runs": verdict.runs,
    })
}
