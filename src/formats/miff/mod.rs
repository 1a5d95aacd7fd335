//! [MIFF](https://man.archlinux.org/man/miff.4.en), from 1991 to ImageMagick 7 and GraphicsMagick.
//!
//! A frame starts with a text header and ends with the pixels. Between them it may have a montage
//! directory (the list of tile names), profiles and a colormap. Each frame is self-contained.

mod boundary;
mod candidates;
mod channels;
mod color_space;
mod description;
mod dialect;
mod geometry;
mod header;
pub(crate) mod inventory;
mod meaning;
mod metadata;
mod montage;
mod opacity;
mod pattern;
mod profiles;
mod qcoder;
mod storage;
mod stream;
mod syntax;
mod text_damage;
mod trial;
pub(crate) mod write;

use crate::formats::codec::{Body, Codec, Frames, Next, OpenFrame, Report};
use crate::input::Input;
use crate::{Format, Limits, Options, Result, SectionKind, Warning};
use description::{Compression, Description};
use header::MiffHeader;
use profiles::TrustedKeys;
use trial::{LayoutChoice, LayoutTrial};

pub(crate) const CODEC: Codec = Codec {
    format: Format::Miff,
    sniff: |bytes| {
        syntax::sniff(bytes)
            || boundary::starts_with_stray_text(bytes)
            || text_damage::starts_in_utf16(bytes)
    },
    body: Body::Frames(Frames {
        read_header,
        read_trailer,
        has_resync_mark: syntax::starts_with_id,
        share_a_page: true,
    }),
};

fn read_header(input: &mut Input, options: &Options, report: &mut Report) -> Result<OpenFrame> {
    text_damage::refuse_utf16(input)?;
    if let Some(len) = boundary::stray_text_len(input, &options.limits)? {
        let cause = "stray text before a frame is skipped";
        report.warn(Warning::ignored(input.offset(), cause));
        input.advance(len);
        report.add_section(SectionKind::StrayText, input.offset());
    }
    // Keep the fields outside `report` for now: the header borrows them while `report` is modified.
    let mut fields = Vec::new();
    let outcome = MiffHeader::read(input, &options.limits, &mut fields)
        .and_then(|header| read_to_pixels(&header, input, options, report));
    report.info.fields = fields;
    let (pixels, trusted) = outcome?;
    profiles::explain_look_alikes(&mut report.info.fields, trusted);
    Ok(pixels)
}

/// Reads everything between the header and the pixel data, and chooses the frame's pixel layout.
fn read_to_pixels(
    header: &MiffHeader,
    input: &mut Input,
    options: &Options,
    report: &mut Report,
) -> Result<(OpenFrame, TrustedKeys)> {
    report.add_section(SectionKind::Header, input.offset());
    metadata::describe(header, &mut report.info);
    let (width, height) = header.size()?;
    report.info.width = width;
    report.info.height = height;
    let mut description = Description::new(header, width, height)?;
    report.info.compression = description.compression.name().map(Into::into);

    report.warn(description.compression_warning(header));
    report.warn(description.channels.warning.take());
    let mut trial = LayoutTrial::new(header, &description, &options.limits);
    let trusted = trial.trusted_profiles(input)?;
    trial.check_line_ends(trusted, input)?;

    montage::read_directory(header, input, &options.limits, report)?;
    profiles::find(header, trusted, input, &options.limits, report)?;
    if options.details {
        profiles::describe(input, report)?;
    }
    let LayoutChoice { storage, is_announced, guesses_opacity } = trial.choose_layout(input)?;
    report.trial_decoded_bytes = trial.decoded_bytes;
    report.has_unannounced_layout = !is_announced;
    if guesses_opacity {
        let cause = "the runs are read as opacity (0 is opaque), as old writers stored them, \
            since as alpha they would hide nearly all of the picture";
        report.warn(Warning::guessed(input.offset(), cause));
    }
    if options.icc {
        profiles::apply_icc(&mut description.color_space, input, report)?;
    }

    let pixels = storage.open(&description, input, &options.limits)?;
    report.add_section(SectionKind::Colormap, input.offset());
    if matches!(description.compression, Compression::Stream(..)) {
        text_damage::check_stream_start(input)?;
    }
    Ok((pixels, trusted))
}

fn read_trailer(input: &mut Input, limits: &Limits, report: &mut Report) -> Result<Next> {
    if boundary::is_at_id_key(input)? {
        return Ok(Next::Frame);
    }
    let pixels_start = report.info.sections.last().map_or(0, |pixel_data| pixel_data.start);
    // Leave stray text unread: it is reported as part of the frame after it.
    if let Some(len) = boundary::stray_text_len(input, limits)? {
        text_damage::check_leftover(input, pixels_start, len)?;
        return Ok(Next::Frame);
    }
    let gap = boundary::gap_before_header(input)?;
    text_damage::check_leftover(input, pixels_start, gap.unwrap_or(usize::MAX))?;
    let Some(gap) = gap else { return Ok(Next::Nothing) };
    if !input.peek(gap)?.iter().copied().all(syntax::is_space) {
        report.warn(Warning::left_over(input.offset(), gap as u64));
    }
    input.advance(gap);
    Ok(Next::Frame)
}
