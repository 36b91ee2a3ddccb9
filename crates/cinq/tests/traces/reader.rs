//! A reader of version 1 that knows only `docs/trace-format.md`.

use std::collections::{BTreeMap, HashMap};

use serde_json::{Value as Json, json};

const KINDS: [&str; 5] = ["sources", "exps", "frames", "envs", "objects"];

/// The state that the lines read so far describe.
#[derive(Default)]
pub struct Reader {
    defined: HashMap<(&'static str, u64), Json>,
    pub globals: BTreeMap<String, Json>,
    /// The last line, which has the registers.
    pub line: Json,
    top: u64,
    depths: HashMap<u64, u64>,
}

pub fn list(json: &Json) -> &[Json] {
    json.as_array().map_or(&[], |items| items)
}

fn number(json: &Json) -> u64 {
    json.as_u64().unwrap_or_else(|| panic!("{json} is not a number"))
}

impl Reader {
    pub fn new(header: &Json) -> Reader {
        assert_eq!((&header["format"], &header["version"]), (&json!("cinq-trace"), &json!(1)));
        let state = &header["state"];
        let mut reader = Reader { top: number(&state["ctx"]), ..Reader::default() };
        reader.depths.insert(0, 0);
        for binding in list(&state["globals"]) {
            reader
                .globals
                .insert(binding["name"].as_str().unwrap().into(), binding["value"].clone());
        }
        reader.follow(state);
        reader
    }

    pub fn follow(&mut self, line: &Json) {
        for kind in KINDS {
            for new in list(&line[kind]) {
                let old = self.defined.insert((kind, number(&new["id"])), new.clone());
                assert_eq!(old, None, "defined twice");
            }
        }
        for frame in list(&line["frames"]) {
            self.depths.insert(number(&frame["id"]), self.depths[&number(&frame["below"])] + 1);
        }
        if let Some(popped) = line.get("pop") {
            assert_eq!(number(popped), self.top);
            self.top = number(&self.get("frames", popped)["below"]);
        }
        self.top = line.get("jump").map_or(self.top, number);
        if let Some(pushed) = line.get("push") {
            assert_eq!(self.get("frames", pushed)["below"], self.top);
            self.top = number(pushed);
        }
        assert_eq!(line["depth"], self.depths[&self.top]);
        list(&line["stores"]).iter().for_each(|store| self.store(store));
        self.line = line.clone();
    }

    fn store(&mut self, store: &Json) {
        if store["env"] == 0 {
            self.globals.insert(store["name"].as_str().unwrap().into(), store["value"].clone());
        } else if let Some(env) = store.get("env") {
            let env = self.defined.get_mut(&("envs", number(env))).unwrap();
            let mut bindings = env["bindings"].as_array_mut().unwrap().iter_mut();
            bindings.find(|b| b["name"] == store["name"]).unwrap()["value"] =
                store["value"].clone();
        } else {
            let object = self.defined.get_mut(&("objects", number(&store["object"]))).unwrap();
            let index = store["index"].as_u64().unwrap_or(0) as usize;
            if let Some(new) = store.get("becomes") {
                *object = new.clone();
            } else if let Some(text) = store["text"].as_str() {
                let mut chars: Vec<char> = object["text"].as_str().unwrap().chars().collect();
                chars.splice(index..index + text.chars().count(), text.chars());
                object["text"] = String::from_iter(chars).into();
            } else {
                let (items, new) = (object["items"].as_array_mut().unwrap(), list(&store["items"]));
                items.resize(number(&store["length"]) as usize, Json::Null);
                items[index..index + new.len()].clone_from_slice(new);
            }
        }
    }

    pub fn get(&self, kind: &'static str, id: &Json) -> &Json {
        self.defined.get(&(kind, number(id))).unwrap_or_else(|| panic!("no {id} in {kind}"))
    }

    /// CTX, top first.
    pub fn frames(&self) -> impl Iterator<Item = &Json> {
        let frame = |id: &Json| (*id != 0).then(|| self.get("frames", id));
        std::iter::successors(frame(&self.top.into()), move |above| frame(&above["below"]))
    }

    pub fn held<'a>(&'a self, frame: &'a Json) -> Vec<&'a Json> {
        let earlier = |frame: &&Json| frame.get("continues").map(|id| self.get("frames", id));
        let parts: Vec<_> = std::iter::successors(Some(frame), earlier).collect();
        parts.iter().rev().flat_map(|part| list(&part["values"])).collect()
    }

    /// `value` as `write` prints it, if it is small and of kinds whose printing is simple.
    pub fn write(&self, value: &Json, budget: &mut usize) -> Option<String> {
        *budget = budget.checked_sub(1)?;
        let Some(id) = value.get("ref") else { return Some(value.as_str().unwrap().into()) };
        let object = self.get("objects", id);
        let (items, text) = (list(&object["items"]), object["text"].as_str());
        let mut all =
            || items.iter().map(|item| self.write(item, budget)).collect::<Option<Vec<_>>>();
        match object["kind"].as_str().unwrap() {
            "pair" => all().map(|parts| match parts[1].strip_prefix('(') {
                Some(")") => format!("({})", parts[0]),
                Some(rest) => format!("({} {rest}", parts[0]),
                None => format!("({} . {})", parts[0], parts[1]),
            }),
            "vector" => Some(format!("#({})", all()?.join(" "))),
            "bytevector" => Some(format!("#u8({})", all()?.join(" "))),
            "string" => {
                let is_plain = |text: &&str| text.chars().all(|c| c.is_alphanumeric() || c == ' ');
                text.filter(is_plain).map(|text| format!("\"{text}\""))
            }
            "forced-operand" => all()?.pop(),
            "closure" | "continuation" | "number" | "port" => text.map(str::to_owned),
            _ => None,
        }
    }
}
