//! A frame that stays in its own format, with its samples as they are stored.
//!
//! It is read through, so that damage is found. Then its bytes are copied, unless another compression
//! is asked for or rows are lost, in which case its rows are written again.

use std::io::{Read, Seek};
use std::ops::Range;

use super::converter::Step;
use super::course::Course;
use super::loss::Account;
use super::source::Source;
use super::store::{Store, allocate};
use super::{LossKind, Target};
use crate::decode::reader::{self, Output, Reader};
use crate::encoding::{Encoding, MiffCompression, Rewrite};
use crate::formats::codec::Report;
use crate::formats::{miff, picfile, plan9};
use crate::raster::Raster;
use crate::{Format, Result, SectionKind, WarningKind};

const STEP_LEN: u64 = 256 << 10;
/// A row is worked on whole, and this keeps that within a 32-bit memory.
const LONGEST_ROW: u64 = 1 << 27;
const GLYPHS: [SectionKind; 2] = [SectionKind::SubfontHeader, SectionKind::GlyphTable];

pub(super) struct Stored {
    raster: Raster,
    /// Whether the frame's own bytes are what was asked for.
    suits: bool,
    /// Whether a frame that could be copied is compressed again if its chunks are too long.
    repairs: bool,
    rewrite: Option<Rewrite>,
    stage: Stage,
}

enum Stage {
    Reading,
    /// With the next row.
    Rewriting(u32),
    Copying(Range<u64>),
}

impl Stored {
    /// Starts on the open frame, unless it has to be decoded.
    pub(super) fn start<R: Read + Seek>(
        reader: &mut Reader<R>,
        course: &Course,
        store: &mut dyn Store,
        account: &mut Account,
    ) -> Result<Option<Self>> {
        let (Source::Own(format), Target::Encoded(encoding), Some(frame)) =
            (course.source, &course.target, reader.frame())
        else {
            return Ok(None);
        };
        let (raster, info, reading) = (frame.raster, &reader.report().info, course.reading);
        // Nothing in a file can say that the first edition's colours are meant.
        let is_recolored =
            reading.first_edition && info.dialect.is_some() && raster.bits_per_pixel == 8;
        let suits = match (format, encoding) {
            _ if !course.keep => return Ok(None),
            (Format::Plan9, Encoding::Plan9(options)) if !is_recolored => {
                plan9::write::reuse::suits(info, options)
            }
            (Format::Picfile, &Encoding::Picfile(options)) => {
                picfile::write::reuse::suits(info, options)
            }
            (Format::Miff, &Encoding::Miff(options)) if !reading.coalesce => {
                miff::write::reuse::suits(info, options)
            }
            _ => return Ok(None),
        };
        // Asking for Zip by name mends chunks that other programs refuse.
        let repairs = matches!(encoding, Encoding::Miff(options) if options.compression == Some(MiffCompression::Zip));
        let may_rewrite = (!suits || repairs || reading.partial) && raster.stride <= LONGEST_ROW;
        let rewrite = reader.look_aside(|input, report| match encoding {
            _ if !may_rewrite => Ok(None),
            Encoding::Plan9(options) => {
                plan9::write::reuse::rewrite(input, report, raster, options)
            }
            &Encoding::Picfile(options) => {
                picfile::write::reuse::rewrite(input, report, raster, options)
            }
            &Encoding::Miff(options) => miff::write::reuse::rewrite(input, report, raster, options),
        })?;
        if !suits && rewrite.is_none() {
            // The other formats' options name a layout, so that is no loss there.
            if format == Format::Miff {
                let why = "this compression cannot hold the samples as they are stored";
                account.lose(LossKind::Layout, &format!("{why}, so they are decoded"));
            }
            return Ok(None);
        }
        reader.start(Output::Samples)?;
        reader.select_rows();
        allocate(store, rewrite.as_ref().map_or(0, |_| raster.stored_len()), reader.offset())?;
        Ok(Some(Self { raster, suits, repairs, rewrite, stage: Stage::Reading }))
    }

