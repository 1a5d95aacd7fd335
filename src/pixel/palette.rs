//! The palette of an indexed image.

use super::{Color, Layout, Rgba, general};

#[derive(Clone)]
pub(crate) struct Palette {
    pub(crate) colors: Vec<Rgba>,
    /// The entries as the file stores them: their [`Layout`] and their bytes. They may be more
    /// precise than `colors`.
    pub(crate) stored: Option<Box<(Layout, Vec<u8>)>>,
}

impl Palette {
    /// Reads a colormap whose entries have `entry_len` bytes each. `color` describes an entry, and
    /// must not itself be indexed.
    pub(crate) fn read(stored: &[u8], entry_len: usize, color: Color) -> Self {
        let layout = Layout { bits_per_pixel: entry_len * 8, color, alpha: None };
        let mut colors = vec![Rgba::default(); stored.len() / entry_len];
        let outcome = general::convert(&layout, stored, &mut colors);
        debug_assert!(outcome.is_ok(), "direct colour has no index to be out of range");
        Self { colors, stored: Some(Box::new((layout, stored.to_vec()))) }
    }
}

impl From<Vec<Rgba>> for Palette {
    fn from(colors: Vec<Rgba>) -> Self {
        Self { colors, stored: None }
    }
}
