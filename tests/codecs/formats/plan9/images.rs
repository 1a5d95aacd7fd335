//! Plan 9 images and subfonts.

use pixelrelic::ErrorKind::{Corrupt, Truncated, UnknownFormat, Unsupported};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

#[test]
fn the_first_channel_is_the_highest_bits_of_a_little_endian_pixel() {
    assert_eq!(pixels(&plan9("r8g8b8 0 0 1 1", &[3, 2, 1])), [rgb(1, 2, 3)]);
    assert_eq!(pixels(&plan9("b8g8r8 0 0 1 1", &[1, 2, 3])), [rgb(1, 2, 3)]);
    assert_eq!(pixels(&plan9("x8r8g8b8 0 0 1 1", &[3, 2, 1, 0])), [rgb(1, 2, 3)]);
    assert_eq!(pixels(&plan9("r8g8b8a8 0 0 1 1", &[255, 3, 2, 1])), [rgb(1, 2, 3)]);
    let pixel = (0b00011 << 11 | 0b00_1011 << 5 | 0b11111u16).to_le_bytes();
    assert_eq!(pixels(&plan9("r5g6b5 0 0 1 1", &pixel)), [rgb(0b0001_1000, 0b0010_1100, 255)]);
}

#[test]
fn a_whole_byte_channel_need_not_lie_on_a_byte() {
    assert_eq!(pixels(&plan9("x4k8x4 0 0 1 1", &0xf5ad_u16.to_le_bytes())), [gray(0x5a)]);
}

#[test]
fn alpha_is_premultiplied_and_colour_above_it_is_clamped() {
    let stored = [[128, 64], [128, 200], [0, 9], [3, 1]];
    let expected = [[128, 128, 128, 128], [255, 255, 255, 128], [0; 4], [85, 85, 85, 3]];
    assert_eq!(pixels(&plan9("k8a8 0 0 4 1", stored.as_flattened())), expected);
    assert_eq!(pixels(&plan9("k4a4 0 0 1 1", &[0x15])), [[51, 51, 51, 85]]);
    assert_eq!(pixels(&plan9("a8r8g8b8 0 0 1 1", &[0, 17, 51, 51])), [[255, 85, 0, 51]]);
    assert_eq!(pixels(&plan9("m8a8 0 0 1 1", &[0x88, 1])), [[0, 0, 128, 0x88]]);
}

#[test]
fn the_colormap_is_rgbv() {
    let expected = [
        BLACK,
        rgb(0, 0, 0x44),
        rgb(0, 0, 255),
        gray(0x55),
        rgb(0x4f, 0, 0xee),
        rgb(255, 0, 0),
        WHITE,
    ];
    assert_eq!(pixels(&plan9("m8 0 0 7 1", &[0, 1, 54, 85, 100, 240, 255])), expected);
}

#[test]
fn lone_channels_that_break_the_rules_are_grey() {
    assert_eq!(pixels(&plan9("m4 0 0 2 1", &[0x1f])), [gray(17), WHITE]);
    assert_eq!(pixels(&plan9("b8 0 0 1 1", &[7])), [gray(7)]);
}

#[test]
fn old_files_are_inverted() {
    assert_eq!(pixels(&plan9("0 0 0 2 1", &[0b0100_0000])), [WHITE, BLACK]);
    assert_eq!(pixels(&plan9("1 0 0 3 1", &[0b0001_1100])), [WHITE, gray(170), BLACK]);
    assert_eq!(pixels(&plan9("2 0 0 1 1", &[0x10])), [gray(238)]);
    assert_eq!(pixels(&plan9_compressed("3 0 0 1 1", &[(1, &[0x80, !240])])), [rgb(255, 0, 0)]);
}

#[test]
fn bytes_are_aligned_to_x_zero() {
    let expected = [gray(85), gray(170), WHITE];
    assert_eq!(pixels(&plan9("k2 3 5 6 6", &[0b1111_1101, 0b1011_0000])), expected);
    assert_eq!(pixels(&plan9("k2 -1 -9 2 -8", &[0b1111_1101, 0b1011_0000])), expected);
    assert_eq!(pixels(&plan9("k1 2 0 4 1", &[0b1101_1111])), [BLACK, WHITE]);
}

#[test]
fn rows_left_of_zero_have_an_extra_byte() {
    assert_eq!(pixels(&plan9("k8 -3 0 -2 2", &[1, 99, 2, 99])), [gray(1), gray(2)]);
    assert_eq!(pixels(&plan9("k1 -16 0 -15 2", &[0x80, 0])), [WHITE, BLACK]);
}

#[test]
fn copies_overlap_and_reach_into_earlier_rows() {
    let codes = [0x81, 1, 2, 0x00, 1, /* second row */ 0x08, 3];
    let file = plan9_compressed("k8 0 -2 5 0", &[(0, &codes)]);
    assert_eq!(pixels(&file), [1, 2, 1, 2, 1, 2, 1, 2, 1, 2].map(gray));
}

#[test]
fn copies_reach_the_whole_window_however_long_the_block() {
    let start = noise(1024);
    let mut codes: Vec<u8> = start.chunks(128).flat_map(|run| [&[0xff], run].concat()).collect();
    // 32 bytes from 1024 back, for 99 more KiB.
    codes.extend([29 << 2 | 3, 0xff].repeat(99 * 32));
    let file = plan9_compressed("k8 0 0 102400 1", &[(1, &codes)]);
    assert!(pixels(&file).into_iter().eq(start.repeat(100).into_iter().map(gray)));
}

#[test]
fn spare_bytes_in_a_block_are_skipped() {
    let file = plan9_compressed("k8 0 0 1 2", &[(1, &[0x80, 1, 9, 9, 9]), (2, &[0x80, 2, 9])]);
    assert_eq!(pixels(&file), [gray(1), gray(2)]);
}

