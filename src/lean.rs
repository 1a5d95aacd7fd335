//! The parts that few files need: LZMA, the Q-coder, the second bzip2 decoder, ICC profiles, meta
//! channels, the trials of a doubtful MIFF header, the colour spaces other than RGB, grey, CMYK and
//! YCbCr, and pixels of more than 8 bits a sample.
//!
//! The package's lean module is built without them. On meeting one it gives up, and the package
//! starts that frame again with the full module.

use crate::{Error, Result};

/// Guards each entry to one of these parts. In the lean build it always fails, so the linker drops
/// the code behind it.
#[allow(clippy::unnecessary_wraps, reason = "only the lean module fails")]
#[inline]
pub(crate) fn require_full() -> Result<()> {
    #[cfg(feature = "lean")]
    if cfg!(target_family = "wasm") {
        return Err(Error::new(crate::ErrorKind::LeftOut, 0, String::new()));
    }
    Ok(())
}

/// Whether `error` came from [`require_full`], and so must reach the package.
pub(crate) fn is_left_out(error: &Error) -> bool {
    require_full().is_err_and(|left_out| left_out.kind() == error.kind())
}
