//! Every format to every format, with and without `keep`.
#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|file: &[u8]| pixelrelic_fuzz::check_converting(file));
