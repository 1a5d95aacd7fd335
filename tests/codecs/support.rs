//! File builders and shorthands.

use std::io::{Cursor, Write};

use flate2::write::{GzEncoder, ZlibEncoder};
use lzma_rust2::{CheckType, XzOptions, XzWriter};
use pixelrelic::encoding::{Encoding, Image, Miff, MiffCompression, Plan9};
use pixelrelic::{
    Decoder, ErrorKind, FileInfo, FrameInfo, Options, Picture, PixelFormat, Result, Samples,
};

pub(crate) type Rgba = [u8; 4];

pub(crate) const BLACK: Rgba = gray(0);
pub(crate) const WHITE: Rgba = gray(255);

pub(crate) const fn gray(level: u8) -> Rgba {
    rgb(level, level, level)
}

pub(crate) const fn rgb(red: u8, green: u8, blue: u8) -> Rgba {
    [red, green, blue, 255]
}

pub(crate) fn columns(words: &str) -> Vec<u8> {
    words.split(' ').flat_map(|word| format!("{word:>11} ").into_bytes()).collect()
}

/// Builds a Plan 9 image. `header` is the channels and the four coordinates.
pub(crate) fn plan9(header: &str, rows: &[u8]) -> Vec<u8> {
    [&columns(header), rows].concat()
}

/// Builds a compressed Plan 9 image. Each block is the y coordinate that it ends at, and its codes.
pub(crate) fn plan9_compressed(header: &str, blocks: &[(i64, &[u8])]) -> Vec<u8> {
    let mut file = [b"compressed\n", &columns(header)[..]].concat();
    for (bottom, codes) in blocks {
        file.extend(columns(&format!("{bottom} {}", codes.len())));
        file.extend(*codes);
    }
    file
}

/// A compressed grey image, with a block of literals for each row.
pub(crate) fn plan9_literal(width: usize, levels: &[u8]) -> Vec<u8> {
    let literals = |row: &[u8]| {
        row.chunks(128).flat_map(|run| [&[127 + run.len() as u8], run].concat()).collect()
    };
    let codes: Vec<Vec<u8>> = levels.chunks(width).map(literals).collect();
    let blocks: Vec<_> = (1..).zip(codes.iter().map(Vec::as_slice)).collect();
    plan9_compressed(&format!("k8 0 0 {width} {}", codes.len()), &blocks)
}

/// `bytes` as hexadecimal words.
pub(crate) fn listing(bytes: &[u8], word_len: usize, words_in_line: usize) -> String {
    let word = |word: &[u8]| {
        let value = word.iter().fold(0, |value, &byte| value << 8 | u32::from(byte));
        format!("0x{value:0digits$x},", digits = 2 * word_len)
    };
    let line = |line: &[u8]| line.chunks(word_len).map(word).collect::<Vec<_>>().join(" ") + "\n";
    bytes.chunks(word_len * words_in_line).map(line).collect()
}

pub(crate) fn picfile(kind: &str, attributes: &str, data: &[u8]) -> Vec<u8> {
    [format!("TYPE={kind}\n{attributes}\n\n").as_bytes(), data].concat()
}

/// The keys that open a header in each dialect.
pub(crate) const GM: &str = "version=1.0";
pub(crate) const IM6: &str = "version=1.0 colors=0";
pub(crate) const IM7: &str = "version=1.0 alpha-trait=Undefined";
pub(crate) const HISTORIC: &str = "";

pub(crate) fn miff(dialect: &str, keys: &str, data: &[u8]) -> Vec<u8> {
    [format!("id=ImageMagick {dialect}\n{keys}\n\x0c\n:\x1a").as_bytes(), data].concat()
}

/// A MIFF frame of one pixel.
pub(crate) fn tiny_miff(dialect: &str, keys: &str, data: &[u8]) -> Vec<u8> {
    miff(dialect, &format!("columns=1 rows=1 {keys}"), data)
}

