//! A picture to write, and what is written about it.

use crate::{Animation, Dispose, FrameInfo, Origin, Page, PixelFormat, Resolution};

/// A picture to write. A decoded [`Picture`](crate::Picture) converts into one, with its [`Metadata`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Image<'a> {
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Rows from the top, in sRGB with straight alpha. By default a pixel is four bytes.
    pub rgba: &'a [u8],
    /// What the bytes of a pixel are. MIFF keeps their precision, and the others round to 8 bits.
    pub pixel_format: PixelFormat,
    /// What the header is to say besides.
    pub metadata: Metadata,
}

impl<'a> Image<'a> {
    /// An 8-bit picture without metadata.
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

/// What a header can say of a picture. A format leaves out what it has no place for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metadata {
    /// For Plan 9 and picfile.
    pub origin: Option<Origin>,
    /// For picfile and MIFF.
    pub resolution: Option<Resolution>,
    /// For MIFF.
    pub page: Option<Page>,
    /// For MIFF.
    pub animation: Option<Animation>,
}

/// Takes what is true of the decoded pixels, which need not lie as they were stored.
impl From<&FrameInfo> for Metadata {
    fn from(info: &FrameInfo) -> Self {
        let &FrameInfo { origin, resolution, page, animation, is_composed, is_turned, .. } = info;
        let swapped = |Resolution { x, y, unit }| Resolution { x: y, y: x, unit };
        // A composed frame holds those before it already, so it has to replace them, timed or not.
        let untimed = Animation::new(0, Animation::USUAL_TICKS);
        let replacing = Animation { dispose: Dispose::Background, ..animation.unwrap_or(untimed) };
        Self {
            origin,
            resolution: if info.has_swapped_axes() { resolution.map(swapped) } else { resolution },
            page: page.filter(|_| !is_turned && !is_composed),
            animation: if is_composed { Some(replacing) } else { animation },
        }
    }
}
