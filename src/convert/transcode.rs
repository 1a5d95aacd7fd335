//! Writes a frame by decoding it to RGBA and encoding those pixels.

use std::io::Read;
use std::mem;
use std::sync::Arc;

use super::color::{ColorPlan, ProfileUse, StoredColors};
use super::loss_log::LossLog;
use super::outline::precision_of;
use super::padding::PaddingWatch;
use super::pipeline::{Assumptions, FrameResult, Pipeline};
use super::plan::Selection;
use super::store::{Store, allocate};
use super::{ConvertError, LossKind, metadata};
use crate::decode::budget::rgba_len;
use crate::decode::reader::{FrameEvent, Rendering};
use crate::encoding::Packing;
use crate::encoding::job::Job;
use crate::formats::codec::{Label, OpenFrame, Report};
use crate::formats::conversion::{ColorModel, FrameRequest, FrameWriter, Scope};
use crate::formats::inventory::Inventory;
use crate::pixel::{Color, Layout};
use crate::progress::{Progress, ready};
use crate::raster::Area;
use crate::text::quote;
use crate::{ChannelKind, FrameInfo, Page, PixelFormat, Result};

pub(super) struct Transcode {
    format: PixelFormat,
    colors: ColorPlan,
    inventory: Inventory,
    /// The message for the `color` loss, used if the audit finds that colours were converted.
    color_loss: String,
    /// Tracks the values of the padding bits. `None` unless a conversion back to the source's
    /// format may have to restore them.
    padding: Option<PaddingWatch>,
    /// The encoder, which starts once the `Store` holds all the pixels.
    encoder: Option<FrameEncoder>,
}

/// Encodes the pixels that are buffered in the [`Store`]. `trailer` and `restored_packing` come
/// from [`FrameWriter`], which describes them.
struct FrameEncoder {
    job: Job,
    trailer: Option<Arc<[u8]>>,
    restored_packing: Option<Packing>,
}

impl Transcode {
    /// Starts to transcode the frame whose header has just been read.
    pub(super) fn start(
        pipeline: &mut Pipeline<impl Read>,
        assumptions: Assumptions,
        store: &mut dyn Store,
        log: &mut LossLog,
    ) -> Result<Self> {
        let inventory = read_inventory(pipeline)?;
        let Pipeline { reader, plan, .. } = pipeline;
        let request = &plan.request;
        let Some(frame) = reader.open_frame() else { unreachable!("a header has just been read") };
        let layout = frame.layout.as_ref().map_err(Clone::clone)?;
        let stored_area = frame.raster.area();
        let format = plan.pixel_format(precision_of(layout));
        let colors = plan.composed.unwrap_or_else(|| {
            let colors =
                StoredColors::of_frame(layout, reader.report(), &inventory, assumptions.is_gray);
            ColorPlan::new(colors, format, &request.target, request.keep)
        });
        report_unused_channels(frame, layout, request.source.has_padding_channels, log);
        let color_loss = describe_color_loss(layout, reader.report());
        let padding =
            (request.keep && request.source.has_padding_channels).then(|| PaddingWatch::new(frame));

        let bypasses_profile =
            colors.profile_use == ProfileUse::Embed && reader.report().profiled.is_some();
        reader.begin_rendering(Rendering { format, any_order: true, bypasses_profile })?;
        let info = &reader.report().info;
        if info.is_composed && !lies_on_page(stored_area, info) {
            log.add(LossKind::Cropped, "what lies outside the page is cut off");
        }
        allocate(store, rgba_len(Area::whole(info.width, info.height), format), reader.offset())?;
        Ok(Self { format, colors, inventory, color_loss, padding, encoder: None })
    }

    pub(super) fn poll(
        &mut self,
        pipeline: &mut Pipeline<impl Read>,
        store: &mut dyn Store,
        log: &mut LossLog,
    ) -> Result<Progress<FrameResult>, ConvertError> {
        if let Some(encoder) = &mut self.encoder {
            return encoder.poll(pipeline, store, log);
        }
        let Pipeline { reader, audit, plan, .. } = pipeline;
        let progress = reader.poll()?;
        audit.observe(reader, self.format, plan.reading.coalesce);
        if let (Some(padding), Some(rows)) = (&mut self.padding, reader.stored_rows()) {
            padding.include(rows);
        }
        if ready!(progress) == FrameEvent::End {
            self.encoder = Some(self.start_encoder(pipeline, log)?);
            return Ok(Progress::Busy);
        }
        let band = reader.band();
        // A grey profile cannot be embedded with coloured pixels, so read the frame again, as
        // colour, if such a pixel appears.
        let assumes_gray = self.colors.model == ColorModel::Gray && plan.composed.is_none();
        if assumes_gray && !self.format.are_gray(band.bytes) {
            let assumptions = Assumptions { is_reusable: false, is_gray: false };
            return Ok(Progress::Ready(FrameResult::Retry(assumptions)));
        }
        band.slices().for_each(|(offset, bytes)| store.write(offset, bytes));
        Ok(Progress::Busy)
    }

