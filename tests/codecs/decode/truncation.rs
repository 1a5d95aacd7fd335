//! Every binary fixture, cut short: at every byte in a release build, and otherwise at a sample.

use std::fs;
use std::path::Path;

use pixelrelic::ErrorKind::{Truncated, UnknownFormat};

use crate::invariants::pictures;
use crate::support::{WHITE, inspect, options, rows_kept};

const STEP: usize = if cfg!(debug_assertions) { 97 } else { 1 };

/// Files that have no end marker, so that one truncated between two rows is still valid.
const OPEN_ENDED: [&str; 2] = ["g31-modem-no-rtc.pic", "rle.pic"];
/// Truncated to this length, this file is a complete frame in another historic layout.
const AMBIGUOUS: (&str, usize) = ("v51-pseudo-500-wide-colormap.miff", 7266);

fn check_cuts(name: &str, file: &[u8]) {
    let strict = options(|options| options.orient = false);
    let partial = options(|options| {
        options.orient = false;
        options.partial = true;
    });
    let (whole, _) = pictures(file, strict);
    let sections = inspect(file).frames.into_iter().flat_map(|frame| frame.sections);
    let data: Vec<_> = sections.filter(|section| section.name == "pixel data").collect();

    let mut max_rows = 0;
    for len in (0..file.len()).step_by(STEP).chain([file.len() - 1]) {
        let case = format!("{name} at {len}");
        let begun = data.iter().filter(|section| section.start <= len as u64).count();
        if (name, len) == AMBIGUOUS {
            continue;
        }
        let (read, error) = pictures(&file[..len], strict);
        match &error {
            None if OPEN_ENDED.contains(&name) => {
                assert!(rows_kept(&read[0], &whole[0], WHITE).is_some(), "{case}");
                continue;
            }
            None => assert_eq!(read.len(), begun, "{case}"),
            Some(error) if error.kind() == UnknownFormat => assert!(len < 200 && begun == 0),
            Some(error) => assert_eq!(error.kind(), Truncated, "{case}: {error}"),
        }
        assert!(read.iter().zip(&whole).all(|(cut, whole)| cut.rgba == whole.rgba), "{case}");
        if begun == 0 {
            continue;
        }

        let (read, refusal) = pictures(&file[..len], partial);
        assert!(refusal.is_none() && read.len() == begun, "{case}");
        assert!(error.is_none() || !read[begun - 1].warnings.is_empty(), "{case}");
        let rows = read.iter().zip(&whole).map(|(cut, whole)| rows_kept(cut, whole, [0; 4]));
        let rows: Option<usize> = rows.sum();
        assert!(rows >= Some(max_rows), "{case}");
        max_rows = rows.unwrap_or(0);
    }
    assert!(max_rows > 0 || whole[0].info.height == 1, "{name}");
}

#[test]
fn a_cut_that_loses_pixels_is_truncated_and_keeps_the_rows_before_it() {
    for folder in ["miff", "miff-historic", "picfile", "plan9"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(folder);
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            check_cuts(&entry.file_name().to_string_lossy(), &fs::read(entry.path()).unwrap());
        }
    }
}
