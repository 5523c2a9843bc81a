//! The recipe for a mirror removes only users who are gone, and changes nothing after a failure.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use keycard_client::testing::FakeServer;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::changing_zone::{Lookup, Reader, Zone, page};
use crate::{EXAMPLES, Outcome, example_command, run_in};

pub fn check() {
    let server: FakeServer = FakeServer::start(500).unwrap();
    let request = server.client().zone_users(FakeServer::ZONE_ID);
    let everyone: Vec<Value> = request.read_as().fetch_all().unwrap();

    it_prints_its_sample();
    it_removes_those_who_left_and_keeps_those_who_were_skipped(&everyone);
    it_tells_an_old_account_from_a_new_one_with_its_address(&everyone);
    it_refuses_a_mass_removal(&everyone);
    it_changes_nothing_after_a_lookup_that_proves_nothing(&everyone);
    it_changes_nothing_after_any_other_failure(&everyone);
    it_reports_a_removal_until_both_the_report_and_the_copy_are_written(&everyone);
    println!("the mirror recipe ... ok");
}

struct Mirror(TempDir);

impl Mirror {
    /// Runs the recipe for the first time.
    fn of(users: &[Value]) -> Self {
        let mirror = Self(tempfile::tempdir().unwrap());
        assert_eq!(mirror.sync(Zone::new(users)).1, 0);
        assert_eq!(mirror.ids(), ids(users));
        mirror
    }

    fn run(&self, url: &str) -> Outcome {
        run_in(self.0.path(), &mut command(url))
    }

    /// Returns how many users were reported as removed, and how many lookups that took.
    #[track_caller]
    fn sync(&self, zone: Zone) -> (usize, usize) {
        let (url, zone) = zone.serve();
        let outcome: Outcome = self.run(&url);
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        (outcome.stdout.matches("removed ").count(), zone.lock().unwrap().lookups)
    }

    #[track_caller]
    fn assert_refuses(&self, zone: Zone, words: &str) {
        let before: String = self.text();
        let outcome: Outcome = self.run(&zone.serve().0);
        assert_eq!((outcome.status, &*outcome.stdout), (Some(1), ""), "{words}");
        assert!(outcome.stderr.contains(words), "no {words:?} in: {}", outcome.stderr);
        assert!(self.text() == before, "{words}");
    }

    fn text(&self) -> String {
        fs::read_to_string(self.0.path().join("mirror.json")).unwrap()
    }

    fn ids(&self) -> BTreeSet<String> {
        let stored: Value = serde_json::from_str(&self.text()).unwrap();
        stored[1].as_object().unwrap().keys().cloned().collect()
    }
}

fn command(url: &str) -> Command {
    let number = EXAMPLES.iter().position(|example| example.code.contains("mirror.json"));
    example_command(number.unwrap(), url)
}

fn ids(users: &[Value]) -> BTreeSet<String> {
    users.iter().map(|user| user["id"].as_str().unwrap().to_owned()).collect()
}

fn it_prints_its_sample() {
    let mirror = Mirror(tempfile::tempdir().unwrap());
    assert_eq!(mirror.run(FakeServer::start(251).unwrap().url()).stdout, "251 users\n");
    let printed: String = mirror.run(FakeServer::start(250).unwrap().url()).stdout;
    let sample: String = format!("```text\n{printed}```");
    assert!(include_str!("../../../docs/recipes.md").contains(&sample), "{sample}");
}

