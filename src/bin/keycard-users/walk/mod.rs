//! Prints the users of one listing, as its pages arrive.

mod matches;
pub mod pages;
mod record;
pub mod report;
mod resume;
mod selection;
mod unreadable;
mod warnings;

use self::pages::{Route, Walk};
use self::record::Record;
use self::report::Report;
use crate::args::Common;
use crate::criteria::Criteria;
use crate::failure::Failure;
use crate::output::Output;
use crate::progress::Progress;

pub fn print<R: Route>(
    mut walk: Walk<R>,
    mut output: Output<'_, R::User>,
    common: &Common,
    criteria: Criteria<R::User>,
    report: &Report<'_>,
) -> Result<(), Failure> {
    let mut record: Record<R> = Record::new(common, criteria);

    // `--max` does not stop the loop on the last page, because an error may still follow that page.
    while !record.is_stopped_by_max() {
        let progress =
            Progress::show(record.selection.printed, "user", output.is_mid_line_on_terminal());
        let next = walk.next_batch();
        drop(progress);
        match next {
            Some(Ok(batch)) => {
                let users = record.add(batch, walk.cursor());
                output.write_page(&users).map_err(|error| report.output_failed(error.into()))?;
            }
            Some(Err(error)) if error.is_unconfirmed() => {
                record.doubts.push(error.to_string());
            }
            Some(Err(error)) => {
                // The fetch's failure is the one to report.
                let _ = output.abandon();
                return Err(report.request_failed(&record, &error));
            }
            None => {
                record.more = false;
                break;
            }
        }
    }

    let warnings = [output.warnings(), report.warnings(&record)].concat();
    if common.strict && !warnings.is_empty() {
        let _ = output.abandon();
        return Err(report.strict_failure(&record, &warnings));
    }
    output.finish(record.selection.skipped == 0).map_err(|failed| report.output_failed(failed))?;
    report.conclude(&record, &warnings)
}
