//! The syntax of MIFF headers.

use pixelrelic::ErrorKind::{Corrupt, Truncated};
use pixelrelic::{Format, sniff};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// Checks the fields that `text` gives at the end of a header, and that the pixel is still found.
#[track_caller]
fn check(dialect: &str, text: &str, expected: &[(&str, &str)]) {
    let file = miff(dialect, &format!("columns=1 rows=1\n{text}"), &[1, 2, 3]);
    assert_eq!(pixels(&file), [rgb(1, 2, 3)]);
    let info = inspect(&file);
    let fields = fields(&info.frames[0]);
    let after_rows = fields.iter().position(|&(name, _)| name == "rows").unwrap() + 1;
    assert_eq!(&fields[after_rows..], expected);
}

#[test]
fn values_may_be_braced_or_quoted() {
    for dialect in [GM, HISTORIC] {
        check(
            dialect,
            "a={one\ntwo : x} {bare} b=\"c d\" e=",
            &[("a", "one\ntwo : x"), ("comment", "bare"), ("b", "c d"), ("e", "")],
        );
    }
    check(GM, "a=\"open\nb=close\"", &[("a", "\"open"), ("b", "close\"")]);
    check(GM, "png:IHDR.width, height=1", &[("png:IHDR.width, height", "1")]);
}

#[test]
fn each_writers_escapes_are_undone() {
    check(IM6, r"a={x\} y\{}", &[("a", r"x} y\{")]);
    check(IM7, r"a={\{x\} \\} b={c:\\d}", &[("a", r"{x} \"), ("b", r"c:\\d")]);
}

#[test]
fn headers_that_their_own_writers_cannot_read_are_read() {
    check(GM, "comment={a {b} :c d}\nnext=1", &[("comment", "a {b"), ("next", "1")]);
    check(IM6, r"label={drive c:\}", &[("label", r"drive c:\")]);
}

#[test]
fn of_repeated_keys_the_writers_own_counts() {
    check(GM, "ROWS=9", &[("ROWS", "9")]);
}

#[test]
fn one_byte_follows_the_colon_and_no_more() {
    for version in ["", "version=1.0"] {
        for ending in ["\n:\n", " :\x1a", "\n\x0c\n:\n"] {
            let frame =
                format!("id=ImageMagick {version} columns=1 rows=1{ending}\n\x1a\n").into_bytes();
            assert_eq!(pixels(&frame), [rgb(10, 26, 10)], "{version} {ending:?}");
            // The usual header terminator, further on, belongs to the next frame.
            for id in ["id=ImageMagick", "Id=imagemagick", "id=GraphicsMagick"] {
                let next = format!("{id} version=1.0 columns=1 rows=1\n\x0c\n:\x1axyz");
                let file = [&frame, next.as_bytes()].concat();
                let expected = [rgb(10, 26, 10), rgb(b'x', b'y', b'z')];
                assert_eq!(pixels(&file), expected, "{version} {ending:?} {id}");
            }
        }
    }
}

#[test]
fn id_may_follow_comments_and_keys_but_not_prose() {
    assert_eq!(sniff(b"{a: b}\nrows=1 ID=graphicsmagick "), Some(Format::Miff));
    assert_eq!(sniff(b"Files start with id=ImageMagick "), None);
    assert_eq!(sniff(b"id=MagickCache "), None);
    let comment = format!("{{{}}}", "long ".repeat(2000)).into_bytes();
    assert_eq!(pixels(&[comment, miff(GM, "columns=1 rows=1", &[0; 3])].concat()), [BLACK]);
}

#[test]
fn bad_headers_are_named() {
    let cases = [
        ("columns=1", "no \"rows\""),
        ("columns=0 rows=1", "0 by 1"),
        ("columns=1 rows=-4", "\"-4\", not a whole number (at byte 37)"),
        ("columns=1 rows=1 depth=99", "from 1 to 64"),
        ("columns=1 rows=1 class=Other", "DirectClass or PseudoClass"),
    ];
    for (keys, words) in cases {
        refusal(&miff(GM, keys, &[0; 3]), Corrupt, words);
    }
    refusal(b"id=ImageMagick version=1.0 label={never closed", Truncated, "the header");
    assert_eq!(refusal(b"id=ImageMagick rows=1 \0", Corrupt, "binary"), 22);
}
