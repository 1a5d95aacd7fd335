//! Parses the history in `COMMAND` lines. Each command is followed by the commands that made its
//! inputs, indented further.

use crate::{Command, Field};

const TAB_WIDTH: usize = 8;

pub(super) fn history(fields: &[Field]) -> Vec<Command> {
    let mut ancestors = Vec::new();
    let place = |field: &Field| {
        let text = field.value.trim_start_matches([' ', '\t']);
        let indent = indent_width(field.value.strip_suffix(text).unwrap_or_default());
        ancestors.truncate(ancestors.partition_point(|&outer| outer < indent));
        let depth = ancestors.len() as u32;
        ancestors.push(indent);
        Command { text: text.into(), depth, start: field.start, end: field.end }
    };
    fields.iter().filter(|field| field.name == "COMMAND").map(place).collect()
}

/// Returns the width of an indentation, in columns.
fn indent_width(blanks: &str) -> usize {
    blanks.bytes().fold(0, |column, blank| match blank {
        b'\t' => (column + 1).next_multiple_of(TAB_WIDTH),
        _ => column + 1,
    })
}
