//! Faces and cursors as hexadecimal text, and `.font` files.

use pixelrelic::ErrorKind::{Corrupt, Truncated, UnknownFormat, Unsupported};
use pixelrelic::{Format, sniff};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// Checks that `text` shows as the old image of this depth and size that holds `bytes`.
#[track_caller]
fn check(text: impl AsRef<[u8]>, depth: usize, (width, height): (usize, usize), bytes: &[u8]) {
    let image = plan9(&format!("{} 0 0 {width} {height}", depth.ilog2()), bytes);
    let text = text.as_ref();
    let info = inspect(text);
    assert_eq!((info.format, info.frames[0].width as usize), (Format::Plan9Text, width));
    assert!(pixels(text) == pixels(&image));
    assert_eq!(info.frames[0].sections.last().unwrap().end, text.len() as u64);
}

/// The ways in which editors save the same text.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect();
    let edits = [
        text.replace('\n', "\r\n") + "\x1a",
        text.replace('\n', "\r"),
        text.replace('\n', " \t\n\n"),
        text.replace(' ', "\u{a0}"),
        format!("\n\n{}", text.trim_end()),
        marked.clone(),
    ];
    edits
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
        .collect()
}

#[test]
fn a_face_is_square_and_its_lines_give_its_depth() {
    for (side, depth, word_len) in [
        (48, 1, 2),
        (48, 2, 4),
        (48, 4, 4),
        (48, 8, 4),
        (32, 1, 2),
        (32, 2, 4),
        (48, 2, 1),
        (24, 1, 1),
    ] {
        let bytes = noise(side * side * depth / 8);
        check(listing(&bytes, word_len, side * depth / 8 / word_len), depth, (side, side), &bytes);
    }
    let first_black = listing(&[&[0x80][..], &[0; 31]].concat(), 2, 1);
    assert_eq!(pixels(first_black.as_bytes())[..2], [BLACK, WHITE]);
}

#[test]
fn a_cursor_is_one_mask_or_two_however_its_lines_break() {
    for (len, word_len, words_in_line) in
        [(32, 1, 2), (32, 1, 8), (32, 2, 1), (32, 2, 16), (64, 1, 8), (64, 2, 1)]
    {
        check(listing(&noise(len), word_len, words_in_line), 1, (16, len / 2), &noise(len));
    }
    check(format!("{{{}}}", listing(&noise(32), 2, 4)), 1, (16, 16), &noise(32));
    check(listing(&noise(256), 1, 4), 1, (32, 64), &noise(256));
}

#[test]
fn shorts_are_an_icon_of_any_size_with_a_line_for_each_row() {
    // These sizes include the length of a cursor, and rows that could be read as squares of a
    // greater depth.
    let sizes = [(32, 16), (16, 2), (16, 41), (48, 49), (64, 32), (800, 90)];
    for (width, height) in sizes {
        let bytes = noise(width * height / 8);
        let text = listing(&bytes, 2, width / 16);
        for form in saved_forms(&text).into_iter().chain([text.into_bytes()]) {
            check(&form, 1, (width, height), &bytes);
            assert_eq!(inspect(&form).warnings, []);
        }
    }
    let oblong = listing(&noise(64), 2, 2);
    assert_eq!(fields(&inspect(oblong.as_bytes()).frames[0]), [("icon", "32 by 16, 1-bit")]);
}

#[test]
fn rows_that_may_be_part_of_something_else_open_with_a_warning() {
    let cases = [
        (2, (48, 47), 1, "the face may be truncated"),
        (4, (24, 24), 4, "the face may be truncated"),
        (2, (64, 4), 1, "would also make a texture"),
        (2, (64, 36), 1, "or a face"),
        (2, (192, 24), 1, "or a face"),
        (4, (64, 64), 2, "may be only a table"),
    ];
    for (word_len, (width, height), depth, words) in cases {
        let bytes = noise(width * height * depth / 8);
        let text = listing(&bytes, word_len, width * depth / 8 / word_len);
        check(&text, depth, (width, height), &bytes);
        assert_eq!(sole_warning(text.as_bytes(), words), 0);
    }
}

#[test]
fn a_deep_face_may_be_written_in_shorts() {
    for depth in [2, 4, 8] {
        let bytes = noise(48 * 48 * depth / 8);
        let text = listing(&bytes, 2, 3 * depth);
        for text in [format!("short face[] = {{\n{text}}};\n"), text.clone()] {
            check(&text, depth, (48, 48), &bytes);
            assert_eq!(inspect(text.as_bytes()).warnings, []);
        }
        refusal(&text.as_bytes()[..text.len() - 10], Truncated, "pixel data");
    }
}

