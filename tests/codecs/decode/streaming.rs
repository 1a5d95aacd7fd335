//! Bands, and how much of a source is read.

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use pixelrelic::{Decoder, ErrorKind, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// A source whose reads are decided by a function of the length asked for.
struct Metered<'a, F>(Cursor<&'a [u8]>, F);

impl<F: FnMut(usize) -> io::Result<usize>> Read for Metered<'_, F> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let count = self.1(target.len())?;
        self.0.read(&mut target[..count])
    }
}

impl<F> Seek for Metered<'_, F> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}

#[test]
fn the_size_of_reads_never_changes_the_result() {
    let mut random = fastrand::Rng::with_seed(2);
    for (name, file) in specimens() {
        let expected = pictures(file, Options::default()).unwrap();
        for max in [1, 7, 300] {
            let source = Metered(Cursor::new(file), |wanted: usize| match random.usize(..=max) {
                0 => Err(io::ErrorKind::Interrupted.into()),
                count => Ok(count.min(wanted)),
            });
            assert!(read_all(source, Options::default()).unwrap() == expected, "{name}");
        }
    }
}

#[test]
fn a_failing_source_is_not_damage() {
    let file = plan9("k8 0 0 100 100", &[0; 10_000]);
    let mut outcomes = [Ok(4096), Err(io::Error::other("unplugged"))].into_iter();
    let error =
        read_all(Metered(Cursor::new(&file), |_| outcomes.next().unwrap()), partial()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "unplugged");
}

#[test]
fn every_encoding_carries_on_across_bands_and_pieces_of_rows() {
    for (width, height) in [(700, 120), (70_001, 2)] {
        let levels: Vec<u8> =
            (0..height).flat_map(|y| (0..width).map(move |x| (x / 7 + y) as u8)).collect();
        let runs = || {
            levels
                .chunks(width)
                .flat_map(|row| row.chunks(7))
                .map(|run| [run.len() as u8 - 1, run[0]])
        };
        let window = format!("WINDOW=0 0 {width} {height}");
        let keys = |compression| {
            format!("columns={width} rows={height} colorspace=Gray compression={compression}")
        };

        let files = [
            plan9_literal(width, &levels),
            picfile("runcode", &window, &runs().flatten().collect::<Vec<_>>()),
            picfile("pico", &format!("{window}\nCHAN=rgb"), &levels.repeat(3)),
            miff(
                GM,
                &keys("RLE"),
                &runs().flat_map(|[count, level]| [level, count]).collect::<Vec<_>>(),
            ),
            miff(GM, &keys("Zip"), &chunked(&zlib(&levels), 999)),
        ];
        for (index, file) in files.iter().enumerate() {
            assert!(pixels(file).into_iter().eq(levels.iter().copied().map(gray)), "file {index}");
        }
    }
}

#[test]
fn a_long_row_that_starts_inside_a_byte_comes_in_small_bands() {
    let bytes = noise(20_000);
    let file = plan9("k1 3 0 159995 1", &bytes);
    let bits =
        bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| gray((byte >> bit & 1) * 255)));
    assert!(pixels(&file).into_iter().eq(bits.skip(3).take(159_992)));

    let mut decoder = Decoder::new(Cursor::new(&file), Options::default()).unwrap();
    let mut frame = decoder.next_frame().unwrap().unwrap();
    while let Some(band) = frame.next_band().unwrap() {
        assert!(band.rgba.len() <= 256 << 10);
    }
}

#[test]
fn a_frame_may_be_left_half_read() {
    let levels = noise(300 * 300);
    let keys = "columns=300 rows=300 colorspace=Gray compression=Zip";
    let file =
        [miff(GM, keys, &chunked(&zlib(&levels), 999)), miff(GM, "columns=1 rows=1", &[1, 2, 3])]
            .concat();
    let mut decoder = Decoder::new(Cursor::new(&file), Options::default()).unwrap();
    assert!(decoder.next_frame().unwrap().unwrap().next_band().unwrap().unwrap().height < 300);
    assert_eq!(decoder.next_frame().unwrap().unwrap().into_picture().unwrap().rgba, rgb(1, 2, 3));
}

#[test]
fn later_frames_and_skipped_pixels_are_not_read() {
    let frame = miff(GM, "columns=1000 rows=1000 colorspace=Gray", &vec![0; 1_000_000]);
    let file = frame.repeat(3);
    let asked = Cell::new(0);
    let source = || {
        asked.set(0);
        Metered(Cursor::new(&file), |wanted| {
            asked.set(asked.get() + wanted);
            Ok(wanted)
        })
    };

    let mut decoder = Decoder::new(source(), Options::default()).unwrap();
    decoder.next_frame().unwrap().unwrap().into_picture().unwrap();
    assert!(asked.get() < frame.len() * 101 / 100, "{asked:?}");

    assert_eq!(pixelrelic::inspect(source(), Options::default()).unwrap().frames.len(), 3);
    assert!(asked.get() < file.len() / 100, "{asked:?}");
}

#[test]
fn hopping_over_short_chunks_does_not_take_a_read_for_each() {
    let chunks = 2000;
    let file =
        miff(GM, "columns=9 rows=9 compression=Zip", &chunked(&vec![0; chunks * 8000], 8000));
    let mut reads = 0;
    let source = Metered(Cursor::new(&file), |wanted| {
        reads += 1;
        Ok(wanted)
    });
    pixelrelic::inspect(source, Options::default()).unwrap();
    assert!(reads < chunks / 3, "{reads}");
}

#[cfg(not(target_arch = "wasm32"))]
#[test]
fn a_decoder_can_move_to_another_thread() {
    let decoder = Decoder::new(Cursor::new(plan9("k8 0 0 1 1", &[0])), Options::default()).unwrap();
    let format = std::thread::spawn(move || decoder.format()).join().unwrap();
    assert_eq!(format, pixelrelic::Format::Plan9);
}
