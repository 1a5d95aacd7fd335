//! Which channels a pixel stores.
//!
//! ImageMagick 7 writes a picture with meta channels in another way, unless it writes runs. It takes
//! the channels as it holds them in memory: colour, alpha, index, masks, meta channels. It counts
//! those that are selected for processing, and stores so many from the *front*, selected or not.

use std::borrow::Cow;

use super::dialect::Dialect;
use super::header::{Header, invalid, number};
use crate::pixel::AlphaKind;
use crate::{Result, Warning, lean};

/// ImageMagick 7 has room for no more channels than this.
const MAX_META_CHANNELS: u64 = 64;
/// The masks for reading, writing and compositing.
const MAX_MASKS: u64 = 3;
/// Bits of `channel-mask`. Those of the colour start at 0.
const ALPHA_BIT: usize = 4;
const FIRST_META_BIT: usize = 10;

pub(super) struct Channels {
    /// The colour's components, or an index into the colormap.
    pub(super) color: &'static [&'static str],
    pub(super) is_indexed: bool,
    pub(super) alpha: Option<AlphaKind>,
    /// Those after the alpha, which are not shown.
    pub(super) extra: Vec<Cow<'static, str>>,
    /// ImageMagick 7.1.1 pads each row as if its pixels had this many channels more.
    pub(super) padding: usize,
    /// Names those that the header announces and the pixels lack.
    pub(super) warning: Option<Warning>,
}

impl Channels {
    /// The channels of a frame without meta channels.
    pub(super) fn plain(
        components: &'static [&'static str],
        is_indexed: bool,
        alpha: Option<AlphaKind>,
    ) -> Self {
        let color = if is_indexed { &["index"] } else { components };
        Self { color, is_indexed, alpha, extra: Vec::new(), padding: 0, warning: None }
    }

    /// Takes account of the header's meta channels, if it has any.
    pub(super) fn with_meta(
        self,
        header: &Header,
        components: &'static [&'static str],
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
        lean::require()?;
        let numbered = |name, count| (0..count).map(move |at| Cow::from(format!("{name}{at}")));
        let warning = |left_out: &[Cow<str>]| {
            let cause =
                format!("the writer has not stored these channels: {}", left_out.join(", "));
            (!left_out.is_empty()).then(|| Warning::new(field.start, &cause))
        };
        if is_runs {
            let left_out: Vec<_> = numbered("meta", meta).collect();
            return Ok(Self { warning: warning(&left_out), ..self });
        }

        let mut held: Vec<Cow<str>> = components.iter().map(|&name| name.into()).collect();
        held.extend(self.alpha.map(|_| "alpha".into()));
        let first_extra = held.len();
        held.extend(self.is_indexed.then(|| "index".into()));
        let masks =
            header.number_or("number-channels", 0)?.saturating_sub((held.len() + meta) as u64);
        held.extend(numbered("mask", masks.min(MAX_MASKS) as usize));
        held.extend(numbered("meta", meta));

        let has_live_alpha = self.alpha.is_some() && !header.is("alpha-trait", "Copy");
        let bits = (0..components.len())
            .chain(has_live_alpha.then_some(ALPHA_BIT))
            .chain(FIRST_META_BIT..FIRST_META_BIT + meta);
        let count = count_selected(header, bits)?.max(1);
        let announced = self.color.len() + usize::from(self.alpha.is_some()) + meta;
        let left_out = held.split_off(count);
        Ok(Self {
            color: &components[..count.min(components.len())],
            is_indexed: false,
            alpha: self.alpha.filter(|_| count >= first_extra),
            extra: held.split_off(count.min(first_extra)),
            padding: announced.saturating_sub(count),
            warning: warning(&left_out),
        })
    }
}

fn count_selected(header: &Header, bits: impl Iterator<Item = usize>) -> Result<usize> {
    let Some(field) = header.get("channel-mask") else { return Ok(bits.count()) };
    let digits = field.value.trim_start_matches("0x");
    let mask = u64::from_str_radix(digits, 16).map_err(|_| invalid(field, "hexadecimal"))?;
    Ok(bits.filter(|&bit| bit < 64 && mask >> bit & 1 == 1).count())
}
