//! Takes a decoded frame's metadata over to the target, and accounts for what stays behind.

use std::mem;

use super::course::Course;
use super::loss::Account;
use super::source::Source;
use super::{LossKind, Target, placing, upright};
use crate::encoding::{Annex, Encoding, Metadata};
use crate::formats::codec::Report;
use crate::formats::notes::{Embedded, Notes, Property};
use crate::formats::png::write::Ancillary;
use crate::formats::{miff, picfile, png};
use crate::input::Input;
use crate::text::quote;
use crate::{Format, FrameInfo, Resolution, Result};

/// Text beyond this is dropped, so that what is written stays within the default limits on a header.
const MOST_TEXT_LEN: usize = 7 << 20;

/// What is written besides the pixels.
#[derive(Default)]
pub(super) struct Copied {
    pub(super) metadata: Metadata,
    pub(super) annex: Annex,
    pub(super) chunks: Vec<Ancillary>,
}

/// What has become of a frame's colours in decoding.
#[derive(Clone, Copy)]
pub(super) struct Colors {
    /// Whether the frame's ICC profile still describes them.
    pub(super) keep_profile: bool,
    pub(super) are_converted: bool,
}

#[derive(Default)]
pub(super) struct MetadataCopier {
    /// A PNG that is read has one set of notes for all its frames.
    of_png: Option<Notes>,
    /// An APNG that is written holds only those of its first frame.
    of_first_frame: Option<(Notes, Metadata)>,
}

impl MetadataCopier {
    pub(super) fn copy(
        &mut self,
        input: &mut Input,
        report: &Report,
        course: &Course,
        colors: Colors,
        account: &mut Account,
    ) -> Result<Copied> {
        let (info, mut notes) = (&report.info, self.notes(input, report, course)?);
        let mut metadata = Metadata::from(info);
        placing::place(&mut metadata, &mut notes, info, course, account);
        note_untold(&metadata, info, course, account);
        drop_unheld(&mut notes, course, colors, account);
        if info.is_turned {
            upright::set_upright(&mut notes);
        }

        let (mut copied, mut altered) = (Copied { metadata, ..Copied::default() }, Vec::new());
        match (&course.target, &self.of_first_frame) {
            (Target::Png, Some(first)) => note_differences((notes, metadata), first, account),
            (Target::Png, None) => {
                let density =
                    metadata.resolution.and_then(|one| png::write::density(one, course.keep));
                copied.chunks = png::write::spell(&notes, density, &mut altered);
                self.of_first_frame = course.writes_apng.map(|_| (notes, metadata));
            }
            (Target::Encoded(Encoding::Miff(_)), _) if course.keep => {
                copied.annex = miff::notes::spell(&notes, info, &mut altered);
            }
            (Target::Encoded(Encoding::Picfile(_)), _) => {
                copied.annex = picfile::notes::spell(&notes.properties, &mut altered);
            }
            (Target::Encoded(_), _) => {}
        }
        for name in &altered {
            account.altered.add_quoted(name);
        }
        Ok(copied)
    }

    fn notes(&mut self, input: &mut Input, report: &Report, course: &Course) -> Result<Notes> {
        let limits = &course.reading.limits;
        let of_png = match (course.source, &self.of_png) {
            (Source::Own(Format::Miff), _) => return miff::notes::read(input, report, course.keep),
            (Source::Own(Format::Picfile), _) => return Ok(picfile::notes::read(&report.info)),
            (Source::Own(_), _) => return Ok(Notes::default()),
            (Source::Png, Some(notes)) if course.is_apart => notes.clone(),
            // One file needs the text only once, but each frame's colours need what describes them.
            (Source::Png, Some(Notes { properties, profiles, .. })) => Notes {
                properties: properties.iter().filter(|one| one.is_of_color).cloned().collect(),
                profiles: profiles.iter().filter(|one| one.is_icc()).take(1).cloned().collect(),
                ..Notes::default()
            },
            (Source::Png, None) => {
                self.of_png.insert(png::notes::read(input, limits, !course.reads_still)?).clone()
            }
        };
        // Otherwise each small frame could add megabytes to the result.
        input.count_look_ahead(of_png.byte_len() as u64, limits)?;
        Ok(of_png)
    }
}

