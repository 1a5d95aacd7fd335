//! The colour spaces that a header can name. Scales and constants match the programs that write
//! each space, so that converting to sRGB gives the same colours as those programs do.

use super::{
    Components, FastStep, FastTransform, Matrix, Triple, cie, each, film, hue, multiply, oklab,
    srgb,
};

#[derive(Clone, Copy)]
pub(crate) enum Space {
    LinearRgb,
    /// 0 is no ink. CMY is treated as CMYK without black.
    Cmyk,
    /// Luma, and then two colour differences centred on 0.5. The matrix converts them to sRGB.
    LumaChroma(&'static Matrix),
    /// BT.601 with luma from 16 to 235 and chroma from 16 to 240.
    StudioYCbCr,
    /// A colour model such as HSL. The function converts it to encoded sRGB.
    Model(fn(Triple) -> Triple),
    /// A space such as Oklab. The function converts it to linear sRGB.
    Light(fn(Triple) -> Triple),
    /// A space that the function converts to XYZ under D65.
    Cie(fn(Triple) -> Triple, XyzMethod, OutOfGamut),
}

/// How a space converts to XYZ, so that the conversion can be rebuilt as a [`FastTransform`].
#[derive(Clone, Copy)]
pub(crate) enum XyzMethod {
    Lab,
    /// Wide-gamut RGB: the sRGB curve is undone, and then this matrix is applied.
    Primaries(&'static Matrix),
    /// Any other method. It has no fast transform.
    Other,
}

/// How to treat a colour that has a negative component in linear sRGB.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OutOfGamut {
    Clip,
    /// Add grey until no component is negative, as ImageMagick 7 does.
    Lift,
}

impl OutOfGamut {
    /// Converts XYZ under D65 to linear sRGB.
    pub(super) fn light_of(self, xyz: Triple) -> Triple {
        let light = multiply(&XYZ_TO_LINEAR_RGB, xyz);
        let floor = match self {
            Self::Clip => 0.0,
            Self::Lift => light.into_iter().fold(0.0, f64::min),
        };
        light.map(|light| light - floor)
    }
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

macro_rules! wide_gamut {
    ($primaries:ident) => {
        Self::Cie(
            |rgb| wide_to_xyz(&$primaries, rgb),
            XyzMethod::Primaries(&$primaries),
            OutOfGamut::Clip,
        )
    };
}

impl Space {
    pub(crate) const BT601: Self = Self::LumaChroma(&BT601);
    pub(crate) const BT709: Self = Self::LumaChroma(&BT709);
    pub(crate) const YUV: Self = Self::LumaChroma(&YUV);
    pub(crate) const YIQ: Self = Self::LumaChroma(&YIQ);
    pub(crate) const YDBDR: Self = Self::LumaChroma(&YDBDR);
    pub(crate) const OHTA: Self = Self::LumaChroma(&OHTA);

    pub(crate) const SRGB: Self = Self::Model(|rgb| rgb);
    pub(crate) const CINEON_LOG: Self = Self::Model(film::cineon_to_rgb);
    pub(crate) const YCC: Self = Self::Model(film::ycc_to_rgb);
    pub(crate) const HSI: Self = Self::Model(hue::hsi_to_rgb);
    pub(crate) const HSV: Self = Self::Model(hue::hsv_to_rgb);
    pub(crate) const HSL: Self = Self::Model(hue::hsl_to_rgb);
    pub(crate) const HWB: Self = Self::Model(hue::hwb_to_rgb);
    pub(crate) const HCL: Self = Self::Model(hue::hcl_to_rgb);
    pub(crate) const HCLP: Self = Self::Model(hue::hclp_to_rgb);

    pub(crate) const OKLAB: Self = Self::Light(oklab::lab_to_light);
    pub(crate) const OKLCH: Self = Self::Light(oklab::lch_to_light);