pub(crate) fn zlib(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn gzip(data: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// Compresses with xz, using the SHA-256 check that ImageMagick asks for.
pub(crate) fn xz(data: &[u8]) -> Vec<u8> {
    let mut options = XzOptions::with_preset(0);
    options.set_check_sum_type(CheckType::Sha256);
    let mut encoder = XzWriter::new(Vec::new(), options).unwrap();
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// The simplest output of compress(1): a 9-bit code for each byte, with the dictionary cleared
/// before the codes would get wider.
pub(crate) fn compress(data: &[u8]) -> Vec<u8> {
    const CLEAR: u16 = 256;
    let blocks: Vec<Vec<u16>> =
        data.chunks(255).map(|block| block.iter().map(|&byte| byte.into()).collect()).collect();
    let codes = blocks.join(&CLEAR);
    let bits: Vec<u8> =
        codes.iter().flat_map(|code| (0..9).map(move |bit| (code >> bit & 1) as u8)).collect();
    let bytes = bits.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit));
    [0x1f, 0x9d, 0x90].into_iter().chain(bytes).collect()
}

/// Builds a bzip2 stream with one block for each of `blocks`.
pub(crate) fn bzip<'a>(blocks: impl IntoIterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    for block in blocks {
        encoder.write_all(block).unwrap();
        encoder.flush().unwrap();
    }
    encoder.finish().unwrap()
}

pub(crate) fn chunked(stream: &[u8], chunk_len: usize) -> Vec<u8> {
    let with_length = |chunk: &[u8]| [&(chunk.len() as u32).to_be_bytes(), chunk].concat();
    stream.chunks(chunk_len).flat_map(with_length).collect()
}

pub(crate) fn noise(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(len as u64).fill(&mut bytes);
    bytes
}

pub(crate) fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub(crate) fn words(samples: &[u16]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_be_bytes()).collect()
}

pub(crate) fn singles(samples: &[f32]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_be_bytes()).collect()
}

/// The keys of a MIFF whose samples are [`singles`].
pub(crate) const SINGLES: &str = "depth=32 quantum:format=floating-point";

/// The samples of every frame, one frame's after another's.
#[track_caller]
pub(crate) fn rgba16(file: &[u8], mut options: Options) -> Vec<u16> {
    options.pixel_format = PixelFormat::Rgba16;
    let samples = |picture: &Picture| match picture.to_samples() {
        Samples::U16(samples) => samples,
        other => panic!("{other:?}"),
    };
    pictures(file, options).unwrap().iter().flat_map(samples).collect()
}

#[track_caller]
pub(crate) fn floats(file: &[u8], mut options: Options) -> Vec<f32> {
    options.pixel_format = PixelFormat::RgbaFloat;
    let samples = |picture: &Picture| match picture.to_samples() {
        Samples::F32(samples) => samples,
        other => panic!("{other:?}"),
    };
    pictures(file, options).unwrap().iter().flat_map(samples).collect()
}

pub(crate) fn partial() -> Options {
    options(|options| options.partial = true)
}

pub(crate) fn read_all(
    source: impl std::io::Read + std::io::Seek,
    options: Options,
) -> Result<Vec<Picture>> {
    let mut decoder = Decoder::new(source, options)?;
    let mut pictures = Vec::new();
    while let Some(frame) = decoder.next_frame()? {
        pictures.push(frame.into_picture()?);
    }
    Ok(pictures)
}

pub(crate) fn pictures(file: &[u8], options: Options) -> Result<Vec<Picture>> {
    read_all(Cursor::new(file), options)
}

/// The pixels of every frame, one frame's after another's. Inspecting must find the same frames.
#[track_caller]
pub(crate) fn pixels(file: &[u8]) -> Vec<Rgba> {
    let pictures = pictures(file, Options::default()).unwrap();
    let decoded: Vec<_> = pictures.iter().map(|picture| picture.info.clone()).collect();
    assert_eq!(inspect(file).frames, decoded);
    pictures.iter().flat_map(|picture| picture.rgba.as_chunks().0).copied().collect()
}

#[track_caller]
pub(crate) fn miff_pixel(dialect: &str, keys: &str, data: &[u8]) -> Rgba {
    let [pixel] = pixels(&tiny_miff(dialect, keys, data))[..] else { panic!("expected one pixel") };
    pixel
}

/// Checks that the pixels differ by at most one level, which allows for the rounding of another
/// program or of fixed-point numbers.
#[track_caller]
pub(crate) fn assert_near(actual: &[Rgba], expected: &[Rgba], case: &str) {
    let mut levels = actual.as_flattened().iter().zip(expected.as_flattened());
    let is_near = actual.len() == expected.len() && levels.all(|(a, b)| a.abs_diff(*b) <= 1);
    assert!(is_near, "{case}: {actual:?} is not {expected:?}");
}

#[track_caller]
pub(crate) fn inspect(file: &[u8]) -> FileInfo {
    pixelrelic::inspect(Cursor::new(file), Options::default()).unwrap()
}

