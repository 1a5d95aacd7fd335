//! The module that reads files, built both lean and full. It only drives the crate's steps: no call
//! runs for long, so JavaScript can yield, report progress or give up between them.
#![allow(clippy::missing_errors_doc, reason = "every error is the crate's, as a JavaScript value")]
#![allow(missing_debug_implementations, unreachable_pub, reason = "these types are for JavaScript")]

#[cfg(not(feature = "lean"))]
mod converter;
mod frames;
mod opener;
mod source;
mod values;

use js_sys::Array;
use pixelrelic::steps::{Inspection, try_sniff};
use wasm_bindgen::prelude::*;

use opener::Opener;
use source::JsSource;
use values::{Thrown, to_js, to_number};

/// The name of the format that `bytes` starts in, or `undefined`.
#[wasm_bindgen]
pub fn sniff(bytes: &[u8]) -> Result<JsValue, Thrown> {
    to_js(&try_sniff(bytes)?)
}

/// Reads a file's headers and structure.
#[wasm_bindgen]
pub struct Inspector(Inspection<JsSource>);

#[wasm_bindgen]
impl Inspector {
    /// For a file whose opener has finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, Thrown> {
        Ok(Self(Inspection::new(opener.finish()?)?))
    }

    /// How much of the file has arrived, out of any wrapper.
    #[wasm_bindgen(js_name = byteLength)]
    #[must_use]
    pub fn byte_length(&self) -> f64 {
        to_number(self.0.arrived_len())
    }

    /// Takes a step, and moves any frame that it finds to `frames`, out of wasm memory. Returns the
    /// offset reached, or nothing once the file is over.
    pub fn step(&mut self, frames: &Array) -> Result<Option<f64>, Thrown> {
        let mut found = Vec::new();
        let offset = self.0.step(&mut found)?;
        for frame in &found {
            frames.push(&to_js(frame)?);
        }
        Ok(offset.map(to_number))
    }

    /// What is known of a frame that is not complete, if one is open.
    #[wasm_bindgen(js_name = openFrame)]
    pub fn open_frame(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.open_frame())
    }

    /// What has been found, apart from the frames.
    pub fn info(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.file)
    }
}
