//! Tests every fast path against the general path, natively and as WebAssembly.

use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::color::{ColorTransform, OutOfGamut, Space};
use super::*;

const ALPHA_KINDS: [AlphaKind; 3] =
    [AlphaKind::Straight, AlphaKind::Premultiplied, AlphaKind::Opacity];

/// Asserts that the fast paths match the reference in every pixel format. Returns how many of the
/// pixels SIMD converted to 8 bits.
fn assert_agrees(layout: &Layout, stored: &[u8]) -> usize {
    let count = stored.len() * 8 / layout.bits_per_pixel;
    let mut expected = vec![[0; 4]; count];
    let mut actual = vec![[9; 4]; count];
    general::convert(layout, stored, &mut expected).unwrap();
    let decoder = PixelDecoder::new(layout.clone(), PixelFormat::Rgba8, u64::MAX);
    decoder.convert(stored, 0, actual.as_flattened_mut()).unwrap();
    assert_eq!(actual.iter().zip(&expected).position(|(one, other)| one != other), None);
    assert_deep_agrees(layout, stored, PixelFormat::Rgba16);
    assert_deep_agrees(layout, stored, PixelFormat::RgbaFloat);
    decoder.convert_vectors(stored, actual.as_flattened_mut())
}

fn assert_deep_agrees(layout: &Layout, stored: &[u8], format: PixelFormat) {
    let len = stored.len() * 8 / layout.bits_per_pixel * format.pixel_len();
    let mut expected = vec![0; len];
    let mut actual = vec![9; len];
    Deep::new(layout, format).convert(layout, stored, 0, &mut expected).unwrap();
    PixelDecoder::new(layout.clone(), format, u64::MAX).convert(stored, 0, &mut actual).unwrap();
    // All NaNs count as equal.
    let bits = |pixel| format.read(pixel).map(|unit| (!unit.is_nan()).then(|| unit.to_bits()));
    for (actual, expected) in
        actual.chunks(format.pixel_len()).zip(expected.chunks(format.pixel_len()))
    {
        assert_eq!(bits(actual), bits(expected), "{format:?}");
    }
}

/// Asserts that SIMD left fewer than `limit` pixels unconverted. It cannot convert the pixels that
/// are too near the end for whole vectors to be loaded.
fn assert_vectorized(done: usize, count: usize, limit: usize) {
    assert!(count - done < limit || cfg!(target_endian = "big"), "{done} of {count}");
}

fn either_order(random: &mut Rng) -> ByteOrder {
    if random.bool() { ByteOrder::Big } else { ByteOrder::Little }
}

/// Tests random layouts whose pixel length is in `lens`, with each sample anywhere in the pixel.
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
        assert_vectorized(done, count, simd::LANES);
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

/// Tests `sample` as grey and as linear grey. The same sample also serves as alpha, of each kind in
/// turn.
fn assert_sample_agrees(sample: Sample, stored: &[u8]) {
    let bits_per_pixel = sample.width();
    for color in [Color::Gray(sample), converted(Space::LinearRgb, &[sample; 3])] {
        for kind in ALPHA_KINDS {
            let alpha = Some(Alpha { sample, kind });
            let done =
                assert_agrees(&Layout { bits_per_pixel, color: color.clone(), alpha }, stored);
            if kind == AlphaKind::Straight {
                assert_vectorized(done, stored.len() * 8 / bits_per_pixel, simd::LANES);
            }
        }
    }
}

fn converted(space: Space, samples: &[Sample]) -> Color {
    Color::Converted(samples.into(), ColorTransform::Space(space))
}

#[test]
fn every_half_and_every_word_as_any_alpha() {
    let words: Vec<u8> = (0..=u16::MAX).chain(0..16).flat_map(u16::to_be_bytes).collect();
    assert_sample_agrees(Sample::float(0, 2, ByteOrder::Big), &words);
    assert_sample_agrees(Sample::integer(0, 2, ByteOrder::Big), &words);
}