/// Leaves in `notes` what is to be written.
fn drop_unheld(notes: &mut Notes, course: &Course, colors: Colors, account: &mut Account) {
    let holds_profiles = course.keep && course.target.holds_profiles();
    let mut wants_icc = colors.keep_profile;
    notes.profiles.retain(|profile| {
        let is_kept = holds_profiles && (!profile.is_icc() || mem::take(&mut wants_icc));
        if !is_kept {
            note_profile(profile, account);
        }
        is_kept
    });
    for other in mem::take(&mut notes.others) {
        account.metadata.add(&other);
    }
    let mut room = if course.keep && !course.target.is_plan9() { MOST_TEXT_LEN } else { 0 };
    notes.properties.retain(|property| {
        // The loss of the colour space covers these.
        if colors.are_converted && property.is_of_color {
            return false;
        }
        let left = room.checked_sub(property.most_spelled_len());
        match left {
            Some(left) => room = left,
            None => account.metadata.add_quoted(&property.name),
        }
        left.is_some()
    });
}

fn note_profile(profile: &Embedded, account: &mut Account) {
    let name = if profile.is_icc() { "ICC".into() } else { quote(&profile.name) };
    account.metadata.add(&format!("the {name} profile"));
}

/// What a later frame of an APNG says otherwise than the first is lost.
fn note_differences(
    (notes, metadata): (Notes, Metadata),
    first: &(Notes, Metadata),
    account: &mut Account,
) {
    // Frames from one program list their notes in one order, or leave some out.
    fn own<'a, T: PartialEq>(all: &'a [T], first: &'a [T]) -> impl Iterator<Item = &'a T> {
        let mut rest = first;
        all.iter().filter(move |&one| {
            let found = rest.iter().take(64).position(|other| other == one);
            found.inspect(|at| rest = &rest[at + 1..]).is_none()
        })
    }
    own(&notes.profiles, &first.0.profiles).for_each(|profile| note_profile(profile, account));
    for Property { name, .. } in own(&notes.properties, &first.0.properties) {
        account.metadata.add_quoted(name);
    }
    if metadata.resolution.is_some() && metadata.resolution != first.1.resolution {
        account.metadata.add("a later frame's resolution");
    }
    let plays = |metadata: &Metadata| metadata.animation.map_or(0, |timing| timing.iterations);
    if ![0, plays(&first.1)].contains(&plays(&metadata)) {
        account.metadata.add("a later frame's iterations");
    }
}

/// Accounts for the members of `info` that the target has no place for.
fn note_untold(metadata: &Metadata, info: &FrameInfo, course: &Course, account: &mut Account) {
    if let Some(resolution) = metadata.resolution {
        let scale = match course.target {
            Target::Png => Some(png::write::density_scale(resolution, course.keep)),
            Target::Encoded(Encoding::Plan9(_)) => None,
            Target::Encoded(Encoding::Picfile(_)) => picfile::write::resolution_scale(resolution),
            Target::Encoded(Encoding::Miff(_)) => Some(miff::write::RESOLUTION_SCALE),
        };
        note_resolution(resolution, scale, account);
    }
    let is_miff = course.target.is_miff();
    let is_timed = info.animation.is_some_and(|timing| timing.delay > 0);
    if is_timed && !is_miff && course.writes_apng.is_none() {
        account.metadata.add("the timing");
    }
    let is_unturned = info.orientation.is_some_and(|turn| turn > 1) && !info.is_turned;
    if is_unturned && !(is_miff && course.keep) {
        account.metadata.add("the orientation");
    }
}

/// The target has whole numbers, each `scale` times that of `resolution`. A part in a thousand is no
/// loss, or no whole number to the inch could be one to the metre.
fn note_resolution(resolution: Resolution, scale: Option<f64>, account: &mut Account) {
    let Some((scale, written)) = scale.and_then(|scale| Some((scale, resolution.rounded(scale)?)))
    else {
        return account.metadata.add("the resolution");
    };
    let is_off =
        |(whole, exact): (u32, f64)| (f64::from(whole) / scale - exact).abs() > exact / 1000.0;
    if written.into_iter().zip([resolution.x, resolution.y]).any(is_off) {
        account.lose(LossKind::Metadata, "the resolution is rounded");
    }
}
