//! Colour spaces that a header names. Scales and constants are those of the programs that write them.

use super::{Components, Matrix, Triple, cie, each, hue, multiply, srgb};

#[derive(Clone, Copy)]
pub(crate) enum Space {
    LinearRgb,
    /// 0 is no ink. CMY is this without black.
    Cmyk,
    /// GraphicsMagick's printing density.
    CineonLog,
    /// Luma, then two differences centred on a half.
    LumaChroma(&'static Matrix),
    /// BT.601 with luma from 16 to 235 and chroma from 16 to 240.
    StudioYCbCr,
    /// Another way of writing encoded sRGB.
    Model(fn(Triple) -> Triple),
    Oklab,
    /// A space that is defined by its way to XYZ under D65.
    Cie(fn(Triple) -> Triple, OutOfGamut),
}

/// What becomes of a colour that would need negative light.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OutOfGamut {
    Clip,
    /// Add grey until no component is negative, as ImageMagick 7 does.
    Lift,
}

const BT601: Matrix = [[1.0, 0.0, 1.402], [1.0, -0.344_136, -0.714_136], [1.0, 1.772, 0.0]];
const BT709: Matrix = [[1.0, 0.0, 1.5748], [1.0, -0.187_324, -0.468_124], [1.0, 1.8556, 0.0]];
const YUV: Matrix = [[1.0, 0.0, 1.13983], [1.0, -0.39461, -0.5805], [1.0, 2.032, -0.00048]];
const YIQ: Matrix = [[1.0, 0.9563, 0.62102], [1.0, -0.27212, -0.64738], [1.0, -1.10699, 1.70461]];
const YDBDR: Matrix = [[1.0, 0.00009, -0.52591], [1.0, -0.12913, 0.2679], [1.0, 0.66468, -0.00008]];
const OHTA: Matrix = [[1.0, 1.0, -0.66668], [1.0, 0.0, 1.33333], [1.0, -1.0, -0.66668]];

const XYZ_TO_LINEAR_RGB: Matrix =
    [[3.24097, -1.53738, -0.49861], [-0.96924, 1.87597, 0.04156], [0.05563, -0.20398, 1.05697]];
const CAT02_TO_XYZ: Matrix = [
    [1.096_124, -0.278_869, 0.182_745],
    [0.454_369, 0.473_533, 0.072_098],
    [-0.009_628, -0.005_698, 1.015_326],
];
const DISPLAY_P3_TO_XYZ: Matrix =
    [[0.48657, 0.26567, 0.19822], [0.22897, 0.69174, 0.07929], [0.0, 0.04511, 1.04394]];
const ADOBE_98_TO_XYZ: Matrix =
    [[0.57667, 0.18556, 0.18823], [0.29734, 0.62736, 0.07529], [0.02703, 0.07069, 0.99134]];
const PROPHOTO_TO_XYZ: Matrix =
    [[0.79776, 0.13519, 0.03135], [0.28807, 0.71184, 0.00009], [0.0, 0.0, 0.8251]];

const OKLAB_TO_CONE_ROOTS: Matrix =
    [[1.0, 0.396_338, 0.215_804], [1.0, -0.105_561, -0.063_854], [1.0, -0.089_484, -1.291_486]];
const CONES_TO_LINEAR_RGB: Matrix = [
    [4.076_742, -3.307_712, 0.230_97],
    [-1.268_438, 2.609_757, -0.341_319],
    [-0.004_196, -0.703_419, 1.707_615],
];

impl Space {
    pub(crate) const BT601: Self = Self::LumaChroma(&BT601);
    pub(crate) const BT709: Self = Self::LumaChroma(&BT709);
    pub(crate) const YUV: Self = Self::LumaChroma(&YUV);
    pub(crate) const YIQ: Self = Self::LumaChroma(&YIQ);
    pub(crate) const YDBDR: Self = Self::LumaChroma(&YDBDR);
    pub(crate) const OHTA: Self = Self::LumaChroma(&OHTA);

