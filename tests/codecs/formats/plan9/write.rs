//! Writing Plan 9 images.

use std::io::Cursor;

use pixelrelic::encoding::Plan9;
use pixelrelic::{decode, encode};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// The rows of a plain image.
fn stored(chan: &str, pixels: &[Rgba]) -> Vec<u8> {
    written(pixels.len() as u32, pixels, as_plan9(chan, Some(false))).split_off(60)
}

fn block_lens(file: &[u8]) -> Vec<u64> {
    let info = pixelrelic::inspect(Cursor::new(file), options(|options| options.details = true));
    let blocks = info.unwrap().frames.swap_remove(0).details.unwrap().blocks;
    blocks.iter().map(|block| block.end - block.start - 24).collect()
}

fn standard_colors() -> Vec<Rgba> {
    pixels(&plan9("m8 0 0 256 1", &(0..=255).collect::<Vec<_>>()))
}

#[test]
fn a_plain_image_is_its_header_and_rows() {
    let file = written(1, &[rgb(1, 2, 3), rgb(4, 5, 6)], as_plan9("x8r8g8b8", Some(false)));
    assert_eq!(file, plan9("x8r8g8b8 0 0 1 2", &[3, 2, 1, 0, 6, 5, 4, 0]));
    assert_eq!(stored("k2", &[0, 85, 170, 255, 255].map(gray)), [0b0001_1011, 0b1100_0000]);
}

#[test]
fn a_compressed_image_has_copies_that_stop_at_the_end_of_a_row() {
    let file = written(6, &[gray(7); 12], as_plan9("k8", Some(true)));
    assert_eq!(file[..71], plan9_compressed("k8 0 0 6 2", &[]));
    assert_eq!(file[71..], [&columns("2 6")[..], &[0x80, 7, 2 << 2, 0, 3 << 2, 0]].concat());
}

#[test]
fn the_rectangle_is_kept_with_its_alignment() {
    // Wholly left of zero, so that each row has libdraw's extra byte.
    let original = plan9("k1 -13 -4 -10 -3", &[0b0001_0100, 0]);
    let picture = decode(&original).unwrap();
    assert_eq!(encode(&[(&picture).into()], Plan9::default()).unwrap(), original);
}

#[test]
fn alpha_is_premultiplied_by_its_stored_value() {
    assert_eq!(
        stored("a8b8g8r8", &[[255, 100, 3, 128], [9, 9, 9, 0]]),
        [128, 50, 2, 128, 0, 0, 0, 0]
    );
    assert_eq!(stored("r2g2b2a2", &[[255, 0, 255, 120]]), [0b0100_0101]);
}

#[test]
fn no_stored_colour_is_above_its_alpha() {
    let translucent: Vec<_> = (0..=255).map(|alpha| [255, 255, 255, alpha]).collect();
    let colors = standard_colors();
    for &[alpha, index] in stored("m8a8", &translucent).as_chunks().0 {
        assert!(colors[usize::from(index)][..3].iter().all(|&level| level <= alpha));
    }
    for &[alpha, level] in stored("x6k2a8", &translucent).as_chunks().0 {
        assert_eq!(level, alpha / 85);
    }
}

#[test]
fn without_alpha_the_background_shows() {
    let mut options = as_plan9("r8g8b8", None);
    let translucent = [[255, 0, 0, 51], [1, 2, 3, 0]];
    assert_eq!(pixels(&written(2, &translucent, options.clone())), [rgb(51, 0, 0), BLACK]);
    options.reduction.background = [255, 255, 100];
    assert_eq!(pixels(&written(2, &translucent, options)), [rgb(255, 204, 80), rgb(255, 255, 100)]);
}

#[test]
fn grey_is_the_nearest_level_to_the_luma() {
    assert_eq!(stored("k8", &[rgb(255, 0, 0), rgb(0, 255, 0), rgb(0, 0, 255)]), [76, 150, 29]);
    let ramp: Vec<_> = (0..=255).map(gray).collect();
    for width in 1..=7 {
        let chan = format!("x{}k{width}", 8 - width);
        let levels = pixels(&plan9(&format!("{chan} 0 0 256 1"), &(0..=255).collect::<Vec<_>>()));
        for ([wanted, ..], [got, ..]) in
            ramp.iter().zip(pixels(&written(256, &ramp, as_plan9(&chan, None))))
        {
            let min = levels.iter().map(|level| level[0].abs_diff(*wanted)).min();
            assert_eq!(Some(got.abs_diff(*wanted)), min, "{chan}");
        }
    }
}

#[test]
fn an_index_is_that_of_the_nearest_colour() {
    let distance =
        |a: Rgba, b: Rgba| (0..3).map(|at| u32::from(a[at].abs_diff(b[at])).pow(2)).sum::<u32>();
    let wanted: Vec<_> = noise(9000).chunks(3).map(|c| rgb(c[0], c[1], c[2])).collect();
    let colors = standard_colors();
    for (&color, index) in wanted.iter().zip(stored("m8", &wanted)) {
        let min = colors.iter().map(|&other| distance(color, other)).min();
        assert_eq!(Some(distance(color, colors[usize::from(index)])), min);
    }
}

