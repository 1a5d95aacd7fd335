//! Turns a caller's source into the bytes that the formats read. If the file is in a *wrapper*
//! (gzip, bzip2, xz or Unix `compress`), every offset that a format reports is in the decompressed
//! content.
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

mod raw;
mod sequential;
mod unwrapper;

use std::io::{self, Read, Seek};
use std::ops::Range;

use crate::formats::codec::{Body, Codec};
use crate::formats::detect::detect;
use crate::input::{Source, Supply, Window, unless_waiting};
use crate::progress::{Progress, complete, ready};
use crate::raster::compression::Wrapping;
use crate::{ErrorKind, Options, Result, Warning, Wrapper};
pub use raw::Access;
use raw::{Raw, Seekable};
use sequential::Sequential;
use unwrapper::Unwrapper;

/// A file's content: the decompressed bytes if it has a wrapper, and otherwise its own bytes.
pub(crate) struct Content<R> {
    /// The file as the caller supplies it.
    outer: Window<Raw<R>>,
    unwrapper: Option<Unwrapper>,
}

impl<R: Read> Content<R> {
    /// Returns the compression wrapper, if there is one. The wrapper's `byte_length` is final only
    /// once all of the content has been read.
    pub(crate) fn wrapper(&self) -> Option<Wrapper> {
        let kind = self.unwrapper.as_ref()?.kind;
        Some(Wrapper { name: kind.name().into(), byte_length: self.outer.len() })
    }

    /// Whether a wrapper has produced content that no checksum has confirmed yet.
    pub(crate) fn has_unverified_bytes(&self) -> bool {
        self.unwrapper.as_ref().is_some_and(|unwrapper| !unwrapper.is_verified())
    }
}

/// The cursor over a caller's file.
pub(crate) type FileInput<R> = Window<Content<R>>;

/// Goes back to the first byte of the file. Any wrapper is decompressed again.
pub(super) fn rewind<R: Read>(input: &mut FileInput<R>, options: Options) -> Result<()> {
    let Content { outer, unwrapper } = &mut input.source;
    if outer.source.whole_len().is_none() {
        let cause = "a stream cannot go back to an earlier frame";
        return Err(io::Error::new(io::ErrorKind::NotSeekable, cause).into());
    }
    if let Some(unwrapper) = unwrapper {
        outer.rewind();
        *unwrapper = Unwrapper::new(unwrapper.kind, options);
        input.reset();
    } else {
        input.rewind();
    }
    Ok(())
}

impl<R: Read> Source for Content<R> {
    fn whole_len(&self) -> Option<u64> {
        self.outer.source.whole_len().filter(|_| self.unwrapper.is_none())
    }

    fn read_at(&mut self, offset: u64, target: &mut [u8]) -> Result<usize> {
        match &self.unwrapper {
            Some(unwrapper) => Ok(unwrapper.read_at(offset, target)),
            None => self.outer.source.read_at(offset, target),
        }
    }

    fn supply(&mut self, known_len: u64, needs: Range<u64>) -> Result<Progress<Supply>> {
        match &mut self.unwrapper {
            Some(unwrapper) => unwrapper.supply(&mut self.outer, known_len, needs),
            None => self.outer.source.supply(known_len, needs),
        }
    }
}

/// A file that is being opened. [`poll`](Self::poll) detects its compression wrapper and its format
/// in steps. The file is then passed to a `Reader`.
pub struct OpenFile<R> {
    pub(crate) input: FileInput<R>,
    pub(crate) options: Options,
    pub(crate) access: Access,
    /// The result of detecting the format, or `None` until detection has finished.
    codec: Option<Result<&'static Codec>>,
}

impl<R: Read> OpenFile<R> {
    /// Opens a file that is completely available, and detects its wrapper and format.
    pub fn new(source: R, options: Options) -> Result<Self>
    where
        R: Seek,
    {
        let mut file = Self::start(source, options, Access::Whole)?;
        complete(|| file.poll())?;
        Ok(file)
    }

