//! Maps the `colorspace` key to a pixel's colour components and their conversion to sRGB.
//!
//! Each colour space is converted to sRGB in the same way as by the program that writes it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::dialect::Dialect;
use super::header::MiffHeader;
use crate::ChannelKind;
use crate::formats::codec::Label;
use crate::pixel::color::icc::{Device, Transform};
use crate::pixel::color::{ColorTransform, Jzazbz, Log, OutOfGamut, Space};
use crate::pixel::{Color, Sample};
use crate::text::decimals;
use ComponentModel::{Cmyk, Gray, Other, Rgb};

/// The components that a colour is stored as.
#[derive(Clone, Copy)]
pub(super) enum ComponentModel {
    Gray,
    Rgb,
    Cmyk,
    /// Any other three components, with their names.
    Other(&'static [&'static str; 3]),
}

const YCBCR: ComponentModel = Other(&["Y", "Cb", "Cr"]);
const LAB: ComponentModel = Other(&["L", "a", "b"]);
const LCH: ComponentModel = Other(&["L", "chroma", "hue"]);
const HCL: ComponentModel = Other(&["hue", "chroma", "luma"]);
const UNKNOWN: ComponentModel = Other(&["component0", "component1", "component2"]);

impl ComponentModel {
    pub(super) fn labels(self) -> Vec<Label> {
        use ChannelKind::{Blue, Component, Green, Red};
        let names: &[&str] = match self {
            Gray => return vec![ChannelKind::Gray.into()],
            Rgb => return vec![Red.into(), Green.into(), Blue.into()],
            Cmyk => &["cyan", "magenta", "yellow", "black"],
            Other(names) => names,
        };
        names.iter().map(|&name| Label(Component, name.into())).collect()
    }
}

pub(super) struct ColorSpace {
    pub(super) model: ComponentModel,
    pub(super) is_known: bool,
    /// The conversion to sRGB, or `None` if the samples need none.
    conversion: Option<ColorTransform>,
}

impl ColorSpace {
    pub(super) fn of(header: &MiffHeader) -> Self {
        let name = header.value("colorspace").unwrap_or("sRGB").to_ascii_lowercase();
        let linear = Some(ColorTransform::Space(Space::LinearRgb));
        let (model, conversion) = match name.as_str() {
            "rgb" if is_linear(header) => (Rgb, linear),
            "rgb" | "srgb" | "transparent" | "undefined" => (Rgb, None),
            // Follow ImageMagick 6, which reads `Rec601Luma` (but not `Rec709Luma`) as linear
            // light, although the result is brighter than the picture that it wrote.
            "rec601luma" if header.dialect.is_recent_imagemagick() => (Gray, linear),
            "gray" | "rec601luma" | "rec709luma" => (Gray, None),
            name => match common(name).or_else(|| with_parameters(name, header)) {
                Some((model, conversion)) => (model, Some(conversion)),
                None => return Self { model: UNKNOWN, is_known: false, conversion: None },
            },
        };
        Self { model, is_known: true, conversion }
    }

    /// Uses an ICC profile in place of the colour space's own conversion, if the profile fits the
    /// samples. Returns whether it fits. The check is needed because writers keep a profile when
    /// they change the colour space. It is lenient because they store grey as RGB, and RGB as grey.
    pub(super) fn use_profile(&mut self, profile: Transform) -> bool {
        let fits = match (profile.device, self.model) {
            (Device::Gray, Gray | Rgb) | (Device::Rgb, Rgb) | (Device::Cmyk, Cmyk) => true,
            (Device::Rgb, Gray) => self.conversion.is_none(),
            _ => false,
        };
        if fits {
            self.conversion =
                (!profile.is_srgb()).then(|| ColorTransform::Custom(Arc::new(profile)));
        }
        fits
    }

    /// Returns the colour that `samples` make. Any missing components are 0.
    pub(super) fn color(&self, samples: &[Sample]) -> Color {
        let is_gray = matches!(self.model, Gray);
        match (self.conversion.clone(), samples) {
            (None, _) if is_gray => Color::Gray(samples[0]),
            (None, &[red, green, blue]) => Color::Rgb([red, green, blue]),
            (None, _) => Color::Converted(samples.to_vec(), ColorTransform::Space(Space::SRGB)),
            (Some(conversion), _) if is_gray => Color::Converted(vec![samples[0]; 3], conversion),
            (Some(conversion), _) => Color::Converted(samples.to_vec(), conversion),
        }
    }
}

