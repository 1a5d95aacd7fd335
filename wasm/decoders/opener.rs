//! Takes a file out of its wrapper, if it has one.

use std::mem;

use js_sys::Array;
use pixelrelic::steps::{self, OpenFile};
use pixelrelic::{Warning, Wrapper};
use wasm_bindgen::prelude::*;

use crate::source::{JsSource, Piece};
use crate::values::{Settings, Thrown, to_js};

/// Gets a source ready for one of the readers. What it unwraps is kept outside wasm memory.
#[wasm_bindgen]
pub struct Opener {
    /// None once a reader has taken the file.
    opener: Option<steps::Opener<JsSource>>,
    pieces: Vec<Piece>,
}

#[wasm_bindgen]
impl Opener {
    /// `source` is a `Blob`, where `FileReaderSync` exists, or an object with `size` and `read`.
    #[wasm_bindgen(constructor)]
    pub fn new(source: JsValue, settings: &Settings) -> Result<Self, Thrown> {
        let source = JsSource::new(source).map_err(Thrown)?;
        let reads_in_bulk = source.is_blob();
        let opener = steps::Opener::new(source, settings.into(), reads_in_bulk)?;
        Ok(Self { opener: Some(opener), pieces: Vec::new() })
    }

    /// Takes a step, and says whether more are needed.
    pub fn step(&mut self) -> Result<bool, Thrown> {
        let Some(opener) = &mut self.opener else { return Ok(false) };
        let Some(piece) = opener.next_piece()? else { return Ok(false) };
        self.pieces.push(Piece::new(piece).map_err(|_| opener.out_of_memory())?);
        Ok(true)
    }

    /// Instead of going on to a reader: the `wrapper`, its `warnings`, and the `pieces` inside it.
    pub fn content(&mut self) -> Result<JsValue, Thrown> {
        #[derive(serde::Serialize)]
        struct Unwrapped {
            wrapper: Option<Wrapper>,
            warnings: Vec<Warning>,
            #[serde(with = "serde_wasm_bindgen::preserve")]
            pieces: Array,
        }
        let pieces = self.pieces.iter().collect();
        let OpenFile { wrapper, warnings, .. } = self.finish()?;
        to_js(&Unwrapped { wrapper, warnings, pieces })
    }
}

impl Opener {
    pub(super) fn finish(&mut self) -> Result<OpenFile<JsSource>, Thrown> {
        let opener = self.opener.take().ok_or_else(|| Thrown::error("the opener has been used"))?;
        Ok(opener.finish(JsSource::from_pieces(mem::take(&mut self.pieces)))?)
    }
}
