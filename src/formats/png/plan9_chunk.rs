//! The private `plAN` chunk, which holds what a Plan 9 image has and a PNG lacks. `docs/converting.md`
//! gives its layout, which must stay readable in every later release.

use std::sync::Arc;

use super::chunk::Kind;
use crate::formats::inventory::SampleLayout;

/// The letters' case makes the chunk ancillary, private and unsafe to copy. So an editor that changes
/// the pixels must drop it.
pub(super) const KIND: Kind = *b"plAN";
const VERSION: u8 = 0;

/// This module only frames the layout and the glyph table. The Plan 9 writer checks their content.
pub(super) struct Plan9Chunk {
    /// The width and height of the picture that the chunk was written for.
    pub(super) size: (u32, u32),
    pub(super) sample_layout: Option<SampleLayout>,
    pub(super) glyph_table: Option<Arc<[u8]>>,
}

impl Plan9Chunk {
    /// None if the chunk is malformed, or has an unknown version.
    pub(super) fn parse(data: &[u8]) -> Option<Self> {
        let (&[VERSION, compression @ (0 | 1)], rest) = data.split_first_chunk()? else {
            return None;
        };
        let (&width, rest) = rest.split_first_chunk()?;
        let (&height, rest) = rest.split_first_chunk()?;
        let (descriptor, rest) = split_counted(rest)?;
        let (padding, glyph_table) = split_counted(rest)?;
        let layout = SampleLayout {
            descriptor: str::from_utf8(descriptor).ok()?.into(),
            is_compressed: compression == 1,
            padding: padding.into(),
        };
        Some(Self {
            size: (u32::from_be_bytes(width), u32::from_be_bytes(height)),
            sample_layout: (!descriptor.is_empty()).then_some(layout),
            glyph_table: (!glyph_table.is_empty()).then(|| glyph_table.into()),
        })
    }

    /// The chunk's data, or none if there is nothing to store.
    pub(super) fn serialize(self) -> Option<Vec<u8>> {
        if self.sample_layout.is_none() && self.glyph_table.is_none() {
            return None;
        }
        let (width, height) = self.size;
        let layout = self.sample_layout.unwrap_or_default();
        let mut data = vec![VERSION, layout.is_compressed.into()];
        data.extend(width.to_be_bytes());
        data.extend(height.to_be_bytes());
        for part in [layout.descriptor.as_bytes(), &layout.padding] {
            data.push(part.len() as u8);
            data.extend_from_slice(part);
        }
        data.extend_from_slice(self.glyph_table.as_deref().unwrap_or_default());
        Some(data)
    }
}

/// Splits off a part that starts with its length in one byte.
fn split_counted(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (&len, rest) = bytes.split_first()?;
    rest.split_at_checked(len.into())
}
