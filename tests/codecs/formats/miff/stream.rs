//! Zip, BZip and LZMA pixel data.

use std::io::Write;

use flate2::write::ZlibEncoder;
use pixelrelic::ErrorKind::{Corrupt, Truncated};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

const WIDTH: usize = 20;

fn frame(dialect: &str, compression: &str, rows: usize, data: &[u8]) -> Vec<u8> {
    miff(
        dialect,
        &format!("columns={WIDTH} rows={rows} colorspace=Gray compression={compression}"),
        data,
    )
}

/// Checks the frame's pixels, and that a frame after it is found.
#[track_caller]
fn check(frame: &[u8], levels: &[u8]) {
    let expected: Vec<_> = levels.iter().copied().map(gray).collect();
    assert!(pixels(frame) == expected);
    assert!(pixels(&frame.repeat(2)) == expected.repeat(2));
}

#[test]
fn chunks_are_not_rows() {
    let levels = noise(WIDTH * 9);
    for (name, stream) in
        [("Zip", zlib(&levels)), ("BZip", bzip(levels.chunks(WIDTH))), ("LZMA", xz(&levels))]
    {
        for chunk_len in [1, 2, 7, 33, 5000] {
            check(&frame(GM, name, 9, &chunked(&stream, chunk_len)), &levels);
        }
    }
}

#[test]
fn a_zip_stream_may_lack_its_end() {
    let levels = noise(WIDTH * 3);
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&levels).unwrap();
    encoder.flush().unwrap();
    check(&frame(IM6, "Zip", 3, &chunked(encoder.get_ref(), 16)), &levels);
}

#[test]
fn a_bzip_stream_may_lack_its_end() {
    let levels = noise(WIDTH * 3);
    let stream = bzip(levels.chunks(WIDTH));
    // The marker and the checksum after it take ten bytes.
    for missing in [1, 4, 7, 10] {
        check(&frame(IM6, "BZip", 3, &chunked(&stream[..stream.len() - missing], 16)), &levels);
    }
}

#[test]
fn an_lzma_stream_may_lack_its_end_but_not_fail_its_check() {
    let levels = noise(WIDTH * 3);
    let mut stream = xz(&levels);
    check(&frame(IM7, "LZMA", 3, &chunked(&stream[..stream.len() - 6], 16)), &levels);
    // Noise is stored uncompressed, so only the checksum can detect this change.
    stream[40] ^= 1;
    refusal(&frame(IM7, "LZMA", 3, &chunked(&stream, 16)), Corrupt, "the LZMA stream is damaged");
}

#[test]
fn a_bzip_block_may_be_randomised() {
    /// The first byte whose lowest bit bzip2 0.9.0 flips. The next lies past this picture.
    const FLIPPED: usize = 617;
    const CHECKSUM: std::ops::Range<usize> = 10..14;
    let levels = noise(WIDTH * 40);
    let mut randomised = levels.clone();
    randomised[FLIPPED] ^= 1;
    let mut stream = bzip([&randomised[..]]);
    stream[CHECKSUM].copy_from_slice(&bzip([&levels[..]])[CHECKSUM]);
    stream[CHECKSUM.end] |= 0x80;
    check(&frame(HISTORIC, "BZip", 40, &stream), &levels);
    check(&frame(IM6, "BZip", 40, &chunked(&stream[..stream.len() - 10], 99)), &levels);

    stream[CHECKSUM.start] ^= 1;
    refusal(&frame(HISTORIC, "BZip", 40, &stream), Corrupt, "BZip block is damaged");
}

#[test]
fn a_bare_stream_ends_where_the_next_frame_starts() {
    // The row counts put the end of the bzip2 stream at various bits of its last byte.
    for rows in 1..=16 {
        let levels = noise(WIDTH * rows);
        check(&frame(HISTORIC, "Zip", rows, &zlib(&levels)), &levels);
        check(&frame(HISTORIC, "BZip", rows, &bzip(levels.chunks(WIDTH))), &levels);
    }
}

