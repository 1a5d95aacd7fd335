//! Frames as RGBA.

use wasm_bindgen::prelude::*;

use super::Opener;
use super::convert::to_js;
use super::source::JsSource;
use super::target::Target;
use crate::decoder::no_picture;
use crate::present::Step;
use crate::stored::{Area, Progress};
use crate::walker::Purpose;
use crate::{Band, Decoder, FrameInfo, Warning};

/// Decodes frames into memory that JavaScript owns.
#[wasm_bindgen]
pub struct FrameReader(pub(super) Decoder<JsSource>);

#[wasm_bindgen]
impl FrameReader {
    /// Tells the format of a file whose opener has finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, JsValue> {
        let mut decoder = Decoder::over(opener.finish()?, opener.options)?;
        decoder.painter.may_scatter = true;
        Ok(Self(decoder))
    }

    /// Whether a frame follows the one that was last painted or skipped to its end.
    #[wasm_bindgen(js_name = hasFrame)]
    #[must_use]
    pub fn has_frame(&self) -> bool {
        self.0.walker.is_at_header()
    }

    /// Starts to skip the next frame.
    #[wasm_bindgen(js_name = skipFrame)]
    pub fn skip_frame(&mut self) -> Result<(), JsValue> {
        if self.0.walker.composes() || !self.has_frame() {
            return self.open_frame().map(drop);
        }
        Ok(self.0.walker.open_frame(Purpose::Other)?)
    }

    /// Takes a step in skipping it, and says whether more are needed.
    #[wasm_bindgen(js_name = skipStep)]
    pub fn skip_step(&mut self) -> Result<bool, JsValue> {
        Ok(self.0.leave_frame_step()? == Progress::Pending)
    }

    /// Reads the next frame's header, and returns its width and height.
    #[wasm_bindgen(js_name = openFrame)]
    pub fn open_frame(&mut self) -> Result<Vec<u32>, JsValue> {
        let frame = self.0.next_frame()?.ok_or_else(no_picture)?;
        Ok(vec![frame.info().width, frame.info().height])
    }

    /// Takes a step in decoding the frame into `picture`. Returns how many pixels that painted, or
    /// nothing once the frame is over.
    #[wasm_bindgen(js_name = paintBand)]
    pub fn paint_band(&mut self, picture: &Target) -> Result<Option<u32>, JsValue> {
        let Decoder { walker, painter } = &mut self.0;
        Ok(match painter.step(walker)? {
            Step::Busy => Some(0),
            Step::Band => {
                let Band { x, y, width, height, rgba } = painter.band();
                Some(picture.put(walker.report.info.width, Area { x, y, width, height }, rgba))
            }
            Step::Done => None,
        })
    }

    /// The current frame's `info` and `warnings`.
    pub fn report(&self) -> Result<JsValue, JsValue> {
        #[derive(serde::Serialize)]
        struct Report<'a> {
            info: &'a FrameInfo,
            warnings: &'a [Warning],
        }
        let report = &self.0.walker.report;
        to_js(&Report { info: &report.info, warnings: &report.warnings })
    }
}
