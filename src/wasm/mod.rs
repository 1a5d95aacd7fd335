//! What the npm package calls. There is no format knowledge here, and no call runs for long:
//! JavaScript drives each task step by step, and so can yield, report progress or give up.
#![allow(clippy::missing_errors_doc, reason = "every error is the crate's, as a JavaScript value")]
#![allow(missing_debug_implementations, reason = "these types are for JavaScript")]

mod convert;
mod frames;
mod opener;
mod samples;
mod source;
mod target;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use crate::decode::inspect::Inspection;
use crate::raster::Progress;
pub use convert::Settings;
use convert::{to_js, to_number};
pub use frames::FrameReader;
pub use opener::Opener;
pub use samples::SampleReader;
use source::JsSource;

/// The name of the format that `bytes` starts in, or `undefined`.
#[wasm_bindgen]
pub fn sniff(bytes: &[u8]) -> Result<JsValue, JsValue> {
    to_js(&crate::formats::detect::try_sniff(bytes)?)
}

/// Reads a file's headers and structure.
#[wasm_bindgen]
pub struct Inspector(Inspection<JsSource>);

#[wasm_bindgen]
impl Inspector {
    /// Tells the format of a file whose opener has finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, JsValue> {
        Ok(Self(Inspection::new(opener.finish()?, opener.options)?))
    }

    /// The size of the file, once out of any wrapper.
    #[wasm_bindgen(js_name = byteLength)]
    #[must_use]
    pub fn byte_length(&self) -> f64 {
        to_number(self.0.walker.file.byte_length)
    }

    /// Takes a step, and moves any frame that it finds to `frames`, out of wasm memory. Returns the
    /// offset reached, or nothing once the file is over.
    pub fn step(&mut self, frames: &Array) -> Result<Option<f64>, JsValue> {
        let is_pending = self.0.step()? == Progress::Pending;
        if let Some(frame) = self.0.walker.file.frames.pop() {
            frames.push(&to_js(&frame)?);
        }
        Ok(is_pending.then(|| to_number(self.0.walker.input().offset())))
    }

    /// What has been found, apart from the frames.
    pub fn info(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.walker.file)
    }
}
