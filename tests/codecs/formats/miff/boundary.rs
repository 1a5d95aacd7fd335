//! Where a MIFF frame starts and ends: stray text, line ends, and properties named like profiles.

use std::io::Write;

use flate2::write::ZlibEncoder;
use pixelrelic::ErrorKind::{Corrupt, Truncated, UnknownFormat};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// Builds a row of greys, under a header that starts like those of real writers.
fn row(compression: &str, levels: &[u8]) -> Vec<u8> {
    let data = match compression {
        "RLE" => levels.iter().flat_map(|&level| [level, 0]).collect(),
        "BZip" => chunked(&bzip([levels]), 10),
        "Zip" => {
            // Leave the zlib stream unfinished, as ImageMagick does.
            let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::none());
            encoder.write_all(levels).and_then(|()| encoder.flush()).unwrap();
            chunked(encoder.get_ref(), 99)
        }
        _ => levels.to_vec(),
    };
    let keys = format!("columns={} rows=1 depth=8 colorspace=Gray", levels.len());
    miff("version=1.0\nclass=DirectClass", &format!("{keys} compression={compression}"), &data)
}

fn replace(bytes: &[u8], old: u8, new: &[u8]) -> Vec<u8> {
    bytes.split(|&byte| byte == old).collect::<Vec<_>>().join(new)
}

/// Converts the line ends of the header, and no others.
fn typed_with_crlf(frame: &[u8]) -> Vec<u8> {
    let (header, data) = frame.split_at(frame.iter().position(|&byte| byte == 0x1a).unwrap());
    [&replace(header, b'\n', b"\r\n"), data].concat()
}

const COMPRESSIONS: [&str; 4] = ["None", "RLE", "Zip", "BZip"];

#[test]
fn text_between_frames_is_passed_over_with_a_warning() {
    let long = "  Geometry: 1x1+0+0\n".repeat(500);
    let texts = [
        "in.png PNG 24x18 24x18+0+0 16-bit sRGB\n",
        "24",
        "depth=16\n",
        "-----\n",
        "\n\x1b[1mdéjà vu\x1b[0m: done\n",
        "{\"a\": {\"b\": 1}, \"c\": 2}\n",
        &long,
    ];
    for compression in COMPRESSIONS {
        let first = row(compression, &[1, 2]);
        let second = row(compression, &[3, 4]);
        for text in texts {
            let file = [&first, text.as_bytes(), &second].concat();
            assert_eq!(pixels(&file), [1, 2, 3, 4].map(gray), "{compression} {text}");
            assert_eq!(sole_warning(&file, "stray text"), first.len());
            assert_eq!(sections(&inspect(&file).frames[1])[0], ("stray text", text.len() as u64));
        }
    }
}

#[test]
fn text_may_come_first_too_unless_it_only_quotes_a_header() {
    let file = [b"frame 0\n", &row("None", &[7])[..]].concat();
    assert_eq!(pixels(&file), [gray(7)]);
    assert_eq!(sole_warning(&file, "stray text"), 0);
    refusal(&replace(&file, 0x1a, b"\n"), UnknownFormat, "is not a");
}

#[test]
fn a_later_header_may_still_open_with_a_comment_or_a_key() {
    let first = row("None", &[7]);
    let commented = [&first[..], b"{two}\n", &first].concat();
    assert_eq!(sound_pixels(&commented), [gray(7); 2]);
    let keyed = [&first[..], b"colorspace=Gray\n", &tiny_miff(GM, "", &[7])].concat();
    assert_eq!(sound_pixels(&keyed), [gray(7); 2]);
}

#[test]
fn a_file_that_was_converted_to_crlf_is_corrupt() {
    // In the second case, only a line feed is pushed past the frame's end.
    for levels in [&[1, b'\n', 2, 3][..], &[1, b'\n']] {
        for compression in COMPRESSIONS {
            for frames in [1, 2] {
                let file = replace(&row(compression, levels).repeat(frames), b'\n', b"\r\n");
                let offset = refusal(&file, Corrupt, "converted to CRLF");
                assert_eq!(file[offset..offset + 2], *b"\r\n");
            }
        }
    }
}

#[test]
fn a_conversion_is_found_however_late_its_first_change_is() {
    let levels = [&vec![200; 1_500_000][..], b"\n\x01\n"].concat();
    refusal(&replace(&row("None", &levels), b'\n', b"\r\n"), Corrupt, "converted to CRLF");
}

/// Returns `file` as a shell re-encodes it: read as text in a code page, with CRLF line ends.
fn through_powershell(file: &[u8]) -> String {
    file.iter().copied().map(char::from).collect::<String>().replace('\n', "\r\n") + "\r\n"
}

