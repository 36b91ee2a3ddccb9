//! Operands whose length is n: lists, strings, vectors, streams and tables.

use super::atoms::{DEEPEST, PRESENT};
use super::{Choice, Maker, Role};
use crate::explain::SizeKind;
use crate::explain::usage::{Part, Type, kind};

/// Stands for a number in [`Choice::sample`].
pub const MAGNITUDE: &str = "\u{2}";

/// The item at each place `i` of a family of sequences, and a shorter way to make it of numbers.
const FAMILIES: [(&str, &[&str]); 7] = [
    ("i", &["(iota n)", "(range n)"]),
    ("(- n i)", &["(iota n n -1)", "(range n 0 -1)"]),
    (PRESENT, &[]),
    // It shares no item with the others.
    ("(+ n i 1)", &["(iota n (+ n 1))"]),
    ("(modulo (* (+ i 7) i 7919) 10007)", &[]),
    ("(- -2 i)", &["(iota n -2 -1)"]),
    ("0", &[]),
];

/// The families for when the size of an item would hide the effect of the length.
const SMALL_FAMILIES: [(&str, &[&str]); 3] =
    [("(+ 1 (modulo i 8))", &[]), ("7", &[]), (PRESENT, &[])];

/// How a stream holds its rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stream {
    /// A pair of an item and a promise.
    Promise,
    /// A pair of an item and a procedure.
    Procedure,
    /// A procedure that gives a pair of an item and the rest.
    Thunk,
}

