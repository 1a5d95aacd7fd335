//! MIFF without a `version` key.

use pixelrelic::ErrorKind::{Corrupt, Truncated, Unsupported};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn one_pixel(keys: &str, data: &[u8]) -> Vec<u8> {
    tiny_miff(HISTORIC, keys, data)
}

#[test]
fn alpha_is_inverted_only_under_the_name_rle() {
    let packet = [1, 2, 3, 55, 0];
    assert_eq!(
        pixels(&one_pixel("alpha=True compression=RunlengthEncoded", &packet)),
        [[1, 2, 3, 55]]
    );
    assert_eq!(pixels(&one_pixel("matte=True compression=RLE", &packet)), [[1, 2, 3, 200]]);
}

#[test]
fn indexed_runs_hold_no_alpha() {
    assert_eq!(
        pixels(&one_pixel("class=PseudoClass matte=True compression=RLE", &[9, 0])),
        [gray(9)]
    );
}

#[test]
fn the_length_of_deep_alpha_is_found_from_where_the_frame_ends() {
    let keys = "depth=16 matte=True";
    let file =
        [one_pixel(keys, &[1, 1, 2, 2, 3, 3, 4]), one_pixel(keys, &[5, 5, 6, 6, 7, 7, 8, 8])];
    assert_eq!(pixels(&file.concat()), [[1, 2, 3, 4], [5, 6, 7, 8]]);
}

#[test]
fn all_three_indexed_layouts_are_found() {
    let layouts: [&[u8]; 3] = [
        &[0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 0, 1],
        &[0, 0, 0, 1, 2, 3, 1],
        &[0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 1],
    ];
    for data in layouts {
        assert_eq!(
            pixels(&one_pixel("class=PseudoClass colors=2 depth=16 matte=False", data)),
            [rgb(1, 2, 3)]
        );
    }
}

#[test]
fn a_run_past_the_picture_is_corrupt() {
    refusal(&one_pixel("compression=RunlengthEncoded", &[1, 2, 3, 1]), Corrupt, "last pixel");
}

#[test]
fn an_unknown_compression_is_not_taken_for_plain_samples() {
    refusal(&one_pixel("compression=JPEG", &[0; 3]), Unsupported, "\"JPEG\"");
}

#[test]
fn an_odd_depth_is_read_as_stated_or_else_as_the_old_readers_did() {
    assert_eq!(pixels(&one_pixel("depth=0", &[1, 2, 3])), [rgb(1, 2, 3)]);
    for len in [4, 2] {
        let samples = [1, 2, 3].map(|level| vec![level; len]).concat();
        assert_eq!(pixels(&one_pixel("depth=32", &samples)), [rgb(1, 2, 3)]);
    }
}

/// Planes of bytes, and what the encoder of 1991 makes of them.
const Q_VECTORS: [(usize, &[u8], &[u8]); 4] = [
    (1, &[0], b"\x00\xac\x10"),
    (12, &[0; 12], b"\x00\xff\x04\x68"),
    (3, &[200, 30, 90], b"\x00\x56\x45\x90\x78\xe2\x30\x6a\x10"),
    (4, &[10, 12, 11, 200, 10, 13, 9, 0], b"\x00\x5a\xd2\xd1\x49\xc1\x39\x81\x42\x6d\x00"),
];

fn q_frame(keys: &str, packets: usize, code: &[u8]) -> Vec<u8> {
    miff(HISTORIC, &format!("{keys} compression=QEncoded packets={packets}"), code)
}

#[test]
fn the_q_coder_decodes_its_test_vectors_whatever_their_first_byte() {
    for (width, plane, code) in Q_VECTORS {
        let keys = format!("class=PseudoClass columns={width} rows={}", plane.len() / width);
        let junk_first = [&[0xff], &code[1..]].concat();
        let file = [q_frame(&keys, code.len(), code), q_frame(&keys, 0, &junk_first)].concat();
        assert!(pixels(&file).into_iter().eq(plane.repeat(2).into_iter().map(gray)));
    }
}

#[test]
fn the_q_coder_knows_nothing_of_channels() {
    let (.., code) = Q_VECTORS[3];
    let file = q_frame("columns=1 rows=2 matte=True", code.len(), code);
    assert_eq!(pixels(&file), [[10, 12, 11, 200], [10, 13, 9, 0]]);
}

#[test]
fn bad_q_data_is_named() {
    let (.., code) = Q_VECTORS[2];
    let keys = "columns=1 rows=1";
    refusal(&q_frame(keys, code.len(), &code[..8]), Truncated, "the pixel data");
    refusal(&q_frame(keys, code.len() + 1, code), Truncated, "the pixel data");
    refusal(&q_frame(keys, 8, code), Corrupt, "ends before the picture");
    refusal(&q_frame(keys, 40, &[0xff; 40]), Corrupt, "the QEncoded data is damaged");
}
