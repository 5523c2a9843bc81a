//! Each failure of the command names its step and a remedy, in the command's own terms.

use keycard_client::testing::{FakeServer, Fault};
use rcgen::{BasicConstraints, CertificateParams, IsCa, KeyPair};

use crate::support::command::*;
use crate::support::relay::{Authority, TlsFront, listen};
use crate::support::*;

#[track_caller]
fn assert_advises(failed: &Run, code: i32, words: &[&str]) {
    failed.assert(code, words);
    let methods = ":: max_re read_as page_size request_id api_key root_certificates allow_insecure zone_users";
    assert!(!methods.split(' ').any(|method| failed.err.contains(method)), "{}", failed.err);
}

#[test]
fn a_reply_that_fails_names_the_step_and_the_flag() {
    let html =
        format!("<!doctype html><style>{}</style><title>Access denied</title>", " p{}".repeat(99));
    let swarm = format!("[{}0]", "{},".repeat(300_000));
    let told_to_wait =
        Fault::reply(403, "").header("x-should-retry", "true").header("Retry-After", "100");
    let (lookup, list) = (0, 1);
    for (step, fault, flags, words) in [
        (lookup, Fault::status(403), "", &["look up the organization", "keycard-users list"][..]),
        (list, Fault::status(403), "", &["list the zone's users", "may list users"]),
        (list, Fault::reply(403, html), "", &["HTML page", "\"Access denied\"", "firewall"]),
        (lookup, Fault::status(401), "", &["KEYCARD_API_API_KEY"]),
        (lookup, Fault::status(404), "", &["ID or label"]),
        (list, Fault::stall(), " --timeout 1", &["--timeout", "--page-size"]),
        (list, Fault::status(504), "", &["--timeout", "--page-size"]),
        (list, told_to_wait, "", &["--max-retry-after"]),
        (list, Fault::status(414), "", &["fewer values"]),
        (list, Fault::status(429), "", &["--max-retries"]),
        (list, Fault::none(), " --after old", &["cursor", "start over"]),
        (list, Fault::disconnect(), "", &["check the network"]),
        (list, Fault::status(302), "", &["base URL"]),
        (list, Fault::reply(200, "<html>"), "", &["portal"]),
        (list, Fault::reply(200, swarm), "", &["--page-size"]),
        (list, Fault::user_field(1, "email", "7"), "", &["user-0000002", "--keep-going"]),
    ] {
        let server = scripted(vec![Fault::none(); step].into_iter().chain([fault]));
        assert_advises(&run(&server, &format!("zone a --max-retries 0{flags}")), 1, words);
    }
}

#[test]
fn a_zone_with_pagination_disabled_is_a_matter_for_keycard() {
    let server = server(250);
    server.script([Fault::none(), Fault::paging_off()]);
    assert_advises(&run(&server, "zone a"), 1, &["ask Keycard to enable pagination"]);
}

#[test]
fn a_sorted_list_that_shifts_is_to_be_sorted_afterwards() {
    let server = server(250);
    server.script([Fault::none(), Fault::none(), Fault::repeat_users(1)]);
    let failed = run(&server, "zone a --sort authenticated_at");
    assert_advises(&failed, 1, &["authenticated_at", "default order and sort afterwards"]);
}

#[test]
fn a_setting_that_is_refused_is_named_as_the_user_gave_it() {
    let server = server(3);
    assert_advises(&run(&server, "list a --request-id 42"), 2, &["UUID"]);
    let mut half = command(&server, "list a");
    let half = finish(half.env("KEYCARD_API_CLIENT_ID", FakeServer::CLIENT_ID));
    assert_advises(&half, 1, &["set KEYCARD_API_CLIENT_SECRET, or unset KEYCARD_API_CLIENT_ID"]);
    assert!(!half.err.contains("API_KEY"), "{}", half.err);

    // With a proxy on loopback, nothing could leave the machine even if the guard failed.
    let mut insecure = command(&server, "list a --base-url http://keycard.test");
    let proxy = server.url();
    assert_advises(&finish(insecure.env("HTTP_PROXY", proxy)), 2, &["https://"]);
    assert!(server.requests().is_empty());
}

#[test]
fn a_missing_token_route_blames_the_base_url_and_not_the_credentials() {
    let server = scripted([Fault::status(404)]);
    let mut list = command(&server, "list a");
    list.env("KEYCARD_API_CLIENT_ID", FakeServer::CLIENT_ID);
    let failed = finish(list.env("KEYCARD_API_CLIENT_SECRET", FakeServer::CLIENT_SECRET));
    assert_advises(&failed, 1, &["the token request failed", "check the base URL"]);
    assert!(!failed.err.contains("KEYCARD_API_CLIENT_ID"), "{}", failed.err);
}