impl Maker<'_> {
    /// The type of the items, if `of` is a list. It may have a few items of its own in front.
    pub(super) fn list_of(&self, of: Type) -> Option<Option<Type>> {
        let (car, cdr) = self.pair_parts(of);
        let spine: Vec<Type> =
            std::iter::successors(Some(self.types.find(of)), |&it| self.types.get(it, cdr))
                .take(9)
                .collect();
        (spine.len() == 9).then(|| spine.iter().rev().find_map(|&pair| self.types.get(pair, car)))
    }

    pub(super) fn pair_parts(&self, of: Type) -> (Part, Part) {
        let is_mutable =
            self.types.get(of, Part::MutableCdr).or(self.types.get(of, Part::MutableCar));
        if is_mutable.is_some() {
            (Part::MutableCar, Part::MutableCdr)
        } else {
            (Part::Car, Part::Cdr)
        }
    }

    /// Whether the items of the list `of` do not lead back to it.
    pub(super) fn is_flat(&self, of: Type) -> bool {
        let leads_back = |item| self.types.same(item, of) || self.types.contains(item, of);
        self.list_of(of).is_some_and(|item| !item.is_some_and(leads_back))
    }

    pub(super) fn stream_of(&self, of: Type) -> Option<(Stream, Option<Type>)> {
        let loops = |path: &[Part]| {
            let next = |from| self.types.follow(from, path);
            next(of).is_some_and(|rest| {
                next(rest) == Some(rest) || next(rest) == Some(self.types.find(of))
            })
        };
        let item = self.types.get(of, Part::Car);
        if self.list_of(of).is_some() {
            // An evaluator's data may be lists and procedures too, and that makes no stream.
            None
        } else if loops(&[Part::Cdr, Part::Promised]) {
            Some((Stream::Promise, item))
        } else if loops(&[Part::Cdr, Part::Result]) {
            Some((Stream::Procedure, item))
        } else {
            let item = self.types.follow(of, &[Part::Result, Part::Car]);
            loops(&[Part::Result, Part::Cdr]).then_some((Stream::Thunk, item))
        }
    }

    /// Mini has no empty list, so its programs end a list with 0.
    pub(super) fn empty_list(&self) -> &'static str {
        if self.lab.core().is_scheme() { "'()" } else { "0" }
    }

    /// A list of `items`, made of the sort of pair that `of` is.
    pub(super) fn list_literal(&self, of: Type, items: &[String]) -> String {
        let cons = if self.pair_parts(of).0 == Part::Car { "cons" } else { "mcons" };
        if cons == "cons" && self.lab.core().is_scheme() {
            return format!("(list {})", items.join(" "));
        }
        items.iter().rfold(self.empty_list().into(), |rest, item| format!("({cons} {item} {rest})"))
    }

    /// A list of n items, each of which is `item` for its place `i`.
    fn tabulate(&self, item: &str, varies: bool, cons: &str) -> String {
        let has = |name| cons == "cons" && self.lab.has(name);
        if !self.lab.core().is_scheme() {
            format!("(letrec from (lambda i (if (= i n) 0 (cons {item} (from (+ i 1))))) (from 0))")
        } else if !varies && has("make-list") {
            format!("(make-list n {item})")
        } else if has("map") && has("iota") {
            format!("(map (lambda (i) {item}) (iota n))")
        } else if has("build-list") {
            format!("(build-list n (lambda (i) {item}))")
        } else {
            format!("(do ((i (- n 1) (- i 1)) (items '() ({cons} {item} items))) ((< i 0) items))")
        }
    }

    /// Lists of n values of `item`, in the orders that bring out a worst case.
    fn lists(&self, item: Option<Type>, cons: &str, depth: usize) -> Vec<Choice> {
        let grows = |text| Choice::new(text, Role::Grows(SizeKind::Length));
        let spell = |key: &str| self.small(item, key, depth + 1);
        let families = if self.has_small_items { &SMALL_FAMILIES[..] } else { &FAMILIES };
        let is_number = spell("i") == "i";
        // Only numbers have a sign, and items that nothing looks at need no order.
        let is_examined = item.is_some_and(|item| {
            let evidence = self.types.of(item);
            evidence.needs | evidence.hints != 0
                || !evidence.peers.is_empty()
                || !evidence.parts.is_empty()
        });
        let count = match (is_examined, is_number) {
            (false, _) => 1,
            (true, false) => 5,
            (true, true) => families.len(),
        };
        let sample = format!("(let ((n 4)) {})", self.tabulate(&spell(MAGNITUDE), false, cons));
        let mut choices = Vec::new();
        for (index, &(key, short)) in families.iter().enumerate() {
            let is_known = |text: &&&str| self.lab.has(text[1..].split(' ').next().unwrap_or(""));
            let short = short.iter().find(is_known).filter(|_| is_number && cons == "cons");
            let text = short.map_or_else(
                || self.tabulate(&spell(key), key.contains('i'), cons),
                |&it| it.into(),
            );
            choices.push(Choice {
                sample: Some(sample.clone()),
                is_reserve: index >= count,
                ..grows(text)
            });
        }
        let Some(item) = item else { return choices };
        // An item that may hold more items is for the nested lists to try.
        let others = if self.types.contains(item, item) {
            self.atoms(item, "i")
        } else {
            self.smalls(item, "i", depth + 1)
        };
        let others = others.into_iter().skip(1).take(3);
        choices.extend(others.map(|other| grows(self.tabulate(&other, true, cons))));
        choices.extend(
            self.tags(item).iter().take(3).map(|tag| grows(self.tabulate(tag, false, cons))),
        );
        choices
    }

    /// Operands of the type `of` that grow with n, other than numbers.
    pub(super) fn growing(&self, of: Type, depth: usize) -> Vec<Choice> {
        let types = &self.types;
        let wrap = |name: &str, choice: Choice| {
            let wrapped = |text: &str| format!("({name} {text})");
            Choice {
                text: wrapped(&choice.text),
                sample: choice.sample.as_deref().map(wrapped),
                ..choice
            }
        };
        if depth > DEEPEST {
            Vec::new()
        } else if let Some((stream, item)) = self.stream_of(of) {
            let cell = cell(stream, &self.small(item, "i", depth + 1));
            let text = format!("(let from ((i 1)) (if (> i n) '() {cell}))");
            vec![Choice::new(text, Role::Grows(SizeKind::Length))]
        } else if self.is_procedure(of) {
            Vec::new()
        } else if let Some(item) = self.list_of(of) {
            self.growing_lists(of, item, depth)
        } else if let Some(item) = types.get(of, Part::Item) {
            let rows = self.matrix(item, depth).into_iter();
            rows.chain(self.lists(Some(item), "cons", depth))
                .map(|it| wrap("list->vector", it))
                .collect()
        } else if let Some(member) = types.get(of, Part::Member) {
            self.lists(Some(member), "cons", depth)
                .into_iter()
                .take(1)
                .map(|it| wrap("list->set", it))
                .collect()
        } else if let Some(key) = types.get(of, Part::Key) {
            let (key, entry) = (Some(key), types.get(of, Part::Entry));
            let [key, entry] = [key, entry].map(|part| self.small(part, "i", depth + 1));
            let tables =
                self.tables(of, &self.tabulate(&format!("(cons {key} {entry})"), true, "cons"));
            tables
                .into_iter()
                .flatten()
                .map(|it| Choice::new(it, Role::Grows(SizeKind::Contents)))
                .collect()
        } else if types.of(of).parts.is_empty() && types.of(of).records.is_empty() {
            if types.of(of).needs & kind::STRING != 0 { self.strings() } else { Vec::new() }
        } else {
            self.growing_structures(of, depth)
        }
    }

    fn growing_lists(&self, of: Type, item: Option<Type>, depth: usize) -> Vec<Choice> {
        let (car, cdr) = self.pair_parts(of);
        let cons = if car == Part::Car { "cons" } else { "mcons" };
        let mut choices = self.lists(item, cons, depth);
        let has_head = self.types.follow(of, &[cdr]) != Some(self.types.find(of));
        if has_head {
            // As in a table that starts with a tag, or a tree that starts with its label.
            choices.extend(self.growing_structures(of, depth));
        }
        let Some(item) = item else { return choices };
        if self.types.same(item, of) {
            choices.extend(self.nested_lists(of));
        } else if !self.is_flat(of) && !has_head {
            let trees = self.growing_structures(item, depth + 1).into_iter();
            choices.extend(
                trees.map(|tree| Choice { text: self.list_literal(of, &[tree.text]), ..tree }),
            );
        } else {
            choices.extend(self.matrix(item, depth));
        }
        choices
    }

    /// A list of n rows of n items each, if `row` is a sequence of numbers.
    fn matrix(&self, row: Type, depth: usize) -> Option<Choice> {
        let item = self.list_of(row).or(self.types.get(row, Part::Item).map(Some))?;
        let is_reserve = !self.types.has(row, kind::ROW) && self.list_of(row).is_some();
        let row = self.growing(row, depth + 1).into_iter().next()?;
        let text = self.tabulate(&row.text, true, "cons");
        let is_numeric = item.is_none_or(|item| self.may_be_number(item));
        is_numeric.then(|| Choice { is_reserve, ..Choice::new(text, Role::Grows(SizeKind::Side)) })
    }

    fn strings(&self) -> Vec<Choice> {
        let mut texts = vec!["(make-string n #\\a)".to_owned()];
        let alternating = "(if (even? i) #\\a #\\space)";
        for item in ["(integer->char (+ 97 (modulo i 26)))", alternating] {
            texts.push(format!("(list->string {})", self.tabulate(item, true, "cons")));
        }
        let grows = |text: String| Choice::new(text, Role::Grows(SizeKind::Length));
        let others = ["1", "A", "(", "space"]
            .map(|it| grows(format!("(make-string n #\\{it})")).in_reserve());
        texts.into_iter().map(grows).chain(others).collect()
    }

    /// A list of n copies of the items of the list `example`.
    pub(super) fn copies_of(&self, example: &str) -> Option<Choice> {
        let text = format!("(apply append {})", self.tabulate(example, false, "cons"));
        self.lab
            .has("append")
            .then(|| Choice::new(text, Role::Grows(SizeKind::Length)).in_reserve())
    }

    /// For an operand of a procedure that nothing is known about.
    pub(super) fn any_sequence(&self) -> Vec<Choice> {
        let list = self.lists(None, "cons", 0).swap_remove(0);
        let vector = Choice { text: format!("(list->vector {})", list.text), sample: None, ..list };
        vec![list, self.strings().swap_remove(0), vector]
    }

    /// Tables of each sort that hold the association list `entries`, if `of` is a table or a set.
    pub(super) fn tables(&self, of: Type, entries: &str) -> Option<Vec<String>> {
        let makers: &[&str] =
            match (self.types.get(of, Part::Key), self.types.get(of, Part::Member)) {
                (Some(_), _) => &["make-hash", "make-immutable-hash", "alist->hash-table"],
                (_, Some(_)) => &["list->set"],
                _ => return None,
            };
        Some(
            makers
                .iter()
                .filter(|it| self.lab.has(it))
                .map(|it| format!("({it} {entries})"))
                .collect(),
        )
    }

    pub(super) fn endless_streams(&self, of: Type, depth: usize) -> Option<Vec<String>> {
        let (stream, item) = self.stream_of(of)?;
        let from = |start| {
            format!("(let from ((i {start})) {})", cell(stream, &self.small(item, "i", depth + 1)))
        };
        Some(vec![from(1), from(2)])
    }

    /// An expression that walks n items into the stream that `call` gives.
    pub(super) fn take(&self, stream: Stream, call: &str) -> String {
        let rest = match stream {
            Stream::Promise if self.lab.has("stream-ref") => {
                return format!("(stream-ref {call} n)");
            }
            Stream::Promise => "(force (cdr s))",
            Stream::Procedure => "((cdr s))",
            Stream::Thunk => "(cdr (s))",
        };
        format!("(do ((i 0 (+ i 1)) (s {call} {rest})) ((= i n) s))")
    }
}

/// A stream of `item` and then of `(from (+ i 1))`.
fn cell(stream: Stream, item: &str) -> String {
    match stream {
        Stream::Promise => format!("(cons {item} (delay (from (+ i 1))))"),
        Stream::Procedure => format!("(cons {item} (lambda () (from (+ i 1))))"),
        Stream::Thunk => format!("(lambda () (cons {item} (from (+ i 1))))"),
    }
}