    /// Offers the frame's metadata to the target, logs what was lost in decoding and what the
    /// target cannot hold, and returns the encoder.
    fn start_encoder(
        &mut self,
        pipeline: &mut Pipeline<impl Read>,
        log: &mut LossLog,
    ) -> Result<FrameEncoder, ConvertError> {
        let findings = pipeline.audit.take_findings();
        log.add_findings(&findings, self.format);
        if findings.is_converted {
            log.add(LossKind::Color, &self.color_loss);
        }

        let size @ (width, height) = pipeline.frame_size();
        let keep = pipeline.plan.request.keep;
        let mut inventory = mem::take(&mut self.inventory);
        if let Some(table) = read_glyph_table(pipeline)? {
            inventory.glyph_table = Some(table);
        }
        if let (Some(layout), Some(padding)) = (&mut inventory.sample_layout, &self.padding) {
            layout.padding.clone_from(&padding.first_values);
        }
        let lost_page = metadata::add_report(&mut inventory, pipeline.reader.report(), keep);
        let inapplicable = self.colors.remove_inapplicable(&mut inventory, findings.is_converted);
        let withheld = metadata::withhold(&mut inventory, keep);
        let request = FrameRequest {
            width,
            height,
            format: self.format,
            color_model: self.colors.model,
            keep,
            is_animated: pipeline.plan.is_animated,
        };
        let offers_layout = inventory.sample_layout.is_some();
        let FrameWriter { writer, metadata, trailer, restored_packing, remarks } =
            pipeline.target.frame_writer(&request, &mut inventory);
        let keeps_layout = offers_layout && inventory.sample_layout.is_none();
        if keeps_layout && self.padding.as_ref().is_some_and(|padding| padding.varies) {
            log.add(LossKind::Channels, "padding bits that differ from pixel to pixel are dropped");
        }
        log.add_remarks(remarks);
        log.add_surroundings(pipeline.reader.report(), false);
        for remainder in [lost_page, inventory, inapplicable, withheld] {
            log.add_remainder(remainder, size);
        }
        let job = Job::new(width, height, self.format, metadata, writer)?;
        Ok(FrameEncoder { job, trailer, restored_packing })
    }
}

impl FrameEncoder {
    fn poll(
        &mut self,
        pipeline: &Pipeline<impl Read>,
        store: &mut dyn Store,
        log: &mut LossLog,
    ) -> Result<Progress<FrameResult>, ConvertError> {
        let Self { job, trailer, restored_packing } = self;
        let draft = job.draft();
        if let Some(rows) = job.next_rows() {
            let mut band = vec![0; rows.len() * job.row_len()];
            store.read(u64::from(rows.start) * job.row_len() as u64, &mut band);
            store.append(draft, job.feed(&band)?);
            return Ok(Progress::Busy);
        }
        let (width, height) = pipeline.frame_size();
        log.add_changes(job.changes(), Area::whole(width, height).count());
        if restored_packing.as_ref().is_some_and(|packing| !job.fits(packing)) {
            log.add_ignored_layout();
        } else if let Some(trailer) = trailer {
            store.append(draft, trailer);
        }
        Ok(Progress::Ready(FrameResult::Written { draft }))
    }
}

fn read_inventory(pipeline: &mut Pipeline<impl Read>) -> Result<Inventory> {
    let Pipeline { reader, source, plan, first_size, metadata_len, .. } = pipeline;
    let scope = Scope {
        needs_profile_bytes: plan.request.keep,
        includes_shared: first_size.is_none(),
        reads_still: plan.selection == Selection::Still,
        first_edition: plan.reading.first_edition,
    };
    let inventory = reader.with_input(|input, report| source.inventory(input, report, scope))?;
    // Count metadata against `max_decoded_bytes`. Metadata that the source's frames share may be
    // repeated in the output for every frame, so a small file could otherwise produce any amount of
    // output.
    *metadata_len += inventory.byte_len() as u64;
    if plan.request.keep {
        plan.reading.limits.check_decoded(*metadata_len, reader.position().offset)?;
    }
    Ok(inventory)
}

/// Reads the frame's glyph table, if it has one. The table follows the pixels, so call this at the
/// frame's end.
fn read_glyph_table(pipeline: &mut Pipeline<impl Read>) -> Result<Option<Arc<[u8]>>> {
    pipeline.reader.with_input(|input, report| {
        let Some(table) = metadata::glyph_table(report) else { return Ok(None) };
        Ok(Some(input.take_range(table.start, table.end, "the glyph table")?.into()))
    })
}

fn report_unused_channels(
    frame: &OpenFrame,
    layout: &Layout,
    has_padding: bool,
    log: &mut LossLog,
) {
    for (Label(kind, name), sample) in &frame.channels {
        let is_used = layout.color.samples().contains(sample)
            || layout.alpha.is_some_and(|alpha| alpha.sample == *sample);
        let is_padding = has_padding && *kind == ChannelKind::Extra;
        if !is_used && !is_padding {
            log.dropped_channels.add_quoted(name);
        }
    }
}

fn describe_color_loss(layout: &Layout, report: &Report) -> String {
    let space =
        report.info.fields.iter().find(|field| field.name.eq_ignore_ascii_case("colorspace"));
    match (&layout.color, report.profiled, space) {
        (Color::Stretched(..), ..) => {
            "a channel that is not a colour is scaled to grey levels".into()
        }
        (_, Some(_), _) => "the colours are converted to sRGB by their ICC profile".into(),
        (_, _, Some(space)) => {
            format!("the colour space {} is converted to sRGB", quote(&space.value))
        }
        _ => "the colours are converted to sRGB".into(),
    }
}

/// Whether a frame of the `stored` size lies wholly on the canvas. `composed` gives the canvas's
/// size and the frame's offset.
fn lies_on_page(stored: Area, composed: &FrameInfo) -> bool {
    let Page { x, y, .. } = composed.page.unwrap_or_default();
    let (columns, rows) = if composed.has_swapped_axes() {
        (composed.height, composed.width)
    } else {
        (composed.width, composed.height)
    };
    let fits = |start: i32, len: u32, side: u32| {
        start >= 0 && i64::from(start) + i64::from(len) <= side.into()
    };
    fits(x, stored.width, columns) && fits(y, stored.height, rows)
}
