//! MIFF's floats and colour spaces.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

const STORED: [u8; 6] = [150, 110, 160, 60, 140, 100];

#[track_caller]
fn check(dialect: &str, names: &str, expected: [u8; 6]) {
    for name in names.split(' ') {
        let expected: Vec<_> = expected.chunks(3).map(|c| rgb(c[0], c[1], c[2])).collect();
        let keys = format!("columns=2 rows=1 colorspace={name}");
        assert_near(&pixels(&miff(dialect, &keys, &STORED)), &expected, name);

        let indexed = dialect.replace("colors=0", "") + " class=PseudoClass colors=2";
        let data = [&STORED[..], &[0, 1]].concat();
        assert_near(&pixels(&miff(&indexed, &keys, &data)), &expected, name);
    }
}

/// The expected values are what ImageMagick 7.1.2 makes of the same samples.
#[test]
fn every_colour_space_converts_as_imagemagick_7_does() {
    let cases = [
        ("scRGB", [202, 175, 208, 133, 196, 168]),
        ("CMY", [105, 145, 95, 195, 115, 155]),
        ("YCbCr YPbPr Rec601YCbCr", [196, 133, 119, 21, 75, 82]),
        ("Rec709YCbCr", [201, 138, 118, 17, 71, 83]),
        ("YUV", [187, 138, 114, 29, 71, 85]),
        ("YIQ", [153, 134, 225, 55, 74, 0]),
        ("YDbDr", [133, 161, 138, 74, 51, 68]),
        ("OHTA", [111, 193, 146, 91, 23, 66]),
        ("HSB HSV", [91, 123, 160, 77, 100, 45]),
        ("HSL", [119, 158, 201, 110, 155, 45]),
        ("HWB", [110, 103, 95, 149, 155, 140]),
        ("HCL", [117, 169, 227, 76, 133, 0]),
        ("HCLp", [117, 169, 227, 77, 131, 0]),
        ("HSI", [91, 158, 232, 106, 149, 45]),
        ("Log", [192, 106, 220, 41, 166, 91]),
        ("YCC", [181, 149, 75, 10, 91, 34]),
        ("LCHuv", [157, 138, 125, 39, 61, 47]),
        ("XYZ CAT02LMS", [247, 141, 205, 0, 255, 202]),
        ("xyY", [255, 180, 0, 0, 220, 131]),
        ("LMS", [251, 165, 203, 0, 233, 200]),
        ("Lab CIELab", [131, 149, 83, 49, 52, 97]),
        ("LCH LCHab", [170, 133, 120, 45, 60, 44]),
        ("Luv", [163, 137, 108, 132, 0, 103]),
        ("Oklab", [117, 135, 0, 37, 6, 79]),
        ("DisplayP3", [157, 108, 163, 0, 143, 98]),
        ("Adobe98", [163, 110, 162, 0, 150, 112]),
        ("ProPhoto", [177, 96, 145, 0, 174, 120]),
        ("sRGB Transparent Undefined", STORED),
    ];
    for (names, expected) in cases {
        check(IM7, names, expected);
    }
}

/// The expected values are from ImageMagick 6.9.11 and GraphicsMagick 1.3.40.
#[test]
fn the_other_programs_clip_what_imagemagick_7_lifts() {
    check(IM6, "XYZ", [247, 140, 204, 0, 233, 152]);
    check(IM6, "Luv", [163, 137, 107, 127, 0, 95]);
    check(GM, "CineonLog", [133, 36, 182, 5, 97, 26]);
}

/// The expected values are from ImageMagick 7.1.2 and 6.9.11.
#[test]
fn properties_are_the_parameters_of_log_and_jzazbz() {
    let cases = [
        ("Log film-gamma=0.5", STORED, [181, 90, 214, 29, 153, 75]),
        ("Log reference-black=50 reference-white=800", STORED, [128, 70, 148, 26, 111, 59]),
        ("Jzazbz", [3, 129, 130, 2, 127, 126], [246, 113, 168, 111, 183, 147]),
        ("Jzazbz white-luminance=1", [64, 133, 120, 80, 120, 136], [50, 53, 42, 55, 53, 68]),
    ];
    for (keys, stored, [r, g, b, more @ ..]) in cases {
        let file = miff(IM7, &format!("columns=2 rows=1 colorspace={keys}"), &stored);
        assert_near(&pixels(&file), &[rgb(r, g, b), rgb(more[0], more[1], more[2])], keys);
    }
}

/// The samples are those that ImageMagick 7.1.2-27 and 7.1.1-43 store for the same colours.
#[test]
fn oklch_is_read_in_both_of_its_forms() {
    let cases: [([f32; 3], _); 4] = [
        ([0.627_96, 0.257_68, 0.510_23], rgb(255, 0, 0)),
        ([0.452_01, 0.313_21, 4.608_6], rgb(0, 0, 255)),
        ([0.627_96, 0.957_66, 0.113_35], rgb(255, 0, 0)),
        ([0.452_01, 0.504_1, 0.060_986], rgb(0, 0, 255)),
    ];
    for (stored, expected) in cases {
        let keys = "colorspace=Oklch depth=32 quantum:format=floating-point";
        let pixel = miff_pixel(IM7, keys, &stored.map(f32::to_be_bytes).concat());
        assert_near(&[pixel], &[expected], &format!("{stored:?}"));
    }
}

