//! Prints a walk as its pages arrive, and says how it ended.

mod matches;
pub mod pages;
mod resume;
mod selection;
mod tally;

use std::io::{self, IsTerminal};

use self::matches::Matches;
use self::pages::{Route, Walk};
use self::resume::Resume;
use self::selection::Selection;
use self::tally::Tally;
use crate::advice::explain;
use crate::args::Common;
use crate::args::filters::Wanted;
use crate::failure::Failure;
use crate::messages::{Progress, count, say, warn};
use crate::output::Output;
use crate::output::replacement::Failed;

pub fn print<R: Route>(
    mut walk: Walk<R>,
    mut output: Output<'_, R::User>,
    common: &Common,
    wanted: Vec<Wanted<R::User>>,
    show_count: bool,
) -> Result<(), Failure> {
    let (mut selection, mut resume) = (Selection::new(common), Resume::new(common));
    let (mut pages, mut more, mut tally): (u64, bool, Tally) = (0, true, Tally::default());
    let mut matches = Matches::new(wanted, common);
    let kept_file = common.file().filter(|_| output.is_replacement());
    let unchanged = kept_file.map(|file| format!("; {} is left as it was", file.display()));
    let unchanged = unchanged.unwrap_or_default();

    // After the last page there is nothing to fetch, but the walk may still have an error to give.
    while !(selection.is_full() && more) {
        let progress = Progress::show(selection.printed, output.is_mid_line_on_terminal());
        let next = walk.next_batch();
        drop(progress);
        let batch = match next {
            None => {
                more = false;
                break;
            }
            Some(Ok(batch)) => batch,
            Some(Err(error)) if pages == 0 => {
                return Err(Failure::of_client(&error, R::STEP, common));
            }
            Some(Err(error)) => {
                // The fetch's failure is the one to report.
                let _ = output.abandon();
                selection.warn();
                // With a file, a resumed run would replace it with the rest of the list alone.
                let next_step = match kept_file {
                    None if Resume::can_get_past(&error) => format!("; {}", resume.advice()),
                    _ => unchanged,
                };
                let printed = count(selection.printed, "user");
                return Err(Failure::PartWay {
                    message: explain(&error, R::STEP, common),
                    outcome: format!("the list is incomplete after {printed}{next_step}"),
                });
            }
        };
        tally.add::<R>(&batch);
        batch.users.iter().flatten().for_each(|user| matches.add(user));
        let (users, is_cut) = selection.take::<R>(batch.users);
        output.write_page(&users).map_err(|error| Failure::of_output(&error, &unchanged))?;
        resume.advance(walk.cursor().filter(|_| !is_cut), users.len() as u64);
        (pages, more) = (pages + 1, batch.more || is_cut);
    }
    output.finish(selection.passed_over == 0).map_err(|failed| match failed {
        Failed::Untouched(error) => Failure::of_output(&error, &unchanged),
        Failed::Damaged(error) => Failure::of_output(&error, "; the file is partly overwritten"),
    })?;

    selection.warn();
    let is_start_to_end = !more && !common.is_resumed();
    if let Some(doubt) = tally.doubt().filter(|_| R::HAS_COUNT && is_start_to_end) {
        warn(&doubt);
    }
    // A user who could not be read may be the match.
    if selection.passed_over == 0 {
        matches.warn(is_start_to_end, selection.printed);
    }
    if let Some(total) = tally.counted().filter(|_| show_count) {
        say(&match common.status {
            None => format!("the server counts {}", count(total, "matching user")),
            Some(_) => format!("the server counts {}, before --status", count(total, "user")),
        });
    }
    if more {
        let next_step = match kept_file {
            Some(_) => "for the whole list in the file, run again without --max".to_owned(),
            None => resume.advice(),
        };
        let max = selection.printed;
        say(&format!("stopped at --max {max}, before the end of the list; {next_step}"));
    } else if common.demo || common.verbose || io::stderr().is_terminal() {
        say(&format!("{} in {}", count(selection.printed, "user"), count(pages, "page")));
    }
    match selection.passed_over {
        0 => Ok(()),
        users => Err(Failure::Other(format!(
            "the list is incomplete: {} could not be read{unchanged}",
            count(users, "user")
        ))),
    }
}