#[test]
fn bad_blocks_are_located() {
    let first: (i64, &[u8]) = (1, &[0x82, 1, 2, 3]);
    let second_at = 71 + 24 + 4;
    let check = |second: (i64, &[u8]), words, offset| {
        assert_eq!(
            refusal(&plan9_compressed("k8 0 0 3 2", &[first, second]), Corrupt, words),
            offset
        );
    };
    check((2, &[0x00, 2]), "before the start of its block", second_at + 24);
    check((2, &[0x80, 1, 0x00, 0]), "end of its row", second_at + 26);
    check((2, &[0x80, 1]), "runs out of codes", second_at + 26);
    check((1, first.1), "ends at y = 1", second_at);
    check((3, first.1), "ends at y = 3", second_at);
    check((2, &[0; 6001]), "6001 bytes", second_at + 12);
}

#[test]
fn bad_headers_are_named() {
    let cases = [
        ("q8 0 0 1 1", Corrupt, "\"q8\" is not pairs"),
        ("k8k8 0 0 1 1", Corrupt, "repeats"),
        ("r4g4b4 0 0 1 1", Corrupt, "add up"),
        ("x8a8r8g8b8 0 0 1 1", Corrupt, "more than four"),
        ("4 0 0 1 1", Corrupt, "ldepth"),
        ("r8g8 0 0 1 1", Unsupported, "channels"),
        ("k8 1 0 0 1", Corrupt, "negative width or height"),
        ("k8 0 0 0 1", Corrupt, "0 by 1"),
        ("k8 0 0 2147483648 1", Corrupt, "32-bit"),
        ("10 20 30 40 50", UnknownFormat, "not a Plan 9 image"),
    ];
    for (header, kind, words) in cases {
        refusal(&plan9(header, &[0; 8]), kind, words);
    }
}

#[test]
fn images_end_to_end_are_frames_even_with_old_headers() {
    let file = [plan9("k8 0 0 1 1", &[5]), plan9("1 0 0 1 1", &[0]), b"junk".to_vec()].concat();
    assert_eq!(pixels(&file), [gray(5), WHITE]);
    let last = &inspect(&file).frames[1];
    assert_eq!(sections(last), [("header", 60), ("pixel data", 1), ("trailing bytes", 4)]);
}

#[test]
fn trailing_text_is_not_taken_for_a_cut_header() {
    for text in ["\n", "   ", "k8", "12", " end", "  -1"] {
        assert_eq!(pixels(&plan9("k8 0 0 1 1", &[b"\x05", text.as_bytes()].concat())), [gray(5)]);
    }
}

#[test]
fn a_subfont_lists_its_glyphs() {
    let table = [[0, 0, 1, 2, 0xff, 4], [3, 1, 0, 0, 0, 0]];
    let file = [plan9("k1 0 0 3 1", &[0xe0]), columns("1 9 7"), table.concat()].concat();
    assert_eq!(pixels(&file), [WHITE; 3]);

    let subfont = inspect(&file).subfont.unwrap();
    assert_eq!((subfont.n, subfont.height, subfont.ascent), (1, 9, 7));
    let [glyph] = subfont.glyphs[..] else { panic!("{subfont:?}") };
    assert_eq!((glyph.x, glyph.x_end, glyph.top, glyph.bottom), (0, 259, 1, 2));
    assert_eq!((glyph.left, glyph.width), (-1, 4));
    refusal(&file[..file.len() - 1], Truncated, "glyph table");

    let joined = inspect(&file.repeat(2));
    assert_eq!((joined.frames.len(), joined.warnings), (2, vec![]));
}

/// Lays out each word after `indent` spaces, or after as many as fit in its column.
fn indented(words: &str, indent: usize) -> Vec<u8> {
    let column = |word: &str| format!("{:12}", " ".repeat(indent.min(12 - word.len())) + word);
    words.split(' ').flat_map(|word| column(word).into_bytes()).collect()
}

#[test]
fn a_word_may_stand_anywhere_in_its_column() {
    for indent in 0..12 {
        let header = [indented("k8", indent.min(9)), indented("-1 0 1 1", indent)].concat();
        let plain = [&header[..], b"12"].concat();
        let compressed =
            [b"compressed\n", &header[..], &indented("1 3", indent), b"\x8112"].concat();
        let table = [indented("1 9 7", indent), vec![0; 12]].concat();
        let file = [&plain[..], &compressed, &plain, &table].concat();
        assert_eq!(sound_pixels(&file), [gray(b'1'), gray(b'2')].repeat(3), "{indent}");
        let subfont = inspect(&file).subfont.unwrap();
        assert_eq!((subfont.n, subfont.height, subfont.ascent), (1, 9, 7));
    }
}

#[test]
fn tables_of_numbers_are_not_images() {
    let colormap = format!("{:11} {:11} {:11} {:11}\n", 0, 255, 255, 255).repeat(9);
    let keyboard_map = format!("{:11} {:11} {:11}\n", 0, 1, 27).repeat(9);
    let others = [0, 5, 11].map(|indent| indented("0 0 0 1 1 0 0", indent));
    for table in others.into_iter().chain([colormap.into(), keyboard_map.into()]) {
        refusal(&table, UnknownFormat, "is not a");
    }
}

#[test]
fn a_search_does_not_take_a_header_a_byte_too_early() {
    let image = [indented("k8 0 0 2 1", 0), vec![1, 2]].concat();
    let pictures = pictures(&[&image[..], b"??  ", &image].concat(), partial()).unwrap();
    assert_eq!(pictures[1].rgba, [gray(1), gray(2)].concat());
}
