//! The standard colormap of color(6), and the first edition's. Files store neither.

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

/// Returns the first edition's 8-bit layout: an inverted byte with three bits of red, three of
/// green and two of blue. Such files look like later ones, so only an option selects this layout.
pub(super) fn first_edition() -> Layout {
    let inverted: Vec<u8> = (0..=u8::MAX).rev().collect();
    let fields = Color::Rgb([Sample::bits(5, 3), Sample::bits(2, 3), Sample::bits(0, 2)]);
    let color = Color::Indexed(Sample::byte(0), Palette::read(&inverted, 1, fields));
    Layout { bits_per_pixel: 8, color, alpha: None }
}

const fn color(index: usize) -> Rgba {
    let red = index >> 6;
    let shade = (index >> 4) & 3;
    // The rotation puts the 16 greys at multiples of 17.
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
