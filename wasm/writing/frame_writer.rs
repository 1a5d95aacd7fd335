//! The binding that writes one picture as one frame.

use pixelrelic::PixelFormat::{Rgba8, Rgba16, RgbaFloat};
use pixelrelic::steps::{Job, start_job, start_png_job};
use wasm_bindgen::prelude::*;

use crate::{Object, metadata, range_error, read_encoding};

/// Writes one frame, as JavaScript feeds it rows.
#[wasm_bindgen]
pub struct FrameWriter(Job);

#[wasm_bindgen]
impl FrameWriter {
    /// Starts to write a frame. `picture` has the `width`, `height` and `pixelFormat`, and `info`
    /// has the metadata. The package has already checked the types in all three arguments.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "import('../../wasm/values.ts').PictureShape")]
        picture: &Object,
        info: &Object,
        options: &Object,
    ) -> Result<Self, JsValue> {
        let formats = [("rgba8", Rgba8), ("rgba16", Rgba16), ("rgba-float", RgbaFloat)];
        let format = picture.choice("pixelFormat", "pixelFormat", &formats)?.unwrap_or_default();
        let width = picture.integer("width")?.unwrap_or(0);
        let height = picture.integer("height")?.unwrap_or(0);
        let job = match options.get("format").as_string().as_deref() {
            Some("png") => start_png_job(width, height, format, metadata::read_resolution(info)?),
            _ => start_job(width, height, format, metadata::read(info)?, read_encoding(options)?),
        };
        job.map(Self).map_err(range_error)
    }

    /// Returns the half-open range of rows to feed next, or `undefined` once the frame is written.
    #[wasm_bindgen(js_name = nextRows)]
    #[must_use]
    pub fn next_rows(&self) -> Option<Vec<u32>> {
        self.0.next_rows().map(|rows| vec![rows.start, rows.end])
    }

    /// Returns the index of the draft that the next bytes belong to. A draft is one attempt at
    /// encoding the frame. Once the frame is written, this instead returns the index of the draft
    /// to keep.
    #[must_use]
    pub fn draft(&self) -> usize {
        self.0.draft()
    }

    /// Takes the rows that `nextRows` asked for, and returns bytes to append to the draft.
    pub fn feed(&mut self, rgba: &[u8]) -> Result<Vec<u8>, JsValue> {
        self.0.feed(rgba).map(Vec::from).map_err(range_error)
    }
}
