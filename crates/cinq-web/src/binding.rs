//! The engine as JavaScript sees it. `page/engine/binding.d.ts` declares the same methods.

use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds_since_start() -> f64;

    #[wasm_bindgen(js_namespace = Date, js_name = now)]
    fn milliseconds_since_1970() -> f64;
}

/// See [`crate::Engine`].
#[wasm_bindgen]
pub struct Engine(crate::Engine);

#[wasm_bindgen]
impl Engine {
    /// An engine whose clock is the browser's.
    #[wasm_bindgen(constructor)]
    pub fn start() -> Engine {
        // The date can be set back, so it is read once and the steady clock is added to it.
        let start = milliseconds_since_1970() - milliseconds_since_start();
        Engine(crate::Engine::new(move || {
            let seconds = (start + milliseconds_since_start()) / 1000.0;
            Duration::try_from_secs_f64(seconds).unwrap_or_default()
        }))
    }

    /// See [`crate::Engine::begin`].
    pub fn begin(&mut self, request: &str, bytes: &[u8]) {
        self.0.begin(request, bytes);
    }

    /// See [`crate::Engine::work`].
    pub fn work(&mut self) -> String {
        self.0.work()
    }

    /// See [`crate::Engine::stop`].
    pub fn stop(&mut self) {
        self.0.stop();
    }

    /// See [`crate::Engine::take_bytes`].
    pub fn take_bytes(&mut self) -> Vec<u8> {
        self.0.take_bytes()
    }
}
