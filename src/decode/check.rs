//! Reads every row of every frame, to find all the problems in a file.

use std::io::Read;

use super::reader::{FrameEvent, Goal, Output, Reader};
use super::source::OpenFile;
use crate::progress::{Progress, ready};
use crate::{Error, FileInfo, Result, Warning};

/// The maximum number of warnings of one kind that are listed. Further ones are only counted, so
/// that memory does not grow with the file.
const MAX_WARNINGS_PER_KIND: usize = 100;

/// What a [`Checker`] has found so far.
#[derive(Debug)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
pub struct Findings {
    /// The file's info as `inspect` returns it, except that `frames` has only the first frame.
    pub file: FileInfo,
    /// The number of frames, including damaged ones.
    pub frame_count: u64,
    /// How many warnings were left out of `file`.
    pub unlisted_warnings: u64,
    /// Whether any frame's rows went unread because the frame's header is damaged or unsupported.
    pub has_unread_frame: bool,
}

/// Checks a file in short steps and in constant memory.
#[allow(missing_debug_implementations, reason = "`steps` is hidden")]
pub struct Checker<R> {
    /// The findings, which are complete once [`poll`](Self::poll) has returned `Ready` or an error.
    pub findings: Findings,
    is_in_frame: bool,
    /// The error for the first frame that exceeded a limit. Later frames are still checked, and
    /// this error is returned at the end.
    limit_error: Option<Error>,
    reader: Reader<R>,
}

#[allow(clippy::missing_errors_doc, reason = "`steps` is hidden")]
impl<R: Read> Checker<R> {
    /// Creates a checker for `file`, which must have been opened with `partial`. A Plan 9 font is
    /// read completely by this call.
    pub fn new(file: OpenFile<R>) -> Result<Self> {
        let (reader, file) = Reader::new(file)?;
        let findings =
            Findings { file, frame_count: 0, unlisted_warnings: 0, has_unread_frame: false };
        Ok(Self { findings, is_in_frame: false, limit_error: None, reader })
    }

    /// Takes a step through the file. Exceeding a limit is an error, and damage is a warning.
    pub fn poll(&mut self) -> Result<Progress> {
        let outcome = self.poll_frames();
        if matches!(outcome, Ok(Progress::DONE) | Err(_)) {
            let warnings = &mut self.findings.file.warnings;
            *warnings = [self.reader.source_warnings(), warnings].concat();
        }
        outcome
    }

    /// Returns the offset that the check has reached.
    pub fn offset(&self) -> u64 {
        self.reader.offset()
    }

    /// Returns how many bytes of the file have arrived.
    pub fn arrived_len(&self) -> u64 {
        self.reader.arrived_len()
    }

    fn poll_frames(&mut self) -> Result<Progress> {
        if self.is_in_frame {
            if ready!(self.reader.poll()?) == FrameEvent::End {
                self.end_frame();
            }
        } else if ready!(self.reader.poll_frame(Goal::NextFrom(0), Output::Check)?) {
            self.is_in_frame = true;
            self.findings.has_unread_frame |= self.reader.open_frame().is_none();
            if let Err(limit) = self.reader.begin_check() {
                self.limit_error.get_or_insert(limit);
            }
        } else {
            return self.limit_error.take().map_or(Ok(Progress::DONE), Err);
        }
        Ok(Progress::Busy)
    }

    fn end_frame(&mut self) {
        let report = self.reader.take_report();
        self.is_in_frame = false;
        for warning in report.warnings {
            self.findings.add(warning);
        }
        let Findings { file, frame_count, .. } = &mut self.findings;
        *frame_count += 1;
        file.subfont = file.subfont.take().or(report.subfont);
        if file.frames.is_empty() {
            file.frames.push(report.info);
        }
    }
}

impl Findings {
    fn add(&mut self, warning: Warning) {
        let of_its_kind = self.file.warnings.iter().filter(|other| other.kind == warning.kind);
        if of_its_kind.count() < MAX_WARNINGS_PER_KIND {
            self.file.warnings.push(warning);
        } else {
            self.unlisted_warnings += 1;
        }
    }
}
