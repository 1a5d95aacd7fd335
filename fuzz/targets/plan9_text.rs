//! Faces, cursors and fonts.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use pixelrelic::Format;

fuzz_target!(|file: &[u8]| -> Corpus {
    pixelrelic_fuzz::check_format(file, &[Format::Plan9Text, Format::Plan9Font])
});
