//! ICC profiles. They are fuzzed alone, because inside a whole MIFF few mutations would keep the
//! stated length correct.
#![no_main]

use std::io::Cursor;

use pixelrelic::{Decoder, Options};

libfuzzer_sys::fuzz_target!(|profile: &[u8]| {
    let (space, channels) = match profile.get(16..20) {
        Some(b"GRAY") => ("Gray", 1),
        Some(b"CMYK") => ("CMYK", 4),
        _ => ("sRGB", 3),
    };
    let header = format!(
        "id=ImageMagick version=1.0 columns=4 rows=1 colorspace={space} profile-icc={}\n\x0c\n:\x1a",
        profile.len()
    );
    let pixels = [0, 1, 130, 255].map(|level| vec![level; channels]).concat();
    let file = Cursor::new([header.as_bytes(), profile, &pixels].concat());

    let mut options = Options::default();
    options.details = true;
    let mut decoder = Decoder::new(file, options).unwrap();
    let frame = decoder.next_frame().expect("a bad profile costs only a warning").unwrap();
    assert_eq!(frame.into_picture().unwrap().rgba.len(), 16);
});
