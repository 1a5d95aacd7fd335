//! Writing picfiles.

use pixelrelic::encoding::PicfileChan::{M, Rgb, Rgba as WithAlpha};
use pixelrelic::encoding::PicfileType::{Bitmap, Dump, Runcode};
use pixelrelic::encoding::{EncodeError, Picfile, PicfileChan, PicfileType};
use pixelrelic::{Resolution, Unit, decode, encode};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn as_picfile(kind: PicfileType, chan: PicfileChan) -> Picfile {
    let mut options = Picfile::default();
    options.kind = Some(kind);
    options.chan = Some(chan);
    options
}

#[test]
fn a_dump_has_premultiplied_bytes_in_order() {
    let file = written(1, &[[255, 100, 0, 51]], as_picfile(Dump, WithAlpha));
    assert_eq!(file, picfile("dump", "WINDOW=0 0 1 1\nNCHAN=4\nCHAN=rgba", &[51, 20, 0, 51]));
}

#[test]
fn runs_stop_at_256_pixels_and_at_the_end_of_a_row() {
    let mut rgba = vec![rgb(1, 1, 2); 2 * 258];
    rgba[2 * 258 - 1] = rgb(1, 1, 3);
    let runs = [[255, 1, 1, 2], [1, 1, 1, 2], [255, 1, 1, 2], [0, 1, 1, 2], [0, 1, 1, 3]];
    let expected = picfile("runcode", "WINDOW=0 0 258 2\nNCHAN=3\nCHAN=rgb", runs.as_flattened());
    assert_eq!(written(258, &rgba, as_picfile(Runcode, Rgb)), expected);
}

#[test]
fn a_bitmap_has_rows_of_whole_words_with_1_for_dark() {
    let rgba = [gray(127), gray(128), rgb(255, 0, 255), rgb(0, 255, 0), WHITE, BLACK];
    let expected = picfile("bitmap", "WINDOW=0 0 3 2\nNCHAN=1\nCHAN=m", &[0xa0, 0, 0x20, 0]);
    assert_eq!(written(3, &rgba, as_picfile(Bitmap, M)), expected);
    let refusal = encode(&[image(3, &rgba)], as_picfile(Bitmap, Rgb));
    assert_eq!(refusal, Err(EncodeError::ColorInBitmap));
}

#[test]
fn by_default_the_type_and_channels_are_the_smallest_that_lose_nothing() {
    for (pair, width, expected) in [
        ([BLACK, WHITE], 64, "bitmap m"),
        ([BLACK, WHITE], 1, "dump m"),
        ([WHITE, WHITE], 64, "runcode m"),
        ([BLACK, gray(1)], 64, "dump m"),
        ([BLACK, rgb(0, 0, 1)], 64, "dump rgb"),
        ([[0, 0, 0, 254]; 2], 64, "runcode rgba"),
    ] {
        let file = written(width, &pair.repeat(64), Picfile::default());
        assert_eq!([field(&file, "TYPE"), field(&file, "CHAN")].join(" "), expected);
    }
}

#[test]
fn the_window_and_the_resolution_are_kept() {
    let original = picfile("dump", "WINDOW=-5 7 -4 8\nNCHAN=1\nCHAN=m\nRES=204 98", &[9]);
    let picture = decode(&original).unwrap();
    assert_eq!(encode(&[(&picture).into()], Picfile::default()).unwrap(), original);

    let line = |x, unit| {
        let mut image = image(1, &[BLACK]);
        image.metadata.resolution = Some(Resolution::new(x, 118.11, unit));
        let frame = inspect(&encode(&[image], Picfile::default()).unwrap()).frames.swap_remove(0);
        frame.fields.into_iter().find(|field| field.name == "RES").map(|field| field.value)
    };
    assert_eq!(line(28.35, Some(Unit::Centimeter)).as_deref(), Some("72 300"));
    assert_eq!([line(118.11, None), line(f64::NAN, Some(Unit::Inch))], [None, None]);
}
