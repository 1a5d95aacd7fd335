//! The public decoding API: a file, its frames, and each frame's bands of rows.

use std::fmt;
use std::io::{Cursor, Read, Seek};

use super::budget::rgba_len;
use super::reader::{Goal, Output, Reader, no_picture};
use super::source::OpenFile;
use crate::raster::{Area, RawBand};
use crate::{
    Error, ErrorKind, Format, FrameInfo, Options, PixelFormat, Result, Samples, StoredFrame,
    Warning,
};

/// Decodes the first frame of a file in memory, with the default [`Options`].
///
/// # Errors
///
/// If the format is unknown, or the frame is damaged, unsupported or too large. A Plan 9 font
/// has no frame, and is unsupported.
pub fn decode(file: &[u8]) -> Result<Picture> {
    let mut decoder = Decoder::new(Cursor::new(file), Options::default())?;
    decoder.next_frame()?.ok_or_else(no_picture)?.into_picture()
}

/// A decoded frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// The pixels in rows from the top, in sRGB with straight alpha. By default a pixel is four
    /// bytes.
    pub rgba: Vec<u8>,
    /// The format of the pixels in `rgba`, from [`Options::pixel_format`].
    pub pixel_format: PixelFormat,
    /// The frame's index in the file, counted from 0. With [`Options::partial`], damaged frames may
    /// be skipped.
    pub frame: u64,
    /// The frame's size, header and structure.
    pub info: FrameInfo,
    /// The problems that were found in the frame.
    pub warnings: Vec<Warning>,
}

impl Picture {
    /// Returns a copy of [`rgba`](Self::rgba) as numbers of the pixel format's own type, four for
    /// each pixel.
    #[must_use]
    pub fn to_samples(&self) -> Samples {
        fn read<T, const LEN: usize>(bytes: &[u8], number: fn([u8; LEN]) -> T) -> Vec<T> {
            bytes.as_chunks().0.iter().copied().map(number).collect()
        }
        match self.pixel_format {
            PixelFormat::Rgba8 => Samples::U8(self.rgba.clone()),
            PixelFormat::Rgba16 => Samples::U16(read(&self.rgba, u16::from_ne_bytes)),
            PixelFormat::RgbaFloat => Samples::F32(read(&self.rgba, f32::from_ne_bytes)),
        }
    }
}

/// Reads the frames of a file in order, and reads no more of the file than they need.
pub struct Decoder<R> {
    format: Format,
    reader: Reader<R>,
}

impl<R: Read + Seek> Decoder<R> {
    /// Creates a decoder, and detects the format. The file is the whole of `source`, whatever its
    /// current position.
    ///
    /// # Errors
    ///
    /// If the format is unknown, or the source fails. Also if a Plan 9 font is damaged or too
    /// large, or the start of a compression wrapper such as gzip is.
    pub fn new(source: R, options: Options) -> Result<Self> {
        Self::from_file(OpenFile::new(source, options)?)
    }
}

impl<R: Read> Decoder<R> {
    /// Like [`new`](Self::new), for a source that cannot seek, such as standard input or a socket.
    /// The file starts at the source's next byte.
    ///
    /// The decoder buffers only the bytes that it may still need. A frame ends once the next header
    /// has begun or the source has ended, so reading the frame's last band blocks until one of
    /// those happens.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn from_stream(source: R, options: Options) -> Result<Self> {
        Self::from_file(OpenFile::sequential(source, options))
    }

    fn from_file(file: OpenFile<R>) -> Result<Self> {
        let (reader, info) = Reader::new(file)?;
        Ok(Self { format: info.format, reader })
    }

    /// Returns the format, as detected from the content.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Skips the rest of the current frame, and reads the next frame's header. Returns `None` after
    /// the last frame. With [`Options::partial`], a frame whose header is damaged is skipped.
    ///
    /// # Errors
    ///
    /// If the current or the next frame is damaged (truncated or corrupt), or the next frame is
    /// unsupported or too large. With `partial`, damage is an error only if no frame follows the
    /// damaged one and no warning has reported the damage.
    pub fn next_frame(&mut self) -> Result<Option<Frame<'_, R>>> {
        let reader = &mut self.reader;
        Ok(reader.open(Goal::NextFrom(0), Output::Rgba)?.then_some(Frame { reader }))
    }

    /// Goes to the frame with this index, counted from 0, and reads its header. Returns `None` if
    /// the file has fewer frames. [`next_frame`](Self::next_frame) then continues after that frame.
    ///
    /// Earlier frames are skipped. With [`Options::coalesce`] they are drawn on the canvas instead.
    /// To go back, the decoder starts again from the first frame.
    ///
    /// # Errors
    ///
    /// As for `next_frame`, except that damage in this frame's header is an error even with
    /// [`Options::partial`]. Going back in a [stream](Self::from_stream) is an [`ErrorKind::Io`].
    pub fn seek_frame(&mut self, number: u64) -> Result<Option<Frame<'_, R>>> {
        let reader = &mut self.reader;
        reader.rewind_for(number)?;
        Ok(reader.open(Goal::Exactly(number), Output::Rgba)?.then_some(Frame { reader }))
    }

    /// Like [`next_frame`](Self::next_frame), but for reading the samples as they are stored.
    /// [`Options::coalesce`] has no effect on this frame, which is not drawn on the canvas for
    /// later frames either.
    ///
    /// # Errors
    ///
    /// If the current or the next frame is damaged, or the next frame has an unknown encoding or is
    /// too large.
    pub fn next_stored_frame(&mut self) -> Result<Option<StoredFrame<'_, R>>> {
        let reader = &mut self.reader;
        Ok(reader.open(Goal::NextFrom(0), Output::Samples)?.then_some(StoredFrame { reader }))
    }
}

