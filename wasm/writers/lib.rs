//! The module that writes files. It is one of its own so that only those who write download it.
#![allow(clippy::missing_errors_doc, reason = "every error is a `RangeError`")]
#![allow(missing_debug_implementations, reason = "these types are for JavaScript")]

mod metadata;

use pixelrelic::PixelFormat::{Rgba8, Rgba16, RgbaFloat};
use pixelrelic::steps::{Job, start_job};
use pixelrelic_encoding::{Object, refusal};
use wasm_bindgen::prelude::*;

/// Writes one frame, as JavaScript feeds it rows.
#[wasm_bindgen]
pub struct FrameWriter(Job);

#[wasm_bindgen]
impl FrameWriter {
    /// Takes a picture's size, the bytes in one of its pixels, its `info`, and the options, all of the
    /// right types.
    #[wasm_bindgen(constructor)]
    pub fn new(
        width: u32,
        height: u32,
        pixel_len: usize,
        info: &Object,
        options: &Object,
    ) -> Result<Self, JsValue> {
        let format = [Rgba16, RgbaFloat].into_iter().find(|deep| deep.pixel_len() == pixel_len);
        let (metadata, encoding) = (metadata::read(info)?, pixelrelic_encoding::read(options)?);
        let job = start_job(width, height, format.unwrap_or(Rgba8), metadata, encoding);
        job.map(Self).map_err(refusal)
    }

    /// The first row to feed next and the one past the last, or nothing once the frame is written.
    #[wasm_bindgen(js_name = nextRows)]
    #[must_use]
    pub fn next_rows(&self) -> Option<Vec<u32>> {
        self.0.next_rows().map(|rows| vec![rows.start, rows.end])
    }

    /// The number of the draft that the next bytes belong to, and in the end of the one to keep.
    #[must_use]
    pub fn draft(&self) -> usize {
        self.0.draft()
    }

    /// Takes the rows that were asked for, and gives bytes to add to the draft.
    pub fn feed(&mut self, rgba: &[u8]) -> Result<Vec<u8>, JsValue> {
        self.0.feed(rgba).map(Vec::from).map_err(refusal)
    }
}
