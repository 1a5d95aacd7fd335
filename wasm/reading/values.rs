//! Converts options from JavaScript to Rust, and results and errors from Rust to JavaScript.

use std::error::Error as _;
use std::{fmt, io};

use pixelrelic::steps::Progress;
use pixelrelic::{Error, ErrorKind, Limit, Options, PixelFormat};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The package's options and limits in one object, already validated.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Settings;

    #[wasm_bindgen(method, indexing_getter)]
    fn get(this: &Settings, name: &JsValue) -> JsValue;
}

impl From<&Settings> for Options {
    fn from(settings: &Settings) -> Self {
        let mut options = Self::default();
        for (name, switch) in [
            ("partial", &mut options.partial),
            ("coalesce", &mut options.coalesce),
            ("icc", &mut options.icc),
            ("orient", &mut options.orient),
            ("firstEdition", &mut options.first_edition),
            ("details", &mut options.details),
        ] {
            let value = settings.get(&name.into());
            if !value.is_null_or_undefined() {
                *switch = value.is_truthy();
            }
        }
        options.pixel_format = match settings.get(&"pixelFormat".into()).as_string().as_deref() {
            Some("rgba16") => PixelFormat::Rgba16,
            Some("rgba-float") => PixelFormat::RgbaFloat,
            _ => PixelFormat::Rgba8,
        };
        for (limit, max) in options.limits.entries() {
            let value = to_js(&limit).ok().and_then(|name| settings.get(&name).as_f64());
            *max = value.map_or(*max, to_count);
        }
        options
    }
}

/// A JavaScript exception. Either a binding is about to throw it, or JavaScript threw it during a
/// read and it is being passed back through Rust.
pub struct Thrown(pub JsValue);

/// The data from which the package builds its `DecodeError`.
#[derive(serde::Serialize)]
struct FileError<'a> {
    fault: ErrorKind,
    reason: &'a str,
    offset: Option<u64>,
    limit: Option<Limit>,
}

impl From<Error> for Thrown {
    fn from(error: Error) -> Self {
        let fault = error.kind();
        let reason = error.reason();
        let offset = error.offset();
        if fault != ErrorKind::Io {
            let fault = to_js(&FileError { fault, reason, offset, limit: error.limit() });
            return fault.map_or_else(|thrown| thrown, Self);
        }
        // A failed read is not a problem in the file, so rethrow the exception that the read threw.
        let source = error.source().and_then(|source| source.downcast_ref::<io::Error>());
        match source.and_then(|source| source.get_ref()?.downcast_ref()) {
            Some(Self(thrown)) => Self(thrown.clone()),
            // Nothing was thrown, so a read returned no bytes before the expected end.
            None => Self::error(&format!("{reason}: it has become shorter since it was opened")),
        }
    }
}

impl Thrown {
    pub(super) fn error(message: &str) -> Self {
        Self(JsError::new(message).into())
    }
}

impl From<Thrown> for JsValue {
    fn from(Thrown(thrown): Thrown) -> Self {
        thrown
    }
}

impl fmt::Display for Thrown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an exception")
    }
}

impl fmt::Debug for Thrown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Thrown {}

/// A JavaScript value that serialization passes through unchanged.
#[derive(serde::Serialize)]
#[serde(transparent)]
pub(super) struct Verbatim(#[serde(with = "serde_wasm_bindgen::preserve")] pub(super) JsValue);

/// Serializes `value` as plain JavaScript data.
pub fn to_js(value: &impl serde::Serialize) -> Result<JsValue, Thrown> {
    serde_wasm_bindgen::to_value(value).map_err(|error| Thrown(error.into()))
}

/// Serializes `progress`. A step that needs all the rest of a stream asks for a range with a huge
/// end offset. JavaScript cannot represent that offset exactly, so it is capped.
pub fn progress_to_js(mut progress: Progress<impl serde::Serialize>) -> Result<JsValue, Thrown> {
    const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;
    if let Progress::Waiting(needed) = &mut progress {
        needed.end = needed.end.min(MAX_SAFE_INTEGER);
    }
    to_js(&progress)
}

/// Converts a size or an offset to a JavaScript number.
#[must_use]
#[expect(clippy::cast_precision_loss, reason = "JavaScript has no file or array of 2^53 bytes")]
pub fn to_number(count: u64) -> f64 {
    count as f64
}

/// Converts a JavaScript number to a size or an offset.
#[must_use]
#[expect(clippy::cast_sign_loss, reason = "the cast saturates, so `Infinity` is the largest count")]
pub fn to_count(number: f64) -> u64 {
    number as u64
}
