//! A frame that is decoded to RGBA and written from that.

use std::io::{Read, Seek};

use super::converter::{PngFrame, Step, Timing};
use super::course::Course;
use super::loss::Account;
use super::metadata::{Colors, Copied, MetadataCopier};
use super::outline::format_of;
use super::source::Source;
use super::store::{Store, allocate};
use super::stored::{copy, glyph_table, note_surroundings};
use super::{ConvertError, LossKind, Target};
use crate::decode::reader::{self, Output, Reader};
use crate::encode::start_job;
use crate::encoding::job::Job;
use crate::formats::codec::{Label, OpenFrame, Report};
use crate::pixel::color::icc::Device;
use crate::pixel::{Color, Layout};
use crate::text::quote;
use crate::{Animation, ChannelKind, Format, FrameInfo, Page, PixelFormat, Result};

pub(super) struct Decoded {
    format: PixelFormat,
    /// Whether every pixel so far is grey. It is only looked for where that can be kept.
    is_gray: bool,
    /// What to say if the colours prove to have been converted.
    conversion: String,
    job: Option<Job>,
}

impl Decoded {
    /// Starts on the open frame.
    pub(super) fn start<R: Read + Seek>(
        reader: &mut Reader<R>,
        course: &Course,
        store: &mut dyn Store,
        account: &mut Account,
    ) -> Result<Self> {
        let format = course.pixel_format(reader.frame().map(format_of).unwrap_or_default());
        let stored = (reader.report().info.width, reader.report().info.height);
        reader.set_pixel_format(format);
        reader.start(Output::RgbaInAnyOrder)?;

        let (report, mut conversion) = (reader.report(), String::new());
        if let Some(frame @ OpenFrame { layout: Ok(layout), .. }) = reader.frame() {
            note_unused_channels(frame, layout, course.source, account);
            conversion = describe_conversion(layout, report);
        }
        if report.info.is_composed && !lies_on_page(stored, &report.info) {
            account.lose(LossKind::Cropped, "what lies outside the page is cut off");
        }
        let pixels = u64::from(report.info.width) * u64::from(report.info.height);
        allocate(store, pixels.saturating_mul(format.pixel_len() as u64), reader.offset())?;
        Ok(Self { format, is_gray: course.keep, conversion, job: None })
    }

    pub(super) fn step<R: Read + Seek>(
        &mut self,
        reader: &mut Reader<R>,
        course: &Course,
        copier: &mut MetadataCopier,
        store: &mut dyn Store,
        account: &mut Account,
    ) -> Result<Step, ConvertError> {
        if let Some(job) = &mut self.job {
            return write_band(job, reader, course, store, account);
        }
        match reader.step()? {
            reader::Step::Done => return self.start_writing(reader, course, copier, account),
            reader::Step::Band => {
                let band = reader.band();
                self.is_gray = self.is_gray && self.format.are_gray(band.bytes);
                band.slices().for_each(|(offset, bytes)| store.write(offset, bytes));
            }
            _ => {}
        }
        Ok(Step::Busy)
    }

    fn start_writing<R: Read + Seek>(
        &mut self,
        reader: &mut Reader<R>,
        course: &Course,
        copier: &mut MetadataCopier,
        account: &mut Account,
    ) -> Result<Step, ConvertError> {
        let findings = reader.take_findings();
        account.include(&findings, self.format);
        if findings.is_converted {
            account.lose(LossKind::Color, &self.conversion);
        }
        if findings.is_blended {
            account.lose(
                LossKind::Blended,
                "translucent pixels are blended with the frames under them",
            );
        }
        let embedded =
            reader.report().profiled.filter(|one| course.embeds_profile_for.contains(one));
        let looks_gray = course.writes_apng.map_or(self.is_gray, |apng| apng.is_gray);
        let is_gray = looks_gray && embedded != Some(Device::Rgb);
        let colors = Colors {
            keep_profile: embedded.is_some_and(|device| device == Device::Rgb || is_gray),
            are_converted: findings.is_converted,
        };
        let Copied { metadata, annex, chunks } = reader
            .look_aside(|input, report| copier.copy(input, report, course, colors, account))?;

        let report = reader.report();
        note_surroundings(report, false, account);
        if report.subfont.is_some() && !keeps_glyphs(course) {
            account.lose(LossKind::Glyphs, "the subfont's glyph table is dropped");
        }
        let (FrameInfo { width, height, .. }, format) = (&report.info, self.format);
        let Target::Encoded(encoding) = &course.target else {
            let timing = course.writes_apng.map(|_| timing(metadata.animation, account));
            let is_deep = format.is_deep();
            return Ok(Step::Png(PngFrame {
                width: *width,
                height: *height,
                is_deep,
                is_gray,
                chunks,
                timing,
            }));
        };
        account.pixels += u64::from(*width) * u64::from(*height);
        self.job =
            Some(start_job(*width, *height, format, metadata, encoding.clone())?.with_annex(annex));
        Ok(Step::Busy)
    }
}

