//! Reports how a listing ended.

use std::io;
use std::path::Path;

use keycard_client::Error;

use super::record::Record;
use super::resume::Resume;
use crate::advice::{Situation, explain};
use crate::args::Common;
use crate::failure::Failure;
use crate::messages::{count, say};
use crate::verdict::{Outcome, Verdict};

pub struct Report<'a> {
    pub situation: Situation<'a>,
    pub common: &'a Common,
    /// The file that a failure leaves as it was.
    pub kept_file: Option<&'a Path>,
    /// Whether nobody is printed before the verdict.
    pub withholds_users: bool,
    pub shows_count: bool,
}

impl Report<'_> {
    pub fn request_failed(&self, record: &Record, error: &Error) -> Failure {
        let situation = Situation {
            has_cursor: self.common.is_resumed() || record.pages > 0,
            replaces_file: self.kept_file.is_some(),
            ..self.situation
        };
        if record.pages == 0 {
            return Failure::of_client(error, situation);
        }
        let is_printed: bool = self.kept_file.is_none() && !self.withholds_users;
        let next_step: String = if is_printed && Resume::can_help_after(error) {
            format!("; {}", record.resume.advice())
        } else {
            self.unchanged()
        };
        let printed = count(record.facts.printed, "user");
        Failure::PartWay {
            message: explain(error, situation),
            outcome: format!("the list is incomplete after {printed}{next_step}"),
        }
    }

    pub fn output_failed(&self, error: &io::Error) -> Failure {
        // Withheld users may be partly written by now, and a swap that failed may have moved the file.
        let is_kept: bool = self.kept_file.is_some_and(Path::exists);
        Failure::of_output(error, &if is_kept { self.unchanged() } else { String::new() })
    }

    pub fn conclude(&self, verdict: Verdict) -> Result<(), Failure> {
        let outcome: String = match (verdict.outcome, self.kept_file) {
            (Outcome::Found, _) => return Err(Failure::Found(verdict.errors.concat())),
            (Outcome::Failure, _) => self.unchanged(),
            (_, Some(_)) => {
                self.unchanged() + "; to keep the users, redirect stdout instead of using --output"
            }
            (_, None) => String::new(),
        };
        Failure::if_any(verdict.errors, &outcome)
    }

    pub fn say_counts(&self, record: &Record, local_flags: &[&str]) {
        let printed = record.facts.printed;
        if let (true, Some(total)) = (self.shows_count, record.server_count()) {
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

    /// Returns the end of a failure's message, which says what the failure left undone.
    fn unchanged(&self) -> String {
        match self.kept_file {
            Some(file) => format!("; {} is left as it was", file.display()),
            None if self.withholds_users => "; nobody is printed".to_owned(),
            None => String::new(),
        }
    }
}
