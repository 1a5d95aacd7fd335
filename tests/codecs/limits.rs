//! Files that exceed the limits.

use std::io::Cursor;

use pixelrelic::ErrorKind::{Limit, Truncated};
use pixelrelic::{Decoder, Error, Limits, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

type Setter = fn(&mut Limits, u64);

/// Checks that `error` names the limit. Case and underscores are ignored, since in wasm the message
/// uses the JavaScript name.
#[track_caller]
fn assert_names(error: &Error, name: &str) {
    let message = error.to_string().to_lowercase().replace('_', "");
    assert_eq!(error.kind(), Limit, "{error}");
    assert!(message.contains(&format!("raise limits.max{name} ")), "{error}");
}

/// Checks that the file is read with the limit at `needed`, and refused with the limit one lower.
#[track_caller]
fn check_edge(file: &[u8], set: Setter, needed: usize, name: &str) {
    let read = |value| {
        let mut options = options(|options| options.coalesce = true);
        set(&mut options.limits, value as u64);
        pictures(file, options).map(drop)
    };
    read(needed).unwrap();
    assert_names(&read(needed - 1).unwrap_err(), name);
}

#[test]
fn each_limit_admits_its_value_and_names_itself_beyond_it() {
    let frame = miff(GM, "columns=3 rows=2 page=5x2 profile-a=5", &[0; 5 + 18]);
    let file = frame.repeat(2);
    check_edge(&file, |limits, n| limits.max_pixels = n, 10, "pixels");
    check_edge(&file, |limits, n| limits.max_blank_pixels = n, 4, "blankpixels");
    check_edge(&file, |limits, n| limits.max_frames = n, 2, "frames");
    check_edge(&file, |limits, n| limits.max_decoded_bytes = n, 2 * 40, "decodedbytes");
    check_edge(&file, |limits, n| limits.max_header_bytes = n, frame.len() - 23, "headerbytes");
    check_edge(&file, |limits, n| limits.max_profile_bytes = n, 5, "profilebytes");
    check_edge(
        &gzip(&file),
        |limits, n| limits.max_unwrapped_bytes = n,
        file.len(),
        "unwrappedbytes",
    );
}

#[test]
fn fields_are_counted_in_every_header_that_has_no_fixed_number() {
    let cursor = "// one\n// two\n// three\n".to_owned() + &"0x00,".repeat(32);
    let files = [
        (tiny_miff(GM, "{a comment}", &[0; 3]), 5),
        (tiny_miff(HISTORIC, "", &[0; 3]), 3),
        (picfile("dump", "WINDOW=0 0 1 1\nA=", &[0]), 3),
        (cursor.into_bytes(), 3),
        (b"16 13 0 9 one 10 19 two".to_vec(), 4),
    ];
    for (file, count) in files {
        check_edge(&file, |limits, n| limits.max_fields = n, count, "fields");
    }
}

#[test]
fn whatever_is_read_in_one_go_counts_as_a_header() {
    let colormap = tiny_miff(GM, "class=PseudoClass colors=200", &[0; 601]);
    let subfont = [plan9("k8 0 0 1 1", &[0]), columns("99 1 1"), vec![0; 600]].concat();
    for file in [colormap, subfont] {
        check_edge(&file, |limits, n| limits.max_header_bytes = n, 600, "headerbytes");
    }
    let fax = picfile("ccitt-g4", "WINDOW=0 0 1 -1", &[0xff; 600 / 8]);
    check_edge(&fax, |limits, n| limits.max_header_bytes = n, 600, "headerbytes");
}

#[test]
fn wide_samples_count_as_work_even_where_they_are_only_skipped() {
    let keys = "columns=100 rows=100 depth=16 compression=BZip";
    let file = miff(HISTORIC, keys, &bzip([&vec![0; 60_000][..]])).repeat(2);
    check_edge(&file, |limits, n| limits.max_decoded_bytes = n, 120_000, "decodedbytes");
    let tight = options(|options| options.limits.max_decoded_bytes = 119_999);
    assert_names(&pixelrelic::inspect(Cursor::new(&file), tight).unwrap_err(), "decodedbytes");
}

#[test]
fn the_list_of_all_frames_has_a_limit_that_decoding_does_not_need() {
    let frame = tiny_miff(GM, &format!("comment={}", "x".repeat(1000)), &[0; 3]);
    let tight = options(|options| options.limits.max_info_bytes = 100_000);
    let list = |count| pixelrelic::inspect(Cursor::new(frame.repeat(count)), tight);
    assert_eq!(list(10).unwrap().frames.len(), 10);
    assert_names(&list(100).unwrap_err(), "infobytes");
    assert_eq!(pictures(&frame.repeat(100), tight).unwrap().len(), 100);
}

#[test]
fn headers_cannot_each_send_the_reader_through_the_whole_file() {
    // Nothing in this header distinguishes the first colon from one inside a comment.
    let frame = b"id=\"ImageMagick\" version=1 columns=1 rows=1 :\nrgb";
    let tight = options(|options| options.limits.max_header_bytes = 50_000);
    assert_eq!(pictures(&frame.repeat(20), tight).unwrap().len(), 20);
    assert_names(&pictures(&frame.repeat(900), tight).unwrap_err(), "headerbytes");
}

#[test]
fn a_tiny_file_cannot_claim_a_huge_blank() {
    let white = picfile("rle", "WINDOW=0 0 20000 20000", &[0; 9]);
    let page = tiny_miff(GM, "page=20000x20000", &[0; 3]);
    let wide = picfile("ccitt-g4", "WINDOW=0 0 400000000 1", &[0xff]);
    for file in [white, wide, page] {
        let composed = options(|options| options.coalesce = true);
        let mut decoder = Decoder::new(Cursor::new(file), composed).unwrap();
        assert_names(&decoder.next_frame().unwrap_err(), "blankpixels");
    }
}

#[test]
fn billions_of_blank_rows_are_skipped_at_once() {
    let file = picfile("rle", "WINDOW=0 0 1 4000000000", &[]).repeat(1000);
    assert_eq!(inspect(&file).frames.len(), 1000);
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
        miff(GM, &keys("BZip"), &[0; 9]),
        picfile("ccitt-g4", "WINDOW=0 0 20000 20000", &[0xff; 9]),
    ];
    for file in files {
        for options in [Options::default(), partial()] {
            let mut decoder = Decoder::new(Cursor::new(&file), options).unwrap();
            assert_eq!(decoder.next_frame().unwrap_err().kind(), Truncated);
        }
    }
}

