//! Each format, and that the server's text stays text in it.

use keycard_client::testing::Fault;
use serde_json::{Value, json};

use crate::support::command::*;
use crate::support::*;

fn page_of(emails: &[&str]) -> Fault {
    let mut body = page_json(&vec!["u"; emails.len()], None);
    for (index, email) in emails.iter().enumerate() {
        body["items"][index]["email"] = json!(email);
    }
    ok(&body)
}

#[test]
fn json_and_json_lines_hold_what_the_library_gives() {
    for count in [1, 250] {
        let server = server(count);
        let users = server.client().users("acme").iter().map(|user| json!(user.unwrap()));
        let expected: Vec<Value> = users.collect();
        let array = run(&server, "list acme --format json");
        assert_eq!(serde_json::from_str::<Vec<Value>>(&array.out).unwrap(), expected);
        let lines = run(&server, "list acme --format jsonl");
        let parsed = lines.out.lines().map(|line| serde_json::from_str(line).unwrap());
        assert_eq!(parsed.collect::<Vec<Value>>(), expected);
        assert_eq!((array.code, lines.code), (0, 0));
        assert_eq!(array.err + &lines.err, "");
    }
    assert_eq!(run(&server(1), "list acme --role viewer --format json").out, "[]\n");
}

#[test]
fn csv_has_a_header_even_for_no_users() {
    let header = "id,role,status,created_at,updated_at,source,email\n";
    assert_eq!(run(&server(1), "list acme --role viewer --format csv").out, header);
    let row = "user-0000001,org_admin,active,2024-01-02T09:30:00.000Z,2024-01-05T09:30:00.000Z,\
               https://id.example.com,ada.1@example.com\n";
    assert_eq!(run(&server(1), "list acme --format csv").out, [header, row].concat());
}

#[test]
fn the_table_is_aligned_across_pages() {
    let out = run(&server(250), "list acme").out;
    let column = out.find("STATUS").unwrap();
    for line in out.lines().skip(1) {
        assert!(["active ", "disabled "].iter().any(|word| line[column..].starts_with(word)));
    }
    assert_eq!(out.lines().count(), 251);
}

#[test]
fn the_servers_text_stays_text() {
    let nasty = "a\u{1b}[2J\u{9b}\u{7f}\u{202e}\n\",b";
    for format in ["table", "json", "jsonl", "csv"] {
        let server = scripted([page_of(&[nasty])]);
        let out = run(&server, &format!("list acme --format {format}")).out;
        assert!(!out.contains(|c: char| c == '\u{202e}' || c.is_control() && c != '\n'), "{out:?}");
        match format {
            "jsonl" => assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["email"], nasty),
            "json" => assert_eq!(serde_json::from_str::<Value>(&out).unwrap()[0]["email"], nasty),
            _ => assert_eq!(out.lines().count(), 2, "{out}"),
        }
    }
}

#[test]
fn a_csv_cell_is_never_a_formula() {
    let server = scripted([page_of(&["=1+1", "+1", "-1", "@SUM(A1)", " =1", "a=1"])]);
    let out = run(&server, "list acme --format csv").out;
    let cells: Vec<_> = out.lines().skip(1).map(|line| line.rsplit(',').next().unwrap()).collect();
    assert_eq!(cells, ["'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", "a=1"]);
}

#[test]
fn a_csv_has_no_formula_even_if_it_is_split_at_semicolons() {
    let texts = ["x;=1+1;", "x; +1", "x,;\"=1\"", ";;@a;\t-1", "Sales;EMEA"];
    let out = run(&scripted([page_of(&texts)]), "list acme --format csv").out;
    let groups = json!([{ "id": "g", "identifier": "g", "name": "x;=1+1;" }, { "id": "g", "identifier": "g", "name": "=2" }]);
    let server = scripted([Fault::none(), Fault::user_field(0, "groups", groups.to_string())]);
    let out = out + &run(&server, "zone acme --expand groups --format csv").out;
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.delimiter(b';').flexible(true).from_reader(out.as_bytes());
    for row in reader.into_records() {
        let is_formula = |cell: &str| cell.trim().starts_with(['=', '+', '-', '@']);
        assert!(!row.unwrap().iter().any(is_formula), "{out}");
    }
    assert!(out.contains(",x;'=1+1;\n") && out.contains(",Sales;EMEA\n"), "{out}");
}

#[test]
fn bom_starts_a_csv_once() {
    for users in [1, 2500] {
        let out = run(&server(users), "list a --role viewer --format csv --bom").out;
        assert!(out.starts_with("\u{feff}id,") && out.matches('\u{feff}').count() == 1);
    }
}
