//! The orientation, profiles and properties that a conversion adds to a header.

use std::fmt::Write;
use std::mem;

use crate::formats::conversion::Remarks;
use crate::formats::inventory::{EmbeddedProfile, Inventory, LengthPlace, Property, PropertyKind};
use crate::formats::miff::inventory::{COLOR_SPACE_PARAMETERS, FRAME_INFO_KEYS, is_setting};
use crate::formats::miff::meaning::is_layout_key;
use crate::formats::miff::metadata::ORIENTATIONS;
use crate::formats::miff::profiles::name_in_key;
use crate::formats::miff::syntax::starts_with_id;
use crate::formats::names::{NameRules, REPLACEMENT, join_repeats};

const NAMES: NameRules = NameRules {
    allows: |character| !character.is_control() && !"={}\"\\".contains(character),
    reserves: is_reserved,
};

#[derive(Default)]
pub(super) struct HeaderExtras {
    /// Complete lines to append to the header's text.
    pub(super) lines: String,
    /// How many keys those lines have.
    pub(super) key_count: usize,
    /// The bytes of the profiles that `lines` announces. They are written after the header's text.
    pub(super) data: Vec<u8>,
}

impl HeaderExtras {
    pub(super) fn take(inventory: &mut Inventory, remarks: &mut Remarks) -> Self {
        let mut extras = Self::default();
        if let Some(orientation) = inventory.orientation.take() {
            extras.add_key("orientation", ORIENTATIONS[usize::from(orientation) - 1]);
        }
        for profile in mem::take(&mut inventory.profiles) {
            extras.add_profile(&profile, remarks);
        }
        let mut properties = mem::take(&mut inventory.properties);
        NAMES.apply(&mut properties, &mut remarks.altered);
        // Merge names that differ only in case: ImageMagick and GraphicsMagick ignore the case of a
        // key, and keep only its last value.
        let key = |property: &Property| property.name.to_ascii_lowercase();
        for property in join_repeats(properties, key, &mut remarks.altered) {
            extras.add_property(property, remarks);
        }
        extras
    }

    fn add_key(&mut self, key: &str, value: &str) {
        _ = writeln!(self.lines, "{key}={value}");
        self.key_count += 1;
    }

    /// Adds a profile. ImageMagick and GraphicsMagick store profiles differently, and each misreads
    /// the other's profiles as pixels. So a profile from a MIFF is stored as it was in the source,
    /// and any other profile is stored in ImageMagick's way.
    fn add_profile(&mut self, profile: &EmbeddedProfile, remarks: &mut Remarks) {
        let name = profile.safe_name(&mut remarks.altered);
        let len = profile.bytes.len();
        if profile.length_place == Some(LengthPlace::Header) {
            self.add_key(&format!("profile-{name}"), &len.to_string());
        } else {
            self.add_key("profile", name);
            self.data.extend((len as u32).to_be_bytes());
        }
        self.data.extend_from_slice(&profile.bytes);
        if profile.length_place.is_none() {
            remarks.incompatibilities.push(
                "GraphicsMagick will misread the result, whose profiles are stored as ImageMagick stores them",
            );
        }
    }

    fn add_property(&mut self, Property { name, value, .. }: Property, remarks: &mut Remarks) {
        let safe = safe_value(&value);
        self.add_key(&name, &format!("{{{safe}}}"));
        if safe != value {
            remarks.altered.push(name);
        } else if value.contains('\\') {
            remarks
                .changes
                .push("ImageMagick drops the backslashes in MIFF text when it reads them");
        }
    }
}

/// Whether a property's name would gain a meaning in MIFF that it does not have in the source.
fn is_reserved(Property { name, kind, .. }: &Property) -> bool {
    let key = name.to_ascii_lowercase();
    if is_setting(&key) || COLOR_SPACE_PARAMETERS.contains(&key.as_str()) {
        return *kind == PropertyKind::Text;
    }
    is_layout_key(&key) || FRAME_INFO_KEYS.contains(&key.as_str()) || name_in_key(&key).is_some()
}

/// Replaces with U+FFFD whatever could break out of a value in braces:
///
/// - Braces. ImageMagick 7 ends a value at either one, and GraphicsMagick has no escape for them.
/// - A final backslash, which ImageMagick takes for an escape.
/// - Control characters other than tabs and line ends, and the `=` of `id=ImageMagick`. These could
///   be taken for the end of the header.
fn safe_value(value: &str) -> String {
    let safe = |(at, character): (usize, char)| match character {
        '{' | '}' => REPLACEMENT,
        '\\' if at + 1 == value.len() => REPLACEMENT,
        '=' if at >= 2 && starts_with_id(&value.as_bytes()[at - 2..]) => REPLACEMENT,
        '\t' | '\n' | '\r' => character,
        _ if character.is_ascii_control() => REPLACEMENT,
        _ => character,
    };
    value.char_indices().map(safe).collect()
}
