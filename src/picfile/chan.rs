//! `CHAN`: one letter for each byte of a pixel. A letter followed by dots is one wide channel.

use crate::pixel::{Alpha, AlphaKind, Color, Layout, Rgba, Sample};
use crate::text::quote;
use crate::{Error, Field, Result, Warning};

/// What pixels of 1 to 8 bytes hold when the header does not say.
const DEFAULTS: [&str; 8] = ["m", "ma", "rgb", "rgba", "mz...", "maz...", "rgbz...", "rgbaz..."];

pub(super) struct Chan {
    letters: Vec<char>,
    offset: u64,
}

impl Chan {
    /// A `CHAN` that disagrees with `pixel_len` counts as absent.
    pub(super) fn new(field: Option<&Field>, pixel_len: usize, header_offset: u64) -> Self {
        if let Some(field) = field.filter(|field| field.value.chars().count() == pixel_len) {
            return Self { letters: field.value.chars().collect(), offset: field.start };
        }
        let letters = match DEFAULTS.get(pixel_len - 1) {
            Some(letters) => letters.chars().collect(),
            None => vec!['?'; pixel_len],
        };
        Self { letters, offset: header_offset }
    }

    pub(super) fn pixel_len(&self) -> usize {
        self.letters.len()
    }

    pub(super) fn layout(
        &self,
        colormap: Option<Vec<Rgba>>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Layout> {
        let [red, green, blue, gray, mut alpha] =
            ['r', 'g', 'b', 'm', 'a'].map(|wanted| self.find(|letter| letter == wanted));
        let color = if let (Some(r), Some(g), Some(b)) = (red, green, blue) {
            match colormap {
                Some(colormap) => Color::MappedRgb([r, g, b], colormap),
                None => Color::Rgb([r, g, b]),
            }
        } else {
            // Old writers call their grey channel `r`.
            let sample = gray.or(red).map_or_else(|| self.stand_in(warnings), Ok)?;
            alpha = alpha.filter(|&alpha| alpha != sample);
            match colormap {
                Some(colormap) => Color::Indexed(sample, colormap),
                None => Color::Gray(sample),
            }
        };
        let alpha = alpha.map(|sample| Alpha { sample, kind: AlphaKind::Premultiplied });
        Ok(Layout { bits_per_pixel: self.pixel_len() * 8, color, alpha })
    }

    /// The channel to show as grey when none is grey or colour.
    fn stand_in(&self, warnings: &mut Vec<Warning>) -> Result<Sample> {
        let name = quote(&self.letters.iter().collect::<String>());
        let only_wide = || {
            Error::unsupported(self.offset, &format!("a picture of only the wide channels {name}"))
        };
        let sample = self.find(|letter| letter != '.').ok_or_else(only_wide)?;
        let cause = format!("the channels {name} name no colour, so the first is shown as grey");
        warnings.push(Warning::new(self.offset, &cause));
        Ok(sample)
    }

    /// The first one-byte channel whose letter is wanted.
    fn find(&self, is_wanted: impl Fn(char) -> bool) -> Option<Sample> {
        let is_match =
            |&at: &usize| is_wanted(self.letters[at]) && self.letters.get(at + 1) != Some(&'.');
        (0..self.letters.len()).find(is_match).map(Sample::byte)
    }
}
