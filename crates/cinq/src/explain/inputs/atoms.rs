//! Operands of a fixed size: numbers, other atoms, procedures and small structures.

use super::{Choice, Maker, Role};
use crate::explain::SizeKind;
use crate::explain::usage::{Part, Type, kind};

/// How deep a small value may be.
pub(super) const DEEPEST: usize = 3;
/// A key that no sequence holds, and one that the sequence of equal items holds.
const ABSENT: &str = "-1";
pub(super) const PRESENT: &str = "1";

impl Maker<'_> {
    /// Whether a number may do for `of`.
    pub(super) fn may_be_number(&self, of: Type) -> bool {
        let evidence = self.types.of(of);
        let is_bare =
            evidence.parts.is_empty() && evidence.records.is_empty() && evidence.needs == 0;
        let peer = self.peer(of).map(|peer| self.types.of(peer));
        let wants_text =
            peer.is_some_and(|it| it.needs & kind::ATOMS != 0 && it.needs & kind::NUMBER == 0);
        evidence.needs & kind::NUMBER != 0 || (is_bare && !wants_text)
    }

    /// Whether only a procedure will do for `of`. An evaluator's expressions and values share one
    /// type, which is called in one place and is a list in all the others.
    pub(super) fn is_procedure(&self, of: Type) -> bool {
        let is_called = self.types.get(of, Part::Result).is_some();
        is_called && self.list_of(of).is_none()
    }

    /// A type that `of` is compared with, and that says more than `of` does.
    fn peer(&self, of: Type) -> Option<Type> {
        let says_more = |&peer: &Type| self.types.of(peer).needs & kind::ATOMS != 0;
        self.types.of(of).peers.iter().copied().find(says_more).filter(|_| !says_more(&of))
    }

    /// The literals that `of` is made as or compared with.
    pub(super) fn literals(&self, of: Type) -> Vec<String> {
        let peers = self.types.of(of).peers.iter().copied();
        let mut literals: Vec<String> = Vec::new();
        for literal in [of].into_iter().chain(peers).flat_map(|it| &self.types.of(it).literals) {
            literals.extend(Some(literal.clone()).filter(|it| !literals.contains(it)));
        }
        literals
    }

    /// The literals of `of` that are not numbers.
    pub(super) fn tags(&self, of: Type) -> Vec<String> {
        let is_number = |text: &str| {
            text.parse::<f64>().is_ok() || text.starts_with(|c: char| c.is_ascii_digit())
        };
        self.literals(of).into_iter().filter(|literal| !is_number(literal)).collect()
    }

    pub(super) fn numbers(&self, of: Option<Type>) -> Vec<Choice> {
        let has = |kinds| of.is_some_and(|of| self.types.has(of, kinds));
        let is_compared = of.is_some_and(|of| !self.types.of(of).peers.is_empty());
        let is_number = of.is_some_and(|of| self.types.of(of).needs & kind::NUMBER != 0);
        let is_key = !has(kind::COMPUTED) && (is_compared || !is_number);
        let role = match (is_key, is_number) {
            (true, true) => Role::Key,
            (true, false) => Role::Filler,
            (false, _) => Role::Grows(SizeKind::Value),
        };
        let mut choices = vec![Choice::new("n", role)];
        if has(kind::FLOAT) {
            choices.push(Choice::fixed("1.0"));
        }
        choices.push(Choice::fixed(PRESENT));
        if is_key && is_compared {
            choices.push(Choice::fixed(ABSENT));
        }
        if !is_number {
            choices.extend(of.into_iter().flat_map(|of| self.last_keys(of)));
            return choices;
        }
        choices.extend(["2", "0"].map(Choice::fixed));
        let mut companions = vec!["(- n 1)"];
        if self.lab.core().is_scheme() {
            companions.push("(quotient n 2)");
            if has(kind::DIVIDED) {
                // Beside a Fibonacci number, this is the one before it.
                companions.push("(inexact->exact (round (* n 0.618033988749895)))");
            }
            let others = [
                ("(- n)", Role::Grows(SizeKind::Value)),
                ("(* n 1.0)", Role::Grows(SizeKind::Value)),
                ("1.0", Role::Fixed),
                ("10", Role::Fixed),
            ];
            choices.extend(others.map(|(text, role)| Choice::new(text, role).in_reserve()));
        }
        choices.extend(companions.into_iter().map(|text| Choice::new(text, Role::Companion)));
        choices
    }

    /// The keys at the two ends of a sequence, for a search that fails unless it finds its key.
    pub(super) fn last_keys(&self, of: Type) -> Vec<Choice> {
        let key = |(key, role)| Choice::new(self.small(Some(of), key, 0), role).in_reserve();
        let ends = [("0", Role::Fixed), ("(- n 1)", Role::Companion)].into_iter();
        ends.filter(|_| !self.types.of(of).peers.is_empty()).map(key).collect()
    }

    /// Values for a parameter that does not grow.
    pub(super) fn fixed(&self, of: Type) -> Vec<String> {
        let evidence = self.types.of(of);
        if self.is_procedure(of) {
            return self.procedures(of);
        }
        let mut all = Vec::new();
        if self.list_of(of).is_some() {
            all.push(self.empty_list().to_owned());
        }
        all.extend(self.smalls(of, PRESENT, 0).into_iter().take(3));
        if !evidence.peers.is_empty() {
            all.extend(self.smalls(of, ABSENT, 0).into_iter().take(1));
        }
        all.extend(self.tags(of).into_iter().take(4));
        if evidence.hints & kind::FALSE != 0 && evidence.needs == 0 {
            all.push("#f".into());
        }
        all
    }

    pub(super) fn small(&self, of: Option<Type>, key: &str, depth: usize) -> String {
        let first = of.and_then(|of| self.smalls(of, key, depth).into_iter().next());
        first.unwrap_or_else(|| key.to_owned())
    }

    /// Small values of `of`, likeliest first. They differ as the number `key` does, and sort by it.
    pub(super) fn smalls(&self, of: Type, key: &str, depth: usize) -> Vec<String> {
        let types = &self.types;
        if depth > DEEPEST {
            return vec![
                if types.has(of, kind::NULL | kind::LIST) { self.empty_list() } else { key }.into(),
            ];
        }
        let inside =
            |part| types.get(of, part).map(|inner| self.small(Some(inner), key, depth + 1));
        if self.is_procedure(of) && self.stream_of(of).is_none() {
            return if depth < 2 {
                self.procedures(of)
            } else {
                vec![format!("(lambda any {key})")]
            };
        } else if let Some(streams) = self.endless_streams(of, depth) {
            return streams;
        } else if let Some(item) = self.list_of(of).filter(|_| self.is_flat(of)) {
            let items = [key, "2"].map(|key| self.small(item, key, depth + 1));
            let list = self.list_literal(of, &items);
            return vec![list, self.empty_list().into()];
        } else if let Some(item) = inside(Part::Item) {
            return vec![format!("(vector {item} {item})")];
        } else if let Some(item) = inside(Part::Boxed) {
            return vec![format!(
                "({} {item})",
                if self.lab.core().is_scheme() { "box" } else { "newref" }
            )];
        } else if let Some(item) = inside(Part::Promised) {
            return vec![format!("(delay {item})")];
        } else if let Some(tables) = self.tables(of, "'()") {
            return tables;
        }
        let (atoms, structures) = (self.atoms(of, key), self.small_structures(of, key, depth));
        let is_tested = types.has(of, kind::PAIR)
            || types.of(of).hints & (kind::ATOMS | kind::NULL | kind::FALSE) != 0;
        let is_recursive = types.contains(of, of);
        match structures.is_empty() || (is_tested && is_recursive) {
            true => [atoms, structures].concat(),
            false if is_tested || !types.of(of).records.is_empty() => [structures, atoms].concat(),
            false => structures,
        }
    }

    /// The atoms that `of` may be.
    pub(super) fn atoms(&self, of: Type, key: &str) -> Vec<String> {
        let evidence = self.types.of(self.peer(of).unwrap_or(of));
        let has_parts = !evidence.parts.is_empty() || !evidence.records.is_empty();
        let letter = key
            .parse::<i8>()
            .ok()
            .filter(|&key| key != 0)
            .map(|key| char::from(b'a' + key.rem_euclid(26) as u8));
        // Strings of one width cost the same to compare, however many there are.
        let digits = format!("(number->string (+ 100000 {key}))");
        let spelt = [
            (kind::NUMBER, key.to_owned()),
            (kind::STRING, letter.map_or(digits.clone(), |letter| format!("\"{letter}\""))),
            (
                kind::SYMBOL,
                letter.map_or(format!("(string->symbol {digits})"), |it| format!("'{it}")),
            ),
            (
                kind::CHAR,
                letter.map_or(format!("(integer->char (+ 97 (modulo {key} 26)))"), |it| {
                    format!("#\\{it}")
                }),
            ),
        ];
        let of_kinds =
            |kinds: u16| spelt.iter().filter(move |it| it.0 & kinds != 0).map(|it| it.1.clone());
        let mut atoms: Vec<String> = of_kinds(evidence.needs).collect();
        let is_tested = evidence.hints & kind::PAIR != 0;
        if atoms.is_empty() && (!has_parts || is_tested) {
            atoms.push(key.to_owned());
        }
        atoms.extend(of_kinds(evidence.hints & !evidence.needs));
        if evidence.hints & kind::NULL != 0 {
            atoms.insert(
                if has_parts && !is_tested { 0 } else { atoms.len() },
                self.empty_list().into(),
            );
        }
        if has_parts && evidence.hints & kind::FALSE != 0 {
            atoms.push("#f".into());
        }
        atoms.dedup();
        atoms
    }

    /// Procedures that take constant time.
    fn procedures(&self, of: Type) -> Vec<String> {
        let (types, is_scheme) = (&self.types, self.lab.core().is_scheme());
        let Some(arity) = types.of(of).arity else { return vec!["+".into(), "list".into()] };
        let parameters: Vec<_> =
            (0..arity).map(|index| types.get(of, Part::Parameter(index))).collect();
        if parameters.contains(&Some(types.find(of))) {
            // A procedure that is passed to itself is the one being explained.
            return vec![self.name.clone()];
        }
        let names: Vec<String> = match arity {
            1 => vec!["x".into()],
            _ => (b'a'..=b'm').take(arity).map(|letter| char::from(letter).into()).collect(),
        };
        let lambda = |body: &str| format!("(lambda ({}) {body})", names.join(" "));
        let operator =
            |name: &str| if is_scheme { name.to_owned() } else { lambda(&format!("({name} a b)")) };
        let result = types.get(of, Part::Result);
        let is_plain = |it: &Option<Type>| it.is_none_or(|it| self.may_be_number(it));
        let takes_numbers = parameters.iter().all(is_plain);
        let mut all = Vec::new();
        if result.is_some_and(|it| types.has(it, kind::FALSE) && types.of(it).needs == 0) {
            if arity == 2 && is_scheme {
                all.extend(
                    if takes_numbers { &["<", ">"][..] } else { &["equal?"] }
                        .iter()
                        .map(|&it| it.to_owned()),
                );
            }
            all.extend([lambda("#t"), lambda("#f")]);
            return all;
        }
        if arity == 2 && takes_numbers && is_plain(&result) {
            all.push(operator("+"));
        }
        let passed_on = parameters.iter().rposition(|it| it.is_some() && *it == result);
        let echo = passed_on.or(arity.checked_sub(1).filter(|_| is_plain(&result)));
        all.extend(echo.and_then(|index| names.get(index)).map(|name| lambda(name)));
        if arity == 1 && takes_numbers && passed_on.is_some() {
            all.extend([lambda("(+ x 1)"), lambda("(- x 1)")]);
        }
        if passed_on.is_none() && !(takes_numbers && is_plain(&result) && arity > 0) {
            all.push(lambda(&self.small(result, PRESENT, 2)));
        }
        all
    }
}
