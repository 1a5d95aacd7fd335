//! Embedded ICC profiles, built here tag by tag. An L* of 50 is the sRGB level 119.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

const RED: [f64; 3] = [0.43607, 0.22249, 0.01392];
const GREEN: [f64; 3] = [0.38515, 0.71687, 0.09708];
const BLUE: [f64; 3] = [0.14307, 0.06061, 0.7141];

type Tag = (&'static [u8; 4], Vec<u8>);

/// `spaces` is the device's signature and the connection space's.
fn profile(spaces: &[u8], tags: &[Tag]) -> Vec<u8> {
    let mut head = [&b"\0\0\0\0\0\0\0\0\x02\x10\0\0scnr"[..], spaces, &[0; 12], b"acsp"].concat();
    head.resize(128, 0);
    head.extend((tags.len() as u32).to_be_bytes());
    let mut body = Vec::<u8>::new();
    for (name, data) in tags {
        let place = [132 + 12 * tags.len() + body.len(), data.len()];
        head.extend(
            name.iter().copied().chain(place.into_iter().flat_map(|n| (n as u32).to_be_bytes())),
        );
        body.extend(data);
    }
    let len = (head.len() + body.len()) as u32;
    [&len.to_be_bytes()[..], &head[4..], &body].concat()
}

fn fixed(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| ((number * 65536.0).round() as i32).to_be_bytes()).collect()
}

fn linear_curve() -> Vec<u8> {
    b"curv\0\0\0\0\0\0\0\0".to_vec()
}

fn srgb_curve() -> Vec<u8> {
    let parameters = fixed(&[2.4, 1.0 / 1.055, 0.055 / 1.055, 1.0 / 12.92, 0.04045]);
    [&b"para\0\0\0\0\0\x03\0\0"[..], &parameters].concat()
}

fn rgb_tags([red, green, blue]: [[f64; 3]; 3], curve: &[u8]) -> Vec<Tag> {
    let xyz = |primary: [f64; 3]| [&b"XYZ \0\0\0\0"[..], &fixed(&primary)].concat();
    let primaries = [(b"rXYZ", xyz(red)), (b"gXYZ", xyz(green)), (b"bXYZ", xyz(blue))];
    primaries
        .into_iter()
        .chain([b"rTRC", b"gTRC", b"bTRC"].map(|name| (name, curve.to_vec())))
        .collect()
}

pub(crate) fn swapped_profile() -> Vec<u8> {
    profile(b"RGB XYZ ", &rgb_tags([GREEN, RED, BLUE], &srgb_curve()))
}

pub(crate) fn linear_gray_profile() -> Vec<u8> {
    profile(b"GRAYXYZ ", &[(b"kTRC", linear_curve())])
}

/// A table with a node at each corner. The first input is the highest bit of a corner's number.
fn lut16(inputs: u8, node: impl Fn(u8) -> [u16; 3]) -> Tag {
    lut16_of(inputs, 2, (0..1 << inputs).flat_map(node).collect())
}

