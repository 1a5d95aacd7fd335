//! Works out which channels a pixel stores.
//!
//! ImageMagick 7 writes a picture with meta channels (extra, user-defined channels) in a special
//! way. In memory, its channels are in the order colour, alpha, index, masks, meta. It counts the
//! colour, alpha and meta channels that `channel-mask` selects. It then stores that number of
//! channels from the *front* of the list, selected or not. So a PseudoClass picture stores colours
//! instead of indexes, and its colormap is unused.
//!
//! RLE frames are the exception: they never hold meta channels, and `channel-mask` does not affect
//! them.

use super::color_space::ComponentModel;
use super::dialect::Dialect;
use super::header::{MiffHeader, invalid, number};
use crate::formats::codec::Label;
use crate::pixel::AlphaKind;
use crate::{ChannelKind, Result, Warning};

/// The most channels that ImageMagick 7 has room for.
const MAX_META_CHANNELS: u64 = 64;
/// ImageMagick 7 has one mask channel each for reading, writing and compositing.
const MAX_MASKS: u64 = 3;
/// Bit positions in `channel-mask`. The colour components start at bit 0.
const ALPHA_BIT: usize = 4;
const FIRST_META_BIT: usize = 10;

pub(super) struct Channels {
    /// The colour's components, or an index into the colormap.
    pub(super) color: Vec<Label>,
    pub(super) is_indexed: bool,
    pub(super) alpha: Option<AlphaKind>,
    /// The channels after alpha, which are not displayed.
    pub(super) extra: Vec<Label>,
    /// The row padding, in channels per pixel. ImageMagick 7.1.1 pads each row as if its pixels had
    /// these additional channels.
    pub(super) padding: usize,
    /// A warning that names the channels that the header announces but the pixels lack.
    pub(super) warning: Option<Warning>,
}

impl Channels {
    /// Returns the channels of a frame without meta channels.
    pub(super) fn plain(model: ComponentModel, is_indexed: bool, alpha: Option<AlphaKind>) -> Self {
        let color = if is_indexed { vec![ChannelKind::Index.into()] } else { model.labels() };
        Self { color, is_indexed, alpha, extra: Vec::new(), padding: 0, warning: None }
    }

    /// Adjusts the channels for the header's meta channels, if it has any.
    pub(super) fn with_meta(
        self,
        header: &MiffHeader,
        model: ComponentModel,
        is_runs: bool,
    ) -> Result<Self> {
        let field =
            header.get("number-meta-channels").filter(|_| header.dialect == Dialect::ImageMagick7);
        let Some(field) = field else { return Ok(self) };
        let meta = match number(field)? {
            0 => return Ok(self),
            count @ ..=MAX_META_CHANNELS => count as usize,
            _ => return Err(invalid(field, &format!("at most {MAX_META_CHANNELS}"))),
        };
        let numbered = |name, count| {
            (0..count).map(move |at| Label(ChannelKind::Extra, format!("{name}{at}").into()))
        };
        let warning = |left_out: &[Label]| {
            let names: Vec<&str> = left_out.iter().map(|Label(_, name)| &**name).collect();
            let cause = format!("the writer has not stored these channels: {}", names.join(", "));
            (!names.is_empty()).then(|| Warning::irregular(field.start, &cause))
        };
        if is_runs {
            let left_out: Vec<_> = numbered("meta", meta).collect();
            return Ok(Self { warning: warning(&left_out), ..self });
        }

        let mut in_memory = model.labels();
        let components = in_memory.len();
        in_memory.extend(self.alpha.map(|_| ChannelKind::Alpha.into()));
        let first_extra = in_memory.len();
        in_memory.extend(self.is_indexed.then(|| ChannelKind::Index.into()));
        let masks =
            header.number_or("number-channels", 0)?.saturating_sub((in_memory.len() + meta) as u64);
        in_memory.extend(numbered("mask", masks.min(MAX_MASKS) as usize));
        in_memory.extend(numbered("meta", meta));

        let has_live_alpha = self.alpha.is_some() && !header.is("alpha-trait", "Copy");
        let bits = (0..components)
            .chain(has_live_alpha.then_some(ALPHA_BIT))
            .chain(FIRST_META_BIT..FIRST_META_BIT + meta);
        let count = count_selected(header, bits)?.max(1);
        let announced = self.color.len() + usize::from(self.alpha.is_some()) + meta;
        let left_out = in_memory.split_off(count);
        Ok(Self {
            color: in_memory[..count.min(components)].to_vec(),
            is_indexed: false,
            alpha: self.alpha.filter(|_| count >= first_extra),
            extra: in_memory.split_off(count.min(first_extra)),
            padding: announced.saturating_sub(count),
            warning: warning(&left_out),
        })
    }
}

/// Returns how many of `bits` are set in `channel-mask`. If the header lacks that key, every bit
/// counts as set.
fn count_selected(header: &MiffHeader, bits: impl Iterator<Item = usize>) -> Result<usize> {
    let Some(field) = header.get("channel-mask") else { return Ok(bits.count()) };
    let digits = field.value.trim_start_matches("0x");
    let mask = u64::from_str_radix(digits, 16).map_err(|_| invalid(field, "hexadecimal"))?;
    Ok(bits.filter(|&bit| bit < 64 && mask >> bit & 1 == 1).count())
}
