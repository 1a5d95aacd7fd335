//! Every short cut against the general path. As WebAssembly, that takes in SIMD.

use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::color::{ColorTransform, OutOfGamut, Space};
use super::*;

const ALPHA_KINDS: [AlphaKind; 3] =
    [AlphaKind::Straight, AlphaKind::Premultiplied, AlphaKind::Opacity];

/// Returns how many of the pixels SIMD did.
fn assert_agrees(layout: &Layout, stored: &[u8]) -> usize {
    let count = stored.len() * 8 / layout.bits_per_pixel;
    let (mut expected, mut actual) = (vec![[0; 4]; count], vec![[9; 4]; count]);
    general::convert(layout, stored, &mut expected).unwrap();
    let converter = PixelDecoder::new(layout.clone(), PixelFormat::Rgba8, u64::MAX);
    converter.convert(stored, 0, actual.as_flattened_mut()).unwrap();
    assert_eq!(actual.iter().zip(&expected).position(|(one, other)| one != other), None);
    assert_deep_agrees(layout, stored, PixelFormat::Rgba16);
    assert_deep_agrees(layout, stored, PixelFormat::RgbaFloat);
    layout.places().map_or(0, |places| simd::convert(&places, stored, actual.as_flattened_mut()))
}

fn assert_deep_agrees(layout: &Layout, stored: &[u8], format: PixelFormat) {
    let len = stored.len() * 8 / layout.bits_per_pixel * format.pixel_len();
    let (mut expected, mut actual) = (vec![0; len], vec![9; len]);
    Deep::new(layout, format).convert(layout, stored, 0, &mut expected).unwrap();
    PixelDecoder::new(layout.clone(), format, u64::MAX).convert(stored, 0, &mut actual).unwrap();
    // One NaN is as good as another.
    let bits = |pixel| format.read(pixel).map(|unit| (!unit.is_nan()).then(|| unit.to_bits()));
    for (actual, expected) in
        actual.chunks(format.pixel_len()).zip(expected.chunks(format.pixel_len()))
    {
        assert_eq!(bits(actual), bits(expected), "{format:?}");
    }
}

fn either_order(random: &mut Rng) -> ByteOrder {
    if random.bool() { ByteOrder::Big } else { ByteOrder::Little }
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
        Sample::integer(random.usize(..len - 1), random.usize(1..=2), either_order(random))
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

#[test]
fn halves_and_singles_of_either_order() {
    assert_layouts_agree(2..=8, |random, len| {
        Sample::float(random.usize(..len - 1), 2, either_order(random))
    });
    assert_layouts_agree(4..=16, |random, len| {
        Sample::float(random.usize(..len - 3), 4, either_order(random))
    });
}

/// As grey, and as each kind of alpha.
fn assert_sample_agrees(sample: Sample, stored: &[u8]) {
    for kind in ALPHA_KINDS {
        let (color, alpha) = (Color::Gray(sample), Some(Alpha { sample, kind }));
        assert_agrees(&Layout { bits_per_pixel: sample.width(), color, alpha }, stored);
    }
}

#[test]
fn every_half_and_every_word_as_any_alpha() {
    let words: Vec<u8> = (0..=u16::MAX).chain(0..16).flat_map(u16::to_be_bytes).collect();
    assert_sample_agrees(Sample::float(0, 2, ByteOrder::Big), &words);
    assert_sample_agrees(Sample::integer(0, 2, ByteOrder::Big), &words);
}

#[test]
fn singles_on_both_sides_of_every_border_between_levels() {
    let borders =
        |most: u16| (0..most).map(move |level| (f32::from(level) + 0.5) / f32::from(most));
    let singles = (borders(255).chain(borders(65535)))
        .flat_map(|border| [border.next_down(), border, border.next_up()])
        .chain([f32::NAN, f32::INFINITY, -f32::INFINITY, -0.0, -1.0, 1.0, 2.0, 1e-40].repeat(3));
    let stored: Vec<u8> = singles.flat_map(f32::to_le_bytes).collect();
    assert_sample_agrees(Sample::float(0, 4, ByteOrder::Little), &stored);
}

#[test]
fn estimated_colours_are_the_exact_ones() {
    let mut random = Rng::with_seed(2);
    let kinds: [fn(usize) -> Sample; 4] = [
        Sample::byte,
        |place| Sample::integer(2 * place, 2, ByteOrder::Big),
        |place| Sample::integer(2 * place, 2, ByteOrder::Little),
        |place| Sample::float(2 * place, 2, ByteOrder::Big),
    ];
    for space in [Space::LAB, Space::DISPLAY_P3, Space::PROPHOTO] {
        for (sample, out_of_gamut) in
            kinds.into_iter().zip([OutOfGamut::Clip, OutOfGamut::Lift].repeat(2))
        {
            let conversion = ColorTransform::Space(space.with(out_of_gamut));
            let layout = Layout {
                bits_per_pixel: 4 * sample(0).width(),
                color: Color::Converted([0, 1, 2].map(sample).into(), conversion),
                alpha: Some(Alpha { sample: sample(3), kind: AlphaKind::Straight }),
            };
            assert!(Estimator::new(&layout, u64::MAX).is_some());
            let len = 20_003 * layout.bits_per_pixel / 8;
            assert_agrees(&layout, &(0..len).map(|_| random.u8(..)).collect::<Vec<_>>());
        }
    }
}
