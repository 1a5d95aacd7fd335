//! What a format provides. Everything else is shared.

use std::borrow::Cow;

pub use super::report::Report;
use crate::input::Input;
use crate::pixel::{Layout, Sample};
use crate::raster::{PixelData, Raster};
use crate::{ChannelKind, Font, Format, Limits, Options, Result, Warning};

/// What the rest of the crate asks of a format.
pub(crate) struct Codec {
    pub(crate) format: Format,
    /// Whether a file that starts with these bytes is in the format.
    pub(crate) sniff: fn(&[u8]) -> bool,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Frames(Frames),
    /// Reads the whole of a file that has no picture. What was read before an error is kept.
    Font(fn(&mut Input, &Limits, &mut Font, &mut Vec<Warning>) -> Result<()>),
}

pub(crate) struct Frames {
    /// Whether `coalesce` draws each frame on those before it.
    pub(crate) share_a_page: bool,
    /// Reads a frame up to the first byte of its pixel data.
    pub(crate) read_header: fn(&mut Input, &Options, &mut Report) -> Result<OpenFrame>,
    /// Reads what follows the pixel data, and stops at the next frame if there is one.
    pub(crate) read_trailer: fn(&mut Input, &Limits, &mut Report) -> Result<Next>,
    /// Whether these bytes start with a resync mark: a sign of a header that is distinctive enough
    /// to be searched for after damage.
    pub(crate) has_resync_mark: fn(&[u8]) -> bool,
}

/// The most bytes that [`Codec::sniff`] is shown.
pub(crate) const LONGEST_LOOK: usize = 256 << 10;

/// The most bytes that [`Frames::has_resync_mark`] needs.
pub(crate) const MARK_LEN: usize = 256;

pub(crate) enum Next {
    Frame,
    Nothing,
}

/// A frame whose header has been read, and whose pixels have not.
pub(crate) struct OpenFrame {
    pub(crate) raster: Raster,
    pub(crate) data: Box<dyn PixelData>,
    /// Every sample that a pixel stores.
    pub(crate) channels: Vec<(Label, Sample)>,
    /// What the samples mean. A frame without a layout cannot be shown, but can still be skipped.
    pub(crate) layout: Result<Layout>,
}

/// A channel's kind and name.
#[derive(Clone)]
pub(crate) struct Label(pub(crate) ChannelKind, pub(crate) Cow<'static, str>);

impl From<ChannelKind> for Label {
    fn from(kind: ChannelKind) -> Self {
        Self(kind, kind.name().into())
    }
}