#[test]
fn an_icon_that_is_cut_inside_a_line_is_truncated() {
    let text = listing(&[0xff; 80], 2, 2);
    for len in [16 * 10 + 3, 16 * 10 + 7, 16 * 10 + 11] {
        let cut = &text.as_bytes()[..len];
        assert_eq!(refusal(cut, Truncated, "the pixel data"), len);
        let expected = [vec![BLACK; 32 * 10], vec![[0; 4]; 32]].concat();
        assert!(pictures(cut, partial()).unwrap()[0].rgba == expected.as_flattened());
    }
}

#[test]
fn a_face_survives_editors_and_c() {
    let bytes = [vec![0, 0, 0, 7], noise(284)].concat();
    let text = listing(&bytes, 2, 3);
    let mut forms = saved_forms(&text);
    let edits = [
        text.to_uppercase(),
        text.replace(",\n", "\n").replace(' ', ""),
        text.replace(',', ""),
        text.replace(',', ";"),
        text.replace(',', "U,"),
        text.replace("0x0000", "0").replace("0x0007", "0x7"),
        text.replace('\n', " /* 0x1234, */ // 0x5678, café\n"),
        format!(
            "/* {{a\n0xff, face}} */\n#pragma once\n#include <u.h>\nstatic const ushort face[48*48/16] =\n{{\n{text}}};\n"
        ),
        format!(
            "short face[48][3] = {{\n{{{}}}}}\n// the end",
            text.trim_end().replace('\n', "},\n{")
        ),
    ];
    forms.extend(edits.map(String::into_bytes));
    for form in forms {
        check(&form, 1, (48, 48), &bytes);
        assert_eq!(inspect(&form).warnings, []);
    }
}

#[test]
fn a_reflowed_face_is_told_by_its_length_with_a_warning() {
    let text = listing(&noise(576), 4, 7);
    check(&text, 2, (48, 48), &noise(576));
    assert!(inspect(text.as_bytes()).warnings[0].message.contains("guessed"));
}

#[test]
fn each_cursor_declaration_is_a_frame_with_its_offset() {
    let clear = listing(&[0; 32], 1, 8);
    let set = listing(&[0xff; 32], 1, 8);
    let cursor =
        |name| format!("Cursor {name} = {{\n\t{{-7, 0}},\n\t{{{clear}}},\n\t{{{set}}}\n}};\n");
    let text = format!("// two\n{}\n{}void main(void){{}}\n", cursor("box"), cursor("cross"));
    assert!(pixels(text.as_bytes()) == [[WHITE; 256], [BLACK; 256]].concat().repeat(2));

    let first = &inspect(text.as_bytes()).frames[0];
    let expected = [
        ("comment", "two"),
        ("declaration", "Cursor box ="),
        ("offset", "-7, 0"),
        ("cursor", "16 by 32, 1-bit"),
    ];
    assert_eq!(fields(first), expected);
    let last = &inspect(text.as_bytes()).frames[1];
    assert_eq!(sections(last)[2..], [("padding", 1), ("trailing bytes", 18)]);
    assert_eq!(&text[first.fields[2].start as usize..first.fields[2].end as usize], "{-7, 0}");
}

#[test]
fn a_whole_picture_with_a_loose_end_has_a_warning() {
    let face = listing(&noise(288), 2, 3);
    for (text, words) in [(format!("{{{face}"), "closing brace"), (face + "-- me", "is ignored")] {
        check(&text, 1, (48, 48), &noise(288));
        sole_warning(text.as_bytes(), words);
    }
}

#[test]
fn a_comment_between_two_masks_may_fall_anywhere() {
    let mask = listing(&[0; 32], 1, 8);
    for indent in 300..330 {
        let text = format!("{}{{{mask}}}, /* set */ {{{mask}}}", " ".repeat(indent));
        check(text, 1, (16, 32), &[0; 64]);
    }
}

#[test]
fn a_cut_face_keeps_its_whole_rows() {
    let text = listing(&[0xff; 288], 2, 3);
    for (len, rows) in [
        (24 * 30 + 3, 30),
        (24 * 30 + 9, 30),
        (24 * 30 + 10, 30),
        (24 * 30 + 20, 30),
        (24 * 48 - 3, 47),
    ] {
        let cut = &text.as_bytes()[..len];
        assert_eq!(refusal(cut, Truncated, "the pixel data"), len);
        let expected = [vec![BLACK; 48 * rows], vec![[0; 4]; 48 * (48 - rows)]].concat();
        assert!(pictures(cut, partial()).unwrap()[0].rgba == expected.as_flattened());
    }
}

