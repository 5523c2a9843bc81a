//! Where a second run would start, and whether one can help.

use std::env;

use keycard_client::{Error, ErrorKind};

use crate::args::Common;
use crate::escape;
use crate::messages::count;
use crate::spelling::trim;

#[derive(Default)]
pub struct Resume {
    flag: &'static str,
    cursor: Option<String>,
    /// How many printed users it would print again.
    repeats: u64,
}

impl Resume {
    pub fn new(common: &Common) -> Self {
        let cursor = common.before.clone().or_else(|| common.after.clone());
        Self { flag: common.cursor_flag(), cursor, repeats: 0 }
    }

    /// Records that `printed` users of a page were printed. `next` is the cursor of the next page,
    /// or `None` if `--max` stopped within this page.
    pub fn advance(&mut self, next: Option<String>, printed: u64) {
        if next.is_some() && next != self.cursor {
            (self.cursor, self.repeats) = (next, 0);
        } else {
            self.repeats = printed;
        }
    }

    /// Whether to advise resuming. After a `Pagination` error, a resumed run could succeed with a
    /// wrong list. The other excluded errors would happen again at the same cursor.
    pub fn can_help_after(error: &Error) -> bool {
        error.is_retryable()
            || matches!(error.kind(), ErrorKind::Auth | ErrorKind::Tls | ErrorKind::Connection)
    }

    pub fn advice(&self) -> String {
        let cursor = self.cursor.as_deref().filter(|cursor| !echoes_a_credential(cursor));
        let Some(word) = cursor.and_then(escape::shell_word) else {
            return "there is no cursor to resume from, or none that is safe to show, so a new run starts over".to_owned();
        };
        match self.repeats {
            0 => format!("resume with: {} {word}", self.flag),
            repeats => format!(
                "resume, repeating the last {}, with: {} {word}",
                count(repeats, "user"),
                self.flag
            ),
        }
    }
}

/// The library hides secrets in its errors, but has to give a cursor unchanged. A value shorter than
/// any real credential would be found in many cursors by chance.
fn echoes_a_credential(cursor: &str) -> bool {
    let [key, secret, headers] = ["API_KEY", "CLIENT_SECRET", "CUSTOM_HEADERS"]
        .map(|name| env::var(format!("KEYCARD_API_{name}")).unwrap_or_default());
    let values = headers.lines().filter_map(|line| Some(line.split_once(':')?.1));
    values.chain([&*key, &*secret]).map(trim).any(|it| it.len() >= 6 && cursor.contains(it))
}