fn it_removes_those_who_left_and_keeps_those_who_were_skipped(everyone: &[Value]) {
    let mirror = Mirror::of(&everyone[..450]);
    assert_eq!(mirror.sync(Zone::new(everyone)), (0, 0), "nobody is missing");
    assert_eq!(mirror.ids(), ids(everyone));
    assert!(mirror.text().contains(r#""status":"disabled""#));

    // 30 users leave during the listing, so it skips 30 others, and its count still confirms it.
    let mut users: Vec<Value> = everyone[..475].to_vec();
    let (url, _) = Zone { leaving: 0..30, ..Zone::new(&users) }.serve();
    let client = keycard_client::Client::builder().base_url(url).api_key("key").build().unwrap();
    assert_eq!(client.zone_users("z").require_count().fetch_all().unwrap().len(), 445);
    // If the first listed user is among them, nothing can be confirmed until the next run.
    mirror.assert_refuses(Zone { leaving: 0..30, ..Zone::new(&users) }, "missed a listed user");

    assert_eq!(mirror.sync(Zone { leaving: 1..31, ..Zone::new(&users) }), (25, 3));
    assert_eq!(mirror.ids(), ids(&users), "the 25 who left earlier go, and nobody else");
    users.drain(1..31);
    assert_eq!(mirror.sync(Zone::new(&users)), (30, 2));
    assert_eq!(mirror.ids(), ids(&users));
}

fn it_tells_an_old_account_from_a_new_one_with_its_address(everyone: &[Value]) {
    let mirror = Mirror::of(&everyone[..3]);
    let mut users: Vec<Value> = everyone[..3].to_vec();
    users[1]["id"] = json!("made-again");
    let printed: String = mirror.run(&Zone::new(&users).serve().0).stdout;
    assert_eq!(printed, "removed user-0000002 (bo.2@example.com)\n3 users\n");
    assert_eq!(mirror.ids(), ids(&users));
}

fn it_refuses_a_mass_removal(everyone: &[Value]) {
    let mirror = Mirror::of(&everyone[..250]);
    mirror.assert_refuses(Zone::new(&everyone[..2]), "248 users are missing");
    mirror.assert_refuses(Zone::new(&everyone[..199]), "raise the limit");
    // Those who join do not make up for those who leave.
    mirror.assert_refuses(Zone::new(&everyone[51..350]), "51 users are missing");
    assert_eq!(mirror.sync(Zone::new(&everyone[..200])).0, 50);
    Mirror::of(everyone).assert_refuses(Zone::new(&everyone[51..]), "51 users are missing");

    let small = Mirror::of(&everyone[..40]);
    small.assert_refuses(Zone::new(&everyone[..3]), "37 users are missing");
    small.assert_refuses(Zone::new(&everyone[..31]), "9 users are missing");
    assert_eq!(small.sync(Zone::new(&everyone[..32])).0, 8);
}

fn it_changes_nothing_after_a_lookup_that_proves_nothing(everyone: &[Value]) {
    let mirror = Mirror::of(everyone);
    let skipping = || Zone { leaving: 1..31, ..Zone::new(everyone) };
    let partial_readers: [Reader; 4] =
        [|_| &[], |ids| &ids[..1], |ids| &ids[ids.len() - 1..], |ids| &ids[..10]];
    for reads in partial_readers {
        mirror.assert_refuses(Zone { reads, ..skipping() }, "missed a listed user");
    }
    let failures: [(Lookup, &str); 4] = [
        (|_| (403, json!({})), "HTTP 403"),
        // The second batch is the smaller one, so the first has succeeded by then.
        (|found| if found.len() < 22 { (400, json!({})) } else { page(found) }, "HTTP 400"),
        (|found| (200, json!({ "items": found[1..], "pagination": {} })), "no usable count"),
        (
            |found| {
                let ends: [&Value; 2] = [&found[0], &found[found.len() - 1]];
                (200, json!({ "items": ends, "pagination": { "total_count": found.len() } }))
            },
            "the list is incomplete",
        ),
    ];
    for (lookup, words) in failures {
        mirror.assert_refuses(Zone { lookup, ..skipping() }, words);
    }
}

fn it_changes_nothing_after_any_other_failure(everyone: &[Value]) {
    let mirror = Mirror::of(&everyone[..5]);
    mirror.assert_refuses(Zone::new(&[]), "the zone has no users");
    let mut strangers: Vec<Value> = everyone[5..9].to_vec();
    strangers.iter_mut().for_each(|user| user["zone_id"] = json!("other"));
    mirror.assert_refuses(Zone::new(&strangers), "a different zone");
    mirror.assert_refuses(Zone::new(&everyone[..1]), "only one user is left");
    assert_eq!(Mirror::of(&everyone[..1]).sync(Zone::new(&everyone[..1])), (0, 0));

    for damaged in ["", &mirror.text()[..100], "{}"] {
        fs::write(mirror.0.path().join("mirror.json"), damaged).unwrap();
        mirror.assert_refuses(Zone::new(&everyone[..4]), "cannot use mirror.json");
    }
}

fn it_reports_a_removal_until_both_the_report_and_the_copy_are_written(everyone: &[Value]) {
    let mirror = Mirror::of(&everyone[..5]);
    let (url, _) = Zone::new(&everyone[..4]).serve();

    let full: File = File::create("/dev/full").unwrap();
    let unreported: Outcome = run_in(mirror.0.path(), command(&url).stdout(full));
    assert_eq!((unreported.status, mirror.ids().len()), (Some(1), 5), "{}", unreported.stderr);

    let obstacle: PathBuf = mirror.0.path().join("mirror.json.tmp");
    fs::create_dir(&obstacle).unwrap();
    let unsaved: Outcome = mirror.run(&url);
    assert!(unsaved.stderr.contains("cannot write mirror.json"), "{}", unsaved.stderr);
    assert_eq!((unsaved.status, mirror.ids().len()), (Some(1), 5));

    fs::remove_dir(obstacle).unwrap();
    assert!(mirror.run(&url).stdout.starts_with("removed user-0000005 "));
    assert_eq!(mirror.ids(), ids(&everyone[..4]));
}
