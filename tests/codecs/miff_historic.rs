//! MIFF without a `version` key.

use pixelrelic::ErrorKind::{Corrupt, Unsupported};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn one_pixel(keys: &str, data: &[u8]) -> Vec<u8> {
    miff(HISTORIC, &format!("columns=1 rows=1 {keys}"), data)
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
