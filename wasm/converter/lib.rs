//! The wasm module behind `convert` and `convertFrames`. It also has all the bindings for reading
//! and writing. So its JavaScript glue code works for all three wasm modules (decoders, writers and
//! converter). If a host supplies this module as `pixelrelic.wasm`, the package needs no other
//! module.
#![allow(clippy::missing_errors_doc, reason = "every error is the crate's, as a JavaScript value")]
#![allow(missing_debug_implementations, reason = "these types are for JavaScript")]

use pixelrelic::convert::{Conversion, ConvertError, FrameChoice, Target};
use pixelrelic::steps::{self, ConversionEvent};
use pixelrelic_reading::{
    JsSource, Opener, Settings, Thrown, progress_to_js, to_count, to_js, to_number,
};
use pixelrelic_writing::{Object, range_error, read_encoding};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The npm package's `Store`, which holds a conversion's pixels and output in JavaScript
    /// memory.
    #[wasm_bindgen(typescript_type = "object")]
    pub type JsStore;

    #[wasm_bindgen(method)]
    fn allocate(this: &JsStore, len: f64) -> bool;
    #[wasm_bindgen(method)]
    fn write(this: &JsStore, bytes: &[u8], offset: f64);
    #[wasm_bindgen(method)]
    fn load(this: &JsStore, bytes: &mut [u8], offset: f64);
    #[wasm_bindgen(method)]
    fn append(this: &JsStore, bytes: &[u8], draft: usize);
    #[wasm_bindgen(method)]
    fn enclose(this: &JsStore, head: &[u8], tail: &[u8]);
}

impl steps::Store for &JsStore {
    fn allocate(&mut self, len: u64) -> bool {
        JsStore::allocate(self, to_number(len))
    }

    fn write(&mut self, offset: u64, bytes: &[u8]) {
        JsStore::write(self, bytes, to_number(offset));
    }

    fn read(&mut self, offset: u64, bytes: &mut [u8]) {
        self.load(bytes, to_number(offset));
    }

    fn append(&mut self, draft: usize, bytes: &[u8]) {
        JsStore::append(self, bytes, draft);
    }
}

/// [`ConversionEvent`] for JavaScript.
#[derive(serde::Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum JsConversionEvent {
    Frame {
        draft: usize,
    },
    /// An output file is complete. Its header and trailer have been passed to `JsStore::enclose`.
    FileEnd,
    End,
}

/// Converts a file, in memory that JavaScript owns.
#[wasm_bindgen]
pub struct Converter(steps::Converter<JsSource>);

#[wasm_bindgen]
impl Converter {
    /// Starts to convert the file that `opener` has opened. `options` holds the package's options
    /// for both reading and writing, already validated.
    #[wasm_bindgen(constructor)]
    pub fn new(
        opener: &mut Opener,
        options: &Object,
        file_per_frame: bool,
    ) -> Result<Self, Thrown> {
        let target = match options.get("format").as_string().as_deref() {
            Some("png") => Target::Png,
            _ => read_encoding(options).map_err(Thrown)?.into(),
        };
        let mut conversion = Conversion::to(target);
        conversion.reading = options.unchecked_ref::<Settings>().into();
        conversion.keep = options.get("keep").is_truthy();
        let frame = options.get("frame");
        conversion.frames = match frame.as_f64() {
            Some(frame) => FrameChoice::One(to_count(frame)),
            None if frame.is_undefined() => FrameChoice::Usual,
            None => FrameChoice::All,
        };
        let mut converter = steps::Converter::new(opener.finish()?, conversion, file_per_frame)?;
        if options.get("verifiesWrapper").is_truthy() {
            converter.verify_wrapper();
        }
        if options.get("verifiesChunks").is_truthy() {
            converter.verify_chunks();
        }
        Ok(Self(converter))
    }

    /// Takes a step of the conversion.
    #[wasm_bindgen(unchecked_return_type = "Values.Progress<Values.ConversionEvent>")]
    pub fn poll(&mut self, mut store: &JsStore) -> Result<JsValue, Thrown> {
        let progress = self.0.poll(&mut store).map_err(|error| match error {
            ConvertError::Read(error) => error.into(),
            other => Thrown(range_error(other)),
        })?;
        progress_to_js(progress.map(|event| match event {
            ConversionEvent::Frame { draft } => JsConversionEvent::Frame { draft },
            ConversionEvent::FileEnd(envelope) => {
                store.enclose(&envelope.head, &envelope.tail);
                JsConversionEvent::FileEnd
            }
            ConversionEvent::End => JsConversionEvent::End,
        }))
    }

    /// Returns how many bytes of the source have been converted, and how many have arrived.
    #[wasm_bindgen(unchecked_return_type = "Values.BytePosition")]
    pub fn position(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.position())
    }

    /// Ends the frame early if the stream has paused and the frame seems complete. Returns whether
    /// the frame was ended.
    #[wasm_bindgen(js_name = handOver)]
    pub fn hand_over(&mut self) -> bool {
        self.0.hand_over()
    }

    /// Returns the losses and warnings of the latest output file.
    #[wasm_bindgen(unchecked_return_type = "Values.ConvertedFileReport")]
    pub fn outcome(&self) -> Result<JsValue, Thrown> {
        to_js(&self.0.outcome())
    }
}
