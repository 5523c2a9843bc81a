//! Chooses a route and an exit status from the verdicts. It does no I/O.

use super::problem::{Checked, Problem};

pub struct Verdict {
    /// What cannot be relied on if the check differs or fails.
    pub subject: &'static str,
    pub result: Checked,
}

/// What the checks of one route add up to. No check is `ok` unless users came.
enum State {
    Unreadable,
    /// It holds the subjects of the checks that differ or failed.
    Unreliable(String),
    Works,
}

const USE_OLDER: &str = "`client.users` or `keycard-users list ORG`";
const NO_COUNT: &str = "It has no count, so a truncated list can go unnoticed.";

pub fn is_success(older: &[Verdict], zone: &[Verdict]) -> bool {
    let all = || older.iter().chain(zone);
    all().any(|verdict| verdict.result.is_ok()) && !all().any(is_wrong)
}

/// Returns the conclusion's lines.
pub fn conclude(older: &[Verdict], zone: &[Verdict], has_seen_admin: bool) -> Vec<String> {
    let problems: Vec<&Problem> =
        older.iter().chain(zone).filter_map(|verdict| verdict.result.as_ref().err()).collect();
    let mut lines: Vec<String> = choose_route(state(older), state(zone), &problems);

    let unchecked: usize =
        problems.iter().filter(|it| matches!(it, Problem::CannotTell(_))).count();
    if unchecked > 0 {
        lines
            .push(format!("{unchecked} of the {} checks could not run.", older.len() + zone.len()));
    }
    if !has_seen_admin && !matches!(state(zone), State::Unreadable) {
        let advice: &str = "check that name before you look for admins";
        lines.push(format!("Nobody was seen to hold `platform/admin`, so {advice}."));
    }
    if problems.iter().any(|it| matches!(it, Problem::Failed { is_temporary: true, .. })) {
        lines.push("A failure may be temporary, so run this again.".to_owned());
    } else if problems
        .iter()
        .any(|it| matches!(it, Problem::Differs { may_be_temporary: true, .. }))
    {
        lines.push(
            "Someone who joined or left could explain a difference, so run this again.".into(),
        );
    }
    lines
}

fn choose_route(older: State, zone: State, problems: &[&Problem]) -> Vec<String> {
    match (zone, older) {
        (State::Works, older) => {
            let next: &str = "Next, run `keycard-users zone ORG --strict` to list everyone.";
            let mut lines: Vec<String> = vec![format!(
                "The zone route works for an audit, as far as it was checked. {next}"
            )];
            lines.extend(shortcoming_of_older(&older));
            lines
        }
        (State::Unreliable(subjects), older) => vec![
            format!("The zone route can be read, but do not rely on {subjects}."),
            shortcoming_of_older(&older).unwrap_or_else(|| {
                format!("The older route works, so {USE_OLDER} is an alternative. {NO_COUNT}")
            }),
        ],
        (State::Unreadable, State::Works) => vec![
            format!("Only the older route works, so use {USE_OLDER}. {NO_COUNT}"),
            format!("The zone route did not work. {}", first_remedy(problems)),
        ],
        (State::Unreadable, State::Unreliable(subjects)) => vec![
            format!("Only the older route can be read, with {USE_OLDER}. {NO_COUNT}"),
            format!("If you use it, do not rely on {subjects}."),
        ],
        (State::Unreadable, State::Unreadable) => vec![format!(
            "Nothing was checked, because neither route gave any users. {}",
            first_remedy(problems)
        )],
    }
}

fn shortcoming_of_older(older: &State) -> Option<String> {
    match older {
        State::Unreadable => Some("The older route did not work.".to_owned()),
        State::Unreliable(subjects) => {
            Some(format!("On the older route, do not rely on {subjects}."))
        }
        State::Works => None,
    }
}

/// A service may answer with a 404 or an empty list if the credentials lack access.
fn first_remedy(problems: &[&Problem]) -> &'static str {
    let advice = problems.iter().find_map(|problem| match problem {
        Problem::Failed { advice, .. } => Some(*advice),
        _ => None,
    });
    advice.unwrap_or("Ask an Admin if the credentials have access. If they do, ask Keycard.")
}

