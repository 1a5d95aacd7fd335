//! What lies between the header and the colormap: a montage's tile names, then profiles.

use super::header::{Header, number};
use crate::codec::Report;
use crate::input::Input;
use crate::{Limits, Result};

pub(super) enum Attachment {
    /// Tile names, ended by a zero byte.
    Directory,
    /// A profile whose length is in the header.
    Profile(u64),
    /// A profile that starts with its length, in four big-endian bytes.
    PrefixedProfile,
}

/// The attachments that a header announces, in stored order.
pub(super) fn list(header: &Header) -> Result<Vec<Attachment>> {
    let mut attachments = Vec::from_iter(header.get("montage").map(|_| Attachment::Directory));
    for field in header.fields {
        let key = field.name.to_ascii_lowercase();
        if key == "profile" && header.dialect.is_recent_imagemagick() {
            attachments.push(Attachment::PrefixedProfile);
        } else if key == "color-profile"
            || key.starts_with("profile-")
            || key.starts_with("profile:")
        {
            attachments.push(Attachment::Profile(number(field)?));
        }
    }
    Ok(attachments)
}

pub(super) fn skip(
    attachments: &[Attachment],
    input: &mut Input,
    limits: &Limits,
    report: &mut Report,
) -> Result<()> {
    const PROFILE: &str = "a profile";
    for attachment in attachments {
        let len = match *attachment {
            Attachment::Directory => {
                skip_directory(input)?;
                report.section("montage directory", input.offset());
                continue;
            }
            Attachment::Profile(len) => len,
            Attachment::PrefixedProfile => {
                let len =
                    input.take(4, PROFILE)?.iter().fold(0, |len, &byte| len << 8 | u64::from(byte));
                report.section("profile length", input.offset());
                len
            }
        };
        let start = input.offset();
        input.skip(len, PROFILE)?;
        limits.check_profile(len, start)?;
        report.section("profile", input.offset());
    }
    Ok(())
}

fn skip_directory(input: &mut Input) -> Result<()> {
    while input.remaining() > 0 {
        let names = input.available(1)?;
        let end = names.iter().position(|&byte| byte == 0);
        let count = end.map_or(names.len(), |end| end + 1);
        input.advance(count);
        if end.is_some() {
            return Ok(());
        }
    }
    Err(input.truncated("the montage directory"))
}
