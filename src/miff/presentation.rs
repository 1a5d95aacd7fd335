//! Keys that say how to present the stored pixels. None is applied, and the caller is told so.

use super::header::Header;
use crate::{Error, Field, Options, Result, Warning};

pub(super) fn check(header: &Header, options: &Options) -> Result<Vec<Warning>> {
    if options.coalesce && (header.start > 0 || header.get("page").is_some()) {
        return Err(Error::unsupported(header.start, "composing frames on their page"));
    }
    let profile = header.fields.iter().find(|field| options.icc && announces_icc(field));
    let is_upright =
        ["TopLeft", "Undefined", "unknown"].iter().any(|name| header.is("orientation", name));
    let orientation = header.get("orientation").filter(|_| options.orient && !is_upright);
    let unapplied = [
        (profile, "the colours are shown as stored, without the embedded ICC profile"),
        (orientation, "the picture is shown as stored, not turned to its orientation"),
    ];
    Ok(unapplied
        .iter()
        .filter_map(|&(field, cause)| Some(Warning::new(field?.start, cause)))
        .collect())
}

fn announces_icc(field: &Field) -> bool {
    let key = field.name.to_ascii_lowercase();
    let name = match key.strip_prefix("profile") {
        Some("") => &field.value,
        Some(suffix) => suffix.trim_start_matches(['-', ':']),
        None => return key == "color-profile",
    };
    name.eq_ignore_ascii_case("icc") || name.eq_ignore_ascii_case("icm")
}
