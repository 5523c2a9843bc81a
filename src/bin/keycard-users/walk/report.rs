//! Reports how a listing ended.

use std::path::Path;

use keycard_client::Error;

use super::record::Record;
use super::resume::Resume;
use crate::advice::{Situation, Step, explain};
use crate::args::Common;
use crate::failure::Failure;
use crate::messages::{count, say, warn};
use crate::output::replacement::Failed;

pub struct Report<'a> {
    step: Step,
    common: &'a Common,
    /// The file that a failure leaves as it was.
    kept_file: Option<&'a Path>,
    show_count: bool,
}

impl<'a> Report<'a> {
    pub fn new(step: Step, common: &'a Common, replaces_file: bool, show_count: bool) -> Self {
        let kept_file = if replaces_file { common.file() } else { None };
        Self { step, common, kept_file, show_count }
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
    pub fn request_failed(&self, record: &Record, error: &Error) -> Failure {
        let situation = Situation {
            has_cursor: self.common.is_resumed() || record.pages > 0,
            replaces_file: self.kept_file.is_some(),
            ..Situation::new(self.step, &self.common.connection)
        };
        if record.pages == 0 {
            return Failure::of_client(error, situation);
        }
        // With a file, a resumed run would replace it with the rest of the list alone.
        let next_step = match self.kept_file {
            None if Resume::can_help_after(error) => format!("; {}", record.resume.advice()),
            _ => self.unchanged(),
        };
        let printed = count(record.printed, "user");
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

    /// The warnings about a file that the result replaces.
    pub fn file_warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> = Vec::new();
        let Some(file) = self.kept_file.map(Path::display) else { return warnings };
        if self.common.is_format_a_guess() {
            warnings.push(format!(
                "{file} gets a text table, as its name does not end in .csv, .json or .jsonl; \
                 choose with --format"
            ));
        }
        if self.common.is_resumed() {
            warnings.push(format!(
                "{file} gets only the part of the list that follows the {} cursor; to add to a \
                 file, redirect stdout with >>",
                self.common.cursor_flag()
            ));
        }
        warnings
    }

    /// The listing reached the end of the list or `--max`, and the output is finished.
    pub fn conclude(&self, record: &Record, local_flags: &[&str]) -> Result<(), Failure> {
        self.say_counts(record, local_flags);
        if record.unreadable == 0 {
            return Ok(());
        }
        let users = count(record.unreadable, "user");
        let mut message = format!("the list is incomplete: {users} could not be read");
        if self.kept_file.is_some() {
            message += &self.unchanged();
            message += "; to keep the other users, redirect stdout instead of using --output";
        }
        Err(Failure::Other(message))
    }

    fn say_counts(&self, record: &Record, local_flags: &[&str]) {
        let printed = record.printed;
        if let (true, Some(total)) = (self.show_count, record.lowest_count()) {
            let local_filters = local_flags.join(" and ");
            if local_filters.is_empty() {
                say(&format!("the server counts {}", count(total, "matching user")));
            } else {
                say(&format!("the server counts {}, before {local_filters}", count(total, "user")));
            }
        }
        if !record.is_at_end {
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
    pub fn unchanged(&self) -> String {
        match self.kept_file {
            Some(file) => format!("; {} is left as it was", file.display()),
            None => String::new(),
        }
    }
}
