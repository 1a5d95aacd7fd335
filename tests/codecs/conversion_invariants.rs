//! Invariants of converting any bytes at all. Both the seeded tests and the fuzzers check them.
//!
//! Every output can be read without `partial`. If no loss is listed, the output has the source's
//! pixels and metadata, and looks the same in a browser. A PNG is also checked with the `png`
//! crate.

use std::io::Cursor;

use pixelrelic::convert::{Conversion, ConvertError, FrameChoice, Target};
use pixelrelic::encoding::{EncodeError, Miff, MiffCompression, Picfile, Plan9};
use pixelrelic::{Decoder, ErrorKind, FrameInfo, Options, Picture, Unit};

use crate::invariants::{check, options_for, pictures};

/// Converts `file`, which may be a PNG, and checks the result. The file's length selects the
/// options.
pub(crate) fn check_converting(file: &[u8]) {
    let is_set = |bit: usize| file.len() >> bit & 1 == 1;
    let mut zip = Miff::default();
    zip.compression = is_set(4).then_some(MiffCompression::Zip);
    let targets = [Target::Png, zip.into(), Picfile::default().into(), Plan9::default().into()];
    let mut conversion = Conversion::to(targets[file.len() % 4].clone());
    conversion.keep = is_set(2) || is_set(5);
    conversion.frames = match file.len() % 7 {
        0 => FrameChoice::All,
        1 => FrameChoice::One(file.len() as u64 / 7 % 2),
        _ => FrameChoice::Usual,
    };
    conversion.reading.limits = options_for(file).limits;
    conversion.reading.partial = is_set(3);
    conversion.reading.coalesce = file.len().is_multiple_of(5);
    conversion.reading.icc = !file.len().is_multiple_of(11);
    check_conversion(file, &conversion);
}

pub(crate) fn check_conversion(file: &[u8], conversion: &Conversion) {
    let converted = match pixelrelic::convert(Cursor::new(file), conversion) {
        Ok(converted) => converted,
        Err(ConvertError::Read(error)) => return check(&error, file),
        Err(ConvertError::NoSuchFrame { .. } | ConvertError::Write(EncodeError::Origin)) => return,
        Err(ConvertError::Write(EncodeError::ColorInGrayAnimation))
            if conversion.reading.partial =>
        {
            return;
        }
        Err(error) => panic!("a frame could not be written: {error}"),
    };
    assert!(converted.losses.iter().all(|loss| !loss.message.contains(char::is_control)));
    let result = &converted.bytes;
    check_opens(result);
    if !converted.losses.is_empty() {
        return;
    }

    assert_eq!(browser_colors(result), browser_colors(file), "the look has changed");
    let mut options = Options::default();
    options.limits.max_pixels = conversion.reading.limits.max_pixels;
    let result_file = without_png(result, options).expect("the result opens");
    let (after, _) = pictures(&result_file, options);
    options.partial = conversion.reading.partial;
    // `coalesce` does not put a still PNG on its page.
    options.coalesce =
        (conversion.reading.coalesce && !is_png(file)) || (is_png(result) && after.len() > 1);
    // The source may fail to decode: a frame that was not converted may be damaged, or an unknown
    // colour space may have been copied.
    let Some(source_file) = without_png(file, options) else { return };
    let (mut before, None) = pictures(&source_file, options) else { return };
    if let FrameChoice::One(number) = conversion.frames {
        before.retain(|picture| picture.frame == number);
        // Skipping notices less damage than decoding does, so it may number the frames differently.
        if options.partial {
            return;
        }
    }

    assert_eq!(after.len(), before.len(), "a frame is missing");
    for (after, before) in after.iter().zip(&before) {
        check_same_picture(after, before);
        check_same_placing(&after.info, &before.info);
    }
    let kept_texts = texts(result, &after, false);
    for text in texts(file, &before, true) {
        assert!(kept_texts.contains(&text), "{text:?} is missing");
    }
    let kept_profiles = profiles(&after);
    for profile in profiles(&before) {
        assert!(kept_profiles.contains(&profile), "the profile {} is missing", profile.0);
    }
}

fn is_png(file: &[u8]) -> bool {
    file.starts_with(b"\x89PNG")
}

fn check_opens(file: &[u8]) {
    if is_png(file) {
        let mut reader = png::Decoder::new(Cursor::new(file)).read_info().expect("the PNG opens");
        let mut rows = vec![0; reader.output_buffer_size().unwrap()];
        for _ in 0..reader.info().animation_control.map_or(1, |control| control.num_frames) {
            reader.next_frame(&mut rows).expect("each frame of the PNG decodes");
        }
        reader.finish().expect("the PNG ends properly");
        assert!(without_png(file, Options::default()).is_some(), "the PNG converts");
        return;
    }
    // A frame in an unknown colour space can be copied, but has only stored samples.
    if let (_, Some(error)) = pictures(file, Options::default()) {
        assert_eq!(error.kind(), ErrorKind::Unsupported, "the result is refused: {error}");
        let mut decoder = Decoder::new(Cursor::new(file), Options::default()).unwrap();
        while let Some(frame) = decoder.next_stored_frame().expect("the result opens") {
            frame.into_statistics().expect("the result's samples can be read");
        }
    }
}

/// Returns `file` in a format that `Decoder` reads, converting it if it is a PNG.
fn without_png(file: &[u8], options: Options) -> Option<Vec<u8>> {
    if !is_png(file) {
        return Some(file.to_vec());
    }
    let mut to_miff = Conversion::to(Miff::default());
    to_miff.keep = true;
    to_miff.reading = options;
    Some(pixelrelic::convert(Cursor::new(file), &to_miff).ok()?.bytes)
}