fn write_band<R: Read + Seek>(
    job: &mut Job,
    reader: &mut Reader<R>,
    course: &Course,
    store: &mut dyn Store,
    account: &mut Account,
) -> Result<Step, ConvertError> {
    let draft = job.draft();
    let Some(rows) = job.next_rows() else {
        account.changes += job.changes();
        if keeps_glyphs(course) {
            copy(reader, glyph_table(reader.report()), store, draft)?;
        }
        return Ok(Step::Written { draft });
    };
    let mut band = vec![0; rows.len() * job.row_len()];
    store.read(u64::from(rows.start) * job.row_len() as u64, &mut band);
    store.append(draft, job.feed(&band)?);
    Ok(Step::Busy)
}

fn keeps_glyphs(course: &Course) -> bool {
    course.keep && course.target.is_plan9()
}

fn note_unused_channels(frame: &OpenFrame, layout: &Layout, source: Source, account: &mut Account) {
    for (Label(kind, name), sample) in &frame.channels {
        let is_used = layout.color.samples().contains(sample)
            || layout.alpha.is_some_and(|alpha| alpha.sample == *sample);
        let is_padding = source == Source::Own(Format::Plan9) && *kind == ChannelKind::Extra;
        if !is_used && !is_padding {
            account.channels.add_quoted(name);
        }
    }
}

fn describe_conversion(layout: &Layout, report: &Report) -> String {
    let space =
        report.info.fields.iter().find(|field| field.name.eq_ignore_ascii_case("colorspace"));
    match (&layout.color, report.profiled, space) {
        (Color::Stretched(..), ..) => "a channel that is no colour is stretched to grey".into(),
        (_, Some(_), _) => "the colours are converted to sRGB by their ICC profile".into(),
        (_, _, Some(space)) => {
            format!("the colour space {} is converted to sRGB", quote(&space.value))
        }
        _ => "the colours are converted to sRGB".into(),
    }
}

/// `page` is the composed picture that a frame of this size is drawn on.
fn lies_on_page((width, height): (u32, u32), page: &FrameInfo) -> bool {
    let Page { x, y, .. } = page.page.unwrap_or_default();
    let swaps_axes = page.is_turned && page.is_sideways();
    let (columns, rows) =
        if swaps_axes { (page.height, page.width) } else { (page.width, page.height) };
    let fits = |start: i32, len: u32, side: u32| {
        start >= 0 && i64::from(start) + i64::from(len) <= side.into()
    };
    fits(x, width, columns) && fits(y, height, rows)
}

/// APNG has 16 bits each for a delay and its unit.
fn timing(animation: Option<Animation>, account: &mut Account) -> Timing {
    let Animation { delay, ticks_per_second, iterations, .. } =
        animation.unwrap_or(Animation::new(0, Animation::USUAL_TICKS));
    let (stated, ticks) = (u64::from(delay), u64::from(ticks_per_second));
    let in_unit = |unit: u16| {
        Some((u16::try_from((stated * u64::from(unit) + ticks / 2) / ticks).ok()?, unit))
    };
    let mut units = u16::try_from(ticks).into_iter().chain([10_000, 1000, 100, 10, 1]);
    let (delay, ticks_per_second) = units.find_map(in_unit).unwrap_or((u16::MAX, 1));
    let plays = iterations.min(i32::MAX.cast_unsigned());
    if u64::from(delay) * ticks != stated * u64::from(ticks_per_second) || plays != iterations {
        account.lose(LossKind::Metadata, "the timing is rounded");
    }
    Timing { delay, ticks_per_second, plays }
}
