//! The `CHAN` attribute: one letter for each byte of a pixel. A letter followed by dots is one
//! multi-byte channel.
//!
//! Channels are found by letter, in any order. That this also holds for orders such as `bgr` is
//! inferred.

use crate::formats::codec::{Label, Report};
use crate::pixel::{Alpha, AlphaKind, ByteOrder, Color, Layout, Rgba, Sample, Span};
use crate::text::quote;
use crate::{ChannelKind, Field, Warning};

/// The default `CHAN` for pixels of 1 to 8 bytes.
const DEFAULTS: [&str; 8] = ["m", "ma", "rgb", "rgba", "mz...", "maz...", "rgbz...", "rgbaz..."];

pub(super) struct ChanAttribute {
    letters: String,
    channels: Vec<StoredChannel>,
    /// The file offset for warnings. It is the offset of `CHAN`, or of the header if `CHAN` is
    /// absent or ignored.
    offset: u64,
    /// The file offset of a `CHAN` that is ignored because its length is wrong.
    ignored_at: Option<u64>,
}

#[derive(Clone, Copy)]
struct StoredChannel {
    letter: char,
    sample: Sample,
    /// Whether the letter has no dots after it. Only such a channel is used as colour or alpha.
    is_byte: bool,
}

impl ChanAttribute {
    /// Parses `field`. A `CHAN` whose length is not `pixel_len` counts as absent; this rule is an
    /// assumption.
    pub(super) fn new(field: Option<&Field>, pixel_len: usize, header_offset: u64) -> Self {
        let fits = |field: &&Field| field.value.chars().count() == pixel_len;
        let ignored_at = field.filter(|field| !fits(field)).map(|field| field.start);
        let field = field.filter(fits);
        let stated = field.map(|field| field.value.as_str());
        let letters = stated.or(DEFAULTS.get(pixel_len - 1).copied());
        let letters = letters.map_or_else(|| "?".repeat(pixel_len), String::from);
        let offset = field.map_or(header_offset, |field| field.start);
        Self { channels: split(&letters), letters, offset, ignored_at }
    }

    pub(super) fn pixel_len(&self) -> usize {
        self.letters.chars().count()
    }

    pub(super) fn channels(&self, has_colormap: bool) -> Vec<(Label, Sample)> {
        let gray = self.gray().filter(|_| self.rgb().is_none());
        let label = |&StoredChannel { letter, sample, .. }| match letter {
            _ if gray == Some(sample) && has_colormap => ChannelKind::Index.into(),
            _ if gray == Some(sample) || letter == 'm' => ChannelKind::Gray.into(),
            'r' => ChannelKind::Red.into(),
            'g' => ChannelKind::Green.into(),
            'b' => ChannelKind::Blue.into(),
            'a' => ChannelKind::Alpha.into(),
            'z' => ChannelKind::Depth.into(),
            other => Label(ChannelKind::Extra, other.to_string().into()),
        };
        self.channels.iter().map(|channel| (label(channel), channel.sample)).collect()
    }

    /// Returns the pixel layout. Alpha is premultiplied. Two further rules are assumptions:
    ///
    /// - A colour value that exceeds alpha is clamped.
    /// - The colormap applies before alpha is divided out.
    pub(super) fn layout(&self, colormap: Option<Vec<Rgba>>, report: &mut Report) -> Layout {
        let cause = "CHAN does not have a letter for each byte of a pixel, so it is ignored";
        report.warn(self.ignored_at.map(|offset| Warning::irregular(offset, cause)));
        let mut alpha =
            self.byte('a').map(|sample| Alpha { sample, kind: AlphaKind::Premultiplied });
        let color =
            self.rgb().map(Color::Rgb).or(self.gray().map(Color::Gray)).unwrap_or_else(|| {
                let fallback = self.fallback(report);
                alpha = alpha.filter(|alpha| alpha.sample != fallback.sample);
                if fallback.is_byte {
                    Color::Gray(fallback.sample)
                } else {
                    // A z-depth channel holds distances, so it is never premultiplied by alpha.
                    alpha = alpha.map(|alpha| Alpha { kind: AlphaKind::Straight, ..alpha });
                    Color::Stretched(fallback.sample, Span::EMPTY)
                }
            });
        let color = match (color, colormap) {
            (Color::Gray(sample), Some(colormap)) => Color::Indexed(sample, colormap.into()),
            (color @ Color::Rgb(_), Some(colormap)) => Color::Mapped(Box::new(color), colormap),
            (color, _) => color,
        };
        Layout { bits_per_pixel: self.pixel_len() * 8, color, alpha }
    }

    /// Returns the channel to show as grey when no channel is grey or colour. It prefers the first
    /// one-byte channel that is not alpha, then the first multi-byte channel.
    fn fallback(&self, report: &mut Report) -> StoredChannel {
        let mut others = self.channels.iter().filter(|channel| channel.letter != 'a');
        let first = others.clone().find(|channel| channel.is_byte).or_else(|| others.next());
        let channel = *first.unwrap_or(&self.channels[0]);
        if !channel.sample.is_float() {
            let all = quote(&self.letters);
            let one = quote(&channel.letter.to_string());
            let cause = format!("the channels {all} name no colour, so {one} is shown as grey");
            report.warn(Warning::guessed(self.offset, &cause));
        }
        channel
    }

    fn rgb(&self) -> Option<[Sample; 3]> {
        Some([self.byte('r')?, self.byte('g')?, self.byte('b')?])
    }

    /// Returns the grey channel. Its letter is `m`, but old writers call it `r`.
    fn gray(&self) -> Option<Sample> {
        self.byte('m').or(self.byte('r'))
    }

    fn byte(&self, letter: char) -> Option<Sample> {
        let found =
            self.channels.iter().find(|channel| channel.is_byte && channel.letter == letter);
        found.map(|channel| channel.sample)
    }
}

/// Splits the letters into channels. Multi-byte integers are little-endian, as the picfile library
/// packs them. A z-depth channel is in the float format of the machine that wrote it. The header
/// does not name that format, so little-endian IEEE 754 is assumed.
fn split(letters: &str) -> Vec<StoredChannel> {
    let letters: Vec<_> = letters.chars().collect();
    let mut channels = Vec::new();
    let mut offset = 0;
    for word in letters.chunk_by(|_, &next| next == '.') {
        let letter = word[0];
        let len = word.len();
        let channel = |sample| StoredChannel { letter, sample, is_byte: len == 1 };
        match (letter, len) {
            ('z', 4 | 8) => channels.push(channel(Sample::float(offset, len, ByteOrder::Little))),
            (_, 2 | 4 | 8) => {
                channels.push(channel(Sample::integer(offset, len, ByteOrder::Little)));
            }
            _ => channels.extend((offset..offset + len).map(Sample::byte).map(channel)),
        }
        offset += len;
    }
    channels
}
