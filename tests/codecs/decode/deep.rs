//! Pixels of 16 bits and of floats.

use pixelrelic::{Limit, Options, PixelFormat};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::pixel::icc::swapped_profile;
use crate::support::*;

const FULL: u16 = u16::MAX;

fn dot16(dialect: &str, keys: &str, data: &[u8]) -> Vec<u16> {
    rgba16(&tiny_miff(dialect, keys, data), Options::default())
}

/// Decodes one float pixel, and returns it as text so that NaN equals NaN.
fn float_dot(keys: &str, samples: &[f32]) -> String {
    let file = tiny_miff(IM7, &format!("{SINGLES} {keys}"), &singles(samples));
    format!("{:.4?}", floats(&file, Options::default()))
}

#[test]
fn every_encoding_gives_its_8_bit_pixels_when_rounded() {
    for (name, file) in specimens() {
        let shallow = pixelrelic::decode(file).unwrap().rgba;
        let rounded =
            rgba16(file, Options::default()).into_iter().map(|word| (u32::from(word) + 128) / 257);
        assert!(rounded.eq(shallow.iter().map(|&level| u32::from(level))), "{name}");
        let gaps = floats(file, Options::default()).into_iter().zip(shallow);
        assert!(
            gaps.map(|(unit, level)| unit * 255.0 - f32::from(level)).all(|gap| gap.abs() <= 0.501),
            "{name}"
        );
    }
}

#[test]
fn every_word_comes_back_exactly() {
    let all: Vec<u16> = (0..=FULL).collect();
    let file = miff(IM7, "columns=128 rows=128 depth=16 matte=True", &words(&all));
    assert_eq!(rgba16(&file, Options::default()), all);
    let scaled = floats(&file, Options::default()).into_iter().map(|unit| (unit * 65535.0).round());
    assert!(scaled.eq(all.into_iter().map(f32::from)));
}

#[test]
fn a_palette_keeps_its_precision_and_its_colour_space() {
    let keys = "class=PseudoClass colors=2 depth=16";
    assert_eq!(dot16(IM7, keys, &words(&[0, 0, 0, 1, 2, 40_001, 1])), [1, 2, 40_001, FULL]);
    let inks = words(&[0, 0, 0, 1, 2, 40_001, 1]);
    assert_eq!(
        dot16(IM7, &format!("{keys} colorspace=CMY"), &inks),
        [FULL - 1, FULL - 2, 25_534, FULL]
    );
}

#[test]
fn each_kind_of_alpha_becomes_straight() {
    let run = [words(&[1, 2, 3, 4]), vec![0]].concat();
    assert_eq!(dot16(IM6, "depth=16 matte=True compression=RLE", &run), [1, 2, 3, FULL - 4]);
    // The greys are 1/3, which 8 bits hold exactly (85 * 257), and 2/7, which they do not.
    let glass = plan9("a8k8 0 0 2 1", &[1, 3, 2, 7]);
    let gray_and_alpha: Vec<_> =
        rgba16(&glass, Options::default()).chunks(4).map(|pixel| [pixel[0], pixel[3]]).collect();
    assert_eq!(gray_and_alpha, [[21_845, 3 * 257], [18_724, 7 * 257]]);
}

#[test]
fn floats_are_not_clamped_and_nan_survives() {
    let odd = [4.0, -0.25, f32::NAN, f32::INFINITY];
    assert_eq!(float_dot("matte=True", &odd), "[4.0000, -0.2500, NaN, inf]");
    let file = tiny_miff(IM7, &format!("{SINGLES} matte=True"), &singles(&odd));
    assert_eq!(rgba16(&file, Options::default()), [FULL, 0, 0, FULL]);
}

#[test]
fn converted_floats_are_encoded_past_the_range_and_keep_nan() {
    // 1.055 * 4 ^ (1 / 2.4) - 0.055, and the straight part of the curve.
    assert_eq!(
        float_dot("colorspace=scRGB", &[4.0, -0.01, f32::NAN]),
        "[1.8248, -0.1292, NaN, 1.0000]"
    );
    assert_eq!(float_dot("colorspace=Lab", &[0.5, f32::NAN, 0.5]), "[NaN, NaN, NaN, 1.0000]");
    assert_eq!(
        float_dot("colorspace=CMYK", &[-1.0, 0.5, 0.0, 0.5]),
        "[1.0000, 0.2500, 0.5000, 1.0000]"
    );
}

