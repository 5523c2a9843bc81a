//! ureq, with the users skipped unparsed: the least that any client on ureq and serde_json costs.

fn main() -> rivals::Result<()> {
    rivals::walk_with_ureq::<serde::de::IgnoredAny>(None)
}
