//! Every short cut against the general path. As WebAssembly, that takes in SIMD.

use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::*;

const ALPHA_KINDS: [AlphaKind; 3] =
    [AlphaKind::Straight, AlphaKind::Premultiplied, AlphaKind::Opacity];

/// Returns how many of the pixels SIMD did.
fn assert_agrees(layout: &Layout, stored: &[u8]) -> usize {
    let count = stored.len() * 8 / layout.bits_per_pixel;
    let (mut expected, mut actual) = (vec![[0; 4]; count], vec![[9; 4]; count]);
    general::convert(layout, stored, &mut expected).unwrap();
    let converter = Converter::new(layout.clone(), PixelFormat::Rgba8);
    converter.convert(stored, 0, actual.as_flattened_mut()).unwrap();
    assert_eq!(actual, expected);
    layout.places().map_or(0, |places| simd::convert(&places, stored, actual.as_flattened_mut()))
}

/// Tries layouts of `lens` bytes a pixel, whose samples each lie anywhere in it.
fn assert_layouts_agree(
    lens: std::ops::RangeInclusive<usize>,
    sample: fn(&mut Rng, usize) -> Sample,
) {
    let mut random = Rng::with_seed(1);
    for _ in 0..500 {
        let len = random.usize(lens.clone());
        let [r, g, b, sample] = [(); 4].map(|()| sample(&mut random, len));
        let color = if random.bool() { Color::Rgb([r, g, b]) } else { Color::Gray(r) };
        let alpha = ALPHA_KINDS.get(random.usize(..4)).map(|&kind| Alpha { sample, kind });
        let count = random.usize(..60);
        let stored: Vec<u8> = (0..count * len).map(|_| random.u8(..)).collect();

        let done = assert_agrees(&Layout { bits_per_pixel: len * 8, color, alpha }, &stored);
        assert!(
            count - done < simd::LANES || !cfg!(target_feature = "simd128"),
            "{done} of {count}"
        );
    }
}

#[test]
fn bytes_in_any_order() {
    assert_layouts_agree(1..=8, |random, len| Sample::byte(random.usize(..len)));
}

#[test]
fn words_of_either_order_among_bytes() {
    assert_layouts_agree(2..=8, |random, len| {
        let order = if random.bool() { ByteOrder::Big } else { ByteOrder::Little };
        Sample::integer(random.usize(..len - 1), random.usize(1..=2), order)
    });
}

#[test]
fn bit_fields_of_any_width() {
    assert_layouts_agree(1..=4, |random, len| {
        let width = random.usize(1..=8);
        Sample::bits(random.usize(..=8 * len - width), width)
    });
}

#[test]
fn every_word_and_every_premultiplied_level() {
    let pairs: Vec<u8> = (0..=u16::MAX).chain(0..16).flat_map(u16::to_be_bytes).collect();
    let word = Color::Gray(Sample::integer(0, 2, ByteOrder::Big));
    assert_agrees(&Layout { bits_per_pixel: 16, color: word, alpha: None }, &pairs);

    let alpha = Some(Alpha { sample: Sample::byte(0), kind: AlphaKind::Premultiplied });
    let color = Color::Gray(Sample::byte(1));
    assert_agrees(&Layout { bits_per_pixel: 16, color, alpha }, &pairs);
}
