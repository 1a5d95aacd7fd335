//! Lists the pixel layouts (sample sizes, byte order and row padding) that a frame with a given
//! header may have. [`LayoutTrial`](super::trial::LayoutTrial) chooses one.
//!
//! An *announced* layout is one that the header implies. An *old* layout is one that some writers
//! of about 2003 to 2013 used under the same header. Today's programs misread most old layouts.
//!
//! The old layouts, and the sample sizes in historic files (those without a `version` key), are
//! inferred. They come from the old writers' source, the sizes of real files, and looking at their
//! pictures.

use super::color_space::ComponentModel;
use super::description::{Compression, Description};
use super::dialect::Dialect;
use super::pattern::Pattern;
use super::storage::Storage;
use crate::pixel::{AlphaKind, ByteOrder};

/// The maximum padding after a row, in bytes. It is limited since the padding is buffered in full.
const MAX_PADDING_LEN: u64 = 16 << 20;
/// The maximum row length of an old layout, in bytes. A trial holds two such rows in memory.
const MAX_OLD_ROW_LEN: u64 = 1 << 20;

/// A pixel layout that the frame may have.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) storage: Storage,
    /// For an old layout that the header does not announce, the pattern that its rows must follow.
    pub(super) pattern: Option<Pattern>,
}

/// Lists the candidate layouts. The first in the list is the likeliest of those that the header
/// announces.
pub(super) fn list(frame: &Description) -> Vec<Candidate> {
    let announced = announced_layouts(frame);
    let old = old_layouts(frame, announced[0])
        .into_iter()
        .filter(|(storage, _)| storage.raster(frame).stride <= MAX_OLD_ROW_LEN)
        .map(|(storage, pattern)| Candidate { storage, pattern: Some(pattern) });
    announced.into_iter().map(|storage| Candidate { storage, pattern: None }).chain(old).collect()
}

/// Returns `storage` with opacity (0 is opaque) in place of alpha, if an old writer may have stored
/// the frame that way. ImageMagick 5.5 and 6.0, and GraphicsMagick before 1.3.19, stored opacity in
/// RLE frames.
pub(super) fn with_opacity(frame: &Description, storage: Storage) -> Option<Storage> {
    // Exclude CMYK: today's GraphicsMagick writes zeros for its alpha in RLE frames, so those zeros
    // are no evidence of opacity.
    let is_possible = frame.dialect == Dialect::GraphicsMagick
        && frame.compression == Compression::Runs
        && storage.alpha_kind.is_some()
        && !matches!(frame.color_space.model, ComponentModel::Cmyk);
    is_possible.then_some(Storage { alpha_kind: Some(AlphaKind::Opacity), ..storage })
}

/// Returns the layouts that the header implies, likeliest first. A historic header allows several.
/// So does a header with meta channels, since the frame's rows may then be padded.
fn announced_layouts(frame: &Description) -> Vec<Storage> {
    let mut layouts = Vec::new();
    // The historic readers took any depth above 8 as 16.
    let historic_len = frame.may_be_historic_file().then_some(frame.sample_len.min(2));
    let depths = [Some(frame.sample_len), historic_len].into_iter().flatten();
    for layout in depths.flat_map(|by_depth| layouts_at_depth(frame, by_depth)) {
        if !layouts.contains(&layout) {
            layouts.push(layout);
        }
    }
    let padding = frame.channels.padding * frame.sample_len;
    if (1..=MAX_PADDING_LEN).contains(&(padding as u64 * u64::from(frame.width))) {
        layouts.push(Storage { padding, ..layouts[0] });
    }
    layouts
}

