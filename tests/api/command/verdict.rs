//! Under `--strict`, a warning is a failure like any other.

use keycard_client::testing::Fault;

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

#[test]
fn each_warning_fails_it_and_leaves_the_file_and_without_it_none_does() {
    let counts =
        |counts: [u64; 3]| [vec![Fault::none()], counts.map(Fault::total_count).into()].concat();
    let invited = vec![Fault::none(), Fault::user_field(0, "status", r#""invited""#)];
    for (users, faults, line, word) in [
        (2, vec![], "list a --role viewer", "is empty"),
        (248, counts([100, 100, 48]), "zone a", "at most 100"),
        (248, counts([0, 0, 0]), "zone a", "no count"),
        (3, invited, "zone a --status active", "status is unknown"),
        (3, vec![page(&["a"], None)], "list a --permissions", "for no user"),
        (3, vec![], "zone a --email ada.1@example.com,x@example.com", "x@example.com"),
    ] {
        let (server, folder) = (server(users), Folder::new());
        server.script(faults.clone());
        let strict = folder.run(&server, &format!("{line} --strict -o users.csv"));
        strict.assert(1, &["warning: ", word, "error: --strict", "users.csv is left as it was"]);
        folder.assert_untouched();

        server.script(faults);
        folder.run(&server, &format!("{line} -o users.csv")).assert(0, &["warning: ", word]);
        assert!(folder.read("users.csv").starts_with("id,"));
    }
}

#[test]
fn retries_and_counts_are_not_warnings() {
    let (server, folder) = (server(250), Folder::new());
    server.script([Fault::status(503).header("Retry-After", "0")]);
    let done = folder.run(&server, "zone a --strict --verbose --total-count -o users.csv");
    done.assert(0, &["retrying", "counts 250"]);
    assert_eq!(numbers(&folder.read("users.csv")).len(), 250);
    run(&server, "list a --strict --max 5").assert(0, &["stopped at --max 5"]);
}

#[test]
fn on_stdout_it_leaves_the_json_array_open() {
    let failed = run(&server(3), "zone a --role fake-reader,typo --strict --format json");
    assert_eq!((failed.code, numbers(&failed.out)), (1, vec![2, 3]));
    assert!(failed.out.ends_with("}\n"), "{}", failed.out);
    assert_eq!(run(&server(0), "list a --strict --format json").out, "");
}
