//! How a conversion treats ICC profiles, gamma and primaries.

use pixelrelic::convert::LossKind::{Color, Metadata};
use pixelrelic::convert::Target::Png;
use pixelrelic::convert::{Conversion, Target};
use pixelrelic::encoding::MiffCompression;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::metadata::with_profiles;
use super::png::{dot_with, png};
use super::support::*;
use crate::conversion_invariants::check_conversion;
use crate::pixel::icc::{linear_gray_profile, swapped_profile};
use crate::support::*;

const LINEAR: [u8; 4] = 100_000_u32.to_be_bytes();

fn color_type(png: &[u8]) -> u8 {
    chunk(png, "IHDR")[9]
}

fn chunk_kinds(png: &[u8]) -> Vec<&str> {
    chunks(png).into_iter().map(|chunk| chunk.0).collect()
}

fn icc_chunk(profile: &[u8]) -> Vec<u8> {
    [b"name\0\0", &zlib(profile)[..]].concat()
}

#[test]
fn a_result_is_grey_or_colour_as_its_profile_is() {
    let gray_as_rgb =
        |profiles: &[(&str, &[u8])]| with_profiles("depth=16", profiles, &words(&[7; 3]));
    assert_eq!(color_type(&exact(&gray_as_rgb(&[]), Png)), 0);
    assert_eq!(color_type(&exact(&gray_as_rgb(&[("icc", &linear_gray_profile())]), Png)), 0);
    let colored = exact(&gray_as_rgb(&[("icc", &swapped_profile())]), Png);
    assert_eq!(color_type(&colored), 2);
    assert_eq!(field(&exact(&colored, Miff::default()), "colorspace"), "sRGB");
}

#[test]
fn a_grey_profile_that_cannot_be_embedded_is_applied() {
    let gray = linear_gray_profile();
    let colored = with_profiles("", &[("icc", &gray)], &[20, 60, 128]);
    let converted = kept(&colored, Png);
    assert_eq!(kinds(&converted), [Color, Metadata]);
    assert_eq!(pixels(&plain(&converted.bytes, Miff::default()).bytes), pixels(&colored));

    // RLE stores 16-bit grey as RGB.
    let deep = png([1, 1], [16, 0, 0], &[("iCCP", &icc_chunk(&gray)), ("IDAT", &zlib(&[0, 9, 9]))]);
    assert_eq!(kinds(&kept(&deep, as_miff(Some(MiffCompression::Rle)))), [Color, Metadata]);
}

#[test]
fn with_icc_off_a_profile_is_still_kept() {
    for (keys, copies) in [("", 1), ("delay=1", 2)] {
        let file = with_profiles(keys, &[("icc", &swapped_profile())], &[200, 0, 0]).repeat(copies);
        let unapplied = attempt(&file, Png, |conversion| {
            conversion.keep = true;
            conversion.reading.icc = false;
        });
        assert_eq!(unapplied.unwrap().bytes, exact(&file, Png));
    }
}

#[test]
fn the_frames_of_an_apng_share_a_colour_type_whatever_their_profiles_fit() {
    let profiles = [swapped_profile(), linear_gray_profile(), b"damaged".to_vec(), Vec::new()];
    let spaces = [("Gray", 1), ("LinearGray", 1), ("sRGB", 3)];
    let frames: Vec<_> = (profiles.iter())
        .flat_map(|icc| {
            spaces.map(|(space, len)| {
                with_profiles(
                    &format!("delay=1 colorspace={space}"),
                    &[("icc", icc)],
                    &[20, 60, 128][..len],
                )
            })
        })
        .collect();
    for (first, second) in
        frames.iter().flat_map(|first| frames.iter().map(move |one| (first, one)))
    {
        for target in [Png, Target::from(Miff::default())] {
            let mut conversion = Conversion::to(target);
            conversion.keep = true;
            conversion.reading.coalesce = true;
            check_conversion(&[&first[..], second].concat(), &conversion);
        }
    }
    let mixed = kept(&[&frames[0][..], &frames[1]].concat(), Png);
    assert_eq!((color_type(&mixed.bytes), kinds(&mixed)), (6, vec![Color, Color, Metadata]));
}

#[test]
fn a_gamma_that_is_not_applied_travels_as_text() {
    let file = tiny_miff(IM7, "colorspace=Gray gamma=1 red-primary=0.7,0.3", &[136]);
    let png = exact(&file, Png);
    assert_eq!(chunk_kinds(&png), ["IHDR", "sRGB", "tEXt", "tEXt", "IDAT", "IEND"]);
    assert_eq!(chunk(&png, "tEXt"), b"gamma\x001");
}

#[test]
fn a_pngs_gamma_is_kept_in_a_png_and_is_a_loss_elsewhere() {
    let file = dot_with(&[("gAMA", &LINEAR)]);
    let png = exact(&file, Png);
    assert_eq!(chunk_kinds(&png), ["IHDR", "gAMA", "IDAT", "IEND"]);
    assert_eq!(chunk(&png, "gAMA"), LINEAR);
    let converted = kept(&file, Miff::default());
    assert_eq!(kinds(&converted), [Metadata]);
    assert!(fields(&inspect(&converted.bytes).frames[0]).iter().all(|field| field.0 != "gamma"));
}

#[test]
fn srgb_and_a_profile_override_a_pngs_gamma() {
    for order in [[("sRGB", &[0][..]), ("gAMA", &LINEAR)], [("gAMA", &LINEAR), ("sRGB", &[0])]] {
        let file = dot_with(&order);
        assert_eq!(chunk_kinds(&exact(&file, Png)), ["IHDR", "sRGB", "IDAT", "IEND"]);
        assert_eq!(exact(&file, Miff::default()), exact(&dot_with(&[]), Miff::default()));
    }
    let profiled = dot_with(&[("gAMA", &LINEAR), ("iCCP", &icc_chunk(&linear_gray_profile()))]);
    assert_eq!(field(&exact(&profiled, Miff::default()), "profile"), "icc");
}

#[test]
fn the_rendering_intent_goes_through_a_png() {
    let png = exact(&tiny_miff(IM7, "rendering-intent=Absolute", &[1, 2, 3]), Png);
    assert_eq!(chunk(&png, "sRGB"), [3]);
    assert_eq!(field(&exact(&png, Miff::default()), "rendering-intent"), "Absolute");
}
