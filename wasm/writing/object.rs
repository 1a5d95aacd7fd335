//! Reads the members of a JavaScript object as Rust values.

use wasm_bindgen::prelude::*;

use crate::range_error;

/// A member's value, `None` if it is absent, or a `RangeError` if it is invalid.
pub(crate) type Member<T> = Result<Option<T>, JsValue>;

#[wasm_bindgen]
extern "C" {
    /// Any JavaScript object.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Object;

    /// Returns the member with this name.
    #[wasm_bindgen(method, indexing_getter)]
    pub fn get(this: &Object, name: &str) -> JsValue;
}

impl Object {
    /// Parses the member `name` with `read`, if the member is an object.
    pub fn object<T>(&self, name: &str, read: fn(&Self) -> Result<T, JsValue>) -> Member<T> {
        let member = self.get(name);
        member.is_object().then(|| read(member.unchecked_ref())).transpose()
    }

    /// Reads the member `name`, which must be a whole number in the range of `T`.
    pub fn integer<T: TryFrom<i64>>(&self, name: &str) -> Member<T> {
        let value = self.get(name);
        let whole = value.as_f64().filter(|number| number.fract() == 0.0);
        let integer = whole.and_then(|number| T::try_from(number as i64).ok());
        let error =
            || range_error(format!("{name} in a picture's info is not a whole number in range"));
        (!value.is_undefined()).then(|| integer.ok_or_else(error)).transpose()
    }

    /// Looks up the string member `name` in `all`, and returns the matching value. Any other string
    /// is an error, whose message uses `title` as the member's name.
    pub fn choice<T: Copy>(&self, name: &str, title: &str, all: &[(&str, T)]) -> Member<T> {
        let Some(word) = self.get(name).as_string() else { return Ok(None) };
        let found = all.iter().find(|(name, _)| *name == word);
        found.map(|&(_, choice)| Some(choice)).ok_or_else(|| {
            let names: Vec<_> = all.iter().map(|&(name, _)| name).collect();
            range_error(format!("{title} must be one of {}, not \"{word}\"", names.join(", ")))
        })
    }
}
