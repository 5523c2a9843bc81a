//! Prints a walk as its pages arrive, and says how it ended.

use std::io::{self, IsTerminal};

use keycard_client::{Error, User, UsersPages, ZoneUser, ZoneUsersPages};
use serde::Serialize;

use crate::args::Common;
use crate::failure::Failure;
use crate::output::Output;
use crate::progress::Progress;
use crate::row::Column;
use crate::{escape, say};

pub struct Batch<T> {
    users: Vec<T>,
    /// Whether the list goes on in the walk's direction.
    more: bool,
    total_count: Option<u64>,
}

/// Either route's pages.
pub trait Walk {
    type User: Serialize;

    fn next_batch(&mut self, backward: bool) -> Option<Result<Batch<Self::User>, Error>>;
    fn cursor(&self) -> Option<&str>;
}

impl Walk for UsersPages {
    type User = User;

    fn next_batch(&mut self, backward: bool) -> Option<Result<Batch<User>, Error>> {
        Some(self.next()?.map(|page| {
            let more = if backward {
                page.page_info().has_prev_page()
            } else {
                page.page_info().has_next_page()
            };
            Batch { more, total_count: None, users: page.into_items() }
        }))
    }

    fn cursor(&self) -> Option<&str> {
        self.resume_cursor()
    }
}

impl Walk for ZoneUsersPages {
    type User = ZoneUser;

    fn next_batch(&mut self, backward: bool) -> Option<Result<Batch<ZoneUser>, Error>> {
        Some(self.next()?.map(|page| {
            let place = page.pagination();
            let more =
                if backward { place.before_cursor() } else { place.after_cursor() }.is_some();
            Batch { more, total_count: place.total_count(), users: page.into_items() }
        }))
    }

    fn cursor(&self) -> Option<&str> {
        self.resume_cursor()
    }
}

/// Where a second run would start.
struct Resume {
    cursor: Option<String>,
    /// How many printed users it would print again.
    repeats: u64,
}

pub fn print<W: Walk>(
    mut walk: W,
    columns: &[Column<W::User>],
    common: &Common,
) -> Result<(), Failure> {
    let backward = common.before.is_some();
    let max = common.max.unwrap_or(u64::MAX);
    let mut output = Output::new(common.format, columns);
    let mut resume = Resume { cursor: walk.cursor().map(str::to_owned), repeats: 0 };
    let (mut printed, mut pages, mut more, mut total_count) = (0, 0, true, None);

    while printed < max {
        let progress = Progress::show(printed, output.is_mid_line());
        let next = walk.next_batch(backward);
        drop(progress);
        let mut batch = match next {
            None => break,
            Some(Ok(batch)) => batch,
            Some(Err(error)) if pages == 0 => return Err(error.into()),
            Some(Err(error)) => {
                // The fetch's failure is the one to report.
                let _ = output.abandon();
                let advice = format!(
                    "the list is incomplete after {}; {}",
                    count(printed, "user"),
                    resume.advice(backward)
                );
                return Err(Failure::PartWay(error, advice));
            }
        };
        if backward {
            batch.users.reverse();
        }
        let wanted = (max - printed).min(batch.users.len() as u64);
        let is_cut = wanted < batch.users.len() as u64;
        output.write_page(&batch.users[..wanted as usize])?;

        resume = match walk.cursor() {
            moved if !is_cut && moved != resume.cursor.as_deref() => {
                Resume { cursor: moved.map(str::to_owned), repeats: 0 }
            }
            _ => Resume { repeats: wanted, ..resume },
        };
        (printed, pages, more) = (printed + wanted, pages + 1, batch.more || is_cut);
        total_count = total_count.or(batch.total_count);
    }
    output.finish()?;

    if let Some(total) = total_count {
        say(&format!("the server counts {}", count(total, "matching user")));
    }
    if more {
        say(&format!(
            "stopped at --max {max}, before the end of the list; {}",
            resume.advice(backward)
        ));
    } else if common.demo || io::stderr().is_terminal() {
        say(&format!("{} in {}", count(printed, "user"), count(pages, "page")));
    }
    Ok(())
}

impl Resume {
    fn advice(&self, backward: bool) -> String {
        let Some(word) = self.cursor.as_deref().and_then(escape::shell_word) else {
            return "there is no cursor to resume from, so a new run starts over".to_owned();
        };
        let flag = if backward { "--before" } else { "--after" };
        match self.repeats {
            0 => format!("resume with: {flag} {word}"),
            repeats => format!(
                "resume, repeating the last {}, with: {flag} {word}",
                count(repeats, "user")
            ),
        }
    }
}

fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