    pub(super) fn step<R: Read + Seek>(
        &mut self,
        reader: &mut Reader<R>,
        store: &mut dyn Store,
        account: &mut Account,
    ) -> Result<Step> {
        match (&mut self.stage, &mut self.rewrite) {
            (Stage::Reading, rewrite) => match reader.step()? {
                reader::Step::Done => self.stage = self.choose(reader.report(), store, account),
                reader::Step::Band if rewrite.is_some() => {
                    let (offset, bytes) = reader.stored_band();
                    store.write(offset, bytes);
                }
                _ => {}
            },
            (Stage::Rewriting(next), Some(Rewrite { stride, coder, .. })) => {
                let Raster { height, stride: stored_stride, .. } = self.raster;
                let (mut row, mut output) = (vec![0; *stride as usize], Vec::new());
                let end = height.min(next.saturating_add(STEP_LEN.div_ceil(*stride) as u32));
                for y in *next..end {
                    store.read(u64::from(y) * stored_stride, &mut row[..stored_stride as usize]);
                    coder.code_row(&row, &mut output);
                }
                *next = end;
                if end == height {
                    coder.finish(&mut output);
                    self.stage = Stage::Copying(glyph_table(reader.report()));
                }
                store.append(0, &output);
            }
            (Stage::Copying(range), _) if !range.is_empty() => {
                let piece = range.start..range.end.min(range.start + STEP_LEN);
                range.start = piece.end;
                copy(reader, piece, store, 0)?;
            }
            _ => return Ok(Step::Written { draft: 0 }),
        }
        Ok(Step::Busy)
    }

    fn choose(&self, report: &Report, store: &mut dyn Store, account: &mut Account) -> Stage {
        let needs_rewriting = !self.suits
            || report.info.is_incomplete
            || (self.repairs
                && has_warning_in(report, SectionKind::PixelData, WarningKind::Irregular));
        let rewrite = self.rewrite.as_ref().filter(|_| needs_rewriting);
        note_surroundings(report, rewrite.is_none(), account);
        let Some(rewrite) = rewrite else {
            return Stage::Copying(report.header_start()..report.covered());
        };
        store.append(0, &rewrite.header);
        Stage::Rewriting(0)
    }
}

/// The bytes that make a frame a subfont, if it is one.
pub(super) fn glyph_table(report: &Report) -> Range<u64> {
    let mut sections = report.info.sections.iter().filter(|section| GLYPHS.contains(&section.kind));
    match (&report.subfont, sections.next(), sections.next()) {
        (Some(_), Some(header), Some(table)) => header.start..table.end,
        _ => 0..0,
    }
}

/// Adds bytes of the source to a draft.
pub(super) fn copy<R: Read + Seek>(
    reader: &mut Reader<R>,
    Range { start, end }: Range<u64>,
    store: &mut dyn Store,
    draft: usize,
) -> Result<()> {
    reader.look_aside(|input, _| {
        input.take_range(start, end, "the frame").map(|bytes| store.append(draft, bytes))
    })
}

/// Accounts for the bytes around a frame. A copy takes along those that follow it.
pub(super) fn note_surroundings(report: &Report, is_copied: bool, account: &mut Account) {
    for section in &report.info.sections {
        let is_suspect = || has_warning_in(report, SectionKind::Padding, WarningKind::Ignored);
        account.metadata.add(match section.kind {
            SectionKind::StrayText => "the text before a frame",
            SectionKind::SourceCode => "the source code around the picture",
            SectionKind::TrailingBytes if !is_copied => "the bytes after the last frame",
            SectionKind::Padding if !is_copied && is_suspect() => "the bytes between frames",
            _ => continue,
        });
    }
}

fn has_warning_in(report: &Report, place: SectionKind, kind: WarningKind) -> bool {
    let warnings = report.warnings.iter().filter(|warning| warning.kind == kind);
    warnings.filter_map(|warning| warning.offset).any(|offset| {
        let mut sections = report.info.sections.iter().filter(|section| section.kind == place);
        sections.any(|section| (section.start..section.end).contains(&offset))
    })
}