    /// Starts to open a seekable source. No bytes are read until [`poll`](Self::poll).
    pub fn start(source: R, options: Options, access: Access) -> Result<Self>
    where
        R: Seek,
    {
        let source = Seekable::new(source, access, options.partial)?;
        Ok(Self::from_raw(Raw::Seekable(source), options, access))
    }

    /// Starts to open a source that blocks and cannot seek. No bytes are read until
    /// [`poll`](Self::poll).
    pub(crate) fn sequential(source: R, options: Options) -> Self {
        Self::from_raw(Raw::Sequential(Sequential::new(source)), options, Access::Stream)
    }

    fn from_raw(source: Raw<R>, options: Options, access: Access) -> Self {
        let is_slow = access == Access::Slow;
        let outer = Window::new(source, is_slow);
        let input = Window::new(Content { outer, unwrapper: None }, is_slow);
        Self { input, options, access, codec: None }
    }

    /// Takes a step towards detecting the wrapper and the format. An unknown format is not an error
    /// until the file is passed to a `Reader`.
    pub fn poll(&mut self) -> Result<Progress> {
        if self.codec.is_none() {
            ready!(self.input.catch_up(0)?);
            match unless_waiting(self.identify()) {
                Err(error) if error.kind() != ErrorKind::UnknownFormat => return Err(error),
                outcome => self.codec = outcome.transpose(),
            }
        }
        Ok(if self.codec.is_some() { Progress::DONE } else { Progress::Busy })
    }

    /// Returns the file's wrapper, if it has one.
    pub fn wrapper(&self) -> Option<Wrapper> {
        self.input.source.wrapper()
    }

    /// Returns the warnings about the wrapper, once [`poll_piece`](Self::poll_piece) has reached
    /// the end.
    pub fn warnings(&self) -> &[Warning] {
        self.input.warnings()
    }

    /// Takes a step towards the next piece of the decompressed content, whatever its format.
    /// Returns `Ready(None)` at the end. Use this instead of a `Reader`, to decompress a file
    /// without decoding it.
    pub fn poll_piece(&mut self) -> Result<Progress<Option<&[u8]>>> {
        let input = &mut self.input;
        ready!(input.catch_up(input.offset())?);
        Ok(match unless_waiting(input.is_at_end())? {
            None => Progress::Busy,
            Some(true) => Progress::Ready(None),
            Some(false) => {
                let len = input.available(1)?.len();
                Progress::Ready(Some(input.take(len as u64, "the file")?))
            }
        })
    }

    /// Finishes detecting the format, and returns its codec.
    pub(crate) fn codec(&mut self) -> Result<&'static Codec> {
        loop {
            if let Some(codec) = self.codec.clone() {
                // Damage to the wrapper may be why the format is unknown, so prefer the wrapper's
                // error.
                let unwrapper = self.input.source.unwrapper.as_ref();
                let error = unwrapper.and_then(|unwrapper| unwrapper.error.clone());
                return codec
                    .map_err(|unknown| error.filter(|_| self.input.is_whole()).unwrap_or(unknown));
            }
            complete(|| self.poll())?;
        }
    }

    fn identify(&mut self) -> Result<&'static Codec> {
        let Self { input, options, .. } = self;
        if input.source.unwrapper.is_none()
            && let Some(kind) = Wrapping::of(input.peek(Wrapping::MAGIC_LEN)?)
        {
            input.source.unwrapper = Some(Unwrapper::new(kind, *options));
            input.reset();
        }
        let wrapper = input.source.wrapper();
        let codec = detect(input, wrapper.as_ref())?;
        if matches!(codec.body, Body::Font(_)) {
            // A font is parsed in one step, so wait for all of it, up to `max_header_bytes`.
            input.wait_until(options.limits.max_header_bytes.saturating_add(1))?;
        }
        Ok(codec)
    }
}