#[test]
fn a_profile_is_applied_to_more_than_8_bits() {
    let profile = swapped_profile();
    let keys = format!("depth=16 profile-icc={}", profile.len());
    let pixel = dot16(IM6, &keys, &[profile, words(&[20_100, 40_200, 50_300])].concat());
    let gaps = pixel.iter().zip([40_200, 20_100, 50_300]).map(|(got, wanted)| got.abs_diff(wanted));
    assert!(gaps.max() < Some(40), "{pixel:?}");
}

#[test]
fn frames_are_turned_and_composed() {
    let turned = miff(
        IM7,
        "columns=2 rows=1 depth=16 colorspace=Gray orientation=LeftBottom",
        &words(&[1, 2]),
    );
    assert_eq!(rgba16(&turned, Options::default()), [2, 2, 2, FULL, 1, 1, 1, FULL]);
    assert_eq!(floats(&turned, Options::default())[0].to_bits(), (2.0f32 / 65535.0).to_bits());

    let gray = |keys: &str, data: &[u16]| {
        tiny_miff(IM7, &format!("depth=16 colorspace=Gray {keys}"), &words(data))
    };
    let film =
        [gray("page=2x1+1+0", &[1000]), gray("page=+1+0 matte=True", &[2000, FULL / 5])].concat();
    let composed = rgba16(&film, options(|options| options.coalesce = true));
    assert_eq!(composed[8..], [0, 0, 0, 0, 1200, 1200, 1200, FULL]);
}

#[test]
fn damage_leaves_pixels_transparent() {
    let cut = miff(IM7, "columns=1 rows=2 depth=16", &words(&[1, 2, 3, 4]));
    assert_eq!(rgba16(&cut, partial()), [1, 2, 3, FULL, 0, 0, 0, 0]);
    let stray = miff(IM7, "columns=3 rows=1 class=PseudoClass colors=1", &[1, 1, 1, 0, 9, 0]);
    assert_eq!(rgba16(&stray, partial()), [257, 257, 257, FULL, 0, 0, 0, 0, 257, 257, 257, FULL]);
}

#[test]
fn limits_count_the_larger_pixels() {
    let file = tiny_miff(IM7, "page=3x1+0+0", &[1, 2, 3]);
    for (format, bytes, blank) in
        [(PixelFormat::Rgba8, 12, 2), (PixelFormat::Rgba16, 24, 4), (PixelFormat::RgbaFloat, 48, 8)]
    {
        let limit_met = |bytes, blank| {
            let options = options(|options| {
                options.coalesce = true;
                options.pixel_format = format;
                options.limits.max_decoded_bytes = bytes;
                options.limits.max_blank_pixels = blank;
            });
            pictures(&file, options).err().and_then(|error| error.limit())
        };
        assert_eq!(limit_met(bytes, blank), None);
        assert_eq!(limit_met(bytes - 1, blank), Some(Limit::MaxDecodedBytes));
        assert_eq!(limit_met(bytes, blank - 1), Some(Limit::MaxBlankPixels));
    }
}

#[test]
fn deep_pictures_are_written_as_they_are_or_rounded() {
    use pixelrelic::encoding::{EncodeError, MiffCompression::Rle, Plan9};
    let decoded = |file: &[u8], format| {
        pictures(file, options(|options| options.pixel_format = format)).unwrap()
    };
    for (keys, data, format) in [
        ("depth=16 matte=True", words(&[1, 300, 40_000, 5]), PixelFormat::Rgba16),
        ("depth=16 colorspace=Gray", words(&[40_001]), PixelFormat::Rgba16),
        (SINGLES, singles(&[4.0, -1.0, f32::NAN]), PixelFormat::RgbaFloat),
    ] {
        let source = decoded(&tiny_miff(IM7, keys, &data), format).remove(0);
        let file = pixelrelic::encode(&[(&source).into()], as_miff(None)).unwrap();
        let again = decoded(&file, format).remove(0);
        assert_eq!(
            (again.rgba, again.info.channels),
            (source.rgba, source.info.channels),
            "{keys}"
        );
    }
    let source =
        decoded(&tiny_miff(IM7, SINGLES, &singles(&[4.0, 0.5, f32::NAN])), PixelFormat::RgbaFloat);
    let images = [(&source[0]).into()];
    assert_eq!(pixels(&pixelrelic::encode(&images, Plan9::default()).unwrap()), [rgb(255, 128, 0)]);
    assert_eq!(pixelrelic::encode(&images, as_miff(Some(Rle))), Err(EncodeError::FloatInRle));
}