#[test]
fn a_slip_in_a_face_is_located() {
    let mut text = listing(&noise(288), 2, 3);
    refusal(
        text.replacen(", 0x", ",\n0x", 1).replacen('\n', " 0x1,\n", 1).as_bytes(),
        Corrupt,
        "145 words on 49 lines",
    );
    assert_eq!(refusal(format!("\nMy face\n{text}").as_bytes(), Corrupt, "other than"), 1);
    assert_eq!(refusal(text.replacen("0x", "0y", 1).as_bytes(), Corrupt, "other than"), 0);
    text.replace_range(24 * 9 + 12..24 * 9 + 13, "O");
    assert_eq!(refusal(text.as_bytes(), Corrupt, "other than a hexadecimal word"), 24 * 9 + 8);
}

#[test]
fn other_tables_of_numbers_are_not_ours() {
    let table = format!("int primes[] = {{ {} }};", listing(&noise(40), 4, 5));
    for text in [
        &table,
        "0x20 0x0020 # SPACE\n",
        "1 2 3 4\n5 6 7 8\n9 9 9 9\n",
        "10 20 30 40 apples are red\n",
        "9 7\n",
    ] {
        refusal(text.as_bytes(), UnknownFormat, "is not a");
    }
}

const FONT: &str = "13 011\n0x20 0X7f ascii\n060 071 16 ../misc/8x12\n0x100 0x17F\n 7x14a.é\n";

#[test]
fn a_font_has_ranges_in_any_base_and_no_frames() {
    for form in saved_forms(FONT).into_iter().chain([FONT.into()]) {
        let info = inspect(&form);
        let font = info.font.unwrap();
        assert_eq!(
            (info.format, font.height, font.ascent, info.frames.len()),
            (Format::Plan9Font, 13, 9, 0)
        );
        let ranges: Vec<_> =
            font.ranges.iter().map(|r| (r.min, r.max, r.offset, r.name.as_str())).collect();
        assert_eq!(
            ranges,
            [(32, 127, 0, "ascii"), (48, 57, 16, "../misc/8x12"), (256, 383, 0, "7x14a.é")]
        );
        assert_eq!((font.sections[0].start, font.sections[1].end), (0, form.len() as u64));
        assert!(pixels(&form).is_empty());
        assert_eq!(pixelrelic::decode(&form).unwrap_err().kind(), Unsupported);
    }
    let range = &inspect(FONT.as_bytes()).font.unwrap().fields[2];
    assert_eq!((range.value.as_str(), range.start, range.end), ("0x20 0X7f ascii", 7, 22));
}

#[test]
fn comments_in_a_font_are_read_past_with_a_warning() {
    let info = inspect(b"/* 1 2 */ 9 7 # tall\n0 9 //lib/a // first\n10 19 #b\n");
    let names: Vec<_> = info.font.unwrap().ranges.into_iter().map(|range| range.name).collect();
    assert_eq!(names, ["//lib/a", "#b"]);
    assert_eq!(info.warnings[0].offset, Some(0));
}

#[test]
fn any_long_enough_start_of_a_font_sniffs_as_one() {
    for len in 18..FONT.len() {
        assert_eq!(sniff(&FONT.as_bytes()[..len]), Some(Format::Plan9Font), "{len}");
    }
}

#[test]
fn a_fault_in_a_font_is_located_and_spares_the_ranges_before_it() {
    let cases = [
        ("9 8 x", Corrupt, "0x9 to 0x8", 0),
        ("0 0x110000 x", Corrupt, "not a range of characters", 0),
        ("0 09 x", Corrupt, "\"09\" where a number", 2),
        ("0 9 \0", Corrupt, "binary", 4),
        ("0 9 5", Truncated, "ranges", 5),
    ];
    for (more, kind, words, at) in cases {
        let file = format!("{FONT}{more}").into_bytes();
        assert_eq!(refusal(&file, kind, words), FONT.len() + at);
        let info = pixelrelic::inspect(std::io::Cursor::new(file), partial()).unwrap();
        assert_eq!((info.font.unwrap().ranges.len(), info.warnings.len()), (3, 1));
    }
}

#[test]
fn lists_and_tables_of_numbers_are_neither_fonts_nor_images() {
    let windows = [&columns("1 48 20 0 0")[..], "/usr/glenda/é Del Snarf | Look \n".as_bytes()];
    let tables = [
        windows.concat().repeat(100),
        [&columns("7 0 0 640 480")[..], b"\n"].concat(),
        columns("2 31 0 1 0"),
        b"1\n2\n3\n4\ny\n6\n7\n8\n9\n10\n".into(),
        b"1\n2\n3\n4\ny\n".into(),
        b"9\n2\n3\n4\ny\n6\n7\nz\n9\n".into(),
        b"1 2 3 4 five 6 7 eight 9".into(),
        b"9 7\n1 2 one\n3 4 5 6\n7".into(),
    ];
    for table in tables {
        refusal(&table, UnknownFormat, "is not a");
    }
    refusal(&plan9("1 48 20 0 0", &[0; 9]), Corrupt, "negative width or height");
}
