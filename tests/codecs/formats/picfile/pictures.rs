//! Picfiles.

use pixelrelic::ErrorKind::{Corrupt, UnknownFormat, Unsupported};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// Entry `i` is `i + 1`, `i + 2`, `i + 3`.
fn with_colormap(data: &[u8]) -> Vec<u8> {
    let entries = (0..=255u8).flat_map(|index| [1, 2, 3].map(|step| index.wrapping_add(step)));
    entries.chain(data.iter().copied()).collect()
}

#[test]
fn the_three_byte_encodings_give_the_same_picture() {
    let attributes = "WINDOW=0 0 3 1\nNCHAN=3\nCHAN=rgb";
    let expected = [rgb(1, 2, 3), rgb(1, 2, 3), rgb(4, 5, 6)];
    assert_eq!(pixels(&picfile("dump", attributes, &[1, 2, 3, 1, 2, 3, 4, 5, 6])), expected);
    assert_eq!(pixels(&picfile("runcode", attributes, &[1, 1, 2, 3, 0, 4, 5, 6])), expected);
    assert_eq!(pixels(&picfile("pico", attributes, &[1, 1, 4, 2, 2, 5, 3, 3, 6])), expected);
}

#[test]
fn bitmap_rows_are_padded_to_16_bits_whatever_the_origin() {
    let file = picfile("bitmap", "WINDOW=3 0 5 2", &[0b1011_1111, 0xff, 0b0100_0000, 0]);
    assert_eq!(pixels(&file), [BLACK, WHITE, WHITE, BLACK]);
}

#[test]
fn channels_are_found_by_letter() {
    let pixel = |chan: &str, data| {
        pixels(&picfile("dump", &format!("WINDOW=0 0 1 1\nCHAN={chan}"), data))[0]
    };
    assert_eq!(pixel("bgr", &[3, 2, 1]), rgb(1, 2, 3));
    assert_eq!(pixel("r", &[9]), gray(9));
    assert_eq!(pixel("z...m", &[1, 2, 3, 4, 9]), gray(9));
    assert_eq!(pixel("ma.", &[9, 0, 0]), gray(9));
    assert_eq!(pixel("argb", &[51, 17, 0, 99]), [85, 0, 255, 51]);
}

#[test]
fn nchan_wins_and_implies_the_channels() {
    assert_eq!(
        pixels(&picfile("dump", "WINDOW=0 0 1 1\nNCHAN=2\nCHAN=rgb", &[1, 3])),
        [[85, 85, 85, 3]]
    );
    assert_eq!(pixels(&picfile("dump", "WINDOW=0 0 1 1", &[7])), [gray(7)]);
}

#[test]
fn channels_without_colour_show_as_grey_with_a_warning() {
    let picture =
        pixelrelic::decode(&picfile("dump", "WINDOW=0 0 1 1\nCHAN=yiq", &[7, 8, 9])).unwrap();
    assert_eq!(picture.rgba, gray(7));
    assert!(picture.warnings[0].message.contains("\"yiq\""));
}

#[test]
fn the_colormap_applies_to_grey_to_each_colour_and_to_bits() {
    let mapped = |kind, attributes, data| pixels(&picfile(kind, attributes, &with_colormap(data)));
    assert_eq!(mapped("dump", "WINDOW=0 0 1 1\nCMAP=", &[10]), [rgb(11, 12, 13)]);
    assert_eq!(mapped("dump", "WINDOW=0 0 1 1\nCMAP=\nCHAN=rgb", &[10, 20, 30]), [rgb(11, 22, 33)]);
    assert_eq!(mapped("bitmap", "WINDOW=0 0 2 1\nCMAP=", &[0x80, 0]), [rgb(1, 2, 3), rgb(0, 1, 2)]);
}

#[test]
fn the_window_is_read_loosely_and_the_first_one_counts() {
    let file = picfile("dump", "WINDOW= +012\t-1 10 0 junk\nWINDOW=0 0 9 9", b"\n\n");
    assert_eq!(pixels(&file), [gray(b'\n'); 2]);
}

