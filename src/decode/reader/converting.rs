//! What only a conversion asks of the reader: a second pass, rows as they are stored, the bytes
//! around them, and an audit.

use std::io::{Read, Seek};
use std::mem;

use super::{Reader, State};
use crate::decode::audit::{Audit, Findings};
use crate::decode::budget::Budget;
use crate::decode::render::page_area;
use crate::decode::source::OpenFile;
use crate::formats::codec::{Frames, OpenFrame, Report};
use crate::input::Input;
use crate::pixel::Layout;
use crate::pixel::color::icc::Device;
use crate::raster::{Area, Rows};
use crate::{Dispose, Options, PixelFormat, Result};

pub(super) struct Watch {
    /// A profile for one of these devices is not applied, since it goes along with the pixels.
    unapplied: &'static [Device],
    /// Whether a composed sequence has left anything on its page.
    has_page_content: bool,
    audit: Option<Audit>,
    findings: Findings,
}

impl Watch {
    /// Starts on a frame, and returns the layout to decode it by.
    pub(super) fn begin(
        &mut self,
        mut layout: Layout,
        report: &Report,
        options: &Options,
    ) -> Layout {
        if report.profiled.is_some_and(|device| self.unapplied.contains(&device)) {
            layout.color = layout.color.unconverted();
        }
        let is_over_others = self.has_page_content && !report.replaces_page;
        self.audit = Some(Audit::new(layout.clone(), options.pixel_format, is_over_others));
        let dispose = report.info.animation.map(|timing| timing.dispose).unwrap_or_default();
        self.has_page_content |= options.coalesce && dispose == Dispose::None;
        layout
    }

    pub(super) fn include(&mut self, rows: &Rows) {
        self.audit.as_ref().inspect(|audit| audit.include(rows, &mut self.findings));
    }
}

impl<R: Read + Seek> Reader<R> {
    /// For a file whose format the caller has told.
    pub(crate) fn with_frames(file: OpenFile<R>, frames: &'static Frames) -> Self {
        Self::of_frames(file.input, Some(frames), file.options)
    }

    /// Starts again from the first frame, and audits those that it renders.
    pub(crate) fn restart(
        &mut self,
        frames: &'static Frames,
        mut options: Options,
        unapplied: &'static [Device],
    ) {
        options.coalesce &= frames.share_a_page;
        self.cursor.restart(frames, options);
        (self.options, self.budget) = (options, Budget::new(options));
        self.renderer.end_frame();
        (self.frames_opened, self.state) = (0, State::Idle);
        (self.unreported, self.reported_ahead) = (None, None);
        let findings = Findings::default();
        self.watch = Some(Watch { unapplied, has_page_content: false, audit: None, findings });
    }

    /// The page that a sequence would be composed on from the open frame, if the limits allow it.
    pub(crate) fn page(&self) -> Option<Area> {
        let (first, page) =
            (self.frame()?.raster.area(), self.report.info.page.unwrap_or_default());
        page_area(first, page, &self.options, 0).ok()
    }

    pub(crate) fn frame_start(&self) -> u64 {
        self.cursor.frame_start()
    }

    /// Frames that are composed must all have the same.
    pub(crate) fn set_pixel_format(&mut self, format: PixelFormat) {
        (self.options.pixel_format, self.budget.options.pixel_format) = (format, format);
    }

    pub(crate) fn frame(&self) -> Option<&OpenFrame> {
        self.cursor.frame()
    }

    /// The last step's bytes, and where they start among those of all the stored rows.
    pub(crate) fn stored_band(&self) -> (u64, &[u8]) {
        match &self.state {
            State::Reading(rows, _) => rows.stored(),
            _ => (0, &[]),
        }
    }

    /// What the audit has found since the last call.
    pub(crate) fn take_findings(&mut self) -> Findings {
        self.watch.as_mut().map(|watch| mem::take(&mut watch.findings)).unwrap_or_default()
    }

    /// Lets `read` look anywhere in the file, and then goes back.
    pub(crate) fn look_aside<T>(
        &mut self,
        read: impl FnOnce(&mut Input, &Report) -> Result<T>,
    ) -> Result<T> {
        let input = &mut self.cursor.input;
        let offset = input.offset();
        let outcome = read(input, &self.report);
        input.seek(offset);
        outcome
    }
}
