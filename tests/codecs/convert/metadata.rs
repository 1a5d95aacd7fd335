//! `keep`, from one format to another: profiles, text and places.

use pixelrelic::convert::LossKind::{Color, Metadata};
use pixelrelic::convert::Target::Png;
use pixelrelic::{Options, Profile};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::support::*;
use crate::pixel::icc::{linear_gray_profile, swapped_profile};
use crate::support::*;

const UPSIDE_DOWN: &[u8] =
    b"Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x03\0\0\0\0\0\0";

/// A GraphicsMagick file of one pixel.
fn with_profiles(keys: &str, profiles: &[(&str, &[u8])], pixel: &[u8]) -> Vec<u8> {
    let lengths: Vec<_> =
        profiles.iter().map(|(name, bytes)| format!("profile-{name}={}", bytes.len())).collect();
    let data: Vec<&[u8]> = profiles.iter().map(|profile| profile.1).chain([pixel]).collect();
    tiny_miff(GM, &format!("{keys} {}", lengths.join(" ")), &data.concat())
}

fn profiles(file: &[u8]) -> Vec<(String, &[u8])> {
    let bytes = |Profile { name, start, end, .. }| (name, &file[start as usize..end as usize]);
    inspect(file).frames.remove(0).profiles.into_iter().map(bytes).collect()
}

fn without_icc() -> Options {
    options(|options| options.icc = false)
}

#[test]
fn profiles_go_through_a_png_byte_for_byte_and_are_not_applied() {
    let icc = swapped_profile();
    let all = [
        ("icc", &icc[..]),
        ("exif", UPSIDE_DOWN),
        ("xmp", "<é/>".as_bytes()),
        ("iptc", &noise(99)),
    ];
    let file = with_profiles("depth=16", &all, &words(&[1, 20_002, 40_003]));
    let png = exact(&file, Png);
    assert_eq!(chunk(&png, "eXIf"), &UPSIDE_DOWN[6..]);
    assert_eq!(chunk(&png, "iTXt"), "XML:com.adobe.xmp\0\0\0\0\0<é/>".as_bytes());
    assert!(chunks(&png).iter().all(|chunk| chunk.0 != "sRGB"));

    let back = exact(&png, Miff::default());
    assert_eq!(profiles(&back), profiles(&file));
    assert_eq!(rgba16(&back, without_icc()), [1, 20_002, 40_003, u16::MAX]);
}

#[test]
fn a_png_is_grey_or_colour_as_its_profile_is() {
    let color_type = |png: &[u8]| chunk(png, "IHDR")[9];
    assert_eq!(color_type(&exact(&with_profiles("", &[], &[7; 3]), Png)), 0);
    assert_eq!(
        color_type(&exact(&with_profiles("", &[("icc", &swapped_profile())], &[7; 3]), Png)),
        2
    );
    assert_eq!(
        color_type(&exact(&with_profiles("", &[("icc", &linear_gray_profile())], &[7; 3]), Png)),
        0
    );
    let colored = kept(&with_profiles("", &[("icc", &linear_gray_profile())], &[7, 8, 9]), Png);
    assert_eq!((color_type(&colored.bytes), kinds(&colored)), (2, vec![Metadata]));
}

#[test]
fn a_profile_that_cannot_go_along_is_applied_or_dropped() {
    let file = with_profiles("", &[("icc", &swapped_profile())], &[200, 0, 0]);
    let converted = kept(&file, Plan9::default());
    assert_eq!(
        (kinds(&converted), pixels(&converted.bytes)),
        (vec![Color, Metadata], pixels(&file))
    );
    // It does not fit the inks, but would fit what they become.
    let inks =
        kept(&with_profiles("colorspace=CMYK", &[("icc", &swapped_profile())], &[1, 2, 3, 4]), Png);
    assert_eq!((kinds(&inks), chunk(&inks.bytes, "sRGB")), (vec![Color, Metadata], &[0][..]));
}

