//! Files that are read as they arrive, from a stream or out of a wrapper.

use std::io::{self, Cursor};

use pixelrelic::convert::{Conversion, ConvertError, FrameChoice, LossKind, Target};
use pixelrelic::encoding::Miff;
use pixelrelic::steps::{FrameEvent, Goal, Output, Progress, Reader};
use pixelrelic::{Decoder, ErrorKind, Limit, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;
use crate::trickle::{Trickle, check_streaming, paint};

type Wrap = fn(&[u8]) -> Vec<u8>;

const WRAPPERS: [Wrap; 4] = [gzip, |file| bzip(file.chunks(3000)), xz, compress];

/// A grey frame in each encoding that is read as it arrives.
fn frames_of(width: usize, height: usize) -> [Vec<u8>; 6] {
    let levels = noise(width * height);
    let keys = |compression| {
        format!("columns={width} rows={height} colorspace=Gray compression={compression}")
    };
    [
        plan9(&format!("k8 0 0 {width} {height}"), &levels),
        plan9_literal(width, &levels),
        picfile("dump", &format!("WINDOW=0 0 {width} {height}"), &levels),
        miff(GM, &keys("None"), &levels),
        miff(GM, &keys("RLE"), &levels.iter().flat_map(|&level| [level, 0]).collect::<Vec<_>>()),
        miff(GM, &keys("Zip"), &chunked(&zlib(&levels), 999)),
    ]
}

fn stalling(file: &[u8]) -> Trickle<'_> {
    let mut stream = Trickle::new(file, 700);
    stream.end_error = Some(io::ErrorKind::WouldBlock);
    stream
}

#[test]
fn a_stream_gives_what_the_whole_file_does_however_it_is_cut_up() {
    let mut random = fastrand::Rng::with_seed(21);
    let limited = options(|options| options.limits.max_pixels = 80_000);
    let specimens = specimens().into_iter().map(|(_, file)| file.to_vec());
    for sound in specimens.chain(frames_of(300, 250)) {
        for round in 0..if sound.len() < 20_000 { 12 } else { 4 } {
            let mut file = sound.repeat(random.usize(1..=3));
            if round % 4 == 3 {
                file = random.choice(WRAPPERS).unwrap()(&file);
            }
            let at = random.usize(..file.len());
            match random.u8(..5) {
                0 => file.truncate(at),
                1 => file[at] = random.u8(..),
                2 => drop(file.remove(at)),
                3 => file.extend(noise(at % 300)),
                _ => {}
            }
            let mut options = limited;
            options.coalesce = random.bool();
            options.details = random.bool();
            check_streaming(&file, options);
        }
    }
}

#[test]
fn a_frame_is_handed_over_when_the_stream_pauses_at_its_end() {
    for frame in frames_of(3, 2).into_iter().chain(frames_of(200, 100)) {
        let file = frame.repeat(3);
        let expected = pixelrelic::decode(&frame).unwrap();
        let stream = stalling(&file);
        let (mut reader, _) = Reader::new(stream.open(partial()).unwrap()).unwrap();
        assert!(stream.complete(|| reader.poll_frame(Goal::Exactly(2), Output::Rgba)).unwrap());
        let mut rgba = vec![0; expected.rgba.len()];
        while let Ok(event) = stream.complete(|| reader.poll()) {
            assert!(event != FrameEvent::End, "only what follows a frame completes its report");
            if event == FrameEvent::Band {
                paint(&reader.band(), &mut rgba);
            }
        }
        assert!(reader.hand_over() && reader.poll().unwrap() == Progress::Ready(FrameEvent::End));
        assert!(rgba == expected.rgba);
        assert_eq!(reader.report().info.sections.last().unwrap().end, file.len() as u64);
    }
}

#[test]
fn inside_a_wrapper_a_frame_is_handed_over_only_after_the_checksum() {
    let wrapped = gzip(&plan9("k8 0 0 100 100", &noise(10_000)));
    for (missing, is_handed_over) in [(8, false), (1, false), (0, true)] {
        let stream = stalling(&wrapped[..wrapped.len() - missing]);
        let (mut reader, _) = Reader::new(stream.open(Options::default()).unwrap()).unwrap();
        stream.complete(|| reader.poll_frame(Goal::Exactly(0), Output::Rgba)).unwrap();
        while stream.complete(|| reader.poll()).is_ok() {}
        assert_eq!(reader.hand_over(), is_handed_over, "{missing}");
    }
}

#[test]
fn the_rows_that_have_come_are_previewed_and_the_frame_is_not_handed_over() {
    for frame in frames_of(200, 100) {
        let expected = pixelrelic::decode(&frame).unwrap().rgba;
        let stream = stalling(&frame[..frame.len() / 2]);
        let (mut reader, _) = Reader::new(stream.open(Options::default()).unwrap()).unwrap();
        stream.complete(|| reader.poll_frame(Goal::Exactly(0), Output::Rgba)).unwrap();
        while stream.complete(|| reader.poll()).is_ok() {}
        let band = reader.preview().unwrap();
        assert!((45 * 200..=50 * 200).contains(&band.pixels()), "{}", band.pixels());
        assert!(expected.starts_with(band.slices().next().unwrap().1));
        assert!(reader.preview().is_none() && !reader.hand_over());
    }
}

