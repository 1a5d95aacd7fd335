//! Plan 9's standard colormap, from color(6), and the colormap of its first edition. Files store
//! neither.

use crate::pixel::{Color, Layout, Palette, Rgba, Sample, gray};

/// A 4 x 4 x 4 cube of hues, each in four shades.
pub(super) const RGBV: [Rgba; 256] = {
    let mut colors = [gray(0); 256];
    let mut index = 0;
    while index < colors.len() {
        colors[index] = color(index);
        index += 1;
    }
    colors
};

/// Returns the 8-bit pixel layout of Plan 9's first edition: an inverted byte with three bits of
/// red, three of green and two of blue. Such files look like later ones, so this layout is used
/// only with the `first_edition` option.
pub(super) fn first_edition() -> Layout {
    let inverted: Vec<u8> = (0..=u8::MAX).rev().collect();
    let fields = Color::Rgb([Sample::bits(5, 3), Sample::bits(2, 3), Sample::bits(0, 2)]);
    let color = Color::Indexed(Sample::byte(0), Palette::read(&inverted, 1, fields));
    Layout { bits_per_pixel: 8, color, alpha: None }
}

const fn color(index: usize) -> Rgba {
    let red = index >> 6;
    let shade = (index >> 4) & 3;
    // Rotating the entries within each group of 16 puts the 16 greys at indexes that are multiples
    // of 17.
    let rotated = (index + red - shade) & 15;
    let green = rotated >> 2;
    let blue = rotated & 3;
    let top = max(red, max(green, blue));
    if top == 0 {
        return gray(17 * shade as u8);
    }
    let scale = 17 * (4 * top + shade);
    [(red * scale / top) as u8, (green * scale / top) as u8, (blue * scale / top) as u8, u8::MAX]
}

const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
