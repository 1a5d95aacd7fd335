//! A JavaScript file as `Read + Seek`. Only the slices that are asked for enter wasm memory.

use std::io::{self, Read, Seek, SeekFrom};

use js_sys::Uint8Array;
use pixelrelic::steps::PIECE_LEN;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use crate::values::{Thrown, to_count, to_number};

#[wasm_bindgen]
extern "C" {
    /// The package's `Reader`: bytes in memory, or a file in Node.
    type Reader;

    #[wasm_bindgen(method, getter)]
    fn size(this: &Reader) -> f64;
    #[wasm_bindgen(method, catch)]
    fn read(this: &Reader, target: &mut [u8], offset: f64) -> Result<usize, JsValue>;

    /// A piece of an unwrapped file, in memory that JavaScript can give back.
    #[wasm_bindgen(js_name = Uint8Array)]
    pub(super) type Piece;

    #[wasm_bindgen(constructor, js_class = Uint8Array, catch)]
    pub(super) fn new(bytes: &[u8]) -> Result<Piece, JsValue>;
}

enum Backing {
    Reader(Reader),
    Blob(Blob, FileReaderSync),
    Pieces(Vec<Piece>),
}

pub struct JsSource {
    backing: Backing,
    len: u64,
    offset: u64,
}

impl JsSource {
    pub(super) fn new(source: JsValue) -> Result<Self, JsValue> {
        let (len, backing) = match source.dyn_into::<Blob>() {
            Ok(blob) => (blob.size(), Backing::Blob(blob, FileReaderSync::new()?)),
            Err(other) => {
                let reader: Reader = other.unchecked_into();
                (reader.size(), Backing::Reader(reader))
            }
        };
        Ok(Self { backing, len: to_count(len), offset: 0 })
    }

    pub(super) fn from_pieces(pieces: Vec<Piece>) -> Self {
        let lengths =
            pieces.iter().map(|piece| u64::from(piece.unchecked_ref::<Uint8Array>().length()));
        Self { len: lengths.sum(), backing: Backing::Pieces(pieces), offset: 0 }
    }

    pub(super) fn is_blob(&self) -> bool {
        matches!(self.backing, Backing::Blob(..))
    }

    fn read_slice(&self, target: &mut [u8]) -> Result<usize, JsValue> {
        let start = to_number(self.offset);
        match &self.backing {
            Backing::Reader(reader) => reader.read(target, start),
            Backing::Blob(blob, reader) => {
                let slice =
                    blob.slice_with_f64_and_f64(start, start + to_number(target.len() as u64))?;
                let bytes = Uint8Array::new(&reader.read_as_array_buffer(&slice)?.into());
                let count = bytes.length() as usize;
                bytes.copy_to(&mut target[..count]);
                Ok(count)
            }
            Backing::Pieces(pieces) => {
                let (index, first) =
                    (self.offset / PIECE_LEN as u64, self.offset as usize % PIECE_LEN);
                let Some(piece) = pieces.get(index as usize) else { return Ok(0) };
                let count = target.len().min(PIECE_LEN - first);
                let piece: &Uint8Array = piece.unchecked_ref();
                piece.subarray(first as u32, (first + count) as u32).copy_to(&mut target[..count]);
                Ok(count)
            }
        }
    }
}

impl Read for JsSource {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let wanted = self.len.saturating_sub(self.offset).min(target.len() as u64) as usize;
        let count = self
            .read_slice(&mut target[..wanted])
            .map_err(|thrown| io::Error::other(Thrown(thrown)))?;
        self.offset += count as u64;
        Ok(count)
    }
}

impl Seek for JsSource {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        let offset = match position {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(distance) => self.len.checked_add_signed(distance),
            SeekFrom::Current(distance) => self.offset.checked_add_signed(distance),
        };
        self.offset = offset.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.offset)
    }
}
