//! Which faults reading can go on after, and the warnings that they become.

use crate::formats::codec::Report;
use crate::{Error, ErrorKind, Result, Warning};

/// Past this many warnings in a frame, further lost pixels are not listed.
const MAX_WARNINGS: usize = 100;

pub(super) fn warning_about(error: &Error, frame: u64) -> Warning {
    Warning { frame: Some(frame), ..Warning::of(error) }
}

/// Whether the frames after the one with this fault may be sound.
pub(super) fn is_confined_to_frame(error: &Error) -> bool {
    error.is_damage() || error.kind() == ErrorKind::Unsupported
}

/// The warning for damage that `partial` tolerates. Any other fault stays an error.
pub(super) fn warn_if_partial(error: Error, partial: bool) -> Result<Warning> {
    if partial && error.is_damage() { Ok(Warning::of(&error)) } else { Err(error) }
}

/// For a fault that costs some pixels, after which the frame goes on.
pub(super) fn note_lost_pixels(error: &Error, report: &mut Report) {
    report.info.is_incomplete = true;
    if report.warnings.len() < MAX_WARNINGS {
        report.warn(Warning::of(error));
    }
}
