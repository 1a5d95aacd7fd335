//! The binding that finds all the problems in a file.

use pixelrelic::steps;
use wasm_bindgen::prelude::*;

use crate::{JsSource, Opener, Thrown, progress_to_js, to_js, to_number};

/// Reads every row of a file to find its problems. It keeps no list of the file's frames.
#[wasm_bindgen]
pub struct Checker(steps::Checker<JsSource>);

#[wasm_bindgen]
impl Checker {
    /// Takes the file from `opener`, whose `poll` must have finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, Thrown> {
        Ok(Self(steps::Checker::new(opener.finish()?)?))
    }

    /// Takes a step through the file.
    #[wasm_bindgen(unchecked_return_type = "Values.Progress<undefined>")]
    pub fn poll(&mut self) -> Result<JsValue, Thrown> {
        progress_to_js(self.0.poll()?)
    }

    /// Returns the offset that the check has reached.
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

    /// Returns the findings so far. They are also valid after `poll` has thrown an error about the
    /// file.
    #[wasm_bindgen(unchecked_return_type = "Values.Findings")]
    pub fn findings(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.findings)
    }
}
