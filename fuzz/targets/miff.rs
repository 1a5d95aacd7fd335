//! MIFF in every dialect and compression.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use pixelrelic::Format;

fuzz_target!(|file: &[u8]| -> Corpus { pixelrelic_fuzz::check_format(file, &[Format::Miff]) });
