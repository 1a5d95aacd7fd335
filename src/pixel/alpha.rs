//! Converts premultiplied alpha and inverted alpha (opacity) to straight alpha.

use super::{AlphaKind, Rgba};

pub(super) fn straighten(kind: AlphaKind, rgba: &mut [Rgba]) {
    match kind {
        AlphaKind::Straight => {}
        AlphaKind::Opacity => rgba.iter_mut().for_each(|[.., alpha]| *alpha = !*alpha),
        AlphaKind::Premultiplied => rgba.iter_mut().for_each(unpremultiply),
    }
}

/// Divides the colour by alpha. Real files can have a component that exceeds alpha, so each
/// component is first clamped to alpha.
pub(crate) fn unpremultiply([color @ .., alpha]: &mut Rgba) {
    if *alpha == u8::MAX {
        return;
    }
    let alpha = u32::from(*alpha);
    for level in color {
        *level = ((u32::from(*level).min(alpha) * 255 + alpha / 2) / alpha.max(1)) as u8;
    }
}
