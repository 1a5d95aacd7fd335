//! Keys that describe a frame without changing how it is stored. A bad value counts as absent.

use super::geometry::{self, whole_number};
use super::header::MiffHeader;
use crate::text::decimals;
use crate::{Animation, Chromaticity, Dispose, Field, FrameInfo, Resolution, Unit};

/// The values of `orientation`, in the order of EXIF's numbers 1 to 8.
pub(super) const ORIENTATIONS: [&str; 8] = [
    "topleft",
    "topright",
    "bottomright",
    "bottomleft",
    "lefttop",
    "righttop",
    "rightbottom",
    "leftbottom",
];

pub(super) fn describe(header: &MiffHeader, info: &mut FrameInfo) {
    info.dialect = Some(header.dialect.name().into());
    info.comments = Field::comments(header.fields);
    info.label = header.value("label").map(Into::into);
    info.resolution = resolution(header);
    info.chromaticity = chromaticity(header);
    info.orientation = orientation(header);
    info.page = header.value("page").and_then(geometry::parse);
    info.animation = animation(header);
}

/// Returns a key's value in lower case and without punctuation, since one program writes
/// `PixelsPerInch` where another writes `pixels-per-inch`.
fn keyword(header: &MiffHeader, key: &str) -> String {
    let letters = header.value(key).unwrap_or_default().chars().filter(char::is_ascii_alphanumeric);
    letters.map(|letter| letter.to_ascii_lowercase()).collect()
}

fn resolution(header: &MiffHeader) -> Option<Resolution> {
    let unit = match keyword(header, "units").as_str() {
        "pixelsperinch" => Some(Unit::Inch),
        "pixelspercentimeter" => Some(Unit::Centimeter),
        _ => None,
    };
    Resolution::parse(header.value("resolution")?, unit)
}

fn chromaticity(header: &MiffHeader) -> Option<Chromaticity> {
    let point = |key| {
        let mut numbers = decimals(header.value(key)?);
        Some([numbers.next()?, numbers.next()?])
    };
    let [red, green, blue, white] =
        ["red-primary", "green-primary", "blue-primary", "white-point"].map(point);
    red.or(green).or(blue).or(white).map(|_| Chromaticity { red, green, blue, white })
}

fn orientation(header: &MiffHeader) -> Option<u8> {
    let name = keyword(header, "orientation");
    (1..).zip(ORIENTATIONS).find(|&(_, known)| known == name).map(|(number, _)| number)
}

fn animation(header: &MiffHeader) -> Option<Animation> {
    let [delay, ticks, iterations] = ["delay", "ticks-per-second", "iterations"]
        .map(|key| header.value(key).and_then(whole_number));
    let dispose = match keyword(header, "dispose").as_str() {
        "" => None,
        "background" | "2" => Some(Dispose::Background),
        "previous" | "3" => Some(Dispose::Previous),
        _ => Some(Dispose::None),
    };
    (delay.or(ticks).or(iterations).is_some() || dispose.is_some()).then(|| Animation {
        delay: delay.unwrap_or(0),
        ticks_per_second: ticks
            .filter(|&ticks| ticks > 0)
            .unwrap_or(Animation::DEFAULT_TICKS_PER_SECOND),
        iterations: iterations.unwrap_or(0),
        dispose: dispose.unwrap_or_default(),
    })
}
