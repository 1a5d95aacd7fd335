//! Writes a Plan 9 image with the channels, header style and compression that it had before it was
//! converted to PNG.

use crate::encoding::{Bits, Packing, Tone};
use crate::formats::inventory::SampleLayout;
use crate::formats::plan9::chan::ChanDescriptor;
use crate::formats::plan9::colormap::RGBV;

pub(super) struct RestoredLayout {
    pub(super) descriptor: String,
    pub(super) is_compressed: bool,
    pub(super) packing: Packing,
}

impl RestoredLayout {
    /// Returns `None` if `layout` is malformed. Every channel descriptor that can be read is
    /// accepted, even one that the `chan` option refuses.
    pub(super) fn new(layout: SampleLayout) -> Option<Self> {
        let SampleLayout { descriptor, is_compressed, padding } = layout;
        let chan =
            ChanDescriptor::parse(&descriptor, 0).ok().filter(|chan| chan.layout().is_ok())?;
        let mut packing = super::packing(&descriptor).unwrap_or_else(|_| single_channel(&chan));
        packing.padding = padding_bits(&chan, &padding)?;
        Some(Self { descriptor, is_compressed, packing })
    }
}

/// Returns the pixel packing for a single channel: either that of an old header, or a lone channel
/// that is shown as grey.
fn single_channel(chan: &ChanDescriptor) -> Packing {
    let bits = Bits { shift: 0, width: chan.depth() };
    let tone = if chan.is_old_index() {
        Tone::Indexed(bits, RGBV.into_iter().rev().map(|[color @ .., _]| color).collect())
    } else if chan.is_inverted() {
        Tone::Ink(bits)
    } else {
        Tone::Gray(bits)
    };
    Packing { bits_per_pixel: bits.width, tone, alpha: None, padding: 0 }
}

/// Returns a pixel's padding bits, with each of `values` shifted into its `x` channel. Returns
/// `None` unless there is exactly one value for each such channel, and every value fits.
fn padding_bits(chan: &ChanDescriptor, values: &[u8]) -> Option<u32> {
    let mut values = values.iter().copied().map(u32::from);
    let mut bits = 0;
    for (_, shift, width) in chan.fields().filter(|&(letter, ..)| letter == b'x') {
        bits |= values.next().filter(|value| value >> width == 0)? << shift;
    }
    values.next().is_none().then_some(bits)
}