/// A decoded rectangle of a frame: some whole rows, or a piece of one very long row.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Band<'a> {
    /// The band's first column. The frame's left column is 0, whatever coordinates the file gives
    /// it.
    pub x: u32,
    /// The band's first row. The frame's top row is 0, whatever coordinates the file gives it.
    pub y: u32,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// The pixels in rows from the top, in [`Options::pixel_format`]. By default a pixel is four
    /// bytes.
    pub rgba: &'a [u8],
}

/// A frame whose header has been read, and whose pixels are ready to be decoded.
pub struct Frame<'a, R> {
    reader: &'a mut Reader<R>,
}

impl<R: Read> Frame<'_, R> {
    /// Returns the frame's index in the file, counted from 0.
    #[must_use]
    pub fn number(&self) -> u64 {
        self.reader.report().frame
    }

    /// The frame's size, header and structure.
    #[must_use]
    pub fn info(&self) -> &FrameInfo {
        &self.reader.report().info
    }

    /// Returns the problems that have been found in the frame so far.
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        &self.reader.report().warnings
    }

    /// Decodes the next band of the frame, from the top down. Returns `None` after the last band.
    /// If an error occurs, the rows above it are returned first. With [`Options::partial`], rows
    /// that are lost to damage are left out.
    ///
    /// # Errors
    ///
    /// If the source fails, or the frame is damaged and [`Options::partial`] is off.
    pub fn next_band(&mut self) -> Result<Option<Band<'_>>> {
        Ok(self.reader.next_band()?.map(|RawBand { area, bytes, .. }| {
            let Area { x, y, width, height } = area;
            Band { x, y, width, height, rgba: bytes }
        }))
    }

    /// Returns the size in bytes of the whole frame in [`Options::pixel_format`].
    #[must_use]
    pub fn byte_len(&self) -> u64 {
        rgba_len(Area::whole(self.info().width, self.info().height), self.reader.pixel_format())
    }

    /// Decodes all remaining bands into the first [`byte_len`](Self::byte_len) bytes of `buffer`.
    /// Pixels that no band covers become transparent. After an error, the buffer holds the rows
    /// that were decoded before it.
    ///
    /// # Errors
    ///
    /// As for [`next_band`](Self::next_band). A buffer that is too short is an
    /// [`ErrorKind::Limit`], and the call can be repeated with a longer one.
    pub fn read_into(&mut self, buffer: &mut [u8]) -> Result<()> {
        let needed = self.byte_len();
        let given = buffer.len();
        let Some(rgba) = usize::try_from(needed).ok().and_then(|len| buffer.get_mut(..len)) else {
            let cause = format!("the picture takes {needed} bytes, and the buffer has {given}");
            return Err(Error::new(ErrorKind::Limit, self.reader.offset(), cause));
        };
        self.reader.read_into(rgba)
    }

    /// Decodes all remaining bands into a picture. Pixels that no band covers are transparent.
    ///
    /// # Errors
    ///
    /// As for [`next_band`](Self::next_band), or if the picture does not fit in memory.
    pub fn into_picture(self) -> Result<Picture> {
        let area = Area::whole(self.info().width, self.info().height);
        let pixel_format = self.reader.pixel_format();
        let mut rgba =
            area.reserve(pixel_format.pixel_len(), "the picture", self.reader.offset())?;
        while let Some(band) = self.reader.next_band()? {
            for (offset, bytes) in band.slices() {
                rgba.resize(offset as usize, 0);
                rgba.extend_from_slice(bytes);
            }
        }
        rgba.resize(area.pixels() * pixel_format.pixel_len(), 0);
        let info = self.info().clone();
        let warnings = self.warnings().to_vec();
        Ok(Picture { rgba, pixel_format, frame: self.number(), info, warnings })
    }
}

impl<R> fmt::Debug for Decoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").finish_non_exhaustive()
    }
}

impl<R> fmt::Debug for Frame<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frame").field("info", &self.reader.report().info).finish()
    }
}
