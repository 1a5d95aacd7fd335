//! A picfile's history and other attributes, to and from [`Notes`].

use crate::encoding::Annex;
use crate::formats::notes::{NameRules, Notes, Property, STAND_IN};
use crate::{Field, FrameInfo};

const STRUCTURE: [&str; 5] = ["TYPE", "WINDOW", "NCHAN", "CHAN", "CMAP"];
const NAMES: NameRules = NameRules {
    allows: |character| character != '=' && !character.is_control(),
    reserves: |name| name == "RES" || STRUCTURE.contains(&name),
};

pub(crate) fn read(info: &FrameInfo) -> Notes {
    let is_free = |field: &&Field| {
        !STRUCTURE.contains(&field.name.as_str())
            && (field.name != "RES" || info.resolution.is_none())
    };
    let properties = info.fields.iter().filter(is_free);
    let properties = properties.map(|field| Property::new(&field.name, &field.value)).collect();
    Notes { properties, ..Notes::default() }
}

/// Adds to `altered` the names of those that a picfile cannot hold as it is.
pub(crate) fn spell(properties: &[Property], altered: &mut Vec<String>) -> Annex {
    let mut lines = String::new();
    for Property { name, value, .. } in NAMES.apply(properties, altered) {
        // Each line becomes an attribute, which only a history is meant to.
        if value.contains('\0') || (value.contains('\n') && name != "COMMAND") {
            altered.push(name.clone());
        }
        for line in value.split('\n') {
            let safe =
                line.chars().map(|character| if character == '\0' { STAND_IN } else { character });
            lines.extend(name.chars().chain(['=']).chain(safe).chain(['\n']));
        }
    }
    Annex { lines, data: Vec::new() }
}
