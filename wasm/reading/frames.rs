//! Frames, as RGBA or as stored samples.

use pixelrelic::steps::{FrameEvent, Goal, Output, RawBand, Reader};
use pixelrelic::{Channel, Format, PixelFormat, Value};
use wasm_bindgen::prelude::*;

use crate::opener::Opener;
use crate::source::JsSource;
use crate::values::{Thrown, Verbatim, progress_to_js, to_count, to_js, to_number};

#[wasm_bindgen]
extern "C" {
    /// Like a `Uint8Array` for a whole frame, with offsets that `js-sys` would cap at 32 bits.
    #[wasm_bindgen(typescript_type = "Values.BandTarget")]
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

/// [`FrameEvent`] for JavaScript.
#[derive(serde::Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum JsFrameEvent {
    /// So many pixels have been read.
    Band {
        pixels: usize,
    },
    /// A number or a `BigInt` for each channel.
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
    /// For a file whose opener is ready.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, Thrown> {
        let (reader, file) = Reader::new(opener.finish()?)?;
        Ok(Self { reader, format: file.format })
    }

    /// The file's format.
    #[wasm_bindgen(unchecked_return_type = "Values.Format")]
    pub fn format(&self) -> Result<JsValue, Thrown> {
        to_js(&self.format)
    }

    /// Before the first `pollFrame`: starts at a frame whose offset is known.
    #[wasm_bindgen(js_name = startAt)]
    pub fn start_at(&mut self, frame: f64, offset: f64, end: f64) -> Result<(), Thrown> {
        Ok(self.reader.start_at(to_count(frame), to_count(offset)..to_count(end))?)
    }

    /// Takes a step towards `frame`; without `is_exact`, towards the first picture at or after it.
    /// The value says whether the file has that frame.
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

    /// Like `pollFrame`, but stops after the header. The caller looks at the frame's `report`, and then
    /// calls `beginSamples` or `beginPixels`.
    #[wasm_bindgen(js_name = pollHeader, unchecked_return_type = "Values.Progress<boolean>")]
    pub fn poll_header(&mut self, frame: f64) -> Result<JsValue, Thrown> {
        progress_to_js(
            self.reader.poll_header(Goal::Exactly(to_count(frame)), Output::RgbaInAnyOrder)?,
        )
    }

    /// After `pollHeader`: numbers that tell colour spaces and profiles apart, if the space is supported.
    #[wasm_bindgen(js_name = colorSignature, unchecked_return_type = "number[] | undefined")]
    pub fn color_signature(&self) -> Result<JsValue, Thrown> {
        to_js(&self.reader.color_signature())
    }

    /// Makes the frame's stored samples available to the `select` methods.
    #[wasm_bindgen(js_name = beginSamples)]
    pub fn begin_samples(&mut self) -> Result<(), Thrown> {
        Ok(self.reader.begin_samples()?)
    }

    /// Makes `poll` give RGBA, as floats or in 16 bits.
    #[wasm_bindgen(js_name = beginPixels)]
    pub fn begin_pixels(&mut self, as_floats: bool) -> Result<(), Thrown> {
        let format = if as_floats { PixelFormat::RgbaFloat } else { PixelFormat::Rgba16 };
        Ok(self.reader.begin_pixels(format)?)
    }

    /// The size of the frame that was opened last.
    #[wasm_bindgen(unchecked_return_type = "Values.Size")]
    pub fn size(&self) -> Result<JsValue, Thrown> {
        let info = &self.reader.report().info;
        to_js(&Size { width: info.width, height: info.height })
    }

    /// That frame's number, its info and its warnings.
    #[wasm_bindgen(unchecked_return_type = "Values.FrameReport")]
    pub fn report(&self) -> Result<JsValue, Thrown> {
        to_js(self.reader.report())
    }

    /// Makes `poll` give a stored channel, and says whether the frame has it.
    #[wasm_bindgen(js_name = selectChannel)]
    pub fn select_channel(&mut self, index: usize) -> bool {
        self.reader.select_channel(index)
    }

    /// After `poll` has given a band of one channel, copies the same pixels of another to `target`.
    #[wasm_bindgen(js_name = copyChannel)]
    pub fn copy_channel(&mut self, index: usize, target: &Target) {
        if let Some(band) = self.reader.band_of_channel(index) {
            target.paint(&band);
        }
    }

    /// Makes `poll` only read the rows, which finds their damage.
    #[wasm_bindgen(js_name = selectRows)]
    pub fn select_rows(&mut self) {
        self.reader.select_rows();
    }

    /// Takes a step through the open frame. Any band is copied to its place in `target`.
    #[wasm_bindgen(unchecked_return_type = "Values.Progress<Values.FrameEvent>")]
    pub fn poll(&mut self, target: &Target) -> Result<JsValue, Thrown> {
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

    /// While a step waits, puts into `target` any new rows of the next band. Returns their pixels.
    pub fn preview(&mut self, target: &Target) -> usize {
        self.reader.preview().map_or(0, |band| target.paint(&band))
    }

    /// For a stream that pauses: ends the frame early if it seems whole, and says whether it has.
    #[wasm_bindgen(js_name = handOver)]
    pub fn hand_over(&mut self) -> bool {
        self.reader.hand_over()
    }

    /// Makes `poll` gather `statistics`.
    #[wasm_bindgen(js_name = selectStatistics)]
    pub fn select_statistics(&mut self) {
        self.reader.select_statistics();
    }

    /// The statistics of each channel, over the rows that have been read.
    #[wasm_bindgen(unchecked_return_type = "Values.Statistics[]")]
    pub fn statistics(&self) -> Result<JsValue, Thrown> {
        to_js(&self.reader.statistics())
    }

    /// Chooses the pixel for `poll`, and says whether the frame has it.
    #[wasm_bindgen(js_name = selectPixel)]
    pub fn select_pixel(&mut self, x: u32, y: u32) -> bool {
        self.reader.select_pixel(x, y)
    }

    /// The bytes of the chosen pixel, unless it has none of its own.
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
