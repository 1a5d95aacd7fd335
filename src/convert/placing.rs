//! A frame's place: an origin in Plan 9 and picfile, and a page in MIFF and PNG. With `keep`, an origin
//! and an offset on a page stand for each other.

use super::Target;
use super::course::Course;
use super::loss::Account;
use crate::encoding::Metadata;
use crate::formats::notes::Notes;
use crate::{FrameInfo, Origin, Page};

/// Puts the place where the target's writer looks for it, which for a PNG is in `notes`.
pub(super) fn place(
    metadata: &mut Metadata,
    notes: &mut Notes,
    info: &FrameInfo,
    course: &Course,
    account: &mut Account,
) {
    let page = notes.page.take().or(metadata.page).or(metadata.origin.map(page_at));
    if course.keep {
        metadata.page = page.filter(|&page| metadata.page.is_some() || page != Page::default());
        metadata.origin = page.map(|Page { x, y, .. }| Origin { x, y });
    }
    let written = match &course.target {
        Target::Png => {
            let has_place = course.keep && course.writes_apng.is_none();
            notes.page = page.filter(|_| has_place).map(|page| without_own_size(page, info));
            notes.page
        }
        target if target.is_miff() => metadata.page,
        Target::Encoded(_) => metadata.origin.map(page_at),
    };
    let [stated, written] = [page.or(page_before_turning(info)), written]
        .map(|page| without_own_size(page.unwrap_or_default(), info));
    if (stated.x, stated.y) != (written.x, written.y) {
        account.metadata.add(if info.origin.is_some() { "the origin" } else { "the offset" });
    }
    if (stated.width, stated.height) != (written.width, written.height) {
        account.metadata.add("the page's size");
    }
}

fn page_at(Origin { x, y }: Origin) -> Page {
    Page { x, y, ..Page::default() }
}

/// A page of the picture's own size goes without saying.
fn without_own_size(page: Page, info: &FrameInfo) -> Page {
    let is_own = (page.width, page.height) == (info.width, info.height);
    if is_own { Page { width: 0, height: 0, ..page } } else { page }
}

/// A frame that is turned has lost its place, where one that is composed is in it.
fn page_before_turning(info: &FrameInfo) -> Option<Page> {
    let page = info.page.filter(|_| !info.is_composed)?;
    let swapped = Page { width: page.height, height: page.width, ..page };
    Some(if info.is_sideways() { swapped } else { page })
}
