//! Files that ask for too much.

use pixelrelic::ErrorKind::{Limit, Truncated};
use pixelrelic::{Limits, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

#[test]
fn each_limit_admits_its_value_and_names_itself_beyond_it() {
    type Setter = fn(&mut Limits, u64);
    let frame = miff(GM, "columns=3 rows=2 profile-a=5", &[0; 5 + 18]);
    let cases: [(Setter, u64, &str); 4] = [
        (|limits, value| limits.max_pixels = value, 6, "maxPixels"),
        (|limits, value| limits.max_frames = value, 2, "maxFrames"),
        (
            |limits, value| limits.max_header_bytes = value,
            frame.len() as u64 - 23,
            "maxHeaderBytes",
        ),
        (|limits, value| limits.max_profile_bytes = value, 5, "maxProfileBytes"),
    ];
    for (set, needed, name) in cases {
        let read =
            |value| pictures(&frame.repeat(2), options(|options| set(&mut options.limits, value)));
        assert_eq!(read(needed).unwrap().len(), 2);
        let error = read(needed - 1).unwrap_err();
        assert_eq!(error.kind(), Limit);
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn a_tiny_file_cannot_claim_a_huge_picture() {
    let keys = |compression| format!("columns=20000 rows=20000 compression={compression}");
    let files = [
        plan9("k8 0 0 20000 20000", &[0; 9]),
        plan9_compressed("k8 0 0 20000 20000", &[(1, &[0; 9])]),
        picfile("runcode", "WINDOW=0 0 20000 20000", &[0; 9]),
        picfile("pico", "WINDOW=0 0 20000 20000", &[0; 9]),
        miff(GM, &keys("Zip"), &[0; 9]),
    ];
    for file in files {
        for options in [Options::default(), partial()] {
            let mut decoder =
                pixelrelic::Decoder::new(std::io::Cursor::new(&file), options).unwrap();
            assert_eq!(decoder.next_frame().unwrap_err().kind(), Truncated);
        }
    }
}

#[test]
fn sizes_do_not_wrap() {
    refusal(&miff(GM, "columns=4294967297 rows=1", &[0; 3]), Limit, "32 bits");
    refusal(&miff(GM, "columns=4294967295 rows=4294967295 depth=32", &[0; 3]), Limit, "maxPixels");
    refusal(&plan9("k8 -2147483648 0 2147483647 1", &[0; 3]), Limit, "maxPixels");
    refusal(
        &miff(GM, "columns=1 rows=1 class=PseudoClass colors=6148914691236517206", &[0; 3]),
        Truncated,
        "colormap",
    );
    refusal(&miff(GM, "columns=1 rows=1 profile-a=4294967296", &[0; 3]), Truncated, "profile");
}
