//! The interface that a format implements for reading. The rest of decoding is shared by all
//! formats.

use std::borrow::Cow;

use crate::input::Input;
use crate::pixel::color::icc::Device;
use crate::pixel::{Color, Layout, Palette, Sample};
use crate::raster::{PixelData, Raster, Rows};
use crate::{
    Channel, ChannelKind, Details, Error, Font, Format, FrameInfo, Limits, Options, Result,
    Section, SectionKind, Subfont, Warning,
};

/// A format's entry points for detection and reading.
pub(crate) struct Codec {
    pub(crate) format: Format,
    /// Returns whether a file that starts with these bytes is in this format.
    pub(crate) sniff: fn(&[u8]) -> bool,
    pub(crate) body: Body,
}

/// How the content of a file is read: as frames, or as a Plan 9 font.
pub(crate) enum Body {
    Frames(Frames),
    /// Reads a whole `.font` file, which has no picture. Whatever was read before an error is kept.
    Font(fn(&mut Input, &Limits, &mut Font, &mut Vec<Warning>) -> Result<()>),
}

/// Finds the frames of one file.
pub(crate) trait FrameParser: Send {
    /// Whether the frames share a canvas, so that `coalesce` draws each over the earlier ones.
    fn shares_a_page(&self) -> bool;

    /// Reads a frame up to the first byte of its pixel data. If a read has to wait for more input,
    /// this method is later called again from the start. The same holds for `read_trailer`.
    fn read_header(
        &self,
        input: &mut Input,
        options: &Options,
        report: &mut Report,
    ) -> Result<OpenFrame>;

    /// Reads what follows the pixel data, and stops at the next frame if there is one.
    fn read_trailer(&self, input: &mut Input, limits: &Limits, report: &mut Report)
    -> Result<Next>;

    /// Whether these bytes start with a resync mark: the start of a header, distinctive enough that
    /// the reader can search for it to find the next frame in a corrupt file.
    fn has_resync_mark(&self, bytes: &[u8]) -> bool;
}

/// A [`FrameParser`] made of plain functions, for a format that needs no state between frames.
#[derive(Clone, Copy)]
pub(crate) struct Frames {
    pub(crate) share_a_page: bool,
    pub(crate) read_header: fn(&mut Input, &Options, &mut Report) -> Result<OpenFrame>,
    pub(crate) read_trailer: fn(&mut Input, &Limits, &mut Report) -> Result<Next>,
    pub(crate) has_resync_mark: fn(&[u8]) -> bool,
}

impl FrameParser for Frames {
    fn shares_a_page(&self) -> bool {
        self.share_a_page
    }

    fn read_header(
        &self,
        input: &mut Input,
        options: &Options,
        report: &mut Report,
    ) -> Result<OpenFrame> {
        (self.read_header)(input, options, report)
    }

    fn read_trailer(
        &self,
        input: &mut Input,
        limits: &Limits,
        report: &mut Report,
    ) -> Result<Next> {
        (self.read_trailer)(input, limits, report)
    }

    fn has_resync_mark(&self, bytes: &[u8]) -> bool {
        (self.has_resync_mark)(bytes)
    }
}

/// The maximum number of bytes that are passed to [`Codec::sniff`].
pub(crate) const MAX_SNIFF_LEN: usize = 256 << 10;

/// The maximum number of bytes that [`FrameParser::has_resync_mark`] needs.
pub(crate) const MAX_RESYNC_MARK_LEN: usize = 256;

/// What [`FrameParser::read_trailer`] has found after a frame.
pub(crate) enum Next {
    Frame,
    Nothing,
    /// The search for another frame is unfinished. The input has advanced, and `read_trailer` must
    /// be called again from there.
    Searching,
}

/// A frame that is ready to decode: its header has been read, but its pixels have not.
pub(crate) struct OpenFrame {
    pub(crate) raster: Raster,
    pub(crate) data: Box<dyn PixelData>,
    /// The label and position of each sample that a pixel stores.
    pub(crate) channels: Vec<(Label, Sample)>,
    /// How the samples encode colour and alpha. If this is an error, the frame cannot be shown, but
    /// can still be skipped.
    pub(crate) layout: Result<Layout>,
}

impl OpenFrame {
    /// Returns the position of the first pixel in `rows` whose index is outside the colormap.
    pub(crate) fn first_bad_index(&self, rows: &Rows) -> Option<usize> {
        let Ok(Layout { color: Color::Indexed(index, palette), .. }) = &self.layout else {
            return None;
        };
        let is_bad =
            |pixel: &[u8]| index.read_index(pixel).is_none_or(|at| at >= palette.colors.len());
        (0..rows.area().pixels()).find(|&number| rows.with_pixel(number, is_bad))
    }
}

