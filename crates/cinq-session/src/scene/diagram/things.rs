//! The objects of a diagram. Each is drawn once, where it is first met.

use cinq::Value;
use cinq::inspect::{self, ObjectKey, Shape};

use super::frames::{Sketch, label};
use super::model::{Cell, Form, Pointer, Thing};
use crate::text::{counted, cut, grouped};

/// The most characters in a cell, a procedure's body, any other box, and a value in a sentence.
const CELL: usize = 22;
const BODY: usize = 52;
const LINE: usize = 34;
pub const SAID: usize = 60;

/// A thing that has said this many bytes of what it shares only adds that there is more.
const MOST_SAID: usize = 240;
const MORE_IS_SHARED: &str = " More of its items are shared.";

/// A list or row has its last few items, and its first few hundred while the diagram has room.
pub const LAST_ITEMS: usize = 3;
const FIRST_ITEMS: [usize; 2] = [200, 12];
const ITEMS: usize = 600;

/// A part of a thing that is an object, and that has not yet been given its pointer.
pub struct Unfilled<'a> {
    pub thing: usize,
    /// Its index among the items that are drawn, or none for the last cdr of a list.
    pub item: Option<usize>,
    pub value: Value<'a>,
}

impl<'a> Sketch<'a> {
    /// The cell for `value`, and words such as `is 3` or `points to a list …`. If it is an object
    /// that has not been met, it is drawn under `name`.
    pub fn cell(&mut self, value: Value<'a>, name: &str) -> (Cell, String) {
        let key = ObjectKey::of(value);
        if let Some(&pointer) = key.and_then(|key| self.found.places.get(&key)) {
            return (Cell::Pointer(pointer), format!("points to {}", self.refer_to(pointer)));
        }
        let index = self.diagram.things.len();
        let Some(key) = key.filter(|_| index < self.most_things) else {
            let verb = if key.is_some() { "points to" } else { "is" };
            return (
                Cell::Text(value.abbreviated(CELL)),
                format!("{verb} {}", value.abbreviated(SAID)),
            );
        };
        self.found.places.insert(key, Pointer(index, 0));
        let form = Form::Other { title: String::new(), env: None };
        self.diagram.things.push(Thing { name: name.into(), says: String::new(), form });
        let (form, description) = self.form(value, index);
        self.diagram.things[index].form = form;
        (Cell::Pointer(Pointer(index, 0)), format!("points to {description}"))
    }

    /// Words for what is already drawn.
    pub fn refer_to(&self, Pointer(thing, pair): Pointer) -> String {
        let name = &self.diagram.things[thing].name;
        match (self.chains.contains_key(&thing), pair) {
            (true, _) => format!("pair {} of {name}", grouped(pair + 1)),
            _ => format!("the same object as {name}"),
        }
    }

    fn form(&mut self, value: Value<'a>, index: usize) -> (Form, String) {
        let other = |title: String, env| Form::Other { title: cut(&title, LINE), env };
        match inspect::shape(value) {
            Shape::Pair => self.list(value, index),
            Shape::Procedure(lambda, env) => {
                let env = env.map(|env| self.point_to(env));
                let (parameters, body) =
                    (inspect::parameters(lambda, SAID), inspect::body(lambda, SAID));
                let home = env.as_deref().unwrap_or("that of its caller");
                let says = format!(
                    "a procedure with parameters ({parameters}) and body {body}, whose environment is {home}"
                );
                let (parameters, body) = (cut(&parameters, CELL), cut(&body, BODY));
                (Form::Procedure { parameters, body, env }, says)
            }
            Shape::Row { title, length, fields } => {
                let first = self.first_items().min(length);
                let positions =
                    (0..first).chain(length.saturating_sub(LAST_ITEMS).max(first)..length);
                let values = positions.filter_map(|at| Some((at, inspect::item(value, at)?)));
                let items = self.items(index, values.collect());
                let says = format!(
                    "a {title} of {}, {}",
                    counted(length, "item"),
                    value.abbreviated(SAID)
                );
                let fields = fields.into_iter().take(first).map(label).collect();
                (Form::Row { title: label(title), length, items, fields }, says)
            }
            Shape::Continuation(_, top) => {
                let waiting = top.map_or("□".into(), |frame| frame.waiting());
                let says = format!("a continuation whose top frame is {waiting}");
                (other(format!("continuation {}", around_hole(&waiting)), None), says)
            }
            Shape::Delayed(exp, env) => {
                let (text, env) = (exp.abbreviated(SAID), self.point_to(env));
                let says = format!("the delayed operand {text}, whose environment is {env}");
                (other(format!("delayed {text}"), Some(env)), says)
            }
            Shape::Location(variable, env) => {
                let env = self.point_to(env);
                let says = format!("the location of {} in {env}", label(&variable));
                (other(format!("location of {variable}"), Some(env)), says)
            }
            Shape::Atom => (other(value.abbreviated(LINE), None), value.abbreviated(SAID)),
        }
    }

