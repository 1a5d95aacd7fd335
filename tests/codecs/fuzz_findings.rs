//! What the fuzzers have found, each case reduced and named for its cause.

use pixelrelic::ErrorKind::UnknownFormat;
use pixelrelic::Options;
use pixelrelic::convert::{Conversion, FrameChoice, Target};
use pixelrelic::encoding::Miff;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::conversion_invariants::check_conversion;
use crate::invariants::check_inspecting;
use crate::support::{IM7, miff, refusal, tiny_miff};
use crate::trickle::check_streaming;

#[test]
fn sniff_agrees_with_inspect_on_a_font_whose_one_range_precedes_a_distant_fault() {
    let file = format!("16 13 0 9 name{}oops", " ".repeat(5000));
    assert_eq!(pixelrelic::sniff(file.as_bytes()), None);
    refusal(file.as_bytes(), UnknownFormat, "is not a");
    check_inspecting(file.as_bytes());
}

#[test]
fn a_stream_lists_dropped_metadata_in_the_order_of_the_whole_file() {
    // The file's length chooses the conversion.
    for trailing_len in 1..160 {
        let frame = tiny_miff(IM7, "label=dusk", &[1, 2, 3]);
        check_streaming(&[frame, vec![7; trailing_len]].concat(), Options::default());
    }
}

#[test]
fn a_copied_frame_leaves_behind_the_bytes_that_would_change_its_layout() {
    // With nothing after them, these samples look like a truncated frame of three samples a pixel.
    let samples = [0, 0, 0, 1, 1, 1, 9, 9, 9, 2, 2, 2, 9, 9, 9];
    let frame = miff("", "version=1.0 colors=0 colorspace=Gray columns=2 rows=3", &samples);
    let mut conversion = Conversion::to(Miff::default());
    conversion.keep = true;
    conversion.frames = FrameChoice::One(0);
    check_conversion(&frame.repeat(2), &conversion);

    conversion.frames = FrameChoice::All;
    conversion.reading.partial = true;
    check_conversion(&[frame, miff(IM7, "columns=x", &[])].concat(), &conversion);
}

#[test]
fn a_history_keeps_its_plain_lines_beside_one_that_is_not_ascii() {
    let header = "TYPE=dump\nWINDOW=0 0 1 1\nNCHAN=1\nCHAN=m\nCOMMAND=mkpic\nCOMMAND=café\n\n";
    let mut conversion = Conversion::to(Target::Png);
    conversion.keep = true;
    check_conversion(&[header.as_bytes(), &[7]].concat(), &conversion);
}
