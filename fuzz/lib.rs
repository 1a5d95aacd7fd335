//! The checks that the fuzz targets share.

#[path = "../tests/codecs/conversion_invariants.rs"]
mod conversion_invariants;
#[path = "../tests/codecs/invariants.rs"]
mod invariants;
#[path = "../tests/codecs/trickle.rs"]
mod trickle;

use libfuzzer_sys::Corpus;
use pixelrelic::Format;

/// Checks a file that is in one of `formats`, and keeps the fuzzer from drifting to the others.
#[must_use]
pub fn check_format(file: &[u8], formats: &[Format]) -> Corpus {
    if !pixelrelic::sniff(file).is_some_and(|format| formats.contains(&format)) {
        return Corpus::Reject;
    }
    invariants::check_decoding(file);
    Corpus::Keep
}

/// Checks that reading any bytes, compressed files included, gives the same result whole and as a
/// stream.
pub fn check_streaming(file: &[u8]) {
    trickle::check_streaming(file, invariants::options_for(file));
}

/// Checks `sniff` and `inspect` on any bytes, without decoding a pixel.
pub fn check_inspecting(file: &[u8]) {
    invariants::check_inspecting(file);
}

/// Converts any bytes.
pub fn check_converting(file: &[u8]) {
    conversion_invariants::check_converting(file);
}

/// Converts bytes as a PNG. The checksums are corrected unless the first byte is 0, since a fuzzer
/// would seldom get past them.
pub fn check_png(file: &[u8]) {
    let mut png = [b"\x89PNG\r\n\x1a\n", file.get(8..).unwrap_or_default()].concat();
    if file.first() != Some(&0) {
        invariants::fix_checksums(&mut png);
    }
    conversion_invariants::check_converting(&png);
}
