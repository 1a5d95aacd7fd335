//! Writes the frames that the plan selects, each by either [`Passthrough`] or [`Transcode`].

use std::io::Read;
use std::mem;

use super::audit::LossAudit;
use super::converter::ConversionEvent;
use super::loss_log::LossLog;
use super::passthrough::Passthrough;
use super::pipeline::{Assumptions, FrameResult, Pipeline};
use super::plan::Selection;
use super::store::Store;
use super::transcode::Transcode;
use super::{ConvertError, LossKind};
use crate::decode::reader::{FrameEvent, Goal, Output};
use crate::progress::{Progress, ready};

/// The result of a step. When ready, it holds an event for the caller, or `None` once all frames
/// have been written.
type PollResult = Result<Progress<Option<ConversionEvent>>, ConvertError>;

pub(super) struct Sequence<R> {
    pub(super) pipeline: Pipeline<R>,
    state: SequenceState,
    /// How many of the current frame's warnings have been added to the `LossLog`.
    logged_warnings: usize,
    /// Whether [`hand_over`](Self::hand_over) ended the current frame early, before the bytes after
    /// it arrived.
    is_handed_over: bool,
}

enum SequenceState {
    /// Moving to the header of the next frame to write.
    Seeking,
    /// Reading the header of the same frame again, after an assumption proved wrong.
    Reopening(Assumptions),
    Passthrough(Passthrough),
    Transcode(Box<Transcode>),
    /// A frame has been written.
    Written,
    /// Reading the bytes after a frame that `hand_over` ended early.
    Closing,
    /// No more frames will be written, but the output file may still need its `FileEnd` event.
    Finishing,
}

impl<R: Read> Sequence<R> {
    pub(super) fn new(pipeline: Pipeline<R>) -> Self {
        Self { pipeline, state: SequenceState::Seeking, logged_warnings: 0, is_handed_over: false }
    }

    /// Ends the current frame early, with
    /// [`Reader::hand_over`](crate::decode::reader::Reader::hand_over), if that would complete an
    /// output file. Returns whether the frame was ended.
    pub(super) fn hand_over(&mut self) -> bool {
        let Pipeline { plan, reader, .. } = &mut self.pipeline;
        let completes_file = match self.state {
            // A glyph table may follow the pixels. It must be either written or reported as lost,
            // so wait for it.
            _ if plan.request.source.may_have_glyph_table => false,
            // A copied frame includes the bytes up to the next frame, so wait for them if all
            // frames are written.
            SequenceState::Passthrough(_) => plan.selection != Selection::All,
            SequenceState::Transcode(_) => plan.has_single_frame_files(),
            _ => false,
        };
        let is_handed_over = completes_file && reader.hand_over();
        self.is_handed_over |= is_handed_over;
        is_handed_over
    }

    pub(super) fn poll(&mut self, store: &mut dyn Store, log: &mut LossLog) -> PollResult {
        let result = match &mut self.state {
            SequenceState::Seeking => return self.seek(store, log),
            &mut SequenceState::Reopening(assumptions) => {
                return self.reopen(assumptions, store, log);
            }
            SequenceState::Passthrough(frame) => {
                ready!(frame.poll(&mut self.pipeline, store, log)?)
            }
            SequenceState::Transcode(frame) => {
                ready!(frame.poll(&mut self.pipeline, store, log)?)
            }
            SequenceState::Written => return Ok(self.leave_frame()),
            SequenceState::Closing => return self.close_frame(log),
            SequenceState::Finishing => {
                log.source_warnings = self.pipeline.reader.source_warnings().to_vec();
                return Ok(Progress::Ready(self.end_file()));
            }
        };
        match result {
            FrameResult::Written { draft } => {
                self.log_new_warnings(log);
                let size = self.pipeline.frame_size();
                self.pipeline.first_size.get_or_insert(size);
                self.state = SequenceState::Written;
                Ok(Progress::Ready(Some(ConversionEvent::Frame { draft })))
            }
            FrameResult::Retry(assumptions) => {
                self.go_back(log);
                self.state = SequenceState::Reopening(assumptions);
                Ok(Progress::Busy)
            }
        }
    }

