//! Any bytes are refused, or give a machine that runs as it steps and can be saved again.

#![no_main]

use cinq_fuzz::Choices;
use cinq_machine::Machine;
use cinq_machine::stop::{Limit, Stop};
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use serde_json::Value as Json;

fuzz_target!(|bytes: &[u8]| {
    match cinq::Machine::restore(bytes) {
        Ok(machine) => {
            compare_runners(&machine.snapshot());
            cinq_fuzz::exercise(machine);
        }
        Err(error) => cinq_fuzz::check_report(&error),
    }
});

fn compare_runners(snapshot: &[u8]) {
    let mut fused = Machine::read_snapshot(snapshot).expect("a saved state restores");
    fused.limit_memory(16 << 20);
    let mut plain = fused.clone();
    fused.plan_eagerly();
    let steps = plain.counts.steps;
    let fused_end = fused.run(2_000);
    let plain_end = match &fused_end {
        Ok(()) => (steps..fused.counts.steps).try_for_each(|_| plain.step().map(drop)),
        Err(_) => (0..=2_000).try_for_each(|_| plain.step().map(drop)),
    };
    // The two may collect at different steps, and so meet this limit at different steps.
    let mut stops = [fused_end, plain_end].into_iter().filter_map(Result::err);
    if !stops.any(|stop| matches!(*stop, Stop::Limit(Limit::Memory))) {
        assert_eq!(fused.counts, plain.counts);
        assert!(saved(&fused) == saved(&plain), "the states differ at {:?}", plain.counts);
    }
}

fn saved(machine: &Machine) -> Vec<u8> {
    let mut bytes = Vec::new();
    machine.write_snapshot(&mut bytes).expect("a vector takes any bytes");
    bytes
}

// Most changes of bytes give malformed JSON, so most changes are made to its tree instead.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut json: Json = match serde_json::from_slice(&data[..size]) {
        Ok(json) if !seed.is_multiple_of(8) => json,
        _ => return fuzzer_mutate(data, size, max_size),
    };
    let mut choices = Choices::new(&[], seed.into());
    let mut places = Vec::new();
    list_places(&json, String::new(), &mut places);
    let place = choices.pick(&places);
    let alike: Vec<&String> = places.iter().filter(|other| role(other) == role(place)).collect();
    let other = json.pointer(choices.pick(&alike).as_str()).cloned().unwrap_or_default();
    if let Some(part) = json.pointer_mut(place) {
        change(part, other, &mut choices);
    }
    cinq_fuzz::put(data, size, max_size, json.to_string().as_bytes())
});

/// Adds the JSON pointers of everything in `json`, which is at `path`, but for the parts of spans.
fn list_places(json: &Json, path: String, places: &mut Vec<String>) {
    match json {
        Json::Array(items) if !path.ends_with("/span") => (items.iter().enumerate())
            .for_each(|(index, item)| list_places(item, format!("{path}/{index}"), places)),
        Json::Object(fields) => (fields.iter())
            .for_each(|(key, field)| list_places(field, format!("{path}/{key}"), places)),
        _ => {}
    }
    places.push(path);
}

/// The last name in a pointer and how far it is from the end. Places of one role hold like things.
fn role(place: &str) -> Option<(usize, &str)> {
    place.rsplit('/').enumerate().find(|(_, key)| key.parse::<u32>().is_err())
}

fn change(part: &mut Json, other: Json, choices: &mut Choices) {
    match (part, choices.below(8)) {
        (Json::Array(items), 0) => _ = items.pop(),
        (Json::Array(items), 1) => items.extend(items.last().cloned()),
        (Json::Object(fields), 0) if !fields.is_empty() => {
            let keys: Vec<String> = fields.keys().cloned().collect();
            fields.remove(choices.pick(&keys));
        }
        (part @ Json::Number(_), 0) => {
            *part = (*choices.pick(&[0, -1, u32::MAX.into(), i64::MAX])).into();
        }
        (part @ Json::Number(_), 1..4) => {
            *part = part.as_i64().unwrap_or(0).saturating_add(choices.below(7) as i64 - 3).into();
        }
        (part, _) => *part = other,
    }
}
