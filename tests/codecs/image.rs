//! The `image` feature.

use std::error::Error as _;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use image::metadata::LoopCount;
use image::{AnimationDecoder, DynamicImage, ImageDecoder as _, ImageError, ImageReader};
use pixelrelic::image::{ImageDecoder, register};
use pixelrelic::{Error, ErrorKind, Options};

use crate::support::*;

fn decoder(file: &[u8], options: Options) -> ImageDecoder<Cursor<&[u8]>> {
    ImageDecoder::new(Cursor::new(file), options).unwrap()
}

fn animation() -> Vec<u8> {
    let keys = "page=2x1+0+0 delay=3 ticks-per-second=60 iterations=4";
    [tiny_miff(IM7, keys, &[9; 3]), tiny_miff(IM7, "page=2x1+1+0 delay=20", &[7; 3])].concat()
}

#[test]
fn every_encoding_gives_the_pixels_of_decode() {
    for (name, file) in specimens() {
        let picture = pixelrelic::decode(file).unwrap();
        let image = DynamicImage::from_decoder(decoder(file, Options::default())).unwrap();
        assert_eq!((image.width(), image.height()), (picture.info.width, picture.info.height));
        assert_eq!(image.into_bytes(), picture.rgba, "{name}");
    }
}

#[test]
fn registered_formats_are_found_by_content() {
    register();
    register();
    let files = [
        plan9("k8 0 0 1 1", &[9]),
        plan9("x8r8g8b8 1000000 0 1000001 1", &[9; 4]),
        plan9_compressed("k8 0 0 1 1", &[(1, &[0x80, 9])]),
        picfile("dump", "WINDOW=0 0 1 1", &[9]),
        tiny_miff(IM7, "", &[9; 3]),
        b"id=GraphicsMagick version=1.0 columns=1 rows=1\n\x0c\n:\x1a\x09\x09\x09".to_vec(),
    ];
    for file in files {
        assert_eq!(image::load_from_memory(&file).unwrap().into_bytes(), gray(9));
    }
    assert!(matches!(image::load_from_memory(b"some other file"), Err(ImageError::Unsupported(_))));
}

#[test]
fn registered_formats_are_found_by_extension() {
    register();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/miff/im7-1x1-zip.miff");
    assert_eq!(image::image_dimensions(path).unwrap(), (1, 1));
}

#[test]
fn rows_lost_to_damage_are_cleared_in_the_callers_buffer() {
    let mut buffer = [1; 8];
    decoder(&plan9("k8 0 0 1 2", &[9]), partial()).read_image(&mut buffer).unwrap();
    assert_eq!(buffer, [9, 9, 9, 255, 0, 0, 0, 0]);
}

#[test]
fn frames_come_as_stored_or_composed_with_their_timing() {
    let file = animation();
    let frames = |options| {
        let frames = decoder(&file, options).into_frames().map(Result::unwrap);
        let describe = |frame: image::Frame| {
            (frame.left(), frame.delay().numer_denom_ms(), frame.into_buffer().into_raw())
        };
        frames.map(describe).collect::<Vec<_>>()
    };
    assert_eq!(
        frames(Options::default()),
        [(0, (50, 1), gray(9).to_vec()), (1, (200, 1), gray(7).to_vec())]
    );
    let composed = frames(options(|options| options.coalesce = true));
    assert_eq!(composed[1], (0, (200, 1), [gray(9), gray(7)].concat()));
    let count = decoder(&file, Options::default()).loop_count();
    assert!(matches!(count, LoopCount::Finite(count) if count.get() == 4));
}

#[test]
fn frames_end_after_the_first_error() {
    let file = animation();
    let frames = decoder(&file[..file.len() - 1], Options::default()).into_frames();
    assert_eq!(frames.take(9).map(|frame| frame.is_ok()).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn the_image_crates_limits_hold_for_every_frame() {
    register();
    let wide = miff(IM7, "columns=2 rows=1", &[0; 6]);
    let mut limits = image::Limits::default();
    limits.max_image_width = Some(1);

    let mut reader = ImageReader::new(Cursor::new(&wide)).with_guessed_format().unwrap();
    reader.limits(limits.clone());
    assert!(matches!(reader.decode(), Err(ImageError::Limits(_))));

    let file = [tiny_miff(IM7, "", &[0; 3]), wide].concat();
    let mut decoder = decoder(&file, Options::default());
    decoder.set_limits(limits).unwrap();
    assert!(matches!(decoder.into_frames().nth(1), Some(Err(ImageError::Limits(_)))));
}

#[test]
fn damage_keeps_its_kind_and_offset() {
    let cut = plan9("k8 0 0 1 2", &[9]);
    let error = DynamicImage::from_decoder(decoder(&cut, Options::default())).unwrap_err();
    let cause: &Error = error.source().unwrap().downcast_ref().unwrap();
    assert_eq!((cause.kind(), cause.offset()), (ErrorKind::Truncated, Some(61)));
}

#[test]
fn other_failures_keep_their_class() {
    struct Unplugged;
    impl Read for Unplugged {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    impl Seek for Unplugged {
        fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
            Ok(99)
        }
    }
    let error = ImageDecoder::new(Unplugged, Options::default()).unwrap_err();
    assert!(matches!(error, ImageError::IoError(error) if error.kind() == io::ErrorKind::TimedOut));

    let refusal = |file, options| ImageDecoder::new(Cursor::new(file), options).unwrap_err();
    let unknown_type = picfile("other", "WINDOW=0 0 1 1", &[0]);
    assert!(matches!(refusal(unknown_type, Options::default()), ImageError::Unsupported(_)));
    let no_room = options(|options| options.limits.max_pixels = 0);
    assert!(matches!(refusal(animation(), no_room), ImageError::Limits(_)));
}

#[test]
fn the_pixel_format_chooses_the_kind_of_image() {
    use pixelrelic::PixelFormat::{Rgba16, RgbaFloat};
    let file = tiny_miff(IM7, SINGLES, &singles(&[4.0, 0.25, 1.0 / 65535.0]));
    let deep = |format| decoder(&file, options(|options| options.pixel_format = format));
    let [words, floats] =
        [Rgba16, RgbaFloat].map(|format| DynamicImage::from_decoder(deep(format)).unwrap());
    assert_eq!(**words.as_rgba16().unwrap(), [65535, 16384, 1, 65535]);
    assert_eq!(floats.as_rgba32f().unwrap()[(0, 0)].0[..2], [4.0, 0.25]);
    assert_eq!(**deep(Rgba16).into_frames().next().unwrap().unwrap().buffer(), [255, 64, 0, 255]);
}
