//! Operands that are made of records and tuples: nested lists, trees, and things that hold them.

use cinq_machine::heap::Heap;

use super::atoms::{DEEPEST, PRESENT};
use super::{Choice, HOLE, Maker, Role, fill};
use crate::explain::SizeKind;
use crate::explain::usage::{Part, Type, Types, kind};

/// The most kinds of node and of leaf that trees are tried with.
const NODES: usize = 8;
const LEAVES: usize = 4;

/// One way to make a value: `text`, with a value of each of `fields` in place of each [`HOLE`].
struct Variant {
    text: String,
    fields: Vec<Option<Type>>,
}

impl Variant {
    fn applying(name: &str, fields: Vec<Option<Type>>) -> Variant {
        Variant { text: format!("({name}{})", format!(" {HOLE}").repeat(fields.len())), fields }
    }

    fn fill(&self, mut field: impl FnMut(usize, Option<Type>) -> String) -> String {
        let fields = self.fields.iter().enumerate().map(|(index, &of)| field(index, of));
        fill(&self.text, fields)
    }
}

impl Maker<'_> {
    /// The ways to make a value of `of`, the program's own first.
    fn variants(&self, of: Type) -> Vec<Variant> {
        let types = &self.types;
        let fields = |paths: &[Vec<Part>]| {
            paths.iter().map(|path| types.follow(of, path)).collect::<Vec<_>>()
        };
        let mut variants = Vec::new();
        for &record in &types.of(of).records {
            let makers = self.constructors.iter().filter(|it| it.record == Some(record));
            let fullest = makers.rev().max_by_key(|maker| maker.paths.len());
            variants.extend(fullest.map(|it| Variant::applying(&it.name, fields(&it.paths))));
        }
        let is_recursive = types.contains(of, of);
        let tags = types.get(of, Part::Car).map(|first| self.tags(first)).unwrap_or_default();
        for maker in
            self.constructors.iter().filter(|it| it.record.is_none() && !it.paths.is_empty())
        {
            // It must make the parts that the procedure takes apart, as far as can be told.
            let fields = fields(&maker.paths);
            let fits = fields.iter().flatten().count() * 2 > fields.len();
            let is_meant = match &maker.tag {
                Some(tag) => tags.contains(tag),
                None => !is_recursive || fields.contains(&Some(types.find(of))),
            };
            if fits && is_meant && variants.len() < NODES / 2 + types.of(of).records.len() {
                variants.push(Variant::applying(&maker.name, fields));
            }
        }
        let slots = types
            .of(of)
            .parts
            .iter()
            .filter_map(|it| if let Part::Slot(slot) = it.0 { Some(slot) } else { None });
        if let Some(last) = slots.max() {
            let fields = (0..=last).map(|slot| types.get(of, Part::Slot(slot))).collect();
            variants.push(Variant::applying("vector", fields));
        }
        if let Some(boxed) = types.get(of, Part::Boxed) {
            variants.push(Variant::applying("box", vec![Some(boxed)]));
        }
        // Unless it makes a tree's nodes, a constructor that fits may well do so by chance.
        let records = types.of(of).records.len().min(variants.len());
        let place = if is_recursive { variants.len() } else { records };
        variants.splice(place..place, self.tuples(of));
        variants
    }

    /// The lists of a fixed length that `of` may be, with each tag that they may start with.
    fn tuples(&self, of: Type) -> Vec<Variant> {
        let (types, (car, cdr)) = (&self.types, self.pair_parts(of));
        let is_pair = |it: Type| types.get(it, car).or(types.get(it, cdr)).is_some();
        let (mut items, mut rest, mut lengths) = (Vec::new(), Some(types.find(of)), Vec::new());
        while let Some(pair) = rest.filter(|&it| is_pair(it) && items.len() < 8) {
            let is_own = types.get(pair, cdr) == Some(pair) || types.same(pair, of);
            if !items.is_empty() && is_own {
                break;
            } else if !items.is_empty() && types.has(pair, kind::NULL) {
                lengths.push((items.len(), None));
            }
            items.push(types.get(pair, car));
            rest = types.get(pair, cdr);
        }
        let is_end = |it: &Type| {
            !is_pair(*it)
                && types.of(*it).needs == 0
                && types.of(*it).records.is_empty()
                && !types.has(*it, kind::NUMBER)
        };
        lengths.insert(0, (items.len(), rest.filter(|it| !is_end(it))));
        let Some(&first) = items.first() else { return Vec::new() };
        let tags = first.map(|first| self.tags(first)).unwrap_or_default();
        // A lone tag, such as `else`, only marks the exception.
        let is_tag_only = tags.len() > 1 && first.is_some_and(|it| !types.same(it, of));
        let heads = tags.into_iter().chain((!is_tag_only).then(|| HOLE.to_owned()));
        let mut variants = Vec::new();
        for head in heads {
            for &(length, tail) in &lengths {
                let mut texts = vec![HOLE.to_owned(); length];
                texts[0].clone_from(&head);
                let mut fields = items[usize::from(head != HOLE)..length].to_vec();
                fields.extend(tail.map(Some));
                let cons = if car == Part::Car { "cons" } else { "mcons" };
                let text = match tail {
                    None => self.list_literal(of, &texts),
                    Some(_) => texts
                        .iter()
                        .rfold(HOLE.into(), |rest, item| format!("({cons} {item} {rest})")),
                };
                variants.push(Variant { text, fields });
            }
        }
        variants
    }

    fn leads_to(&self, from: Option<Type>, to: Type) -> bool {
        from.is_some_and(|from| self.types.same(from, to) || self.types.contains(from, to))
    }

    /// Small records and tuples of `of`. Those that need no other value of `of` come first.
    pub(super) fn small_structures(&self, of: Type, key: &str, depth: usize) -> Vec<String> {
        let mut variants = self.variants(of);
        variants.sort_by_key(|variant| variant.fields.iter().any(|&it| self.leads_to(it, of)));
        let is_leaf = |it: &&Variant| !it.fields.iter().any(|&field| self.leads_to(field, of));
        let is_record = self.types.contains(of, of) && !self.types.of(of).records.is_empty();
        let leaf = variants.first().filter(is_leaf).filter(|_| is_record);
        let leaf = leaf.map(|leaf| leaf.fill(|_, field| self.small(field, key, depth + 1)));
        let end = leaf.or_else(|| self.atoms(of, key).into_iter().next());
        let field = |_, field: Option<Type>| match field.filter(|_| self.leads_to(field, of)) {
            Some(list) if self.list_of(list).is_some() && !self.types.same(list, of) => {
                self.empty_list().into()
            }
            Some(inner) if self.types.same(inner, of) => {
                end.clone().unwrap_or_else(|| key.to_owned())
            }
            _ => self.small(field, key, depth + 1),
        };
        // Only the first is used deep inside another.
        let count = if depth < DEEPEST { LEAVES } else { 1 };
        variants.iter().take(count).map(|variant| variant.fill(field)).collect()
    }

    /// Lists that are nested n deep, to the left and to the right.
    pub(super) fn nested_lists(&self, of: Type) -> Vec<Choice> {
        let atom = self.atoms(of, "i").into_iter().find(|it| it != self.empty_list());
        let atom = atom.unwrap_or_else(|| "i".into());
        let nodes =
            [["t".into(), atom.clone()], [atom, "t".into()]].map(|it| self.list_literal(of, &it));
        nodes.iter().map(|node| self.chain(node, self.empty_list())).collect()
    }

    /// `node`, n times around `leaf`. In `node`, `t` is the part so far and `i` counts up.
    fn chain(&self, node: &str, leaf: &str) -> Choice {
        let text = match self.lab.core().is_scheme() {
            true => format!("(do ((i 0 (+ i 1)) (t {leaf} {node})) ((= i n) t))"),
            false => format!(
                "(letrec up (lambda (i t) (if (= i n) t (up (+ i 1) {node}))) (up 0 {leaf}))"
            ),
        };
        Choice::new(text, Role::Grows(SizeKind::Levels))
    }

    /// A value of `field` that holds values of `tree`, with a [`HOLE`] for each of them.
    fn branch(&self, field: Option<Type>, tree: Type, depth: usize) -> String {
        let Some(of) = field.filter(|_| self.leads_to(field, tree) && depth <= DEEPEST) else {
            return self.small(field, "i", depth + 1);
        };
        if self.types.same(of, tree) {
            return HOLE.into();
        } else if let Some(item) =
            self.list_of(of).filter(|_| self.types.get(of, Part::Cdr) == Some(of))
        {
            let item = self.branch(item, tree, depth + 1);
            return self.list_literal(of, &[item.clone(), item]);
        }
        let mut variants = self.variants(of).into_iter();
        let variant = variants.find(|it| it.fields.iter().any(|&inner| self.leads_to(inner, tree)));
        variant.map_or("i".into(), |it| it.fill(|_, inner| self.branch(inner, tree, depth + 1)))
    }

    /// Trees of `of` if it is recursive, and else records or tuples whose contents grow.
    pub(super) fn growing_structures(&self, of: Type, depth: usize) -> Vec<Choice> {
        let variants = self.variants(of);
        let is_node = |variant: &&Variant| variant.fields.iter().any(|&it| self.leads_to(it, of));
        let nodes: Vec<&Variant> = variants.iter().filter(is_node).take(NODES).collect();
        let mut choices = Vec::new();
        for (rank, leaf) in self.leaves(of, depth).iter().enumerate() {
            for node in &nodes {
                let trees = self.trees(node, leaf, of, depth).into_iter();
                choices.extend(trees.map(|tree| Choice { is_reserve: rank > 0, ..tree }));
            }
        }
        if !nodes.is_empty() {
            return choices;
        }
        for variant in variants.iter().take(3) {
            let inner = |field: &Option<Type>| {
                field.map(|it| self.growing(it, depth + 1)).unwrap_or_default()
            };
            let growing: Vec<Vec<Choice>> = variant.fields.iter().map(inner).collect();
            // All the fields that can grow do so together.
            for family in 0..growing.iter().map(Vec::len).max().unwrap_or(0).min(12) {
                let chosen = |index: usize| growing[index].get(family).or(growing[index].first());
                let text = variant.fill(|index, field| {
                    chosen(index)
                        .map_or_else(|| self.small(field, PRESENT, depth + 1), |it| it.text.clone())
                });
                let Some(lead) = growing.iter().find_map(|choices| choices.get(family)) else {
                    continue;
                };
                let role = if lead.role == Role::Grows(SizeKind::Length) {
                    Role::Grows(SizeKind::Contents)
                } else {
                    lead.role
                };
                choices.push(Choice { is_reserve: lead.is_reserve, ..Choice::new(text, role) });
            }
        }
        choices
    }

    fn leaves(&self, of: Type, depth: usize) -> Vec<String> {
        let (atoms, records) =
            (self.atoms(of, PRESENT), self.small_structures(of, PRESENT, depth + 1));
        let has_leaf_record = self.variants(of).iter().any(|it| {
            !it.fields.iter().any(|&field| self.leads_to(field, of))
                && !self.types.of(of).records.is_empty()
        });
        let mut leaves = match has_leaf_record {
            true => [records, self.tags(of), atoms].concat(),
            false => [atoms, self.tags(of), records].concat(),
        };
        // Where the code only asks whether it has a node, anything else ends the tree.
        leaves.extend([self.empty_list().to_owned(), "#f".to_owned()]);
        let mut seen = rustc_hash::FxHashSet::default();
        leaves.retain(|leaf| seen.insert(leaf.clone()));
        leaves.truncate(LEAVES);
        leaves
    }

    /// A tree with keys in its nodes is tried balanced, as a search tree is meant to be. Others
    /// are also tried leaning to each side.
    fn trees(&self, variant: &Variant, leaf: &str, of: Type, depth: usize) -> Vec<Choice> {
        let node = variant.fill(|_, field| self.branch(field, of, depth + 1));
        let holes = node.matches(HOLE).count();
        let with = |first: &str, second: &str| {
            fill(
                &node,
                [first, second].into_iter().chain(std::iter::repeat(leaf)).map(String::from),
            )
        };
        let is_key = |&field: &Option<Type>| !self.leads_to(field, of);
        let has_children_list = variant.fields.iter().flatten().any(|&it| {
            !self.types.same(it, of) && self.list_of(it).is_some() && self.leads_to(Some(it), of)
        });
        // A datatype of many variants is a syntax, whatever one of them looks like.
        let is_syntax = self.types.of(of).records.len() > 3;
        let is_search_tree =
            holes == 2 && !is_syntax && variant.fields.iter().any(is_key) && !has_children_list;
        let mut choices = Vec::new();
        if !is_search_tree && holes > 0 {
            choices.push(self.chain(&with("t", leaf), leaf));
            choices.extend((holes > 1).then(|| self.chain(&with(leaf, "t"), leaf)));
        }
        if holes > 1 {
            let node = with("(grow lo i)", "(grow (+ i 1) hi)");
            let text = format!(
                "(let grow ((lo 0) (hi n)) (if (>= lo hi) {leaf} (let ((i (quotient (+ lo hi) 2))) {node})))"
            );
            choices.push(Choice::new(text, Role::Grows(SizeKind::BalancedNodes)));
        }
        choices
    }
}