#[test]
fn a_bzip_block_may_be_larger_than_its_contents() {
    let levels = noise(WIDTH * 5500);
    let picture = pixelrelic::decode(&frame(HISTORIC, "BZip", 5500, &bzip([&levels[..]]))).unwrap();
    assert!(picture.rgba.iter().step_by(4).eq(&levels));
}

#[test]
fn a_bzip_block_may_take_more_than_900_kb() {
    let levels = noise(WIDTH * 45_100);
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::best());
    encoder.write_all(&levels).unwrap();
    let stream = encoder.finish().unwrap();
    assert!(stream.len() > 905_000);
    let picture = pixelrelic::decode(&frame(HISTORIC, "BZip", 45_100, &stream)).unwrap();
    assert!(picture.rgba.iter().step_by(4).eq(&levels));
}

#[test]
fn an_oversized_bzip_block_of_nonsense_is_corrupt() {
    let block = |len, end: &[u8]| [&b"BZh91AY&SY"[..], &vec![0; len], end].concat();
    refusal(&frame(HISTORIC, "BZip", 1, &block(900_001, b"1AY&SY")), Corrupt, "is damaged");
    refusal(&frame(HISTORIC, "BZip", 1, &block(2_000_000, b"")), Corrupt, "no end");
}

#[test]
fn bytes_after_an_unfinished_stream_are_trailing() {
    let levels = noise(WIDTH);
    let stream = zlib(&levels);
    let file =
        frame(IM6, "Zip", 1, &[&chunked(&stream[..stream.len() - 4], 99)[..], b"junk!"].concat());
    assert_eq!(pixels(&file).len(), WIDTH);
    assert_eq!(sections(&inspect(&file).frames[0]).last(), Some(&("trailing bytes", 5)));
}

#[test]
fn a_stream_must_match_the_picture() {
    let levels = noise(WIDTH * 2);
    for (name, stream) in [("Zip", zlib(&levels)), ("BZip", bzip([&levels[..]]))] {
        let data = chunked(&stream, 16);
        refusal(&frame(GM, name, 1, &data), Corrupt, "more than the picture");
        refusal(&frame(GM, name, 3, &data), Corrupt, "ends before the picture");
        refusal(&frame(GM, name, 2, &data[..30]), Truncated, "pixel data");
    }
}

#[test]
fn checksums_are_verified() {
    let levels = noise(WIDTH);
    let mut zip = zlib(&levels);
    let mut bzip = bzip([&levels[..]]);
    *zip.last_mut().unwrap() ^= 1;
    bzip[10] ^= 1;
    refusal(&frame(HISTORIC, "Zip", 1, &zip), Corrupt, "Zip stream is damaged");
    refusal(&frame(HISTORIC, "BZip", 1, &bzip), Corrupt, "BZip block is damaged");
}

#[test]
fn a_chunk_that_other_programs_refuse_costs_a_warning_and_can_be_packed_again() {
    let keys = "columns=100 rows=20 compression=Zip";
    let stream = zlib(&noise(6000));
    // For rows of 300 bytes, ImageMagick and GraphicsMagick accept chunks of up to 903 bytes.
    let sound = miff(IM6, keys, &chunked(&stream, 903));
    let refused = miff(IM6, keys, &chunked(&stream, 904));
    let offset = sole_warning(&refused, "ImageMagick and GraphicsMagick refuse");
    assert_eq!(offset, miff(IM6, keys, &[]).len());

    let keep = |file: &[u8], compression| {
        let mut conversion = pixelrelic::convert::Conversion::to(as_miff(compression));
        conversion.keep = true;
        pixelrelic::convert(std::io::Cursor::new(file), &conversion).unwrap().bytes
    };
    let zip = Some(pixelrelic::encoding::MiffCompression::Zip);
    assert!(sound_pixels(&keep(&refused, zip)) == sound_pixels(&sound));
    assert!(keep(&refused, None) == refused);
    assert!(keep(&sound, zip) == sound);
}