    pub(crate) const XYZ: Self = Self::cie(|xyz| xyz);
    pub(crate) const XYY: Self = Self::cie(cie::xyy_to_xyz);
    pub(crate) const LAB: Self = Self::Cie(cie::lab_to_xyz, XyzMethod::Lab, OutOfGamut::Clip);
    pub(crate) const LCH: Self = Self::cie(cie::lch_to_xyz);
    pub(crate) const LUV: Self = Self::cie(cie::luv_to_xyz);
    pub(crate) const LCHUV: Self = Self::cie(cie::lchuv_to_xyz);
    pub(crate) const LMS: Self = Self::cie(|lms| multiply(&CAT02_TO_XYZ, lms));

    pub(crate) const DISPLAY_P3: Self = wide_gamut!(DISPLAY_P3_TO_XYZ);
    pub(crate) const ADOBE_98: Self = wide_gamut!(ADOBE_98_TO_XYZ);
    pub(crate) const PROPHOTO: Self = wide_gamut!(PROPHOTO_TO_XYZ);

    const fn cie(to_xyz: fn(Triple) -> Triple) -> Self {
        Self::Cie(to_xyz, XyzMethod::Other, OutOfGamut::Clip)
    }

    /// Sets the treatment of out-of-gamut colours. This affects only spaces that convert through
    /// XYZ.
    pub(crate) fn with(self, out_of_gamut: OutOfGamut) -> Self {
        match self {
            Self::Cie(to_xyz, method, _) => Self::Cie(to_xyz, method, out_of_gamut),
            _ => self,
        }
    }

    pub(super) fn fast_transform(self) -> Option<FastTransform<'static>> {
        let Self::Cie(_, method, out_of_gamut) = self else { return None };
        let (curve, to_xyz): (fn(f64) -> f64, Vec<_>) = match method {
            XyzMethod::Lab => (|stored| stored, cie::lab_steps().into()),
            XyzMethod::Primaries(primaries) => {
                (srgb::decode, vec![FastStep::Matrix(*primaries, [0.0; 3])])
            }
            XyzMethod::Other => return None,
        };
        let lift = (out_of_gamut == OutOfGamut::Lift).then_some(FastStep::Lift);
        let to_light = [FastStep::Matrix(XYZ_TO_LINEAR_RGB, [0.0; 3])].into_iter().chain(lift);
        Some(FastTransform::new(move |_, stored| curve(stored), to_xyz.into_iter().chain(to_light)))
    }

    /// Converts one colour to sRGB. Each resulting component is passed through one of two
    /// functions: `of_encoded` if this space yields sRGB-encoded values, or `of_light` if it yields
    /// linear values.
    #[inline]
    pub(super) fn to_srgb<T>(
        self,
        [color @ .., black]: Components,
        of_encoded: impl Fn(f64) -> T + Copy,
        of_light: impl Fn(f64) -> T + Copy,
    ) -> [T; 3] {
        let centred = |[luma, first, second]: Triple| [luma, first - 0.5, second - 0.5];
        match self {
            Self::LinearRgb => each(color, of_light),
            Self::Cmyk => each(color, |ink| of_encoded((1.0 - ink) * (1.0 - black))),
            Self::LumaChroma(matrix) => each(multiply(matrix, centred(color)), of_encoded),
            Self::StudioYCbCr => {
                let [luma, blue, red] = each(color, |component| component * 255.0);
                let full = [(luma - 16.0) / 219.0, (blue - 128.0) / 224.0, (red - 128.0) / 224.0];
                each(multiply(&BT601, full), of_encoded)
            }
            Self::Model(to_rgb) => to_rgb(color).map(of_encoded),
            Self::Light(to_light) => to_light(color).map(of_light),
            Self::Cie(to_xyz, _, out_of_gamut) => {
                out_of_gamut.light_of(to_xyz(color)).map(of_light)
            }
        }
    }
}

/// Converts wide-gamut RGB to XYZ. Like ImageMagick, this uses the sRGB curve for every wide gamut,
/// and does not adapt the white point.
fn wide_to_xyz(primaries: &Matrix, rgb: Triple) -> Triple {
    multiply(primaries, rgb.map(srgb::decode))
}
