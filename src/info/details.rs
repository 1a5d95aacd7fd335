//! Information about a frame that is large or rarely needed, and so is collected only on request.

/// What [`Options::details`](crate::Options::details) adds to a frame's description.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Details {
    /// The sRGB colour of each stored index, from the file's colormap or the format's built-in
    /// colormap.
    pub palette: Vec<[u8; 3]>,
    /// The first 100,000 blocks of a compressed Plan 9 image. Only the blocks that have been read
    /// so far are listed.
    pub blocks: Vec<Block>,
    /// The commands that produced a picfile, in file order.
    pub history: Vec<Command>,
    /// Whether the channels are bit fields of one little-endian integer, with the first channel in
    /// the highest bits.
    pub is_packed: bool,
    /// Whether [`Options::first_edition`](crate::Options::first_edition) applies to the frame: it
    /// is an old 8-bit Plan 9 image, which may use the colormap of Plan 9's first edition.
    pub may_be_first_edition: bool,
}

/// A block of a compressed Plan 9 image: rows that are compressed independently of all other rows.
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
    /// The offset just past the block's compressed data, or the end of the file if the block is
    /// truncated.
    pub end: u64,
}

/// One command in a picfile's history.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Command {
    /// The command line without its indentation.
    pub text: String,
    /// The nesting depth, which is 0 at the root. A nested command produced an input for its
    /// parent, which is the nearest earlier command with a smaller depth.
    pub depth: u32,
    /// The offset of the first byte of the header field that holds the command.
    pub start: u64,
    /// The offset just past the header field that holds the command.
    pub end: u64,
}
