//! Fits the names of properties to the rules of the format that writes them.

use std::collections::HashMap;

use super::inventory::Property;

/// The substitute for any character that a format cannot safely hold in a value.
pub(crate) const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

/// The maximum number of characters in a written name. This is the limit on a PNG keyword, and it
/// is applied to every format.
pub(crate) const MAX_NAME_LEN: usize = 79;

/// A format's rules for the names of properties.
pub(crate) struct NameRules {
    /// Whether a name may contain the character. Any other character becomes `_`.
    pub(crate) allows: fn(char) -> bool,
    /// Whether the property's name has a meaning in this format that it does not have in the
    /// source. Such a name gets the prefix `text:`.
    pub(crate) reserves: fn(&Property) -> bool,
}

impl NameRules {
    /// Gives each property a name that follows the rules. Adds the names that change to `altered`.
    pub(crate) fn apply(&self, properties: &mut [Property], altered: &mut Vec<String>) {
        for property in properties {
            let original = property.name.clone();
            property.name = self.with_allowed_characters(&original);
            let starts_well =
                property.name.starts_with(|first: char| first.is_ascii_alphanumeric());
            if !starts_well || (self.reserves)(property) {
                property.name = self.with_allowed_characters(&format!("text:{}", property.name));
            }
            if property.name != original {
                altered.push(original);
            }
        }
    }

    fn with_allowed_characters(&self, name: &str) -> String {
        let allowed = |character| if (self.allows)(character) { character } else { '_' };
        let name: String = name.chars().take(MAX_NAME_LEN).map(allowed).collect();
        let words: Vec<&str> = name.split(' ').filter(|word| !word.is_empty()).collect();
        words.join(" ")
    }
}

/// Merges properties that have the same `key` into the first of them, with one value to a line. If
/// a merged property's name differs from the first one's, it is added to `altered`.
pub(crate) fn join_repeats(
    properties: Vec<Property>,
    key: impl Fn(&Property) -> String,
    altered: &mut Vec<String>,
) -> Vec<Property> {
    let mut indexes = HashMap::new();
    let mut joined = Vec::<Property>::new();
    for property in properties {
        let index = *indexes.entry(key(&property)).or_insert(joined.len());
        let Some(first) = joined.get_mut(index) else {
            joined.push(property);
            continue;
        };
        first.value.extend(["\n", &property.value]);
        if first.name != property.name {
            altered.push(property.name);
        }
    }
    joined
}
