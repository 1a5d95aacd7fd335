//! Finds the frames of a PNG.

use std::sync::Arc;

use png::AnimationControl;

use super::chunk::{Chunk, SIGNATURE};
use super::frame_control;
use super::pixels::PngPixels;
use super::preamble::Preamble;
use super::profile::{IccProfile, UsableProfile};
use crate::formats::codec::{FrameParser, Next, OpenFrame, Report};
use crate::input::Input;
use crate::pixel::{Alpha, AlphaKind, ByteOrder, Color, Layout, Sample};
use crate::raster::Raster;
use crate::{ChannelKind, Error, Limits, Options, Result, SectionKind, Warning};

#[derive(Clone)]
pub(super) struct PngParser {
    pub(super) preamble: Arc<Preamble>,
    pub(super) profile: Option<IccProfile>,
    pub(super) orientation: Option<u8>,
    /// A warning about an ancillary chunk, which is reported with the first frame.
    pub(super) warning: Option<Warning>,
    /// The animation's `acTL` chunk. If it is `None`, only the still picture is read: the one that
    /// a program without APNG support shows.
    pub(super) animation: Option<AnimationControl>,
}

impl FrameParser for PngParser {
    fn shares_a_page(&self) -> bool {
        self.animation.is_some()
    }

    fn read_header(
        &self,
        input: &mut Input,
        options: &Options,
        report: &mut Report,
    ) -> Result<OpenFrame> {
        let preamble = &self.preamble;
        let start = input.offset();
        report.info.width = preamble.width;
        report.info.height = preamble.height;
        report.info.resolution = preamble.resolution;
        report.info.orientation = self.orientation;
        if let Some(animation) = self.animation {
            input.seek(start.max(SIGNATURE.len() as u64));
            frame_control::read(input, animation.num_plays, preamble.end, report)?;
        } else {
            input.seek(preamble.end);
        }
        report.add_section(SectionKind::Header, input.offset());
        let is_first = start == 0;
        if is_first {
            report.warn(preamble.warning.clone());
            report.warn(self.warning.clone());
        }

        let profile = self.profile.as_ref().filter(|_| options.icc);
        if let Some(IccProfile { offset, usable }) = profile
            && (is_first || usable.is_ok())
        {
            report.record_profile(*offset, usable.clone().map(|usable| usable.device));
        }
        let profile = profile.and_then(|profile| profile.usable.as_ref().ok());
        Ok(self.open_pixels(input.offset(), profile, options.partial, report))
    }

    fn read_trailer(&self, input: &mut Input, _: &Limits, report: &mut Report) -> Result<Next> {
        let count = self.animation.map_or(1, |animation| animation.num_frames);
        if report.frame + 1 >= count.into() {
            return end_file(input, report);
        }
        if Chunk::peek(input)?.kind != *b"fcTL" {
            let cause = format!("the PNG has fewer than its {count} frames");
            return Err(Error::corrupt(input.offset(), cause));
        }
        Ok(Next::Frame)
    }

    fn has_resync_mark(&self, _: &[u8]) -> bool {
        false
    }
}

impl PngParser {
    fn open_pixels(
        &self,
        start: u64,
        profile: Option<&UsableProfile>,
        is_partial: bool,
        report: &Report,
    ) -> OpenFrame {
        let preamble = &self.preamble;
        // With `partial`, a damaged interlaced frame loses scattered pixels. It needs an alpha
        // channel to make them transparent.
        let has_alpha = preamble.has_alpha() || (preamble.is_interlaced && is_partial);
        let mut kinds = if preamble.is_gray() {
            vec![ChannelKind::Gray]
        } else {
            vec![ChannelKind::Red, ChannelKind::Green, ChannelKind::Blue]
        };
        kinds.extend(has_alpha.then_some(ChannelKind::Alpha));

        let len = preamble.sample_len();
        let sample = |index: usize| Sample::integer(index * len, len, ByteOrder::Big);
        let rgb = if preamble.is_gray() { [sample(0); 3] } else { [0, 1, 2].map(sample) };
        let color = match profile.and_then(|profile| profile.transform.clone()) {
            Some(transform) => Color::Converted(rgb.into(), transform),
            None if preamble.is_gray() => Color::Gray(rgb[0]),
            None => Color::Rgb(rgb),
        };
        let alpha =
            has_alpha.then(|| Alpha { sample: sample(kinds.len() - 1), kind: AlphaKind::Straight });

        let raster = Raster::packed(report.info.width, report.info.height, kinds.len() * len);
        let channels = (0..).zip(kinds).map(|(index, kind)| (kind.into(), sample(index)));
        OpenFrame {
            raster,
            data: Box::new(PngPixels::new(Arc::clone(preamble), raster, start, is_partial)),
            channels: channels.collect(),
            layout: Ok(Layout { bits_per_pixel: raster.bits_per_pixel, color, alpha }),
        }
    }
}

/// Reads to the end of the file. All the pixels have been read, so a missing `IEND` is accepted.
fn end_file(input: &mut Input, report: &mut Report) -> Result<Next> {
    let end = match Chunk::find(input, *b"IEND") {
        Ok(chunk) => chunk.end().min(input.len()),
        Err(error) if error.is_damage() => input.len(),
        Err(error) => return Err(error),
    };
    report.add_section(SectionKind::Padding, end);
    // Bytes after `IEND` need no warning, since they cannot be pixel data left over by a wrong
    // header.
    report.add_section(SectionKind::TrailingBytes, input.len());
    input.seek(input.len());
    Ok(Next::Nothing)
}
