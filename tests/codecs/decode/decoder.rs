//! `Decoder` over a plain `Read`, going to a frame, and decoding into the caller's buffer.

use std::io::{self, Cursor, Read};

use pixelrelic::{Decoder, ErrorKind, Options, Picture, PixelFormat, Result};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// A source that returns a few bytes at a time, and is interrupted before each read.
struct Pipe<'a> {
    rest: &'a [u8],
    read_len: usize,
    was_interrupted: bool,
}

impl Read for Pipe<'_> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        self.was_interrupted = !self.was_interrupted;
        if self.was_interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = target.len().min(self.read_len);
        self.rest.read(&mut target[..len])
    }
}

fn all_frames(decoder: Result<Decoder<impl Read>>) -> Result<Vec<Picture>, String> {
    let mut pictures = Vec::new();
    let outcome = decoder.and_then(|mut decoder| {
        while let Some(frame) = decoder.next_frame()? {
            pictures.push(frame.into_picture()?);
        }
        Ok(pictures)
    });
    outcome.map_err(|error| error.to_string())
}

fn dots() -> Vec<u8> {
    (0..3).flat_map(|x| tiny_miff(IM7, &format!("page=3x1+{x}+0"), &[x + 1; 3])).collect()
}

#[test]
fn a_source_that_cannot_seek_gives_what_the_whole_file_gives() {
    for (name, file) in specimens() {
        for file in [file, &gzip(file), &file[..file.len() * 2 / 3]] {
            for (options, read_len) in [(Options::default(), 7), (partial(), 5000)] {
                let pipe = Pipe { rest: file, read_len, was_interrupted: false };
                let whole = all_frames(Decoder::new(Cursor::new(file), options));
                assert!(all_frames(Decoder::from_stream(pipe, options)) == whole, "{name}");
            }
        }
    }
}

#[test]
fn an_endless_stream_gives_its_frames_as_they_come() {
    let frame = plan9("k8 0 0 100 100", &noise(10_000));
    let mut bytes = frame.iter().copied().cycle();
    let endless = Endless(|| bytes.next().unwrap());
    let mut decoder = Decoder::from_stream(endless, Options::default()).unwrap();
    let picture = decoder.seek_frame(50).unwrap().unwrap().into_picture().unwrap();
    assert_eq!((picture.frame, picture.rgba), (50, pixelrelic::decode(&frame).unwrap().rgba));
    assert_eq!(decoder.seek_frame(49).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(decoder.next_frame().unwrap().unwrap().number(), 51);
}

struct Endless<F>(F);

impl<F: FnMut() -> u8> Read for Endless<F> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        target.fill_with(&mut self.0);
        Ok(target.len())
    }
}

#[test]
fn any_frame_can_be_sought_in_any_order() {
    for file in [dots(), gzip(&dots())] {
        for options in [Options::default(), options(|options| options.coalesce = true)] {
            let expected = pictures(&file, options).unwrap();
            let mut decoder = Decoder::new(Cursor::new(&file), options).unwrap();
            for number in [2, 0, 1, 1, 7, 0, 2] {
                let picture =
                    decoder.seek_frame(number).unwrap().map(|frame| frame.into_picture().unwrap());
                assert_eq!(picture.as_ref(), expected.get(number as usize));
            }
        }
    }
}

#[test]
fn a_frame_is_decoded_into_the_callers_buffer() {
    let cut = miff(IM7, "columns=1 rows=2", &[1, 2, 3]);
    let mut deep = partial();
    deep.pixel_format = PixelFormat::Rgba16;
    let mut decoder = Decoder::new(Cursor::new(&cut), deep).unwrap();
    let mut frame = decoder.next_frame().unwrap().unwrap();
    let mut buffer = [9; 17];
    assert_eq!(frame.byte_len(), 16);
    assert_eq!(frame.read_into(&mut buffer[..15]).unwrap_err().kind(), ErrorKind::Limit);
    frame.read_into(&mut buffer).unwrap();
    assert_eq!(buffer, [1, 1, 2, 2, 3, 3, 255, 255, 0, 0, 0, 0, 0, 0, 0, 0, 9]);
    assert_eq!(frame.warnings().len(), 1);
}
