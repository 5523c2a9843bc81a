//! The progress line on a terminal.

use std::io::{self, IsTerminal, Write};

/// A running count for a person at a terminal, shown until it is dropped.
pub struct Progress {
    shown: usize,
}

impl Progress {
    pub fn show(so_far: u64, noun: &str, would_overwrite: bool) -> Self {
        if would_overwrite || !io::stderr().is_terminal() {
            return Self { shown: 0 };
        }
        let line = format!("fetching... {so_far} {noun}s");
        // Back to the margin, so that what `head` or `grep` prints meanwhile overwrites it.
        let _ = write!(io::stderr(), "{line}\r");
        Self { shown: line.len() }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        // Spaces, since not every terminal knows the escape code that clears a line.
        if self.shown > 0 {
            let _ = write!(io::stderr(), "{}\r", " ".repeat(self.shown));
        }
    }
}
