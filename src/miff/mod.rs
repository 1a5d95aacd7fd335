//! The Magick Image File Format, from the 1991 manual to ImageMagick 7 and GraphicsMagick.
//!
//! A frame is a text header, a montage's directory, profiles, a colormap and pixels. Frames share nothing.

mod color_space;
mod description;
mod dialect;
mod geometry;
mod header;
mod meaning;
mod metadata;
mod montage;
mod profiles;
mod qcoder;
mod storage;
mod stream;
mod syntax;
mod write;

use crate::codec::{Body, Codec, Frames, Next, Pixels, Report};
use crate::input::Input;
use crate::{Format, Limits, Options, Result, rare};
use description::Description;
use header::Header;
pub(crate) use metadata::USUAL_TICKS;
use storage::Storage;
pub(crate) use write::plans;

pub(crate) const CODEC: Codec = Codec {
    format: Format::Miff,
    sniff: syntax::sniff,
    body: Body::Frames(Frames {
        read_header,
        read_trailer,
        is_marked: syntax::starts_with_id,
        share_a_page: true,
    }),
};

fn read_header(input: &mut Input, options: &Options, report: &mut Report) -> Result<Pixels> {
    // The header borrows the fields while the rest of the report is filled in.
    let mut fields = Vec::new();
    let pixels = Header::read(input, &options.limits, &mut fields)
        .and_then(|header| read_to_pixels(&header, input, options, report));
    report.info.fields = fields;
    pixels
}

fn read_to_pixels(
    header: &Header,
    input: &mut Input,
    options: &Options,
    report: &mut Report,
) -> Result<Pixels> {
    report.section("header", input.offset());
    metadata::describe(header, &mut report.info);
    let (width, height) = header.size()?;
    (report.info.width, report.info.height) = (width, height);
    let mut description = Description::new(header, width, height)?;
    report.info.compression = description.compression.name().map(Into::into);

    report.warnings.extend(description.broken_rule(header));
    montage::read_directory(header, input, &options.limits, report)?;
    profiles::find(header, input, &options.limits, report)?;
    if options.details {
        profiles::describe(input, report)?;
    }
    if options.icc {
        profiles::apply_icc(&mut description.color_space, input, report)?;
    }

    let storage = Storage::find(&description, input, &options.limits)?;
    let pixels = storage.open(&description, input, &options.limits)?;
    report.section("colormap", input.offset());
    // Last, so that the lean module finds the same damage in a header as the full one.
    if !description.color_space.is_known {
        rare::require()?;
    }
    Ok(pixels)
}

fn read_trailer(input: &mut Input, _: &Limits, _: &mut Report) -> Result<Next> {
    let Some(gap) = syntax::gap_before_header(input)? else { return Ok(Next::Nothing) };
    input.advance(gap);
    Ok(Next::Frame)
}
