//! The parts that few files need: LZMA, the Q-coder, ICC profiles, and the colour spaces other than
//! RGB, grey, CMYK and YCbCr.
//!
//! The package's lean module is built without them. On meeting a frame that needs one, it gives up
//! before the first pixel, and the package goes on with the full module.

use crate::Result;

/// Guards each way into a rare part. Where it always fails, the part is never linked.
#[allow(clippy::unnecessary_wraps, reason = "only the lean module fails")]
#[inline]
pub(crate) fn require() -> Result<()> {
    #[cfg(feature = "lean")]
    if cfg!(target_family = "wasm") {
        return Err(crate::Error::new(crate::ErrorKind::LeftOut, 0, String::new()));
    }
    Ok(())
}
