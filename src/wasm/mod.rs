//! What the npm package calls. There is no format knowledge here, and no call runs for long:
//! JavaScript drives each task step by step, and so can yield, report progress or give up.
#![allow(clippy::missing_errors_doc, reason = "every error is the crate's, as a JavaScript value")]
#![allow(missing_debug_implementations, reason = "these types are for JavaScript")]

mod convert;
mod source;

use wasm_bindgen::prelude::*;

use crate::inspect::Inspection;
use crate::stored::Progress;
use crate::{Decoder, FrameInfo, Warning};
pub use convert::Settings;
use convert::{to_js, to_number};
use source::{JsSource, View};

/// The name of the format that `bytes` starts in, or `undefined`.
#[wasm_bindgen]
pub fn sniff(bytes: &[u8]) -> Result<JsValue, JsValue> {
    to_js(&crate::sniff(bytes))
}

/// Decodes frames into memory that JavaScript owns.
#[wasm_bindgen]

pub struct FrameReader(Decoder<JsSource>);

#[wasm_bindgen]
impl FrameReader {
    /// `source` is a `Blob`, where `FileReaderSync` exists, or an object with `size` and `read`.
    #[wasm_bindgen(constructor)]
    pub fn new(source: JsValue, settings: &Settings) -> Result<Self, JsValue> {
        Ok(Self(Decoder::new(JsSource::new(source)?, settings.into())?))
    }

    /// Whether a frame follows the one that was last painted or skipped to its end.
    #[wasm_bindgen(js_name = hasFrame)]
    #[must_use]
    pub fn has_frame(&self) -> bool {
        self.0.walker.is_at_header()
    }

    /// Takes a step in skipping the next frame, and says whether more are needed.
    #[wasm_bindgen(js_name = skipStep)]
    pub fn skip_step(&mut self) -> Result<bool, JsValue> {
        let walker = &mut self.0.walker;
        if walker.is_at_header() {
            walker.open_frame()?;
        }
        Ok(walker.close_frame_step()? == Progress::Pending)
    }

    /// Reads the next frame's header, and returns its width and height.
    #[wasm_bindgen(js_name = openFrame)]
    pub fn open_frame(&mut self) -> Result<Vec<u32>, JsValue> {
        let frame = self.0.next_frame()?.ok_or_else(|| JsError::new("there is no next frame"))?;
        Ok(vec![frame.info().width, frame.info().height])
    }

    /// Decodes a band into its place in `picture`, a `Uint8Array` for the whole frame. Returns the
    /// number of pixels up to the band's end, or nothing once the frame is over.
    #[wasm_bindgen(js_name = paintBand)]
    pub fn paint_band(&mut self, picture: &View) -> Result<Option<f64>, JsValue> {
        let mut frame = self.0.frame();
        let width = u64::from(frame.info().width);
        Ok(frame.next_band()?.map(|band| {
            let first = u64::from(band.y) * width + u64::from(band.x);
            picture.set(band.rgba, to_number(first * 4));
            to_number(first + band.rgba.len() as u64 / 4)
        }))
    }

    /// The current frame's `info` and `warnings`.
    pub fn report(&mut self) -> Result<JsValue, JsValue> {
        #[derive(serde::Serialize)]
        struct Report<'a> {
            info: &'a FrameInfo,
            warnings: &'a [Warning],
        }
        let frame = self.0.frame();
        to_js(&Report { info: frame.info(), warnings: frame.warnings() })
    }
}

/// Reads a file's headers and structure.
#[wasm_bindgen]

pub struct Inspector(Inspection<JsSource>);

#[wasm_bindgen]
impl Inspector {
    /// Takes what [`FrameReader::new`] does.
    #[wasm_bindgen(constructor)]
    pub fn new(source: JsValue, settings: &Settings) -> Result<Self, JsValue> {
        Ok(Self(Inspection::new(JsSource::new(source)?, settings.into())?))
    }

    /// Takes a step. Returns the offset reached, or nothing once the file is over.
    pub fn step(&mut self) -> Result<Option<f64>, JsValue> {
        let is_pending = self.0.step()? == Progress::Pending;
        Ok(is_pending.then(|| to_number(self.0.walker.input().offset())))
    }

    /// What has been found.
    pub fn info(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.info)
    }
}