    fn seek(&mut self, store: &mut dyn Store, log: &mut LossLog) -> PollResult {
        let Pipeline { reader, plan, audit, .. } = &mut self.pipeline;
        reader.pin(None);
        let progress = reader.poll_header(plan.goal(), Output::Rgba)?;
        // Composing draws the frames before the wanted one, so their losses count too.
        audit.observe(reader, plan.reading.pixel_format, plan.reading.coalesce);
        if !ready!(progress) {
            if let Goal::Exactly(frame) = plan.goal() {
                return Err(ConvertError::NoSuchFrame { frame, last: reader.report().frame });
            }
            self.state = SequenceState::Finishing;
            return Ok(Progress::Busy);
        }
        if plan.request.file_per_frame {
            *log = LossLog::default();
        }
        if plan.selection == Selection::Still && plan.request.source.has_frames_besides_still {
            log.add(LossKind::Frames, "only the still picture is kept, and not the animation");
        }
        self.start_frame(Assumptions::INITIAL, store, log)
    }

    /// Prepares to read the current frame again.
    fn go_back(&mut self, log: &mut LossLog) {
        let Pipeline { reader, audit, .. } = &mut self.pipeline;
        // Reading the frame again repeats its own warnings, but not the warnings about earlier
        // frames that were skipped. So log those now.
        let report = reader.report();
        let is_earlier = |frame| frame < report.frame;
        for warning in
            report.warnings.iter().filter(|warning| warning.frame.is_some_and(is_earlier))
        {
            log.warn(warning, true);
        }
        reader.go_to(reader.position());
        *audit = LossAudit::default();
        self.is_handed_over = false;
    }

    fn reopen(
        &mut self,
        assumptions: Assumptions,
        store: &mut dyn Store,
        log: &mut LossLog,
    ) -> PollResult {
        let reader = &mut self.pipeline.reader;
        ready!(reader.poll_header(Goal::Exactly(log.frame), Output::Rgba)?);
        self.start_frame(assumptions, store, log)
    }

    fn start_frame(
        &mut self,
        assumptions: Assumptions,
        store: &mut dyn Store,
        log: &mut LossLog,
    ) -> PollResult {
        let pipeline = &mut self.pipeline;
        let position = pipeline.reader.position();
        pipeline.reader.pin(Some(position.offset));
        log.frame = position.frame;
        self.logged_warnings = 0;
        if assumptions.is_reusable
            && let Some(frame) = Passthrough::start(pipeline, store, log)?
        {
            self.state = SequenceState::Passthrough(frame);
            return Ok(Progress::Busy);
        }
        let frame = Transcode::start(pipeline, assumptions, store, log)?;
        let has_other_size =
            pipeline.first_size.is_some_and(|first| first != pipeline.frame_size());
        self.state = if pipeline.plan.is_animated && has_other_size {
            log.add(
                LossKind::Frames,
                "a frame's orientation changes its size, so it and all later frames are left out",
            );
            SequenceState::Finishing
        } else {
            SequenceState::Transcode(Box::new(frame))
        };
        Ok(Progress::Busy)
    }

    /// Logs the warnings that the frame's `Report` has gained since the last call.
    fn log_new_warnings(&mut self, log: &mut LossLog) {
        let Pipeline { reader, plan, .. } = &self.pipeline;
        let report = reader.report();
        let about_frames = report.warnings.iter().filter(|warning| warning.frame.is_some());
        for warning in about_frames.skip(self.logged_warnings) {
            log.warn(
                warning,
                plan.selection == Selection::All || warning.frame == Some(report.frame),
            );
            self.logged_warnings += 1;
        }
        log.source_warnings = reader.source_warnings().to_vec();
    }

    fn leave_frame(&mut self) -> Progress<Option<ConversionEvent>> {
        let reads_on = matches!(self.pipeline.plan.selection, Selection::All | Selection::First);
        self.state = if mem::take(&mut self.is_handed_over) && reads_on {
            SequenceState::Closing
        } else {
            self.state_after_frame()
        };
        if self.pipeline.plan.has_single_frame_files() {
            Progress::Ready(self.end_file())
        } else {
            Progress::Busy
        }
    }

    fn close_frame(&mut self, log: &mut LossLog) -> PollResult {
        if ready!(self.pipeline.reader.poll()?) == FrameEvent::End {
            log.add_surroundings(self.pipeline.reader.report(), false);
            self.log_new_warnings(log);
            self.state = self.state_after_frame();
        }
        Ok(Progress::Busy)
    }

    fn state_after_frame(&self) -> SequenceState {
        if self.pipeline.plan.selection == Selection::All {
            SequenceState::Seeking
        } else {
            SequenceState::Finishing
        }
    }

    /// Ends the output file. Returns `None` if no frame has been written since the last file ended.
    fn end_file(&mut self) -> Option<ConversionEvent> {
        self.pipeline.first_size.take()?;
        Some(ConversionEvent::FileEnd(self.pipeline.target.finish_file()))
    }
}
