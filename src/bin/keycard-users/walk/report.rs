//! Says how a walk ended.

use std::path::Path;

use keycard_client::Error;

use super::pages::Route;
use super::record::Record;
use super::resume::Resume;
use crate::advice::explain;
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

    /// A request failed.
    pub fn broken_off<R: Route>(&self, record: &Record<R>, error: &Error) -> Failure {
        if record.pages == 0 {
            return Failure::of_client(error, R::STEP, self.common);
        }
        record.selection.warn();
        // With a file, a resumed run would replace it with the rest of the list alone.
        let next_step = match self.kept_file {
            None if Resume::can_get_past(error) => format!("; {}", record.resume.advice()),
            _ => self.unchanged(),
        };
        let printed = count(record.selection.printed, "user");
        Failure::PartWay {
            message: explain(error, R::STEP, self.common),
            outcome: format!("the list is incomplete after {printed}{next_step}"),
        }
    }

    /// The output failed.
    pub fn unwritten(&self, failed: Failed) -> Failure {
        match failed {
            Failed::Untouched(error) => Failure::of_output(&error, &self.unchanged()),
            Failed::Damaged(error) => {
                Failure::of_output(&error, "; the file is partly overwritten")
            }
        }
    }

    /// The walk came to the end of the list, or to `--max`.
    pub fn conclude<R: Route>(&self, record: &Record<R>) -> Result<(), Failure> {
        self.warn(record);
        self.say_counts(record);
        match record.selection.passed_over {
            0 => Ok(()),
            users => Err(Failure::Other(format!(
                "the list is incomplete: {} could not be read{}",
                count(users, "user"),
                self.unchanged()
            ))),
        }
    }

    fn warn<R: Route>(&self, record: &Record<R>) {
        record.selection.warn();
        let is_start_to_end = !record.more && !self.common.is_resumed();
        if R::HAS_COUNT && is_start_to_end {
            if let Some(doubt) = record.tally.doubt() {
                warn(&doubt);
            }
        }
        // A user who could not be read may be the match.
        if record.selection.passed_over == 0 {
            record.matches.warn(is_start_to_end, record.selection.printed);
        }
    }

    fn say_counts<R: Route>(&self, record: &Record<R>) {
        let (common, printed) = (self.common, record.selection.printed);
        if let (true, Some(total)) = (self.show_count, record.tally.counted()) {
            say(&match common.status {
                None => format!("the server counts {}", count(total, "matching user")),
                Some(_) => format!("the server counts {}, before --status", count(total, "user")),
            });
        }
        if record.more {
            let next_step = match self.kept_file {
                Some(_) => "for the whole list in the file, run again without --max".to_owned(),
                None => record.resume.advice(),
            };
            say(&format!("stopped at --max {printed}, before the end of the list; {next_step}"));
        } else if common.connection.demo || common.connection.is_verbose() {
            say(&format!("{} in {}", count(printed, "user"), count(record.pages, "page")));
        }
    }

    /// The end of a failure's message.
    fn unchanged(&self) -> String {
        match self.kept_file {
            Some(file) => format!("; {} is left as it was", file.display()),
            None => String::new(),
        }
    }
}
