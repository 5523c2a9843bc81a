//! Prints a walk as its pages arrive, and says how it ended.

pub mod pages;
mod resume;
mod selection;
mod tally;

use std::io::{self, IsTerminal};

use self::pages::{Route, Walk};
use self::resume::Resume;
use self::selection::Selection;
use self::tally::Tally;
use crate::args::Common;
use crate::failure::Failure;
use crate::messages::{Progress, count, say};
use crate::output::Output;

pub fn print<R: Route>(
    mut walk: Walk<R>,
    mut output: Output<'_, R::User>,
    common: &Common,
    show_count: bool,
) -> Result<(), Failure> {
    let (mut selection, mut resume) = (Selection::new(common), Resume::new(common));
    let (mut pages, mut more, mut tally): (u64, bool, Tally) = (0, true, Tally::default());
    let kept_file = common.file().filter(|_| output.is_replacement());
    let unchanged = kept_file.map(|file| format!("; {} is left as it was", file.display()));
    let unchanged = unchanged.unwrap_or_default();
    let unwritten = |error: io::Error| Failure::Output(error, unchanged.clone());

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
            Some(Err(error)) if pages == 0 => return Err(error.into()),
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
                return Err(Failure::PartWay(
                    error,
                    format!("the list is incomplete after {printed}{next_step}"),
                ));
            }
        };
        tally.add::<R>(&batch);
        let (users, is_cut) = selection.take::<R>(batch.users);
        output.write_page(&users).map_err(unwritten)?;
        resume.advance(walk.cursor().filter(|_| !is_cut), users.len() as u64);
        (pages, more) = (pages + 1, batch.more || is_cut);
    }
    output.finish(selection.passed_over == 0).map_err(unwritten)?;

    selection.warn();
    let is_start_to_end = !more && common.after.is_none() && common.before.is_none();
    if let Some(doubt) = tally.doubt().filter(|_| R::HAS_COUNT && is_start_to_end) {
        say(&format!("warning: {doubt}"));
    }
    if let Some(total) = tally.counted().filter(|_| show_count) {
        say(&format!("the server counts {}", count(total, "matching user")));
    }
    if more {
        let max = selection.printed;
        say(&format!("stopped at --max {max}, before the end of the list; {}", resume.advice()));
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
