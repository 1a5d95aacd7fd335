//! What a frame says besides its pixels and its [`FrameInfo`](crate::FrameInfo), in a form that any
//! format can take up.

use crate::Page;

/// Stands for a character that a format has no safe way to hold.
pub(crate) const STAND_IN: char = char::REPLACEMENT_CHARACTER;

#[derive(Clone, Default)]
pub(crate) struct Notes {
    pub(crate) properties: Vec<Property>,
    pub(crate) profiles: Vec<Embedded>,
    /// A place on a page that has no bearing on how the frame is decoded.
    pub(crate) page: Option<Page>,
    /// What there is besides, in words such as "the sBIT chunk". No conversion keeps it.
    pub(crate) others: Vec<String>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Property {
    pub(crate) name: String,
    pub(crate) value: String,
    /// Whether it is about the stored colours, and so untrue of converted ones.
    pub(crate) is_of_color: bool,
}

impl Property {
    pub(crate) fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into(), is_of_color: false }
    }

    /// The name as a format may have it: only of `allowed` characters, and none of its own keys.
    pub(crate) fn safe_name(
        &self,
        allowed: fn(char) -> bool,
        is_reserved: fn(&str) -> bool,
    ) -> String {
        let safe = |character| if allowed(character) { character } else { '_' };
        let name: String = self.name.chars().map(safe).collect();
        let is_plain = name.starts_with(char::is_alphanumeric) && !name.ends_with(' ');
        if is_plain && !is_reserved(&name) { name } else { format!("text:{}", name.trim_end()) }
    }
}

/// A profile. Its bytes are read only if they may be kept.
#[derive(Clone, PartialEq)]
pub(crate) struct Embedded {
    /// In lower case, as in [`Profile`](crate::Profile).
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl Embedded {
    pub(crate) fn is_icc(&self) -> bool {
        matches!(self.name.as_str(), "icc" | "icm")
    }

    /// The name, of letters and digits alone.
    pub(crate) fn safe_name(&self) -> String {
        const LONGEST: usize = 40;
        let name = self.name.chars().filter(char::is_ascii_alphanumeric).take(LONGEST);
        Some(name.collect::<String>()).filter(|name| !name.is_empty()).unwrap_or("unnamed".into())
    }
}

/// Joins the values of a name that repeats, a line each, for formats whose readers keep only one.
pub(crate) fn joined(properties: &[Property]) -> Vec<Property> {
    let mut places = std::collections::BTreeMap::new();
    let mut joined = Vec::new();
    for property in properties {
        let place = *places.entry(property.name.to_ascii_lowercase()).or_insert(joined.len());
        match joined.get_mut(place) {
            Some(Property { value, .. }) => value.extend(["\n", &property.value]),
            None => joined.push(property.clone()),
        }
    }
    joined
}
