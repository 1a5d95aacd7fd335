//! Options in; values and errors out.

use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::*;

use crate::{Error, ErrorKind, Limits, Options};

#[wasm_bindgen]
extern "C" {
    /// The package's options and limits in one object, already validated.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Settings;

    #[wasm_bindgen(method, getter)]
    fn partial(this: &Settings) -> Option<bool>;
    #[wasm_bindgen(method, getter)]
    fn coalesce(this: &Settings) -> Option<bool>;
    #[wasm_bindgen(method, getter)]
    fn icc(this: &Settings) -> Option<bool>;
    #[wasm_bindgen(method, getter)]
    fn orient(this: &Settings) -> Option<bool>;
    #[wasm_bindgen(method, getter = firstEdition)]
    fn first_edition(this: &Settings) -> Option<bool>;
    #[wasm_bindgen(method, getter)]
    fn details(this: &Settings) -> Option<bool>;
    #[wasm_bindgen(method, getter = maxPixels)]
    fn max_pixels(this: &Settings) -> Option<f64>;
    #[wasm_bindgen(method, getter = maxFrames)]
    fn max_frames(this: &Settings) -> Option<f64>;
    #[wasm_bindgen(method, getter = maxHeaderBytes)]
    fn max_header_bytes(this: &Settings) -> Option<f64>;
    #[wasm_bindgen(method, getter = maxProfileBytes)]
    fn max_profile_bytes(this: &Settings) -> Option<f64>;
    #[wasm_bindgen(method, getter = maxUnwrappedBytes)]
    fn max_unwrapped_bytes(this: &Settings) -> Option<f64>;
}

impl From<&Settings> for Options {
    fn from(settings: &Settings) -> Self {
        let Self { partial, coalesce, icc, orient, first_edition, details, limits } =
            Self::default();
        Self {
            partial: settings.partial().unwrap_or(partial),
            coalesce: settings.coalesce().unwrap_or(coalesce),
            icc: settings.icc().unwrap_or(icc),
            orient: settings.orient().unwrap_or(orient),
            first_edition: settings.first_edition().unwrap_or(first_edition),
            details: settings.details().unwrap_or(details),
            limits: Limits {
                max_pixels: settings.max_pixels().map_or(limits.max_pixels, to_count),
                max_frames: settings.max_frames().map_or(limits.max_frames, to_count),
                max_header_bytes: settings
                    .max_header_bytes()
                    .map_or(limits.max_header_bytes, to_count),
                max_profile_bytes: settings
                    .max_profile_bytes()
                    .map_or(limits.max_profile_bytes, to_count),
                max_unwrapped_bytes: settings
                    .max_unwrapped_bytes()
                    .map_or(limits.max_unwrapped_bytes, to_count),
            },
        }
    }
}

/// A fault of the file becomes `{ fault, message, offset }`, which the package turns into its
/// `DecodeError`. A failed read is not the file's fault, and becomes an ordinary `Error`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let code = match error.kind() {
            ErrorKind::UnknownFormat => "unknown-format",
            ErrorKind::Truncated => "truncated",
            ErrorKind::Corrupt => "corrupt",
            ErrorKind::Unsupported => "unsupported",
            ErrorKind::Limit => "limit",
            #[cfg(feature = "lean")]
            ErrorKind::LeftOut => "left-out",
            ErrorKind::Io => {
                let cause = std::error::Error::source(&error).map(ToString::to_string);
                return JsError::new(&format!("{error}: {}", cause.unwrap_or_default())).into();
            }
        };
        let fault = Object::new();
        let members = [
            ("fault", code.into()),
            ("message", error.to_string().into()),
            ("offset", error.offset().map(to_number).into()),
        ];
        let set =
            |(name, value): (&str, Self)| Reflect::set(&fault, &name.into(), &value).map(drop);
        members.into_iter().try_for_each(set).err().unwrap_or_else(|| fault.into())
    }
}

pub(super) fn to_js(value: &impl serde::Serialize) -> Result<JsValue, JsValue> {
    Ok(serde_wasm_bindgen::to_value(value)?)
}

#[expect(clippy::cast_precision_loss, reason = "JavaScript has no file or array of 2^53 bytes")]
pub(super) fn to_number(count: u64) -> f64 {
    count as f64
}

#[expect(clippy::cast_sign_loss, reason = "the cast saturates, so `Infinity` is the largest count")]
pub(super) fn to_count(number: f64) -> u64 {
    number as u64
}
