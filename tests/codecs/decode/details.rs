//! What an inspector shows beyond the fields: compression, origin, palette, blocks and history.

use std::io::Cursor;

use pixelrelic::{Details, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn detailed() -> Options {
    options(|options| {
        options.details = true;
        options.partial = true;
    })
}

/// Returns the first frame's details, and checks that inspecting and decoding agree on them.
#[track_caller]
fn details(file: &[u8]) -> Details {
    let inspected = pixelrelic::inspect(Cursor::new(file), detailed()).unwrap().frames.remove(0);
    let mut decoded = pictures(file, detailed()).unwrap().remove(0).info;
    decoded.is_incomplete = false;
    assert_eq!(decoded, inspected);
    inspected.details.unwrap()
}

#[test]
fn details_come_only_when_asked_for() {
    assert_eq!(inspect(&plan9("m8 0 0 1 1", &[0])).frames[0].details, None);
}

#[test]
fn every_compression_is_named() {
    let specimens = specimens();
    let named = specimens.iter().filter_map(|(_, file)| inspect(file).frames.remove(0).compression);
    let expected = "LZ77, LZ77, LZ77, RLE, CCITT Group 4, CCITT Group 3 2-D, \
        LZMA, BZip, RLE, RLE, Zip, QEncoded, RLE, Zip";
    assert_eq!(named.collect::<Vec<_>>().join(", "), expected);
}

#[test]
fn the_origin_is_the_top_left_corner_however_it_is_written() {
    let origin = |file: &[u8]| inspect(file).frames[0].origin.map(|origin| (origin.x, origin.y));
    assert_eq!(origin(&plan9("k8 3 -9 4 -8", &[0])), Some((3, -9)));
    assert_eq!(origin(&picfile("dump", "WINDOW=6 -1 5 -2", &[0])), Some((5, -2)));
    assert_eq!(origin(&tiny_miff(IM7, "page=+4+4", &[0; 3])), None);
    let fax = include_bytes!("../../fixtures/picfile/g31-modem-no-rtc.pic");
    assert_eq!(origin(fax), Some((0, 0)));
}

#[test]
fn a_palette_is_in_the_order_of_the_stored_indices() {
    let stored = tiny_miff(IM7, "class=PseudoClass colors=2", &[1, 2, 3, 4, 5, 6, 0]);
    assert_eq!(details(&stored).palette, [[1, 2, 3], [4, 5, 6]]);
    assert_eq!(details(&plan9("m8 0 0 1 1", &[0])).palette[54], [0, 0, 255]);
    assert_eq!(details(&plan9("3 0 0 1 1", &[0])).palette[255 - 54], [0, 0, 255]);
    let mapped = picfile("dump", "WINDOW=0 0 1 1\nCHAN=rgb\nCMAP=", &[7; 771]);
    assert_eq!(details(&mapped).palette, [[7; 3]; 256]);

    for plain in [plan9("1 0 0 1 1", &[0]), picfile("bitmap", "WINDOW=0 0 1 1", &[0, 0])] {
        assert!(details(&plain).palette.is_empty());
    }
}

#[test]
fn the_first_edition_palette_applies_to_old_8_bit_images_alone() {
    let first_edition = options(|options| options.first_edition = true);
    let old = plan9("3 0 0 3 1", &[!0b1110_0000, !0b0000_1001, 0]);
    let expected = [rgb(255, 0, 0), rgb(0, 0b0100_1001, 0b0101_0101), WHITE];
    assert_eq!(pictures(&old, first_edition).unwrap()[0].rgba, expected.concat());
    assert!(details(&old).may_be_first_edition);
    assert_eq!(inspect(&old).frames[0].dialect.as_deref(), Some("old header"));

    for other in [plan9("m8 0 0 1 1", &[9]), plan9("2 0 0 1 1", &[0x90])] {
        assert_eq!(pictures(&other, first_edition).unwrap()[0].rgba, pixels(&other).concat());
        assert!(!details(&other).may_be_first_edition);
    }
}

#[test]
fn only_plan_9_packs_its_channels() {
    assert!(details(&plan9("r5g6b5 0 0 1 1", &[0, 0])).is_packed);
    assert!(!details(&tiny_miff(IM7, "", &[0; 3])).is_packed);
}

#[test]
fn blocks_are_listed_as_far_as_the_file_goes() {
    let file = plan9_compressed("k8 0 -1 1 2", &[(1, &[0x80, 1, 0x80, 2]), (2, &[0x80, 3])]);
    let blocks = |file: &[u8]| -> Vec<_> {
        details(file).blocks.iter().map(|b| (b.top..b.bottom, b.start..b.end)).collect()
    };
    assert_eq!(blocks(&file), [(-1..1, 71..99), (1..2, 99..125)]);
    assert_eq!(blocks(&file[..124]), [(-1..1, 71..99), (1..2, 99..124)]);
    assert_eq!(blocks(&file[..100]), [(-1..1, 71..99)]);
}

#[test]
fn indentation_gives_a_command_its_depth() {
    let commands =
        ["a", "    b", "\tc", "  d", "  e", "   f", "g"].map(|c| format!("\nCOMMAND={c}"));
    let file = picfile("dump", &format!("WINDOW=0 0 1 1{}", commands.concat()), &[0]);
    let history = details(&file).history;
    let tree: Vec<_> = history.iter().map(|step| format!("{}{}", step.text, step.depth)).collect();
    assert_eq!(tree, ["a0", "b1", "c2", "d1", "e1", "f2", "g0"]);
    assert_eq!(&file[history[2].start as usize..history[2].end as usize], b"COMMAND=\tc");
}
