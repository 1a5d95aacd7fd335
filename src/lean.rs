//! The parts that few files need: LZMA, the Q-coder, the second bzip2 decoder, ICC profiles, meta
//! channels, the trials of a doubtful MIFF header, and the colour spaces other than RGB, grey, CMYK
//! and YCbCr.
//!
//! The package's lean module is built without them. On meeting one it gives up, and the package
//! starts that frame again with the full module.

use crate::{Error, Result};

/// Guards each way into a rare part. Where it always fails, the part is never linked.
#[allow(clippy::unnecessary_wraps, reason = "only the lean module fails")]
#[inline]
pub(crate) fn require() -> Result<()> {
    #[cfg(feature = "lean")]
    if cfg!(target_family = "wasm") {
        return Err(Error::new(crate::ErrorKind::LeftOut, 0, String::new()));
    }
    Ok(())
}

/// Whether `error` came from [`require`], and so must reach the package.
pub(crate) fn is_left_out(error: &Error) -> bool {
    require().is_err_and(|left_out| left_out.kind() == error.kind())
}