#[test]
fn dithering_keeps_the_mean_colour() {
    for (chan, color) in [("k1", gray(60)), ("k2", gray(120)), ("m8", rgb(200, 110, 30))] {
        let error = |dither| {
            let mut options = as_plan9(chan, None);
            options.reduction.dither = dither;
            let result = pixels(&written(64, &vec![color; 64 * 64], options));
            let mean = |at: usize| {
                result.iter().map(|pixel| usize::from(pixel[at])).sum::<usize>() / result.len()
            };
            (0..3).map(|at| mean(at).abs_diff(color[at].into())).max().unwrap()
        };
        assert!(error(true) <= 2 && error(false) > 20, "{chan}: {}, {}", error(true), error(false));
    }
}

#[test]
fn by_default_the_chan_is_the_shallowest_that_loses_nothing() {
    for (expected, pixel) in [
        ("k1", WHITE),
        ("k2", gray(85)),
        ("k4", gray(17)),
        ("k8", gray(1)),
        ("m8", rgb(0x4f, 0, 0xee)),
        ("r3g3b2", rgb(0x24, 0xff, 0x55)),
        ("k4a4", [9, 8, 7, 0]),
        ("r2g2b2a2", [255, 0, 0, 85]),
        ("r5g6b5", rgb(8, 4, 8)),
        ("x1r5g5b5", rgb(8, 33, 8)),
        ("k8a8", [7, 7, 7, 128]),
        ("m8a8", [0, 0, 135, 128]),
        ("r4g4b4a4", rgb(17, 34, 51)),
        ("r8g8b8", rgb(1, 2, 3)),
        ("r8g8b8a8", [10, 20, 30, 128]),
    ] {
        assert_eq!(field(&written(2, &[BLACK, pixel], Plan9::default()), "chan"), expected);
    }
}

#[test]
fn blocks_are_filled_up_to_6000_bytes() {
    let rgba: Vec<_> = noise(99 * 201).into_iter().map(gray).collect();
    let file = written(99, &rgba, as_plan9("k8", Some(true)));
    let lens = block_lens(&file);
    assert!(lens.len() == 4 && lens[..3].iter().all(|len| (5901..=6000).contains(len)), "{lens:?}");
    assert!(pixels(&file) == rgba);
}

#[test]
fn a_row_too_long_for_6000_bytes_is_plain_unless_compression_is_asked_for() {
    // Longer than the pieces that a row is coded in.
    const WIDTH: usize = 70_001;
    let mut rgba = vec![BLACK; 3 * WIDTH];
    rgba.splice(WIDTH..WIDTH + 7000, noise(7000).into_iter().map(gray));
    let write = |compressed| written(WIDTH as u32, &rgba, as_plan9("k8", compressed));
    assert!(write(None) == write(Some(false)));

    let file = write(Some(true));
    assert!(matches!(block_lens(&file)[..], [..=6000, 7001..12_000, ..=6000]));
    assert!(pixels(&file) == rgba);
}

#[test]
fn no_file_is_larger_than_libmemdraw_wrote_it() {
    for original in [
        &include_bytes!("../../../fixtures/plan9/a1r5g5b5-bytes-33x21-z.bit")[..],
        include_bytes!("../../../fixtures/plan9/k1-flat-1x1-z.bit"),
        include_bytes!("../../../fixtures/plan9/r3g3b2-gradient-77x41-at3_-9-z.bit"),
        include_bytes!("../../../fixtures/plan9/r8g8b8-gradient-68x41-at3_0-z.bit"),
        include_bytes!("../../../fixtures/plan9/x1r5g5b5-text-67x41-z.bit"),
    ] {
        let picture = decode(original).unwrap();
        let chan = field(original, "chan");
        let file = encode(&[(&picture).into()], as_plan9(&chan, Some(true))).unwrap();
        assert!(file.len() <= original.len(), "{chan}: {} bytes", file.len());
        assert_eq!(pixels(&file), pixels(original));
    }
}

#[test]
fn an_illegal_chan_is_refused_with_its_fault() {
    for (chans, fault) in [
        ("3 K8 k9 rgb k8é", "is not pairs"),
        ("k8k8", "repeats a channel"),
        ("x2r2g2b1a1", "more than four"),
        (" k3 r8g8b4", "does not add up"),
        ("m4 b8 a8 x8 r8g8 k8m8 r8g8b8k8", "must have k, or m8, or all of r, g and b"),
        ("k1a1 x1r1g1b1 x8m8", "cannot draw"),
    ] {
        for chan in chans.split(' ') {
            let error =
                encode(&[image(1, &[BLACK])], as_plan9(chan, None)).unwrap_err().to_string();
            assert!(error.contains(&format!("\"{chan}\"")) && error.contains(fault), "{error}");
        }
    }
}
