//! What `partial` reads after damage.

use std::io::Cursor;

use pixelrelic::ErrorKind::Corrupt;
use pixelrelic::{Decoder, Samples, Value};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::invariants::check_inspecting;
use crate::support::*;

/// Each frame's pixels as their red levels, which are letters. A lost pixel is a dot.
fn letters(file: &[u8]) -> Vec<String> {
    let letter = |&[red, .., alpha]: &Rgba| if alpha == 0 { '.' } else { char::from(red) };
    let pictures = pictures(file, partial()).unwrap();
    for picture in &pictures {
        let has_gap = picture.rgba.as_chunks().0.contains(&[0; 4]);
        assert_eq!(picture.info.is_incomplete, has_gap);
        assert!(!has_gap || !picture.warnings.is_empty());
    }
    pictures.iter().map(|picture| picture.rgba.as_chunks().0.iter().map(letter).collect()).collect()
}

const BAD_COPY: &[u8] = b"\0\x09";

/// Builds a compressed image of five one-pixel rows. `second` is the block for rows two and three.
fn blocks(second: &[u8]) -> Vec<u8> {
    plan9_compressed("k8 0 -2 1 3", &[(-1, b"\x80a"), (1, second), (2, b"\x80d"), (3, b"\x80e")])
}

#[test]
fn a_bad_code_costs_only_the_rest_of_its_block() {
    let file = blocks(&[b"\x80b", BAD_COPY].concat());
    refusal(&file, Corrupt, "extends past the end");
    assert_eq!(letters(&file), ["ab.de"]);
    assert_eq!(letters(&blocks(BAD_COPY)), ["a..de"]);
    assert_eq!(letters(&blocks(b"\x80b")), ["ab.de"]);
}

#[test]
fn the_block_after_a_ruined_header_is_found_and_placed() {
    let sound = blocks(b"\x80b\x80c");
    let second = 71 + 26;
    for ruined in [second + 3, second + 22] {
        let mut file = sound.clone();
        file[ruined] = b'x';
        assert_eq!(letters(&file), ["a..de"]);
    }
    let shifted = [&sound[..second + 5], &sound[second + 9..]].concat();
    assert_eq!(letters(&shifted), ["a..de"]);
}

#[test]
fn the_blocks_of_the_next_picture_are_not_taken_for_missing_ones() {
    let sound = blocks(b"\x80b\x80c");
    let file = [&sound[..71 + 26], &sound].concat();
    assert_eq!(letters(&file), ["a....", "abcde"]);
}

#[test]
fn stored_samples_resume_too() {
    let open = || Decoder::new(Cursor::new(blocks(BAD_COPY)), partial()).unwrap();
    let plane = open().next_stored_frame().unwrap().unwrap().into_channel(0).unwrap().unwrap();
    assert_eq!(plane.samples, Samples::U8(b"a\0\0de".to_vec()));

    let pixel = |y| open().next_stored_frame().unwrap().unwrap().into_pixel(0, y);
    assert_eq!(pixel(3).unwrap().unwrap(), [Value::Integer(b'd'.into())]);
    assert_eq!(pixel(2).unwrap_err().kind(), Corrupt);
}

#[test]
fn a_frame_full_of_faults_lists_only_the_first() {
    let bad: Vec<_> = (1..500).map(|bottom| (bottom, BAD_COPY)).collect();
    let file = plan9_compressed("k8 0 0 1 500", &[&bad[..], &[(500, b"\x80z")]].concat());
    assert_eq!(letters(&file), [".".repeat(499) + "z"]);
    assert_eq!(pictures(&file, partial()).unwrap()[0].warnings.len(), 100);
}

#[test]
fn an_index_outside_the_colormap_costs_one_pixel() {
    let keys = "columns=2 rows=2 class=PseudoClass colors=1";
    assert_eq!(letters(&miff(IM7, keys, b"aaa\0\x01\0\0")), ["a.aa"]);
    let wide = miff(IM7, &format!("{keys} depth=16"), b"aaaaaa\x01\0\0\0\0\x01\0\0");
    assert_eq!(letters(&wide), [".a.a"]);
}

/// For each format: a frame `a`, one whose pixels are damaged, and one whose header is.
fn frames() -> [[Vec<u8>; 3]; 3] {
    let window = "WINDOW=0 0 1 1";
    [
        [
            plan9("k8 0 0 1 1", b"a"),
            plan9_compressed("k8 0 0 1 1", &[(1, BAD_COPY)]),
            plan9("k8 0 0 -1 1", b"a"),
        ],
        [
            picfile("dump", window, b"a"),
            picfile("runcode", window, b"\x09a"),
            picfile("dump", "WINDOW", b"a"),
        ],
        [
            tiny_miff(GM, "", b"aaa"),
            tiny_miff(GM, "compression=Zip", &chunked(b"no stream", 9)),
            tiny_miff(GM, "depth=99", b"aaa"),
        ],
    ]
}

