//! Takes a file out of its wrapper, if it has one.

use std::mem;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::Settings;
use super::convert::to_js;
use super::source::{JsSource, Piece};
use crate::decode::wrapper::{Content, Opened, Unwrapper, out_of_memory};
use crate::{Options, Warning, Wrapper};

/// Gets a source ready for one of the readers. What it unwraps is kept outside wasm memory.
#[wasm_bindgen]
pub struct Opener {
    pub(super) options: Options,
    file: Option<Opened<JsSource>>,
    unwrapper: Option<Unwrapper>,
    pieces: Vec<Piece>,
}

#[wasm_bindgen]
impl Opener {
    /// `source` is a `Blob`, where `FileReaderSync` exists, or an object with `size` and `read`.
    #[wasm_bindgen(constructor)]
    pub fn new(source: JsValue, settings: &Settings) -> Result<Self, JsValue> {
        let source = JsSource::new(source)?;
        let (options, is_blob) = (settings.into(), source.is_blob());
        let mut file = Opened::direct(source)?;
        file.input.reads_in_bulk = is_blob;
        let unwrapper = Unwrapper::new(&mut file.input, options)?;
        Ok(Self { options, file: Some(file), unwrapper, pieces: Vec::new() })
    }

    /// Takes a step, and says whether more are needed.
    pub fn step(&mut self) -> Result<bool, JsValue> {
        let (Some(file), Some(unwrapper)) = (&mut self.file, &mut self.unwrapper) else {
            return Ok(false);
        };
        let Some(piece) = unwrapper.next_piece(&mut file.input)? else { return Ok(false) };
        self.pieces.push(Piece::new(piece).map_err(|_| out_of_memory(&file.input))?);
        Ok(true)
    }

    /// Instead of going on to a reader: the `wrapper`, its `warnings`, and the `pieces` inside it.
    pub fn content(&mut self) -> Result<JsValue, JsValue> {
        #[derive(serde::Serialize)]
        struct Unwrapped {
            wrapper: Option<Wrapper>,
            warnings: Vec<Warning>,
            #[serde(with = "serde_wasm_bindgen::preserve")]
            pieces: Array,
        }
        let pieces = self.pieces.iter().collect();
        let Opened { wrapper, warnings, .. } = self.finish()?;
        to_js(&Unwrapped { wrapper, warnings, pieces })
    }
}

impl Opener {
    pub(super) fn finish(&mut self) -> Result<Opened<JsSource>, JsValue> {
        let file = self.file.take().ok_or_else(|| JsError::new("the opener has been used"))?;
        let Some(unwrapper) = self.unwrapper.take() else { return Ok(file) };
        let content = JsSource::from_pieces(mem::take(&mut self.pieces));
        Ok(unwrapper.finish(Content::Direct(content))?)
    }
}
