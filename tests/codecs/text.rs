//! Text and numbers that come from a file.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

#[test]
fn invalid_utf8_is_latin1() {
    for name in ["café".as_bytes(), b"caf\xe9"] {
        let file = [b"TYPE=dump\nWINDOW=0 0 1 1\nNAME=", name, b"\n\n\0"].concat();
        assert_eq!(field(&file, "NAME"), "café");
    }
}

#[test]
fn decimals_are_read_as_the_standard_library_would() {
    let pair = |text| {
        let info = inspect(&tiny_miff(GM, &format!("white-point={{{text}}}"), b"abc"));
        info.frames[0].chromaticity?.white
    };
    assert_eq!(pair("75.0855x74.9556"), Some([75.0855, 74.9556]));
    assert_eq!(pair(" 0.3127, .329"), Some([0.3127, 0.329]));
    assert_eq!(pair("1.5e-05 2E+3"), Some([1.5e-5, 2000.0]));
    assert_eq!(pair("none . -1 1e999 1.2.3 7. 8"), Some([7.0, 8.0]));
}

#[test]
fn quoted_text_cannot_drive_a_terminal_or_flood_it() {
    let reason = |kind: &str| {
        let error = pixelrelic::decode(&picfile(kind, "WINDOW=0 0 1 1", &[0])).unwrap_err();
        error.reason().to_owned()
    };
    assert_eq!(reason("\x1b[2J\r"), r#"the picfile type "\u{1b}[2J\r" is not supported"#);
    assert!(reason(&"x".repeat(99)).contains(&format!(" \"{}…\" ", "x".repeat(40))));
}
