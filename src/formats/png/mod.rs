//! [PNG](https://www.w3.org/TR/png-3/), which only a conversion reads or writes.
//!
//! The `png` crate parses and decodes. Its reader owns its source and tells no offsets, so the chunks
//! are found here, and it is given each frame as a small file of its own.

mod chunk;
mod color;
mod frame_control;
pub(crate) mod notes;
mod pixels;
mod preamble;
pub(crate) mod write;

use std::sync::Arc;

use crate::formats::codec::{Frames, Next, OpenFrame, Report};
use crate::input::Input;
use crate::pixel::color::Conversion;
use crate::pixel::color::icc::{Device, Transform};
use crate::pixel::{Alpha, AlphaKind, ByteOrder, Color, Layout, Sample};
use crate::raster::Raster;
use crate::{ChannelKind, Error, Limits, Options, Result, SectionKind};
use chunk::{Chunk, SIGNATURE};
use pixels::Pixels;
use preamble::Preamble;

/// The picture that a program without APNG shows.
pub(crate) const STILL: Frames = Frames {
    share_a_page: false,
    read_header: |input, options, report| read_header(input, options, report, false),
    read_trailer: |input, _, report| end_file(input, report),
    has_resync_mark: |_| false,
};

/// The frames of its animation, if it has one, and otherwise the same.
pub(crate) const ANIMATED: Frames = Frames {
    share_a_page: true,
    read_header: |input, options, report| read_header(input, options, report, true),
    read_trailer,
    has_resync_mark: |_| false,
};

/// Its line end and what follows are left to the reader, which can say that they are damaged.
pub(crate) fn sniff(input: &mut Input) -> Result<bool> {
    Ok(input.peek(4)? == &SIGNATURE[..4])
}

/// Whether [`ANIMATED`] has any frame that [`STILL`] has not.
pub(crate) fn has_other_frames(input: &mut Input, limits: &Limits) -> Result<bool> {
    let Preamble { animation, is_still_a_frame, .. } = Preamble::read(input, limits)?;
    Ok(animation.is_some_and(|animation| animation.num_frames > is_still_a_frame.into()))
}

fn read_header(
    input: &mut Input,
    options: &Options,
    report: &mut Report,
    animates: bool,
) -> Result<OpenFrame> {
    // Chunks that matter to a frame may lie anywhere.
    input.wait_for_end()?;
    let start = input.offset();
    let preamble = Preamble::read(input, &options.limits)?;
    (report.info.width, report.info.height) = (preamble.width, preamble.height);
    report.info.resolution = preamble.resolution;
    if let Some(animation) = preamble.animation.filter(|_| animates) {
        input.seek(start.max(SIGNATURE.len() as u64));
        frame_control::read(input, animation.num_plays, preamble.end, report)?;
    }
    report.section(SectionKind::Header, input.offset());
    if start == 0 {
        report.warn(preamble.warning.clone());
    }

    // Rows of an interlaced frame are lost a pixel here and there, which then needs an alpha.
    let has_alpha = preamble.has_alpha() || (preamble.is_interlaced && options.partial);
    let mut kinds = if preamble.is_gray() {
        vec![ChannelKind::Gray]
    } else {
        vec![ChannelKind::Red, ChannelKind::Green, ChannelKind::Blue]
    };
    kinds.extend(has_alpha.then_some(ChannelKind::Alpha));
    let len = preamble.sample_len();
    let sample = |at: usize| Sample::integer(at * len, len, ByteOrder::Big);
    let rgb = if preamble.is_gray() { [sample(0); 3] } else { [0, 1, 2].map(sample) };
    let mut color = if preamble.is_gray() { Color::Gray(rgb[0]) } else { Color::Rgb(rgb) };
    if let Some(chunk) = preamble.profile.filter(|_| options.icc) {
        let resume = input.offset();
        let bytes = preamble::read_profile(chunk, input, &options.limits)?;
        input.seek(resume);
        report.adopt_profile(
            chunk.start,
            bytes.ok_or("is damaged").and_then(Transform::new),
            |profile| {
                let fits =
                    profile.device == if preamble.is_gray() { Device::Gray } else { Device::Rgb };
                if fits && !profile.is_srgb() {
                    color = Color::Converted(rgb.into(), Conversion::Custom(Arc::new(profile)));
                }
                fits
            },
        );
    }

    let raster = Raster::packed(report.info.width, report.info.height, kinds.len() * len);
    let alpha =
        has_alpha.then(|| Alpha { sample: sample(kinds.len() - 1), kind: AlphaKind::Straight });
    Ok(OpenFrame {
        raster,
        data: Box::new(Pixels::new(preamble, raster, input.offset(), options.partial)),
        channels: kinds
            .into_iter()
            .enumerate()
            .map(|(at, kind)| (kind.into(), sample(at)))
            .collect(),
        layout: Ok(Layout { bits_per_pixel: raster.bits_per_pixel, color, alpha }),
    })
}

fn read_trailer(input: &mut Input, limits: &Limits, report: &mut Report) -> Result<Next> {
    let end = input.offset();
    let frames =
        Preamble::read(input, limits)?.animation.map_or(1, |animation| animation.num_frames);
    input.seek(end);
    if report.frame + 1 >= frames.into() {
        return end_file(input, report);
    }
    if Chunk::peek(input)?.kind != *b"fcTL" {
        return Err(Error::corrupt(end, format!("the PNG has fewer than its {frames} frames")));
    }
    Ok(Next::Frame)
}

/// The pixels are whole by now, so a file that lacks its end is still taken.
fn end_file(input: &mut Input, report: &mut Report) -> Result<Next> {
    let end = match Chunk::find(input, *b"IEND") {
        Ok(chunk) => chunk.end().min(input.len()),
        Err(fault) if fault.is_damage() => input.len(),
        Err(error) => return Err(error),
    };
    report.section(SectionKind::Padding, end);
    // These cannot be pixels that the header has misdescribed, so they need no warning.
    report.section(SectionKind::TrailingBytes, input.len());
    input.seek(input.len());
    Ok(Next::Nothing)
}