/// The expected values are from ImageMagick 6.9.11.
#[test]
fn only_the_luma_of_rec_601_is_linear() {
    assert_eq!(miff_pixel(IM6, "colorspace=Rec601Luma", &[150]), gray(202));
    assert_eq!(miff_pixel(IM6, "colorspace=Rec709Luma", &[150]), gray(150));
}

#[test]
fn rgb_is_linear_unless_it_has_the_gamma_of_srgb_or_none() {
    let level =
        |dialect, gamma| miff_pixel(dialect, &format!("colorspace=RGB {gamma}"), &[128; 3])[0];
    for gamma in ["gamma=1", "gamma=1.1", "gamma=0.5", "gamma=2.2"] {
        assert_eq!([IM7, IM6, GM].map(|dialect| level(dialect, gamma)), [188, 188, 128], "{gamma}");
    }
    for gamma in ["", "gamma=0", "gamma=0.45", "gamma=0.454545", "gamma=0.45455"] {
        assert_eq!([IM7, IM6].map(|dialect| level(dialect, gamma)), [128; 2], "{gamma}");
    }
    // As ImageMagick 7 writes `-colorspace RGB -gamma 0.4545`, and as it passes on an old file.
    assert_eq!(level(IM7, "gamma=0.4545 number-channels=3"), 188);
    assert_eq!(level(IM7, "gamma=0.4545 number-channels=3 white-point=0.3127,0.329"), 128);
}

#[test]
fn black_and_a_whole_turn_of_hue_are_not_special_enough_to_break() {
    assert_eq!(miff_pixel(IM6, "colorspace=xyY", &[0; 3]), BLACK);
    assert_eq!(miff_pixel(IM6, "colorspace=Luv", &[0; 3]), BLACK);
    assert_eq!(miff_pixel(IM6, "colorspace=HSB", &[255; 3]), rgb(255, 0, 0));
    assert_eq!(miff_pixel(IM7, "colorspace=HCL", &[255, 99, 77]), gray(77));
}

#[test]
fn linear_light_is_encoded_from_all_its_bits_and_alpha_is_not() {
    let keys = "colorspace=LinearGray depth=16 matte=True";
    assert_eq!(miff_pixel(IM7, keys, &[0, 100, 0x80, 0x80]), [5, 5, 5, 128]);
}

#[test]
fn floats_of_every_size_and_order_are_clamped_and_nan_is_zero() {
    let values = [0.25, 7.0, f64::NAN, 0.5];
    let encode = |depth, value: f64| match depth {
        16 => half::f16::from_f64(value).to_be_bytes().to_vec(),
        32 => (value as f32).to_be_bytes().to_vec(),
        _ => value.to_be_bytes().to_vec(),
    };
    for depth in [16, 32, 64] {
        let keys = format!("depth={depth} matte=True quantum:format={{floating-point}}");
        let mut samples = values.map(|value| encode(depth, value));
        assert_eq!(miff_pixel(IM7, &keys, &samples.concat()), [64, 255, 0, 128]);
        for sample in &mut samples {
            sample.reverse();
        }
        assert_eq!(miff_pixel(IM6, &(keys + " endian=LSB"), &samples.concat()), [64, 255, 0, 128]);
    }
    let extremes = [f32::NEG_INFINITY, f32::INFINITY, -0.5].map(f32::to_be_bytes).concat();
    for space in ["sRGB", "scRGB"] {
        let keys = format!("depth=32 quantum-format=floating-point colorspace={space}");
        assert_eq!(miff_pixel(IM7, &keys, &extremes), rgb(0, 255, 0));
    }
}

#[test]
fn the_float_key_means_nothing_at_depth_8_or_over_runs() {
    let keys = |more| format!("colorspace=Gray quantum:format=floating-point {more}");
    assert_eq!(miff_pixel(IM7, &keys("depth=8"), &[60]), gray(60));
    assert_eq!(miff_pixel(IM7, &keys("depth=16 compression=RLE"), &[60, 60, 0]), gray(60));
}

#[test]
fn a_float_index_is_a_share_of_65535() {
    let file = |index: f32| {
        let keys =
            "columns=1 rows=1 class=PseudoClass colors=2 depth=32 quantum:format=floating-point";
        miff(IM7, keys, &[&[0; 12][..], &[0x33; 12], &(index / 65535.0).to_be_bytes()].concat())
    };
    assert_eq!(pixels(&file(1.0)), [gray(0x33)]);
    for outside in [-1.0, 2.0] {
        refusal(&file(outside), pixelrelic::ErrorKind::Corrupt, "outside the colormap");
    }
}

#[test]
fn an_index_beside_a_half_float_alpha_is_an_integer() {
    let keys = "class=PseudoClass colors=2 depth=16 matte=True quantum:format=floating-point";
    let colormap = [[0; 6], [0x33; 6]].concat();
    let pixel = [1u16.to_be_bytes(), half::f16::from_f32(0.5).to_be_bytes()].concat();
    assert_eq!(miff_pixel(IM7, keys, &[colormap, pixel].concat()), [0x33, 0x33, 0x33, 128]);
}

#[test]
fn integers_may_have_64_bits() {
    let samples = [u64::MAX, u64::MAX / 5, 1].map(u64::to_be_bytes).concat();
    assert_eq!(miff_pixel(IM6, "depth=64", &samples), rgb(255, 51, 0));
}
