//! The binding that lists a file's headers and structure.

use pixelrelic::steps::Inspection;
use wasm_bindgen::prelude::*;

use crate::{JsSource, Opener, Thrown, progress_to_js, to_js, to_number};

/// Lists the frames of a file, without decoding their pixels.
#[wasm_bindgen]
pub struct Inspector(Inspection<JsSource>);

#[wasm_bindgen]
impl Inspector {
    /// Takes the file from `opener`, whose `poll` must have finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, Thrown> {
        Ok(Self(Inspection::new(opener.finish()?)?))
    }

    /// Takes a step through the current frame. Once ready, the value is the frame's info, or
    /// `undefined` after the last frame.
    #[wasm_bindgen(unchecked_return_type = "Values.Progress<Values.FrameInfo | undefined>")]
    pub fn poll(&mut self) -> Result<JsValue, Thrown> {
        progress_to_js(self.0.poll()?)
    }

    /// Returns the offset that the inspection has reached.
    #[must_use]
    pub fn offset(&self) -> f64 {
        to_number(self.0.offset())
    }

    /// Returns how many bytes of the file have arrived, after decompressing any wrapper such as
    /// gzip.
    #[wasm_bindgen(js_name = byteLength)]
    #[must_use]
    pub fn byte_length(&self) -> f64 {
        to_number(self.0.arrived_len())
    }

    /// Returns what is known so far about the current frame, if its header has been read but its
    /// end has not been reached.
    #[wasm_bindgen(js_name = openFrame, unchecked_return_type = "Values.FrameInfo | undefined")]
    pub fn open_frame(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.open_frame())
    }

    /// Returns the file's info so far, without the frames.
    #[wasm_bindgen(unchecked_return_type = "Values.FileInfo")]
    pub fn info(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.file)
    }
}
