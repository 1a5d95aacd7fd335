//! Completes a frame's [`Inventory`] of metadata from the reader's [`Report`], and limits which
//! metadata is offered to the target format.

use std::ops::Range;

use super::upright;
use crate::encoding::Metadata;
use crate::formats::codec::Report;
use crate::formats::inventory::{Inventory, Property};
use crate::{Page, SectionKind, WarningKind};

/// The maximum total size of a frame's text, in bytes. Further text is dropped, so that the written
/// header stays within the default `max_header_bytes`.
const MAX_TEXT_LEN: usize = 7 << 20;

/// Adds the metadata in a decoded frame's `report` to `inventory`, which the source format has
/// filled. Returns a second inventory of lost metadata, which holds at most the frame's `Page` (its
/// canvas size and offset).
pub(super) fn add_report(inventory: &mut Inventory, report: &Report, keep: bool) -> Inventory {
    let info = &report.info;
    // A `Page` that is already in the inventory comes from a PNG's `oFFs` or `caNv` chunk. It is
    // written only with `keep`, and composing has not applied it.
    let extra_page = inventory.page.take();
    let Metadata { origin, resolution, page, animation } = Metadata::from(info);
    inventory.origin = origin;
    inventory.resolution = resolution;
    inventory.animation = animation;
    inventory.orientation = info.orientation.filter(|&number| number > 1 && !info.is_turned);
    // Pixels lost to damage are transparent. The source's sample layout may be unable to store
    // transparency, so drop that layout.
    inventory.sample_layout.take_if(|_| info.is_incomplete);
    if info.is_turned {
        upright::set_upright(inventory);
    }

    let stated_page = extra_page.or(info.page.filter(|_| !info.is_composed));
    let keeps_extra_page = keep && !info.is_turned && !info.is_composed;
    inventory.page = page.or(extra_page.filter(|_| keeps_extra_page));
    let lost_page = stated_page.filter(|_| inventory.page.is_none());
    // The lost page's size is later compared with the written frame's size. So if the frame's axes
    // were swapped, swap the page's too.
    let turned = |page: Page| Page { width: page.height, height: page.width, ..page };
    let page = if info.has_swapped_axes() { lost_page.map(turned) } else { lost_page };
    Inventory { page, ..Inventory::default() }
}

/// Removes and returns the metadata that is not offered to the target. Without `keep`, that is
/// everything but the origin, page, resolution and timing. With `keep`, it is any text past
/// [`MAX_TEXT_LEN`].
pub(super) fn withhold(inventory: &mut Inventory, keep: bool) -> Inventory {
    if !keep {
        return inventory.take_extras();
    }
    let mut budget = MAX_TEXT_LEN;
    let is_too_long = |property: &mut Property| {
        let left = budget.checked_sub(property.max_serialized_len());
        budget = left.unwrap_or(budget);
        left.is_none()
    };
    let properties = inventory.properties.extract_if(.., is_too_long).collect();
    Inventory { properties, ..Inventory::default() }
}

/// Returns the byte range of the subfont header and glyph table, if the frame is a subfont.
pub(super) fn glyph_table(report: &Report) -> Option<Range<u64>> {
    report.subfont.as_ref()?;
    let section = |kind| report.info.sections.iter().find(|section| section.kind == kind);
    Some(section(SectionKind::SubfontHeader)?.start..section(SectionKind::GlyphTable)?.end)
}

/// Returns descriptions of the dropped bytes before and after a frame. If the frame `is_copied`
/// byte for byte, the bytes after it are copied too, and so are not described.
pub(super) fn surroundings(report: &Report, is_copied: bool) -> impl Iterator<Item = &'static str> {
    report.info.sections.iter().filter_map(move |section| match section.kind {
        SectionKind::StrayText => Some("the text before a frame"),
        SectionKind::SourceCode => Some("the source code around the picture"),
        SectionKind::TrailingBytes if report.ends_out_of_place => Some("the bytes between frames"),
        SectionKind::TrailingBytes if !is_copied => Some("the bytes after the last frame"),
        SectionKind::Padding if !is_copied && suspect_padding(report).is_some() => {
            Some("the bytes between frames")
        }
        _ => None,
    })
}

/// Returns the offset of the bytes between this frame and the next, if the reader has warned that
/// they are not plain padding.
pub(super) fn suspect_padding(report: &Report) -> Option<u64> {
    let padding = report.info.sections.last().filter(|last| last.kind == SectionKind::Padding)?;
    has_warning_in(report, SectionKind::Padding, WarningKind::Ignored).then_some(padding.start)
}

/// Returns whether a warning of `kind` has its offset in a section of `section_kind`.
pub(super) fn has_warning_in(
    report: &Report,
    section_kind: SectionKind,
    kind: WarningKind,
) -> bool {
    let warnings = report.warnings.iter().filter(|warning| warning.kind == kind);
    warnings.filter_map(|warning| warning.offset).any(|offset| {
        let mut sections =
            report.info.sections.iter().filter(|section| section.kind == section_kind);
        sections.any(|section| (section.start..section.end).contains(&offset))
    })
}
