//! The public face of decoding: a file, its frames, their bands.

use std::fmt;
use std::io::{Cursor, Read, Seek};

use crate::pixel::Rgba;
use crate::present::{Band, Painter, Step, Turn};
use crate::stored::{Area, PIXEL_DATA, Progress};
use crate::walker::{Purpose, Walker};
use crate::wrapper::Opened;
use crate::{Error, ErrorKind, Format, FrameInfo, Options, Result, StoredFrame, Warning};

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

/// Of all the formats, only a font has no frame.
pub(crate) fn no_picture() -> Error {
    let cause =
        "a Plan 9 font has no picture of its own; its glyphs are in the subfonts that it lists";
    Error::new(ErrorKind::Unsupported, 0, cause.into())
}

/// A decoded frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// Rows from the top, four bytes a pixel: 8-bit sRGB with straight alpha.
    pub rgba: Vec<u8>,
    /// The frame's size, header and structure.
    pub info: FrameInfo,
    /// What was wrong or doubtful.
    pub warnings: Vec<Warning>,
}

/// Reads the frames of a file in order, touching no more of it than they need.
pub struct Decoder<R> {
    pub(crate) walker: Walker<R>,
    pub(crate) painter: Painter,
}

impl<R: Read + Seek> Decoder<R> {
    /// Recognises the format. The file is the whole of `source`, whatever its position.
    ///
    /// # Errors
    ///
    /// If the format is unknown, the source fails, or a wrapper or font is damaged or too large.
    pub fn new(source: R, options: Options) -> Result<Self> {
        Self::over(Opened::new(source, options)?, options)
    }

    pub(crate) fn over(file: Opened<R>, options: Options) -> Result<Self> {
        Ok(Self { walker: Walker::new(file, options)?, painter: Painter::default() })
    }

    /// The format, as told by the content.
    pub fn format(&self) -> Format {
        self.walker.file.format
    }

    /// Skips what is left of the current frame and reads the next one's header.
    ///
    /// # Errors
    ///
    /// If either frame is damaged, or the next is unsupported or too large.
    pub fn next_frame(&mut self) -> Result<Option<Frame<'_, R>>> {
        if !self.open_next(Purpose::Paint)? {
            return Ok(None);
        }
        let Some(pixels) = self.walker.pixels() else { return Ok(None) };
        let (raster, layout) = (pixels.raster, pixels.layout.clone()?);
        self.check_size()?;
        self.painter.begin(&mut self.walker, raster, layout)?;
        Ok(Some(self.current_frame()))
    }

    /// The frame that [`next_frame`](Self::next_frame) last gave.
    pub(crate) fn current_frame(&mut self) -> Frame<'_, R> {
        Frame { decoder: self }
    }

    /// Like [`next_frame`](Self::next_frame), but for reading the samples as they are stored. The
    /// frame takes no part in [`Options::coalesce`].
    ///
    /// # Errors
    ///
    /// If either frame is damaged, or the next has an unknown encoding or is too large.
    pub fn next_stored_frame(&mut self) -> Result<Option<StoredFrame<'_, R>>> {
        if !self.open_next(Purpose::Other)? {
            return Ok(None);
        }
        self.check_size()?;
        let (orient, info) = (self.walker.options.orient, &mut self.walker.report.info);
        let turn =
            Turn::new(info.orientation.filter(|_| orient), Area::whole(info.width, info.height));
        turn.describe(info);
        Ok(Some(StoredFrame { walker: &mut self.walker, turn }))
    }

    /// Takes a short step towards the end of the current frame.
    pub(crate) fn leave_frame_step(&mut self) -> Result<Progress> {
        if self.painter.leave(&mut self.walker)? {
            return Ok(Progress::Pending);
        }
        self.walker.close_frame_step()
    }

    fn open_next(&mut self, purpose: Purpose) -> Result<bool> {
        while self.leave_frame_step()? == Progress::Pending {}
        if !self.walker.is_at_header() {
            return Ok(false);
        }
        self.walker.open_frame(purpose)?;
        // Damage to a wrapper may lie in any frame.
        self.walker.report.warnings.extend_from_slice(&self.walker.file.warnings);
        Ok(true)
    }

    /// Refuses a picture that is past the limit, or that the rest of the file cannot hold, before
    /// anyone allocates it. Small ones are let through, since decoding pins the damage down exactly.
    fn check_size(&self) -> Result<()> {
        const SMALL_PIXELS: u64 = 1 << 22;
        /// With `partial`, one part in this many is still worth showing.
        const LEAST_SHARE: u64 = 1000;

        let (options, input) = (&self.walker.options, self.walker.input());
        let Some(pixels) = self.walker.pixels() else { return Ok(()) };
        options.limits.check_pixels(pixels.raster.pixels(), self.walker.frame_start())?;
        let needed = pixels.raster.stored_len() / if options.partial { LEAST_SHARE } else { 1 };
        let possible = input.remaining().max(1).saturating_mul(pixels.data.max_expansion());
        if pixels.raster.pixels() > SMALL_PIXELS && needed > possible {
            return Err(input.truncated(PIXEL_DATA));
        }
        Ok(())
    }
}

/// A frame whose header has been read, and whose pixels can be.
pub struct Frame<'a, R> {
    decoder: &'a mut Decoder<R>,
}

impl<R: Read + Seek> Frame<'_, R> {
    /// The frame's size, header and structure.
    #[must_use]
    pub fn info(&self) -> &FrameInfo {
        &self.decoder.walker.report.info
    }

    /// What has been found wrong or doubtful so far.
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        &self.decoder.walker.report.warnings
    }

    /// Decodes the next part of the frame, from the top down. Every row before a fault is yielded
    /// before the fault is.
    ///
    /// # Errors
    ///
    /// If the source fails, or the frame is damaged and [`Options::partial`] is off.
    pub fn next_band(&mut self) -> Result<Option<Band<'_>>> {
        let Decoder { walker, painter } = self.decoder;
        loop {
            match painter.step(walker)? {
                Step::Busy => {}
                Step::Band => return Ok(Some(painter.band())),
                Step::Done => return Ok(None),
            }
        }
    }

    /// Decodes all remaining bands. Pixels that none of them covers are transparent.
    ///
    /// # Errors
    ///
    /// As for [`next_band`](Self::next_band), or if the picture does not fit in memory.
    pub fn into_picture(mut self) -> Result<Picture> {
        let frame = Area::whole(self.info().width, self.info().height);
        let offset = self.decoder.walker.input().offset();
        let no_room = || Error::limit(offset, "the picture does not fit in memory");
        let mut rgba = frame.reserve::<Rgba>().ok_or_else(no_room)?.into_flattened();
        while let Some(band) = self.next_band()? {
            rgba.resize((band.y as usize * frame.width as usize + band.x as usize) * 4, 0);
            rgba.extend_from_slice(band.rgba);
        }
        rgba.resize(frame.pixels() * 4, 0);
        Ok(Picture { rgba, info: self.info().clone(), warnings: self.warnings().to_vec() })
    }
}

impl<R> fmt::Debug for Decoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").finish_non_exhaustive()
    }
}

impl<R> fmt::Debug for Frame<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frame").field("info", &self.decoder.walker.report.info).finish()
    }
}
