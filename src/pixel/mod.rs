//! Stored samples to RGBA8, written once for all formats.
//!
//! A format describes its pixels as a [`Layout`]. [`general`] can convert any layout and defines
//! the right answer; a [`Converter`] picks a faster way to the same answer where there is one.

mod alpha;
mod float;
mod general;
mod layout;
mod sample;
mod shuffle;
mod table;

pub(crate) use layout::{Alpha, AlphaKind, Color, Layout, Span};
pub(crate) use sample::{ByteOrder, Sample, widen};
use shuffle::Shuffle;
use table::Table;

pub(crate) type Rgba = [u8; 4];

pub(crate) enum Converter {
    Table(Table),
    Shuffle(Shuffle),
    General(Layout),
}

impl Converter {
    pub(crate) fn new(layout: Layout) -> Self {
        if layout.bits_per_pixel <= 8 {
            Self::Table(Table::new(&layout))
        } else if let Some(shuffle) = Shuffle::new(&layout) {
            Self::Shuffle(shuffle)
        } else {
            Self::General(layout)
        }
    }

    /// Fills `rgba` from the pixels in `stored`, passing over `lead` unused ones in its first byte.
    /// Fails with the number of the first pixel whose index has no colour; those before it are good.
    pub(crate) fn convert(
        &self,
        stored: &[u8],
        lead: usize,
        rgba: &mut [Rgba],
    ) -> Result<(), usize> {
        match self {
            Self::Table(table) => table.convert(stored, lead, rgba),
            Self::Shuffle(shuffle) => {
                shuffle.convert(stored, rgba);
                Ok(())
            }
            Self::General(layout) => general::convert(layout, stored, rgba),
        }
    }
}

/// Converts a stored colormap whose entries are `entry_len` bytes of direct `color`.
pub(crate) fn palette(stored: &[u8], entry_len: usize, color: Color) -> Vec<Rgba> {
    let layout = Layout { bits_per_pixel: entry_len * 8, color, alpha: None };
    let mut palette = vec![Rgba::default(); stored.len() / entry_len];
    let outcome = general::convert(&layout, stored, &mut palette);
    debug_assert!(outcome.is_ok(), "direct colour has no index to be out of range");
    palette
}

pub(crate) const fn gray(level: u8) -> Rgba {
    [level, level, level, u8::MAX]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shuffle_agrees_with_the_general_path() {
        let mut random = fastrand::Rng::with_seed(1);
        let kinds = [AlphaKind::Straight, AlphaKind::Premultiplied, AlphaKind::Opacity];
        for _ in 0..500 {
            let len = random.usize(2..=4);
            let [r, g, b, sample] = [(); 4].map(|()| Sample::byte(random.usize(..len)));
            let color = if random.bool() { Color::Rgb([r, g, b]) } else { Color::Gray(r) };
            let alpha = kinds.get(random.usize(..4)).map(|&kind| Alpha { sample, kind });
            let layout = Layout { bits_per_pixel: len * 8, color, alpha };
            let pixels = random.usize(..40);
            let stored: Vec<u8> = (0..pixels * len).map(|_| random.u8(..)).collect();

            let (mut expected, mut actual) = (vec![[0; 4]; pixels], vec![[0; 4]; pixels]);
            general::convert(&layout, &stored, &mut expected).unwrap();
            Shuffle::new(&layout).unwrap().convert(&stored, &mut actual);
            assert_eq!(actual, expected);
        }
    }
}
