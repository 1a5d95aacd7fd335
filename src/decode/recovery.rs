//! Makes sure that the caller hears of every fault that reading goes on after, and only once.

use std::mem;

use crate::formats::codec::Report;
use crate::{Error, ErrorKind, Options, Result, Warning};

/// Past this many warnings in a frame, further lost pixels are not listed.
const MOST_WARNINGS: usize = 100;

/// A warning reaches the caller with a picture, but a frame may be skipped or have no picture. This
/// is the fault that still needs one.
#[derive(Default)]
pub(super) enum Unreported {
    #[default]
    Nothing,
    /// The first fault since the last header that was read, and the number of its frame.
    Fault(Error, u64),
    /// The next header is damaged, and the last picture has warned of it already.
    ReportedAhead,
}

impl Unreported {
    /// Adds `fault` to the frame's warnings, and keeps it in case the caller never sees those.
    pub(super) fn record(&mut self, fault: Error, report: &mut Report) {
        report.warn(Warning::of(&fault));
        *self = match mem::take(self) {
            Self::Nothing => Self::Fault(fault, report.frame),
            Self::ReportedAhead => Self::Nothing,
            earlier @ Self::Fault(..) => earlier,
        };
    }

    /// Warns with this frame of `damage` in the next one's header.
    pub(super) fn report_ahead(&mut self, damage: &Error, report: &mut Report) {
        report.warnings.push(warning_about(damage, report.frame + 1));
        *self = Self::ReportedAhead;
    }

    /// The fault and the number of its frame, if one is waiting.
    pub(super) fn take(&mut self) -> Option<(Error, u64)> {
        match mem::take(self) {
            Self::Fault(fault, frame) => Some((fault, frame)),
            Self::Nothing | Self::ReportedAhead => None,
        }
    }
}

pub(super) fn warning_about(fault: &Error, frame: u64) -> Warning {
    Warning { frame: Some(frame), ..Warning::of(fault) }
}

/// Whether the frames after the one with this fault may be sound.
pub(super) fn is_confined_to_frame(fault: &Error) -> bool {
    fault.is_damage() || fault.kind() == ErrorKind::Unsupported
}

/// The warning for damage that `partial` tolerates. Any other fault stays an error.
pub(super) fn warn_if_partial(fault: Error, options: &Options) -> Result<Warning> {
    if options.partial && fault.is_damage() { Ok(Warning::of(&fault)) } else { Err(fault) }
}

/// For a fault that costs some pixels, after which the frame goes on.
pub(super) fn note_lost_pixels(fault: &Error, report: &mut Report) {
    report.info.is_incomplete = true;
    if report.warnings.len() < MOST_WARNINGS {
        report.warn(Warning::of(fault));
    }
}
