//! A logger that keeps its lines, and can be made to panic.

use std::sync::Mutex;
use std::sync::atomic::{AtomicIsize, Ordering::SeqCst};

use super::child::in_env;

pub struct Logger {
    lines: Mutex<Vec<String>>,
    lines_before_panic: AtomicIsize,
}

/// Runs `check` in a process of its own, because a process has only one logger.
pub fn with_logger(check: impl FnOnce(&'static Logger)) {
    static LOGGER: Logger =
        Logger { lines: Mutex::new(Vec::new()), lines_before_panic: AtomicIsize::new(-1) };
    in_env(&[], || {
        log::set_logger(&LOGGER).unwrap();
        log::set_max_level(log::LevelFilter::Debug);
        check(&LOGGER);
    });
}

impl Logger {
    /// The lines since the last call, each as `LEVEL target: text`.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.lines.lock().unwrap())
    }

    /// Makes the logger panic once, after this many more lines.
    pub fn panic_after(&self, lines: isize) {
        self.lines_before_panic.store(lines, SeqCst);
    }
}

impl log::Log for Logger {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        assert_ne!(self.lines_before_panic.fetch_sub(1, SeqCst), 0, "the logger panics");
        let line = format!("{} {}: {}", record.level(), record.target(), record.args());
        self.lines.lock().unwrap().push(line);
    }

    fn flush(&self) {}
}
