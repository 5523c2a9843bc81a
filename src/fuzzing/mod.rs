//! What the targets in `fuzz/` check. Each function panics if its input breaks a promise.
//!
//! They are here to reach the client's private code. No ordinary build has this module.

mod pager;
mod replies;

pub use pager::pager;
pub use replies::{error_reply, users_page, zone_page};

#[test]
fn the_seeds_pass() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    // The published archive has no `fuzz/`.
    if root.join("Cargo.toml.orig").exists() {
        return;
    }
    for (target, check) in [
        ("users_page", users_page as fn(&[u8])),
        ("zone_page", zone_page),
        ("error_reply", error_reply),
        ("pager", pager),
    ] {
        for seed in root.join("fuzz/seeds").join(target).read_dir().unwrap() {
            let path = seed.unwrap().path();
            println!("{}", path.display());
            check(&std::fs::read(path).unwrap());
        }
    }
}
