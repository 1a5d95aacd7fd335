//! The bindings that detect a file's format and any compression wrapper such as gzip, and that
//! decompress the wrapper.

use js_sys::Uint8Array;
use pixelrelic::steps::OpenFile;
use pixelrelic::{Warning, Wrapper};
use wasm_bindgen::prelude::*;

use crate::source::JsSource;
use crate::values::{Settings, Thrown, Verbatim, progress_to_js, to_js};

/// Opens a source for another binding, such as `FrameReader`. The opener is empty once that binding
/// has taken the file.
#[wasm_bindgen]
pub struct Opener(Option<OpenFile<JsSource>>);

#[wasm_bindgen]
impl Opener {
    /// Starts to open `source`, which is the npm package's `Reader`. Where `FileReaderSync` exists,
    /// it may be a `Blob` instead.
    #[wasm_bindgen(constructor)]
    pub fn new(source: JsValue, settings: &Settings) -> Result<Self, Thrown> {
        let source = JsSource::new(source).map_err(Thrown)?;
        let access = source.access();
        Ok(Self(Some(OpenFile::start(source, settings.into(), access)?)))
    }

    /// Takes a step towards detecting the wrapper and the format.
    #[wasm_bindgen(unchecked_return_type = "Values.Progress<undefined>")]
    pub fn poll(&mut self) -> Result<JsValue, Thrown> {
        progress_to_js(self.0.as_mut().ok_or_else(used_up)?.poll()?)
    }
}

impl Opener {
    /// Takes the file out of the opener. A second call fails.
    pub fn finish(&mut self) -> Result<OpenFile<JsSource>, Thrown> {
        self.0.take().ok_or_else(used_up)
    }
}

fn used_up() -> Thrown {
    Thrown::error("the opener has been used")
}

/// Returns a file's content in pieces, decompressing any wrapper.
#[wasm_bindgen]
pub struct Unwrapper(OpenFile<JsSource>);

#[wasm_bindgen]
impl Unwrapper {
    /// Takes the file from `opener`, whose `poll` must have finished.
    #[wasm_bindgen(constructor)]
    pub fn new(opener: &mut Opener) -> Result<Self, Thrown> {
        opener.finish().map(Self)
    }

    /// Takes a step towards the next piece of decompressed content. At the end, the value is
    /// `undefined`.
    #[wasm_bindgen(unchecked_return_type = "Values.Progress<Uint8Array<ArrayBuffer> | undefined>")]
    pub fn poll(&mut self) -> Result<JsValue, Thrown> {
        let as_array = |piece: &[u8]| Verbatim(Uint8Array::from(piece).into());
        progress_to_js(self.0.poll_piece()?.map(|piece| piece.map(as_array)))
    }

    /// Returns the wrapper, if there is one, and the warnings about it.
    #[wasm_bindgen(unchecked_return_type = "Values.WrapperReport")]
    pub fn report(&self) -> Result<JsValue, Thrown> {
        to_js(&WrapperReport { wrapper: self.0.wrapper(), warnings: self.0.warnings() })
    }
}

#[derive(serde::Serialize)]
struct WrapperReport<'a> {
    wrapper: Option<Wrapper>,
    warnings: &'a [Warning],
}
