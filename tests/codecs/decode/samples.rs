//! Stored samples, by pixel and by channel.

use std::io::Cursor;

use pixelrelic::Value::{Float, Integer};
use pixelrelic::{Decoder, ErrorKind, Options, Plane, Result, Samples, Value};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn pixel(file: &[u8], x: u32, y: u32) -> Result<Option<Vec<Value>>> {
    Decoder::new(Cursor::new(file), Options::default())?
        .next_stored_frame()?
        .unwrap()
        .into_pixel(x, y)
}

fn plane(file: &[u8], index: usize, options: Options) -> Result<Option<Plane>> {
    Decoder::new(Cursor::new(file), options)?.next_stored_frame()?.unwrap().into_channel(index)
}

fn samples(file: &[u8], index: usize) -> Samples {
    plane(file, index, Options::default()).unwrap().unwrap().samples
}

/// Checks the channels, written as `name:bits`, and the first pixel's values.
#[track_caller]
fn check(file: &[u8], channels: &str, values: &[Value]) {
    let describe = |channel: &pixelrelic::Channel| format!("{}:{}", channel.name, channel.bits);
    let found: Vec<_> = inspect(file).frames[0].channels.iter().map(describe).collect();
    assert_eq!(found.join(" "), channels);
    assert_eq!(pixel(file, 0, 0).unwrap().unwrap(), values);
}

#[test]
fn plan_9_samples_are_neither_widened_nor_inverted_nor_unpremultiplied() {
    let file = plan9("x1r5g5b5 0 0 1 1", &0b1_11110_00011_10001_u16.to_le_bytes());
    check(&file, "padding:1 red:5 green:5 blue:5", &[1, 30, 3, 17].map(Integer));
    check(&plan9("m8a8 0 0 1 1", &[51, 7]), "index:8 alpha:8", &[7, 51].map(Integer));
    check(&plan9("1 1 0 2 1", &[0b0001_0000]), "gray:2", &[Integer(1)]);
}

#[test]
fn picfile_samples_include_depth_and_unknown_letters() {
    let dump = |chan, data: &[u8]| picfile("dump", &format!("WINDOW=0 0 1 1\nCHAN={chan}"), data);
    let data = [&[9, 3][..], &(-2.5f32).to_le_bytes(), &[1, 2, 4]].concat();
    let values = [Integer(9), Integer(3), Float(-2.5), Integer(0x201), Integer(4)];
    check(&dump("raz...w.q", &data), "gray:8 alpha:8 z:32 w:16 q:8", &values);
    check(&dump("m\nCMAP=", &[5; 769]), "index:8", &[Integer(5)]);
    let video = picfile("ccir601", "WINDOW=0 0 2 1", &[1, 2, 3, 4]);
    check(&video, "Y:8 Cb:8 Cr:8", &[2, 1, 3].map(Integer));
    check(&picfile("binary", "WINDOW=0 0 1 1", &[1]), "black:1", &[Integer(1)]);
}

#[test]
fn miff_samples_keep_their_space_their_alpha_and_their_meta_channels() {
    let cmyk = tiny_miff(IM7, "colorspace=CMYK number-meta-channels=1", &[1, 2, 3, 4, 5]);
    check(&cmyk, "cyan:8 magenta:8 yellow:8 black:8 meta0:8", &[1, 2, 3, 4, 5].map(Integer));
    let runs =
        tiny_miff(IM6, "colorspace=Gray depth=16 matte=True compression=RLE", &[1, 2, 0, 3, 0]);
    check(&runs, "gray:16 opacity:16", &[0x102, 3].map(Integer));
    let indexed = tiny_miff(GM, "class=PseudoClass colors=300", &[&[0; 900][..], &[1, 2]].concat());
    check(&indexed, "index:16", &[Integer(258)]);
}

#[test]
fn an_unsupported_colour_space_still_has_samples() {
    let unknown = tiny_miff(IM6, "colorspace=ICtCp", &[1, 2, 3]);
    check(&unknown, "component0:8 component1:8 component2:8", &[1, 2, 3].map(Integer));
}

