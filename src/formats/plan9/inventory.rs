//! What a Plan 9 image's header says about its samples, as an [`Inventory`].

use super::chan::Chan;
use super::header;
use crate::FrameInfo;
use crate::formats::inventory::{Inventory, SampleLayout};

/// The conversion adds the glyph table and the padding's values, once it has read the pixels.
pub(crate) fn read(info: &FrameInfo, first_edition: bool) -> Inventory {
    // No header can say that the first edition's colours are meant.
    let describes_colors = |descriptor: &&str| {
        !(first_edition && Chan::parse(descriptor, 0).is_ok_and(|chan| chan.is_old_index()))
    };
    let sample_layout =
        header::descriptor_of(info).filter(describes_colors).map(|descriptor| SampleLayout {
            descriptor: descriptor.into(),
            is_compressed: info.compression.is_some(),
            padding: Vec::new(),
        });
    Inventory { sample_layout, ..Inventory::default() }
}
