# shellcheck shell=bash
# Sourced from the repository's root by the scripts that need more than Rust.

# need COMMAND PACKAGE: installs a missing Debian package as root, or says what to install.
need() {
    command -v "$1" >/dev/null && return
    if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$2"
    else
        echo "$1 is missing. On Debian, install it with: sudo apt-get install $2" >&2
        exit 2
    fi
}

# need_node_modules FOLDER: installs exactly what its package-lock.json names, unless that is done.
need_node_modules() {
    need node nodejs
    need npm npm
    if [ ! "$1/node_modules/.package-lock.json" -nt "$1/package-lock.json" ]; then
        npm ci --prefix "$1" --no-audit --no-fund
    fi
}

# Exports CINQ, which keeps its value if it has one.
need_cinq() {
    if [ -z "${CINQ:-}" ]; then
        cargo build --locked -p cinq-cli
        CINQ=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)/debug/cinq
    fi
    export CINQ
}

# Exports CHROMIUM and CINQ, which keep their values if they have any.
need_browser_and_cinq() {
    if [ -z "${CHROMIUM:-}" ]; then
        command -v chromium-browser >/dev/null || need chromium chromium
        CHROMIUM=$(command -v chromium || command -v chromium-browser)
    fi
    export CHROMIUM
    need_cinq
}

# Sets wasm_bin to a folder whose cargo builds for WebAssembly: the usual one if it has that target
# or rustup can add it, and otherwise conda-forge's, which is installed under target/.
need_wasm_toolchain() {
    local target=wasm32-unknown-unknown version=1.96.0 prefix=$PWD/target/wasm-toolchain
    wasm_bin=$(dirname "$(command -v cargo)")
    [ -d "$(rustc --print target-libdir --target $target)" ] && return
    if [ ! -d "$prefix/lib/rustlib/$target" ]; then
        command -v rustup >/dev/null && rustup target add $target 2>/dev/null && return
        if ! command -v micromamba >/dev/null; then
            echo "Rust's $target target is missing, and rustup could not add it." >&2
            echo "Install rustup and run: rustup target add $target" >&2
            echo "Or install micromamba, and this script will take Rust from conda-forge." >&2
            exit 2
        fi
        micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge \
            "rust=$version" "rust-std-$target=$version"
    fi
    wasm_bin=$prefix/bin
}

# wasm_cargo SUBCOMMAND ARGUMENT...: runs Cargo on cinq-web, for WebAssembly.
wasm_cargo() {
    need_wasm_toolchain
    PATH=$wasm_bin:$PATH cargo "$1" --package cinq-web --target wasm32-unknown-unknown \
        --target-dir target/web --locked "${@:2}"
}
