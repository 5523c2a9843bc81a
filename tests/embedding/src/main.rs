//! What a host program may do to the client: fork, burst, and turn on features of shared crates.
//!
//! A program of its own, because `fork()` needs `unsafe` and the counts are a whole process's.
//! It needs Linux.

mod features;
mod process;

fn main() {
    let checks: [(&str, fn()); 8] = [
        ("fork after a request", process::a_child_opens_its_own_connection),
        ("fork during a token request", process::a_child_does_not_wait_for_its_parents_token),
        ("a shutdown in a child", process::a_childs_shutdown_leaves_the_parent_running),
        ("a shutdown of a waiting child", process::a_childs_shutdown_ends_its_own_wait),
        ("a shutdown in the parent", process::a_child_inherits_a_shutdown),
        ("a burst", process::a_burst_leaves_no_thread_and_few_sockets),
        ("ureq's charset", features::text_is_never_garbled),
        ("serde_json's features", features::unknown_fields_keep_their_numbers),
    ];
    for (name, check) in checks {
        check();
        println!("{name} ... ok");
    }
}
