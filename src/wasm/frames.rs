//! Frames as RGBA.

use wasm_bindgen::prelude::*;

use super::Opener;
use super::convert::to_js;
use super::source::JsSource;
use super::target::Target;
use crate::decode::cursor::Purpose;
use crate::decode::decoder::no_picture;
use crate::decode::render::Step;
use crate::raster::{Area, Progress};
use crate::{Band, Decoder, ErrorKind, FrameInfo, Warning};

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

    /// Whether a frame follows the one that has been left.
    #[wasm_bindgen(js_name = hasFrame)]
    pub fn has_frame(&mut self) -> Result<bool, JsValue> {
        Ok(self.0.has_frame()?)
    }

    /// Opens the next frame only to leave it. One that others are composed on is still drawn.
    #[wasm_bindgen(js_name = skipFrame)]
    pub fn skip_frame(&mut self) -> Result<(), JsValue> {
        let composes = self.0.walker.composes();
        let purpose = if composes { Purpose::Paint } else { Purpose::Other };
        match self.0.open_or_pass(purpose) {
            Ok(true) if composes => drop(self.0.paint()?),
            // An unknown encoding has no known length, but a later header can be searched for.
            Err(error)
                if self.0.walker.options.partial && error.kind() == ErrorKind::Unsupported =>
            {
                self.0.walker.unreported = Some(error);
            }
            outcome => drop(outcome?),
        }
        Ok(())
    }

    /// Takes a step in leaving the current frame, and says whether more are needed.
    #[wasm_bindgen(js_name = leaveStep)]
    pub fn leave_step(&mut self) -> Result<bool, JsValue> {
        Ok(self.0.leave_frame_step()? == Progress::Pending)
    }

    /// Reads the next frame's header, and returns its width and height.
    #[wasm_bindgen(js_name = openFrame)]
    pub fn open_frame(&mut self) -> Result<Vec<u32>, JsValue> {
        self.open(Purpose::Paint)?;
        self.show()
    }

    /// Likewise, but returns nothing for a damaged header that `partial` passes over.
    #[wasm_bindgen(js_name = openOrPass)]
    pub fn open_or_pass(&mut self) -> Result<Option<Vec<u32>>, JsValue> {
        self.0.open_or_pass(Purpose::Paint)?.then(|| self.show()).transpose()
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

impl FrameReader {
    /// Reads the header of the very next frame.
    pub(super) fn open(&mut self, purpose: Purpose) -> crate::Result<()> {
        if !self.0.has_frame()? {
            return Err(no_picture());
        }
        self.0.walker.unreported = None;
        self.0.walker.open_frame(purpose)
    }

    fn show(&mut self) -> Result<Vec<u32>, JsValue> {
        self.0.show()?;
        let info = &self.0.walker.report.info;
        Ok(vec![info.width, info.height])
    }
}
