//! Finds a file's wrapper and format.

use js_sys::Uint8Array;
use pixelrelic::steps::OpenFile;
use wasm_bindgen::prelude::*;

use crate::source::JsSource;
use crate::values::{Settings, Thrown, to_js};

/// Gets a source ready for one of the readers. It holds nothing once that has taken the file.
#[wasm_bindgen]
pub struct Opener(Option<OpenFile<JsSource>>);

#[wasm_bindgen]
impl Opener {
    /// `source` is a `Blob`, where `FileReaderSync` exists, or the package's `Reader`.
    #[wasm_bindgen(constructor)]
    pub fn new(source: JsValue, settings: &Settings) -> Result<Self, Thrown> {
        let source = JsSource::new(source).map_err(Thrown)?;
        let access = source.access();
        Ok(Self(Some(OpenFile::start(source, settings.into(), access)?)))
    }

    /// Takes a step, and says whether more are needed.
    pub fn step(&mut self) -> Result<bool, Thrown> {
        Ok(self.0.as_mut().map_or(Ok(false), OpenFile::step)?)
    }
}

impl Opener {
    pub(super) fn finish(&mut self) -> Result<OpenFile<JsSource>, Thrown> {
        self.0.take().ok_or_else(|| Thrown::error("the opener has been used"))
    }
}

/// Gives a file's content, out of any wrapper.
#[wasm_bindgen]
pub struct Unwrapper(OpenFile<JsSource>);

#[wasm_bindgen]
impl Unwrapper {
    /// For a file whose opener has finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, Thrown> {
        opener.finish().map(Self)
    }

    /// The next piece, which may be empty, or nothing at the end.
    pub fn piece(&mut self) -> Result<Option<Uint8Array>, Thrown> {
        Ok(self.0.next_piece()?.map(Uint8Array::from))
    }

    /// The wrapper, if there is one, and the warnings about it.
    pub fn wrapper(&self) -> Result<JsValue, Thrown> {
        to_js(&(self.0.wrapper(), self.0.warnings()))
    }
}
