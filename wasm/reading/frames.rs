//! The binding that decodes frames, as RGBA or as stored samples.

use pixelrelic::steps::{FrameEvent, Goal, Output, RawBand, Reader};
use pixelrelic::{Channel, Format, PixelFormat, Value};
use wasm_bindgen::prelude::*;

use crate::opener::Opener;
use crate::source::JsSource;
use crate::values::{Thrown, Verbatim, progress_to_js, to_count, to_js, to_number};

#[wasm_bindgen]
extern "C" {
    /// A buffer for a whole frame, such as a `Uint8Array`. It is declared here because the `js-sys`
    /// type would limit the offsets to 32 bits.
    #[wasm_bindgen(typescript_type = "Values.BandTarget")]
    pub type JsTarget;

    #[wasm_bindgen(method)]
    fn set(this: &JsTarget, bytes: &[u8], offset: f64);
}

impl JsTarget {
    /// Copies `band` to its place in the buffer, and returns the number of pixels in the band.
    fn paint(&self, band: &RawBand) -> usize {
        band.slices().for_each(|(offset, bytes)| self.set(bytes, to_number(offset)));
        band.pixels()
    }
}

/// [`FrameEvent`] for JavaScript.
#[derive(serde::Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum JsFrameEvent {
    /// A band of this many pixels has been read.
    Band {
        pixels: usize,
    },
    /// The selected pixel has been read. Each channel's value is a number or a `BigInt`.
    Pixel {
        values: Vec<Verbatim>,
    },
    End,
}

#[derive(serde::Serialize)]
struct Size {
    width: u32,
    height: u32,
}

/// Decodes frames into memory that JavaScript owns.
#[wasm_bindgen]
pub struct FrameReader {
    reader: Reader<JsSource>,
    format: Format,
}

