//! Decides after which errors reading can continue, and turns those errors into warnings.

use crate::formats::codec::Report;
use crate::{Error, ErrorKind, Result, Warning};

/// Once a frame has this many warnings, no more are added for pixels that are lost to damage.
const MAX_WARNINGS: usize = 100;

pub(super) fn warning_about(error: &Error, frame: u64) -> Warning {
    Warning { frame: Some(frame), ..Warning::of(error) }
}

/// Whether `error` affects only its own frame, so that later frames may still be readable.
pub(super) fn is_confined_to_frame(error: &Error) -> bool {
    error.is_damage() || error.kind() == ErrorKind::Unsupported
}

/// Returns a warning if `error` is about a truncated or corrupt file, and `partial` is on.
/// Otherwise returns the error.
pub(super) fn warn_if_partial(error: Error, partial: bool) -> Result<Warning> {
    if partial && error.is_damage() { Ok(Warning::of(&error)) } else { Err(error) }
}

/// Marks the frame as incomplete and warns of `error`, which lost some pixels but did not end the
/// frame.
pub(super) fn note_lost_pixels(error: &Error, report: &mut Report) {
    report.info.is_incomplete = true;
    if report.warnings.len() < MAX_WARNINGS {
        report.warn(Warning::of(error));
    }
}
