//! What `colorspace` makes of a pixel's colour samples.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::dialect::Dialect;
use super::header::Header;
use crate::lean;
use crate::pixel::color::icc::{Device, Transform};
use crate::pixel::color::{Conversion, Jzazbz, Log, OutOfGamut, Space};
use crate::pixel::{Color, Sample};
use crate::text::decimals;

const GRAY: &[&str] = &["gray"];
const RGB: &[&str] = &["red", "green", "blue"];
const CMYK: &[&str] = &["cyan", "magenta", "yellow", "black"];
const YCBCR: &[&str] = &["Y", "Cb", "Cr"];
const LAB: &[&str] = &["L", "a", "b"];
const LCH: &[&str] = &["L", "chroma", "hue"];
const HCL: &[&str] = &["hue", "chroma", "luma"];
const UNKNOWN: &[&str] = &["component0", "component1", "component2"];

pub(super) struct ColorSpace {
    /// The names of the stored components.
    pub(super) components: &'static [&'static str],
    pub(super) is_known: bool,
    /// `None` for sRGB.
    conversion: Option<Conversion>,
}

impl ColorSpace {
    pub(super) fn of(header: &Header) -> Self {
        let name = header.value("colorspace").unwrap_or("sRGB").to_ascii_lowercase();
        let linear = Some(Conversion::Space(Space::LinearRgb));
        let (components, conversion) = match name.as_str() {
            "rgb" if is_linear(header) => (RGB, linear),
            "rgb" | "srgb" | "transparent" | "undefined" => (RGB, None),
            // ImageMagick 6 takes only this one of the two lumas for linear light.
            "rec601luma" if header.dialect.is_recent_imagemagick() => (GRAY, linear),
            "gray" | "rec601luma" | "rec709luma" => (GRAY, None),
            name => match common(name).or_else(|| uncommon(name, header)) {
                Some((components, conversion)) => (components, Some(conversion)),
                None => return Self { components: UNKNOWN, is_known: false, conversion: None },
            },
        };
        Self { components, is_known: true, conversion }
    }

    /// Lets a profile replace the named space's conversion, and says whether it fits the samples.
    /// Writers keep a profile through changes of space, and store grey and RGB as each other.
    pub(super) fn adopt(&mut self, profile: Transform) -> bool {
        let fits = match profile.device {
            Device::Gray => self.components == GRAY || self.components == RGB,
            Device::Rgb => {
                self.components == RGB || (self.components == GRAY && self.conversion.is_none())
            }
            Device::Cmyk => self.components == CMYK,
        };
        if fits {
            self.conversion = (!profile.is_srgb()).then(|| Conversion::Custom(Arc::new(profile)));
        }
        fits
    }

    /// The colour that `samples` make. Components beyond them are 0.
    pub(super) fn color(&self, samples: &[Sample]) -> Color {
        let is_gray = self.components == GRAY;
        match (self.conversion.clone(), samples) {
            (None, _) if is_gray => Color::Gray(samples[0]),
            (None, &[red, green, blue]) => Color::Rgb([red, green, blue]),
            (None, _) => Color::Converted(samples.to_vec(), Conversion::Space(Space::SRGB)),
            (Some(conversion), _) if is_gray => Color::Converted(vec![samples[0]; 3], conversion),
            (Some(conversion), _) => Color::Converted(samples.to_vec(), conversion),
        }
    }
}

/// Until about 2012 RGB meant sRGB, and came with its gamma or with none. Since then it means
/// linear light, and comes with a gamma of 1, or with whatever `-gamma` has made of that.
fn is_linear(header: &Header) -> bool {
    const SRGB_GAMMAS: RangeInclusive<f64> = 0.45..=0.46;
    // A recent writer that only passes on an old picture adds a white point.
    let was_made_linear =
        header.get("number-channels").is_some() && header.get("white-point").is_none();
    let means_linear = |gamma| gamma > 0.0 && (was_made_linear || !SRGB_GAMMAS.contains(&gamma));
    header.dialect.is_recent_imagemagick() && decimal(header, "gamma").is_some_and(means_linear)
}