#[test]
fn an_empty_profile_does_not_hide_that_frames_have_different_ones() {
    let film = |first: &[(&str, &[u8])]| {
        let frame = |profiles: &[_]| with_profiles("delay=1", profiles, &[200, 0, 0]);
        kept(&[frame(first), frame(&[])].concat(), Png)
    };
    let icc = swapped_profile();
    let (alone, behind_empty) = (film(&[("icm", &icc)]), film(&[("icc", &[]), ("icm", &icc)]));
    assert!(chunks(&behind_empty.bytes).iter().all(|&(kind, _)| kind != "iCCP"));
    assert_eq!(behind_empty, alone);
}

#[test]
fn a_decoded_miff_stores_its_profiles_as_its_source_did() {
    let composed = |file: &[u8]| {
        let converted = attempt(file, Miff::default(), |conversion| {
            (conversion.keep, conversion.reading.coalesce) = (true, true);
        });
        converted.unwrap().bytes
    };
    assert_eq!(
        field(&composed(&with_profiles("", &[("xmp", b"ab")], &[1, 2, 3])), "profile-xmp"),
        "2"
    );
    assert_eq!(
        field(&composed(&tiny_miff(IM7, "profile=xmp", b"\0\0\0\x01a123")), "profile"),
        "xmp"
    );
}

#[test]
fn a_picture_that_is_turned_is_not_turned_again_by_its_exif() {
    let file = with_profiles(
        "orientation=BottomRight exif:Orientation=3",
        &[("exif", UPSIDE_DOWN)],
        &[1, 2, 3],
    );
    for xmp in ["<a tiff:Orientation=\"3\"/>", "<tiff:Orientation>3</tiff:Orientation>"] {
        let png = exact(
            &with_profiles("orientation=BottomRight", &[("xmp", xmp.as_bytes())], &[1, 2, 3]),
            Png,
        );
        assert!(chunk(&png, "iTXt").ends_with(xmp.replace('3', "1").as_bytes()));
    }
    let png = exact(&file, Png);
    assert_eq!((chunk(&png, "eXIf")[19], chunk(&png, "tEXt")), (1, &b"exif:Orientation\x001"[..]));
}

#[test]
fn history_attributes_and_the_origin_go_through_every_format_that_has_text() {
    let attributes = "WINDOW=-3 4 -2 5\nNCHAN=1\nCHAN=m\nRES=300 150\nCOMMAND=größer a\nCOMMAND= make a\nODD=x y";
    let file = picfile("dump", attributes, &[9]);
    let mut dump = Picfile::default();
    dump.kind = Some(pixelrelic::encoding::PicfileType::Dump);
    assert_eq!(exact(&exact(&file, Miff::default()), dump), file);
    assert_eq!(exact(&exact(&file, Png), dump), file);
}

#[test]
fn a_page_and_a_montage_reach_a_png() {
    let file = tiny_miff(IM7, "page=9x8+1-2 montage=1x1+0+0", b"a.gif\xffb.gif\xff\x00123");
    let back = exact(&exact(&file, Png), Miff::default());
    assert_eq!(
        [field(&back, "page"), field(&back, "montage:directory")],
        ["9x8+1-2", "a.gif\nb.gif"]
    );
}