/// Whether `colorspace=RGB` means linear light.
///
/// - Until about 2012, `RGB` meant sRGB, and the header had sRGB's gamma or none.
/// - Since then, `RGB` means linear light, and the gamma is 1 unless `-gamma` has changed it.
fn is_linear(header: &MiffHeader) -> bool {
    const SRGB_GAMMAS: RangeInclusive<f64> = 0.45..=0.46;
    // Inferred: in a header with `number-channels`, `RGB` is linear even with sRGB's gamma, unless
    // there is a white point. A recent writer adds a white point when it merely saves an old sRGB
    // picture again.
    let was_made_linear =
        header.get("number-channels").is_some() && header.get("white-point").is_none();
    let means_linear = |gamma| gamma > 0.0 && (was_made_linear || !SRGB_GAMMAS.contains(&gamma));
    header.dialect.is_recent_imagemagick() && decimal(header, "gamma").is_some_and(means_linear)
}

fn decimal(header: &MiffHeader, key: &str) -> Option<f64> {
    decimals(header.value(key)?).next()
}

/// Looks up a colour space whose conversion is the same under every header.
fn common(name: &str) -> Option<(ComponentModel, ColorTransform)> {
    let (model, space) = match name {
        "scrgb" => (Rgb, Space::LinearRgb),
        "lineargray" => (Gray, Space::LinearRgb),
        "cmyk" => (Cmyk, Space::Cmyk),
        "cmy" => (Other(&["cyan", "magenta", "yellow"]), Space::Cmyk),
        "ycbcr" | "rec601ycbcr" => (YCBCR, Space::BT601),
        "rec709ycbcr" => (YCBCR, Space::BT709),
        _ => return None,
    };
    Some((model, ColorTransform::Space(space)))
}

/// Looks up a colour space whose conversion depends on the header's properties or on its dialect.
fn with_parameters(name: &str, header: &MiffHeader) -> Option<(ComponentModel, ColorTransform)> {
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
            (Rgb, ColorTransform::Custom(Arc::new(log)))
        }
        "jzazbz" => {
            let peak = property("white-luminance", Jzazbz::DEFAULT_PEAK);
            (
                Other(&["Jz", "az", "bz"]),
                ColorTransform::Custom(Arc::new(Jzazbz { peak, out_of_gamut })),
            )
        }
        _ => {
            let (model, space) = without_parameters(name)?;
            (model, ColorTransform::Space(space.with(out_of_gamut)))
        }
    })
}

/// Looks up a colour space that takes no properties from the header.
fn without_parameters(name: &str) -> Option<(ComponentModel, Space)> {
    Some(match name {
        "cineonlog" => (Rgb, Space::CINEON_LOG),
        "displayp3" => (Rgb, Space::DISPLAY_P3),
        "adobe98" => (Rgb, Space::ADOBE_98),
        "prophoto" => (Rgb, Space::PROPHOTO),
        "ypbpr" => (Other(&["Y", "Pb", "Pr"]), Space::BT601),
        "yuv" => (Other(&["Y", "U", "V"]), Space::YUV),
        "yiq" => (Other(&["Y", "I", "Q"]), Space::YIQ),
        "ydbdr" => (Other(&["Y", "Db", "Dr"]), Space::YDBDR),
        "ohta" => (Other(&["I1", "I2", "I3"]), Space::OHTA),
        "ycc" => (Other(&["Y", "C1", "C2"]), Space::YCC),
        "hsi" => (Other(&["hue", "saturation", "intensity"]), Space::HSI),
        "hsb" | "hsv" => (Other(&["hue", "saturation", "value"]), Space::HSV),
        "hsl" => (Other(&["hue", "saturation", "lightness"]), Space::HSL),
        "hwb" => (Other(&["hue", "whiteness", "blackness"]), Space::HWB),
        "hcl" => (HCL, Space::HCL),
        "hclp" => (HCL, Space::HCLP),
        // Under the name CAT02LMS, ImageMagick converts to LMS and back, and so stores XYZ.
        "xyz" | "cat02lms" => (Other(&["X", "Y", "Z"]), Space::XYZ),
        "xyy" => (Other(&["x", "y", "Y"]), Space::XYY),
        "lms" => (Other(&["L", "M", "S"]), Space::LMS),
        "lab" | "cielab" => (LAB, Space::LAB),
        "lch" | "lchab" => (LCH, Space::LCH),
        "lchuv" => (LCH, Space::LCHUV),
        "luv" => (Other(&["L", "u", "v"]), Space::LUV),
        "oklab" => (LAB, Space::OKLAB),
        "oklch" => (LCH, Space::OKLCH),
        _ => return None,
    })
}
