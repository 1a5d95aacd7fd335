//! Tests for every writer: a picture survives a round trip, and an invalid picture is refused.

use fastrand::Rng;
use pixelrelic::encoding::{
    EncodeError, Encoding, Image, Miff, MiffCompression, Picfile, PicfileChan, PicfileType, Plan9,
};
use pixelrelic::{Origin, encode};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// Returns the width and pixels of a random picture with runs, repeats and noise. The width is odd,
/// and near the length of a byte, a word, a run or a code.
fn picture(random: &mut Rng, mut color: impl FnMut(&mut Rng) -> Rgba) -> (u32, Vec<Rgba>) {
    let width = random.choice([1, 3, 7, 9, 15, 17, 35, 129, 257, 515]).unwrap();
    let len = width * (1 + 2 * random.usize(..=400 / width.max(40)));
    let palette_len = 1 << random.u32(..11);
    let longest_run = 1 << (3 * random.u32(..4));
    let palette: Vec<_> = (0..palette_len).map(|_| color(random)).collect();
    let mut pixels = Vec::new();
    while pixels.len() < len {
        let end = len.min(pixels.len() + random.usize(1..=longest_run));
        pixels.resize(end, palette[random.usize(..palette_len)]);
    }
    (width as u32, pixels)
}

fn any(random: &mut Rng) -> Rgba {
    random.u32(..).to_be_bytes()
}

fn opaque(random: &mut Rng) -> Rgba {
    rgb(random.u8(..), random.u8(..), random.u8(..))
}

fn any_gray(random: &mut Rng) -> Rgba {
    gray(random.u8(..))
}

fn bilevel(random: &mut Rng) -> Rgba {
    if random.bool() { BLACK } else { WHITE }
}

/// Returns a random colour that `chan` can store exactly, with no component above its alpha.
fn stored_as(chan: &str, random: &mut Rng) -> Rgba {
    let depth: u32 = chan.chars().filter_map(|digit| digit.to_digit(10)).sum();
    loop {
        let file = plan9(&format!("{chan} 0 0 1 1"), &any(random)[..depth.div_ceil(8) as usize]);
        let [pixel @ [red, green, blue, alpha]] = pixels(&file)[..] else { unreachable!() };
        // Colour that was above its alpha has been clamped to the highest level.
        if alpha == 255 || red.max(green).max(blue) < 255 {
            return pixel;
        }
    }
}

#[track_caller]
fn assert_round_trips(
    random: &mut Rng,
    (width, rgba): &(u32, Vec<Rgba>),
    encoding: impl Into<Encoding>,
) {
    let encoding = encoding.into();
    let mut image = image(*width, rgba);
    let mut origin = Origin::default();
    origin.x = random.i32(-600..40);
    origin.y = random.i32(-40..40);
    image.metadata.origin = random.bool().then_some(origin);
    let file = encode(&[image], encoding.clone()).unwrap();
    assert!(pixels(&file) == *rgba, "{encoding:?}, {width} wide at {origin:?}");
    assert_eq!(inspect(&file).frames[0].width, *width);
}

#[test]
fn every_plan9_layout_round_trips() {
    const CHANS: &str = "k1 k2 k4 k8 m8 x4k4 k3x5 k4a4 k2a6 k8a8 a8k8 m8a8 a8m8 r3g3b2 r2g2b2a2 \
        r5g6b5 b5g6r5 r7g7b2 x1r5g5b5 a1r5g5b5 r4g4b4a4 r3g3b2a8 r6g6b6x6 r8g8b8 b8g8r8 \
        x8r8g8b8 r8g8b8a8 a8r8g8b8 a8b8g8r8 x8x8x8k8";
    let mut random = Rng::with_seed(1);
    for chan in CHANS.split(' ') {
        let colors: Vec<_> = (0..300).map(|_| stored_as(chan, &mut random)).collect();
        for compressed in [Some(false), Some(true), Some(true), None] {
            let picture = picture(&mut random, |random| *random.choice(&colors).unwrap());
            let mut options = as_plan9(chan, compressed);
            options.reduction.dither = random.bool();
            assert_round_trips(&mut random, &picture, options);
            assert_round_trips(&mut random, &picture, Plan9::default());
        }
    }
}

