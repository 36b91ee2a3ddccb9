//! Tables whose entries show their numbers, so that a reader can follow a reference by eye.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The number of an entry.
pub type Id = u32;

/// A JSON object whose keys count from 0. They may come in any order.
pub struct Table<T>(pub Vec<T>);

impl<T: Serialize> Serialize for Table<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().enumerate())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Table<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

struct Entries<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
    type Value = Table<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a table of numbered entries")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Table<T>, A::Error> {
        let (mut entries, mut early) = (Vec::new(), BTreeMap::new());
        while let Some((id, entry)) = map.next_entry::<usize, T>()? {
            if id == entries.len() {
                entries.push(entry);
            } else if id < entries.len() || early.insert(id, entry).is_some() {
                return Err(A::Error::custom(format!("a table has two entries numbered {id}")));
            }
            while let Some(next) = early.remove(&entries.len()) {
                entries.push(next);
            }
        }
        if !early.is_empty() {
            return Err(A::Error::custom(format!("a table lacks entry {}", entries.len())));
        }
        Ok(Table(entries))
    }
}

impl<T: JsonSchema> JsonSchema for Table<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("{}Table", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        BTreeMap::<Id, T>::json_schema(generator)
    }
}
