//! A pass over the headers of a file's frames, without decoding any pixels.

use std::io::Read;

use super::color::{StoredColors, device_of};
use super::workload::Workload;
use crate::decode::reader::{Goal, Output, Reader};
use crate::formats::codec::OpenFrame;
use crate::formats::conversion::{Scope, SourceFormat};
use crate::formats::inventory::EmbeddedProfile;
use crate::pixel::{Color, Layout};
use crate::progress::{Progress, ready};
use crate::{ChannelKind, Error, ErrorKind, Limits, PixelFormat, Result};

/// Steps from one frame's header to the next. The reader should have the `partial` option on, so
/// that damaged frames are counted too.
pub(super) struct HeaderScan<R> {
    pub(super) reader: Reader<R>,
    is_in_frame: bool,
}

pub(super) enum ScanEvent {
    /// A frame's header has been read, or found damaged.
    Header,
    /// The reader has skipped to the end of the frame whose header was just read.
    FrameEnd,
    /// The file has no more frames.
    End,
    /// An error in a frame has ended the scan.
    Stopped(Error),
}

impl<R: Read> HeaderScan<R> {
    pub(super) fn new(reader: Reader<R>) -> Self {
        Self { reader, is_in_frame: false }
    }

    /// Whether the latest event was `Header`.
    pub(super) fn is_in_frame(&self) -> bool {
        self.is_in_frame
    }

    /// Takes one step. An error in a frame is returned as [`ScanEvent::Stopped`], since decoding
    /// might never reach that frame. Only a failure of the input itself, or of its compression
    /// wrapper, is an `Err`.
    pub(super) fn poll(&mut self) -> Result<Progress<ScanEvent>> {
        ready!(self.reader.catch_up()?);
        match self.advance() {
            Err(error) if error.kind() != ErrorKind::Io => {
                Ok(Progress::Ready(ScanEvent::Stopped(error)))
            }
            outcome => outcome,
        }
    }

    fn advance(&mut self) -> Result<Progress<ScanEvent>> {
        let event = if self.is_in_frame {
            ready!(self.reader.poll()?);
            ScanEvent::FrameEnd
        } else if ready!(self.reader.poll_frame(Goal::NextFrom(0), Output::Info)?) {
            ScanEvent::Header
        } else {
            ScanEvent::End
        };
        self.is_in_frame = matches!(event, ScanEvent::Header);
        Ok(Progress::Ready(event))
    }
}

/// A summary of all frames' headers, from which the `ConversionPlan` is made.
#[expect(clippy::struct_excessive_bools, reason = "the findings are independent")]
pub(super) struct Outline {
    /// The number of frames, including damaged ones.
    pub(super) frame_count: u64,
    /// Whether any frame has a delay.
    pub(super) is_timed: bool,
    /// The pixel format that the most precise frame needs.
    pub(super) precision: PixelFormat,
    /// Whether every frame is stored as grey.
    pub(super) is_gray: bool,
    pub(super) has_any_profile: bool,
    /// The ICC profile of the first frame that has one.
    first_profile: Option<EmbeddedProfile>,
    /// Whether every frame has `first_profile`, and no frame's colour space needs converting.
    is_profile_shared: bool,
    pub(super) workload: Workload,
}

impl Outline {
    pub(super) fn new(limits: Limits) -> Self {
        Self {
            frame_count: 0,
            is_timed: false,
            precision: PixelFormat::Rgba8,
            is_gray: true,
            has_any_profile: false,
            first_profile: None,
            is_profile_shared: true,
            workload: Workload::new(limits),
        }
    }

    /// Takes one step of `scan`, and returns `Ready` when the scan ends. The frames' ICC profiles
    /// are read and compared only if `source` is given.
    pub(super) fn poll(
        &mut self,
        scan: &mut HeaderScan<impl Read>,
        source: Option<&dyn SourceFormat>,
    ) -> Result<Progress> {
        match ready!(scan.poll()?) {
            ScanEvent::Header => self.include_frame(&mut scan.reader, source)?,
            ScanEvent::FrameEnd => self.workload.close_frame(scan.reader.report()),
            // Drop the error: the decoding pass will meet it again, and report it.
            ScanEvent::Stopped(_) => {
                self.frame_count += u64::from(!scan.is_in_frame());
                return Ok(Progress::DONE);
            }
            ScanEvent::End => return Ok(Progress::DONE),
        }
        Ok(Progress::Busy)
    }

    fn include_frame(
        &mut self,
        reader: &mut Reader<impl Read>,
        source: Option<&dyn SourceFormat>,
    ) -> Result<()> {
        self.frame_count += 1;
        self.workload.open_frame(reader);
        let info = &reader.report().info;
        self.is_timed |= info.animation.is_some_and(|timing| timing.delay > 0);
        let Some(OpenFrame { layout: Ok(layout), .. }) = reader.open_frame() else { return Ok(()) };
        self.is_gray &= info.channels.first().is_some_and(|first| first.kind == ChannelKind::Gray);
        self.precision = self.precision.max(precision_of(layout));
        self.is_profile_shared &= !layout.color.is_converted();

        let Some(source) = source else { return Ok(()) };
        let scope = Scope {
            needs_profile_bytes: true,
            includes_shared: false,
            reads_still: false,
            first_edition: false,
        };
        let inventory =
            reader.with_input(|input, report| source.inventory(input, report, scope))?;
        let Some(profile) = inventory.icc_profile() else {
            self.is_profile_shared = false;
            return Ok(());
        };
        self.has_any_profile = true;
        let first = self.first_profile.get_or_insert_with(|| profile.clone());
        self.is_profile_shared &= first.bytes == profile.bytes;
        Ok(())
    }

    /// Returns what the frames' colours have in common. `applies_profiles` is the reader's `icc`
    /// option.
    pub(super) fn shared_colors(&self, applies_profiles: bool) -> StoredColors {
        let shared = self.first_profile.as_ref().filter(|_| self.is_profile_shared);
        StoredColors {
            device: shared.and_then(device_of),
            is_profile_in_layout: applies_profiles,
            may_be_gray: self.is_gray,
        }
    }
}

/// Returns the least precise pixel format that holds a frame's colours and alpha. Integers of more
/// than 16 bits get `Rgba16`, since no pixel format has wider integers.
pub(super) fn precision_of(Layout { color, alpha, .. }: &Layout) -> PixelFormat {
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
