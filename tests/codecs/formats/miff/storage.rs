//! MIFF samples, as ImageMagick 6 and 7 and GraphicsMagick store them.

use std::io::Cursor;

use pixelrelic::ErrorKind::{Corrupt, Unsupported};
use pixelrelic::{Decoder, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

#[test]
fn depth_rounds_up_to_a_whole_sample() {
    assert_eq!(miff_pixel(GM, "depth=1", &[0, 255, 0]), rgb(0, 255, 0));
    assert_eq!(miff_pixel(GM, "depth=10", &[0, 128, 0, 129, 255, 255]), rgb(0, 1, 255));
    assert_eq!(miff_pixel(GM, "depth=24 colorspace=Gray", &[0x80, 0, 0, 0]), gray(128));
}

#[test]
fn cmyk_multiplies_what_the_inks_leave() {
    assert_eq!(miff_pixel(IM6, "colorspace=CMYK", &[0, 51, 255, 51]), rgb(204, 163, 0));
    let deep = [0u16, 0x3333, 0xffff, 0x3333, 0x8080].map(u16::to_be_bytes);
    assert_eq!(
        miff_pixel(IM7, "colorspace=CMYK depth=16 matte=True", deep.as_flattened()),
        [204, 163, 0, 128]
    );
}

#[test]
fn only_imagemagick_6_inverts_alpha_and_only_in_runs() {
    let keys = "matte=True compression=RLE";
    assert_eq!(miff_pixel(IM6, keys, &[1, 2, 3, 55, 0]), [1, 2, 3, 200]);
    assert_eq!(miff_pixel(IM7, keys, &[1, 2, 3, 55, 0]), [1, 2, 3, 55]);
    assert_eq!(miff_pixel(GM, keys, &[1, 2, 3, 55, 0]), [1, 2, 3, 55]);
    assert_eq!(miff_pixel(IM6, "matte=True", &[1, 2, 3, 55]), [1, 2, 3, 55]);
}

#[test]
fn keys_copied_from_another_program_mean_nothing() {
    let stale = "alpha-trait=Blend number-meta-channels=2 endian=LSB depth=16 colorspace=Gray";
    assert_eq!(miff_pixel(GM, stale, &[0xff, 0]), gray(254));
    assert_eq!(miff_pixel(IM6, stale, &[0xff, 0]), gray(1));
    assert_eq!(
        miff_pixel("version=1.0 alpha-trait=Blend", "number-meta-channels=1", &[1, 2, 3, 4, 5]),
        [1, 2, 3, 4]
    );
}

#[test]
fn an_index_is_sized_by_colors_or_by_depth() {
    let colormap = [[0; 6], [1, 1, 2, 2, 3, 3]].concat();
    let lead = "version=1.0 class=PseudoClass colors=2";
    assert_eq!(miff_pixel(lead, "depth=16", &[&colormap[..], &[1]].concat()), rgb(1, 2, 3));
    assert_eq!(
        miff_pixel(lead, "depth=16 colorspace=sRGB", &[&colormap[..], &[0, 1]].concat()),
        rgb(1, 2, 3)
    );
    assert_eq!(miff_pixel(GM, "class=PseudoClass", &[9]), gray(9));
}

#[test]
fn an_index_outside_the_colormap_is_located() {
    let file = miff(GM, "columns=2 rows=2 class=PseudoClass colors=1", &[7, 7, 7, 0, 0, 0, 1]);
    assert_eq!(refusal(&file, Corrupt, "pixel 1,1"), file.len() - 1);
    let mut decoder = Decoder::new(Cursor::new(&file), Options::default()).unwrap();
    let mut frame = decoder.next_frame().unwrap().unwrap();
    assert_eq!(frame.next_band().unwrap().unwrap().rgba, [gray(7); 2].concat());

    let with_alpha =
        miff(GM, "columns=2 rows=1 class=PseudoClass colors=1 matte=True", &[7, 7, 7, 0, 9, 1, 9]);
    assert_eq!(refusal(&with_alpha, Corrupt, "pixel 1,0"), with_alpha.len() - 2);
}

#[test]
fn runs_cross_rows_and_one_too_long_is_clipped_with_a_warning() {
    let file = miff(GM, "columns=2 rows=2 colorspace=Gray compression=RLE", &[1, 2, 2, 9]);
    let picture = pixelrelic::decode(&file).unwrap();
    assert_eq!(picture.rgba, [1, 1, 1, 2].map(gray).concat());
    assert_eq!(picture.warnings[0].offset, Some(file.len() as u64 - 2));
}

#[test]
fn an_unknown_compression_is_a_label_on_plain_samples() {
    assert_eq!(miff_pixel(IM6, "compression=JPEG", &[1, 2, 3]), rgb(1, 2, 3));
}

#[test]
fn the_directory_and_every_form_of_profile_are_read_past() {
    let keys = "columns=1 rows=1 profile-a=1 profile=exif profile-a=2 montage=1x1+0+0 profile:b=3";
    let data = [&b"tile\n\0"[..], b"1", b"\0\0\0\x05exif!", b"22", b"333", &[1, 2, 3]].concat();
    let file = miff(IM6, keys, &data);
    assert_eq!(pixels(&file), [rgb(1, 2, 3)]);
    let profile = |len| ("profile", len);
    let expected = [
        ("montage directory", 6),
        profile(1),
        ("profile length", 4),
        profile(5),
        profile(2),
        profile(3),
    ];
    assert_eq!(sections(&inspect(&file).frames[0])[1..7], expected);
}

#[test]
fn frames_share_nothing() {
    let file = [
        &miff(IM7, "columns=1 rows=1 colorspace=Gray depth=16", &[9, 9])[..],
        b"\n{an old frame}",
        &miff(HISTORIC, "columns=2 rows=1 compression=RunlengthEncoded", &[1, 2, 3, 1]),
        b"{}\0 not a frame",
    ];
    assert_eq!(pixels(&file.concat()), [gray(9), rgb(1, 2, 3), rgb(1, 2, 3)]);
}

#[test]
fn rgb_is_srgb_unless_recent_imagemagick_says_gamma_is_one() {
    assert_eq!(miff_pixel(IM6, "colorspace=RGB gamma=0.45455", &[1, 2, 3]), rgb(1, 2, 3));
    assert_eq!(miff_pixel(GM, "colorspace=RGB gamma=1", &[1, 2, 3]), rgb(1, 2, 3));
    assert_eq!(miff_pixel(IM6, "colorspace=RGB gamma=1.0", &[0, 128, 255]), rgb(0, 188, 255));
}

#[test]
fn what_is_not_read_is_named_and_can_still_be_inspected() {
    let cases = [
        ("colorspace=ICtCp", "\"ICtCp\""),
        ("colorspace=CMYK class=PseudoClass", "CMYK with a colormap"),
    ];
    for (keys, words) in cases {
        let file = miff(IM7, &format!("columns=2 rows=1 {keys}"), &[0; 6]);
        refusal(&file, Unsupported, words);
        let info = inspect(&file);
        assert_eq!(info.frames[0].width, 2);
        assert!(info.warnings.iter().any(|warning| warning.message.contains(words)));
    }
}
