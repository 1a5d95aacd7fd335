//! Adapts a JavaScript file to `Read + Seek`. Only the slices that are asked for enter wasm memory.

use std::io::{self, Read, Seek, SeekFrom};

use js_sys::Uint8Array;
use pixelrelic::steps::Access;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use crate::values::{Thrown, to_count, to_number};

#[wasm_bindgen]
extern "C" {
    /// The npm package's `Reader`: bytes in memory, a file in Node, or the part of a stream that
    /// has arrived.
    type JsReader;

    #[wasm_bindgen(method, getter)]
    fn size(this: &JsReader) -> f64;
    #[wasm_bindgen(method, getter)]
    fn state(this: &JsReader) -> Option<u8>;
    #[wasm_bindgen(method, catch)]
    fn read(this: &JsReader, target: &mut [u8], offset: f64) -> Result<usize, JsValue>;
}

/// Values of the package's `StreamState`.
const ARRIVING: u8 = 0;
const BROKEN: u8 = 2;

enum Backing {
    Reader(JsReader),
    Blob(Blob, FileReaderSync),
}

/// A `Blob`, or the package's `Reader`.
pub struct JsSource {
    backing: Backing,
    /// The source's size at the last seek to its end. A stream may have grown since.
    len: u64,
    offset: u64,
}

impl JsSource {
    pub(super) fn new(source: JsValue) -> Result<Self, JsValue> {
        let backing = match source.dyn_into::<Blob>() {
            Ok(blob) => Backing::Blob(blob, FileReaderSync::new()?),
            Err(other) => Backing::Reader(other.unchecked_into()),
        };
        Ok(Self { backing, len: 0, offset: 0 })
    }

    pub(super) fn access(&self) -> Access {
        match self.backing {
            Backing::Blob(..) => Access::Slow,
            Backing::Reader(_) => self.stream_state().map_or(Access::Whole, |_| Access::Stream),
        }
    }

    fn size(&self) -> u64 {
        to_count(match &self.backing {
            Backing::Reader(reader) => reader.size(),
            Backing::Blob(blob, _) => blob.size(),
        })
    }

    fn stream_state(&self) -> Option<u8> {
        match &self.backing {
            Backing::Reader(reader) => reader.state(),
            Backing::Blob(..) => None,
        }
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
        }
    }
}

impl Read for JsSource {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let wanted = self.len.saturating_sub(self.offset).min(target.len() as u64) as usize;
        if wanted == 0 {
            return match self.stream_state() {
                Some(ARRIVING) => Err(io::ErrorKind::WouldBlock.into()),
                Some(BROKEN) => Err(io::ErrorKind::ConnectionAborted.into()),
                _ => Ok(0),
            };
        }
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
            SeekFrom::End(distance) => {
                self.len = self.size();
                self.len.checked_add_signed(distance)
            }
            SeekFrom::Current(distance) => self.offset.checked_add_signed(distance),
        };
        self.offset = offset.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.offset)
    }
}
