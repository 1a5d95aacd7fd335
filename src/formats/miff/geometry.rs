//! Parses ImageMagick's geometry syntax, `WxH+X+Y`, as used by the `page` and `montage` keys.

use crate::Page;

/// Parses a geometry. The size or the offset may be missing, and trailing text is ignored. Returns
/// `None` for a paper name such as `A4`.
pub(super) fn parse(text: &str) -> Option<Page> {
    let (size, mut offsets) = split_at_sign(text);
    let (width, height) = size.split_once(['x', 'X']).unwrap_or_default();
    let [x, y] = [(); 2].map(|()| {
        let (sign, rest) = offsets.split_at_checked(1)?;
        offsets = split_at_sign(rest).1;
        let distance = i32::try_from(whole_number(rest)?).unwrap_or(i32::MAX);
        Some(if sign == "-" { -distance } else { distance })
    });
    let [width, height] = [width, height].map(whole_number);
    (width.is_some() || x.is_some()).then(|| Page {
        width: width.unwrap_or(0),
        height: height.unwrap_or(0),
        x: x.unwrap_or(0),
        y: y.unwrap_or(0),
    })
}

fn split_at_sign(text: &str) -> (&str, &str) {
    text.split_at(text.find(['+', '-']).unwrap_or(text.len()))
}

/// Parses the digits that `text` starts with, saturating at `u32::MAX`.
pub(super) fn whole_number(text: &str) -> Option<u32> {
    let digits = text.chars().map_while(|digit| digit.to_digit(10));
    digits.reduce(|number, digit| number.saturating_mul(10).saturating_add(digit))
}
