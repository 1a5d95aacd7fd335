//! A whole file inside gzip, bzip2 or xz.
//!
//! The formats need to seek and to know the file's length, so the content is unwrapped first. Every
//! offset that is reported afterwards is an offset in the content.
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

use std::io::{Read, Seek};

use super::recovery::warn_if_partial;
use crate::formats::codec::LONGEST_LOOK;
use crate::formats::detect;
use crate::input::{Input, Window};
use crate::raster::Buffer;
use crate::raster::compression::{Decompressor, Step, Wrapping};
use crate::{Error, Options, Result, Warning, Wrapper};

/// Every piece of the content but the last is this long, which is enough to tell its format.
pub const PIECE_LEN: usize = LONGEST_LOOK;

/// Takes a file out of its wrapper, if it has one, a piece at a time. The caller keeps the pieces.
pub struct Opener<R> {
    file: OpenFile<R>,
    /// None once the last stream has ended.
    stream: Option<(Wrapping, Box<dyn Decompressor>)>,
    piece: Vec<u8>,
    unwrapped_len: u64,
}

/// A file that is out of any wrapper, and ready for its format to be detected.
pub struct OpenFile<R> {
    pub(crate) input: Window<R>,
    pub(crate) options: Options,
    /// What the file came in.
    pub wrapper: Option<Wrapper>,
    /// What is wrong with the wrapper.
    pub warnings: Vec<Warning>,
}

impl<R: Read + Seek> Opener<R> {
    /// `reads_in_bulk` suits a source whose every read is slow, however short.
    pub fn new(source: R, options: Options, reads_in_bulk: bool) -> Result<Self> {
        let mut input = Window::new(source, reads_in_bulk)?;
        let kind = Wrapping::of(input.peek(Wrapping::MAGIC_LEN)?);
        let wrapper =
            kind.map(|kind| Wrapper { name: kind.name().into(), byte_length: input.len() });
        let file = OpenFile { input, options, wrapper, warnings: Vec::new() };
        let stream = kind.map(|kind| Ok::<_, Error>((kind, kind.decompressor()?))).transpose()?;
        Ok(Self { file, stream, piece: Vec::new(), unwrapped_len: 0 })
    }

    /// The next piece of the content, or none at its end. A file without a wrapper has no pieces.
    pub fn next_piece(&mut self) -> Result<Option<&[u8]>> {
        let OpenFile { input, options, wrapper, warnings } = &mut self.file;
        if self.stream.is_none() {
            return Ok(None);
        }
        self.piece.resize(PIECE_LEN, 0);
        let mut buffer = Buffer::new(&mut self.piece);
        let outcome = fill(&mut self.stream, input, &mut buffer, warnings);
        let len = buffer.filled();
        let piece = &self.piece[..len];
        if self.unwrapped_len == 0 && detect::find(piece).is_none() {
            // There is no point in unwrapping the rest of an archive.
            outcome?;
            return Err(detect::unknown(piece, wrapper.as_ref()));
        }
        if let Err(fault) = outcome {
            self.stream = None;
            warnings.push(warn_if_partial(fault, options)?);
        }
        self.unwrapped_len += len as u64;
        options.limits.check_unwrapped(self.unwrapped_len, input.offset())?;
        Ok(Some(piece).filter(|piece| !piece.is_empty()))
    }

    /// The error for a caller that has no room for a piece.
    pub fn out_of_memory(&self) -> Error {
        Error::out_of_memory(self.file.input.offset(), "the unwrapped file")
    }

    /// `content` is a source over the pieces. It replaces the original source if that was wrapped.
    pub fn finish(mut self, content: R) -> Result<OpenFile<R>> {
        if self.file.wrapper.is_some() {
            self.file.input = Window::new(content, false)?;
        }
        Ok(self.file)
    }
}

/// Decompresses until `buffer` is full or the last stream has ended.
fn fill(
    stream: &mut Option<(Wrapping, Box<dyn Decompressor>)>,
    input: &mut Input,
    buffer: &mut Buffer,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let mut is_starved = false;
    while let Some((kind, decompressor)) = stream.as_mut().filter(|_| !buffer.is_full()) {
        let offset = input.offset();
        let step = decompressor.step(input.available(1)?, offset, buffer.spare())?;
        input.advance(step.consumed);
        buffer.commit(step.produced);
        if decompressor.has_ended() {
            // Parallel compressors write several streams end to end, and xz allows zeros between.
            input.skip_while(|byte| byte == 0)?;
            if Wrapping::of(input.peek(Wrapping::MAGIC_LEN)?) == Some(*kind) {
                *decompressor = kind.decompressor()?;
                continue;
            }
            if input.remaining() > 0 {
                let cause = format!("the bytes after the last {} stream are not read", kind.name());
                warnings.push(Warning::ignored(input.offset(), &cause));
            }
            *stream = None;
        } else if step == Step::default() {
            if is_starved {
                return Err(input.truncated(&format!("its {} wrapper", kind.name())));
            }
            is_starved = true;
            decompressor.end_input()?;
        }
    }
    Ok(())
}

impl<R: Read + Seek> OpenFile<R> {
    /// Opens `source`, and unwraps it into memory if it is wrapped.
    pub fn new(source: R, options: Options) -> Result<Self> {
        let mut opener = Opener::new(source, options, false)?;
        let mut content = Vec::new();
        while let Some(piece) = opener.next_piece()? {
            if content.try_reserve(piece.len()).is_err() {
                return Err(opener.out_of_memory());
            }
            content.extend_from_slice(piece);
        }
        if opener.file.wrapper.is_some() {
            opener.file.input.replace_with(content);
        }
        Ok(opener.file)
    }
}
