//! Any bytes, whole and as a stream.
#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| pixelrelic_fuzz::check_streaming(file));
