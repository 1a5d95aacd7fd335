//! The bindings that read files, for the decoders and converter wasm modules.
//!
//! The bindings only forward to the crate's `steps` API. No call runs for long, so JavaScript can
//! yield, report progress or give up between calls. `www/lib/wasm/values.ts` has the types of the
//! returned values.
#![allow(clippy::missing_errors_doc, reason = "every error is the crate's, as a JavaScript value")]
#![allow(missing_debug_implementations, unreachable_pub, reason = "these types are for JavaScript")]

mod checker;
mod frames;
mod inspector;
mod opener;
mod source;
mod values;

use wasm_bindgen::prelude::*;

pub use opener::Opener;
pub use source::JsSource;
pub use values::{Settings, Thrown, progress_to_js, to_count, to_js, to_number};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as Values from "../../wasm/values.ts";"#;

/// Returns the format of a file that starts with `bytes`, or `undefined` if it is unknown.
#[wasm_bindgen(unchecked_return_type = "Values.Format | undefined")]
pub fn sniff(bytes: &[u8]) -> Result<JsValue, Thrown> {
    to_js(&pixelrelic::sniff(bytes))
}
