//! What the fuzzers have found, each case reduced and named for its cause.

use pixelrelic::ErrorKind::UnknownFormat;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::invariants::check_inspecting;
use crate::support::refusal;

#[test]
fn sniff_agrees_with_inspect_on_a_font_whose_one_range_precedes_a_distant_fault() {
    let file = format!("16 13 0 9 name{}oops", " ".repeat(5000));
    assert_eq!(pixelrelic::sniff(file.as_bytes()), None);
    refusal(file.as_bytes(), UnknownFormat, "is not a");
    check_inspecting(file.as_bytes());
}
