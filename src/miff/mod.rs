//! The Magick Image File Format, from the 1991 manual to ImageMagick 7 and GraphicsMagick.
//!
//! A frame is a text header, attachments, a colormap and pixels. Frames share nothing.

mod attachments;
mod description;
mod dialect;
mod header;
mod meaning;
mod presentation;
mod storage;
mod stream;
mod syntax;

use crate::codec::{Codec, Next, Pixels, Report};
use crate::input::Input;
use crate::{Format, Options, Result};
use description::Description;
use header::Header;
use storage::Storage;

pub(crate) const CODEC: Codec =
    Codec { format: Format::Miff, sniff: syntax::sniff, read_header, read_trailer };

fn read_header(input: &mut Input, options: &Options, report: &mut Report) -> Result<Pixels> {
    let header = Header::read(input, &options.limits, &mut report.info.fields)?;
    let (width, height) = header.size()?;
    let description = Description::new(&header, width, height);
    let attachments = attachments::list(&header);
    let warnings = presentation::check(&header, options);

    (report.info.width, report.info.height) = (width, height);
    report.section("header", input.offset());
    report.warnings.extend(warnings?);
    let description = description?;
    attachments::skip(&attachments?, input, &options.limits, report)?;

    let storage = Storage::find(&description, input, &options.limits)?;
    let pixels = storage.open(&description, input)?;
    report.section("colormap", input.offset());
    Ok(pixels)
}

fn read_trailer(input: &mut Input, _: &mut Report) -> Result<Next> {
    let Some(gap) = syntax::gap_before_header(input)? else { return Ok(Next::Nothing) };
    input.advance(gap);
    Ok(Next::Frame)
}
