//! The options of the package's `encode`.

use pixelrelic::encoding::{
    Encoding, Miff, MiffCompression, Picfile, PicfileChan, PicfileType, Plan9, Reduction,
};
use wasm_bindgen::prelude::*;

use crate::{choose, refusal};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "object")]
    pub type Options;

    #[wasm_bindgen(method, getter)]
    fn format(this: &Options) -> String;
    #[wasm_bindgen(method, getter)]
    fn chan(this: &Options) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    fn compressed(this: &Options) -> Option<bool>;
    #[wasm_bindgen(method, getter = type)]
    fn kind(this: &Options) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    fn compression(this: &Options) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    fn dither(this: &Options) -> Option<bool>;
    #[wasm_bindgen(method, getter)]
    fn background(this: &Options) -> Option<Vec<u8>>;
}

impl Options {
    pub(crate) fn to_encoding(&self) -> Result<Encoding, JsValue> {
        match self.format().as_str() {
            "plan9" => Ok(self.plan9().into()),
            "picfile" => self.picfile().map(Into::into),
            "miff" => self.miff().map(Into::into),
            other => Err(refusal(format!("there is no writer for {other}"))),
        }
    }

    fn plan9(&self) -> Plan9 {
        let mut options = Plan9::default();
        options.chan = self.chan();
        options.compressed = self.compressed();
        options.reduction = self.reduction();
        options
    }

    fn picfile(&self) -> Result<Picfile, JsValue> {
        use PicfileChan::{M, Rgb, Rgba};
        use PicfileType::{Bitmap, Dump, Runcode};
        let kinds = [("dump", Dump), ("runcode", Runcode), ("bitmap", Bitmap)];
        let chans = [("m", M), ("rgb", Rgb), ("rgba", Rgba)];
        let mut options = Picfile::default();
        options.kind = choose("type", self.kind(), &kinds)?;
        options.chan = choose("a picfile's chan", self.chan(), &chans)?;
        options.reduction = self.reduction();
        Ok(options)
    }

    fn miff(&self) -> Result<Miff, JsValue> {
        use MiffCompression::{Rle, Zip};
        let compressions = [("none", MiffCompression::None), ("rle", Rle), ("zip", Zip)];
        let mut options = Miff::default();
        options.compression = choose("compression", self.compression(), &compressions)?;
        Ok(options)
    }

    fn reduction(&self) -> Reduction {
        let mut reduction = Reduction::default();
        reduction.dither = self.dither().unwrap_or(reduction.dither);
        let background = self.background().and_then(|levels| levels.try_into().ok());
        reduction.background = background.unwrap_or(reduction.background);
        reduction
    }
}
