//! The standard colormap of color(6). No file stores it.

use crate::pixel::{Rgba, gray};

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

const fn color(index: usize) -> Rgba {
    let (red, shade) = (index >> 6, (index >> 4) & 3);
    // The rotation puts the 16 greys at multiples of 17.
    let rotated = (index + red - shade) & 15;
    let (green, blue) = (rotated >> 2, rotated & 3);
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
