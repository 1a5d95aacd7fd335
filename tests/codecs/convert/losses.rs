//! Which changes a conversion reports as losses, and which it does not.

use pixelrelic::convert::LossKind::{
    Channels, Clipped, Color, Damage, Flattened, Glyphs, Metadata, Nan, Precision, Premultiplied,
    Reduced,
};
use pixelrelic::convert::Target::Png;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::support::*;
use crate::support::*;
use crate::trickle::Trickle;
use pixelrelic::convert::Conversion;

#[test]
fn precision_is_lost_only_where_it_is_used() {
    let gray = |keys: &str, data: &[u8]| tiny_miff(IM7, &format!("colorspace=Gray {keys}"), data);
    let half = |value| half::f16::from_f32(value).to_be_bytes().to_vec();
    let halves = "depth=16 quantum:format=floating-point";
    // Each case says whether precision is lost at 8 bits, and at 16 bits.
    for (file, expected) in [
        (gray("depth=16", &[7, 7]), [false, false]),
        (gray("depth=16", &[7, 8]), [true, false]),
        (gray("depth=32", &[7, 8, 7, 8]), [true, false]),
        (gray("depth=32", &[7, 8, 7, 9]), [true, true]),
        (gray("depth=64", &[7; 8]), [false, false]),
        (gray(SINGLES, &singles(&[7.0 / 255.0])), [false, false]),
        (gray(SINGLES, &singles(&[7.0 / 65535.0])), [true, false]),
        (gray(SINGLES, &singles(&[0.123_456])), [true, true]),
        (gray(halves, &half(0.2)), [false, false]),
        (gray(halves, &half(0.000_1)), [true, true]),
        (gray("depth=16 matte=True", &[7, 7, 1, 2]), [true, false]),
    ] {
        let found = [plain(&file, Png), kept(&file, Png)].map(|converted| kinds(&converted));
        assert_eq!(
            found,
            expected.map(|is_lost| Vec::from_iter(is_lost.then_some(Precision))),
            "{file:?}"
        );
    }
}

#[test]
fn only_the_entries_of_a_palette_that_are_used_count() {
    let using = |index| {
        tiny_miff(IM7, "class=PseudoClass colors=2 depth=16", &words(&[0, 0, 0, 1, 2, 3, index]))
    };
    assert_eq!(kinds(&plain(&using(0), Png)), []);
    assert_eq!(messages(&plain(&using(1), Png)), ["16-bit samples are rounded to 8 bits"]);
}

#[test]
fn clipped_values_and_nan_are_counted() {
    let file = miff(
        IM7,
        &format!("columns=2 rows=1 {SINGLES}"),
        &singles(&[4.0, -1.0, f32::NAN, 0.0, 1.0, f32::INFINITY]),
    );
    let converted = kept(&file, Png);
    assert_eq!(kinds(&converted), [Clipped, Nan]);
    assert!(
        messages(&converted)[0].ends_with("(3 in all)")
            && messages(&converted)[1].ends_with("(1 in all)")
    );

    let too_bright = plan9("a8k8 0 0 2 1", &[9, 8, 8, 8]);
    assert_eq!(
        messages(&plain(&too_bright, Png)),
        ["pixels brighter than their alpha allows are clipped (1 in all)"]
    );
}

#[test]
fn a_colour_space_and_extra_channels_are_named() {
    let inks = tiny_miff(IM7, "colorspace=CMYK number-meta-channels=1", &[1, 2, 3, 4, 5]);
    assert_eq!(
        messages(&plain(&inks, Miff::default())),
        ["the colour space \"CMYK\" is converted to sRGB", "channels are dropped: \"meta0\""]
    );
    let depth = picfile("dump", "WINDOW=0 0 1 1\nCHAN=mz...", &[1, 0, 0, 0, 0]);
    assert_eq!(kinds(&kept(&depth, Png)), [Channels]);
    assert_eq!(kinds(&kept(&picfile("dump", "WINDOW=0 0 1 1\nCHAN=z...", &[0; 4]), Png)), [Color]);
    assert_eq!(kinds(&plain(&plan9("x8r8g8b8 0 0 1 1", &[1, 2, 3, 4]), Png)), []);
}