    pub(crate) const HSV: Self = Self::Model(hue::hsv_to_rgb);
    pub(crate) const HSL: Self = Self::Model(hue::hsl_to_rgb);
    pub(crate) const HWB: Self = Self::Model(hue::hwb_to_rgb);
    pub(crate) const HCL: Self = Self::Model(hue::hcl_to_rgb);

    pub(crate) const XYZ: Self = Self::cie(|xyz| xyz);
    pub(crate) const XYY: Self = Self::cie(cie::xyy_to_xyz);
    pub(crate) const LAB: Self = Self::cie(cie::lab_to_xyz);
    pub(crate) const LCH: Self = Self::cie(cie::lch_to_xyz);
    pub(crate) const LUV: Self = Self::cie(cie::luv_to_xyz);
    pub(crate) const LMS: Self = Self::cie(|lms| multiply(&CAT02_TO_XYZ, lms));

    pub(crate) const DISPLAY_P3: Self = Self::cie(|rgb| wide_to_xyz(&DISPLAY_P3_TO_XYZ, rgb));
    pub(crate) const ADOBE_98: Self = Self::cie(|rgb| wide_to_xyz(&ADOBE_98_TO_XYZ, rgb));
    pub(crate) const PROPHOTO: Self = Self::cie(|rgb| wide_to_xyz(&PROPHOTO_TO_XYZ, rgb));

    const fn cie(to_xyz: fn(Triple) -> Triple) -> Self {
        Self::Cie(to_xyz, OutOfGamut::Clip)
    }

    pub(crate) fn with(self, out_of_gamut: OutOfGamut) -> Self {
        match self {
            Self::Cie(to_xyz, _) => Self::Cie(to_xyz, out_of_gamut),
            _ => self,
        }
    }

    #[inline]
    pub(super) fn to_srgb(self, [color @ .., black]: Components) -> [u8; 3] {
        let centred = |[luma, first, second]: Triple| [luma, first - 0.5, second - 0.5];
        match self {
            Self::LinearRgb => each(color, srgb::encode),
            Self::Cmyk => each(color, |ink| srgb::level((1.0 - ink) * (1.0 - black))),
            Self::CineonLog => color.map(|density| srgb::level(expose(density))),
            Self::LumaChroma(matrix) => each(multiply(matrix, centred(color)), srgb::level),
            Self::StudioYCbCr => {
                let [luma, blue, red] = each(color, |component| component * 255.0);
                let full = [(luma - 16.0) / 219.0, (blue - 128.0) / 224.0, (red - 128.0) / 224.0];
                each(multiply(&BT601, full), srgb::level)
            }
            Self::Model(to_rgb) => to_rgb(color).map(srgb::level),
            Self::Oklab => {
                let cones = multiply(&OKLAB_TO_CONE_ROOTS, centred(color)).map(|root| root.powi(3));
                multiply(&CONES_TO_LINEAR_RGB, cones).map(srgb::encode)
            }
            Self::Cie(to_xyz, out_of_gamut) => {
                let light = multiply(&XYZ_TO_LINEAR_RGB, to_xyz(color));
                let floor = match out_of_gamut {
                    OutOfGamut::Clip => 0.0,
                    OutOfGamut::Lift => light.into_iter().fold(0.0, f64::min),
                };
                light.map(|light| srgb::encode(light - floor))
            }
        }
    }
}

/// ImageMagick gives every wide gamut the sRGB curve, and does not adapt its white.
fn wide_to_xyz(primaries: &Matrix, rgb: Triple) -> Triple {
    multiply(primaries, rgb.map(srgb::decode))
}

/// Of the 10-bit codes, 95 is black and 685 white. No further curve applies.
fn expose(density: f64) -> f64 {
    let exposure = |code: f64| 10f64.powf((code - 685.0) / 300.0);
    let black = exposure(95.0);
    (exposure((density * 1023.0).floor()) - black) / (1.0 - black)
}
