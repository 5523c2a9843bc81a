//! Reports how a listing ended.

use std::path::Path;

use keycard_client::Error;

use super::pages::Route;
use super::record::Record;
use super::resume::Resume;
use super::warnings;
use crate::advice::{Situation, explain};
use crate::args::Common;
use crate::failure::Failure;
use crate::messages::{count, say, warn};
use crate::output::replacement::Failed;

pub struct Report<'a> {
    common: &'a Common,
    /// The file that a failure leaves as it was.
    kept_file: Option<&'a Path>,
    show_count: bool,
}

impl<'a> Report<'a> {
    pub fn new(common: &'a Common, replaces_file: bool, show_count: bool) -> Self {
        let kept_file = if replaces_file { common.file() } else { None };
        Self { common, kept_file, show_count }
    }

    /// `--strict` refuses the file of addresses, so that nobody is printed by mistake.
    pub fn check_file(&self, doubts: &[String]) -> Result<(), Failure> {
        if !self.common.strict || doubts.is_empty() {
            return Ok(());
        }
        warn(doubts);
        Err(Failure::of_warnings(doubts, &format!(", so nobody was checked{}", self.unchanged())))
    }

    /// A request failed.
    pub fn request_failed<R: Route>(&self, record: &Record<R>, error: &Error) -> Failure {
        let situation = Situation {
            has_cursor: self.common.is_resumed() || record.pages > 0,
            replaces_file: self.kept_file.is_some(),
            ..Situation::new(R::STEP, &self.common.connection)
        };
        if record.pages == 0 {
            return Failure::of_client(error, situation);
        }
        warn(&record.selection.warnings());
        // With a file, a resumed run would replace it with the rest of the list alone.
        let next_step = match self.kept_file {
            None if Resume::can_help_after(error) => format!("; {}", record.resume.advice()),
            _ => self.unchanged(),
        };
        let printed = count(record.selection.printed, "user");
        Failure::PartWay {
            message: explain(error, situation),
            outcome: format!("the list is incomplete after {printed}{next_step}"),
        }
    }

    /// The output failed.
    pub fn output_failed(&self, failed: Failed) -> Failure {
        match failed {
            Failed::Untouched(error) => Failure::of_output(&error, &self.unchanged()),
            Failed::Damaged(error) => {
                Failure::of_output(&error, "; the file is partly overwritten")
            }
        }
    }

    pub fn warnings<R: Route>(&self, record: &Record<R>) -> Vec<String> {
        let mut warnings = warnings::of_walk(record, self.common);
        if let Some(file) = self.kept_file {
            warnings.extend(warnings::of_file(file, self.common));
        }
        warnings
    }

    /// `--strict` refuses the result.
    pub fn strict_failure<R: Route>(&self, record: &Record<R>, warnings: &[String]) -> Failure {
        warn(warnings);
        self.say_matches(record);
        Failure::of_warnings(warnings, &self.unchanged())
    }

    /// The listing reached the end of the list or `--max`, and the output is finished.
    pub fn conclude<R: Route>(
        &self,
        record: &Record<R>,
        warnings: &[String],
    ) -> Result<(), Failure> {
        warn(warnings);
        self.say_matches(record);
        self.say_counts(record);
        if record.selection.skipped == 0 {
            return Ok(());
        }
        let users = count(record.selection.skipped, "user");
        let mut message = format!("the list is incomplete: {users} could not be read");
        if self.kept_file.is_some() {
            message += &self.unchanged();
            message += "; to keep the other users, redirect stdout instead of using --output";
        }
        Err(Failure::Other(message))
    }

    /// A count from part of the list would make existing accounts look gone.
    fn say_matches<R: Route>(&self, record: &Record<R>) {
        let is_complete: bool =
            record.is_start_to_end(self.common) && record.selection.skipped == 0;
        if let (true, Some(comparison)) = (is_complete, &record.email_file) {
            say(&comparison.summary());
        }
    }

    fn say_counts<R: Route>(&self, record: &Record<R>) {
        let printed = record.selection.printed;
        if let (true, Some(total)) = (self.show_count, record.lowest_count()) {
            let local_filters = record.local_flags.join(" and ");
            if local_filters.is_empty() {
                say(&format!("the server counts {}", count(total, "matching user")));
            } else {
                say(&format!("the server counts {}, before {local_filters}", count(total, "user")));
            }
        }
        if record.more {
            let next_step = match self.kept_file {
                Some(_) => {
                    "to write the complete list to the file, run again without --max".to_owned()
                }
                None => record.resume.advice(),
            };
            say(&format!("stopped at --max {printed}, before the end of the list; {next_step}"));
        } else if self.common.connection.shows_total() {
            say(&format!("{} in {}", count(printed, "user"), count(record.pages, "page")));
        }
    }

    /// Returns the end of a failure's message, which says that the file was not changed.
    fn unchanged(&self) -> String {
        match self.kept_file {
            Some(file) => format!("; {} is left as it was", file.display()),
            None => String::new(),
        }
    }
}
