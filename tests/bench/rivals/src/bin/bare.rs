//! ureq and serde, with no timeout.

fn main() -> rivals::Result<()> {
    rivals::walk_with_ureq::<rivals::User>(None)
}
