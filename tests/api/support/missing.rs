//! Tests that cannot run on every machine.

/// Skips a test whose program is not installed. CI installs them all, so there it fails.
#[track_caller]
pub fn lacks_program(name: &str) {
    assert!(std::env::var_os("CI").is_none_or(|it| it.is_empty()), "CI needs `{name}`");
    eprintln!("skipped: it takes `{name}`");
}

/// Skips a test that the platform cannot run, whatever is installed.
#[cfg(target_os = "linux")]
pub fn lacks_feature(feature: &str) {
    eprintln!("skipped: this platform has no {feature}");
}
