//! The parts of a value, a page at a time, for views that unfold it.

use std::ops::Range;

use cinq_machine::heap::{Heap, Object, Promise};
use cinq_machine::value::Value as Raw;

use crate::{Env, Value};

/// The most characters of a key that names a child.
const KEY_WIDTH: usize = 40;

/// A part of a value, with its name.
type Child<'m> = (String, Value<'m>);

impl<'m> Value<'m> {
    /// Whether it has any [children](Value::children). This is quick however large it is.
    pub fn has_children(&self) -> bool {
        !self.children(0..1).is_empty()
    }

    /// How many [children](Value::children) it has. A list is walked to find out.
    pub fn child_count(&self) -> usize {
        let heap = &self.machine.core.heap;
        match heap.object(self.value) {
            _ if heap.pair(self.value).is_some() => {
                let (pairs, tail) = spine(heap, self.value, usize::MAX);
                pairs + usize::from(tail != Raw::Nil)
            }
            Some(Object::Vector(items) | Object::Values(items)) => items.len(),
            Some(Object::Bytevector(bytes)) => bytes.len(),
            Some(Object::Table(table)) => table.entries().len(),
            _ => self.fields().len(),
        }
    }

    /// Its children with these numbers, counted from 0, each with a name.
    ///
    /// | value | children | their names |
    /// |---|---|---|
    /// | list, vector, bytevector | the items | `0`, `1`, … |
    /// | dotted or circular list | each pair's item once, then what follows | `0`, `1`, …, `tail` |
    /// | hash table | the values | their keys |
    /// | record, box, error object, forced promise | the fields | the fields' names |
    /// | closure | the local variables that it closes over | the variables' names |
    ///
    /// ```
    /// let mut machine = cinq::Machine::load("(iota 1000000)")?;
    /// machine.run(100);
    /// let page = machine.val().unwrap().children(20..22);
    /// assert_eq!((&*page[1].0, page[1].1.as_integer()), ("21", Some(21)));
    /// # Ok::<(), cinq::Error>(())
    /// ```
    pub fn children(&self, range: Range<usize>) -> Vec<Child<'m>> {
        let (machine, heap) = (self.machine, &self.machine.core.heap);
        let numbered = |item: &dyn Fn(usize) -> Option<Raw>| {
            let child = |index: usize| Some((index.to_string(), machine.view(item(index)?)));
            range.clone().map_while(child).collect()
        };
        match heap.object(self.value) {
            _ if heap.pair(self.value).is_some() => self.items(range),
            Some(Object::Vector(items) | Object::Values(items)) => {
                numbered(&|index| items.get(index).copied())
            }
            Some(Object::Bytevector(bytes)) => {
                numbered(&|index| bytes.get(index).map(|&byte| Raw::Int(byte.into())))
            }
            Some(Object::Table(table)) => {
                let entries = range.map_while(|position| table.entry(position));
                let name = |key| machine.view(key).abbreviated(KEY_WIDTH);
                entries.map(|(key, value)| (name(key), machine.view(value))).collect()
            }
            _ => self.fields().into_iter().take(range.end).skip(range.start).collect(),
        }
    }

    fn items(&self, range: Range<usize>) -> Vec<Child<'m>> {
        let (machine, heap) = (self.machine, &self.machine.core.heap);
        let (pairs, tail) = spine(heap, self.value, range.end);
        let items = heap.items(self.value).enumerate().take(pairs.min(range.end)).skip(range.start);
        let items = items.map(|(index, item)| (index.to_string(), machine.view(item)));
        let has_tail = tail != Raw::Nil && range.contains(&pairs);
        items.chain(has_tail.then(|| ("tail".to_owned(), machine.view(tail)))).collect()
    }

    /// The children of a value that has only as many as the program's text names.
    fn fields(&self) -> Vec<Child<'m>> {
        let (machine, heap) = (self.machine, &self.machine.core.heap);
        let named = |names: &[&str], values: &[Raw]| {
            let fields = names.iter().zip(values);
            fields.map(|(&name, &value)| (name.to_owned(), machine.view(value))).collect()
        };
        match (self.value, heap.object(self.value)) {
            (Raw::Closure(closure), _)
                if !machine.core.code[heap.closures[closure].lambda].library =>
            {
                Env { machine, env: heap.closures[closure].env }
                    .locals()
                    .into_iter()
                    .map(|(name, value)| (name.to_owned(), value))
                    .collect()
            }
            (_, Some(Object::Record { of, fields })) => match &heap.objects[*of] {
                Object::RecordType(of) => {
                    named(&of.fields.iter().map(|name| &**name).collect::<Vec<_>>(), fields)
                }
                _ => Vec::new(),
            },
            (_, Some(Object::MutablePair(fields))) => named(&["car", "cdr"], fields),
            (_, Some(&(Object::Box(value) | Object::Promise(Promise::Forced(value))))) => {
                named(&["value"], &[value])
            }
            (_, Some(Object::Error(error))) => {
                named(&["message", "irritants"], &[error.message, error.irritants])
            }
            _ => Vec::new(),
        }
    }
}

/// The number of distinct pairs along the cdrs of `list`, and what follows the last of them. If
/// there are more than `enough`, it may stop early and give any number above that.
fn spine(heap: &Heap, list: Raw, enough: usize) -> (usize, Raw) {
    let cdr = |value| heap.pair(value).map(|pair| pair.cdr);
    // Brent's method: a cycle is found within three times the number of distinct pairs.
    let (mut at, mut count, mut anchor, mut anchored_at) = (list, 0, list, 0);
    while let Some(next) = cdr(at).filter(|_| count / 4 <= enough) {
        (at, count) = (next, count + 1);
        if at == anchor {
            let period = count - anchored_at;
            let pairs = || std::iter::successors(Some(list), |&pair| cdr(pair));
            let mut laps = pairs().zip(pairs().skip(period)).enumerate();
            let entry = laps.find(|(_, (first, again))| first == again);
            return entry.map_or((count, at), |(before, (entry, _))| (before + period, entry));
        } else if count.is_power_of_two() {
            (anchor, anchored_at) = (at, count);
        }
    }
    (count, at)
}