#[test]
fn a_certificate_that_is_refused_says_what_it_needs() {
    let (server, key) = (server(3), KeyPair::generate().unwrap());
    let mut params = CertificateParams::new(["127.0.0.1".to_owned()]).unwrap();
    params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    let marked_as_ca = params.self_signed(&key).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let roots = folder.path().join("roots.pem");
    std::fs::write(&roots, marked_as_ca.pem()).unwrap();
    for (front, words) in [
        (TlsFront::start(&server, &marked_as_ca, &key), ["CA:FALSE", "separate CA"]),
        (Authority::new("a").front(&server, "127.0.0.1", 4000), ["private CA", "SSL_CERT_FILE"]),
    ] {
        let mut list = command(&server, &format!("list a --base-url https://{}", front.address));
        let failed = finish(list.env("SSL_CERT_FILE", &roots));
        assert_advises(&failed, 1, &words);
        assert!(!failed.err.contains("OtherError"), "{}", failed.err);
    }
}

#[test]
fn an_omitted_intermediate_certificate_is_named() {
    let (server, root, folder) = (server(3), Authority::new("ours"), tempfile::tempdir().unwrap());
    let roots = folder.path().join("roots.pem");
    std::fs::write(&roots, root.pem()).unwrap();
    let front = root.intermediate().front(&server, "127.0.0.1", 4000);
    let mut list = command(&server, &format!("list a --base-url https://{}", front.address));
    assert_advises(&finish(list.env("SSL_CERT_FILE", &roots)), 1, &["intermediate certificate"]);
}

#[test]
fn a_connection_that_is_never_made_points_to_the_network_and_not_to_the_page_size() {
    let silent = listen(|_, mut stream| std::io::copy(&mut stream, &mut std::io::sink()).map(drop));
    let flags = format!("--base-url https://{silent} --timeout 0.5 --max-retries 0");
    let failed = run(&server(0), &format!("list a {flags}"));
    assert_advises(&failed, 1, &["no connection was made", "firewall", "--timeout"]);
    assert!(!failed.err.contains("--page-size"), "{}", failed.err);
}

#[test]
fn a_retry_is_reported_with_its_request_id() {
    let server = scripted([Fault::status(503).header("Retry-After", "0")]);
    let retried = run(&server, &format!("list a --verbose --request-id {REQUEST_ID}"));
    let line = retried.err.lines().find(|line| line.contains("retrying in")).unwrap();
    assert!(line.ends_with(&format!("(request ID {REQUEST_ID})")), "{line}");
}

#[test]
fn a_key_from_a_windows_file_works_and_stays_hidden() {
    let key = FakeServer::API_KEY;
    let server = scripted([Fault::user_field(0, "created_at", format!("{key:?}"))]);
    let mut list = command(&server, "list a --keep-going");
    let passed = finish(list.env("KEYCARD_API_API_KEY", format!("\u{feff}{key}\r")));
    assert_eq!(numbers(&passed.out), [2, 3]);
    assert!(!passed.err.contains(key), "{}", passed.err);
}

#[test]
fn only_a_request_with_no_cursor_gets_the_advice_about_routes() {
    for (line, served, words) in [
        ("list a", 0, "keycard-users zone"),
        ("zone a", 1, "keycard-users list"),
        ("zone a --after x", 0, "ID or label"),
        ("items organizations/a/users", 0, "check the path"),
        ("list a", 1, "start over"),
        ("list a --before x", 0, "start over"),
        ("zone a", 2, "start over"),
        ("zone a --after x", 1, "start over"),
        ("items organizations/a/users", 1, "start over"),
    ] {
        for status in [404, 410] {
            let server = server(250);
            server.script(vec![Fault::none(); served].into_iter().chain([Fault::status(status)]));
            let failed = run(&server, line);
            assert_advises(&failed, 1, &[words]);
            assert_eq!(failed.err.contains("may have expired"), words == "start over", "{line}");
            assert!(!failed.err.contains("resume"), "{}", failed.err);
        }
    }
}

#[test]
fn a_slow_reply_names_no_count_only_where_the_count_was_asked_for() {
    let items = "items zones/fake-zone/users";
    for (line, served, is_named) in [
        ("zone a", 1, true),
        (items, 0, true),
        ("zone a", 0, false),
        ("zone a --no-count", 1, false),
        (&format!("{items} --no-count"), 0, false),
        ("list a", 0, false),
        ("items organizations/a/users", 0, false),
    ] {
        for fault in [Fault::stall(), Fault::status(504)] {
            let server = scripted(vec![Fault::none(); served].into_iter().chain([fault]));
            let failed = run(&server, &format!("{line} --max-retries 0 --timeout 1"));
            assert_eq!(
                (failed.code, failed.err.contains("--no-count")),
                (1, is_named),
                "{}",
                failed.err
            );
        }
    }
}

#[test]
fn a_list_that_is_short_or_shifts_gets_advice_in_the_commands_own_words() {
    for (line, served, fault, words) in [
        ("zone a", 1, Fault::end_early(), "list again from the start; only if"),
        (
            "items zones/fake-zone/users?sort=email",
            0,
            Fault::end_early(),
            "sort afterwards; only if",
        ),
        ("list a", 1, Fault::repeat_users(1), "list again from the start ("),
    ] {
        let server = server(250);
        server.script(vec![Fault::none(); served].into_iter().chain([fault]));
        let failed = run(&server, line);
        assert_advises(&failed, 1, &[words]);
        assert!(!failed.err.contains("without_count"), "{}", failed.err);
    }
}
