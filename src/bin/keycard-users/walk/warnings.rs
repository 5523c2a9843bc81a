//! The ways in which a result may mislead, though nothing failed.

use std::path::Path;

use super::pages::Route;
use super::record::Record;
use crate::args::Common;

/// Returns the warnings for a listing that reached the end of the list or `--max`.
pub fn of_walk<R: Route>(record: &Record<R>, common: &Common) -> Vec<String> {
    let mut warnings = record.selection.warnings();
    warnings.extend(record.caveat.map(str::to_owned));
    warnings.extend(record.doubts.clone());
    let is_start_to_end = record.is_start_to_end(common);
    // A user who could not be read may be the match.
    if record.selection.skipped > 0 {
        return warnings;
    }
    if is_start_to_end {
        warnings.extend(record.matches.warnings());
    }
    // With a file of leavers, an empty result is the good outcome.
    if let Some(comparison) = &record.email_file {
        warnings.extend(comparison.warning(is_start_to_end));
        return warnings;
    }
    let is_empty = record.selection.printed == 0;
    if is_empty && record.is_filtered {
        warnings.push("the result is empty: no user matches the filters".to_owned());
    } else if is_empty && is_start_to_end {
        let cause = "some servers return an empty list when the credentials may not list users";
        warnings.push(format!("the result is empty, with no filter; {cause}"));
    }
    warnings
}

/// For a file that the result replaces.
pub fn of_file(file: &Path, common: &Common) -> Vec<String> {
    let file = file.display();
    let mut warnings: Vec<String> = Vec::new();
    if common.is_format_a_guess() {
        warnings.push(format!(
            "{file} gets a text table, as its name does not end in .csv, .json or .jsonl; \
             choose with --format"
        ));
    }
    if common.is_resumed() {
        warnings.push(format!(
            "{file} gets only the part of the list that follows the {} cursor; to add to a file, \
             redirect stdout with >>",
            common.cursor_flag()
        ));
    }
    warnings
}
