//! Invariants of reading any bytes at all. Both the seeded tests and the fuzzers check them.

use std::io::Cursor;

use pixelrelic::steps::{Checker, Goal, OpenFile, Output, Progress, Reader};
use pixelrelic::{Decoder, Error, ErrorKind, FileInfo, Options, Picture, PixelFormat, Result};
use pixelrelic::{Warning, WarningKind};

/// Returns options with small limits, which keep each case quick. The file's length selects the
/// flags, so a test case is just a file.
pub(crate) fn options_for(file: &[u8]) -> Options {
    let mut options = Options::default();
    let is_set = |bit: usize| file.len() >> bit & 1 == 1;
    options.coalesce = is_set(0);
    options.orient = is_set(1);
    options.details = is_set(2);
    options.limits.max_pixels = 80_000;
    options.limits.max_unwrapped_bytes = 300_000;
    options.limits.max_decoded_bytes = 2 << 20;
    options
}

fn with_partial(mut options: Options) -> Options {
    options.partial = true;
    options
}

/// Decodes `file` in every way, and checks that the results agree.
pub(crate) fn check_decoding(file: &[u8]) {
    let options = options_for(file);
    let (strict, strict_error) = pictures(file, options);
    let (partial, partial_error) = pictures(file, with_partial(options));
    [&strict_error, &partial_error].into_iter().flatten().for_each(|error| check(error, file));

    assert!(partial.len() >= strict.len(), "partial lost a frame");
    assert!(strict.iter().zip(&partial).all(|(a, b)| a.rgba == b.rgba), "partial changed a frame");
    // A font has no picture to carry a warning.
    if (strict_error.is_some() || strict != partial) && !partial.is_empty() {
        let has_warned = partial.iter().any(|picture| !picture.warnings.is_empty());
        assert!(partial_error.is_some() || has_warned, "partial kept quiet about damage");
    }
    if strict_error.is_none() {
        let info = pixelrelic::inspect(Cursor::new(file), options).expect("it decodes");
        assert_eq!(info.frames.len(), strict.len());
        for (listed, picture) in info.frames.iter().zip(&strict) {
            assert_eq!(listed.fields, picture.info.fields);
            assert_eq!(listed.sections, picture.info.sections);
        }
    }
    for picture in &partial {
        check_warnings(picture, file);
    }
    for (pictures, options) in [(&strict, options), (&partial, with_partial(options))] {
        check_seeking(file, options, pictures);
    }
    if let Err(error) = read_samples(file, with_partial(options)) {
        check(&error, file);
    }
    check_deep(file, with_partial(options), &partial);
    check_checker(file, with_partial(options), &partial, partial_error.as_ref());
}

/// Checks that `Checker` finds damage if decoding does, and finds nothing in a file that decodes
/// without an error or a warning.
fn check_checker(
    file: &[u8],
    options: Options,
    pictures: &[Picture],
    decode_error: Option<&Error>,
) {
    let warnings = match checked(file, options) {
        Ok(warnings) => warnings,
        Err(error) => return check(&error, file),
    };
    let is_damage =
        |warning: &Warning| matches!(warning.kind, WarningKind::Truncated | WarningKind::Corrupt);
    let mut decoded = pictures.iter().flat_map(|picture| &picture.warnings).peekable();
    if decode_error.is_none() && decoded.peek().is_none() && !pictures.is_empty() {
        assert_eq!(warnings, [], "the checker faults a sound file");
    }
    let is_damaged = decoded.any(is_damage)
        || decode_error.is_some_and(|decode_error| {
            matches!(decode_error.kind(), ErrorKind::Truncated | ErrorKind::Corrupt)
        });
    assert!(!is_damaged || warnings.iter().any(is_damage), "the checker missed damage");
}

fn checked(file: &[u8], options: Options) -> Result<Vec<Warning>> {
    let mut checker = Checker::new(OpenFile::new(Cursor::new(file), options)?)?;
    while !matches!(checker.poll()?, Progress::Ready(())) {}
    Ok(checker.findings.file.warnings)
}

/// Checks that 16-bit pixels round to the 8-bit ones. Composed frames are exempt, since blending
/// and dividing by alpha round differently.
fn check_deep(file: &[u8], mut options: Options, shallow: &[Picture]) {
    options.pixel_format = PixelFormat::Rgba16;
    for (deep, shallow) in pictures(file, options).0.iter().zip(shallow) {
        let words = deep.rgba.as_chunks().0.iter().map(|&word| u32::from(u16::from_ne_bytes(word)));
        let mut gaps =
            words.zip(&shallow.rgba).map(|(word, &level)| word.abs_diff(257 * u32::from(level)));
        assert!(options.coalesce || gaps.all(|gap| gap <= 129), "16 bits gave another picture");
    }
}

/// Corrects the checksums of a PNG's chunks, so that changes to their data are read.
pub(crate) fn fix_checksums(png: &mut [u8]) {
    let mut rest = png.get_mut(8..).unwrap_or_default();
    while let Some((len, after)) = rest.split_first_chunk_mut()
        && let len = (u32::from_be_bytes(*len) as usize).saturating_add(4)
        && let Some((chunk, after)) = after.split_at_mut_checked(len)
        && let Some((sum, after)) = after.split_first_chunk_mut()
    {
        let mut crc = flate2::Crc::new();
        crc.update(chunk);
        *sum = crc.sum().to_be_bytes();
        rest = after;
    }
}

