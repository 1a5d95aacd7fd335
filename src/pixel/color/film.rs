//! Converts the colour spaces of scanned film: Cineon's printing densities and Kodak's Photo CD.

use super::{Components, Matrix, ToLinear, Triple, multiply};

/// The change in film density between two consecutive 10-bit codes.
const DENSITY_STEP: f64 = 0.002;

/// ImageMagick's `Log` colour space. Its parameters come from the picture's header properties.
pub(crate) struct Log {
    /// The 10-bit codes of black and white.
    pub(crate) black: f64,
    pub(crate) white: f64,
    /// The slope of the film's density against the logarithm of its exposure.
    pub(crate) film_gamma: f64,
}

impl Log {
    pub(crate) const CINEON: Self = Self { black: 95.0, white: 685.0, film_gamma: 0.6 };

    /// Returns the linear exposure of a code: 0 at black and 1 at white.
    fn exposure(&self, code: f64) -> f64 {
        let of_white = |code: f64| 10f64.powf((code - self.white) * DENSITY_STEP / self.film_gamma);
        let black = of_white(self.black);
        (of_white(code) - black) / (1.0 - black)
    }
}

impl ToLinear for Log {
    fn to_linear_srgb(&self, colors: &mut [Components]) {
        for [color @ .., _] in colors {
            *color = color.map(|density| self.exposure(1024.0 * density));
        }
    }
}

/// Converts `CineonLog` as GraphicsMagick does: it rounds each density down to a 10-bit code, and
/// treats that code's exposure as encoded sRGB.
pub(super) fn cineon_to_rgb(densities: Triple) -> Triple {
    densities.map(|density| Log::CINEON.exposure((1023.0 * density).floor()))
}

/// Converts Photo CD's YCC to RGB. YCC can hold values brighter than white. Like ImageMagick, this
/// scales the whole range down to fit between 0 and 1.
pub(super) fn ycc_to_rgb(ycc: Triple) -> Triple {
    const TO_RGB: Matrix =
        [[1.3584, 0.0, 1.8215], [1.3584, -0.430_272_6, -0.927_143_5], [1.3584, 2.2179, 0.0]];
    const HEADROOM: f64 = 1388.0 / 1024.0;
    let [luma, blue, red] = ycc.map(|component| component.clamp(0.0, 1.0));
    let centred = [luma, blue - 156.0 / 255.0, red - 137.0 / 255.0];
    multiply(&TO_RGB, centred).map(|component| component / HEADROOM)
}
