//! Takes a decoded frame's metadata over to the target, and accounts for what stays behind.

use std::mem;

use super::course::Course;
use super::loss::Account;
use super::source::Source;
use super::{Target, exif};
use crate::encoding::{Annex, Encoding, Metadata};
use crate::formats::codec::Report;
use crate::formats::notes::{Embedded, Notes};
use crate::formats::png::write::Ancillary;
use crate::formats::{miff, picfile, png};
use crate::input::Input;
use crate::text::quote;
use crate::{Format, FrameInfo, Origin, Page, Result};

/// What is written besides the pixels.
#[derive(Default)]
pub(super) struct Carried {
    pub(super) metadata: Metadata,
    pub(super) annex: Annex,
    pub(super) chunks: Vec<Ancillary>,
}

#[derive(Default)]
pub(super) struct Carrier {
    /// Those of a PNG that is read.
    of_file: Option<Notes>,
    /// Those of an APNG's first frame, which are all that it holds.
    written: Option<Notes>,
}

impl Carrier {
    /// The frame's ICC profile can go along only if it `keeps_profile`, and nothing about its colours
    /// if those are `converted`.
    pub(super) fn carry(
        &mut self,
        input: &mut Input,
        report: &Report,
        course: &Course,
        (keeps_profile, is_converted): (bool, bool),
        account: &mut Account,
    ) -> Result<Carried> {
        let (info, Course { target, keep, .. }) = (&report.info, course);
        let mut notes = self.notes(input, report, course)?;
        let metadata = place(&mut notes, info, course, account);
        note_resolution_and_timing(&metadata, info, course, account);

        let holds_profiles = *keep && (*target == Target::Png || target.is_miff());
        let mut has_room_for_icc = keeps_profile;
        drop_profiles(&mut notes, account, |profile| {
            holds_profiles && (!profile.is_icc() || mem::take(&mut has_room_for_icc))
        });
        notes.others.drain(..).for_each(|other| account.metadata.add(&other));
        notes.properties.retain(|property| !(is_converted && property.is_of_color));
        if !keep || target.is_plan9() {
            notes
                .properties
                .drain(..)
                .for_each(|property| account.metadata.add_quoted(&property.name));
        }
        if info.is_turned {
            exif::set_upright(&mut notes);
        }

        let (mut carried, mut altered) = (Carried { metadata, ..Carried::default() }, Vec::new());
        match (target, &self.written) {
            (Target::Png, Some(first)) => {
                drop_profiles(&mut notes, account, |profile| first.profiles.contains(profile));
                // Frames from one program list their properties in one order.
                let is_own = |(at, one): &(usize, _)| first.properties.get(*at) != Some(*one);
                let own = notes.properties.iter().enumerate().filter(is_own).map(|(_, one)| one);
                own.for_each(|property| account.metadata.add_quoted(&property.name));
            }
            (Target::Png, None) => {
                carried.chunks = png::write::spell(&notes, metadata.resolution, &mut altered);
                self.written = course.apng.map(|_| notes);
            }
            (Target::Encoded(Encoding::Miff(_)), _) if *keep => {
                carried.annex = miff::notes::spell(&notes, info, &mut altered);
            }
            (Target::Encoded(Encoding::Picfile(_)), _) => {
                carried.annex = picfile::notes::spell(&notes.properties, &mut altered);
            }
            (Target::Encoded(_), _) => {}
        }
        for name in &altered {
            account.altered.add_quoted(name);
        }
        Ok(carried)
    }

    fn notes(&mut self, input: &mut Input, report: &Report, course: &Course) -> Result<Notes> {
        Ok(match (course.source, &self.of_file) {
            (Source::Own(Format::Miff), _) => miff::notes::read(input, report, course.keep)?,
            (Source::Own(Format::Picfile), _) => picfile::notes::read(&report.info),
            (Source::Own(_), _) => Notes::default(),
            (Source::Png, Some(notes)) => notes.clone(),
            (Source::Png, None) => {
                let notes = png::notes::read(input, &course.reading.limits, course.animates)?;
                self.of_file.insert(notes).clone()
            }
        })
    }
}

fn drop_profiles(
    notes: &mut Notes,
    account: &mut Account,
    mut is_kept: impl FnMut(&Embedded) -> bool,
) {
    let (kept, dropped) = mem::take(&mut notes.profiles).into_iter().partition(|one| is_kept(one));
    notes.profiles = kept;
    for profile in dropped {
        let name = if profile.is_icc() { "ICC".into() } else { quote(&profile.name) };
        account.metadata.add(&format!("the {name} profile"));
    }
}

/// With `keep`, an origin and an offset on a page stand for each other. For a PNG, the place is left
/// in `notes`.
fn place(notes: &mut Notes, info: &FrameInfo, course: &Course, account: &mut Account) -> Metadata {
    let mut metadata = Metadata::from(info);
    // A page of the picture's own size goes without saying.
    let telling = |page: Page| {
        if (page.width, page.height) == (info.width, info.height) {
            Page { width: 0, height: 0, ..page }
        } else {
            page
        }
    };
    let of_origin = |Origin { x, y }| Page { x, y, ..Page::default() };
    let apart = notes.page.take();
    let known = apart.or(metadata.page).or(metadata.origin.map(of_origin));
    if course.keep {
        metadata.page = known.filter(|&page| metadata.page.is_some() || page != Page::default());
        metadata.origin = known.map(|Page { x, y, .. }| Origin { x, y });
    }
    let written = match &course.target {
        Target::Png => {
            notes.page = known.filter(|_| course.keep && course.apng.is_none()).map(telling);
            notes.page
        }
        target if target.is_miff() => metadata.page.map(telling),
        Target::Encoded(_) => metadata.origin.map(of_origin),
    };
    // A frame that is turned no longer has its place, and one that is composed is in it.
    let stated =
        known.or(info.page.filter(|_| !info.is_composed).map(|page| match info.orientation {
            Some(5..=8) => Page { width: page.height, height: page.width, ..page },
            _ => page,
        }));
    let (stated, written) = (stated.map(telling).unwrap_or_default(), written.unwrap_or_default());
    if (stated.x, stated.y) != (written.x, written.y) {
        account.metadata.add(if info.origin.is_some() { "the origin" } else { "the offset" });
    }
    if (stated.width, stated.height) != (written.width, written.height) {
        account.metadata.add("the page's size");
    }
    metadata
}

fn note_resolution_and_timing(
    metadata: &Metadata,
    info: &FrameInfo,
    course: &Course,
    account: &mut Account,
) {
    let is_miff = course.target.is_miff();
    let is_held = |resolution| match course.target {
        Target::Png => png::write::density(resolution).is_some(),
        Target::Encoded(Encoding::Plan9(_)) => false,
        Target::Encoded(Encoding::Picfile(_)) => picfile::write::holds(resolution),
        Target::Encoded(Encoding::Miff(_)) => miff::write::holds(resolution),
    };
    if !metadata.resolution.is_none_or(is_held) {
        account.metadata.add("the resolution");
    }
    if info.animation.is_some_and(|timing| timing.delay > 0) && !is_miff && course.apng.is_none() {
        account.metadata.add("the timing");
    }
    if info.orientation.is_some_and(|turn| turn > 1)
        && !(info.is_turned || (is_miff && course.keep))
    {
        account.metadata.add("the orientation");
    }
}
