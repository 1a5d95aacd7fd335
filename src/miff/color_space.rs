//! What `colorspace` makes of a pixel's colour samples.

use std::sync::Arc;

use super::dialect::Dialect;
use super::header::Header;
use crate::color::icc::{Device, Transform};
use crate::color::{Conversion, OutOfGamut, Space};
use crate::pixel::{Color, Sample};
use crate::rare;
use crate::text::decimals;

const GRAY: &[&str] = &["gray"];
const RGB: &[&str] = &["red", "green", "blue"];
const CMYK: &[&str] = &["cyan", "magenta", "yellow", "black"];
const YCBCR: &[&str] = &["Y", "Cb", "Cr"];
const LAB: &[&str] = &["L", "a", "b"];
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
        // Until about 2012 RGB meant sRGB. Since then it means linear light, and comes with gamma=1.
        let is_linear = header.dialect.is_recent_imagemagick()
            && header.value("gamma").is_some_and(|gamma| decimals(gamma).eq([1.0]));
        let (components, space) = match name.as_str() {
            "rgb" if is_linear => (RGB, Some(Space::LinearRgb)),
            "rgb" | "srgb" | "transparent" | "undefined" => (RGB, None),
            "gray" => (GRAY, None),
            // Rec601Luma and Rec709Luma: ImageMagick does not read these as it writes them.
            name if name.ends_with("luma") => return Self::unknown(GRAY),
            name => match common(name).or_else(|| uncommon(name)) {
                Some((components, space)) => (components, Some(space)),
                None => return Self::unknown(UNKNOWN),
            },
        };
        let out_of_gamut = match header.dialect {
            Dialect::ImageMagick7 => OutOfGamut::Lift,
            _ => OutOfGamut::Clip,
        };
        let conversion = space.map(|space| Conversion::Space(space.with(out_of_gamut)));
        Self { components, is_known: true, conversion }
    }

    fn unknown(components: &'static [&'static str]) -> Self {
        Self { components, is_known: false, conversion: None }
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
            self.conversion = (!profile.is_srgb()).then(|| Conversion::Profile(Arc::new(profile)));
        }
        fits
    }

    /// The colour that the first of `samples` make.
    pub(super) fn color(&self, samples: &[Sample]) -> Color {
        let is_gray = self.components == GRAY;
        match self.conversion.clone() {
            None if is_gray => Color::Gray(samples[0]),
            None => Color::Rgb([samples[0], samples[1], samples[2]]),
            Some(conversion) if is_gray => Color::Converted(vec![samples[0]; 3], conversion),
            Some(conversion) => {
                let components = samples.iter().take(self.components.len());
                Color::Converted(components.copied().collect(), conversion)
            }
        }
    }
}

/// The names of a space's components, and the space.
type Named = (&'static [&'static str], Space);

fn common(name: &str) -> Option<Named> {
    Some(match name {
        "scrgb" => (RGB, Space::LinearRgb),
        "lineargray" => (GRAY, Space::LinearRgb),
        "cmyk" => (CMYK, Space::Cmyk),
        "cmy" => (&CMYK[..3], Space::Cmyk),
        "ycbcr" | "rec601ycbcr" => (YCBCR, Space::BT601),
        "rec709ycbcr" => (YCBCR, Space::BT709),
        _ => return None,
    })
}

/// Each has three components, as an unknown space does, so a header reads alike without them.
fn uncommon(name: &str) -> Option<Named> {
    rare::require().ok()?;
    Some(match name {
        "cineonlog" => (RGB, Space::CineonLog),
        "displayp3" => (RGB, Space::DISPLAY_P3),
        "adobe98" => (RGB, Space::ADOBE_98),
        "prophoto" => (RGB, Space::PROPHOTO),
        "ypbpr" => (&["Y", "Pb", "Pr"], Space::BT601),
        "yuv" => (&["Y", "U", "V"], Space::YUV),
        "yiq" => (&["Y", "I", "Q"], Space::YIQ),
        "ydbdr" => (&["Y", "Db", "Dr"], Space::YDBDR),
        "ohta" => (&["I1", "I2", "I3"], Space::OHTA),
        "hsb" | "hsv" => (&["hue", "saturation", "value"], Space::HSV),
        "hsl" => (&["hue", "saturation", "lightness"], Space::HSL),
        "hwb" => (&["hue", "whiteness", "blackness"], Space::HWB),
        "hcl" => (&["hue", "chroma", "luma"], Space::HCL),
        "xyz" => (&["X", "Y", "Z"], Space::XYZ),
        "xyy" => (&["x", "y", "Y"], Space::XYY),
        "lms" => (&["L", "M", "S"], Space::LMS),
        "lab" | "cielab" => (LAB, Space::LAB),
        "lch" | "lchab" => (&["L", "chroma", "hue"], Space::LCH),
        "luv" => (&["L", "u", "v"], Space::LUV),
        "oklab" => (LAB, Space::Oklab),
        _ => return None,
    })
}
