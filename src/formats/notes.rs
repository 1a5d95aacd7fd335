//! What a frame says besides its pixels and its [`FrameInfo`](crate::FrameInfo), in a form that any
//! format can take up.

use crate::{Page, Profile};

/// Stands for a character that a format has no safe way to hold.
pub(crate) const STAND_IN: char = char::REPLACEMENT_CHARACTER;

/// What precedes the TIFF header in a JPEG's EXIF, and so in ImageMagick's.
pub(crate) const EXIF_PREFIX: &[u8] = b"Exif\0\0";

/// That of a PNG's keyword.
const LONGEST_NAME: usize = 79;

#[derive(Clone, Default)]
pub(crate) struct Notes {
    pub(crate) properties: Vec<Property>,
    pub(crate) profiles: Vec<Embedded>,
    /// A place on a page that has no bearing on how the frame is decoded.
    pub(crate) page: Option<Page>,
    /// What there is besides, in words such as "the sBIT chunk". No conversion keeps it.
    pub(crate) others: Vec<String>,
}

impl Notes {
    pub(crate) fn byte_len(&self) -> usize {
        let texts =
            self.properties.iter().map(|property| property.name.len() + property.value.len());
        texts.chain(self.profiles.iter().map(|profile| profile.bytes.len())).sum()
    }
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

    /// In any format. Each line may repeat the name, and a stand-in takes three bytes.
    pub(crate) fn most_spelled_len(&self) -> usize {
        self.value.split('\n').count() * 4 * LONGEST_NAME + 3 * self.value.len()
    }
}

/// What a format asks of a property's name.
pub(crate) struct NameRules {
    pub(crate) allows: fn(char) -> bool,
    /// Whether the name means something to the format itself.
    pub(crate) reserves: fn(&str) -> bool,
}

impl NameRules {
    /// Gives each property a name that follows the rules. Adds to `altered` those that did not.
    pub(crate) fn apply(
        &self,
        properties: &[Property],
        altered: &mut Vec<String>,
    ) -> Vec<Property> {
        let rename = |property: &Property| {
            let name = self.nearest(&property.name);
            altered.extend((name != property.name).then(|| property.name.clone()));
            Property { name, ..property.clone() }
        };
        properties.iter().map(rename).collect()
    }

    fn nearest(&self, name: &str) -> String {
        let allowed = |character| if (self.allows)(character) { character } else { '_' };
        let name: String = name.chars().take(LONGEST_NAME).map(allowed).collect();
        let words: Vec<&str> = name.split(' ').filter(|word| !word.is_empty()).collect();
        let name = words.join(" ");
        if name.starts_with(|first: char| first.is_ascii_alphanumeric()) && !(self.reserves)(&name)
        {
            return name;
        }
        let name: String = "text:".chars().chain(name.chars()).take(LONGEST_NAME).collect();
        name.trim_end().into()
    }
}

/// A profile. Its bytes are read only if they may be kept.
#[derive(Clone, PartialEq)]
pub(crate) struct Embedded {
    /// In lower case, as in [`Profile`].
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl Embedded {
    pub(crate) fn is_icc(&self) -> bool {
        Profile::is_icc_name(&self.name)
    }

    /// The name, if it is a short and plain word. Otherwise it is added to `altered`.
    pub(crate) fn safe_name(&self, altered: &mut Vec<String>) -> &str {
        const LONGEST: usize = 40;
        let is_plain =
            self.name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
        if is_plain && (1..=LONGEST).contains(&self.name.len()) {
            return &self.name;
        }
        altered.push(self.name.clone());
        "unnamed"
    }
}

pub(crate) fn without_exif_prefix(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(EXIF_PREFIX).unwrap_or(bytes)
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
