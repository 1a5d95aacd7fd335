//! Cylindrical models of encoded RGB. Hue is in turns.

use super::{Triple, dot};

/// The fully saturated colour of a hue.
fn pure(hue: f64) -> Triple {
    let ramp = |sixths: f64| (sixths - 6.0 * (sixths / 6.0).floor() - 3.0).abs() - 1.0;
    [0.0, 4.0, 2.0].map(|shift| ramp(6.0 * hue + shift).clamp(0.0, 1.0))
}

pub(super) fn hsv_to_rgb([hue, saturation, value]: Triple) -> Triple {
    pure(hue).map(|pure| value * (1.0 - saturation * (1.0 - pure)))
}

pub(super) fn hsl_to_rgb([hue, saturation, lightness]: Triple) -> Triple {
    let chroma = saturation * (1.0 - (2.0 * lightness - 1.0).abs());
    pure(hue).map(|pure| lightness + chroma * (pure - 0.5))
}

pub(super) fn hwb_to_rgb([hue, whiteness, blackness]: Triple) -> Triple {
    pure(hue).map(|pure| whiteness + pure * (1.0 - blackness - whiteness))
}

pub(super) fn hcl_to_rgb([hue, chroma, luma]: Triple) -> Triple {
    // ImageMagick has no sector for a hue of one whole turn, and leaves it grey.
    let tint = pure(hue).map(|pure| if hue < 1.0 { chroma * pure } else { 0.0 });
    let lift = luma - dot([0.298_839, 0.586_811, 0.114_35], tint);
    tint.map(|tint| tint + lift)
}
