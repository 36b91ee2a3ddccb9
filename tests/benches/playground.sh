#!/usr/bin/env bash
# Measures the playground's size, its start, its Stop button, and its speed beside the native binary.
set -euo pipefail
cd "$(dirname "$0")/../.."
. scripts/tools.sh

if [ -z "${CINQ:-}" ]; then
    cargo build --release --locked -p cinq-cli
    CINQ=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)/release/cinq
fi
scripts/playground
need_node_modules tests
need_browser_and_cinq
node tests/benches/playground.js
