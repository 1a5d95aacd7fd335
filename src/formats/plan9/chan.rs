//! Channel descriptors such as `r5g6b5`, and the ldepth (log2 of the bits per pixel) that old
//! headers have instead.

use super::colormap::RGBV;
use crate::formats::codec::Label;
use crate::pixel::{Alpha, AlphaKind, Color, Layout, Sample, gray};
use crate::text::quote;
use crate::{ChannelKind, Error, Result, Warning};

/// A parsed channel descriptor or ldepth.
pub(super) struct ChanDescriptor {
    /// Each channel's letter and width in bits, from the pixel's highest bits to its lowest.
    channels: Vec<(u8, usize)>,
    /// Whether every pixel is stored inverted, as in old files.
    inverted: bool,
    /// The descriptor's file offset, for errors and warnings.
    offset: u64,
}

impl ChanDescriptor {
    pub(super) fn parse(word: &str, offset: u64) -> Result<Self> {
        let invalid =
            |why| Error::corrupt(offset, format!("the channel descriptor {} {why}", quote(word)));
        match word.as_bytes() {
            [ldepth @ b'0'..=b'3'] => Ok(Self::inverted(1 << (ldepth - b'0'), offset)),
            [_] => Err(invalid("is not an ldepth from 0 to 3")),
            _ => Self::parse_pairs(word, offset).map_err(invalid),
        }
    }

    /// Parses pairs of a letter and a width. The error completes "the channel descriptor …".
    pub(super) fn parse_pairs(word: &str, offset: u64) -> Result<Self, &'static str> {
        let mut channels = Vec::new();
        for pair in word.as_bytes().chunks(2) {
            let &[letter @ (b'r' | b'g' | b'b' | b'k' | b'm' | b'a' | b'x'), digit @ b'1'..=b'8'] =
                pair
            else {
                return Err("is not pairs of a channel letter and a width from 1 to 8");
            };
            if letter != b'x' && channels.iter().any(|&(earlier, _)| earlier == letter) {
                return Err("repeats a channel");
            }
            channels.push((letter, usize::from(digit - b'0')));
        }
        let chan = Self { channels, inverted: false, offset };
        if chan.channels.len() > 4 {
            return Err("has more than four channels");
        }
        if !matches!(chan.depth(), 1 | 2 | 4 | 8 | 16 | 24 | 32) {
            return Err("does not add up to 1, 2, 4, 8, 16, 24 or 32 bits");
        }
        Ok(chan)
    }

    /// Returns the descriptor of an old file: inverted grey, or at 8 bits an inverted colormap
    /// index.
    pub(super) fn inverted(depth: usize, offset: u64) -> Self {
        let letter = if depth == 8 { b'm' } else { b'k' };
        Self { channels: vec![(letter, depth)], inverted: true, offset }
    }

    pub(super) fn depth(&self) -> usize {
        self.channels.iter().map(|&(_, width)| width).sum()
    }

    pub(super) fn is_inverted(&self) -> bool {
        self.inverted
    }

    pub(super) fn is_old_index(&self) -> bool {
        self.inverted && self.depth() == 8
    }

    pub(super) fn layout(&self) -> Result<Layout> {
        let unsupported = || Error::unsupported(self.offset, "this combination of channels");
        let color = self.color().ok_or_else(unsupported)?;
        let alpha =
            self.sample(b'a').map(|sample| Alpha { sample, kind: AlphaKind::Premultiplied });
        Ok(Layout { bits_per_pixel: self.depth(), color, alpha })
    }

    /// Returns a warning if the descriptor breaks a rule of image(6) that Plan 9's libraries do not
    /// enforce.
    pub(super) fn rule_warning(&self) -> Option<Warning> {
        let deepest = self.channels.iter().filter(|&&(letter, _)| letter != b'x');
        let deepest = deepest.map(|&(_, width)| width).max()?;
        let cause = match self.channels[..] {
            [(b'm', ..8) | (b'r' | b'g' | b'b', _)] => {
                "Plan 9's manual does not allow this channel alone, so it is shown as grey"
            }
            _ if self.sample(b'a')?.width() < deepest => {
                "Plan 9's manual does not allow alpha to be shallower than colour"
            }
            _ => return None,
        };
        Some(Warning::irregular(self.offset, cause))
    }

    /// Returns how the channels encode a colour, or `None` for a combination that Plan 9 cannot
    /// draw, such as `r8g8`.
    fn color(&self) -> Option<Color> {
        let depth = self.depth();
        let whole_pixel = Sample::bits(0, depth);
        match self.channels[..] {
            [(b'm', 8)] if self.inverted => {
                Some(Color::Indexed(whole_pixel, RGBV.into_iter().rev().collect::<Vec<_>>().into()))
            }
            [_] if self.inverted => {
                let max = u8::MAX >> (8 - depth);
                let levels = (0..=max).rev().map(|level| gray(level * (u8::MAX / max)));
                Some(Color::Indexed(whole_pixel, levels.collect::<Vec<_>>().into()))
            }
            [(b'm', 8)] | [(b'm', 8), (b'a', 8)] | [(b'a', 8), (b'm', 8)] => {
                Some(Color::Indexed(self.sample(b'm')?, RGBV.to_vec().into()))
            }
            // The manual allows neither a colormap index (`m`) of under 8 bits nor a lone colour
            // channel. But real files have both, so show them as grey, as libmemdraw does.
            [(b'k' | b'm', _) | (b'r' | b'g' | b'b', 8)] => Some(Color::Gray(whole_pixel)),
            _ if depth < 8 => None,
            _ => match b"rgbkm".map(|letter| self.sample(letter)) {
                [Some(r), Some(g), Some(b), None, None] => Some(Color::Rgb([r, g, b])),
                [None, None, None, Some(k), None] => Some(Color::Gray(k)),
                _ => None,
            },
        }
    }

    pub(super) fn channels(&self) -> Vec<(Label, Sample)> {
        let kind = |letter| match letter {
            b'r' => ChannelKind::Red,
            b'g' => ChannelKind::Green,
            b'b' => ChannelKind::Blue,
            b'k' => ChannelKind::Gray,
            b'm' => ChannelKind::Index,
            b'a' => ChannelKind::Alpha,
            _ => ChannelKind::Extra,
        };
        self.samples().map(|(letter, sample)| (kind(letter).into(), sample)).collect()
    }

    fn sample(&self, wanted: u8) -> Option<Sample> {
        self.samples().find(|&(letter, _)| letter == wanted).map(|(_, sample)| sample)
    }

    fn samples(&self) -> impl Iterator<Item = (u8, Sample)> {
        self.fields().map(|(letter, shift, width)| (letter, Sample::bits(shift, width)))
    }

    /// Returns each channel's letter, shift and width in bits.
    pub(super) fn fields(&self) -> impl Iterator<Item = (u8, usize, usize)> {
        self.channels.iter().scan(self.depth(), |shift, &(letter, width)| {
            *shift -= width;
            Some((letter, *shift, width))
        })
    }
}