#[test]
fn sizes_do_not_wrap() {
    refusal(&miff(GM, "columns=4294967297 rows=1", &[0; 3]), Limit, "32 bits");
    refusal(&miff(GM, "columns=4294967295 rows=4294967295 depth=32", &[0; 3]), Limit, "pixels in");
    refusal(&plan9("k8 -2147483648 0 2147483647 1", &[0; 3]), Limit, "pixels in");
    refusal(
        &miff(GM, "columns=1 rows=1 class=PseudoClass colors=6148914691236517206", &[0; 3]),
        Truncated,
        "colormap",
    );
    refusal(&miff(GM, "columns=1 rows=1 profile-exif=4294967296", &[0; 3]), Truncated, "profile");
}

#[test]
fn sizes_do_not_wrap_with_the_limits_lifted() {
    let lifted = options(|options| {
        let limits = &mut options.limits;
        limits.max_pixels = u64::MAX;
        limits.max_blank_pixels = u64::MAX;
        limits.max_decoded_bytes = u64::MAX;
        options.coalesce = true;
    });
    let max = u32::MAX;
    let cases = [
        (miff(GM, &format!("columns={max} rows={max} depth=64"), &[0; 3]), Truncated),
        (picfile("pico", &format!("WINDOW=0 0 {max} {max}\nNCHAN=9"), &[0]), Truncated),
        (picfile("rle", &format!("WINDOW=0 0 {max} {max}"), &[]), Limit),
        (tiny_miff(GM, &format!("page={max}x{max}"), &[0; 3]), Limit),
    ];
    for (file, kind) in cases {
        assert_eq!(pictures(&file, lifted).unwrap_err().kind(), kind);
    }
}
