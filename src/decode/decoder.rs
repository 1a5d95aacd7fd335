//! The public face of decoding: a file, its frames, their bands.

use std::fmt;
use std::io::{Cursor, Read, Seek};

use crate::decode::cursor::{Purpose, Walker};
use crate::decode::render::{Band, Painter, Step, Turn};
use crate::decode::wrapper::Opened;
use crate::formats::codec::Pixels;
use crate::input::Input;
use crate::pixel::Rgba;
use crate::raster::{Area, PIXEL_DATA, Progress};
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

    /// Skips what is left of the current frame and reads the next one's header. With
    /// [`Options::partial`], a frame whose header is damaged is passed over.
    ///
    /// # Errors
    ///
    /// If either frame is damaged, or the next is unsupported or too large. With `partial`, damage
    /// is an error only if no frame follows it and no warning has told of it.
    pub fn next_frame(&mut self) -> Result<Option<Frame<'_, R>>> {
        if !self.open_next(Purpose::Paint)? {
            return Ok(None);
        }
        self.show()?;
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
        self.open_next(Purpose::Other)?.then(|| self.stored_frame()).transpose()
    }

    /// Takes a short step towards the end of the current frame.
    pub(crate) fn leave_frame_step(&mut self) -> Result<Progress> {
        if self.painter.leave(&mut self.walker)? {
            return Ok(Progress::Pending);
        }
        self.walker.leave_frame_step()
    }

    /// Whether a frame follows the one that has been left. If none does, damage that has been
    /// overlooked in silence is an error after all.
    pub(crate) fn has_frame(&mut self) -> Result<bool> {
        if self.walker.is_at_header() {
            return Ok(true);
        }
        self.walker.unreported.take().map_or(Ok(false), Err)
    }

    /// Reads the header that comes next, or returns false if it is damaged and has been passed over.
    pub(crate) fn open_or_pass(&mut self, purpose: Purpose) -> Result<bool> {
        match self.walker.open_frame(purpose) {
            Ok(()) => {
                let passed = self.walker.unreported.take();
                self.walker.report.warnings.extend(passed.map(|fault| fault.to_warning()));
                Ok(true)
            }
            Err(fault) => self.walker.overlook(fault).map(|()| false),
        }
    }

    /// Starts to paint the open frame for the caller.
    pub(crate) fn show(&mut self) -> Result<()> {
        let stored = self.paint()?;
        let FrameInfo { width, height, .. } = self.walker.report.info;
        self.walker.spend(rgba_len(u64::from(width) * u64::from(height)).saturating_sub(stored))
    }

    /// Starts to paint the open frame, and returns the work that its own pixels count as.
    pub(crate) fn paint(&mut self) -> Result<u64> {
        let Some(pixels) = self.walker.pixels() else { return Ok(0) };
        let (raster, layout) = (pixels.raster, pixels.layout.clone()?);
        let work = self.admit()?;
        self.painter.begin(&mut self.walker, raster, layout)?;
        Ok(work)
    }

    /// The open frame's samples.
    pub(crate) fn stored_frame(&mut self) -> Result<StoredFrame<'_, R>> {
        self.admit()?;
        let (orient, info) = (self.walker.options.orient, &mut self.walker.report.info);
        let turn =
            Turn::new(info.orientation.filter(|_| orient), Area::whole(info.width, info.height));
        turn.describe(info);
        Ok(StoredFrame { walker: &mut self.walker, turn })
    }

    fn open_next(&mut self, purpose: Purpose) -> Result<bool> {
        loop {
            while self.leave_frame_step()? == Progress::Pending {}
            if !self.has_frame()? {
                return Ok(false);
            }
            if self.open_or_pass(purpose)? {
                return Ok(true);
            }
        }
    }

    /// Holds the open frame against the limits before anyone allocates it, and returns its work.
    fn admit(&mut self) -> Result<u64> {
        let walker = &mut self.walker;
        // Damage to a wrapper may lie in any frame.
        walker.report.warnings.extend_from_slice(&walker.file.warnings);
        let Some(pixels) = walker.pixels() else { return Ok(0) };
        check_size(pixels, walker.input(), &walker.options, walker.frame_start())?;
        let work = pixels.raster.stored_len().max(rgba_len(pixels.raster.pixels()));
        walker.spend(work).map(|()| work)
    }
}

/// Refuses a picture that is past the limits, or that the rest of the file cannot hold. Small ones
/// are let through, since decoding pins the damage down exactly.
fn check_size(pixels: &Pixels, input: &Input, options: &Options, offset: u64) -> Result<()> {
    const SMALL_PIXELS: u64 = 1 << 22;
    /// With `partial`, one part in this many is still worth showing, unless the picture is huge and
    /// the file tiny.
    const LEAST_SHARE: u64 = 1000;
    const TINY_LEN: u64 = 64 << 10;

    let Pixels { raster, data, .. } = pixels;
    options.limits.check_pixels(raster.pixels(), offset)?;
    let possible = input.remaining().max(1).saturating_mul(data.max_expansion());
    if data.omits_blanks() {
        let most_stored = possible.saturating_mul(8) / raster.bits_per_pixel as u64;
        return options.limits.check_blank(raster.pixels().saturating_sub(most_stored), offset);
    }
    let is_outsize =
        input.remaining() < TINY_LEN && raster.pixels() > options.limits.max_blank_pixels;
    let needed = raster.stored_len() / if options.partial && !is_outsize { LEAST_SHARE } else { 1 };
    if raster.pixels() > SMALL_PIXELS && needed > possible {
        return Err(input.truncated(PIXEL_DATA));
    }
    Ok(())
}

fn rgba_len(pixels: u64) -> u64 {
    pixels.saturating_mul(size_of::<Rgba>() as u64)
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
    /// before the fault is. With [`Options::partial`], rows that are lost are left out.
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