#[test]
fn text_cannot_break_out_of_a_header_or_a_chunk() {
    let texts = [
        "a} columns=9 {b",
        "ends in \\",
        "a\0b",
        "a\x0c\n:\x1a",
        "a :\nid=ImageMagick",
        "a\n\nTYPE=dump",
        "{a\\b",
    ];
    let names = [
        "label",
        "columns",
        "profile-icc",
        "profile",
        "Orientation",
        "WINDOW",
        "CMAP",
        "a=b",
        " {x",
        "Raw profile type icc",
    ];
    for (name, text) in names.iter().flat_map(|name| texts.map(|text| (name, text))) {
        let png = super::png::dot_with(&[("tEXt", format!("{name}\0{text}").as_bytes())]);
        for target in [Miff::default().into(), Picfile::default().into(), Png] {
            let converted = kept(&png, target.clone());
            let file = if target == Png {
                plain(&converted.bytes, Miff::default()).bytes
            } else {
                converted.bytes.clone()
            };
            assert_eq!(sound_pixels(&file), [gray(9)], "{name}: {text:?}");
            if target == Png {
                let chunks = chunks(&converted.bytes);
                let is_text = |chunk: &&(&str, _)| ["tEXt", "zTXt", "iTXt"].contains(&chunk.0);
                assert_eq!(chunks.len() - chunks.iter().filter(is_text).count(), 4, "{chunks:?}");
                continue;
            }
            let frame = inspect(&file).frames.remove(0);
            let (last_name, value) = fields(&frame).pop().unwrap();
            assert!(
                (last_name, value) == (name, text) || kinds(&converted) == [Metadata],
                "{name}: {value:?}"
            );
            let bare = inspect(&plain(&png, target).bytes).frames.remove(0);
            let mut added = fields(&frame).split_off(bare.fields.len()).into_iter();
            assert!(added.all(|field| field.0 == last_name), "{name}: {text:?}");
            assert!(
                fields(&bare).iter().all(|field| field.0 != last_name)
                    && frame.orientation.is_none()
            );
        }
    }
}

#[test]
fn a_name_that_has_to_change_is_a_loss() {
    let named = |name: &str| tiny_miff(IM7, &format!("{name}=a"), &[1, 2, 3]);
    assert_eq!(field(&exact(&exact(&named("Größe/2"), Png), Miff::default()), "Größe/2"), "a");
    for name in ["作者", &"long".repeat(20)] {
        assert_eq!(kinds(&kept(&named(name), Png)), [Metadata], "{name}");
    }
    assert_eq!(kinds(&kept(&with_profiles("", &[("i.c.c", b"ab")], &[1, 2, 3]), Png)), [Metadata]);
}

#[test]
fn text_that_would_outgrow_a_header_is_dropped() {
    let file = tiny_miff(IM7, &format!("a={{{}}} b=kept", "\n".repeat(50_000)), &[1, 2, 3]);
    let converted = kept(&file, Picfile::default());
    assert_eq!(
        (messages(&converted), field(&converted.bytes, "b")),
        (vec!["metadata is dropped: \"a\""], "kept".into())
    );
}

#[test]
fn gamma_primaries_and_intent_become_the_pngs_own_chunks() {
    let png = exact(&tiny_miff(IM7, "gamma=1 red-primary=0.7,0.3", &[1, 2, 3]), Png);
    let types: Vec<_> = chunks(&png).into_iter().map(|chunk| chunk.0).collect();
    assert_eq!(types, ["IHDR", "gAMA", "cHRM", "IDAT", "IEND"]);
    let back = exact(&png, Miff::default());
    assert_eq!(
        [field(&back, "gamma"), field(&back, "red-primary")],
        ["1.00000", "0.70000,0.30000"]
    );

    let png = exact(&tiny_miff(IM7, "rendering-intent=Absolute", &[1, 2, 3]), Png);
    assert_eq!(
        (chunk(&png, "sRGB"), field(&exact(&png, Miff::default()), "rendering-intent")),
        (&[3][..], "Absolute".into())
    );
}

#[test]
fn a_resolution_is_kept_or_said_to_be_rounded() {
    let file = tiny_miff(IM7, "resolution=1x2", &[1, 2, 3]);
    assert_eq!(chunk(&exact(&file, Png), "pHYs"), [0, 0, 0, 1, 0, 0, 0, 2, 0]);
    assert_eq!(messages(&plain(&file, Png)), ["the resolution is rounded"]);
    let fraction = tiny_miff(IM7, "resolution=72.5 units=PixelsPerInch", &[1, 2, 3]);
    assert_eq!(messages(&kept(&fraction, Picfile::default())), ["the resolution is rounded"]);
}