#[test]
fn every_picfile_layout_round_trips() {
    use PicfileType::{Bitmap, Dump, Runcode};
    let plain = [None, Some(Dump), Some(Runcode)];
    let mut random = Rng::with_seed(2);
    let translucent: Vec<_> = (0..300).map(|_| stored_as("r8g8b8a8", &mut random)).collect();
    let mut check = |chan, kinds: &[_], color: &dyn Fn(&mut Rng) -> Rgba| {
        for &kind in kinds.iter().cycle().take(24) {
            let mut options = Picfile::default();
            options.kind = kind;
            options.chan = random.bool().then_some(chan);
            let picture = picture(&mut random, color);
            assert_round_trips(&mut random, &picture, options);
        }
    };
    check(PicfileChan::M, &[None, Some(Bitmap)], &bilevel);
    check(PicfileChan::M, &plain, &any_gray);
    check(PicfileChan::Rgb, &plain, &opaque);
    check(PicfileChan::Rgba, &plain, &|random| *random.choice(&translucent).unwrap());
}

#[test]
fn every_miff_layout_round_trips() {
    use MiffCompression::{Rle, Zip};
    let gray_and_alpha = |random: &mut Rng| {
        let level = random.u8(..);
        [level, level, level, random.u8(..)]
    };
    let compressions = [None, Some(MiffCompression::None), Some(Zip), Some(Rle)];
    let mut random = Rng::with_seed(3);
    let mut check = |compressions: &[_], color: fn(&mut Rng) -> Rgba| {
        for &compression in compressions.iter().cycle().take(24) {
            let picture = picture(&mut random, color);
            assert_round_trips(&mut random, &picture, as_miff(compression));
        }
    };
    check(&compressions, opaque);
    check(&compressions, any_gray);
    check(&compressions[..3], any);
    check(&compressions[..3], gray_and_alpha);
}

#[test]
fn what_is_left_open_gives_the_smallest_file() {
    let mut random = Rng::with_seed(4);
    for _ in 0..30 {
        let color = random.choice([opaque, any_gray, bilevel]).unwrap();
        let (width, rgba) = picture(&mut random, color);
        let len = |encoding: Encoding| written(width, &rgba, encoding).len();

        let chan = field(&written(width, &rgba, Plan9::default()), "chan");
        let both = [true, false].map(|compressed| len(as_plan9(&chan, Some(compressed)).into()));
        assert_eq!(Some(len(Plan9::default().into())), both.into_iter().min());

        let all = [MiffCompression::None, MiffCompression::Rle, MiffCompression::Zip];
        let min = all.map(|compression| len(as_miff(Some(compression)).into())).into_iter().min();
        assert_eq!(Some(len(Miff::default().into())), min);
    }
}

#[test]
fn a_picture_of_many_bands_is_judged_by_its_last_pixel_too() {
    let mut rgba = vec![WHITE; 301 * 251];
    rgba[301 * 251 - 1] = [255, 0, 0, 51];
    for encoding in every_format() {
        assert!(pixels(&written(301, &rgba, encoding)) == rgba);
    }
}

#[test]
fn a_sequence_is_its_frames_joined() {
    let first = [BLACK, WHITE];
    let second = [rgb(1, 2, 3); 3];
    for encoding in every_format() {
        let file = encode(&[image(2, &first), image(1, &second)], encoding.clone()).unwrap();
        assert_eq!(pixels(&file), [&first[..], &second].concat());
        let apart = [written(2, &first, encoding.clone()), written(1, &second, encoding)];
        assert_eq!(file, apart.concat());
    }
}

#[test]
fn malformed_pictures_are_refused() {
    for encoding in every_format() {
        let refusal = |images: &[Image]| encode(images, encoding.clone()).unwrap_err();
        assert_eq!(refusal(&[]), EncodeError::NoPicture);
        for (width, height) in [(0, 1), (1, 0), (u32::MAX, 1)] {
            assert!(matches!(refusal(&[Image::new(width, height, &[])]), EncodeError::Size { .. }));
        }
        // The second picture's length in bytes wraps around to 4 in 32 bits.
        for (width, height) in [(2, 1), (1, (1 << 30) + 1)] {
            let error = refusal(&[image(1, &[BLACK]), Image::new(width, height, &BLACK)]);
            let expected =
                format!("the buffer has 4 bytes, but {width} by {height} pixels need 4 each");
            assert_eq!(error.to_string(), expected);
        }
    }
    let mut far = image(1, &[BLACK]);
    let mut origin = Origin::default();
    origin.y = i32::MAX;
    far.metadata.origin = Some(origin);
    assert_eq!(encode(&[far], Plan9::default()), Err(EncodeError::Origin));
}

fn every_format() -> [Encoding; 3] {
    [Plan9::default().into(), Picfile::default().into(), Miff::default().into()]
}
