//! What a format provides. Everything else is shared.

use std::borrow::Cow;

use crate::input::Input;
use crate::pixel::{Color, Layout, Sample};
use crate::raster::{PixelData, Raster};
use crate::{
    Channel, Details, Font, Format, FrameInfo, Limits, Options, Result, Section, Subfont, Warning,
};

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
    pub(crate) read_header: fn(&mut Input, &Options, &mut Report) -> Result<Pixels>,
    /// Reads what follows the pixel data, and stops at the next frame if there is one.
    pub(crate) read_trailer: fn(&mut Input, &Limits, &mut Report) -> Result<Next>,
    /// Whether a header starts here, by a mark so sure that it can be searched for after damage.
    pub(crate) is_marked: fn(&[u8]) -> bool,
}

/// The most bytes that [`Codec::sniff`] is shown.
pub(crate) const LONGEST_LOOK: usize = 256 << 10;

/// The most bytes that [`Frames::is_marked`] needs.
pub(crate) const MARK_LEN: usize = 256;

/// The section for what follows the last frame.
pub(crate) const TRAILING_BYTES: &str = "trailing bytes";

pub(crate) enum Next {
    Frame,
    Nothing,
}

pub(crate) type NamedSample = (Cow<'static, str>, Sample);

/// A frame's pixels, not yet read.
pub(crate) struct Pixels {
    pub(crate) raster: Raster,
    pub(crate) data: Box<dyn PixelData>,
    /// Every stored sample, by name.
    pub(crate) channels: Vec<NamedSample>,
    /// What the samples mean. A frame without a layout cannot be shown, but can still be skipped.
    pub(crate) layout: Result<Layout>,
}

/// What has been learnt about a frame. It is filled as reading goes, so an error loses none of it.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) info: FrameInfo,
    pub(crate) subfont: Option<Subfont>,
    pub(crate) warnings: Vec<Warning>,
    covered: u64,
}

impl Report {
    pub(crate) fn starting_at(offset: u64, options: &Options) -> Self {
        let info =
            FrameInfo { details: options.details.then(Details::default), ..FrameInfo::default() };
        Self { info, covered: offset, ..Self::default() }
    }

    /// Lists the channels and the palette.
    pub(crate) fn describe(&mut self, Pixels { channels, layout, .. }: &Pixels) {
        let describe = |(name, sample): &NamedSample| Channel {
            name: name.clone(),
            bits: sample.width() as u8,
            float: sample.is_float(),
        };
        self.info.channels = channels.iter().map(describe).collect();

        // Inverted greys and black-and-white go through a table too, but that is no palette.
        let has_palette = channels.iter().any(|(name, _)| name == "index")
            || self.info.sections.iter().any(|section| section.name == "colormap");
        if let Some(details) = self.info.details.as_mut().filter(|_| has_palette)
            && let Ok(Layout {
                color: Color::Indexed(_, colors) | Color::Mapped(_, colors), ..
            }) = layout
        {
            details.palette =
                colors.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        }
    }

    pub(crate) fn list_blocks(&mut self, data: &dyn PixelData) {
        if let Some(details) = &mut self.info.details {
            details.blocks = data.blocks().to_vec();
        }
    }

    /// Where the last section ends.
    pub(crate) fn covered(&self) -> u64 {
        self.covered
    }

    /// Takes the bytes from `end` on away from the last section.
    pub(crate) fn end_by(&mut self, end: u64) {
        if let Some(last) = self.info.sections.last_mut() {
            (last.end, self.covered) = (end, end);
        }
    }

    /// Names the bytes from the previous section up to `end`, so that sections leave no gaps.
    pub(crate) fn section(&mut self, name: &'static str, end: u64) {
        if end > self.covered {
            self.info.sections.push(Section { name: name.into(), start: self.covered, end });
            self.covered = end;
        }
    }
}
