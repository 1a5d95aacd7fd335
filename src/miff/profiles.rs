//! The profiles that lie between the header and the colormap, in the header's order.

use super::color_space::ColorSpace;
use super::header::{Header, number};
use crate::codec::Report;
use crate::color::icc::{self, Transform};
use crate::input::Input;
use crate::{Limits, Profile, Result, Warning};

const PART: &str = "a profile";

/// Lists the profiles and moves past them.
pub(super) fn find(
    header: &Header,
    input: &mut Input,
    limits: &Limits,
    report: &mut Report,
) -> Result<()> {
    for field in header.fields {
        let key = field.name.to_ascii_lowercase();
        let (name, len) = match key.strip_prefix("profile") {
            // Since 2018 the length is not in the header, but in four big-endian bytes.
            Some("") if header.dialect.is_recent_imagemagick() => {
                let bytes = input.take(4, PART)?;
                let len = bytes.iter().fold(0, |len, &byte| len << 8 | u64::from(byte));
                report.section("profile length", input.offset());
                (field.value.to_ascii_lowercase(), len)
            }
            Some(rest) if rest.starts_with(['-', ':']) => (rest[1..].into(), number(field)?),
            None if key == "color-profile" => ("icc".into(), number(field)?),
            _ => continue,
        };
        let start = input.offset();
        input.skip(len, PART)?;
        limits.check_profile(len, start)?;
        report.section("profile", input.offset());
        report.info.profiles.push(Profile { name, start, end: input.offset() });
    }
    Ok(())
}

/// Hands the first ICC profile to `space`. One that cannot be used costs only a warning.
pub(super) fn apply_icc(
    space: &mut ColorSpace,
    input: &mut Input,
    report: &mut Report,
) -> Result<()> {
    let is_icc = |profile: &&Profile| {
        matches!(profile.name.as_str(), "icc" | "icm") && profile.end > profile.start
    };
    let Some(&Profile { start, end, .. }) = report.info.profiles.iter().find(is_icc) else {
        return Ok(());
    };
    let transform = if end - start < icc::MAX_LEN {
        let resume = input.offset();
        input.seek(start);
        let bytes = input.take(end - start, PART)?.to_vec();
        input.seek(resume);
        Transform::new(bytes)
    } else {
        Err("is too large")
    };
    let why = match transform.map(|transform| space.adopt(transform)) {
        Ok(true) => return Ok(()),
        Ok(false) => "does not fit the colour space",
        Err(why) => why,
    };
    report
        .warnings
        .push(Warning::new(start, &format!("the ICC profile {why}, so it is not applied")));
    Ok(())
}