#[test]
fn every_attribute_is_listed_with_its_bytes() {
    let file = b"TYPE=dump\nWINDOW=0 0 1 1\nRES=72 144\nCOMMAND= a=b\nCOMMAND=caf\xe9\nMINE=\n\n\0";
    let frame = &inspect(file).frames[0];
    let rest = [("RES", "72 144"), ("COMMAND", " a=b"), ("COMMAND", "café"), ("MINE", "")];
    assert_eq!(fields(frame)[2..], rest);
    let resolution = &frame.fields[2];
    assert_eq!(&file[resolution.start as usize..resolution.end as usize], b"RES=72 144");
    assert!(resolution.meaning.as_ref().unwrap().contains("per inch"));
    assert!(frame.fields[5].meaning.as_ref().unwrap().contains("application-specific"));
}

#[test]
fn pages_are_frames() {
    let file =
        [picfile("runcode", "WINDOW=0 0 2 1", &[1, 5]), picfile("pico", "WINDOW=0 0 1 1", &[6])];
    assert_eq!(pixels(&file.concat()), [5, 5, 6].map(gray));
}

#[test]
fn a_run_may_not_cross_a_row() {
    let file = picfile("runcode", "WINDOW=0 0 2 2", &[0, 9, 2, 9]);
    assert_eq!(refusal(&file, Corrupt, "end of its row"), file.len() - 2);
}

#[test]
fn bad_headers_are_named() {
    let cases = [
        ("dump", "NCHAN=1", Corrupt, "no WINDOW"),
        ("dump", "WINDOW=0 0 1", Corrupt, "four integers"),
        ("dump", "WINDOW=0 0 1 1\nNCHAN=0", Corrupt, "NCHAN"),
        ("dump", "WINDOW=0 0 1 1\nNCHAN=99999999999", Unsupported, "a pixel of more than"),
        ("bitmap", "WINDOW=0 0 1 1\nNCHAN=3", Corrupt, "NCHAN"),
        ("dump", "WINDOW=0 0 1 1\noops", Corrupt, "no \"=\" (at byte 25)"),
        ("ccitt-g4", "WINDOW=0 0 1 1\nNCHAN=3", Corrupt, "NCHAN"),
        ("cdf", "WINDOW=0 0 1 1", Unsupported, "\"cdf\""),
        ("Ethernet", "BOOTPROTO=dhcp", UnknownFormat, "not a"),
    ];
    for (kind, attributes, error, words) in cases {
        refusal(&picfile(kind, attributes, &[0; 4]), error, words);
    }
}

fn depths(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

#[test]
fn depth_alone_is_stretched_from_black_to_white() {
    let values = [-10.0, 40.0, 0.0, f32::INFINITY, f32::NAN];
    let file = picfile("dump", "WINDOW=0 0 5 1\nCHAN=z...", &depths(&values));
    assert_eq!(pixels(&file), [0, 255, 51, 255, 0].map(gray));
    let flat =
        picfile("runcode", "WINDOW=0 0 2 1\nCHAN=az...", &[&[1, 9][..], &depths(&[5.0])].concat());
    assert_eq!(pixels(&flat), [[128, 128, 128, 9]; 2]);
}

#[test]
fn the_stretch_covers_every_band_that_can_be_read() {
    let mut values = vec![1.0; 70_000];
    values.extend([0.0, 5.0]);
    let file = picfile("dump", "WINDOW=0 0 1 70003\nCHAN=z...", &depths(&values));
    let rgba = pictures(&file, partial()).unwrap().remove(0).rgba;
    assert_eq!(rgba[4 * 69_999..], [gray(51), BLACK, WHITE, [0; 4]].concat());
    assert_eq!(rgba[..4], gray(51));
}

#[test]
fn ccir601_is_studio_range_video_in_pairs() {
    // The white, black and red of BT.601, then a last pixel without a partner.
    let row = [128, 235, 128, 16, 90, 81, 240, 81, 128, 126];
    let expected = [WHITE, BLACK, rgb(255, 0, 0), rgb(255, 0, 0), gray(128)];
    let file = picfile("ccir601", "WINDOW=0 0 5 2\nNCHAN=3", &row.repeat(2));
    assert_near(&pixels(&file.repeat(2)), &expected.repeat(4), "ccir601");
}

#[test]
fn res_may_hold_fractions() {
    let info = inspect(&picfile("dump", "WINDOW=0 0 1 1\nRES=203.2 98", &[0]));
    assert_eq!(info.frames[0].resolution.map(|found| (found.x, found.y)), Some((203.2, 98.0)));
}
