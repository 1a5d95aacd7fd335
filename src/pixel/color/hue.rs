//! Converts cylindrical colour models to encoded RGB. A hue of 1 is a full turn.

use std::f64::consts::TAU;

use super::{Triple, dot};

/// Returns the fully saturated colour of a hue.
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

/// In each third of the hue circle, one primary stays at its lowest, one fades and one rises.
pub(super) fn hsi_to_rgb([hue, saturation, intensity]: Triple) -> Triple {
    let thirds = 3.0 * (hue - hue.floor());
    let angle = thirds.fract() * TAU / 3.0;
    let lowest = intensity * (1.0 - saturation);
    let fading = intensity * (1.0 + saturation * angle.cos() / (TAU / 6.0 - angle).cos());
    let rising = 3.0 * intensity - fading - lowest;
    match thirds {
        1.0..2.0 => [lowest, fading, rising],
        2.0..3.0 => [rising, lowest, fading],
        _ => [fading, rising, lowest],
    }
}

pub(super) fn hcl_to_rgb([hue, chroma, luma]: Triple) -> Triple {
    let (tint, tint_luma) = tint(hue, chroma);
    tint.map(|tint| luma + tint - tint_luma)
}

/// Like HCL, but a colour out of gamut loses chroma rather than being clipped.
pub(super) fn hclp_to_rgb([hue, chroma, luma]: Triple) -> Triple {
    let (tint, tint_luma) = tint(hue, chroma);
    let lowest = luma - tint_luma;
    let highest = luma - tint_luma + chroma;
    if lowest < 0.0 {
        tint.map(|tint| tint * luma / tint_luma)
    } else if highest > 1.0 {
        tint.map(|tint| 1.0 - (chroma - tint) * (1.0 - luma) / (highest - luma))
    } else {
        tint.map(|tint| tint + lowest)
    }
}

/// Returns the darkest colour with this hue and chroma, and that colour's luma.
fn tint(hue: f64, chroma: f64) -> (Triple, f64) {
    // ImageMagick's six hue sectors exclude a hue of exactly 1, so it leaves such a colour grey.
    // This does the same.
    let tint = pure(hue).map(|pure| if hue < 1.0 { chroma * pure } else { 0.0 });
    (tint, dot([0.298_839, 0.586_811, 0.114_35], tint))
}