fn decimal(header: &Header, key: &str) -> Option<f64> {
    decimals(header.value(key)?).next()
}

/// The names of a space's components, and its conversion.
type Named = (&'static [&'static str], Conversion);

fn common(name: &str) -> Option<Named> {
    let (components, space) = match name {
        "scrgb" => (RGB, Space::LinearRgb),
        "lineargray" => (GRAY, Space::LinearRgb),
        "cmyk" => (CMYK, Space::Cmyk),
        "cmy" => (&CMYK[..3], Space::Cmyk),
        "ycbcr" | "rec601ycbcr" => (YCBCR, Space::BT601),
        "rec709ycbcr" => (YCBCR, Space::BT709),
        _ => return None,
    };
    Some((components, Conversion::Space(space)))
}

/// Each has three components, as an unknown space does, so a header reads alike without them.
fn uncommon(name: &str, header: &Header) -> Option<Named> {
    lean::require().ok()?;
    let out_of_gamut = match header.dialect {
        Dialect::ImageMagick7 => OutOfGamut::Lift,
        _ => OutOfGamut::Clip,
    };
    let property = |key, default| decimal(header, key).unwrap_or(default);
    Some(match name {
        "log" => {
            let log = Log {
                black: property("reference-black", Log::CINEON.black),
                white: property("reference-white", Log::CINEON.white),
                film_gamma: property("film-gamma", Log::CINEON.film_gamma),
            };
            (RGB, Conversion::Custom(Arc::new(log)))
        }
        "jzazbz" => {
            let peak = property("white-luminance", Jzazbz::USUAL_PEAK);
            (&["Jz", "az", "bz"], Conversion::Custom(Arc::new(Jzazbz { peak, out_of_gamut })))
        }
        _ => {
            let (components, space) = without_parameters(name)?;
            (components, Conversion::Space(space.with(out_of_gamut)))
        }
    })
}

fn without_parameters(name: &str) -> Option<(&'static [&'static str], Space)> {
    Some(match name {
        "cineonlog" => (RGB, Space::CINEON_LOG),
        "displayp3" => (RGB, Space::DISPLAY_P3),
        "adobe98" => (RGB, Space::ADOBE_98),
        "prophoto" => (RGB, Space::PROPHOTO),
        "ypbpr" => (&["Y", "Pb", "Pr"], Space::BT601),
        "yuv" => (&["Y", "U", "V"], Space::YUV),
        "yiq" => (&["Y", "I", "Q"], Space::YIQ),
        "ydbdr" => (&["Y", "Db", "Dr"], Space::YDBDR),
        "ohta" => (&["I1", "I2", "I3"], Space::OHTA),
        "ycc" => (&["Y", "C1", "C2"], Space::YCC),
        "hsi" => (&["hue", "saturation", "intensity"], Space::HSI),
        "hsb" | "hsv" => (&["hue", "saturation", "value"], Space::HSV),
        "hsl" => (&["hue", "saturation", "lightness"], Space::HSL),
        "hwb" => (&["hue", "whiteness", "blackness"], Space::HWB),
        "hcl" => (HCL, Space::HCL),
        "hclp" => (HCL, Space::HCLP),
        // On its way into CAT02LMS, ImageMagick goes on from the cones back to XYZ.
        "xyz" | "cat02lms" => (&["X", "Y", "Z"], Space::XYZ),
        "xyy" => (&["x", "y", "Y"], Space::XYY),
        "lms" => (&["L", "M", "S"], Space::LMS),
        "lab" | "cielab" => (LAB, Space::LAB),
        "lch" | "lchab" => (LCH, Space::LCH),
        "lchuv" => (LCH, Space::LCHUV),
        "luv" => (&["L", "u", "v"], Space::LUV),
        "oklab" => (LAB, Space::OKLAB),
        "oklch" => (LCH, Space::OKLCH),
        _ => return None,
    })
}
