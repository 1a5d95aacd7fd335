//! Meta channels, laid out as ImageMagick 7.1.2 writes them.

use pixelrelic::ErrorKind::Corrupt;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// Checks two frames, so that a pixel of the wrong length cannot pass.
#[track_caller]
fn check(keys: &str, data: &[u8], channels: &str, pixel: Rgba, left_out: &str) {
    let frame = tiny_miff(IM7, &format!("number-meta-channels=1 {keys}"), data);
    assert_eq!(pixels(&frame.repeat(2)), [pixel; 2]);
    let info = inspect(&frame);
    let names: Vec<_> = info.frames[0].channels.iter().map(|channel| &*channel.name).collect();
    assert_eq!(names.join(" "), channels);
    if left_out.is_empty() {
        assert_eq!(info.warnings, []);
    } else {
        sole_warning(&frame, &format!("channels: {left_out} ("));
    }
}

#[test]
fn the_mask_says_how_many_channels_are_stored_and_not_which() {
    let masked = |mask: u32| format!("channel-mask={mask:#018x}");
    check(&masked(0x7ff_ffff), &[1, 2, 3, 4], "red green blue meta0", rgb(1, 2, 3), "");
    check(&masked(0b1111), &[1, 2, 3], "red green blue", rgb(1, 2, 3), "meta0");
    check(&masked(0b110), &[1, 2], "red green", rgb(1, 2, 0), "blue, meta0");
    check(&masked(0x401), &[1, 2], "red green", rgb(1, 2, 0), "blue, meta0");
    check(&masked(0x10), &[1], "red", rgb(1, 0, 0), "green, blue, meta0");
    check("colorspace=Gray channel-mask=0x7", &[9], "gray", gray(9), "meta0");
    let inks = "cyan magenta yellow";
    check("colorspace=CMYK channel-mask=0x7", &[0, 255, 0], inks, rgb(255, 0, 255), "black, meta0");
}

#[test]
fn rows_may_be_padded_for_the_channels_that_are_left_out() {
    let keys = "columns=2 rows=2 colorspace=Gray number-meta-channels=1 channel-mask=0x7";
    for rows in [&[1, 2, 3, 4][..], &[1, 2, 0, 0, 3, 4, 0, 0]] {
        let zipped = miff(IM7, &format!("{keys} compression=Zip"), &chunked(&zlib(rows), 99));
        for frame in [miff(IM7, keys, rows), zipped] {
            assert_eq!(pixels(&frame.repeat(2)), [1, 2, 3, 4].map(gray).repeat(2));
        }
    }
}

#[test]
fn a_picture_whose_alpha_is_not_stored_is_opaque() {
    let rgba = "red green blue alpha";
    check("matte=True channel-mask=0x17", &[1, 2, 3, 4], rgba, [1, 2, 3, 4], "meta0");
    check(
        "matte=True channel-mask=0x7",
        &[1, 2, 3],
        "red green blue",
        rgb(1, 2, 3),
        "alpha, meta0",
    );
}

#[test]
fn a_channel_that_is_not_counted_pushes_out_the_last() {
    let inert_alpha = tiny_miff(
        "version=1.0 alpha-trait=Copy",
        "matte=True number-meta-channels=1",
        &[1, 2, 3, 4],
    );
    assert_eq!(pixels(&inert_alpha.repeat(2)), [[1, 2, 3, 4]; 2]);
    check("number-channels=5", &[1, 2, 3, 4], "red green blue mask0", rgb(1, 2, 3), "meta0");
}

#[test]
fn beside_a_colormap_the_pixels_hold_their_colours() {
    let keys = "class=PseudoClass colors=1 number-channels=5";
    check(keys, &[9, 9, 9, 1, 2, 3, 0], "red green blue index", rgb(1, 2, 3), "meta0");
}

#[test]
fn runs_have_no_meta_channels_whatever_the_mask() {
    let keys = "compression=RLE channel-mask=0x3";
    check(keys, &[1, 2, 3, 0], "red green blue", rgb(1, 2, 3), "meta0");
    let indexed = "compression=RLE class=PseudoClass colors=1";
    check(indexed, &[1, 2, 3, 0, 0], "index", rgb(1, 2, 3), "meta0");
}

#[test]
fn a_mask_matters_only_beside_meta_channels() {
    assert_eq!(sound_pixels(&tiny_miff(IM7, "channel-mask=0x1", &[1, 2, 3])), [rgb(1, 2, 3)]);
    let unreadable = tiny_miff(IM7, "number-meta-channels=1 channel-mask=RGB", &[0; 4]);
    refusal(&unreadable, Corrupt, "not hexadecimal");
}
