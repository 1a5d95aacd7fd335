//! The long or rarely wanted facts about a frame.

/// What [`Options::details`](crate::Options::details) adds to a frame's description.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Details {
    /// The sRGB colour of each stored index, from the file's colormap or the format's own.
    pub palette: Vec<[u8; 3]>,
    /// The first 100,000 blocks of a compressed Plan 9 image, as far as it has been read.
    pub blocks: Vec<Block>,
    /// The commands that made a picfile, in file order.
    pub history: Vec<Command>,
    /// Whether the channels are bit fields of one little-endian integer, the first the highest.
    pub is_packed: bool,
    /// Whether [`Options::first_edition`](crate::Options::first_edition) applies to the frame.
    pub may_be_first_edition: bool,
}

/// Rows that are compressed together, and independently of all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Block {
    /// The y coordinate of the first row, in the image's own coordinates.
    pub top: i64,
    /// The y coordinate just past the last row.
    pub bottom: i64,
    /// The offset of the block's header.
    pub start: u64,
    /// The offset just past its codes, or the end of a file that is cut short.
    pub end: u64,
}

/// One step in the making of a picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Command {
    /// The command line without its indentation.
    pub text: String,
    /// 0 at the root. A deeper command made an input of the nearest shallower one before it.
    pub depth: u32,
    /// The offset of its field's first byte.
    pub start: u64,
    /// The offset just past that field.
    pub end: u64,
}
