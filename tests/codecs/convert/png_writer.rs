//! The layouts, filters and compression of the PNG writer, as the `png` crate reads them.

use std::io::Cursor;

use pixelrelic::convert::Target::Png;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::support::*;
use crate::support::*;

/// Converts pixels to a PNG, checks that they decode unchanged, and returns the PNG.
fn round_trip(width: u32, pixels: &[Rgba], keep: bool) -> Vec<u8> {
    let source = written(width, pixels, Miff::default());
    let png = attempt(&source, Png, |conversion| conversion.keep = keep).unwrap().bytes;
    let mut decoder = png::Decoder::new(Cursor::new(&png));
    decoder.set_transformations(png::Transformations::EXPAND | png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut rows = vec![0; reader.output_buffer_size().unwrap()];
    let samples = reader.next_frame(&mut rows).unwrap().color_type.samples();
    let as_rgba = |pixel: &[u8]| match *pixel {
        [level, alpha] => [level, level, level, alpha],
        _ => pixel.try_into().unwrap(),
    };
    assert!(rows.chunks(samples).map(as_rgba).eq(pixels.iter().copied()));
    png
}

/// Returns the depth and colour type that the writer chooses for `pixels`.
fn layout_of(pixels: &[Rgba], keep: bool) -> [u8; 2] {
    // Rows that do not end on a byte.
    let png = round_trip(pixels.len() as u32, &pixels.repeat(3), keep);
    chunk(&png, "IHDR")[8..10].try_into().unwrap()
}

#[test]
fn few_colours_get_the_shallowest_palette() {
    let colors = |count: u16| {
        (0..count).map(|at| [at as u8, 1, 2, 255 - (at >> 7) as u8]).collect::<Vec<_>>()
    };
    let layouts = [2, 3, 5, 17, 256, 257].map(|count| layout_of(&colors(count), false));
    assert_eq!(layouts, [[1, 3], [2, 3], [4, 3], [8, 3], [8, 3], [8, 6]]);
}

#[test]
fn with_keep_grey_gets_the_shallowest_depth_that_has_its_levels() {
    let layouts = [255, 85, 17, 1].map(|level| layout_of(&[gray(0), gray(level), WHITE], true));
    assert_eq!(layouts, [[1, 0], [2, 0], [4, 0], [8, 0]]);
    assert_eq!(layout_of(&[[0, 0, 0, 9], WHITE], true), [8, 4]);
    assert_eq!(layout_of(&[BLACK, WHITE], false), [1, 3]);
}

#[test]
fn noise_and_patterns_in_one_picture_are_each_compressed_well() {
    let noisy: Vec<Rgba> =
        noise(600_000).as_chunks().0.iter().map(|&[r, g, b]| rgb(r, g, b)).collect();
    let tiled = noisy[..100].repeat(4000);
    let png = round_trip(500, &[&noisy[..], &tiled, &noisy].concat(), false);
    // Coding only runs would leave the tiles, which are half of the picture, as large as the noise.
    assert!(png.len() < 1_500_000, "{}", png.len());
}

#[test]
fn a_gradient_is_filtered() {
    let gradient: Vec<Rgba> =
        (0..=255).flat_map(|y: u8| (0..=255).map(move |x| rgb(x, y, x.wrapping_add(y)))).collect();
    assert!(round_trip(256, &gradient, false).len() < 2000);
}
