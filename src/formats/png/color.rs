//! `sRGB`, `gAMA` and `cHRM`, to and from the properties that say the same in MIFF.

use png::{Info, ScaledFloat};

use super::write::Ancillary;
use crate::formats::notes::Property;
use crate::text::decimals;

const INTENT: &str = "rendering-intent";
/// In the order of their numbers.
const INTENTS: [&str; 4] = ["Perceptual", "Relative", "Saturation", "Absolute"];
/// The numbers are in hundred thousandths, and these are those of sRGB.
const GAMMA: (&str, &[u32]) = ("gamma", &[45455]);
const POINTS: [(&str, &[u32]); 4] = [
    ("white-point", &[31270, 32900]),
    ("red-primary", &[64000, 33000]),
    ("green-primary", &[30000, 60000]),
    ("blue-primary", &[15000, 6000]),
];
const SCALE: u32 = 100_000;
const TOLERANCE: u32 = 50;

/// What one of the three chunks says otherwise than plain sRGB does. None if `info` has none of them.
pub(super) fn properties(info: &Info) -> Option<Vec<Property>> {
    let of_color = |name: &str, value| Property { is_of_color: true, ..Property::new(name, value) };
    if let Some(intent) = info.srgb {
        let name = INTENTS.get(intent as usize).filter(|&&name| name != INTENTS[0]);
        return Some(name.map(|&name| Property::new(INTENT, name)).into_iter().collect());
    }
    let unusual = |((name, usual), stated): ((&str, &[u32]), Vec<ScaledFloat>)| {
        let stated = stated.into_iter().map(ScaledFloat::into_scaled);
        let decimal = |scaled: u32| format!("{}.{:05}", scaled / SCALE, scaled % SCALE);
        let differs =
            stated.clone().zip(usual).any(|(one, &other)| one.abs_diff(other) > TOLERANCE);
        differs.then(|| of_color(name, stated.map(decimal).collect::<Vec<_>>().join(",")))
    };
    if let Some(gamma) = info.gama_chunk {
        return Some(unusual((GAMMA, vec![gamma])).into_iter().collect());
    }
    let all = info.chrm_chunk?;
    let points = [all.white, all.red, all.green, all.blue].map(|(x, y)| vec![x, y]);
    Some(POINTS.into_iter().zip(points).filter_map(unusual).collect())
}

/// The chunks that say what the colours are, apart from `iCCP`. The properties that they stand for
/// are taken out.
pub(super) fn take_chunks(properties: &mut Vec<Property>, has_profile: bool) -> Vec<Ancillary> {
    let mut is_srgb = true;
    let mut numbers = |(name, usual): (&str, &[u32])| {
        let stated = take(properties, name, |one| {
            scaled(&one.value, usual.len()).filter(|_| one.is_of_color)
        });
        is_srgb &= stated.is_none();
        stated.unwrap_or(usual.into()).into_iter().flat_map(u32::to_be_bytes).collect::<Vec<_>>()
    };
    let stated = vec![(*b"gAMA", numbers(GAMMA)), (*b"cHRM", POINTS.map(numbers).concat())];
    match (is_srgb, has_profile) {
        (false, _) => stated,
        (true, true) => Vec::new(),
        (true, false) => {
            let number_of = |one: &Property| {
                INTENTS.iter().position(|name| name.eq_ignore_ascii_case(&one.value))
            };
            vec![(*b"sRGB", vec![take(properties, INTENT, number_of).unwrap_or(0) as u8])]
        }
    }
}

/// Removes the first property of this name, if `read` makes sense of it.
fn take<T>(
    properties: &mut Vec<Property>,
    name: &str,
    read: impl Fn(&Property) -> Option<T>,
) -> Option<T> {
    let at = properties.iter().position(|property| property.name.eq_ignore_ascii_case(name))?;
    read(&properties[at]).inspect(|_| drop(properties.remove(at)))
}

/// The first `count` numbers of `text`, if they are from 0 to 10. Of a point, MIFF may give a third.
#[expect(clippy::cast_sign_loss, reason = "the range is checked")]
fn scaled(text: &str, count: usize) -> Option<Vec<u32>> {
    let scale = |number: f64| {
        (0.0..=10.0).contains(&number).then(|| (number * f64::from(SCALE)).round() as u32)
    };
    let numbers: Vec<u32> = decimals(text).take(count).map(scale).collect::<Option<_>>()?;
    (numbers.len() == count && numbers.iter().any(|&number| number > 0)).then_some(numbers)
}
