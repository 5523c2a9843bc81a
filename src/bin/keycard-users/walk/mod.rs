//! Prints the users of one listing, as its pages arrive.

pub mod pages;
pub mod record;
pub mod report;
mod resume;
mod unreadable;

use std::mem;

use serde::Serialize;

use self::pages::Batches;
use self::record::Record;
use self::report::Report;
use crate::args::Common;
use crate::criteria::{Account, Criteria};
use crate::failure::Failure;
use crate::messages::{say, warn};
use crate::output::Output;
use crate::progress::Progress;
use crate::verdict::{Facts, Outcome, Verdict, judge};

pub fn print<U: Account + Serialize>(
    mut batches: Batches<U>,
    mut output: Output<'_, U>,
    common: &Common,
    mut criteria: Criteria<U>,
    report: &Report<'_>,
) -> Result<(), Failure> {
    let mut record = Record::new(common);

    while !record.is_stopped() {
        let progress =
            Progress::show(record.facts.printed, "user", output.is_mid_line_on_terminal());
        let next = batches.next();
        drop(progress);
        match next {
            Some(Ok(batch)) => {
                let users = record.add(batch, &mut criteria);
                output.write_page(&users).map_err(|error| report.output_failed(&error))?;
            }
            Some(Err(error)) if error.is_unconfirmed() => {
                record.facts.unconfirmed = Some(error.to_string());
            }
            Some(Err(error)) => {
                output.abandon();
                return Err(report.request_failed(&record, &error));
            }
            None => {
                record.is_at_end = true;
                break;
            }
        }
    }

    let facts = Facts {
        missing_fields: output.missing_fields(),
        replaces_file: report.kept_file.is_some(),
        ..record.final_facts()
    };
    let facts: Facts = criteria.add_facts(facts);
    let verdict: Verdict = judge(&facts);
    match verdict.outcome {
        Outcome::Failure => output.abandon(),
        outcome => {
            output.finish(outcome != Outcome::Partial).map_err(|it| report.output_failed(&it))?;
        }
    }
    warn(&verdict.warnings);
    // After part of the list, the summary would make accounts look gone.
    if let Some(summary) = criteria.file_summary().filter(|_| facts.saw_everyone()) {
        say(&summary);
    }
    if verdict.outcome != Outcome::Failure {
        report.say_counts(&record, &criteria.local_flags());
    }
    // The process is about to end, and freeing a large file's addresses would take a tenth of its time.
    mem::forget(criteria);
    report.conclude(verdict)
}
