//! The formats that can be converted: those that have a [`Codec`], and PNG.

use super::codec::{Codec, FrameParser, Frames, Report};
use super::conversion::{FormatId, Scope, SourceFormat, SourceTraits};
use super::inventory::Inventory;
use super::{miff, picfile, plan9, png};
use crate::input::Input;
use crate::{Format, Limits, Result};

/// Waits until the bytes that [`without_codec`] needs have arrived: for a PNG, the whole file.
pub(crate) fn wait_until_readable(input: &mut Input) -> Result<()> {
    if png::sniff(input)? {
        // Wait for the whole file, since chunks that affect the first frame may lie anywhere in it.
        input.wait_for_end()?;
    }
    Ok(())
}

/// Opens a source that has no [`Codec`], which means a PNG. Returns `None` for any other file. With
/// `verifies_chunks`, any damaged chunk is an error, even if the pixels do not need it.
pub(crate) fn without_codec(
    input: &mut Input,
    limits: &Limits,
    verifies_chunks: bool,
) -> Result<Option<Box<dyn SourceFormat>>> {
    if !png::sniff(input)? {
        return Ok(None);
    }
    let source = png::PngSource::open(input, limits)?;
    if verifies_chunks {
        png::verify_chunks(input)?;
    }
    Ok(Some(Box::new(source)))
}

pub(crate) fn with_codec(&Codec { format, .. }: &Codec, frames: Frames) -> Box<dyn SourceFormat> {
    Box::new(CodecSource { format, frames })
}

struct CodecSource {
    format: Format,
    frames: Frames,
}

impl SourceFormat for CodecSource {
    fn traits(&self) -> SourceTraits {
        let is_plan9 = self.format == Format::Plan9;
        SourceTraits {
            format: FormatId::Own(self.format),
            shares_a_page: self.frames.share_a_page,
            must_be_composed: false,
            has_still_picture: false,
            has_frames_besides_still: false,
            applies_profile_without_keep: true,
            has_padding_channels: is_plan9,
            may_have_glyph_table: is_plan9,
        }
    }

    fn parser(&self, _reads_still: bool) -> Box<dyn FrameParser> {
        Box::new(self.frames)
    }

    fn inventory(&self, input: &mut Input, report: &Report, scope: Scope) -> Result<Inventory> {
        match self.format {
            Format::Miff => miff::inventory::read(input, report, scope.needs_profile_bytes),
            Format::Picfile => Ok(picfile::inventory::read(&report.info)),
            Format::Plan9 => Ok(plan9::inventory::read(&report.info, scope.first_edition)),
            _ => Ok(Inventory::default()),
        }
    }
}
