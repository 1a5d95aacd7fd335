//! What `inspect` makes of a MIFF header.

use pixelrelic::{Dispose, FrameInfo, Unit};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn info(dialect: &str, keys: &str) -> FrameInfo {
    inspect(&tiny_miff(dialect, keys, &[0; 3])).frames.remove(0)
}

#[test]
fn each_dialect_is_named() {
    let names = [HISTORIC, GM, IM6, IM7].map(|dialect| info(dialect, "").dialect.unwrap());
    assert_eq!(names, ["historic ImageMagick", "GraphicsMagick", "ImageMagick 6", "ImageMagick 7"]);
}

#[test]
fn comments_and_the_label_are_text_in_either_encoding() {
    let file =
        b"{caf\xe9}id=ImageMagick columns=1 rows=1 Comment={\xe2\x82\xac} label=\"a b\"\n:\n...";
    let frame = &inspect(file).frames[0];
    assert_eq!(frame.comments, ["café", "€"]);
    assert_eq!(frame.label.as_deref(), Some("a b"));
}

#[test]
fn resolution_has_either_programs_units() {
    let resolution = |keys| info(GM, keys).resolution.map(|found| (found.x, found.y, found.unit));
    assert_eq!(
        resolution("resolution=75.5x300 units=PixelsPerInch"),
        Some((75.5, 300.0, Some(Unit::Inch)))
    );
    assert_eq!(
        resolution("resolution=40 units=pixels-per-centimeter"),
        Some((40.0, 40.0, Some(Unit::Centimeter)))
    );
    assert_eq!(resolution("resolution=72x72 units=undefined"), Some((72.0, 72.0, None)));
    assert_eq!(resolution("resolution=0x0"), None);
}

#[test]
fn chromaticity_has_the_points_that_are_given() {
    let found = info(IM6, "red-primary=0.64,0.33 blue-primary=x white-point=0.3127,0.329")
        .chromaticity
        .unwrap();
    assert_eq!(
        [found.red, found.green, found.blue, found.white],
        [Some([0.64, 0.33]), None, None, Some([0.3127, 0.329])]
    );
    assert_eq!(info(IM6, "").chromaticity, None);
}

#[test]
fn a_page_may_lack_its_size_or_its_offset() {
    let page = |text| {
        info(IM6, &format!("page={text}"))
            .page
            .map(|page| (page.width, page.height, page.x, page.y))
    };
    assert_eq!(page("56x40+3-4"), Some((56, 40, 3, -4)));
    assert_eq!(page("-3+4"), Some((0, 0, -3, 4)));
    assert_eq!(page("612x792>"), Some((612, 792, 0, 0)));
    assert_eq!(page("99999999999x1-99999999999+0"), Some((u32::MAX, 1, -i32::MAX, 0)));
    assert_eq!(page("Letter"), None);
}

#[test]
fn timing_has_defaults() {
    let timing = |keys| {
        info(IM6, keys).animation.map(|a| (a.delay, a.ticks_per_second, a.iterations, a.dispose))
    };
    assert_eq!(
        timing("delay=5 ticks-per-second=25 iterations=3 dispose=Previous"),
        Some((5, 25, 3, Dispose::Previous))
    );
    assert_eq!(timing("dispose=2 ticks-per-second=0"), Some((0, 100, 0, Dispose::Background)));
    assert_eq!(timing("delay=7"), Some((7, 100, 0, Dispose::None)));
    assert_eq!(timing("scene=1"), None);
}

#[test]
fn each_profile_has_its_name_and_bytes() {
    let keys = "columns=1 rows=1 profile-XMP=1 profile=exif color-profile=2 profile:8bim=0";
    let file = miff(IM6, keys, b"x\0\0\0\x03eeeii...");
    let profiles = inspect(&file).frames.remove(0).profiles;
    let found = profiles.iter().map(|p| (p.name.as_str(), &file[p.start as usize..p.end as usize]));
    let expected = [("xmp", &b"x"[..]), ("exif", b"eee"), ("icc", b"ii"), ("8bim", b"")];
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn tiles_fill_rows_and_only_the_first_row_is_indented() {
    for (directory, second) in
        [(&b"a\n../b\n\nd\n\0"[..], "../b"), (b"a\xffb\nb\xff\xffd\xff\0", "b\nb")]
    {
        let keys = "columns=13 rows=1 colorspace=Gray montage=4x5.43+1+2";
        let tiles =
            inspect(&miff(IM6, keys, &[directory, &[0; 13]].concat())).frames.remove(0).tiles;
        let found: Vec<_> = tiles.iter().map(|tile| (tile.name.as_str(), tile.x, tile.y)).collect();
        assert_eq!(found, [("a", 1, 2), (second, 5, 2), ("", 9, 2), ("d", 0, 7)]);
        assert_eq!((tiles[3].width, tiles[3].height), (4, 5));
    }
}

#[test]
fn a_vast_directory_is_listed_in_part_and_read_past() {
    let data = [&b"\n".repeat(100_001)[..], &[0, 1, 2, 3]].concat();
    let picture = pixelrelic::decode(&miff(GM, "columns=1 rows=1 montage=0x0", &data)).unwrap();
    assert_eq!((picture.rgba, picture.info.tiles.len()), (rgb(1, 2, 3).to_vec(), 100_000));
    assert!(picture.warnings[0].message.contains("too long to list"));
}