/// Returns the type and data of each chunk of a PNG, or nothing for any other file.
fn chunks(file: &[u8]) -> Vec<(&[u8], &[u8])> {
    let mut chunks = Vec::new();
    let mut rest = file.get(8..).filter(|_| is_png(file)).unwrap_or_default();
    while let Some((len, after)) = rest.split_first_chunk()
        && let Some((kind, after)) = after.split_at_checked(4)
        && let Some((data, after)) = after.split_at_checked(u32::from_be_bytes(*len) as usize)
        && kind != b"IEND"
    {
        chunks.push((kind, data));
        rest = after.get(4..).unwrap_or_default();
    }
    chunks
}

/// Returns the `gAMA` and `cHRM` chunks that make a browser show other colours than the viewer
/// does.
fn browser_colors(file: &[u8]) -> Vec<(&[u8], &[u8])> {
    const GAMMA: &[u32] = &[45_455];
    const PRIMARIES: &[u32] = &[31_270, 32_900, 64_000, 33_000, 30_000, 60_000, 15_000, 6000];
    let mut chunks = chunks(file);
    if chunks.iter().any(|&(kind, _)| kind == b"sRGB" || kind == b"iCCP") {
        return Vec::new();
    }
    chunks.retain(|&(kind, data)| {
        let usual = match kind {
            b"gAMA" => GAMMA,
            b"cHRM" => PRIMARIES,
            _ => return false,
        };
        let stated = data.as_chunks().0.iter().copied().map(u32::from_be_bytes);
        stated.zip(usual).any(|(stated, &usual)| stated.abs_diff(usual) > 50)
    });
    chunks.sort_unstable();
    chunks
}

fn check_same_picture(after: &Picture, before: &Picture) {
    assert_eq!((after.info.width, after.info.height), (before.info.width, before.info.height));
    let mut levels = before.rgba.iter().zip(&after.rgba);
    assert!(levels.all(|(one, other)| one.abs_diff(*other) <= 1), "a pixel has changed");
}

/// Checks that the delay is kept, and the resolution or at least its aspect ratio.
fn check_same_placing(after: &FrameInfo, before: &FrameInfo) {
    let seconds = |info: &FrameInfo| {
        let timing = info.animation.filter(|timing| timing.delay > 0)?;
        Some(f64::from(timing.delay) / f64::from(timing.ticks_per_second))
    };
    assert_eq!(seconds(after), seconds(before), "the delay has changed");

    let per_inch = |info: &FrameInfo| {
        let resolution = info.resolution?;
        let scale = match resolution.unit {
            Some(Unit::Centimeter) => 2.54,
            Some(_) => 1.0,
            None => -1.0 / resolution.x.max(resolution.y),
        };
        let counts = [resolution.x, resolution.y].map(|count| count * scale);
        Some([counts[0].min(counts[1]), counts[0].max(counts[1])])
    };
    if let Some(stated) = per_inch(before) {
        let written = per_inch(after).expect("the resolution is kept");
        let is_near = |(one, other): (f64, f64)| (one / other - 1.0).abs() < 0.005;
        assert!(stated.into_iter().zip(written).all(is_near), "{stated:?} became {written:?}");
    }
}

/// Returns each line of free text, with its name. In a source, only plain ASCII text is included.
fn texts(file: &[u8], frames: &[Picture], is_source: bool) -> Vec<(String, String)> {
    let is_free = |name: &str| {
        ["label", "comment", "command", "title", "author"].contains(&&*name.to_ascii_lowercase())
    };
    let mut named: Vec<(String, String)> = Vec::new();
    let as_text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    for (_, data) in
        chunks(file).into_iter().filter(|&(kind, data)| kind == b"tEXt" && data.is_ascii())
    {
        let mut parts = data.splitn(2, |&byte| byte == 0).map(as_text);
        named.extend(parts.next().zip(parts.next()));
    }
    // One line that is not ASCII moves the whole of its value to `iTXt`, plain lines included.
    for (_, data) in chunks(file).into_iter().filter(|&(kind, _)| kind == b"iTXt" && !is_source) {
        let text = as_text(data);
        let parts = text.split_once("\0\0\0\0\0");
        named.extend(parts.map(|(name, value)| (name.to_owned(), value.to_owned())));
    }
    // A PNG's text is taken from its chunks, since converting it to MIFF may alter it.
    if !is_png(file) {
        let fields = frames.iter().flat_map(|picture| &picture.info.fields);
        named.extend(fields.map(|field| (field.name.clone(), field.value.clone())));
    }
    let is_plain = |value: &str| value.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~'));
    named.retain(|(name, value)| is_free(name) && (is_plain(value) || !is_source));
    let lines = |(name, value): &(String, String)| {
        value.split('\n').map(|line| (name.clone(), line.to_owned())).collect::<Vec<_>>()
    };
    named.iter().flat_map(lines).collect()
}

/// Returns the name and length of each profile. The bytes are not compared, since rotating a
/// picture changes some.
fn profiles(frames: &[Picture]) -> Vec<(String, u64)> {
    let all = frames.iter().flat_map(|picture| &picture.info.profiles);
    let name = |name: &str| if name == "icm" { "icc".into() } else { name.to_owned() };
    all.map(|one| (name(&one.name), one.end - one.start)).filter(|&(_, len)| len > 0).collect()
}
