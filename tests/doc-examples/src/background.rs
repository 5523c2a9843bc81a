//! The recipe with a background thread keeps its last good list, tells its age, and exits promptly.

use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Child, Output, Stdio};
use std::time::Duration;
use std::{fs, thread};

use keycard_client::testing::{FakeServer, Fault};
use serde_json::{Value, json};

use crate::example_command;

pub fn check(number: usize) {
    a_failed_refresh_keeps_the_last_good_list(number);
    it_says_so_if_it_has_no_list_and_exits_during_any_wait(number);
    it_exits_during_a_connect(number);
    println!("the background recipe ... ok");
}

fn a_failed_refresh_keeps_the_last_good_list(number: usize) {
    let server: FakeServer = FakeServer::start(250).unwrap();
    let mut one_user: Value = server.client().get("/zones/fake-zone/users").send().unwrap();
    one_user["items"].as_array_mut().unwrap().truncate(1);
    let mut page = |count: Value| {
        one_user["pagination"] = json!({ "total_count": count });
        Fault::reply(200, one_user.to_string())
    };
    let empty: Value = json!({ "items": [], "pagination": { "total_count": 0 } });
    // Each refresh looks up the organization, and then meets these faults.
    let refreshes: [(Vec<Fault>, Option<&str>); 8] = [
        (vec![page(json!(1))], None),
        (vec![Fault::none(); 3], None),
        (vec![Fault::none(), Fault::status(403)], Some("HTTP 403")),
        (vec![Fault::end_early(), Fault::none(), Fault::none(), Fault::none()], None),
        (vec![Fault::end_early(); 2], Some("the list is incomplete")),
        (vec![page(Value::Null)], Some("no usable count")),
        (vec![Fault::reply(200, empty.to_string())], Some("the zone has no users")),
        (vec![Fault::none(), Fault::stall()], Some("shut down")),
    ];
    let mut script: Vec<Fault> = vec![Fault::none()];
    for (faults, _) in &refreshes {
        script.push(Fault::none());
        script.extend_from_slice(faults);
    }
    let requests: usize = server.requests().len() + script.len();
    server.script(script);

    let mut program = Program::start(number, server.url());
    eventually(|| server.requests().len() == requests);
    eventually(|| !program.ask().contains("as of 0 s"));
    let answer: String = program.ask();
    let age: &str = answer.split(' ').nth(4).unwrap();
    assert!(age.parse::<u64>().unwrap() >= 1, "{answer}");
    let sample: String = format!("```text\n{}```", answer.replace(&format!("of {age}"), "of 0"));
    assert!(include_str!("../../../docs/recipes.md").contains(&sample), "{sample}");

    let stderr: String = program.exit();
    let failures: Vec<&str> = refreshes.iter().filter_map(|(_, failure)| *failure).collect();
    assert_eq!(stderr.lines().count(), failures.len(), "{stderr}");
    assert!(stderr.lines().zip(failures).all(|(line, words)| line.contains(words)), "{stderr}");
}

fn it_says_so_if_it_has_no_list_and_exits_during_any_wait(number: usize) {
    for wait in [Fault::stall(), Fault::drip(), Fault::status(429).header("Retry-After", "60")] {
        let server: FakeServer = FakeServer::start(250).unwrap();
        server.script([Fault::none(), Fault::none(), wait]);
        let mut program = Program::start(number, server.url());
        eventually(|| server.requests().len() == 3);
        assert_eq!(program.ask(), "no list has arrived yet\n");
        assert!(program.exit().contains("shut down"));
    }
}

fn it_exits_during_a_connect(number: usize) {
    // A listener whose backlog is full drops every packet.
    let listener: TcpListener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address: SocketAddr = listener.local_addr().unwrap();
    while TcpStream::connect_timeout(&address, Duration::from_millis(500)).is_ok() {}
    let program = Program::start(number, &format!("http://{address}"));
    // Linux lists each socket with its peer's port, followed by its state. 02 is `SYN_SENT`.
    let connecting: String = format!(":{:04X} 02 ", address.port());
    eventually(|| fs::read_to_string("/proc/net/tcp").unwrap().contains(&connecting));
    program.exit();
}

struct Program(Child);

impl Program {
    fn start(number: usize, base_url: &str) -> Self {
        let mut command = example_command(number, base_url);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(command.spawn().unwrap())
    }

    fn ask(&mut self) -> String {
        self.0.stdin.as_mut().unwrap().write_all(b"\n").unwrap();
        let mut answer = String::new();
        BufReader::new(self.0.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
        answer
    }

    /// Ends the program's input, and returns its stderr.
    fn exit(mut self) -> String {
        drop(self.0.stdin.take());
        eventually(|| self.0.try_wait().unwrap().is_some());
        let output: Output = self.0.wait_with_output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stderr).unwrap()
    }
}

/// Gives up well before the client's own timeout of a minute could end a wait.
#[track_caller]
fn eventually(mut condition: impl FnMut() -> bool) {
    assert!((0..4000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        condition()
    }));
}