fn state(route: &[Verdict]) -> State {
    if !route.iter().any(|verdict| verdict.result.is_ok()) {
        return State::Unreadable;
    }
    let subjects: Vec<&str> = route.iter().filter(|it| is_wrong(it)).map(|it| it.subject).collect();
    match &subjects[..] {
        [] => State::Works,
        [only] => State::Unreliable((*only).to_owned()),
        [others @ .., last] => State::Unreliable(format!("{} or {last}", others.join(", "))),
    }
}

fn is_wrong(verdict: &Verdict) -> bool {
    matches!(verdict.result, Err(Problem::Differs { .. } | Problem::Failed { .. }))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A letter is the first of its verdict. A capital is a difference or failure that may pass.
    fn verdicts(letters: &str) -> Vec<Verdict> {
        let verdict = |(letter, subject): (char, &'static str)| {
            let (text, is_temporary) = (String::new(), letter.is_uppercase());
            let result = match letter.to_ascii_lowercase() {
                'o' => Ok(text),
                'd' => Err(Problem::Differs { detail: text, may_be_temporary: is_temporary }),
                'f' => Err(Problem::Failed { error: text, advice: "Fix it.", is_temporary }),
                _ => Err(Problem::CannotTell("")),
            };
            Verdict { subject, result }
        };
        letters.chars().zip(["A", "B", "C"]).map(verdict).collect()
    }

    #[test]
    fn each_set_of_verdicts_has_its_lines_and_status() {
        const ZONE: &str = "The zone route works for an audit";
        const NO_OLDER: &str = "The older route did not work.";
        const OLDER: &str = "Only the older route works, so use `client.users`";
        const NOTHING: &str = "Nothing was checked";
        let cases: [(&str, &str, bool, &[&str]); 16] = [
            ("ooo", "ooo", true, &[ZONE]),
            ("oco", "ooc", true, &[ZONE, "2 of the 6 checks could not run."]),
            ("dcc", "ooo", false, &[ZONE, NO_OLDER, "2 of"]),
            ("ccc", "ooo", true, &[ZONE, NO_OLDER, "3 of"]),
            ("ofo", "ooo", false, &[ZONE, "On the older route, do not rely on B."]),
            (
                "oFD",
                "ooo",
                false,
                &[ZONE, "do not rely on B or C.", "temporary, so run this again"],
            ),
            (
                "ooo",
                "odo",
                false,
                &["read, but do not rely on B.", "an alternative. It has no count"],
            ),
            ("ooo", "ooD", false, &["rely on C.", "alternative", "joined or left"]),
            ("odo", "odf", false, &["rely on B or C.", "On the older route, do not rely on B."]),
            ("dcc", "odd", false, &["rely on B or C.", NO_OLDER, "2 of"]),
            ("ooo", "fcc", false, &[OLDER, "did not work. Fix it.", "2 of"]),
            ("ooo", "dcc", false, &[OLDER, "did not work. Ask an Admin", "2 of"]),
            ("odo", "dcc", false, &["can be read, with", "do not rely on B.", "2 of"]),
            ("ccc", "ccc", false, &["gave any users. Ask an Admin", "6 of the 6"]),
            ("dcc", "fcc", false, &["gave any users. Fix it.", "4 of"]),
            ("Fcc", "Fcc", false, &[NOTHING, "4 of", "run this again"]),
        ];
        for (older, zone, succeeds, expected) in cases {
            let lines = conclude(&verdicts(older), &verdicts(zone), true);
            let case = format!("{older} {zone}: {lines:#?}");
            assert_eq!(is_success(&verdicts(older), &verdicts(zone)), succeeds, "{case}");
            assert_eq!(lines.len(), expected.len(), "{case}");
            assert!(lines.iter().zip(expected).all(|(line, words)| line.contains(words)), "{case}");
        }
    }

    #[test]
    fn the_admins_name_is_doubted_only_for_a_zone_that_can_be_read() {
        for (zone, is_doubted) in [("ooo", true), ("odo", true), ("dcc", false)] {
            let lines = conclude(&verdicts("ooo"), &verdicts(zone), false);
            assert_eq!(lines.concat().contains("`platform/admin`"), is_doubted, "{zone}");
        }
    }
}
