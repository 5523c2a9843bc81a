//! A logger that keeps its lines, and can be made to panic.

use std::cell::Cell;
use std::sync::Mutex;

use super::child::in_env;

pub struct Logger {
    lines: Mutex<Vec<String>>,
}

// Other threads log too, such as those of a TLS server, and must not take the panic.
thread_local!(static LINES_BEFORE_PANIC: Cell<Option<usize>> = const { Cell::new(None) });

/// Runs `check` in a process of its own, because a process has only one logger.
pub fn with_logger(check: impl FnOnce(&'static Logger)) {
    static LOGGER: Logger = Logger { lines: Mutex::new(Vec::new()) };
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

    /// Makes the logger panic once on this thread, after this many more of its lines.
    pub fn panic_after(&self, lines: usize) {
        LINES_BEFORE_PANIC.set(Some(lines));
    }

    /// Cancels the panic. Returns how many lines were left before it, unless it has happened.
    pub fn cancel_panic(&self) -> Option<usize> {
        LINES_BEFORE_PANIC.take()
    }
}

impl log::Log for Logger {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        if let Some(lines) = LINES_BEFORE_PANIC.take() {
            LINES_BEFORE_PANIC.set(Some(lines.checked_sub(1).expect("the logger panics")));
        }
        let line = format!("{} {}: {}", record.level(), record.target(), record.args());
        self.lines.lock().unwrap().push(line);
    }

    fn flush(&self) {}
}