#[test]
fn the_bytes_of_earlier_frames_are_let_go_of() {
    for frame in frames_of(200, 100) {
        let file = frame.repeat(30);
        let mut last = Conversion::to(Target::Png);
        last.frames = FrameChoice::One(29);
        let streams = [(); 4].map(|()| Trickle::new(&file, 3000));
        assert_eq!(streams[0].frames(0, partial()).len(), 30);
        assert_eq!(streams[1].inspect(partial()).unwrap().frames.len(), 30);
        streams[2].convert(&last, false).unwrap();
        let (_, outcomes) = streams[3].convert(&Conversion::to(Target::Png), false).unwrap();
        assert!(outcomes[0].contains("only the first of 30 frames"));
        for stream in streams {
            assert!(stream.max_buffered.get() < frame.len() + 12_000, "{:?}", stream.max_buffered);
        }
    }
}

#[test]
fn neither_a_long_plain_frame_nor_what_trails_it_is_held() {
    let file = [plan9("k8 0 0 1000 1000", &vec![7; 1_000_000]), noise(1_000_000)].concat();
    for options in [Options::default(), partial()] {
        let streams = [(); 2].map(|()| Trickle::new(&file, 3000));
        assert!(streams[0].frames(0, options)[0].1.contains("1000000 bytes are left over"));
        assert_eq!(streams[1].inspect(options).unwrap().byte_length, file.len() as u64);
        assert!(streams.iter().all(|stream| stream.max_buffered.get() < 100_000));
    }
}

#[test]
fn a_long_header_is_not_read_again_for_every_byte() {
    let file = tiny_miff(GM, &format!("label={{{}}}", "x".repeat(300_000)), &[1, 2, 3]);
    let stream = Trickle::new(&file, 20_000);
    assert_eq!(stream.frames(0, Options::default())[0].0, rgb(1, 2, 3));
    assert!(stream.bytes_read.get() < 8 * file.len(), "{:?}", stream.bytes_read);
}

#[test]
fn a_stream_that_breaks_off_between_frames_is_no_sound_file() {
    let file = plan9("k8 0 0 1 1", &[5]).repeat(2);
    let [mut strict, mut tolerant] = [(); 2].map(|()| Trickle::new(&file, 9));
    strict.end_error = Some(io::ErrorKind::ConnectionAborted);
    tolerant.end_error = Some(io::ErrorKind::ConnectionAborted);
    let error = strict.inspect(Options::default()).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Truncated, Some(122)));
    let frames = tolerant.frames(0, partial());
    assert_eq!(frames[1].0, gray(5));
    assert!(frames[1].1.contains("the stream was interrupted (at byte 122)"));
}

#[test]
fn a_large_frame_starts_early_and_is_still_refused_as_too_short() {
    let keys = "columns=3000 rows=3000 colorspace=Gray colors=2 class=PseudoClass";
    let file = miff(GM, keys, &[&[0; 6][..], &vec![9; 100_000]].concat());
    let [whole, stream] = [0, 3000].map(|max_piece_len| Trickle::new(&file, max_piece_len));
    let expected = whole.frames(0, Options::default());
    assert!(expected[0].1.contains("Truncated"), "and not for its bad index");
    assert_eq!(stream.frames(0, Options::default()), expected);

    let stream = stalling(&file[..20_000]);
    let (mut reader, _) = Reader::new(stream.open(Options::default()).unwrap()).unwrap();
    assert!(stream.complete(|| reader.poll_frame(Goal::Exactly(0), Output::Rgba)).unwrap());
}

#[test]
fn a_wrapper_is_unwrapped_only_as_far_as_it_is_read() {
    let frame = plan9("k8 0 0 100 100", &[3; 10_000]);
    let rest = vec![0; 1 << 20];
    let mut limited = options(|options| options.limits.max_unwrapped_bytes = 300_000);
    limited.limits.max_pixels = 10_000;
    let first_of = |file: &[u8]| {
        let mut decoder = Decoder::new(Cursor::new(file), limited)?;
        decoder.next_frame()?.unwrap().into_picture()
    };
    for wrap in [gzip, |file: &[u8]| bzip([file]), xz] {
        assert_eq!(first_of(&wrap(&frame.repeat(100))).unwrap().rgba, gray(3).repeat(10_000));
        let error = first_of(&wrap(&plan9("k8 0 0 9999 9999", &rest))).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::MaxPixels));
        let error = first_of(&wrap(&[&frame[..], &rest].concat())).unwrap_err();
        assert_eq!(
            (error.limit(), error.offset()),
            (Some(Limit::MaxUnwrappedBytes), Some(300_000))
        );
    }
}