#[test]
fn singles_on_both_sides_of_every_border_between_levels() {
    let borders = |max: u16| (0..max).map(move |level| (f32::from(level) + 0.5) / f32::from(max));
    let light_borders = borders(255).map(|border| ((border + 0.055) / 1.055).powf(2.4));
    let dark_borders = borders(255).map(|border| border / 12.92);
    // A border between levels in linear light cannot be computed exactly in `f32`, so the 32
    // nearest floats are tried.
    let near = |border: f32| (0..32).map(move |step| f32::from_bits(border.to_bits() + step - 16));
    let singles = (borders(255).chain(borders(65535)))
        .chain(light_borders.chain(dark_borders).flat_map(near))
        .flat_map(|border| [border.next_down(), border, border.next_up()])
        .chain([f32::NAN, f32::INFINITY, -f32::INFINITY, -0.0, -1.0, 1.0, 2.0, 1e-40].repeat(3));
    let stored: Vec<u8> = singles.flat_map(f32::to_le_bytes).collect();
    assert_sample_agrees(Sample::float(0, 4, ByteOrder::Little), &stored);
}

#[test]
fn singles_at_both_ends_of_every_cell_of_the_linear_table() {
    let singles = (0..=0xffff_u32).flat_map(|high| [0, 1, 0xffff].map(|low| high << 16 | low));
    let stored: Vec<u8> = singles.flat_map(u32::to_be_bytes).collect();
    assert_sample_agrees(Sample::float(0, 4, ByteOrder::Big), &stored);
}

/// Tests random pixels in `space`, each with `components` adjacent colour samples. They are tested
/// without alpha, and with each kind of alpha.
fn assert_space_agrees(space: Space, components: usize, sample_at: impl Fn(usize) -> Sample) {
    let mut random = Rng::with_seed(3);
    let samples: Vec<_> = (0..components).map(&sample_at).collect();
    for kind in ALPHA_KINDS.map(Some).into_iter().chain([None]) {
        let alpha = kind.map(|kind| Alpha { sample: sample_at(components), kind });
        let bits_per_pixel = (components + usize::from(alpha.is_some())) * samples[0].width();
        let count = random.usize(5000..5100);
        let stored: Vec<u8> = (0..count * bits_per_pixel / 8).map(|_| random.u8(..)).collect();
        let layout = Layout { bits_per_pixel, color: converted(space, &samples), alpha };
        let done = assert_agrees(&layout, &stored);
        if matches!(kind, None | Some(AlphaKind::Straight)) {
            // A kernel loads at most four vectors at a time.
            assert_vectorized(done, count, (4 * simd::LANES).div_ceil(bits_per_pixel / 8));
        }
    }
}

#[test]
fn linear_rgb_of_each_depth() {
    assert_space_agrees(Space::LinearRgb, 3, Sample::byte);
    for order in [ByteOrder::Big, ByteOrder::Little] {
        assert_space_agrees(Space::LinearRgb, 3, |at| Sample::integer(2 * at, 2, order));
        assert_space_agrees(Space::LinearRgb, 3, |at| Sample::float(2 * at, 2, order));
        assert_space_agrees(Space::LinearRgb, 3, |at| Sample::float(4 * at, 4, order));
    }
}

#[test]
fn cmy_and_cmyk_of_each_depth() {
    for inks in [3, 4] {
        assert_space_agrees(Space::Cmyk, inks, Sample::byte);
        for order in [ByteOrder::Big, ByteOrder::Little] {
            assert_space_agrees(Space::Cmyk, inks, |at| Sample::integer(2 * at, 2, order));
        }
    }
}

#[test]
fn every_8_bit_ink_under_every_black() {
    let pairs: Vec<u8> = (0..=u16::MAX).chain(0..16).flat_map(u16::to_be_bytes).collect();
    let color = converted(Space::Cmyk, &[0, 0, 0, 1].map(Sample::byte));
    assert_agrees(&Layout { bits_per_pixel: 16, color, alpha: None }, &pairs);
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
            let transform = ColorTransform::Space(space.with(out_of_gamut));
            let layout = Layout {
                bits_per_pixel: 4 * sample(0).width(),
                color: Color::Converted([0, 1, 2].map(sample).into(), transform),
                alpha: Some(Alpha { sample: sample(3), kind: AlphaKind::Straight }),
            };
            assert!(Estimator::new(&layout, u64::MAX).is_some());
            let len = 20_003 * layout.bits_per_pixel / 8;
            assert_agrees(&layout, &(0..len).map(|_| random.u8(..)).collect::<Vec<_>>());
        }
    }
}
