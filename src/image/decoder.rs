//! Implements the `image` crate's decoder traits with a [`Reader`].

use std::io::{Read, Seek};
use std::num::NonZeroU32;
use std::time::Duration;
use std::{fmt, iter};

use image::metadata::LoopCount;
use image::{AnimationDecoder, ColorType, Delay, Frames, ImageResult, LimitSupport, RgbaImage};

use crate::decode::reader::{Goal, Output, Reader, no_picture};
use crate::decode::source::OpenFile;
use crate::{FrameInfo, Options, PixelFormat};

/// Reads the first frame as an [`image::ImageDecoder`], or all frames as an [`AnimationDecoder`].
///
/// Pixels are sRGB with alpha, in [`Options::pixel_format`]. Animation frames always have 8 bits,
/// since the `image` crate supports no more. Set [`Options::coalesce`] to get an animation's frames
/// as they are displayed. Without it, each frame is returned as stored, with its offset on the
/// animation's canvas.
pub struct ImageDecoder<R> {
    /// The reader, which is always at a frame whose header has been read.
    reader: Reader<R>,
    limits: image::Limits,
}

impl<R: Read + Seek> ImageDecoder<R> {
    /// Recognises the format by content, and reads the first frame's header.
    ///
    /// # Errors
    ///
    /// If a [`Decoder`](crate::Decoder) could not open the first frame, or the file is a Plan 9
    /// font.
    pub fn new(source: R, options: Options) -> ImageResult<Self> {
        let (mut reader, _) = Reader::new(OpenFile::new(source, options)?)?;
        if !reader.open(Goal::NextFrom(0), Output::Rgba)? {
            return Err(no_picture().into());
        }
        Ok(Self { reader, limits: image::Limits::no_limits() })
    }

    fn info(&self) -> &FrameInfo {
        &self.reader.report().info
    }

    fn read_frame(&mut self, is_first: bool) -> ImageResult<Option<image::Frame>> {
        if !is_first && !self.reader.open(Goal::NextFrom(0), Output::Rgba)? {
            return Ok(None);
        }
        let &FrameInfo { width, height, page, animation, .. } = self.info();
        let color_type = image::ImageDecoder::color_type(self);
        self.limits.clone().reserve_buffer(width, height, color_type)?;
        let format = self.reader.pixel_format();
        let mut pixels = RgbaImage::new(width, height);
        if format.is_deep() {
            let mut deep = vec![0; pixels.len() * format.sample_len()];
            self.reader.read_into(&mut deep)?;
            format.narrow(&deep, PixelFormat::Rgba8, &mut pixels);
        } else {
            self.reader.read_into(&mut pixels)?;
        }

        let page = page.filter(|_| !self.info().is_composed).unwrap_or_default();
        let [left, top] = [page.x, page.y].map(|offset| u32::try_from(offset).unwrap_or(0));
        let duration = animation.map_or(Duration::ZERO, |animation| {
            Duration::from_secs(animation.delay.into()) / animation.ticks_per_second
        });
        let delay = Delay::from_saturating_duration(duration);
        Ok(Some(image::Frame::from_parts(pixels, left, top, delay)))
    }
}

impl<R: Read + Seek> image::ImageDecoder for ImageDecoder<R> {
    fn dimensions(&self) -> (u32, u32) {
        (self.info().width, self.info().height)
    }

    fn color_type(&self) -> ColorType {
        match self.reader.pixel_format() {
            PixelFormat::Rgba8 => ColorType::Rgba8,
            PixelFormat::Rgba16 => ColorType::Rgba16,
            PixelFormat::RgbaFloat => ColorType::Rgba32F,
        }
    }

    fn set_limits(&mut self, limits: image::Limits) -> ImageResult<()> {
        limits.check_support(&LimitSupport::default())?;
        limits.check_dimensions(self.info().width, self.info().height)?;
        self.limits = limits;
        Ok(())
    }

    fn read_image(mut self, buf: &mut [u8]) -> ImageResult<()> {
        assert_eq!(buf.len() as u64, self.total_bytes(), "the buffer must fit the picture");
        Ok(self.reader.read_into(buf)?)
    }

    fn read_image_boxed(self: Box<Self>, buf: &mut [u8]) -> ImageResult<()> {
        (*self).read_image(buf)
    }
}

impl<'a, R: Read + Seek + 'a> AnimationDecoder<'a> for ImageDecoder<R> {
    fn into_frames(mut self) -> Frames<'a> {
        let mut is_first = true;
        let mut has_failed = false;
        Frames::new(Box::new(iter::from_fn(move || {
            if has_failed {
                return None;
            }
            let frame = self.read_frame(is_first);
            is_first = false;
            has_failed = frame.is_err();
            frame.transpose()
        })))
    }

    fn loop_count(&self) -> LoopCount {
        let iterations = self.info().animation.map_or(1, |animation| animation.iterations);
        NonZeroU32::new(iterations).map_or(LoopCount::Infinite, LoopCount::Finite)
    }
}

impl<R> fmt::Debug for ImageDecoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ImageDecoder").field("limits", &self.limits).finish_non_exhaustive()
    }
}