    /// How many items may be drawn from the start of the next list or row.
    pub fn first_items(&self) -> usize {
        FIRST_ITEMS[usize::from(self.items_drawn > ITEMS)]
    }

    /// The cells of a thing. What hangs from the middle of a long one is drawn last, if at all.
    pub fn items(&mut self, thing: usize, values: Vec<(usize, Value<'a>)>) -> Vec<(usize, Cell)> {
        self.items_drawn += values.len();
        let middle = FIRST_ITEMS[1]..values.len().saturating_sub(LAST_ITEMS);
        let cells = values.into_iter().enumerate().map(|(item, (position, value))| {
            (
                position,
                self.part(Unfilled { thing, item: Some(item), value }, !middle.contains(&item)),
            )
        });
        cells.collect()
    }

    pub fn fill_item(&mut self, Unfilled { thing, item, value }: Unfilled<'a>) {
        let Thing { name, form, .. } = &self.diagram.things[thing];
        let way = match (form, item) {
            (Form::List { items, .. } | Form::Row { items, .. }, Some(item)) => {
                format!("item {} of {}", grouped(items[item].0 + 1), cut(name, SAID))
            }
            _ => format!("the last cdr of {}", cut(name, SAID)),
        };
        let count = self.diagram.things.len();
        let (cell, says) = self.cell(value, &way);
        // A new thing speaks for itself, and the holder of an old one says what it shares.
        if let Cell::Pointer(_) = cell {
            let speaker = if self.diagram.things.len() > count { count } else { thing };
            let said = &mut self.diagram.things[speaker].says;
            if said.len() < MOST_SAID {
                let gap = if said.is_empty() { "" } else { " " };
                *said += &format!("{gap}{}{} {says}.", way[..1].to_uppercase(), &way[1..]);
            } else if !said.ends_with(MORE_IS_SHARED) {
                *said += MORE_IS_SHARED;
            }
        }
        match (&mut self.diagram.things[thing].form, item) {
            (Form::List { items, .. } | Form::Row { items, .. }, Some(item)) => {
                items[item].1 = cell
            }
            (Form::List { tail, .. }, None) => *tail = cell,
            _ => {}
        }
    }

    /// The cell for a part of a thing. If it is an object, it is filled later.
    pub fn part(&mut self, part: Unfilled<'a>, is_urgent: bool) -> Cell {
        let value = part.value;
        if ObjectKey::of(value).is_some() {
            self.unfilled[usize::from(!is_urgent)].push_back(part);
        } else if !inspect::is_empty_list(value) {
            return Cell::Text(value.abbreviated(CELL));
        }
        Cell::EmptyList
    }
}

/// Shortens the text before the hole, so that the hole stays in sight.
fn around_hole(waiting: &str) -> String {
    let (before, after) = waiting.split_at(waiting.find('□').unwrap_or(0));
    cut(before, 14) + after
}
