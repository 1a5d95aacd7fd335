//! Fits the names of properties to the rules of the format that writes them.

use std::collections::HashMap;

use super::inventory::Property;

/// Replaces a character that a format has no safe way to hold in a value.
pub(crate) const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

/// The most characters in a PNG's keyword, and so in any name that is written.
pub(crate) const MAX_NAME_LEN: usize = 79;

pub(crate) struct NameRules {
    pub(crate) allows: fn(char) -> bool,
    /// Whether the format would give the property a meaning that it does not have in the source.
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

/// Joins the values of properties that have the same `key`, a line each, under the first one's name.
/// Adds to `altered` the names that are replaced by another spelling.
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
