//! The private `plAN` chunk, which holds a Plan 9 image's sample layout and glyph table. With it, a
//! PNG that was made with `keep` converts back to the same channels, header style, compression,
//! samples and glyphs. The image's origin is stored in `oFFs` instead.
//!
//! Every later release must be able to read this layout of the chunk's data:
//!
//! | Bytes    | Content                                                                     |
//! | -------- | --------------------------------------------------------------------------- |
//! | 1        | The version, which is 0.                                                    |
//! | 1        | 1 if the image was compressed, and otherwise 0.                             |
//! | 4 + 4    | The picture's width and height, big-endian.                                 |
//! | 1 + n    | A length n, then the header's channel descriptor or ldepth, in ASCII.       |
//! | 1 + n    | A length n, then one byte for the value of each `x` (padding) channel.      |
//! | The rest | A subfont's header and glyph table, as in its file. Empty for other images. |
//!
//! The padding values are in the descriptor's order. An empty descriptor means that no layout is
//! stored, as for a damaged image or one in the first edition's colours.
//!
//! The chunk is ignored, with a warning and a `metadata` loss, if it is malformed, if the picture
//! has another size, or if the picture has a colour that the layout cannot hold.

use std::sync::Arc;

use super::chunk::Kind;
use crate::formats::inventory::SampleLayout;

/// The case of the letters marks the chunk as ancillary, private and unsafe to copy, so an editor
/// that changes the pixels must drop it.
pub(super) const KIND: Kind = *b"plAN";
const VERSION: u8 = 0;

/// The content of a `plAN` chunk. This module does not validate the sample layout or the glyph
/// table: the Plan 9 writer does.
pub(super) struct Plan9Chunk {
    /// The width and height of the picture that the chunk was written for.
    pub(super) size: (u32, u32),
    pub(super) sample_layout: Option<SampleLayout>,
    pub(super) glyph_table: Option<Arc<[u8]>>,
}

impl Plan9Chunk {
    /// Parses the chunk's data. Returns `None` if it is malformed or has an unknown version.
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

    /// Returns the chunk's data, or `None` if there is nothing to store.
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

/// Splits off a leading field that consists of a length byte and that many bytes. Returns the
/// field's content and the rest.
fn split_counted(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (&len, rest) = bytes.split_first()?;
    rest.split_at_checked(len.into())
}
