//! How much stack a listing needs. An overflow aborts the process, so each trial runs in a child.

use std::process::Command;
use std::{env, thread};

use keycard_client::ErrorKind;
use keycard_client::testing::Fault;

use crate::support::relay::Authority;
use crate::support::*;

const CASES: [&str; 3] = ["http", "https", "nested"];
const TRIAL: &str = "KEYCARD_TEST_STACK";

/// Builds a client and lists three pages, on a thread with this much stack.
fn list_on_stack(case: &str, kib: usize) {
    let (server, authority) = (server(250), Authority::new("ours"));
    let mut builder = server.client_builder();
    if case != "http" {
        let front = authority.front(&server, "127.0.0.1", 4000);
        builder = builder.base_url(format!("https://{}", front.address));
        builder = builder.root_certificates(authority.pem());
    }
    // The page, its `items` and the user add three levels, so 124 is the most that is accepted.
    let nested = |levels| format!("{}0{}", r#"{"a":"#.repeat(levels), "}".repeat(levels));
    let is_nested = case == "nested";
    if is_nested {
        let deep = |levels| Fault::user_field(0, "deep", nested(levels));
        server.script([deep(124), Fault::none(), Fault::none(), deep(125)]);
    }
    let list = move || {
        let client = builder.build().unwrap();
        assert_eq!(whole(client.users("acme")), ids(1..=250));
        if is_nested {
            assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::TooLarge);
        }
    };
    thread::Builder::new().stack_size(kib * 1024).spawn(list).unwrap().join().unwrap();
}

fn fits(case: &str, kib: usize) -> bool {
    let mut child = Command::new(env::current_exe().unwrap());
    child.args(["client::stack::the_manuals_stack_size_is_enough", "--exact"]);
    let output = child.env(TRIAL, format!("{case} {kib}")).output().unwrap();
    String::from_utf8_lossy(&output.stdout).contains(" 1 passed")
}

#[test]
fn the_manuals_stack_size_is_enough() {
    if let Ok(trial) = env::var(TRIAL) {
        let (case, kib) = trial.split_once(' ').unwrap();
        return list_on_stack(case, kib.parse().unwrap());
    }
    let (before, _) =
        include_str!("../../../docs/settings.md").split_once(" KiB of stack").unwrap();
    let kib = before.rsplit([' ', '*', '\n']).next().unwrap().parse().unwrap();
    for case in CASES {
        assert!(fits(case, kib), "{case}");
    }
}

#[test]
#[ignore = "a measurement"]
fn measure_the_smallest_stack() {
    for case in CASES {
        let smallest = (16..=1024).step_by(8).find(|kib| fits(case, *kib));
        println!("{case}: {} KiB", smallest.unwrap());
    }
}
