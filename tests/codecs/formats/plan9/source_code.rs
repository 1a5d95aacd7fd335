//! Pictures in source code, and tables in source code that are not pictures.

use std::io::Cursor;

use pixelrelic::ErrorKind::{Truncated, UnknownFormat};
use pixelrelic::steps::{Inspection, OpenFile};
use pixelrelic::{Options, sniff};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

const PROGRAM: &str = r#"void
show(Cursor *c)
{
	glob('"', "/dev/*", "say \"/*\"");
}
extern Cursor arrow;
"#;

/// A cursor whose masks are both this byte over and over.
fn cursor(name: &str, byte: u8) -> String {
    let mask = listing(&[byte; 32], 1, 8);
    format!("{name} = {{\n\t{{-7, -7}},\n\t{{{mask}}},\n\t{{{mask}}}\n}}")
}

fn array(len: usize, word_len: usize, words_in_line: usize) -> String {
    format!("static const T table[] = {{\n{}}};\n", listing(&noise(len), word_len, words_in_line))
}

fn sizes(text: &str) -> Vec<(u32, u32)> {
    inspect(text.as_bytes()).frames.iter().map(|frame| (frame.width, frame.height)).collect()
}

#[test]
fn a_texture_may_have_any_name() {
    let words = listing(&noise(32), 2, 4);
    let expected = pixels(&plan9("0 0 0 16 16", &noise(32)));
    for name in ["../mine/weave.icon =", "/tmp/bar1:1 =", "Select, move mode", "a//b =", "é"] {
        let text = format!("Texture {name} {{\n{words}}};\n");
        assert!(sound_pixels(text.as_bytes()) == expected, "{name}");
        assert_eq!(field(text.as_bytes(), "declaration"), format!("Texture {name}"));
    }
}

#[test]
fn a_type_gives_the_size_however_the_words_lie() {
    let typed = |name, len, word_len, words_in_line| {
        sizes(&format!("{name} t = {{{}}};", listing(&noise(len), word_len, words_in_line)))
    };
    assert_eq!(typed("Texture16", 32, 2, 5), [(16, 16)]);
    assert_eq!(typed("Texture32", 128, 4, 4), [(32, 32)]);
    assert_eq!(typed("static Cursor2", 256, 1, 8), [(32, 64)]);

    let faint = format!("Texture t = {{ {} }};", "0x1, ".repeat(16));
    let row = [&[WHITE; 15][..], &[BLACK]].concat();
    assert!(sound_pixels(faint.as_bytes()) == row.repeat(16));
}

#[test]
fn every_cursor_of_a_program_is_a_frame() {
    let code = PROGRAM.repeat(400);
    let first = cursor("static Cursor a", 0);
    let second = cursor("b", 0xff);
    let key = array(32, 1, 8);
    let third = cursor("Cursor\nc", 0);
    let text = format!("#include <u.h>\n{code}{first}, {second};\n{key}{code}{third};\n{code}");
    assert!(sound_pixels(text.as_bytes()) == [[WHITE; 512], [BLACK; 512], [WHITE; 512]].concat());

    let first = &inspect(text.as_bytes()).frames[0];
    assert_eq!(sections(first)[0], ("source code", text.find("Cursor a =").unwrap() as u64));
}

#[test]
fn a_type_holds_for_each_declarator_and_for_no_other_array() {
    let words = format!("{{{}}}", listing(&noise(32), 2, 4));
    let tables = array(64, 1, 8).repeat(3);
    let text = format!("Texture a = {words},\nb = {words};\n{tables}{PROGRAM}");
    assert_eq!(sizes(&text), [(16, 16); 2]);
    refusal(format!("int x;\nshort Texture [] = {words};").as_bytes(), UnknownFormat, "is not a");
}

#[test]
fn faces_may_follow_one_another_and_the_last_may_be_cut() {
    let face = listing(&noise(288), 2, 3);
    assert_eq!(sizes(&format!("{{{face}}};\n").repeat(2)), [(48, 48); 2]);
    let cut = array(288, 2, 3) + "short b[] = {\n0x1234,0x12";
    refusal(cut.as_bytes(), Truncated, "pixel data");
    assert_eq!(pictures(cut.as_bytes(), partial()).unwrap()[0].info.width, 48);
}

#[test]
fn an_array_that_is_filled_to_the_margin_is_still_a_face() {
    let text = array(288, 2, 9);
    assert_eq!(sizes(&text), [(48, 48)]);
    sole_warning(text.as_bytes(), "guessed");
}

#[test]
fn a_cursor_that_cannot_be_read_costs_a_warning() {
    let sound = cursor("Cursor a", 0);
    let odd = "Cursor b = { 0, 0, BITS };\n";
    for text in [format!("{odd}{sound};"), format!("{sound};{odd}{sound};"), sound + ";" + odd] {
        assert_eq!(Some(sole_warning(text.as_bytes(), "is skipped")), text.find(odd));
    }
}

#[test]
fn stray_text_after_a_cursor_does_not_hide_the_warning_for_the_next() {
    let text = format!("Cursor a = {{{}MORE}};\nCursor b = {{ BITS }};", "0x0f, ".repeat(64));
    assert_eq!(inspect(text.as_bytes()).warnings.len(), 2);
}

#[test]
fn a_cursor_that_is_cut_is_truncated() {
    let text = cursor("Cursor a", 0);
    refusal(&text.as_bytes()[..text.len() - 40], Truncated, "pixel data");
}