#[wasm_bindgen]
impl FrameReader {
    /// Takes the file from `opener`, whose `poll` must have finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, Thrown> {
        let (reader, file) = Reader::new(opener.finish()?)?;
        Ok(Self { reader, format: file.format })
    }

    /// Returns the file's format.
    #[wasm_bindgen(unchecked_return_type = "Values.Format")]
    pub fn format(&self) -> Result<JsValue, Thrown> {
        to_js(&self.format)
    }

    /// Jumps to `frame`, which is known to occupy the bytes from `offset` to `end`. Call it before
    /// the first `pollFrame`.
    #[wasm_bindgen(js_name = startAt)]
    pub fn start_at(&mut self, frame: f64, offset: f64, end: f64) -> Result<(), Thrown> {
        Ok(self.reader.start_at(to_count(frame), to_count(offset)..to_count(end))?)
    }

    /// Takes a step towards opening `frame`. If `is_exact` is false, opens the first frame from
    /// `frame` on that has a picture. Once ready, the value is whether the file has such a frame.
    #[wasm_bindgen(js_name = pollFrame, unchecked_return_type = "Values.Progress<boolean>")]
    pub fn poll_frame(
        &mut self,
        frame: f64,
        is_exact: bool,
        as_stored: bool,
    ) -> Result<JsValue, Thrown> {
        let goal = if is_exact { Goal::Exactly } else { Goal::NextFrom };
        let output = if as_stored { Output::Samples } else { Output::RgbaInAnyOrder };
        progress_to_js(self.reader.poll_frame(goal(to_count(frame)), output)?)
    }

    /// Like `pollFrame`, but stops after the header. The caller looks at the frame's `report`, and
    /// then calls `beginSamples` or `beginPixels`.
    #[wasm_bindgen(js_name = pollHeader, unchecked_return_type = "Values.Progress<boolean>")]
    pub fn poll_header(&mut self, frame: f64) -> Result<JsValue, Thrown> {
        progress_to_js(
            self.reader.poll_header(Goal::Exactly(to_count(frame)), Output::RgbaInAnyOrder)?,
        )
    }

    /// Returns a fingerprint of the frame's colour space and ICC profile, or `undefined` if the
    /// colour space is unsupported. Call it after `pollHeader`.
    #[wasm_bindgen(js_name = colorSignature, unchecked_return_type = "number[] | undefined")]
    pub fn color_signature(&self) -> Result<JsValue, Thrown> {
        to_js(&self.reader.color_signature())
    }

    /// Makes the frame's stored samples available to the `select` methods.
    #[wasm_bindgen(js_name = beginSamples)]
    pub fn begin_samples(&mut self) -> Result<(), Thrown> {
        Ok(self.reader.begin_samples()?)
    }

    /// Makes `poll` produce RGBA, as floats or as 16-bit integers.
    #[wasm_bindgen(js_name = beginPixels)]
    pub fn begin_pixels(&mut self, as_floats: bool) -> Result<(), Thrown> {
        let format = if as_floats { PixelFormat::RgbaFloat } else { PixelFormat::Rgba16 };
        Ok(self.reader.begin_pixels(format)?)
    }

    /// Returns the size of the most recently opened frame.
    #[wasm_bindgen(unchecked_return_type = "Values.Size")]
    pub fn size(&self) -> Result<JsValue, Thrown> {
        let info = &self.reader.report().info;
        to_js(&Size { width: info.width, height: info.height })
    }

    /// Returns the index, info and warnings of the most recently opened frame.
    #[wasm_bindgen(unchecked_return_type = "Values.FrameReport")]
    pub fn report(&self) -> Result<JsValue, Thrown> {
        to_js(self.reader.report())
    }

    /// Makes `poll` produce the stored channel at `index`. Returns false if there is no such
    /// channel.
    #[wasm_bindgen(js_name = selectChannel)]
    pub fn select_channel(&mut self, index: usize) -> bool {
        self.reader.select_channel(index)
    }

    /// Copies the latest band of the channel at `index` to `target`. Call it after `poll` has
    /// produced a band of another channel.
    #[wasm_bindgen(js_name = copyChannel)]
    pub fn copy_channel(&mut self, index: usize, target: &JsTarget) {
        if let Some(band) = self.reader.band_of_channel(index) {
            target.paint(&band);
        }
    }

    /// Makes `poll` read the rows without converting them, to find any damage.
    #[wasm_bindgen(js_name = selectRows)]
    pub fn select_rows(&mut self) {
        self.reader.select_rows();
    }

    /// Takes a step through the open frame. Any band is copied to its place in `target`.
    #[wasm_bindgen(unchecked_return_type = "Values.Progress<Values.FrameEvent>")]
    pub fn poll(&mut self, target: &JsTarget) -> Result<JsValue, Thrown> {
        let progress = self.reader.poll()?.map(|event| match event {
            FrameEvent::Band => JsFrameEvent::Band { pixels: target.paint(&self.reader.band()) },
            FrameEvent::Pixel(values) => {
                let channels = &self.reader.report().info.channels;
                JsFrameEvent::Pixel {
                    values: values.into_iter().zip(channels).map(sample_to_js).collect(),
                }
            }
            FrameEvent::End => JsFrameEvent::End,
        });
        progress_to_js(progress)
    }

    /// Copies the newly arrived rows of an unfinished band to `target`, and returns the number of
    /// pixels copied. Call it when `poll` is waiting for more of a stream.
    pub fn preview(&mut self, target: &JsTarget) -> usize {
        self.reader.preview().map_or(0, |band| target.paint(&band))
    }

    /// Ends the frame early if the stream has paused and the frame seems complete. Returns whether
    /// the frame was ended.
    #[wasm_bindgen(js_name = handOver)]
    pub fn hand_over(&mut self) -> bool {
        self.reader.hand_over()
    }

    /// Makes `poll` accumulate `statistics`.
    #[wasm_bindgen(js_name = selectStatistics)]
    pub fn select_statistics(&mut self) {
        self.reader.select_statistics();
    }

    /// Returns the statistics of each channel, over the rows read so far.
    #[wasm_bindgen(unchecked_return_type = "Values.Statistics[]")]
    pub fn statistics(&self) -> Result<JsValue, Thrown> {
        to_js(&self.reader.statistics())
    }

    /// Makes `poll` produce the pixel at `x`, `y`. Returns false if there is no such pixel.
    #[wasm_bindgen(js_name = selectPixel)]
    pub fn select_pixel(&mut self, x: u32, y: u32) -> bool {
        self.reader.select_pixel(x, y)
    }

    /// Returns the byte range that holds the selected pixel, if the rows are uncompressed.
    #[wasm_bindgen(js_name = pixelBytes, unchecked_return_type = "Values.ByteRange | undefined")]
    pub fn pixel_bytes(&self) -> Result<JsValue, Thrown> {
        to_js(&self.reader.pixel_bytes())
    }
}

fn sample_to_js((value, channel): (Value, &Channel)) -> Verbatim {
    Verbatim(match value {
        Value::Integer(integer) if channel.bits == 64 => JsValue::from(integer),
        Value::Integer(integer) => to_number(integer).into(),
        Value::Float(float) => float.into(),
        _ => JsValue::UNDEFINED,
    })
}
