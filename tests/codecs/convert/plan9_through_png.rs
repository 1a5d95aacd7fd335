//! A Plan 9 image to PNG and back, with the `plAN` chunk.

use pixelrelic::WarningKind::Ignored;
use pixelrelic::convert::LossKind::{Channels, Clipped, Damage, Glyphs, Metadata};
use pixelrelic::convert::Target::Png;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::png::{dot_with, png};
use super::support::*;
use crate::support::*;

const SUBFONT: &[u8] = include_bytes!("../../fixtures/plan9/strip.subfont");

#[track_caller]
fn round_trip(file: &[u8]) -> Vec<u8> {
    exact(&exact(file, Png), Plan9::default())
}

/// The table of one glyph, which is one pixel wide and high.
fn glyph_table() -> Vec<u8> {
    [&columns("1 1 1")[..], &[0, 0, 0, 1, 0, 1], &[1, 0, 0, 0, 0, 0]].concat()
}

/// Builds the data of a `plAN` chunk for an uncompressed picture of one pixel.
fn record(descriptor: &str, padding: &[u8], table: &[u8]) -> Vec<u8> {
    let version_and_compression = [0, 0];
    let size = [0, 0, 0, 1, 0, 0, 0, 1];
    let descriptor = [&[descriptor.len() as u8], descriptor.as_bytes()].concat();
    let padding = [&[padding.len() as u8], padding].concat();
    [&version_and_compression[..], &size, &descriptor, &padding, table].concat()
}

#[test]
fn the_chunk_has_the_documented_layout() {
    let file = [plan9("x8k8 0 0 1 1", &[9, 77]), glyph_table()].concat();
    let data = record("x8k8", &[77], &glyph_table());
    assert_eq!(chunk(&exact(&file, Png), "plAN"), data);
    assert_eq!(exact(&dot_with(&[("plAN", &data)]), Plan9::default()), file);
}

#[test]
fn every_value_of_every_opaque_layout_comes_back_byte_for_byte() {
    let all_bytes: Vec<u8> = (0..=u8::MAX).collect();
    let layouts = [
        ("0", 1),
        ("1", 2),
        ("2", 4),
        ("3", 8),
        ("k1", 1),
        ("k2", 2),
        ("k4", 4),
        ("k8", 8),
        ("m1", 1),
        ("m4", 4),
        ("m8", 8),
        ("b8", 8),
        ("r3g3b2", 8),
        ("r5g6b5", 16),
        ("b5g6r5", 16),
    ];
    for (descriptor, depth) in layouts {
        let right = 256 * 8 / depth - 8;
        let file = plan9(&format!("{descriptor} -8 5 {right} 6"), &all_bytes);
        assert_eq!(round_trip(&file), file, "{descriptor}");
    }
}

#[test]
fn a_layout_that_is_larger_than_its_colours_need_comes_back() {
    for file in [
        plan9("m8 0 0 2 1", &[0, 255]),
        plan9("a8r8g8b8 0 0 1 1", &[7, 7, 7, 255]),
        plan9("x8r8g8b8 0 0 2 1", &[1, 2, 3, 255, 4, 5, 6, 255]),
        plan9("x4x2k2 0 0 1 1", &[0b1001_1001]),
    ] {
        assert_eq!(round_trip(&file), file);
    }
}

#[test]
fn every_premultiplied_sample_comes_back() {
    let pairs: Vec<u8> =
        (0..=255).flat_map(|alpha| (0..=alpha).flat_map(move |gray| [gray, alpha])).collect();
    let file = plan9(&format!("a8k8 0 0 {} 1", pairs.len() / 2), &pairs);
    assert_eq!(round_trip(&file), file);
}

#[test]
fn a_subfont_comes_back_also_through_a_second_png() {
    let result = exact(&exact(&exact(SUBFONT, Png), Png), Plan9::default());
    assert_eq!(inspect(&result).subfont, inspect(SUBFONT).subfont);
    assert_eq!(fields(&inspect(&result).frames[0]), fields(&inspect(SUBFONT).frames[0]));
    assert_eq!(pixels(&result), pixels(SUBFONT));
}

