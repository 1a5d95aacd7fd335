//! Options in; values and errors out.

use std::io;

use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::*;

use super::source::Thrown;
use crate::{Error, ErrorKind, Options};

#[wasm_bindgen]
extern "C" {
    /// The package's options and limits in one object, already validated.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Settings;

    #[wasm_bindgen(method, indexing_getter)]
    fn get(this: &Settings, name: &str) -> JsValue;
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
            let value = settings.get(name);
            if !value.is_null_or_undefined() {
                *switch = value.is_truthy();
            }
        }
        for (name, limit) in options.limits.by_js_name() {
            *limit = settings.get(name).as_f64().map_or(*limit, to_count);
        }
        options
    }
}

/// A fault of the file becomes `{ fault, message, offset }`, which the package turns into its
/// `DecodeError`. A failed read is not the file's fault, and becomes what the read threw.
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
            ErrorKind::Io => return read_failure(&error),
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

fn read_failure(error: &Error) -> JsValue {
    let source =
        std::error::Error::source(error).and_then(|source| source.downcast_ref::<io::Error>());
    match source.and_then(|source| source.get_ref()?.downcast_ref()) {
        Some(Thrown(thrown)) => thrown.clone(),
        // Nothing was thrown, so a read came back empty.
        None => JsError::new(&format!("{error}: it has become shorter since it was opened")).into(),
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
