//! `sniff` and `inspect`, on any bytes.
#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| pixelrelic_fuzz::check_inspecting(file));