/// Inspects `file` with and without `partial`, and with no limit on the size of a picture.
pub(crate) fn check_inspecting(file: &[u8]) {
    let mut options = options_for(file);
    options.limits.max_pixels = u64::MAX;
    let strict = pixelrelic::inspect(Cursor::new(file), options);
    match pixelrelic::inspect(Cursor::new(file), with_partial(options)) {
        Ok(info) => {
            assert_eq!(pixelrelic::sniff(file), Some(info.format));
            check_ranges(&info);
            match strict {
                Ok(strict) => assert!(info.frames.len() >= strict.frames.len()),
                Err(_) => assert!(!info.warnings.is_empty(), "partial kept quiet about damage"),
            }
        }
        Err(error) => check(&error, file),
    }
}

/// Checks that only a wrapper's warnings lack a frame number, and that a frame with lost pixels has
/// a warning of its own.
fn check_warnings(picture: &Picture, file: &[u8]) {
    use pixelrelic::WarningKind::{Corrupt, Truncated, Unsupported};
    for warning in &picture.warnings {
        assert!(warning.frame.is_some() || may_be_wrapped(file), "{warning:?}");
        assert!(warning.message.starts_with(&warning.reason), "{warning:?}");
    }
    let mut own = picture.warnings.iter().filter(|warning| warning.frame == Some(picture.frame));
    let has_loss = own.any(|warning| matches!(warning.kind, Corrupt | Truncated | Unsupported));
    assert!(has_loss || !picture.info.is_incomplete, "{:?}", picture.warnings);
}

/// Skips to a frame as the npm package does, and compares it with the frame that was read in order.
fn check_seeking(file: &[u8], options: Options, pictures: &[Picture]) {
    let frame = file.len() as u64 / 8 % 3;
    for goal in [Goal::Exactly(frame), Goal::NextFrom(frame)] {
        match read_alone(file, options, goal) {
            Ok(Some((number, rgba, is_sound))) => {
                assert!(number == frame || (number > frame && matches!(goal, Goal::NextFrom(_))));
                // Skipping notices less damage than decoding does, so it may number frames
                // differently.
                let mut before = pictures.iter().take_while(|picture| picture.frame <= number);
                if is_sound && before.all(|picture| picture.warnings.is_empty()) {
                    let same = pictures.iter().find(|picture| picture.frame == number);
                    assert!(
                        same.is_none_or(|picture| picture.rgba == rgba),
                        "seeking changed a frame"
                    );
                }
            }
            Ok(None) => {
                let is_sound = pictures.iter().all(|picture| picture.warnings.is_empty());
                assert!(!is_sound || pictures.len() as u64 <= frame, "seeking lost a frame");
            }
            Err(error) => check(&error, file),
        }
    }
}

/// Reads one frame. Returns its number, its pixels, and whether it has no warning.
fn read_alone(file: &[u8], options: Options, goal: Goal) -> Result<Option<(u64, Vec<u8>, bool)>> {
    let (mut reader, _) = Reader::new(OpenFile::new(Cursor::new(file), options)?)?;
    if !reader.open(goal, Output::RgbaInAnyOrder)? {
        return Ok(None);
    }
    let info = &reader.report().info;
    let mut rgba = vec![0; 4 * info.width as usize * info.height as usize];
    while let Some(band) = reader.next_band()? {
        for (offset, bytes) in band.slices() {
            rgba[offset as usize..][..bytes.len()].copy_from_slice(bytes);
        }
    }
    Ok(Some((reader.report().frame, rgba, reader.report().warnings.is_empty())))
}

fn may_be_wrapped(file: &[u8]) -> bool {
    matches!(file.first(), Some(0x1f | b'B' | 0xfd))
}

pub(crate) fn check(error: &Error, file: &[u8]) {
    assert_ne!(error.kind(), ErrorKind::Io);
    let offset = error.offset().expect("every fault has an offset");
    assert!(offset <= file.len() as u64 || may_be_wrapped(file), "{error}");
    assert!(!error.to_string().contains(char::is_control), "{error:?}");
}

/// Checks that the sections cover the file without a gap, and that every field lies inside the
/// file.
fn check_ranges(info: &FileInfo) {
    let mut covered = 0;
    for frame in &info.frames {
        for section in &frame.sections {
            assert!(section.start == covered && section.end > covered, "{section:?}");
            covered = section.end;
        }
        for field in &frame.fields {
            assert!(field.start <= field.end && field.end <= info.byte_length, "{field:?}");
        }
    }
    assert!(covered == info.byte_length || info.font.is_some());
}

/// Returns the frames before the first error, and that error.
pub(crate) fn pictures(file: &[u8], options: Options) -> (Vec<Picture>, Option<Error>) {
    let mut pictures = Vec::new();
    let outcome = Decoder::new(Cursor::new(file), options).and_then(|mut decoder| {
        while let Some(frame) = decoder.next_frame()? {
            pictures.push(frame.into_picture()?);
        }
        Ok(())
    });
    (pictures, outcome.err())
}

/// Reads the statistics and the last pixel of the first frame, and the last channel of every frame.
fn read_samples(file: &[u8], options: Options) -> Result<()> {
    let mut decoder = Decoder::new(Cursor::new(file), options)?;
    while let Some(frame) = decoder.next_stored_frame()? {
        let last = frame.info().channels.len() - 1;
        assert!(frame.into_channel(last)?.is_some());
    }
    if let Some(frame) = Decoder::new(Cursor::new(file), options)?.next_stored_frame()? {
        assert!(frame.into_statistics()?.iter().all(|one| one.min <= one.max || one.min.is_nan()));
    }
    if let Some(frame) = Decoder::new(Cursor::new(file), options)?.next_stored_frame()? {
        let x = frame.info().width - 1;
        let y = frame.info().height - 1;
        assert!(frame.into_pixel(x, y)?.is_some());
    }
    Ok(())
}
