//! A pass over a file's headers: for what must be settled before any frame is written, or to count
//! the frames that were not.

use std::io::{Read, Seek};

use super::source::Source;
use super::workload::Workload;
use crate::decode::reader::{Goal, Output, Reader, Step};
use crate::formats::codec::OpenFrame;
use crate::pixel::{Color, Layout};
use crate::{ChannelKind, ErrorKind, Limits, PixelFormat, Result};

/// Only to count its frames, a wrapper is not unwrapped much further than this.
const MOST_UNWRAPPED_TO_COUNT: u64 = 64 << 20;

#[expect(clippy::struct_excessive_bools, reason = "the findings are independent")]
pub(super) struct Outline {
    /// Damaged ones count too.
    pub(super) frames: u64,
    /// Whether the pass has stopped where more frames may follow.
    pub(super) may_have_more: bool,
    /// Whether any frame is shown for a time.
    pub(super) is_timed: bool,
    /// Whether the frames are those of an APNG.
    pub(super) is_apng: bool,
    /// What the deepest frame needs.
    pub(super) format: PixelFormat,
    pub(super) is_gray: bool,
    /// Whether every frame has the same ICC profile, or none has any.
    pub(super) has_one_profile: bool,
    pub(super) work: Workload,
    first_profile: Option<Vec<u8>>,
    is_in_frame: bool,
}

impl Outline {
    pub(super) fn new(limits: Limits) -> Self {
        Self {
            frames: 0,
            may_have_more: false,
            is_timed: false,
            is_apng: false,
            format: PixelFormat::Rgba8,
            is_gray: true,
            has_one_profile: true,
            work: Workload::new(limits),
            first_profile: None,
            is_in_frame: false,
        }
    }

    /// Takes a step, and says whether more are needed. A fault in a frame is left for the other
    /// pass to meet, but not one of the stream or the wrapper, which that may never reach.
    pub(super) fn step<R: Read + Seek>(
        &mut self,
        reader: &mut Reader<R>,
        source: Source,
    ) -> Result<bool> {
        if !reader.catch_up()? {
            return Ok(true);
        }
        match self.advance(reader, source) {
            Err(error) if error.kind() == ErrorKind::Io => Err(error),
            Err(error) => {
                self.frames += u64::from(!self.is_in_frame);
                self.may_have_more = error.kind() == ErrorKind::Limit;
                Ok(false)
            }
            is_unfinished => is_unfinished,
        }
    }

    /// Like [`step`](Self::step), once the first frame has been written. If there is a second, how
    /// much follows it can neither cost the first nor hold it up for long.
    pub(super) fn count<R: Read + Seek>(
        &mut self,
        reader: &mut Reader<R>,
        source: Source,
    ) -> Result<bool> {
        let is_far = self.is_in_frame && reader.frame_start() > MOST_UNWRAPPED_TO_COUNT;
        if !(is_far && reader.wrapper().is_some()) {
            match self.step(reader, source) {
                Err(error) if error.kind() == ErrorKind::Limit && self.frames > 1 => {}
                is_unfinished => return is_unfinished,
            }
        }
        self.may_have_more = true;
        Ok(false)
    }

    fn advance<R: Read + Seek>(&mut self, reader: &mut Reader<R>, source: Source) -> Result<bool> {
        if self.is_in_frame {
            self.is_in_frame = reader.step()? != Step::Done;
            if !self.is_in_frame {
                self.work.close_frame(reader.report());
            }
            return Ok(true);
        }
        let is_found = reader.seek(Goal::NextFrom(0), Output::Info)?;
        if is_found != Some(true) {
            return Ok(is_found.is_none());
        }
        self.work.open_frame(reader);
        (self.frames, self.is_in_frame) = (self.frames + 1, true);
        let info = &reader.report().info;
        self.is_apng |= source == Source::Png && info.animation.is_some();
        self.is_timed |= self.is_apng || info.animation.is_some_and(|timing| timing.delay > 0);
        self.is_gray &= info.channels.first().is_some_and(|first| first.kind == ChannelKind::Gray);
        self.format = self.format.max(reader.frame().map(format_of).unwrap_or_default());

        let profile = reader.look_aside(|input, report| {
            let icc = report.info.profiles.iter().find(|profile| profile.is_icc());
            icc.map_or(Ok(Vec::new()), |icc| {
                Ok(input.take_range(icc.start, icc.end, "a profile")?.into())
            })
        })?;
        self.has_one_profile &=
            *self.first_profile.get_or_insert_with(|| profile.clone()) == profile;
        Ok(true)
    }
}

/// The least that holds a frame's colours and alpha. Of integers, no format has more than 16 bits.
pub(super) fn format_of(frame: &OpenFrame) -> PixelFormat {
    let Ok(Layout { color, alpha, .. }) = &frame.layout else { return PixelFormat::Rgba8 };
    let colors = match color {
        Color::Indexed(_, palette) => {
            palette.stored.as_deref().map(|(entry, _)| entry.color.samples())
        }
        _ => Some(color.samples()),
    };
    let samples =
        colors.unwrap_or_default().iter().chain(alpha.as_ref().map(|alpha| &alpha.sample));
    let formats = samples.map(|sample| match (sample.is_float(), sample.width()) {
        (true, _) => PixelFormat::RgbaFloat,
        (false, 9..) => PixelFormat::Rgba16,
        (false, _) => PixelFormat::Rgba8,
    });
    formats.max().unwrap_or_default()
}