#[test]
fn what_the_chosen_channels_change_is_counted() {
    let file =
        miff(IM7, "columns=3 rows=1 matte=True", &[9, 9, 9, 255, 1, 2, 3, 255, 200, 200, 200, 3]);
    let converted = plain(&file, as_plan9("k8", None));
    assert_eq!(kinds(&converted), [Reduced, Flattened]);
    assert!(messages(&converted).iter().all(|message| message.ends_with("(1 of 3)")));
    assert_eq!(kinds(&plain(&file, Plan9::default())), [Premultiplied]);

    let mut dithered = as_plan9("k1", None);
    dithered.reduction.dither = true;
    assert_eq!(kinds(&plain(&tiny_miff(IM7, "", &[9; 3]), dithered)), [Reduced]);
}

#[test]
fn premultiplied_samples_pass_between_the_formats_that_have_them() {
    let levels: Vec<u8> =
        (0..=255).flat_map(|alpha| (0..=alpha).flat_map(move |gray| [gray, alpha])).collect();
    let file = plan9(&format!("a8k8 0 0 {} 1", levels.len() / 2), &levels);
    assert_eq!(exact(&exact(&file, Picfile::default()), as_plan9("a8k8", Some(false))), file);
}

#[test]
fn glyphs_and_damage_are_losses() {
    let subfont = include_bytes!("../../fixtures/plan9/strip.subfont");
    assert_eq!(kinds(&plain(subfont, Plan9::default())), [Glyphs]);
    assert_eq!(kinds(&kept(subfont, Miff::default())), [Glyphs]);

    let cut = plan9("k8 0 0 1 2", &[1]);
    assert!(attempt(&cut, Png, |_| {}).is_err());
    let converted = attempt(&cut, Png, |conversion| conversion.reading.partial = true).unwrap();
    assert_eq!((kinds(&converted), converted.warnings.len()), (vec![Damage], 1));
}

#[test]
fn each_piece_of_metadata_that_is_dropped_is_named() {
    let keys =
        "resolution=72x72 page=9x9+1+2 delay=5 label=a profile=xmp profile=icc profile-name=draft";
    let file = tiny_miff(IM7, keys, &[0, 0, 0, 1, 9, 0, 0, 0, 1, 9, 1, 2, 3]);
    assert_eq!(
        messages(&plain(&file, Plan9::default())),
        ["metadata is dropped: the offset, the page's size, the resolution, the timing, \
        the ICC profile, the \"xmp\" profile, \"label\", \"profile-name\""]
    );
    let turned = tiny_miff(IM7, "orientation=RightTop", &[1, 2, 3]);
    assert_eq!(kinds(&plain(&turned, Png)), []);
    assert_eq!(
        kinds(&attempt(&turned, Png, |conversion| conversion.reading.orient = false).unwrap()),
        [Metadata]
    );
    assert_eq!(
        kinds(&plain(&[&plan9("k8 0 0 1 1", &[1])[..], b"a note\n"].concat(), Png)),
        [Metadata]
    );
}

#[test]
fn what_every_srgb_picture_says_is_no_loss() {
    let usual = "type=TrueColor quality=0 page=1x1+0+0 iterations=0 scene=0 rendering-intent=Perceptual \
        gamma=0.454545 red-primary=0.64,0.33 green-primary=0.3,0.6 blue-primary=0.15,0.06 white-point=0.3127,0.329";
    assert_eq!(kinds(&plain(&tiny_miff(IM7, usual, &[1, 2, 3]), Png)), []);
    assert_eq!(
        messages(&plain(&tiny_miff(IM7, "gamma=0.5", &[1, 2, 3]), Png)),
        ["metadata is dropped: \"gamma\""]
    );
}

#[test]
fn a_profile_that_is_dropped_is_listed_without_being_read() {
    let profile = [&[0, 0x20, 0, 0][..], &vec![0; 0x20_0000]].concat();
    let file = miff(IM7, "columns=400 rows=400 profile=xmp", &[profile, noise(480_000)].concat());
    let source = Trickle::new(&file, 0);
    let (_, outcomes) = source.convert(&Conversion::to(Plan9::default()), false).unwrap();
    assert!(outcomes[0].contains("Metadata"));
    assert!(source.bytes_read.get() < 1 << 20, "{:?}", source.bytes_read);
}
