//! A picture to write, and what is written about it.

use crate::{Animation, Dispose, FrameInfo, Origin, Page, Picture, Resolution};

/// A picture to write. A decoded [`Picture`] converts into one, with its [`Metadata`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Image<'a> {
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Rows from the top, four bytes a pixel: 8-bit sRGB with straight alpha.
    pub rgba: &'a [u8],
    /// What the header is to say besides.
    pub metadata: Metadata,
}

impl<'a> Image<'a> {
    /// A picture without metadata.
    #[must_use]
    pub fn new(width: u32, height: u32, rgba: &'a [u8]) -> Self {
        Self { width, height, rgba, metadata: Metadata::default() }
    }
}

impl<'a> From<&'a Picture> for Image<'a> {
    fn from(Picture { rgba, info, .. }: &'a Picture) -> Self {
        Self { width: info.width, height: info.height, rgba, metadata: info.into() }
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
        let &FrameInfo { origin, resolution, page, animation, is_composed, .. } = info;
        // A frame does not say whether it was turned, so what that would change is left out.
        let orientation = info.orientation.unwrap_or(1);
        let keeps_axes = orientation < 5;
        let replace_the_last = |timing| Animation { dispose: Dispose::Background, ..timing };
        Self {
            origin,
            resolution: resolution.filter(|density| keeps_axes || density.is_square()),
            page: page.filter(|_| orientation == 1 && !is_composed),
            animation: if is_composed { animation.map(replace_the_last) } else { animation },
        }
    }
}
