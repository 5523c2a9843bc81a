//! Apart from a heading and the titles above it, each line is either checked or named in a message.

use fastrand::Rng;

use super::sheet::ann_bo_and_lee;
use crate::support::addresses::*;

/// A file in which everyone is checked, and is gone.
struct Good {
    /// The titles and the heading.
    top: Vec<String>,
    people: Vec<String>,
    /// A person's line, with `{}` for the address.
    form: String,
    /// Whether `--email-column` can name the addresses.
    has_column: bool,
}

fn list(rng: &mut Rng) -> Good {
    let top = pick(rng, &["", "", "Email", "Leavers\n=======\n\nWork email:", "-----"]);
    let forms = ["{}", "- {}", "\"{}\"", "{};", "Jo Wu <{}>", "Jo Wu ({})", "Jo Wu,{},IT", "7\t{}"];
    let form = pick(rng, &forms).to_owned();
    let has_column = top == "Email" && form == "{}";
    Good::new(rng, top, form, has_column)
}

fn sheet(rng: &mut Rng) -> Good {
    let mut columns = vec![("Email", "{}"), ("Name", "Jo Wu")];
    columns.extend([("Dept", "IT"), ("No", "7"), ("Notes", "")].into_iter().filter(|_| rng.bool()));
    rng.shuffle(&mut columns);
    let (header, form): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    let separator = pick(rng, &[",", ";", "\t", " | "]);
    let titles = pick(rng, &["", "", "Leavers\n\n", "Run by: bo@example.com\n"]);
    Good::new(rng, &(titles.to_owned() + &header.join(separator)), form.join(separator), true)
}

impl Good {
    fn new(rng: &mut Rng, top: &str, form: String, has_column: bool) -> Self {
        let person = |number| form.replace("{}", &format!("gone{number}@example.com"));
        let people = (0..rng.usize(2..9)).map(person).collect();
        Self { top: top.lines().map(String::from).collect(), people, form, has_column }
    }
}

/// Returns the line of someone whom the file does not let the command check.
fn unchecked(rng: &mut Rng, form: &str) -> String {
    let names = ["Bob Ray", "Ray, Bob", "Dr. Zoë O'Hara", "李雷", "Maillard", "Bob Ray (no email)"];
    let logins = ["bray", "bob.ray", r"CORP\bray", "bray01", "@bob", "10442"];
    let private = ["bob84@mail.example", "Bob.Ray@home.example", "bo@home.example"];
    let kind = rng.choice([&names[..], &logins, &private]).unwrap();
    pick(rng, &["{}", form, form]).replace("{}", pick(rng, kind))
}

#[test]
fn a_name_a_login_or_a_private_address_on_any_line_is_named_and_fails_the_check() {
    let server = ann_bo_and_lee();
    let mut codes = std::collections::BTreeSet::new();
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let good = if rng.bool() { list(rng) } else { sheet(rng) };
        let column = (good.has_column && rng.bool()).then_some("Email");
        let mut lines = [good.top.clone(), good.people].concat();
        let ending = pick(rng, &["\n", "\r\n"]);
        let run = |lines: &[String], flags| {
            check_column(&server, lines.join(ending).as_bytes(), column, flags)
        };
        let passed = run(&lines, "--fail-if-found");
        assert_eq!(passed.code, 0, "{seed}: {lines:#?}\n{}", passed.err);

        let at = rng.usize(good.top.len()..=lines.len());
        lines.insert(at, unchecked(rng, &good.form));
        let [plain, checked] = ["", "--fail-if-found"].map(|flags| run(&lines, flags));
        for done in [&plain, &checked] {
            let is_named =
                [",", " "].iter().any(|end| done.err.contains(&format!("line {}{end}", at + 1)));
            assert!(is_named, "{seed}, {column:?}: {lines:#?}\n{}", done.err);
        }
        assert!(matches!(checked.code, 1 | 2), "{seed}: {lines:#?}\n{}", checked.err);
        codes.insert(plain.code);
    }
    assert_eq!(codes.len(), 3, "a line should be named by a warning, a failure and a refusal");
}
