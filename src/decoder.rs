//! The public face of decoding: a file, its frames, their bands.

use std::fmt;
use std::io::{Cursor, Read, Seek};

use crate::band::{Band, Bands};
use crate::codec::Pixels;
use crate::input::Input;
use crate::stored::PIXEL_DATA;
use crate::walker::Walker;
use crate::{Error, Format, FrameInfo, Options, Result, Warning};

/// Decodes the first frame of a file in memory, with the default [`Options`].
///
/// # Errors
///
/// If the format is unknown, or the frame is damaged, unsupported or too large.
pub fn decode(file: &[u8]) -> Result<Picture> {
    let mut decoder = Decoder::new(Cursor::new(file), Options::default())?;
    decoder.open_frame()?;
    decoder.frame().into_picture()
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
    /// Present while the open frame has pixels left.
    bands: Option<Bands>,
}

impl<R: Read + Seek> Decoder<R> {
    /// Recognises the format. The file is the whole of `source`, whatever its position.
    ///
    /// # Errors
    ///
    /// If the format is unknown or the source fails.
    pub fn new(source: R, options: Options) -> Result<Self> {
        Ok(Self { walker: Walker::new(source, options)?, bands: None })
    }

    /// The format, as told by the content.
    pub fn format(&self) -> Format {
        self.walker.format()
    }

    /// Skips what is left of the current frame and reads the next one's header.
    ///
    /// # Errors
    ///
    /// If either frame is damaged, or the next is unsupported or too large.
    pub fn next_frame(&mut self) -> Result<Option<Frame<'_, R>>> {
        self.bands = None;
        self.walker.close_frame()?;
        if !self.walker.is_at_header() {
            return Ok(None);
        }
        self.open_frame()?;
        Ok(Some(self.frame()))
    }

    /// The frame that was opened last.
    pub(crate) fn frame(&mut self) -> Frame<'_, R> {
        Frame { decoder: self }
    }

    fn open_frame(&mut self) -> Result<()> {
        let (start, options) = (self.walker.input().offset(), self.walker.options);
        self.walker.open_frame()?;
        if let Some((pixels, input)) = self.walker.pixels() {
            let layout = pixels.layout.clone()?;
            options.limits.check_pixels(pixels.raster.pixels(), start)?;
            check_plausible(pixels, input, options.partial)?;
            self.bands = Some(Bands::new(pixels.raster, layout));
        }
        Ok(())
    }

    /// Decodes the next band, or else reads on to the end of the frame and returns false.
    fn advance(&mut self) -> Result<bool> {
        let (Some(bands), Some((pixels, input))) = (&mut self.bands, self.walker.pixels()) else {
            return Ok(false);
        };
        let ending = match bands.advance(pixels.data.as_mut(), input) {
            Ok(true) => return Ok(true),
            Ok(false) => self.walker.close_frame(),
            Err(error) => Err(error),
        };
        self.bands = None;

        let partial = self.walker.options.partial;
        // A frame whose header is damaged has no picture to carry a warning, so this one does.
        let failure = ending.err().or_else(|| partial.then(|| self.walker.damage_ahead())?);
        if let Some(error) = failure {
            self.walker.abandon();
            if !(partial && error.is_damage()) {
                return Err(error);
            }
            self.walker.report.warnings.push(error.to_warning());
        }
        Ok(false)
    }
}

/// Refuses a large picture that the rest of the file cannot hold, before anyone allocates it.
/// Small ones are let through, since decoding them pins the damage down exactly.
fn check_plausible(pixels: &Pixels, input: &Input, partial: bool) -> Result<()> {
    const SMALL_PIXELS: u64 = 1 << 22;
    /// With `partial`, one part in this many is still worth showing.
    const LEAST_SHARE: u64 = 1000;

    let needed = pixels.raster.stored_len() / if partial { LEAST_SHARE } else { 1 };
    let possible = input.remaining().max(1).saturating_mul(pixels.data.max_expansion());
    if pixels.raster.pixels() > SMALL_PIXELS && needed > possible {
        return Err(input.truncated(PIXEL_DATA));
    }
    Ok(())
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

    /// Decodes the next part of the frame. Every row before a fault is yielded before the fault is.
    ///
    /// # Errors
    ///
    /// If the source fails, or the frame is damaged and [`Options::partial`] is off.
    pub fn next_band(&mut self) -> Result<Option<Band<'_>>> {
        self.decoder.advance()?;
        Ok(self.decoder.bands.as_ref().map(Bands::current))
    }

    /// Decodes all remaining bands. Pixels that none of them covers are transparent.
    ///
    /// # Errors
    ///
    /// As for [`next_band`](Self::next_band), or if the picture does not fit in memory.
    pub fn into_picture(mut self) -> Result<Picture> {
        let (width, height) = (self.info().width as usize, self.info().height as usize);
        let offset = self.decoder.walker.input().offset();
        let mut rgba = Vec::new();
        let len = (width.checked_mul(height).and_then(|pixels| pixels.checked_mul(4)))
            .filter(|&len| rgba.try_reserve_exact(len).is_ok())
            .ok_or_else(|| Error::limit(offset, "the picture does not fit in memory"))?;
        while let Some(band) = self.next_band()? {
            rgba.resize((band.y as usize * width + band.x as usize) * 4, 0);
            rgba.extend_from_slice(band.rgba);
        }
        rgba.resize(len, 0);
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