#[test]
fn later_frames_outlive_damaged_pixels() {
    for [sound, damaged, _] in frames() {
        let file = [&damaged[..], &sound, &damaged, &sound].concat();
        assert_eq!(letters(&file), [".", "a", ".", "a"]);
        let listed = pixelrelic::inspect(Cursor::new(&file), partial()).unwrap().frames;
        let decoded = pictures(&file, partial()).unwrap();
        assert!(listed.iter().map(sections).eq(decoded.iter().map(|frame| sections(&frame.info))));
    }
}

#[test]
fn a_damaged_header_is_passed_over_with_one_warning() {
    for [sound, _, damaged] in frames() {
        for file in [[&damaged[..], &sound, &sound], [&sound, &damaged, &sound]] {
            let file = file.concat();
            assert_eq!(letters(&file), ["a", "a"]);
            let pictures = pictures(&file, partial()).unwrap();
            assert_eq!([pictures[0].warnings.len(), pictures[1].warnings.len()], [1, 0]);
            assert_eq!(pixelrelic::inspect(Cursor::new(&file), partial()).unwrap().frames.len(), 3);
        }
        assert_eq!(pictures(&damaged, partial()).unwrap_err().kind(), Corrupt);
    }
}

#[test]
fn a_frame_is_found_behind_bytes_that_mean_nothing() {
    for [sound, ..] in frames() {
        // Around the end of one step of the search.
        for len in [5000, 16_380, 16_384, 16_385] {
            let file = [&sound[..], &vec![b'?'; len], &sound].concat();
            let pictures = pictures(&file, partial()).unwrap();
            assert_eq!(pictures.len(), 2, "{len}");
            assert_eq!(pictures[0].warnings[0].offset, Some(sound.len() as u64));
        }
    }
}

#[test]
fn a_frame_that_has_lost_bytes_does_not_cost_the_next() {
    let frames = [
        plan9_compressed("k8 0 0 9 1", &[(1, b"\x88abcdefghi")]),
        picfile("dump", "WINDOW=0 0 9 1", b"abcdefghi"),
        miff(GM, "columns=9 rows=1 colorspace=Gray", b"abcdefghi"),
    ];
    for sound in frames {
        let file = [&sound[..sound.len() - 5], &sound, &sound].concat();
        assert_eq!(letters(&file)[1..], ["abcdefghi"; 2]);
        assert!(!pictures(&file, partial()).unwrap()[0].warnings.is_empty());
        check_inspecting(&file);
        assert_eq!(pixelrelic::inspect(Cursor::new(&file), partial()).unwrap().frames.len(), 3);
    }
}

#[test]
fn codes_whose_first_line_is_ruined_are_not_shown_as_pixels() {
    let sound = blocks(b"\x80b\x80c");
    let file = [&sound[..], b"X", &sound[1..], &sound].concat();
    assert_eq!(letters(&file), ["abcde"; 2]);
}

#[test]
fn later_frames_are_composed_on_a_damaged_one() {
    let [_, damaged, _] = &frames()[2];
    let first = tiny_miff(GM, "page=2x1", b"aaa");
    let file = [&first[..], damaged, &tiny_miff(GM, "page=+1+0", b"bbb")].concat();
    let composed = options(|options| {
        options.partial = true;
        options.coalesce = true;
    });
    let pictures = pictures(&file, composed).unwrap();
    assert!(pictures.iter().map(|picture| picture.info.is_incomplete).eq([false, true, false]));
    assert_eq!(pictures[2].rgba, [gray(b'a'), gray(b'b')].concat());
}

#[test]
fn a_rule_that_the_original_tools_overlook_costs_a_warning() {
    let cases = [
        (plan9("m4 0 0 1 1", &[0xf0]), "shown as grey"),
        (plan9("b8 0 0 1 1", &[0xff]), "shown as grey"),
        (plan9("a1r5g5b5 0 0 1 1", &[0xff; 2]), "shallower"),
        (plan9_compressed("k8 0 0 1 1", &[(1, b"\x80\xffmore")]), "bytes left"),
        (picfile("dump", "WINDOW=0 0 1 1\nNCHAN=1\nCHAN=rgb", &[0xff]), "CHAN"),
        (tiny_miff(IM6, "compression=JPEG", &[0xff; 3]), "\"JPEG\""),
    ];
    for (file, words) in cases {
        let picture = pixelrelic::decode(&file).unwrap();
        assert_eq!(picture.rgba, WHITE);
        assert!(matches!(&picture.warnings[..], [only] if only.message.contains(words)), "{words}");
    }
}
