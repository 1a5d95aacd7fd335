//! Conversions, which only the full build has.

use pixelrelic::convert::{Conversion, ConvertError, FrameChoice, Target};
use pixelrelic::steps::{self, ConversionStep};
use pixelrelic_encoding::{Object, refusal};
use wasm_bindgen::prelude::*;

use crate::opener::Opener;
use crate::source::JsSource;
use crate::values::{Settings, Thrown, to_count, to_js, to_number};

#[wasm_bindgen]
extern "C" {
    /// The package's `Store`.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Store;

    #[wasm_bindgen(method)]
    fn allocate(this: &Store, len: f64) -> bool;
    #[wasm_bindgen(method)]
    fn write(this: &Store, bytes: &[u8], offset: f64);
    #[wasm_bindgen(method)]
    fn load(this: &Store, bytes: &mut [u8], offset: f64);
    #[wasm_bindgen(method)]
    fn append(this: &Store, bytes: &[u8], draft: usize);
}

impl steps::Store for &Store {
    fn allocate(&mut self, len: u64) -> bool {
        Store::allocate(self, to_number(len))
    }

    fn write(&mut self, offset: u64, bytes: &[u8]) {
        Store::write(self, bytes, to_number(offset));
    }

    fn read(&mut self, offset: u64, bytes: &mut [u8]) {
        self.load(bytes, to_number(offset));
    }

    fn append(&mut self, draft: usize, bytes: &[u8]) {
        Store::append(self, bytes, draft);
    }
}

/// Converts a file, in memory that JavaScript owns.
#[wasm_bindgen]
pub struct Converter(steps::Converter<JsSource>);

#[wasm_bindgen]
impl Converter {
    /// `options` are the package's, already validated: those of reading and of writing in one object.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener, options: &Object, is_apart: bool) -> Result<Self, Thrown> {
        let target = match options.get("format").as_string().as_deref() {
            Some("png") => Target::Png,
            _ => pixelrelic_encoding::read(options).map_err(Thrown)?.into(),
        };
        let (mut conversion, frame) = (Conversion::to(target), options.get("frame"));
        conversion.reading = options.unchecked_ref::<Settings>().into();
        conversion.keep = options.get("keep").is_truthy();
        conversion.frames = match frame.as_f64() {
            Some(frame) => FrameChoice::One(to_count(frame)),
            None if frame.is_undefined() => FrameChoice::Usual,
            None => FrameChoice::All,
        };
        Ok(Self(steps::Converter::new(opener.finish()?, conversion, is_apart)?))
    }

    /// Takes a step. Returns nothing while it is busy, `true` when a file is complete, and `false`
    /// at the end. A frame that is done gives the number of its draft, or what a PNG needs to know
    /// of it, with its chunks in draft 0.
    pub fn step(&mut self, mut store: &Store) -> Result<JsValue, Thrown> {
        match self.0.step(&mut store) {
            Ok(ConversionStep::Busy) => Ok(JsValue::UNDEFINED),
            Ok(ConversionStep::Written { draft }) => Ok(draft.into()),
            Ok(ConversionStep::Png(frame)) => {
                store.append(&frame.framed_chunks(), 0);
                to_js(&frame)
            }
            Ok(ConversionStep::Complete) => Ok(JsValue::TRUE),
            Ok(ConversionStep::Done) => Ok(JsValue::FALSE),
            Err(ConvertError::Read(error)) => Err(error.into()),
            Err(other) => Err(Thrown(refusal(other))),
        }
    }

    /// How far into the file it has come, and how much of the file has arrived.
    pub fn progress(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.progress())
    }

    /// For a stream that pauses: ends the frame early if it seems whole, and says whether it has.
    #[wasm_bindgen(js_name = handOver)]
    pub fn hand_over(&mut self) -> bool {
        self.0.hand_over()
    }

    /// The `frame`, `losses` and `warnings` of the latest file.
    pub fn outcome(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.outcome())
    }
}
