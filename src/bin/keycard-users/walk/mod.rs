//! Prints the users of one listing, as its pages arrive.

pub mod pages;
mod record;
pub mod report;
mod resume;
mod unreadable;

use serde::Serialize;

use self::pages::Batches;
use self::record::Record;
use self::report::Report;
use crate::args::Common;
use crate::criteria::Criteria;
use crate::failure::Failure;
use crate::messages::{say, warn};
use crate::output::Output;
use crate::progress::Progress;

pub fn print<U: Serialize>(
    mut batches: Batches<U>,
    mut output: Output<'_, U>,
    common: &Common,
    mut criteria: Criteria<U>,
    report: &Report<'_>,
) -> Result<(), Failure> {
    let mut record = Record::new(common);

    // `--max` does not stop the loop on the last page, because an error may still follow that page.
    while !record.is_stopped_by_max() {
        let progress = Progress::show(record.printed, "user", output.is_mid_line_on_terminal());
        let next = batches.next();
        drop(progress);
        match next {
            Some(Ok(batch)) => {
                let users = record.add(batch, &mut criteria);
                output.write_page(&users).map_err(|error| report.output_failed(error.into()))?;
            }
            Some(Err(error)) if error.is_unconfirmed() => record.doubt = Some(error.to_string()),
            Some(Err(error)) => {
                output.abandon();
                warn(&criteria.warnings_so_far());
                return Err(report.request_failed(&record, &error));
            }
            None => {
                record.is_at_end = true;
                break;
            }
        }
    }

    let ending = record.ending();
    let warnings = [output.warnings(), criteria.warnings(&ending), report.file_warnings()].concat();
    let is_refused = common.strict && !warnings.is_empty();
    if is_refused {
        output.abandon();
    } else {
        output.finish(record.unreadable == 0).map_err(|failed| report.output_failed(failed))?;
    }
    warn(&warnings);
    if let Some(summary) = criteria.file_summary(&ending) {
        say(&summary);
    }
    if is_refused {
        return Err(Failure::of_warnings(&warnings, &report.unchanged()));
    }
    report.conclude(&record, &criteria.local_flags())
}