/// Checks that there is one warning, with these words, however the file is read. Returns its
/// offset.
#[track_caller]
pub(crate) fn sole_warning(file: &[u8], words: &str) -> usize {
    let decoded = pictures(file, Options::default()).unwrap();
    let warnings: Vec<_> = decoded.into_iter().flat_map(|picture| picture.warnings).collect();
    assert_eq!(warnings, inspect(file).warnings);
    assert!(matches!(&warnings[..], [only] if only.message.contains(words)), "{warnings:?}");
    warnings[0].offset.unwrap() as usize
}

/// Like [`pixels`], for a file that must give no warning.
#[track_caller]
pub(crate) fn sound_pixels(file: &[u8]) -> Vec<Rgba> {
    assert_eq!(inspect(file).warnings, []);
    pixels(file)
}

/// How many rows of `cut` equal those of `whole`. The rest must be `blank`.
pub(crate) fn rows_kept(cut: &Picture, whole: &Picture, blank: Rgba) -> Option<usize> {
    let stride = whole.info.width as usize * 4;
    let rows = cut.rgba.chunks(stride).zip(whole.rgba.chunks(stride));
    let kept = rows.take_while(|(cut, whole)| cut == whole).count();
    cut.rgba[kept * stride..].as_chunks().0.iter().all(|&pixel| pixel == blank).then_some(kept)
}

pub(crate) fn fields(frame: &FrameInfo) -> Vec<(&str, &str)> {
    frame.fields.iter().map(|field| (field.name.as_str(), field.value.as_str())).collect()
}

pub(crate) fn sections(frame: &FrameInfo) -> Vec<(&str, u64)> {
    frame.sections.iter().map(|section| (&*section.name, section.end - section.start)).collect()
}

/// Checks that decoding fails in this way and with these words, and returns the offset.
#[track_caller]
pub(crate) fn refusal(file: &[u8], kind: ErrorKind, words: &str) -> usize {
    let error = pictures(file, Options::default()).map(|pictures| pictures.len()).unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
    error.offset().unwrap() as usize
}

pub(crate) fn image(width: u32, pixels: &[Rgba]) -> Image<'_> {
    Image::new(width, pixels.len() as u32 / width, pixels.as_flattened())
}

#[track_caller]
pub(crate) fn written(width: u32, pixels: &[Rgba], encoding: impl Into<Encoding>) -> Vec<u8> {
    pixelrelic::encode(&[image(width, pixels)], encoding).unwrap()
}

pub(crate) fn as_plan9(chan: &str, compressed: Option<bool>) -> Plan9 {
    let mut options = Plan9::default();
    options.chan = Some(chan.into());
    options.compressed = compressed;
    options
}

pub(crate) fn as_miff(compression: Option<MiffCompression>) -> Miff {
    let mut options = Miff::default();
    options.compression = compression;
    options
}

/// The value of a field of the first frame.
#[track_caller]
pub(crate) fn field(file: &[u8], name: &str) -> String {
    let mut fields = inspect(file).frames.swap_remove(0).fields.into_iter();
    fields.find(|field| field.name == name).unwrap().value
}

/// One small file for each encoding, with its name.
pub(crate) fn specimens() -> Vec<(&'static str, &'static [u8])> {
    macro_rules! fixtures {
        ($($name:literal),* $(,)?) => {
            vec![$(($name, &include_bytes!(concat!("../fixtures/", $name))[..])),*]
        };
    }
    fixtures![
        "plan9/k1-noise-29x9-at-13_-4-u.bit",
        "plan9/k8-gradient-20x12-at-50_-50-z.bit",
        "plan9/ldepth3-z.bit",
        "plan9/strip.subfont",
        "picfile/bitmap-cmap.pic",
        "picfile/dump-r.pic",
        "picfile/pico-m.pic",
        "picfile/runcode-long-runs.pic",
        "picfile/binary.pic",
        "picfile/g4-offset.pic",
        "picfile/g32-odd-width.pic",
        "miff/im7-rgba8-lzma.miff",
        "miff/gm-pal30-d16-bzip.miff",
        "miff/gm-montage.miff",
        "miff/im6-pal60a-d8-rle.miff",
        "miff/im7-rgb8-zip.miff",
        "miff/im7-report-6052-exif-close-brace.miff",
        "miff-historic/q-pseudo-16.miff",
        "miff-historic/v1-pseudo-rle.miff",
        "miff-historic/v37-zlib-pseudo.miff",
    ]
}
