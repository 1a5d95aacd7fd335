//! Writes the JavaScript bindings of one WebAssembly module: `pixelrelic-bindgen MODULE FOLDER`.
//!
//! The `wasm-bindgen` command calls the same library. But that command compiles together with its
//! test runner, a web server and an HTTP client, which a build does not need.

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
        // The bundler glue leaves loading to us. The web glue would make Node load all of `fetch`.
        .bundler(true)?
        .typescript(true)
        .out_name("bindings")
        .generate(folder)?;
    Ok(())
}
