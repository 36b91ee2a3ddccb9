//! Any bytes that an editor sends become requests or errors.

#![no_main]

#[path = "../../../crates/cinq-cli/src/commands/dap/wire.rs"]
mod wire;

use serde_json::json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes);
    // A header with the right length is hard to come upon by chance.
    let framed = [format!("Content-Length: {}\r\n\r\n", bytes.len()).as_bytes(), bytes].concat();
    assert_eq!(check(&framed), 1);
});

/// Gives the number of messages.
fn check(mut input: &[u8]) -> usize {
    let mut count = 0;
    while let Some(wire::Message { seq, command, arguments }) = wire::read(&mut input) {
        count += 1;
        let Ok(arguments) = arguments else { continue };
        let request =
            json!({ "type": "request", "seq": seq, "command": command, "arguments": arguments });
        let mut written = Vec::new();
        wire::write(&mut written, &request).unwrap();
        let again = wire::read(&mut &written[..]).unwrap();
        assert_eq!((again.seq, again.command), (seq, command));
        assert!(again.arguments.is_ok());
    }
    assert!(input.is_empty());
    count
}
