//! Picfile as the target of a conversion.

use std::mem;

use super::{resolution_scale, reuse, writer_with};
use crate::encoding::{Metadata, Picfile, Rewrite};
use crate::formats::codec::Report;
use crate::formats::conversion::{
    Capabilities, FormatId, FrameRequest, FrameWriter, Remarks, Reuse, Sequences, TargetFormat,
};
use crate::formats::inventory::{Inventory, Property};
use crate::formats::names::{NameRules, REPLACEMENT};
use crate::formats::picfile::inventory::{HISTORY, STRUCTURE};
use crate::input::Input;
use crate::raster::Raster;
use crate::{Format, Options, PixelFormat, Result};

const NAMES: NameRules = NameRules {
    allows: |character| character != '=' && !character.is_control(),
    reserves: |Property { name, .. }| name == "RES" || STRUCTURE.contains(&name.as_str()),
};

impl TargetFormat for Picfile {
    fn capabilities(&self) -> Capabilities {
        Capabilities {
            format: FormatId::Own(Format::Picfile),
            name: "a picfile",
            max_precision: PixelFormat::Rgba8,
            max_gray_precision: PixelFormat::Rgba8,
            holds_icc_profile: false,
            sequences: Sequences::Possible,
            has_sample_options: true,
        }
    }

    fn frame_writer(&mut self, frame: &FrameRequest, inventory: &mut Inventory) -> FrameWriter {
        let mut remarks = Remarks::default();
        let origin = inventory.take_origin(frame.keep);
        let resolution = remarks.take_resolution(inventory, resolution_scale);
        if resolution.is_some_and(|resolution| resolution.unit.is_none()) {
            remarks.changes.push("a resolution without a unit is written as dots per inch");
        }
        let attributes = serialize(mem::take(&mut inventory.properties), &mut remarks.altered);
        let metadata = Metadata { origin, resolution, ..Metadata::default() };
        FrameWriter::new(writer_with(*self, attributes), metadata, remarks)
    }

    fn reuse(&self, report: &Report, _: Raster, _: &Options) -> Reuse {
        if reuse::matches_options(&report.info, *self) { Reuse::Copy } else { Reuse::Rewrite }
    }

    fn rewrite(
        &self,
        input: &mut Input,
        report: &Report,
        raster: Raster,
    ) -> Result<Option<Rewrite>> {
        reuse::rewrite(input, report, raster, *self)
    }
}

/// Formats the properties as header lines. Adds the name of each property that had to change to
/// `altered`.
fn serialize(mut properties: Vec<Property>, altered: &mut Vec<String>) -> String {
    NAMES.apply(&mut properties, altered);
    let mut lines = String::new();
    for Property { name, value, .. } in properties {
        // Each line of a value becomes a separate attribute. That is correct for the command
        // history, but counts as a change for any other property.
        if value.contains('\0') || (value.contains('\n') && name != HISTORY) {
            altered.push(name.clone());
        }
        for line in value.replace('\0', &REPLACEMENT.to_string()).split('\n') {
            lines.extend([&name, "=", line, "\n"]);
        }
    }
    lines
}
