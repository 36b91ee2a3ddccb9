//! What the page's menus offer, and the files that a visitor opens.

use cinq::{Error, ErrorKind, InputDecoder, Machine};
use cinq_session::examples::EXAMPLES;
use cinq_session::settings::{self, names};
use cinq_session::trace::FORMATS;
use serde_json::{Value, json};

/// The editor opens no larger file.
const MOST_BYTES: usize = 4 << 20;

pub fn menus() -> Value {
    let formats = FORMATS.iter().map(|format| {
        json!({"name": format.name, "about": format.about, "extension": format.extensions.first()})
    });
    json!({
        "examples": EXAMPLES,
        "formats": formats.collect::<Value>(),
        "choices": {
            "lang": names(settings::LANGUAGES),
            "scope": names(settings::SCOPES),
            "call_by": names(settings::CALLS),
            "order": names(settings::ORDERS),
            "dialect": settings::dialects(),
        },
    })
}

/// The text of a file, in whatever encoding it was saved. A snapshot has none.
pub fn text_of(name: &str, bytes: &[u8]) -> Result<Value, Error> {
    if Machine::is_snapshot(bytes) {
        return Ok(json!({"text": null}));
    }
    let refusal = |why| Error::new(ErrorKind::Unreadable, format!("cannot read {name}: {why}"));
    if bytes.len() > MOST_BYTES {
        return Err(refusal(format!("it is larger than {} MiB", MOST_BYTES >> 20)));
    }
    let text = InputDecoder::default().decode(bytes, true);
    if text.contains('\0') {
        return Err(refusal("it is neither text nor a snapshot".into()));
    }
    Ok(json!({"text": text}))
}
