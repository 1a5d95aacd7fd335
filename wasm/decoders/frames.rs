//! Frames, as RGBA or as stored samples.

use js_sys::Array;
use pixelrelic::Value;
use pixelrelic::steps::{Goal, Output, RawBand, Reader, Step};
use wasm_bindgen::prelude::*;

use crate::opener::Opener;
use crate::source::JsSource;
use crate::values::{Thrown, to_count, to_js, to_number};

#[wasm_bindgen]
extern "C" {
    /// A `Uint8Array` for a whole frame, with offsets that `js-sys` would cap at 32 bits.
    #[wasm_bindgen(typescript_type = "Uint8Array")]
    pub type Target;

    #[wasm_bindgen(method)]
    fn set(this: &Target, bytes: &[u8], offset: f64);
}

impl Target {
    fn paint(&self, band: &RawBand) -> usize {
        band.slices().for_each(|(offset, bytes)| self.set(bytes, to_number(offset)));
        band.pixels()
    }
}

/// Decodes frames into memory that JavaScript owns.
#[wasm_bindgen]
pub struct FrameReader(Reader<JsSource>);

#[wasm_bindgen]
impl FrameReader {
    /// For a file whose opener has finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, Thrown> {
        Ok(Self(Reader::new(opener.finish()?)?.0))
    }

    /// Before the first `seek`: starts at a frame whose offset is known.
    #[wasm_bindgen(js_name = startAt)]
    pub fn start_at(&mut self, frame: f64, offset: f64, end: f64) -> Result<(), Thrown> {
        Ok(self.0.start_at(to_count(frame), to_count(offset)..to_count(end))?)
    }

    /// Takes a step towards `frame`; without `is_exact`, towards the first picture at or after it.
    /// Once there, says whether the file has it.
    pub fn seek(
        &mut self,
        frame: f64,
        is_exact: bool,
        as_stored: bool,
    ) -> Result<Option<bool>, Thrown> {
        let goal = if is_exact { Goal::Exactly } else { Goal::NextFrom };
        let output = if as_stored { Output::Samples } else { Output::RgbaInAnyOrder };
        Ok(self.0.seek(goal(to_count(frame)), output)?)
    }

    /// The width and height of the frame that was opened last.
    #[must_use]
    pub fn size(&self) -> Vec<u32> {
        vec![self.0.report().info.width, self.0.report().info.height]
    }

    /// That frame's number as `frame`, its `info` and its `warnings`.
    pub fn report(&self) -> Result<JsValue, Thrown> {
        to_js(self.0.report())
    }

    /// Makes `bandStep` give a stored channel, and says whether the frame has it.
    #[wasm_bindgen(js_name = selectChannel)]
    pub fn select_channel(&mut self, index: usize) -> bool {
        self.0.select_channel(index)
    }

    /// Takes a step in decoding the frame into `target`. Returns how many pixels that covered, or
    /// nothing once the frame is over.
    #[wasm_bindgen(js_name = bandStep)]
    pub fn band_step(&mut self, target: &Target) -> Result<Option<usize>, Thrown> {
        let step = self.0.step()?;
        if step != Step::Band {
            return Ok((step == Step::Busy).then_some(0));
        }
        Ok(Some(target.paint(&self.0.band())))
    }

    /// While a step waits, puts into `target` any new rows of the next band. Returns their pixels.
    pub fn preview(&mut self, target: &Target) -> usize {
        self.0.preview().map_or(0, |band| target.paint(&band))
    }

    /// For a stream that pauses: ends the frame early if it seems whole, and says whether it has.
    #[wasm_bindgen(js_name = handOver)]
    pub fn hand_over(&mut self) -> bool {
        self.0.hand_over()
    }

    /// Makes `bandStep` only read the rows, for their warnings.
    #[wasm_bindgen(js_name = selectRows)]
    pub fn select_rows(&mut self) {
        self.0.select_rows();
    }

    /// Makes `bandStep` gather `statistics` instead.
    #[wasm_bindgen(js_name = selectStatistics)]
    pub fn select_statistics(&mut self) {
        self.0.select_statistics();
    }

    /// Those of one channel, in the order of the crate's `ChannelStatistics`.
    #[must_use]
    pub fn statistics(&self, index: usize) -> Array {
        self.0.statistics(index).into_iter().flatten().map(JsValue::from).collect()
    }

    /// Chooses the pixel for `pixelStep`, and says whether the frame has it.
    #[wasm_bindgen(js_name = selectPixel)]
    pub fn select_pixel(&mut self, x: u32, y: u32) -> bool {
        self.0.select_pixel(x, y)
    }

    /// The start and the end of the chosen pixel's bytes, or nothing if it has none of its own.
    #[wasm_bindgen(js_name = pixelBytes)]
    #[must_use]
    pub fn pixel_bytes(&self) -> Array {
        let ends = self.0.pixel_bytes().into_iter().flat_map(|bytes| [bytes.start, bytes.end]);
        ends.map(|offset| JsValue::from(to_number(offset))).collect()
    }

    /// Takes a step towards the pixel, and once there returns a number or `BigInt` for each channel.
    #[wasm_bindgen(js_name = pixelStep)]
    pub fn pixel_step(&mut self) -> Result<Option<Array>, Thrown> {
        let Step::Pixel(values) = self.0.step()? else { return Ok(None) };
        let values = values.into_iter().zip(&self.0.report().info.channels);
        let to_js = values.map(|(value, channel)| match value {
            Value::Integer(integer) if channel.bits == 64 => JsValue::from(integer),
            Value::Integer(integer) => to_number(integer).into(),
            Value::Float(float) => float.into(),
            _ => JsValue::UNDEFINED,
        });
        Ok(Some(to_js.collect()))
    }
}
