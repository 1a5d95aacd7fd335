//! Scans the source after the last written frame, to count the frames that are left out and to
//! reach the checksum of a compression wrapper such as gzip. This is done last, so that a stream
//! need not be buffered for it.

use std::io::Read;

use super::LossKind;
use super::loss_log::LossLog;
use super::outline::{HeaderScan, ScanEvent};
use super::pipeline::Pipeline;
use super::plan::Selection;
use crate::decode::reader::Reader;
use crate::progress::{Progress, ready};
use crate::{ErrorKind, Result, Warning, WarningKind};

/// The scan stops at the first frame that starts past this offset in the decompressed content,
/// unless the wrapper's checksum must be verified.
const MAX_UNWRAPPED_LEN: u64 = 64 << 20;

pub(super) struct TailScan<R> {
    scan: HeaderScan<R>,
    /// Whether the frames after the written one are reported as lost.
    are_frames_lost: bool,
    /// How many frames the file is known to have.
    frame_count: u64,
    must_verify_wrapper: bool,
    is_handed_over: bool,
}

impl<R: Read> TailScan<R> {
    /// Starts a scan after the pipeline's last frame. Returns `None` if no frame follows, or the
    /// scan is not needed.
    pub(super) fn after(pipeline: Pipeline<R>, must_verify_wrapper: bool) -> Option<Self> {
        let next = pipeline.reader.next_position().filter(|_| is_needed(&pipeline))?;
        let Pipeline { reader, source, plan, .. } = pipeline;
        let options = plan.request.scanning_options();
        let mut reader = Reader::with_parser(reader.into_input(), source.parser(false), options);
        reader.go_to(next);
        Some(Self {
            scan: HeaderScan::new(reader),
            are_frames_lost: plan.selection == Selection::First,
            frame_count: next.frame + 1,
            must_verify_wrapper,
            is_handed_over: false,
        })
    }

    pub(super) fn reader(&self) -> &Reader<R> {
        &self.scan.reader
    }

    /// Called when a stream pauses. Ends the scan if its only purpose was to reach the wrapper's
    /// checksum, and that checksum has arrived. Returns whether the scan was ended.
    pub(super) fn hand_over(&mut self) -> bool {
        self.is_handed_over = !self.are_frames_lost && self.scan.reader.is_verified();
        self.is_handed_over
    }

    /// Takes one step. Reaching a limit ends the scan without an error, so that later frames cannot
    /// fail a conversion whose frame is already written. But a limit is an error if the wrapper's
    /// checksum must be verified and has not been reached.
    pub(super) fn poll(&mut self, log: &mut LossLog) -> Result<Progress> {
        if self.is_handed_over {
            return Ok(Progress::DONE);
        }
        let event = match self.scan.poll() {
            Err(error) if error.kind() == ErrorKind::Limit => ScanEvent::Stopped(error),
            outcome => ready!(outcome?),
        };
        let reader = &self.scan.reader;
        let position = reader.position();
        self.frame_count = self.frame_count.max(position.frame + 1);
        let is_far_into_wrapper = reader.wrapper().is_some() && position.offset > MAX_UNWRAPPED_LEN;
        let is_unverified = reader.wrapper().is_some() && !reader.is_source_whole();
        let may_have_more = match event {
            ScanEvent::Header if is_far_into_wrapper && !self.must_verify_wrapper => true,
            ScanEvent::Stopped(error) if self.must_verify_wrapper && is_unverified => {
                return Err(error);
            }
            ScanEvent::Header | ScanEvent::FrameEnd => return Ok(Progress::Busy),
            ScanEvent::Stopped(error) => error.kind() == ErrorKind::Limit,
            ScanEvent::End => false,
        };

        if self.are_frames_lost {
            let at_least = if may_have_more { "at least " } else { "" };
            let message =
                format!("only the first of {at_least}{} frames is kept", self.frame_count);
            log.add(LossKind::Frames, &message);
        }
        log.source_warnings = reader.source_warnings().to_vec();
        if let Some(wrapper) = reader.wrapper().filter(|_| is_unverified) {
            let cause =
                format!("the {} wrapper is not verified: its end was not read", wrapper.name);
            log.source_warnings.push(Warning::without_offset(WarningKind::Ignored, &cause));
        }
        Ok(Progress::DONE)
    }
}

/// Returns whether any further frames could affect the losses or warnings.
fn is_needed(pipeline: &Pipeline<impl Read>) -> bool {
    pipeline.plan.selection == Selection::First || pipeline.reader.wrapper().is_some()
}
