//! Reads the public items of a crate from rustdoc's JSON.

use std::collections::HashMap;
use std::error::Error;

use serde_json::Value;

/// A public type, function, field, variant or `impl`.
#[derive(Clone, Debug, Default)]
pub struct Item {
    /// Its declaration, with full paths, such as `pub fn cinq::Machine::steps(&self) -> u64`.
    pub text: String,
    /// The declaration that it belongs to.
    pub parent: String,
    /// Whether a program may list all of its members, as in a `match` or an `impl`.
    pub exhaustive: bool,
    /// Whether a program that lists the members of its parent has to list this one.
    pub required: bool,
}

/// Everything public in a crate, including which of its types are `Send`, `Sync` and so on.
pub fn read(path: &str) -> Result<Vec<Item>, Box<dyn Error>> {
    let api = public_api::Builder::from_rustdoc_json(path).omit_blanket_impls(true).build()?;
    let json: Value = serde_json::from_str(&std::fs::read_to_string(path)?)?;
    let texts: HashMap<_, _> = api.items().map(|item| (item.id(), item.to_string())).collect();
    let items = api.items().map(|item| {
        let text = item.to_string();
        let inner = &json["index"][item.id().0.to_string()]["inner"];
        Item {
            parent: item.parent_id().and_then(|id| texts.get(&id)).cloned().unwrap_or_default(),
            exhaustive: !text.contains("#[non_exhaustive]") && shows_every_member(inner),
            required: has_no_default(inner),
            text,
        }
    });
    Ok(items.collect())
}

fn shows_every_member(inner: &Value) -> bool {
    let kind = &inner["struct"]["kind"];
    ["enum", "variant", "trait"].iter().any(|key| inner.get(key).is_some())
        || kind == "unit"
        || kind["plain"]["has_stripped_fields"] == false
        || kind["tuple"].as_array().is_some_and(|fields| !fields.contains(&Value::Null))
}

fn has_no_default(inner: &Value) -> bool {
    ["variant", "struct_field", "assoc_type"].iter().any(|key| inner.get(key).is_some())
        || inner["function"]["has_body"] == false
        || inner.get("assoc_const").is_some_and(|constant| constant["value"].is_null())
}
