//! Which differences between two public APIs can stop a program from compiling.

use std::collections::HashMap;

use crate::items::Item;

/// A sentence for each way in which `current` breaks a program written against `released`.
pub fn between(released: &[Item], current: &[Item]) -> Vec<String> {
    let (before, after) = (by_declaration(released), by_declaration(current));
    let mut breaks = Vec::new();
    for old in released.iter().filter(|item| is_promise(item)) {
        match after.get(&declaration(old)) {
            None => breaks.push(format!("removed or changed: {}", old.text)),
            Some(new) if old.exhaustive && !new.exhaustive => {
                breaks.push(format!("gained a private member: {}", old.text));
            }
            Some(_) => {}
        }
    }
    for new in current.iter().filter(|item| item.required) {
        let is_listed = |old: &Item| old.exhaustive && old.text == new.parent;
        if !before.contains_key(&declaration(new)) && released.iter().any(is_listed) {
            breaks.push(format!(
                "added to `{}`, whose members programs list: {}",
                new.parent, new.text
            ));
        }
    }
    breaks
}

fn declaration(item: &Item) -> (&str, &str) {
    (&item.parent, &item.text)
}

fn by_declaration(items: &[Item]) -> HashMap<(&str, &str), &Item> {
    items.iter().map(|item| (declaration(item), item)).collect()
}

/// A program cannot rely on a trait being absent, nor on a trait that stable Rust cannot name.
fn is_promise(item: &Item) -> bool {
    let exempt = [" !core::", "core::marker::Freeze", "core::marker::UnsafeUnpin"];
    !(item.text.starts_with("impl") && exempt.iter().any(|text| item.text.contains(text)))
}
