//! A picture to write, and its metadata.

use crate::{Animation, Dispose, FrameInfo, Origin, Page, PixelFormat, Resolution};

/// A picture to write. A decoded [`Picture`](crate::Picture) converts into an `Image`, including
/// its [`Metadata`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Image<'a> {
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// Rows from the top, in sRGB with straight alpha. By default a pixel is four bytes.
    pub rgba: &'a [u8],
    /// The format of `rgba`. MIFF keeps its precision, and the other formats clamp and round to 8
    /// bits.
    pub pixel_format: PixelFormat,
    /// The metadata to write in the header.
    pub metadata: Metadata,
}

impl<'a> Image<'a> {
    /// Creates an 8-bit picture without metadata.
    #[must_use]
    pub fn new(width: u32, height: u32, rgba: &'a [u8]) -> Self {
        Self {
            width,
            height,
            rgba,
            pixel_format: PixelFormat::Rgba8,
            metadata: Metadata::default(),
        }
    }
}

/// The metadata that can be written in a header. Each format ignores the fields that it cannot
/// store. Comments, labels, history, profiles and glyph tables are not written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metadata {
    /// The coordinates of the top left pixel. Written to Plan 9 images and picfiles.
    pub origin: Option<Origin>,
    /// The pixel density. Written to MIFF files, and to picfiles in whole pixels per inch.
    pub resolution: Option<Resolution>,
    /// The canvas of a sequence, and the picture's position on it. Written to MIFF files.
    pub page: Option<Page>,
    /// The frame's timing and disposal. Written to MIFF files.
    pub animation: Option<Animation>,
}

/// Returns the metadata that applies to the decoded pixels. It differs from the stored metadata if
/// decoding composed the frame over earlier frames, or rotated or mirrored it.
impl From<&FrameInfo> for Metadata {
    fn from(info: &FrameInfo) -> Self {
        let &FrameInfo { origin, resolution, page, animation, is_composed, is_turned, .. } = info;
        let swapped = |Resolution { x, y, unit }| Resolution { x: y, y: x, unit };
        // A composed frame already includes the frames before it, so it has to replace them on
        // screen. It therefore gets a disposal method even if it has no timing of its own.
        let untimed = Animation::new(0, Animation::DEFAULT_TICKS_PER_SECOND);
        let replacing = Animation { dispose: Dispose::Background, ..animation.unwrap_or(untimed) };
        Self {
            origin,
            resolution: if info.has_swapped_axes() { resolution.map(swapped) } else { resolution },
            page: page.filter(|_| !is_turned && !is_composed),
            animation: if is_composed { Some(replacing) } else { animation },
        }
    }
}
