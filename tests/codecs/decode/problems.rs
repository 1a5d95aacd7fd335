//! Warnings, errors, sections and channels as data.

use std::io::Cursor;

use pixelrelic::steps::{Goal, OpenFile, Output, Reader};
use pixelrelic::{ChannelKind, Limit, SectionKind, WarningKind};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

#[test]
fn each_kind_of_warning() {
    use WarningKind::{Corrupt, Guessed, Ignored, Irregular, Truncated, Unsupported};
    let cases = [
        (plan9("k8 0 0 2 1", b"a"), Truncated),
        (plan9("k8 0 0 -1 1", b"a"), Corrupt),
        (tiny_miff(IM7, "colorspace=Unheard", b"abc"), Unsupported),
        (plan9("m4 0 0 1 1", b"a"), Irregular),
        (plan9("k8 0 0 1 1", b"a\x01"), Ignored),
        (picfile("dump", "WINDOW=0 0 1 1\nCHAN=q", b"a"), Guessed),
    ];
    for (file, kind) in cases {
        let warnings = pixelrelic::inspect(Cursor::new(file), partial()).unwrap().warnings;
        let [warning] = &warnings[..] else { panic!("{warnings:?}") };
        assert_eq!((warning.kind, warning.frame), (kind, Some(0)));
        let offset = warning.offset.unwrap();
        assert_eq!(warning.message, format!("{} (at byte {offset})", warning.reason));
    }
}

#[test]
fn a_warning_that_a_neighbour_carries_keeps_its_own_frame() {
    let sound = plan9("k8 0 0 1 1", b"a");
    let damaged = plan9("k8 0 0 -1 1", b"a");
    let file = [&damaged[..], &sound, &damaged, &sound].concat();
    let pictures = pictures(&file, partial()).unwrap();
    assert!(pictures.iter().map(|picture| picture.frame).eq([1, 3]));
    assert!(pictures[0].warnings.iter().map(|warning| warning.frame).eq([Some(0), Some(2)]));
    assert_eq!(pictures[1].warnings, []);
}

#[test]
fn a_limit_error_names_its_limit() {
    let limited = options(|options| options.limits.max_pixels = 1);
    let error = pictures(&plan9("k8 0 0 2 1", b"ab"), limited).unwrap_err();
    let reason = "the file has more than 1 pixels in a frame";
    assert_eq!((error.limit(), error.reason()), (Some(Limit::MaxPixels), reason));
    assert_eq!(
        error.to_string(),
        format!("{reason}; raise limits.max_pixels to read it (at byte 0)")
    );
    let too_wide = miff(GM, "columns=5000000000 rows=1", b"");
    assert_eq!(pixelrelic::decode(&too_wide).unwrap_err().limit(), None);
}

#[test]
fn channels_have_kinds() {
    use ChannelKind::{Alpha, Blue, Component, Depth, Extra, Gray, Green, Index, Opacity, Red};
    let cases: [(_, &[_]); 6] = [
        (plan9("x8r8g8b8 0 0 1 1", b"abcd"), &[Extra, Red, Green, Blue]),
        (plan9("m8a8 0 0 1 1", b"ab"), &[Index, Alpha]),
        (picfile("dump", "WINDOW=0 0 1 1\nNCHAN=5\nCHAN=mz...", b"abcde"), &[Gray, Depth]),
        (tiny_miff(GM, "colorspace=CMYK", b"abcd"), &[Component; 4]),
        (tiny_miff(IM6, "matte=True compression=RLE", b"abcd\0"), &[Red, Green, Blue, Opacity]),
        (tiny_miff(IM7, "colorspace=Gray number-meta-channels=1", b"ab"), &[Gray, Extra]),
    ];
    for (file, kinds) in cases {
        let channels = &inspect(&file).frames[0].channels;
        assert_eq!(channels.iter().map(|channel| channel.kind).collect::<Vec<_>>(), kinds);
    }
}

#[test]
fn sections_have_kinds() {
    use SectionKind::{Colormap, Header, PixelData, TrailingBytes};
    let info = inspect(&tiny_miff(IM7, "class=PseudoClass colors=1", b"abc\0\x01"));
    let kinds = info.frames[0].sections.iter().map(|section| section.kind);
    assert!(kinds.eq([Header, Colormap, PixelData, TrailingBytes]));
}

#[test]
fn a_damaged_header_is_an_error_only_if_that_very_frame_is_wanted() {
    let sound = plan9("k8 0 0 1 1", b"a");
    let file = [&sound[..], &plan9("k8 0 0 -1 1", b"a"), &sound].concat();
    let opened = |goal| {
        let (mut reader, _) = Reader::new(OpenFile::new(Cursor::new(&file), partial())?)?;
        Ok(reader.open(goal, Output::Rgba)?.then(|| reader.report().frame))
    };
    let offset = |goal| opened(goal).map_err(|error: pixelrelic::Error| error.offset());
    assert_eq!(offset(Goal::Exactly(1)), Err(Some(73)));
    assert_eq!(offset(Goal::NextFrom(1)), Ok(Some(2)));
    assert_eq!(offset(Goal::Exactly(2)), Ok(Some(2)));
    assert_eq!(offset(Goal::Exactly(3)), Ok(None));
}
