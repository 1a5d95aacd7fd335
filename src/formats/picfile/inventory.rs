//! A picfile's command history and other attributes, as an [`Inventory`].

use crate::FrameInfo;
use crate::formats::inventory::{Inventory, Property, PropertyKind};

/// The attributes that say how the pixels are stored.
pub(super) const STRUCTURE: [&str; 5] = ["TYPE", "WINDOW", "NCHAN", "CHAN", "CMAP"];
/// The attribute that holds the command history. It repeats, once for each line.
pub(super) const HISTORY: &str = "COMMAND";

pub(crate) fn read(info: &FrameInfo) -> Inventory {
    let mut properties = Vec::<Property>::new();
    let mut history_index: Option<usize> = None;
    for field in &info.fields {
        match (field.name.as_str(), history_index) {
            (name, _) if STRUCTURE.contains(&name) => {}
            ("RES", _) if info.resolution.is_some() => {}
            // Join the history into one value, since many readers of other formats keep only one
            // value for each name.
            (HISTORY, Some(index)) => properties[index].value.extend(["\n", &field.value]),
            (name, _) => {
                if name == HISTORY {
                    history_index = Some(properties.len());
                }
                properties.push(Property::new(PropertyKind::Text, name, &field.value));
            }
        }
    }
    Inventory { properties, ..Inventory::default() }
}