#[test]
fn the_compression_is_restored_and_options_take_precedence() {
    let as_png = exact(&plan9_literal(2, &[0, 255]), Png);
    assert!(exact(&as_png, Plan9::default()).starts_with(b"compressed\n"));
    let mut uncompressed = Plan9::default();
    uncompressed.compressed = Some(false);
    assert_eq!(exact(&as_png, uncompressed), plan9("k8 0 0 2 1", &[0, 255]));

    let result = exact(&exact(SUBFONT, Png), as_plan9("r8g8b8", None));
    assert_eq!(field(&result, "chan"), "r8g8b8");
    assert_eq!(inspect(&result).subfont, inspect(SUBFONT).subfont);
}

#[test]
fn what_cannot_come_back_is_a_loss() {
    assert_eq!(kinds(&kept(&plan9("x4k4 0 0 2 1", &[0x10, 0x20]), Png)), [Channels]);
    assert_eq!(kinds(&kept(&plan9("a8k8 0 0 1 1", &[9, 8]), Png)), [Clipped]);
    let as_png = exact(SUBFONT, Png);
    assert_eq!(kinds(&plain(&as_png, Plan9::default())), [Glyphs]);
    assert_eq!(kinds(&kept(&as_png, Miff::default())), [Glyphs]);
}

#[test]
fn no_layout_is_stored_without_keep_or_for_pixels_that_it_would_not_describe() {
    let has_chunk = |png: &[u8]| chunks(png).iter().any(|&(kind, _)| kind == "plAN");
    assert!(!has_chunk(&plain(SUBFONT, Png).bytes));

    let first_edition = attempt(&plan9("3 0 0 1 1", &[9]), Png, |conversion| {
        conversion.keep = true;
        conversion.reading.first_edition = true;
    });
    assert!(!has_chunk(&first_edition.unwrap().bytes));

    let cut = attempt(&plan9("k8 0 0 1 2", &[9]), Png, |conversion| {
        conversion.keep = true;
        conversion.reading.partial = true;
    });
    let cut = cut.unwrap();
    assert_eq!(kinds(&cut), [Damage]);
    assert!(!has_chunk(&cut.bytes));
}

#[test]
fn a_chunk_that_does_not_fit_is_ignored_with_a_warning() {
    let table = glyph_table();
    let sound = record("k8", &[], &table);
    let with_record = |data: &[u8]| dot_with(&[("plAN", data)]);
    let second_image = [&table[..], &plan9("k8 0 0 1 1", &[1])].concat();
    let cases = [
        ("another size", png([2, 1], [8, 0, 0], &[("plAN", &sound), ("IDAT", &zlib(&[0, 9, 9]))])),
        ("a turned picture", dot_with(&[("plAN", &sound), ("orNT", &[3])])),
        ("a colour that the layout lacks", with_record(&record("k1", &[], &table))),
        ("an unknown version", with_record(&[&[1], &sound[1..]].concat())),
        ("a cut chunk", with_record(&sound[..11])),
        ("no descriptor", with_record(&record("k9", &[], &table))),
        ("a descriptor without a colour", with_record(&record("a8", &[], &table))),
        ("too few padding values", with_record(&record("x8k8", &[], &table))),
        ("too large a padding value", with_record(&record("x4x4k8", &[0, 16], &table))),
        ("a cut table", with_record(&record("k8", &[], &table[..40]))),
        ("an image after the table", with_record(&record("k8", &[], &second_image))),
    ];
    for (case, file) in cases {
        let result = kept(&file, Plan9::default());
        let warnings: Vec<_> = result.warnings.iter().map(|warning| warning.kind).collect();
        assert_eq!(warnings, [Ignored], "{case}");
        assert_eq!(kinds(&result), [Metadata], "{case}");
        assert_eq!(result.bytes, plain(&file, Plan9::default()).bytes, "{case}");
    }
}
