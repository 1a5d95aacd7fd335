//! Reads the options of the package's `encode`. The package has already checked their types.

use pixelrelic::encoding::MiffCompression::{self, Rle, Zip};
use pixelrelic::encoding::PicfileChan::{M, Rgb, Rgba};
use pixelrelic::encoding::PicfileType::{Bitmap, Dump, Runcode};
use pixelrelic::encoding::{Encoding, Miff, Picfile, Plan9, Reduction};
use wasm_bindgen::prelude::*;

use crate::{Object, range_error};

/// Returns the format that `given` names, with its options.
pub fn read_encoding(given: &Object) -> Result<Encoding, JsValue> {
    match given.get("format").as_string().unwrap_or_default().as_str() {
        "plan9" => {
            let mut options = Plan9::default();
            options.chan = given.get("chan").as_string();
            options.compressed = given.get("compressed").as_bool();
            options.reduction = reduction(given)?;
            Ok(options.into())
        }
        "picfile" => {
            let kinds = [("dump", Dump), ("runcode", Runcode), ("bitmap", Bitmap)];
            let chans = [("m", M), ("rgb", Rgb), ("rgba", Rgba)];
            let mut options = Picfile::default();
            options.kind = given.choice("type", "type", &kinds)?;
            options.chan = given.choice("chan", "a picfile's chan", &chans)?;
            options.reduction = reduction(given)?;
            Ok(options.into())
        }
        "miff" => {
            let compressions = [("none", MiffCompression::None), ("rle", Rle), ("zip", Zip)];
            let mut options = Miff::default();
            options.compression = given.choice("compression", "compression", &compressions)?;
            Ok(options.into())
        }
        other => Err(range_error(format!("there is no writer for {other}"))),
    }
}

fn reduction(given: &Object) -> Result<Reduction, JsValue> {
    let levels = |color: &Object| {
        Ok(["0", "1", "2"].map(|at| color.integer(at).ok().flatten().unwrap_or(0)))
    };
    let mut reduction = Reduction::default();
    reduction.dither = given.get("dither").is_truthy();
    reduction.background = given.object("background", levels)?.unwrap_or(reduction.background);
    Ok(reduction)
}
