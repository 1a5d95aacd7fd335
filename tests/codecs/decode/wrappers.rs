//! Files inside gzip, bzip2, xz and compress, and files of other formats.

use std::io::Cursor;

use pixelrelic::ErrorKind::{Corrupt, Truncated, UnknownFormat};
use pixelrelic::steps::{OpenFile, Progress};
use pixelrelic::{Format, Options, sniff};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;
use crate::trickle::check_streaming;

type Wrap = fn(&[u8]) -> Vec<u8>;

/// The wrappers whose streams mark their own end.
const WRAPPERS: [(&str, Wrap); 3] = [("gzip", gzip), ("bzip2", |file| bzip([file])), ("xz", xz)];

/// Builds a planar file, which is read out of order, and is longer than one piece of decompressed
/// content.
fn planar() -> Vec<u8> {
    picfile("pico", "WINDOW=0 0 400 250\nCHAN=rgb", &noise(1000).repeat(300))
}

#[test]
fn a_wrapped_file_opens_like_the_plain_one() {
    let mut files: Vec<_> =
        specimens().into_iter().map(|(_, file)| file.to_vec()).step_by(4).collect();
    files.extend([planar(), b"9 7\n0 9 glyphs\n".to_vec()]);
    for file in files {
        for (name, wrap) in WRAPPERS.into_iter().chain([("compress", compress as Wrap)]) {
            let wrapped = wrap(&file);
            assert!(
                pictures(&wrapped, Options::default()).unwrap()
                    == pictures(&file, Options::default()).unwrap()
            );
            assert_eq!(sniff(&wrapped), sniff(&file));

            let mut info = inspect(&wrapped);
            let outer = info.wrapper.take().unwrap();
            assert_eq!((&*outer.name, outer.byte_length), (name, wrapped.len() as u64));
            assert_eq!(info, inspect(&file));
        }
    }
}

#[test]
fn streams_end_to_end_are_one_file_and_padding_is_ignored() {
    let file = plan9("k8 0 0 2 1", &[1, 2]);
    for (name, wrap) in WRAPPERS {
        let wrapped = [wrap(&file[..7]), vec![0; 8], wrap(b""), wrap(&file[7..]), vec![0; 9]];
        assert_eq!(sound_pixels(&wrapped.concat()), [gray(1), gray(2)], "{name}");
        let frames = [wrap(&file), vec![0; 20_000], wrap(&file)];
        assert_eq!(sound_pixels(&frames.concat()).len(), 4, "{name}");
    }
}

#[test]
fn other_bytes_after_a_wrapper_cost_a_warning() {
    for (name, wrap) in WRAPPERS {
        let wrapped = wrap(&plan9("k8 0 0 1 1", &[1]));
        let file = [&wrapped[..], b"more"].concat();
        assert_eq!(sole_warning(&file, &format!("after the last {name} stream")), wrapped.len());
    }
}

#[test]
fn the_start_of_a_gzip_file_is_enough_to_sniff() {
    assert_eq!(sniff(&gzip(&plan9("k8 0 0 300 300", &noise(90_000)))[..4096]), Some(Format::Plan9));
}

#[test]
fn a_cut_wrapper_is_truncated_and_keeps_the_rows_before_the_cut() {
    let file = plan9("k8 0 0 100 20", &noise(2000));
    let whole = pixelrelic::decode(&file).unwrap().rgba;
    for wrapped in [gzip(&file), bzip(file.chunks(500)), xz(&file)] {
        let cut = &wrapped[..wrapped.len() * 2 / 3];
        assert_eq!(refusal(cut, Truncated, "wrapper"), cut.len());
        let picture = pictures(cut, partial()).unwrap().remove(0);
        assert_eq!(picture.rgba[..3000], whole[..3000]);
        assert!(picture.warnings[0].message.contains("wrapper"));
    }
}

#[test]
fn a_wrong_checksum_is_corrupt() {
    let mut wrapped = gzip(&plan9("k8 0 0 1 1", &[1]));
    let checksum = wrapped.len() - 8;
    wrapped[checksum] ^= 1;
    refusal(&wrapped, Corrupt, "the gzip stream is damaged");
    assert_eq!(pictures(&wrapped, partial()).unwrap()[0].rgba, gray(1));
}

/// The picture in the fixtures that compress(1) wrote: long runs, then noise that makes it clear
/// its dictionary, then a ramp.
fn compressed_levels() -> Vec<u8> {
    let level = |at: u32| match at / 200 {
        ..100 => (at / 3000) as u8,
        100..130 => (at.wrapping_mul(at).wrapping_mul(0x9e37_79b1) >> 28) as u8,
        _ => (at % 200) as u8,
    };
    (0..200 * 200).map(level).collect()
}