#[test]
fn each_precision_has_its_own_type() {
    let gray =
        |keys, data: &[u8]| samples(&tiny_miff(IM7, &format!("colorspace=Gray {keys}"), data), 0);
    assert_eq!(gray("depth=16 endian=LSB", &[1, 2]), Samples::U16(vec![0x201]));
    assert_eq!(gray("depth=32", &[1, 2, 3, 4]), Samples::U32(vec![0x0102_0304]));
    assert_eq!(gray("depth=64", &(u64::MAX - 1).to_be_bytes()), Samples::U64(vec![u64::MAX - 1]));
    assert_eq!(
        gray("depth=16 quantum:format=floating-point", &[0xc1, 0]),
        Samples::F32(vec![-2.5])
    );
    let double = gray("depth=64 quantum:format=floating-point", &0.1f64.to_be_bytes());
    assert_eq!(double, Samples::F64(vec![0.1]));
}

#[test]
fn pixels_and_channels_line_up_with_the_picture_in_every_encoding() {
    let levels = noise(70_001 * 3);
    let keys = |more| format!("columns=70001 rows=3 colorspace=Gray {more}");
    let files = [
        miff(GM, &keys("orientation=LeftBottom"), &levels),
        miff(GM, &keys("orientation=BottomRight compression=Zip"), &chunked(&zlib(&levels), 999)),
        picfile("pico", "WINDOW=0 0 401 300", &levels),
        plan9("k2 3 0 70002 3", &levels),
        plan9("k2 1 0 30 3000", &levels),
    ];
    let mut random = fastrand::Rng::with_seed(5);
    for file in files {
        let picture = pixelrelic::decode(&file).unwrap();
        let Samples::U8(values) = samples(&file, 0) else { panic!("expected bytes") };
        let scale = u8::MAX / (u8::MAX >> (8 - picture.info.channels[0].bits));
        assert!(values.iter().flat_map(|value| gray(value * scale)).eq(picture.rgba));

        let width = picture.info.width;
        let height = picture.info.height;
        for (x, y) in [(0, 0), (width - 1, height - 1), (random.u32(..width), random.u32(..height))]
        {
            let expected = Integer(values[(y * width + x) as usize].into());
            assert_eq!(pixel(&file, x, y).unwrap().unwrap(), [expected]);
        }
        assert_eq!(
            [pixel(&file, width, 0).unwrap(), pixel(&file, 0, height).unwrap()],
            [None, None]
        );
        assert_eq!(plane(&file, 1, Options::default()).unwrap(), None);
    }
}

#[test]
fn damage_spares_the_samples_before_it() {
    for (kind, data) in [("dump", &[7][..]), ("runcode", &[0, 7])] {
        let file = picfile(kind, "WINDOW=0 0 1 2", data);
        assert_eq!(pixel(&file, 0, 0).unwrap().unwrap(), [Integer(7)]);
        assert_eq!(pixel(&file, 0, 1).unwrap_err().kind(), ErrorKind::Truncated);
        assert_eq!(plane(&file, 0, Options::default()).unwrap_err().kind(), ErrorKind::Truncated);
        let kept = plane(&file, 0, partial()).unwrap().unwrap();
        assert_eq!((kept.samples, kept.warnings.len()), (Samples::U8(vec![7, 0]), 1));
    }
}

#[test]
fn the_next_frame_follows_a_probe() {
    let file =
        [picfile("dump", "WINDOW=0 0 2 1", &[1, 2]), picfile("dump", "WINDOW=0 0 1 1", &[3])];
    let mut decoder = Decoder::new(Cursor::new(file.concat()), Options::default()).unwrap();
    decoder.next_stored_frame().unwrap().unwrap().into_pixel(0, 0).unwrap();
    assert_eq!(decoder.next_frame().unwrap().unwrap().into_picture().unwrap().rgba, gray(3));
}
