//! PNG's ways to store a pixel, and the packing of rows into them.

use png::ColorType;

use crate::PixelFormat;
use crate::encoding::{ColorSet, PictureSummary};
use crate::formats::conversion::ColorModel;
use crate::formats::png::chunk;
use crate::pixel::Rgba;

#[derive(Clone)]
pub(super) enum PngLayout {
    /// Indexes of 1, 2, 4 or 8 bits.
    Palette { colors: ColorSet, depth: u8 },
    /// Opaque grey of 1, 2 or 4 bits.
    ShallowGray { depth: u8 },
    /// Whole samples of 8 or 16 bits.
    Direct { format: PixelFormat, is_gray: bool, has_alpha: bool },
}

impl PngLayout {
    /// Returns the smallest pixel layout that holds the picture. Without `may_pack`, the result is
    /// always `Direct`.
    pub(super) fn smallest(
        subject: &PictureSummary,
        color_model: ColorModel,
        may_pack: bool,
    ) -> Self {
        let PictureSummary { format, ref survey, .. } = *subject;
        let is_gray = survey.is_gray() && color_model != ColorModel::Color;
        let has_alpha = !survey.is_opaque();
        let direct = Self::Direct { format, is_gray, has_alpha };
        let Some(colors) = survey.pixels().colors().filter(|_| may_pack && !format.is_deep())
        else {
            return direct;
        };
        let mut shallow_depths = [1, 2, 4].into_iter();
        if !is_gray {
            let depth = shallow_depths.find(|depth| colors.len() <= 1 << depth).unwrap_or(8);
            return Self::Palette { colors: survey.pixels().clone(), depth };
        }
        let holds_all = |&depth: &u8| colors.iter().all(|color| color[0] % level_step(depth) == 0);
        match shallow_depths.find(holds_all) {
            Some(depth) if !has_alpha => Self::ShallowGray { depth },
            _ => direct,
        }
    }

    /// Returns the number of bits in a sample or an index.
    pub(super) fn depth(&self) -> u8 {
        match *self {
            Self::Palette { depth, .. } | Self::ShallowGray { depth } => depth,
            Self::Direct { format, .. } => 8 * format.sample_len() as u8,
        }
    }

    pub(super) fn color_type(&self) -> ColorType {
        match *self {
            Self::Palette { .. } => ColorType::Indexed,
            Self::ShallowGray { .. } | Self::Direct { is_gray: true, has_alpha: false, .. } => {
                ColorType::Grayscale
            }
            Self::Direct { is_gray: true, has_alpha: true, .. } => ColorType::GrayscaleAlpha,
            Self::Direct { is_gray: false, has_alpha: false, .. } => ColorType::Rgb,
            Self::Direct { is_gray: false, has_alpha: true, .. } => ColorType::Rgba,
        }
    }

    pub(super) fn bits_per_pixel(&self) -> usize {
        self.color_type().samples() * usize::from(self.depth())
    }

    /// Adds `PLTE` and `tRNS`, if the layout needs them.
    pub(super) fn write_palette(&self, file: &mut Vec<u8>) {
        let Self::Palette { colors, .. } = self else { return };
        let colors = colors.colors().unwrap_or_default();
        let entries: Vec<u8> = colors.iter().flat_map(|&[rgb @ .., _]| rgb).collect();
        chunk::push(file, *b"PLTE", &entries);
        let alphas: Vec<u8> = colors.iter().map(|&[.., alpha]| alpha).collect();
        if alphas.iter().any(|&alpha| alpha < u8::MAX) {
            chunk::push(file, *b"tRNS", &alphas);
        }
    }

    /// Packs a row of RGBA pixels, and appends it to `stored`.
    pub(super) fn pack(&self, rgba: &[u8], stored: &mut Vec<u8>) {
        match *self {
            Self::Palette { ref colors, depth } => {
                pack_bits(rgba, depth, stored, |pixel| colors.index_of(pixel));
            }
            Self::ShallowGray { depth } => {
                pack_bits(rgba, depth, stored, |[level, ..]| level >> (8 - depth));
            }
            Self::Direct { format, is_gray, has_alpha } => {
                format.pack_big_endian(rgba, PixelFormat::channels(is_gray, has_alpha), stored);
            }
        }
    }
}

/// Returns the distance between adjacent grey levels at this bit depth, on the 8-bit scale.
fn level_step(depth: u8) -> u8 {
    u8::MAX / (u8::MAX >> (8 - depth))
}

/// Packs `depth` bits for each pixel, with the leftmost pixel in a byte's highest bits.
fn pack_bits(rgba: &[u8], depth: u8, stored: &mut Vec<u8>, value_of: impl Fn(Rgba) -> u8) {
    let groups = rgba.as_chunks().0.chunks(usize::from(8 / depth));
    stored.extend(groups.map(|group| {
        let shifted =
            (1..).zip(group).map(|(place, &pixel)| value_of(pixel) << (8 - place * depth));
        shifted.fold(0, |byte, bits| byte | bits)
    }));
}
