//! Which frames are written, and animations.

use pixelrelic::convert::LossKind::{Blended, Cropped, Damage, Frames, Metadata};
use pixelrelic::convert::Target::Png;
use pixelrelic::convert::{ConvertError, FrameChoice};
use pixelrelic::{ErrorKind, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::support::*;
use crate::support::*;

fn film(timing: &str) -> Vec<u8> {
    let frame = |keys: &str, data: &[u16]| {
        tiny_miff(IM7, &format!("depth=16 {timing} {keys}"), &words(data))
    };
    [frame("page=2x1+0+0", &[257; 3]), frame("page=2x1+1+0", &[4, 5, 6])].concat()
}

fn composing() -> Options {
    options(|options| options.coalesce = true)
}

#[test]
fn only_miff_gets_every_frame_unasked() {
    let pages = [plan9("k8 0 0 1 1", &[1]), plan9("k8 0 0 1 1", &[2])].concat();
    assert_eq!(pixels(&plain(&pages, Miff::default()).bytes).len(), 2);
    assert_eq!(pixels(&exact(&pages, Picfile::default())).len(), 2);
    for converted in [plain(&pages, Picfile::default()), kept(&pages, Png)] {
        assert_eq!(messages(&converted), ["only the first of 2 frames is kept"]);
    }
    let second =
        attempt(&pages, Picfile::default(), |conversion| conversion.frames = FrameChoice::One(1))
            .unwrap();
    assert_eq!((pixels(&second.bytes), second.losses), (vec![gray(2)], vec![]));
    let third = attempt(&pages, Png, |conversion| conversion.frames = FrameChoice::One(2));
    assert!(matches!(third, Err(ConvertError::NoSuchFrame { frame: 2, last: 1, .. })));
    let font = attempt(b"9 7\n0 9 a\n", Png, |_| {});
    assert!(
        matches!(font, Err(ConvertError::Read(error)) if error.kind() == ErrorKind::Unsupported)
    );
}

#[test]
fn an_animation_goes_through_an_apng_at_its_depth_and_with_its_timing() {
    let file = film("delay=7 ticks-per-second=60 iterations=3");
    let png = exact(&file, Png);
    assert_eq!(chunk(&png, "acTL"), [0, 0, 0, 2, 0, 0, 0, 3]);
    let back = exact(&png, Miff::default());
    assert_eq!(rgba16(&back, composing()), rgba16(&file, composing()));
    for timing in inspect(&back).frames.iter().map(|frame| frame.animation.unwrap()) {
        assert_eq!((timing.delay, timing.ticks_per_second, timing.iterations), (7, 60, 3));
    }
    let still = plain(&png, Miff::default());
    assert_eq!((pixels(&still.bytes), kinds(&still)), (vec![gray(1), [0; 4]], vec![Frames]));
}

#[test]
fn what_an_apng_cannot_hold_of_an_animation_is_a_loss() {
    assert_eq!(
        messages(&kept(&film("delay=7 ticks-per-second=100001"), Png)),
        ["the timing is rounded"]
    );
    assert_eq!(kinds(&kept(&film("delay=100000 ticks-per-second=1000"), Png)), []);
    let with = |keys: &str| [film("delay=1"), tiny_miff(IM7, keys, &[1, 2, 3])].concat();
    assert_eq!(kinds(&kept(&with("page=+5+0"), Png)), [Cropped]);
    for own in ["label=third", "resolution=300", "iterations=3"] {
        assert_eq!(kinds(&kept(&with(own), Png)), [Metadata], "{own}");
    }
    let glass = |dispose| {
        [film(&format!("delay=1 dispose={dispose}")), tiny_miff(IM7, "matte=True", &[1, 2, 3, 4])]
            .concat()
    };
    assert_eq!(
        ["None", "Background"].map(|way| kinds(&kept(&glass(way), Png))),
        [vec![Blended], vec![]]
    );
    let turned = kept(&with("orientation=RightTop"), Png);
    assert_eq!((kinds(&turned), chunk(&turned.bytes, "acTL")[3]), (vec![Frames], 2));
}

#[test]
fn an_apng_counts_only_the_frames_that_damage_has_left() {
    let file = [film("delay=1"), miff(IM7, "rows=1", &[]), film("delay=1")].concat();
    let converted = attempt(&file, Png, |conversion| {
        conversion.keep = true;
        conversion.reading.partial = true;
    })
    .unwrap();
    assert_eq!(kinds(&converted), [Damage]);
    assert_eq!(inspect(&exact(&converted.bytes, Miff::default())).frames.len(), 4);
}