#[test]
fn counting_the_frames_that_are_left_out_never_costs_the_first() {
    let loss_of = |file: &[u8], reading| {
        let mut conversion = Conversion::to(Target::Png);
        conversion.reading = reading;
        let [whole, stream] = [0, 3000].map(|max_piece_len| {
            Trickle::new(file, max_piece_len).convert(&conversion, false).unwrap()
        });
        assert!(whole == stream && whole.0.starts_with(b"\x89PNG"));
        whole.1.concat()
    };
    let frames = plan9("k8 0 0 100 100", &[3; 10_000]).repeat(100);
    let few = options(|options| options.limits.max_frames = 5);
    assert!(loss_of(&frames, few).contains("only the first of at least 6 frames"));
    let short = options(|options| options.limits.max_unwrapped_bytes = 300_000);
    assert!(loss_of(&gzip(&frames), short).contains("only the first of at least 30 frames"));

    // The 65th frame is the first to start past 64 MiB.
    let long = gzip(&plan9("k8 0 0 1024 1024", &vec![3; 1 << 20])).repeat(100);
    assert!(loss_of(&long, Options::default()).contains("only the first of at least 65 frames"));
}

#[test]
fn a_part_that_is_past_a_limit_is_refused_before_it_has_all_come() {
    let rest = vec![1; 9 << 20];
    for (keys, limit) in [
        ("class=PseudoClass colors=900000000", Limit::MaxHeaderBytes),
        ("profile-icc=900000000", Limit::MaxProfileBytes),
    ] {
        let file = tiny_miff(GM, keys, &rest);
        let mut stream = Trickle::new(&file, 1 << 20);
        stream.end_error = Some(io::ErrorKind::WouldBlock);
        assert_eq!(stream.inspect(Options::default()).unwrap_err().limit(), Some(limit));
    }
}

#[test]
fn a_wrong_checksum_after_the_frame_that_is_converted_is_still_met() {
    let mut wrapped = gzip(&plan9("k8 0 0 1 1", &[1]).repeat(9));
    let checksum = wrapped.len() - 8;
    wrapped[checksum] ^= 1;
    let mut conversion = Conversion::to(Target::Png);
    let outcome = pixelrelic::convert(Cursor::new(&wrapped), &conversion);
    assert!(
        matches!(outcome, Err(ConvertError::Read(error)) if error.kind() == ErrorKind::Corrupt)
    );
    conversion.reading.partial = true;
    let converted = pixelrelic::convert(Cursor::new(&wrapped), &conversion).unwrap();
    assert!(converted.warnings[0].reason.starts_with("the gzip stream is damaged"));
    conversion.frames = FrameChoice::One(2);
    let converted = pixelrelic::convert(Cursor::new(&wrapped), &conversion).unwrap();
    assert_eq!(converted.losses[0].kind, LossKind::Damage);
}

#[test]
fn a_conversion_that_stops_before_the_checksum_says_so() {
    let wrapped = gzip(&plan9("k8 0 0 100 100", &[3; 10_000]).repeat(100));
    let mut conversion = Conversion::to(Target::Png);
    conversion.frames = FrameChoice::One(0);
    let warnings = |conversion: &Conversion| {
        pixelrelic::convert(Cursor::new(&wrapped), conversion).unwrap().warnings
    };
    assert_eq!(warnings(&conversion), []);
    conversion.reading.limits.max_unwrapped_bytes = 300_000;
    assert!(warnings(&conversion)[0].reason.starts_with("the gzip wrapper is not verified"));
}

#[test]
fn too_much_work_is_refused_before_the_first_frame_of_a_file_at_hand() {
    let frame = tiny_miff(GM, "page=100x100+0+0", &[1, 2, 3]);
    let mut conversion = Conversion::to(Miff::default());
    conversion.reading.coalesce = true;
    conversion.reading.limits.max_decoded_bytes = 10 * 40_000;
    assert!(Trickle::new(&frame.repeat(10), 0).convert(&conversion, true).is_ok());

    let file = frame.repeat(50);
    let on_the_way = Trickle::new(&file, 100).convert(&conversion, true).unwrap_err();
    for file in [gzip(&file), file] {
        let whole = Trickle::new(&file, 0);
        let file = whole.open(conversion.reading).unwrap();
        let mut converter =
            pixelrelic::steps::Converter::new(file, conversion.clone(), true).unwrap();
        let error = std::iter::repeat_with(|| converter.poll(&mut NoRoom)).find_map(Result::err);
        assert_eq!(error.unwrap().to_string(), on_the_way.to_string());
    }
}

/// A store that fails the test if a frame is started.
struct NoRoom;

impl pixelrelic::steps::Store for NoRoom {
    fn allocate(&mut self, _: u64) -> bool {
        panic!("a frame was begun")
    }

    fn write(&mut self, _: u64, _: &[u8]) {}

    fn read(&mut self, _: u64, _: &mut [u8]) {}

    fn append(&mut self, _: usize, _: &[u8]) {}
}
