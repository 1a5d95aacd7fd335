//! Writes the JavaScript bindings of one WebAssembly module: `pixelrelic-bindgen MODULE FOLDER`.
//!
//! The `wasm-bindgen` command calls the same library. But installing that command also compiles its
//! test runner, a web server and an HTTP client, none of which a build needs.

use std::env;
use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [module, folder] = arguments.as_slice() else {
        return Err("usage: pixelrelic-bindgen MODULE FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        // The JavaScript for the `bundler` target lets us load the wasm ourselves. That for the
        // `web` target would make Node load its whole `fetch` implementation.
        .bundler(true)?
        .typescript(true)
        .out_name("bindings")
        .generate(folder)?;
    Ok(())
}