#[test]
fn a_file_that_a_shell_has_reencoded_is_corrupt() {
    let dark_then_bright = [vec![1; 70_000], vec![200; 9]].concat();
    for levels in [&[200, 1, 250, 130][..], &dark_then_bright] {
        for compression in COMPRESSIONS {
            let file = row(compression, levels);
            let text = through_powershell(&file);
            let utf16 =
                format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
            let forms = [
                text.clone().into_bytes(),
                format!("\u{feff}{text}").into_bytes(),
                utf16,
                // PowerShell 7 on Unix decodes UTF-8, and keeps the line ends.
                format!("{}\n", String::from_utf8_lossy(&file)).into_bytes(),
            ];
            for form in forms {
                // These chunks are 10 bytes long, so the first change is to a line feed.
                let is_crlf_first = compression == "BZip" && form.ends_with(b"\r\n");
                refusal(&form, Corrupt, if is_crlf_first { "CRLF" } else { "re-encoded as text" });
            }
        }
    }
}

#[test]
fn the_reencoded_data_of_a_frame_is_not_taken_for_text_before_the_next() {
    for levels in [[200; 50], [[200, 1]; 25].as_flattened().try_into().unwrap()] {
        let file = row("None", &levels).repeat(2);
        let error = pixelrelic::decode(String::from_utf8_lossy(&file).as_bytes()).unwrap_err();
        assert!(error.reason().contains("re-encoded as text"), "{error}");
    }
}

#[test]
fn pixels_that_happen_to_be_utf8_are_not_taken_for_reencoded() {
    let levels = "é\u{fffd}".as_bytes();
    let expected: Vec<_> = levels.iter().copied().map(gray).collect();
    let frame = row("None", levels);
    assert_eq!(sound_pixels(&frame), expected);
    assert_eq!(sound_pixels(&typed_with_crlf(&frame)), expected);
    let annotated = [&row("None", &[200, 1])[..], "a note with \u{fffd}\n".as_bytes()].concat();
    assert_eq!(sound_pixels(&annotated), [gray(200), gray(1)]);
}

#[test]
fn only_white_space_lies_between_frames_without_a_warning() {
    let frame = row("None", &[7]);
    assert_eq!(sound_pixels(&[&frame[..], b" \n", &frame].concat()), [gray(7); 2]);
    let file = [&frame[..], &[0, 255, 0], &frame].concat();
    assert_eq!(pixels(&file), [gray(7); 2]);
    assert_eq!(sole_warning(&file, "3 bytes are left over"), frame.len());
}

#[test]
fn a_header_that_was_typed_with_crlf_opens() {
    for levels in [&[1, 2][..], &[b'\n', 2], b"\r\n"] {
        let expected: Vec<_> = levels.iter().copied().map(gray).collect();
        for compression in COMPRESSIONS {
            let frame = typed_with_crlf(&row(compression, levels));
            assert_eq!(sound_pixels(&frame.repeat(2)), expected.repeat(2), "{compression}");
        }
        let ends_in_a_line = replace(&typed_with_crlf(&row("None", levels)), 0x1a, b"\r\n");
        assert_eq!(sound_pixels(&ends_in_a_line.repeat(2)), expected.repeat(2));
    }
    let frame = typed_with_crlf(&row("None", &[b'\n', 2]));
    assert_eq!(sound_pixels(&[&frame[..], b"\r\n"].concat()), [gray(b'\n'), gray(2)]);
    refusal(&frame[..frame.len() - 1], Truncated, "pixel data");
}

#[test]
fn the_other_formats_name_crlf_too() {
    let files =
        [plan9_compressed("k8 0 0 1 1", &[(1, b"\x80a")]), picfile("dump", "WINDOW=0 0 1 1", b"a")];
    for file in files {
        refusal(&replace(&file, b'\n', b"\r\n"), Corrupt, "converted to CRLF");
    }
}

#[test]
fn a_property_that_is_named_like_a_profile_has_no_bytes() {
    for property in [
        "profile-name=draft",
        "color-profile=sRGB",
        "color-profile=709",
        "profile:id={}",
        "profile-id=2",
    ] {
        for dialect in [GM, IM7] {
            let frame = tiny_miff(dialect, &format!("profile-exif=1 {property}"), &[9, 1, 2, 3]);
            assert_eq!(sound_pixels(&frame.repeat(2)), [rgb(1, 2, 3); 2], "{property}");
            let info = inspect(&frame).frames.remove(0);
            assert_eq!(info.profiles.len(), 1);
            assert!(info.fields.last().unwrap().meaning.as_ref().unwrap().contains("free-form"));
        }
    }
    let real = tiny_miff(GM, "profile-id=2", &[9, 9, 1, 2, 3]);
    assert_eq!(sound_pixels(&real), [rgb(1, 2, 3)]);
}
