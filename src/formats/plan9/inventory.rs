//! What a Plan 9 image's header says about its samples, as an [`Inventory`].

use super::header;
use crate::FrameInfo;
use crate::formats::inventory::{Inventory, SampleLayout};

/// Returns an inventory with the frame's [`SampleLayout`]. The conversion adds the glyph table and
/// the values of the padding channels later, once it has read the pixels.
pub(crate) fn read(info: &FrameInfo, first_edition: bool) -> Inventory {
    // No header can declare the colormap of Plan 9's first edition, so record no layout to restore.
    if first_edition && header::may_be_first_edition(info) {
        return Inventory::default();
    }
    let sample_layout = header::descriptor_of(info).map(|descriptor| SampleLayout {
        descriptor: descriptor.into(),
        is_compressed: info.compression.is_some(),
        padding: Vec::new(),
    });
    Inventory { sample_layout, ..Inventory::default() }
}
