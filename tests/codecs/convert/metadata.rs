//! `keep`, from one format to another: profiles, text and positions.

use pixelrelic::convert::LossKind::{Color, Metadata};
use pixelrelic::convert::Target::Png;
use pixelrelic::{Options, Profile, WarningKind};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::png::dot_with;
use super::support::*;
use crate::pixel::icc::swapped_profile;
use crate::support::*;

const UPSIDE_DOWN: &[u8] =
    b"Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x03\0\0\0\0\0\0";

/// A GraphicsMagick file of one pixel.
pub(super) fn with_profiles(keys: &str, profiles: &[(&str, &[u8])], pixel: &[u8]) -> Vec<u8> {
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
fn a_profile_that_cannot_go_along_is_applied_or_dropped() {
    let file = with_profiles("", &[("icc", &swapped_profile())], &[200, 0, 0]);
    let converted = kept(&file, Plan9::default());
    assert_eq!(
        (kinds(&converted), pixels(&converted.bytes)),
        (vec![Color, Metadata], pixels(&file))
    );
    // An RGB profile does not fit CMYK samples, and must not be embedded once they are RGB.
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
    let alone = film(&[("icm", &icc)]);
    let behind_empty = film(&[("icc", &[]), ("icm", &icc)]);
    assert!(chunks(&behind_empty.bytes).iter().all(|&(kind, _)| kind != "iCCP"));
    assert_eq!(behind_empty, alone);
}

#[test]
fn a_decoded_miff_stores_its_profiles_as_its_source_did() {
    let composed = |file: &[u8]| {
        let converted = attempt(file, Miff::default(), |conversion| {
            conversion.keep = true;
            conversion.reading.coalesce = true;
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
        let png = dot_with(&[("tEXt", format!("{name}\0{text}").as_bytes())]);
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
fn a_resolution_is_kept_or_said_to_be_rounded() {
    let file = tiny_miff(IM7, "resolution=1x2", &[1, 2, 3]);
    assert_eq!(chunk(&exact(&file, Png), "pHYs"), [0, 0, 0, 1, 0, 0, 0, 2, 0]);
    assert_eq!(messages(&plain(&file, Png)), ["the resolution is rounded"]);
    let fraction = tiny_miff(IM7, "resolution=72.5 units=PixelsPerInch", &[1, 2, 3]);
    assert_eq!(messages(&kept(&fraction, Picfile::default())), ["the resolution is rounded"]);
}

#[test]
fn a_resolution_without_a_unit_is_a_loss_in_a_picfile() {
    let png = dot_with(&[("pHYs", &[0, 0, 0, 1, 0, 0, 0, 2, 0])]);
    assert_eq!(kinds(&kept(&png, Picfile::default())), [Metadata]);
    assert_eq!(field(&exact(&png, Miff::default()), "resolution"), "1x2");
}

#[test]
fn a_pngs_own_chunks_come_back_as_chunks() {
    let time = [7, 234, 12, 31, 23, 59, 60];
    let texts = [("tEXt", &b"Title\0a"[..]), ("tEXt", b"title\0b"), ("tEXt", b"Title\0c")];
    let source = dot_with(&[&[("tIME", &time[..]), ("bKGD", &[0, 200])], &texts[..]].concat());
    let png = exact(&source, Png);
    assert_eq!((chunk(&png, "tIME"), chunk(&png, "bKGD")), (&time[..], &[0, 200][..]));
    let written: Vec<_> = chunks(&png).into_iter().filter(|chunk| chunk.0 == "tEXt").collect();
    assert_eq!(written, texts);
    // MIFF's keys ignore case.
    assert_eq!(kinds(&kept(&source, Miff::default())), [Metadata]);
}

#[test]
fn a_background_keeps_its_colour_in_another_layout() {
    let rows = zlib(&[0, 0]);
    let palette = [("PLTE", &[9, 9, 9, 1, 2, 3][..]), ("bKGD", &[1]), ("IDAT", &rows)];
    let png = exact(&super::png::png([1, 1], [8, 3, 0], &palette), Png);
    assert_eq!((chunk(&png, "IHDR")[9], chunk(&png, "bKGD")), (2, &[0, 1, 0, 2, 0, 3][..]));
}

#[test]
fn text_stays_text_though_miff_gives_its_name_a_meaning() {
    for name in ["compress", "Quality", "Type", "Gamma", "scene", "rendering-intent", "loop"] {
        let converted =
            kept(&dot_with(&[("tEXt", format!("{name}\00").as_bytes())]), Miff::default());
        assert_eq!(field(&converted.bytes, &format!("text:{name}")), "0");
        assert_eq!(kinds(&converted), [Metadata]);
    }
}

#[test]
fn a_value_that_makes_no_sense_is_kept_as_text() {
    for (key, value) in [("gamma", "linear"), ("white-point", "0.3127"), ("resolution", "fine")] {
        let file = tiny_miff(IM7, &format!("{key}={value}"), &[1, 2, 3]);
        assert_eq!(chunk(&exact(&file, Png), "tEXt"), format!("{key}\0{value}").as_bytes());
        assert_eq!(kinds(&plain(&file, Png)), [Metadata]);
    }
}

#[test]
fn a_backslash_in_miff_text_is_a_loss() {
    let converted = kept(&dot_with(&[("tEXt", b"path\0C:\\pictures")]), Miff::default());
    assert_eq!(
        (kinds(&converted), field(&converted.bytes, "path")),
        (vec![Metadata], "C:\\pictures".into())
    );
}

#[test]
fn a_miff_that_graphicsmagick_cannot_read_has_a_warning() {
    let warnings = |chunks: &[(&str, &[u8])]| {
        let converted = kept(&dot_with(chunks), Miff::default());
        assert_eq!(converted.losses, []);
        converted.warnings.iter().map(|warning| warning.kind).collect::<Vec<_>>()
    };
    assert_eq!(warnings(&[("eXIf", &UPSIDE_DOWN[6..])]), [WarningKind::Irregular]);
    let texts: Vec<String> = (0..247).map(|number| format!("key{number}\0a")).collect();
    let chunks: Vec<_> = texts.iter().map(|text| ("tEXt", text.as_bytes())).collect();
    // The header has ten keys of its own.
    assert_eq!(warnings(&chunks[..246]), []);
    assert_eq!(warnings(&chunks), [WarningKind::Irregular]);
}

#[test]
fn imagemagicks_ornt_chunk_is_the_orientation() {
    let oriented = |number: u8| {
        let rows = zlib(&[0, 1, 2]);
        super::png::png([2, 1], [8, 0, 0], &[("orNT", &[number]), ("IDAT", &rows)])
    };
    assert_eq!(kinds(&plain(&oriented(1), Miff::default())), []);
    let turned = pixelrelic::decode(&exact(&oriented(8), Plan9::default())).unwrap();
    assert_eq!((turned.info.width, turned.rgba), (1, [gray(2), gray(1)].concat()));
    let png = exact(&oriented(8), Png);
    assert_eq!((chunk(&png, "orNT"), chunk(&png, "IHDR")[3]), (&[8][..], 2));
}
