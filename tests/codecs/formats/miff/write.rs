//! Writing MIFF. The real programs read such files in `tests/package/magick.test.mjs`.

use pixelrelic::encoding::MiffCompression::{Rle, Zip};
use pixelrelic::encoding::{EncodeError, Image, Miff, MiffCompression};
use pixelrelic::{Animation, Options, Picture, Resolution, Unit, encode};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn rewritten(file: &[u8], options: Options) -> Vec<u8> {
    let pictures = pictures(file, options).unwrap();
    encode(&pictures.iter().map(Image::from).collect::<Vec<_>>(), Miff::default()).unwrap()
}

#[test]
fn a_frame_is_its_header_and_packets() {
    let header = "id=ImageMagick  version=1.0\nclass=DirectClass  colors=0  matte=False\n\
        columns=3  rows=1  depth=8\ncolorspace=sRGB\ncompression=RLE\n\x0c\n:\x1a";
    let file = written(3, &[rgb(1, 2, 3), rgb(1, 2, 3), WHITE], as_miff(Some(Rle)));
    assert_eq!(file, [header.as_bytes(), &[1, 2, 3, 1, 255, 255, 255, 0]].concat());
}

#[test]
fn the_layout_is_the_smallest_that_every_program_reads() {
    let many: Vec<_> = (0..257_u16).map(|n| rgb(1, n as u8, (n >> 8) as u8)).collect();
    for (rgba, compression, expected) in [
        (vec![gray(1); 9], Rle, "gray"),
        (vec![[1, 1, 1, 0]; 9], Zip, "gray alpha"),
        (many[..256].repeat(2), Zip, "index"),
        (vec![[1, 2, 3, 4]; 9], MiffCompression::None, "index alpha"),
        (many[..256].repeat(2), Rle, "red green blue"),
        (many[..256].to_vec(), Zip, "red green blue"),
        (many.repeat(9), Zip, "red green blue"),
        (vec![[1, 2, 3, 4]], Zip, "red green blue alpha"),
    ] {
        let frame = inspect(&written(1, &rgba, as_miff(Some(compression)))).frames.swap_remove(0);
        let names: Vec<_> = frame.channels.iter().map(|channel| &*channel.name).collect();
        assert_eq!(names.join(" "), expected);
    }
}

#[test]
fn alpha_is_never_written_as_rle() {
    let translucent = [[0, 0, 0, 254]; 2];
    let frames = [image(1, &[BLACK]), image(2, &translucent)];
    assert_eq!(encode(&frames, as_miff(Some(Rle))), Err(EncodeError::AlphaInRle));
    assert_ne!(field(&written(2, &translucent, Miff::default()), "compression"), "RLE");
    assert_eq!(field(&written(9, &[BLACK; 9], Miff::default()), "compression"), "RLE");
}

#[test]
fn zip_chunks_fit_the_readers_and_the_last_has_pixels() {
    // Noise does not compress, so these heights end the stream at every offset in a chunk.
    for height in 1000..1520 {
        let rgba: Vec<_> = noise(height).into_iter().map(gray).collect();
        let file = written(1, &rgba, as_miff(Some(Zip)));
        let mut rest = &file[inspect(&file).frames[0].sections[0].end as usize..];
        while let Some((len, after)) = rest.split_first_chunk() {
            let len = u32::from_be_bytes(*len) as usize;
            assert!((32..=600).contains(&len), "{height}: {len}");
            rest = &after[len..];
        }
    }
}

#[test]
fn timing_is_in_hundredths_wherever_that_is_exact() {
    let timing = |delay, ticks| {
        let mut image = image(1, &[BLACK]);
        image.metadata.animation = Some(Animation::new(delay, ticks));
        let file = encode(&[image], Miff::default()).unwrap();
        [field(&file, "delay"), field(&file, "ticks-per-second")].join("/")
    };
    assert_eq!([timing(70, 1000), timing(1, 25), timing(3, 0)], ["7/100", "4/100", "3/100"]);
    assert_eq!([timing(1, 30), timing(u32::MAX, 1)], ["1/30", "4294967295/1"]);
}

#[test]
fn an_animation_plays_the_same_whether_it_was_read_as_stored_or_composed() {
    let composed = options(|options| options.coalesce = true);
    let frame = |keys: &str, level| {
        tiny_miff(GM, &format!("matte=True iterations=3 {keys}"), &[level, 0, 0, 200])
    };
    let original = [
        frame("page=3x1+0+0 delay=5 dispose=None", 1),
        frame("page=+1+0 delay=6 dispose=Previous", 2),
        frame("page=3x1+2+0 delay=7 dispose=Background", 3),
        frame("page=3x1-1+0 delay=8", 4),
    ]
    .concat();
    let played = |file: &[u8]| {
        let shown = |Picture { rgba, info, .. }| {
            (rgba, info.animation.map(|timing| (timing.delay, timing.iterations)))
        };
        pictures(file, composed).unwrap().into_iter().map(shown).collect::<Vec<_>>()
    };
    for options in [Options::default(), composed] {
        assert_eq!(played(&rewritten(&original, options)), played(&original));
    }
}

#[test]
fn composed_frames_without_timing_are_not_composed_again() {
    let composed = options(|options| options.coalesce = true);
    let original = [1, 200].map(|red| tiny_miff(GM, "matte=True", &[red, 0, 0, 128])).concat();
    let last = |file: &[u8]| pictures(file, composed).unwrap().remove(1).rgba;
    assert_eq!(last(&rewritten(&original, composed)), last(&original));
}

#[test]
fn the_resolution_is_turned_with_the_pixels() {
    let resolution = |orientation: &str, orient| {
        let keys = format!("units=PixelsPerCentimeter resolution=28.05x100 {orientation}");
        let reading = options(|options| options.orient = orient);
        inspect(&rewritten(&tiny_miff(IM7, &keys, &[1, 2, 3]), reading)).frames[0].resolution
    };
    let [stored, swapped] = [(28.05, 100.0), (100.0, 28.05)]
        .map(|(x, y)| Some(Resolution::new(x, y, Some(Unit::Centimeter))));
    assert_eq!(resolution("", true), stored);
    assert_eq!(resolution("orientation=BottomRight", true), stored);
    assert_eq!(resolution("orientation=RightTop", true), swapped);
    assert_eq!(resolution("orientation=RightTop", false), stored);
}