fn lut16_of(inputs: u8, points: u8, nodes: Vec<u16>) -> Tag {
    let identity = fixed(&[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
    let ramps = |count: u8| [0, u16::MAX].repeat(count.into());
    let words = words(&[vec![2, 2], ramps(inputs), nodes, ramps(3)].concat());
    (b"A2B0", [&b"mft2\0\0\0\0"[..], &[inputs, 3, points, 0], &identity, &words].concat())
}

fn file(keys: &str, profile: &[u8], data: &[u8]) -> Vec<u8> {
    let keys = format!("columns=1 rows=1 {keys} profile-icc={}", profile.len());
    miff(IM6, &keys, &[profile, data].concat())
}

#[track_caller]
fn check(keys: &str, profile: &[u8], data: &[u8], expected: Rgba) {
    let file = file(keys, profile, data);
    assert_near(&pixels(&file), &[expected], keys);
    assert_eq!(pixelrelic::decode(&file).unwrap().warnings, []);
}

#[test]
fn primaries_and_curves_apply_at_any_depth_and_leave_alpha_alone() {
    check("matte=True", &swapped_profile(), &[200, 100, 50, 9], [100, 200, 50, 9]);
    let linear = profile(b"RGB XYZ ", &rgb_tags([RED, GREEN, BLUE], &linear_curve()));
    check("depth=16", &linear, &[0, 100, 0x80, 0x80, 0, 0], rgb(5, 188, 0));
}

#[test]
fn a_profile_applies_to_the_colormap_and_can_be_switched_off() {
    let keys = format!(
        "columns=1 rows=1 class=PseudoClass colors=1 profile-icm={}",
        swapped_profile().len()
    );
    let file = miff(GM, &keys, &[&swapped_profile()[..], &[200, 100, 50, 0]].concat());
    assert_near(&pixels(&file), &[rgb(100, 200, 50)], "on");
    let as_stored = pictures(&file, options(|options| options.icc = false)).unwrap();
    assert_eq!(as_stored[0].rgba, rgb(200, 100, 50));
}

#[test]
fn an_srgb_profile_changes_no_level_and_replaces_the_named_space() {
    let srgb = profile(b"RGB XYZ ", &rgb_tags([RED, GREEN, BLUE], &srgb_curve()));
    let samples = noise(3000);
    let keys = format!("columns=1000 rows=1 colorspace=RGB gamma=1 profile:ICC={}", srgb.len());
    let expected = samples.chunks(3).map(|c| rgb(c[0], c[1], c[2]));
    assert!(pixels(&miff(IM6, &keys, &[&srgb[..], &samples].concat())).into_iter().eq(expected));
}

#[test]
fn a_grey_profile_fits_grey_however_it_is_stored() {
    check("colorspace=Gray", &linear_gray_profile(), &[128], gray(188));
    check("colorspace=sRGB", &linear_gray_profile(), &[128; 3], gray(188));
    check(
        "colorspace=Gray",
        &profile(b"GRAYLab ", &[(b"kTRC", linear_curve())]),
        &[128],
        gray(119),
    );
}

#[test]
fn a_curve_may_be_a_gamma_or_a_table() {
    // Both curves map half the level to a quarter of the light.
    for curve in [&b"\x01\x02\0"[..], b"\x03\0\0\x40\0\xff\xff"] {
        let tag = (b"kTRC", [b"curv\0\0\0\0\0\0\0", curve].concat());
        check("colorspace=Gray", &profile(b"GRAYXYZ ", &[tag]), &[128], gray(137));
    }
}

#[test]
fn cmyk_goes_through_its_table_ink_by_ink() {
    for ink in 0..4 {
        // Only this ink darkens. The table's white is 0xFF00, as version 2 has it.
        let table =
            lut16(4, |corner| [if corner & 8 >> ink == 0 { 0xff00 } else { 0 }, 0x8000, 0x8000]);
        let profile = profile(b"CMYKLab ", &[table]);
        let mut inks = [30, 200, 90, 255];
        for (amount, expected) in [(0, WHITE), (127, gray(119)), (255, BLACK)] {
            inks[ink] = amount;
            check("colorspace=CMYK", &profile, &inks, expected);
        }
    }
}

#[test]
#[expect(clippy::cast_sign_loss, reason = "XYZ is not negative")]
fn a_table_wins_over_primaries() {
    let node = |corner: u8| {
        let lit =
            [BLUE, GREEN, RED].into_iter().zip([4, 2, 1]).filter(|(_, bit)| corner & bit != 0);
        [0, 1, 2].map(|axis| (lit.clone().map(|(xyz, _)| xyz[axis]).sum::<f64>() * 32768.0) as u16)
    };
    let tags = [rgb_tags([RED, GREEN, BLUE], &srgb_curve()), vec![lut16(3, node)]].concat();
    check("", &profile(b"RGB XYZ ", &tags), &[128, 255, 55], rgb(128, 255, 188));
}

#[test]
fn a_version_4_table_runs_its_curves_and_matrix() {
    // Lightness is the green sample; a* and b* are 0.
    let matrix =
        fixed(&[0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 128.0 / 255.0, 128.0 / 255.0]);
    let curves = linear_curve().repeat(3);
    let offsets = [32u32, 68, 32, 0, 0].map(u32::to_be_bytes).concat();
    let table = [&b"mAB \0\0\0\0\x03\x03\0\0"[..], &offsets, &curves, &matrix].concat();
    check("", &profile(b"RGB Lab ", &[(b"A2B0", table)]), &[9, 128, 250], gray(119));
}

/// Only a large frame is converted by tables and in single precision.
#[test]
fn a_pixel_has_the_same_colour_in_a_large_frame_as_in_a_small_one() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut table = |inputs: u8| {
        let nodes = (0..3 * 5_u32.pow(inputs.into())).map(|_| random.u16(0x5000..0xb000));
        [lut16_of(inputs, 5, nodes.collect())]
    };
    // The table's output curves alternate between extremes at every entry, so they would magnify
    // any rounding.
    let jagged = |[(name, mut data)]: [Tag; 1]| {
        data[50..52].copy_from_slice(&4096_u16.to_be_bytes());
        data.truncate(data.len() - 12);
        [(name, [data, words(&[0, 0x7000].repeat(3 * 2048))].concat())]
    };
    for (keys, len, profile) in [
        ("colorspace=sRGB", 3, swapped_profile()),
        ("colorspace=sRGB matte=True depth=16", 8, swapped_profile()),
        ("colorspace=Gray depth=16", 2, linear_gray_profile()),
        ("colorspace=sRGB", 3, profile(b"RGB XYZ ", &table(3))),
        ("colorspace=CMYK", 4, profile(b"CMYKLab ", &table(4))),
        ("colorspace=sRGB", 3, profile(b"RGB XYZ ", &jagged(table(3)))),
    ] {
        let width = 1001;
        let height = if keys.contains("16") { 263 } else { 20 };
        let stored: Vec<_> = (0..width * height * len).map(|_| random.u8(..)).collect();
        let colors = |rows: &[u8]| {
            let size = format!("columns={width} rows={}", rows.len() / len / width);
            let keys = format!("{size} {keys} profile-icc={}", profile.len());
            sound_pixels(&miff(IM6, &keys, &[&profile, rows].concat()))
        };
        let by_rows = stored.chunks(width * len).take(20).flat_map(colors);
        assert!(colors(&stored).into_iter().take(20 * width).eq(by_rows), "{keys}");
    }
}

#[test]
fn a_broken_description_does_not_cost_the_colours() {
    let tags =
        [(b"desc", b"mluc\0\0\0\0\xff\xff\xff\xff\0\0\0\x0c".to_vec()), (b"kTRC", linear_curve())];
    check("colorspace=Gray", &profile(b"GRAYXYZ ", &tags), &[128], gray(188));
}

#[test]
fn a_profile_that_cannot_be_used_is_a_warning_at_its_first_byte() {
    let cases = [
        ("colorspace=CMYK", swapped_profile(), &[55, 155, 205, 0][..], "does not fit"),
        ("colorspace=CMY", swapped_profile(), &[55, 155, 205], "does not fit"),
        ("", swapped_profile()[..150].to_vec(), &[200, 100, 50], "is damaged"),
        ("", profile(b"RGB XYZ ", &[]), &[200, 100, 50], "no usable"),
        ("", profile(b"Lab Lab ", &[]), &[200, 100, 50], "not for grey, RGB or CMYK"),
    ];
    for (keys, profile, data, words) in cases {
        let picture = pixelrelic::decode(&file(keys, &profile, data)).unwrap();
        assert_eq!(picture.rgba, rgb(200, 100, 50));
        assert!(picture.warnings[0].message.contains(words), "{:?}", picture.warnings);
        assert_eq!(picture.warnings[0].offset, Some(picture.info.profiles[0].start));
    }
}

#[test]
fn a_scrambled_profile_never_costs_the_picture() {
    let mut random = fastrand::Rng::with_seed(4);
    let cmyk = profile(b"CMYKLab ", &[lut16(4, |corner| [u16::from(corner) << 12; 3])]);
    for (keys, sound) in [("colorspace=CMYK", cmyk), ("matte=True", swapped_profile())] {
        for _ in 0..300 {
            let mut profile = sound.clone();
            for _ in 0..random.usize(1..4) {
                profile[random.usize(128..sound.len())] = random.u8(..) >> random.u8(..8);
            }
            assert_eq!(pixels(&file(keys, &profile, &[9, 99, 199, 255]))[0][3], 255);
        }
    }
}

#[test]
fn a_profile_is_described_by_its_own_name_or_else_by_its_kind() {
    let describe = |kind: &str, bytes: &[u8]| {
        let keys = format!("profile-{kind}={}", bytes.len());
        let file = tiny_miff(IM7, &keys, &[bytes, &[0; 3]].concat());
        let mut picture = pictures(&file, options(|o| o.details = true)).unwrap().remove(0);
        picture.info.profiles.remove(0).description.unwrap()
    };
    let named = |tag: &[u8]| describe("icc", &profile(b"RGB XYZ ", &[(b"desc", tag.to_vec())]));

    assert_eq!(named(b"desc\0\0\0\0\0\0\0\x05Wide\0more"), "Wide");
    let translated = b"mluc\0\0\0\0\0\0\0\x01\0\0\0\x0cenUS\0\0\0\x04\0\0\0\x1c\0P\x00\xe9";
    assert_eq!(named(translated), "Pé");
    assert_eq!(named(b"desc\0\0\0\0\xff\xff\xff\xffWide"), "ICC colour profile");
    assert_eq!(describe("exif", b"Exif"), "EXIF camera data");
}
