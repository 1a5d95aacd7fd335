//! The bindings that write pictures, for the writers and converter wasm modules.
#![allow(clippy::missing_errors_doc, reason = "every error is a `RangeError`")]
#![allow(missing_debug_implementations, reason = "these types are for JavaScript")]

mod frame_writer;
mod metadata;
mod object;
mod options;

use js_sys::RangeError;
use wasm_bindgen::JsValue;

pub use frame_writer::FrameWriter;
pub use object::Object;
pub use options::read_encoding;

/// Creates the `RangeError` for a picture or an option that cannot be written.
#[expect(clippy::needless_pass_by_value, reason = "it is for `map_err`")]
pub fn range_error(cause: impl ToString) -> JsValue {
    RangeError::new(&cause.to_string()).into()
}
