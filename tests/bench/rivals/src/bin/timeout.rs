//! ureq and serde, with a timeout that means what ours does.

fn main() -> rivals::Result<()> {
    rivals::walk_with_ureq::<rivals::User>(Some(std::time::Duration::from_secs(60)))
}
