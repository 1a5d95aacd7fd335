//! PNG and APNG, which only a conversion reads.
#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|file: &[u8]| pixelrelic_fuzz::check_png(file));