#[test]
fn the_files_of_compress_are_read_at_any_width_of_code() {
    let files: [&[u8]; 2] = [
        include_bytes!("../../fixtures/compress/10-bit-codes.pic.Z"),
        include_bytes!("../../fixtures/compress/16-bit-codes.pic.Z"),
    ];
    let expected: Vec<_> = compressed_levels().into_iter().map(gray).collect();
    for file in files {
        assert!(sound_pixels(file) == expected);
        check_streaming(file, Options::default());
    }
}

#[test]
fn version_2_of_compress_has_no_clear_code() {
    // The codes are 'a', 256 and 257: "a", "aa" and "aaa".
    let wrapped = [0x1f, 0x9d, 0x10, 0x61, 0x00, 0x06, 0x04];
    let mut file = OpenFile::new(Cursor::new(wrapped), Options::default()).unwrap();
    assert_eq!(file.poll_piece().unwrap(), Progress::Ready(Some(&b"aaaaaa"[..])));
}

#[test]
fn damage_to_a_compress_stream_is_located_and_spares_the_rows_before_it() {
    let wrapped = compress(&plan9("k8 0 0 100 20", &[7; 2000]));
    // The last of the 8 codes in these 9 bytes becomes 511, which is not in the dictionary yet.
    let group = 3 + 9 * 129;
    let mut damaged = wrapped.clone();
    damaged[group + 7] |= 0x80;
    damaged[group + 8] = 0xff;
    assert_eq!(refusal(&damaged, Corrupt, "the compress stream is damaged"), group + 8);
    assert!(pictures(&damaged, partial()).unwrap()[0].rgba.starts_with(&gray(7).repeat(900)));

    refusal(&wrapped[..=group], Truncated, "its compress wrapper");
    refusal(&wrapped[..group], Truncated, "the pixel data");
    refusal(&wrapped[..2], Truncated, "its compress wrapper");
    refusal(&[0x1f, 0x9d, 0x91, 0], Corrupt, "from 9 to 16 bits");
}

#[test]
fn a_wrapped_archive_is_refused_by_its_start() {
    let archive = [&[0; 257][..], b"ustar", &vec![0; 600_000]].concat();
    let wrapped = gzip(&archive);
    // Decompressing the file to its end would give a `Truncated` error instead.
    refusal(
        &wrapped[..wrapped.len() - 9],
        UnknownFormat,
        "inside the gzip wrapper seems to be a tar",
    );
    refusal(&gzip(b""), UnknownFormat, "wrapper is empty");
    refusal(&gzip(&wrapped), UnknownFormat, "another compressed file");
}

#[test]
fn other_formats_are_named() {
    let xbm = format!("#define x_width 16\nstatic char x_bits[] = {{ {} }};", "0x01, ".repeat(32));
    let cases: [(&[u8], &str); 10] = [
        (b"\x89PNG\r\n\x1a\n", "seems to be a PNG image"),
        (b"\xff\xd8\xff\xe0", "a JPEG image"),
        (b"\x53\x80\xf6\x34\x40", "a Softimage PIC"),
        (b"\x34\x12\x40\x01\xc8\0", "a PC Paint"),
        (b"\0\x09\x0f\xf0\x0f\xf0\x0f\xf0\x0f\xf0\0\0\x01a", "FPGA bitstream"),
        (b"id=MagickPixelCache\nmagick-signature=1\n", "(.mpc)"),
        (b"P6\n1 1\n255\n...", "a Netpbm image"),
        (b"BM\x3a\0\0\0\0\0\0\0", "a BMP image"),
        (xbm.as_bytes(), "an X bitmap"),
        (b"BMW is a make of car", "the file is not a"),
    ];
    for (file, words) in cases {
        assert_eq!(refusal(file, UnknownFormat, words), 0);
    }
}

#[test]
fn a_bzip_block_without_an_end_is_refused_as_early_inside_a_wrapper() {
    let stream = [&b"BZh91AY&SY"[..], &vec![0; 6 << 20], &bzip([&b"abc"[..]])[4..]].concat();
    let file = tiny_miff(HISTORIC, "compression=BZip", &stream);
    let [plain, wrapped] =
        [file.clone(), gzip(&file)].map(|file| pixelrelic::decode(&file).unwrap_err());
    assert_eq!(wrapped.to_string(), plain.to_string());
}