#[test]
fn another_array_is_a_picture_only_at_a_usual_size_and_by_itself() {
    assert_eq!(sizes(&format!("/* mine */\n{}", array(32, 1, 8))), [(16, 16)]);
    assert_eq!(sizes(&(array(64, 1, 8) + &array(288, 2, 3))), [(16, 32), (48, 48)]);

    let refused = [
        array(32, 1, 8) + PROGRAM,
        array(288, 2, 3) + PROGRAM,
        array(32, 1, 8) + &array(40, 1, 8),
        format!("#include <stdint.h>\n{}", array(64, 1, 8)),
        // An initial hash, a CRC table, an S-box and a character table.
        array(32, 4, 4),
        array(1024, 4, 4),
        array(256, 1, 16),
        array(512, 2, 8),
        // Longer than the prefix that detection reads.
        array(60_000, 1, 12),
    ];
    for text in refused {
        assert_eq!(sniff(text.as_bytes()), None, "{}", &text[..80]);
        refusal(text.as_bytes(), UnknownFormat, "is not a");
    }
}

#[test]
fn bare_tables_and_firmware_are_not_pictures() {
    let bare = |len, word_len, words_in_line| listing(&noise(len), word_len, words_in_line);
    let refused = [
        bare(256, 1, 16),
        bare(300, 1, 12),
        bare(9000, 1, 8),
        bare(24_000, 4, 12),
        bare(250, 2, 8),
        format!("/* firmware */\n{}", bare(1024, 4, 4)),
        format!("/* to Unicode */\n{}", bare(512, 2, 8)),
        bare(512, 2, 8).replace('\n', " /* row */\n"),
        bare(400, 2, 2).replace(',', ""),
        bare(400, 2, 2).replace('\n', "},\n{"),
        "0x1, 0x20c,\n".repeat(20),
        bare(32, 1, 8) + "#ifdef MORE\n",
        format!("three\nlines of\nprose\n{}", bare(32, 1, 8)),
    ];
    for text in refused {
        refusal(text.as_bytes(), UnknownFormat, "is not a");
    }
}

#[test]
fn an_x_bitmap_is_not_a_cursor() {
    let bits = listing(&noise(32), 1, 12);
    for lead in ["", "/* made by hand */\n"] {
        let sizes = "#define a.b_width 16\n#define a.b_height 16\n";
        let text = format!("{lead}{sizes}static char a.b_bits[] = {{\n{bits}}};\n");
        refusal(text.as_bytes(), UnknownFormat, "a Plan 9 image");
    }
}

#[test]
fn an_archive_is_not_taken_for_its_first_member() {
    let mut header = [0; 512];
    header[..4].copy_from_slice(b"face");
    for member in [listing(&noise(288), 2, 3), cursor("Cursor a", 0)] {
        let old_tar = [&header[..], member.as_bytes(), &[0; 1024]].concat();
        refusal(&old_tar, UnknownFormat, "is not a");
        let tar = [&old_tar[..257], b"ustar", &old_tar[262..]].concat();
        refusal(&tar, UnknownFormat, "a tar archive");
        refusal(
            format!("!<arch>\nface 0 0 `\n{member}").as_bytes(),
            UnknownFormat,
            "an ar archive",
        );
    }
}

#[test]
fn a_cursor_needs_no_inner_braces() {
    let expected = sound_pixels(cursor("Cursor a", 0x0f).as_bytes());
    let mask = listing(&[0x0f; 32], 1, 8);
    for offset in ["0, 0", "-7, -7", "0, 3"] {
        for masks in [mask.repeat(2), format!("{{{mask}}}, {{{mask}}}")] {
            let text =
                format!("#include <draw.h>\nCursor a={{\n\t{offset},\n{masks}}};\n{PROGRAM}");
            assert!(sound_pixels(text.as_bytes()) == expected, "{text}");
            assert_eq!(field(text.as_bytes(), "offset"), offset);
        }
        let array = format!("Cursor a[] = {{{{{offset}, {mask}{mask}}}}};");
        assert!(sound_pixels(array.as_bytes()) == expected, "{array}");
    }
}

#[test]
fn leading_zeros_are_rows_if_the_mask_needs_them() {
    let text = format!("Cursor a = {{0, 0, {}}};", "0xffff, ".repeat(14));
    assert!(sound_pixels(text.as_bytes()) == [vec![WHITE; 32], vec![BLACK; 224]].concat());
}

#[test]
fn a_long_program_is_searched_in_short_steps_to_its_end() {
    let sound = cursor("Cursor a", 0) + ";\n";
    let unreadable = "Cursor b = { BITS };\n";
    for filler in [PROGRAM, "Cursor ", unreadable] {
        let code = filler.repeat(500_000 / filler.len());
        let text = format!("{sound}{code};{sound}");
        let mut options = Options::default();
        options.limits.max_header_bytes = 100_000;
        let file = OpenFile::new(Cursor::new(&text), options).unwrap();
        let mut inspection = Inspection::new(file).unwrap();
        let mut frames = Vec::new();
        let mut reached = 0;
        while let Some(offset) = inspection.step(&mut frames).unwrap() {
            assert!(offset - reached < 40_000, "a step went from {reached} to {offset}");
            reached = offset;
        }
        assert_eq!(frames.len(), 2);
        assert_eq!(inspection.file.warnings.len(), usize::from(filler == unreadable));
    }
}

#[test]
fn cursors_that_stop_at_stray_text_do_not_each_look_at_the_rest_of_the_file() {
    let text = format!("Cursor a = {{{}MORE}};\n", "0x0f, ".repeat(64)).repeat(1000);
    assert_eq!(sizes(&text).len(), 1000);
}