/// Returns the announced layouts, given that the `depth` key means samples of `by_depth` bytes.
fn layouts_at_depth(frame: &Description, by_depth: usize) -> Vec<Storage> {
    let by_colors = match frame.colors {
        Some(0x1_0001..) => 4,
        Some(0x101..) => 2,
        _ => 1,
    };
    // Each entry has three lengths in bytes: of a colormap component, of a colour sample or index,
    // and of alpha.
    let lengths: &[[usize; 3]] = match (frame.dialect, frame.colors) {
        // Up to early ImageMagick 4.2, alpha had one byte even at depth 16.
        (_, None) if frame.may_be_historic_file() && by_depth == 2 => &[[0, 2, 2], [0, 2, 1]],
        (_, None) => &[[0, by_depth, by_depth]],
        // The three entries are for these versions of ImageMagick:
        // - 5.3 and later. This entry is left out if its indexes would be too small for the
        //   colormap.
        // - 5.1 and 5.2.
        // - Those from 1991 up to 4.2.
        (Dialect::Historic, _) if frame.has_matte_key => &[
            [by_depth, by_depth, by_depth],
            [by_colors, by_colors, by_depth],
            [by_depth, by_colors, by_depth],
        ][usize::from(by_colors > by_depth)..],
        (Dialect::Historic, _) => &[[by_depth, by_colors, by_depth]],
        (Dialect::GraphicsMagick, _) => &[[by_depth, by_colors, by_colors]],
        _ => &[[by_depth; 3]],
    };
    let storage = |&[colormap, sample, alpha]: &[usize; 3]| Storage {
        colormap: colormap.min(4),
        sample,
        gray_copies: 0,
        alpha: if frame.channels.alpha.is_some() { alpha } else { 0 },
        alpha_kind: frame.channels.alpha,
        padding: 0,
        order: frame.order,
    };
    lengths.iter().map(storage).collect()
}

/// Returns the old layouts that the frame may have, each with the pattern that identifies it.
fn old_layouts(frame: &Description, announced: Storage) -> Vec<(Storage, Pattern)> {
    let is_gm_order = match frame.dialect {
        Dialect::GraphicsMagick => true,
        Dialect::ImageMagick6 => false,
        Dialect::Historic | Dialect::ImageMagick7 => return Vec::new(),
    };
    let is_runs = frame.compression == Compression::Runs;
    let is_gray = frame.colors.is_none() && matches!(frame.color_space.model, ComponentModel::Gray);
    let is_deep_palette = matches!(frame.colors, Some(1..=256))
        && matches!(frame.sample_len, 2 | 4)
        && !frame.is_float;
    let wide = Storage { sample: frame.sample_len, alpha: frame.sample_len, ..announced };

    let index_padding = wide.pixel_len(frame).saturating_sub(announced.pixel_len(frame));

    let mut layouts = Vec::new();
    let mut add_if = |is_possible: bool, storage: Storage, pattern: Pattern| {
        if is_possible {
            layouts.push((storage, pattern));
        }
    };
    // ImageMagick, 2008 to 6.7.2-2: a grey row is padded to the length of an RGB row. A frame may
    // also fit the next layout (grey stored as RGB), since a padded row of a single grey consists
    // of equal triples. The padded layout is listed first so that it wins: reading such a frame as
    // RGB would make at least the right half of the picture black.
    add_if(
        is_gray && !is_runs,
        Storage { padding: 2 * frame.sample_len, ..announced },
        Pattern::ZeroPadding,
    );
    // ImageMagick, 2005 to 2008: a grey pixel is stored as red, green and blue.
    add_if(is_gray, Storage { gray_copies: 2, ..announced }, Pattern::EqualGrays);
    // ImageMagick 6.0: an index's length follows `depth`, not the size of the colormap.
    add_if(is_deep_palette && is_gm_order, wide, Pattern::ValidIndexes);
    // ImageMagick 6.8.0-5: indexes are little-endian.
    add_if(
        is_deep_palette && !is_runs && frame.order == ByteOrder::Big,
        Storage { order: ByteOrder::Little, ..wide },
        Pattern::ValidIndexes,
    );
    // GraphicsMagick before 1.3.19: an index takes one byte, but the row is padded as if the
    // index's length followed `depth`.
    add_if(
        is_deep_palette && is_gm_order && !is_runs,
        Storage { padding: index_padding, ..announced },
        Pattern::StalePadding,
    );
    layouts
}