/// A walk down one side of a tree never shows that the other side is a tree too. This says so, if
/// an example has a subtree there, or the node is laid out as a tree's is and not as a list's.
pub(super) fn add_other_child(types: &mut Types, tree: Type, heap: &Heap) {
    let sides = [&[Part::Cdr, Part::Car][..], &[Part::Cdr, Part::Cdr, Part::Car]];
    let mut places: Vec<Vec<Part>> = sides.map(Vec::from).into();
    // In a node with two items of its own, the children come one place later.
    if types.follow(tree, &[Part::Cdr, Part::Cdr, Part::Cdr, Part::Car]).is_some() {
        places.iter_mut().for_each(|place| place.insert(0, Part::Cdr));
    }
    if let [record] = types.of(tree).records[..] {
        let count = heap.record_type(record).map_or(0, |it| it.fields.len());
        places =
            (0..count).filter(|_| count >= 3).map(|it| vec![Part::Field(record, it)]).collect();
    } else if types
        .get(tree, Part::Car)
        .is_some_and(|it| types.same(it, tree) || types.has(it, kind::SYMBOL))
        || types.contains(tree, tree)
            && types.follow(tree, &[Part::Cdr, Part::Cdr]) == types.get(tree, Part::Cdr)
    {
        return;
    }
    let is_child = |place: &&Vec<Part>| types.follow(tree, place) == Some(types.find(tree));
    let [walked] = places.iter().filter(is_child).collect::<Vec<_>>()[..] else { return };
    let others = || places.iter().filter(|&place| place != walked);
    let is_shown = |place: &&Vec<Part>| {
        types.follow(tree, place).map(|it| types.of(it)).is_some_and(|it| {
            let is_like = it.records == types.of(tree).records && !it.parts.is_empty();
            it.needs == 0 && (is_like || (it.hints != 0 && it.hints & kind::ATOMS == 0))
        })
    };
    let next = places.iter().skip_while(|&place| place != walked).nth(1);
    let beside = next.or(places.first().filter(|_| types.of(tree).records.is_empty()));
    let is_unused = |place: &&Vec<Part>| types.follow(tree, place).is_none();
    if let Some(place) = others().find(is_shown).or(beside.filter(is_unused)) {
        let other = place.iter().fold(tree, |at, &part| types.part(at, part));
        types.unify(other, tree);
    }
}