/// A channel's kind and name.
#[derive(Clone)]
pub(crate) struct Label(pub(crate) ChannelKind, pub(crate) Cow<'static, str>);

impl From<ChannelKind> for Label {
    fn from(kind: ChannelKind) -> Self {
        Self(kind, kind.name().into())
    }
}

/// What is known about a frame so far. It is filled in during reading, so it survives an error.
#[derive(Debug, Default)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
pub struct Report {
    /// The frame's number, counted from 0.
    pub frame: u64,
    /// The frame's size, header and structure.
    pub info: FrameInfo,
    /// The warnings from reading the frame.
    pub warnings: Vec<Warning>,
    #[cfg_attr(feature = "bindings", serde(skip))]
    pub(crate) subfont: Option<Subfont>,
    /// The device colour space of the embedded ICC profile, if decoding applies that profile.
    #[cfg_attr(feature = "bindings", serde(skip))]
    pub(crate) profiled: Option<Device>,
    /// Whether the frame overwrites the canvas under it, even with transparent pixels, instead of
    /// blending.
    #[cfg_attr(feature = "bindings", serde(skip))]
    pub(crate) replaces_page: bool,
    /// Whether the pixels are stored in an old writer's way, which the header does not indicate.
    #[cfg_attr(feature = "bindings", serde(skip))]
    pub(crate) has_unannounced_layout: bool,
    /// Whether the next frame was found only by a search, and not where this one ends.
    #[cfg_attr(feature = "bindings", serde(skip))]
    pub(crate) ends_out_of_place: bool,
    /// The number of sample bytes that were decoded only to find out how the frame is stored.
    #[cfg_attr(feature = "bindings", serde(skip))]
    pub(crate) trial_decoded_bytes: u64,
    /// The file offset at which the last of `info.sections` ends.
    #[cfg_attr(feature = "bindings", serde(skip))]
    sections_end: u64,
}

impl Report {
    pub(crate) fn new(frame: u64, start: u64, has_details: bool) -> Self {
        let info =
            FrameInfo { details: has_details.then(Details::default), ..FrameInfo::default() };
        Self { frame, info, sections_end: start, ..Self::default() }
    }

    /// Adds the warning, if any, and gives it this frame's number.
    pub(crate) fn warn(&mut self, warning: impl Into<Option<Warning>>) {
        let frame = Some(self.frame);
        self.warnings.extend(warning.into().map(|warning| Warning { frame, ..warning }));
    }

    /// Fills in `info.channels` and, if details are wanted, the palette.
    pub(crate) fn describe(&mut self, OpenFrame { channels, layout, .. }: &OpenFrame) {
        let describe = |(Label(kind, name), sample): (Label, Sample)| Channel {
            kind,
            name,
            bits: sample.width() as u8,
            float: sample.is_float(),
        };
        self.info.channels = channels.iter().cloned().map(describe).collect();

        // Inverted greys and black-and-white also use a lookup table, but that is not a palette.
        let has_palette =
            self.info.channels.iter().any(|channel| channel.kind == ChannelKind::Index)
                || self.info.sections.iter().any(|section| section.kind == SectionKind::Colormap);
        if let Some(details) = self.info.details.as_mut().filter(|_| has_palette)
            && let Ok(Layout {
                color: Color::Indexed(_, Palette { colors, .. }) | Color::Mapped(_, colors),
                ..
            }) = layout
        {
            details.palette = colors.iter().map(|&[color @ .., _]| color).collect();
        }
    }

    /// Records the device colour space of the ICC profile at `offset`, or warns that the profile is
    /// not applied. The error in `outcome` completes the sentence "the ICC profile …".
    pub(crate) fn record_profile(&mut self, offset: u64, outcome: Result<Device, &str>) {
        self.profiled = outcome.ok();
        if let Err(reason) = outcome {
            let cause = format!("the ICC profile {reason}, so it is not applied");
            self.warn(Warning::ignored(offset, &cause));
        }
    }

    pub(crate) fn list_blocks(&mut self, data: &dyn PixelData) {
        if let Some(details) = &mut self.info.details {
            details.blocks = data.blocks().to_vec();
        }
    }

    /// Returns the offset at which the frame's header starts.
    pub(crate) fn header_start(&self) -> u64 {
        let header = self.info.sections.iter().find(|section| section.kind == SectionKind::Header);
        header.map_or(self.sections_end, |header| header.start)
    }

    pub(crate) fn sections_end(&self) -> u64 {
        self.sections_end
    }

    /// Calls `read`. If `read` has to wait for more input, removes the fields, sections and
    /// warnings that it added, so that it can be retried.
    pub(crate) fn all_or_nothing<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let fields = self.info.fields.len();
        let sections = self.info.sections.len();
        let warnings = self.warnings.len();
        let sections_end = self.sections_end;
        let outcome = read(self);
        if outcome.as_ref().is_err_and(Error::is_waiting) {
            self.info.fields.truncate(fields);
            self.info.sections.truncate(sections);
            self.warnings.truncate(warnings);
            self.sections_end = sections_end;
        }
        outcome
    }

    /// Adds a section of pixel data up to `end`, or extends the last section if that is already
    /// pixel data.
    pub(crate) fn add_pixel_section(&mut self, end: u64) {
        match self.info.sections.last() {
            Some(last) if last.kind == SectionKind::PixelData => {
                self.end_last_section_at(end.max(last.end));
            }
            _ => self.add_section(SectionKind::PixelData, end),
        }
    }

    /// Moves the end of the last section to `end`.
    pub(crate) fn end_last_section_at(&mut self, end: u64) {
        if let Some(last) = self.info.sections.last_mut() {
            last.end = end;
            self.sections_end = end;
        }
    }

    /// Adds a section from the end of the last one up to `end`, so that sections leave no gaps.
    pub(crate) fn add_section(&mut self, kind: SectionKind, end: u64) {
        if end > self.sections_end {
            self.info.sections.push(Section::new(kind, self.sections_end, end));
            self.sections_end = end;
        }
    }
}
