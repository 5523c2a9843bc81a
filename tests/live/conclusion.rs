//! Chooses a route and an exit status from the verdicts and the listings. It does no I/O.

use std::time::Duration;

use super::problem::{Checked, Problem};
use super::seen::Seen;

pub struct Verdict {
    /// What cannot be relied on if the check differs.
    pub subject: &'static str,
    pub result: Checked,
}

/// What was learned about one route.
pub struct Findings {
    pub verdicts: Vec<Verdict>,
    pub seen: Seen,
}

pub struct Evidence {
    pub older: Findings,
    pub zone: Findings,
    pub roles_lack_admin: bool,
    /// After a rate limit, the wait that the service asked for. It is zero if it named none.
    pub wait: Option<Duration>,
}

const USE_OLDER: &str = "`client.users` or `keycard-users list ORG`";
const NO_COUNT: &str = "It has no count, so a truncated list can go unnoticed.";

impl Evidence {
    pub fn is_success(&self) -> bool {
        let have_users_come: bool = self.older.has_users() || self.zone.has_users();
        have_users_come && self.older.is_faultless() && self.zone.is_faultless()
    }

    /// Returns the conclusion's lines.
    pub fn conclude(&self) -> Vec<String> {
        let Self { older, zone, .. } = self;
        let (in_zone, on_older): (String, String) = (zone.seen.describe(), older.seen.describe());
        let mut lines = vec![format!("The zone route {in_zone}. The older route {on_older}.")];
        lines.extend(self.recommendation());
        lines.extend(zone.shortcomings("zone", "zone"));
        lines.extend(older.shortcomings("older", "list"));

        let unchecked: usize = self
            .problems()
            .filter(|it| matches!(it, Problem::CannotTell(_) | Problem::NotSent))
            .count();
        if unchecked > 0 {
            let checks: usize = older.verdicts.len() + zone.verdicts.len();
            lines.push(format!("{unchecked} of the {checks} checks could not run."));
        }
        if self.roles_lack_admin {
            let advice: &str = "check that name before you look for admins";
            lines.push(format!("Nobody was seen to hold `platform/admin`, so {advice}."));
        }
        lines.extend(self.second_run());
        lines
    }

    fn recommendation(&self) -> Option<String> {
        let Self { older, zone, .. } = self;
        if zone.works() {
            let next: &str = "Next, run `keycard-users zone ORG --strict` to list everyone.";
            Some(format!("The zone route works for an audit, as far as it was checked. {next}"))
        } else if older.works() {
            let works: &str = "The older route works, as far as it was checked";
            Some(format!("{works}, so {USE_OLDER} is an alternative. {NO_COUNT}"))
        } else if older.has_users() && !zone.has_users() {
            Some(format!("Only the older route gave users. It is {USE_OLDER}. {NO_COUNT}"))
        } else if !older.has_users() && !zone.has_users() {
            Some("Nothing was checked, because neither route gave any users.".to_owned())
        } else {
            None
        }
    }

    fn second_run(&self) -> Option<String> {
        if let Some(wait) = self.wait {
            let when: String = match wait.as_millis().div_ceil(1000) {
                0 => "a few minutes".to_owned(),
                1 => "1 second".to_owned(),
                seconds => format!("{seconds} seconds"),
            };
            Some(format!(
                "The check stopped at the service's rate limit. Run this again in {when}."
            ))
        } else if self.problems().any(|it| matches!(it, Problem::Failed { is_temporary: true, .. }))
        {
            Some("A failure may be temporary, so run this again.".to_owned())
        } else if self
            .problems()
            .any(|it| matches!(it, Problem::Differs { may_be_temporary: true, .. }))
        {
            Some(
                "Someone who joined or left could explain a difference, so run this again."
                    .to_owned(),
            )
        } else {
            None
        }
    }

    fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.older.problems().chain(self.zone.problems())
    }
}

impl Findings {
    fn has_users(&self) -> bool {
        self.seen.users > 0
    }

    fn works(&self) -> bool {
        self.has_users() && self.is_faultless()
    }

    fn is_faultless(&self) -> bool {
        !self.problems().any(|it| is_difference(it) || it.is_unanswered())
    }

    /// `route` is the route's name, and `subcommand` lists it.
    fn shortcomings(&self, route: &str, subcommand: &str) -> Vec<String> {
        if !self.has_users() {
            // This program hides the server's text, so it often cannot know the cause.
            let command: String = format!("`keycard-users {subcommand} ORG`");
            let cause: String = self.why_no_users(route);
            return vec![format!("{cause} To see any message from the server, run {command}.")];
        }
        let mut lines: Vec<String> = Vec::new();
        if let Some(subjects) = self.subjects(is_difference, "or") {
            lines.push(format!("On the {route} route, do not rely on {subjects}."));
        }
        if let Some(subjects) = self.subjects(Problem::is_unanswered, "and") {
            lines.push(format!("On the {route} route, {subjects} could not be checked."));
        }
        lines
    }

    /// The first check is that the route answers.
    fn why_no_users(&self, route: &str) -> String {
        match &self.verdicts[0].result {
            Err(Problem::Differs { .. }) => format!("The {route} route did not work."),
            Err(Problem::Failed { advice, .. }) => {
                format!("The {route} route could not be checked. {advice}")
            }
            Err(Problem::NotSent) => format!("The {route} route could not be checked."),
            _ => format!(
                "The {route} route may hide its users. Ask an Admin if the credentials have access."
            ),
        }
    }

    /// Lists the subjects of the checks that have such a problem, if there are any.
    fn subjects(&self, is_wanted: fn(&Problem) -> bool, conjunction: &str) -> Option<String> {
        let wanted = self.verdicts.iter().filter(|it| it.result.as_ref().is_err_and(is_wanted));
        match &wanted.map(|it| it.subject).collect::<Vec<&str>>()[..] {
            [] => None,
            [only] => Some((*only).to_owned()),
            [others @ .., last] => Some(format!("{} {conjunction} {last}", others.join(", "))),
        }
    }

    fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.verdicts.iter().filter_map(|verdict| verdict.result.as_ref().err())
    }
}

fn is_difference(problem: &Problem) -> bool {
    matches!(problem, Problem::Differs { .. })
}

#[cfg(test)]
mod tests {
    use super::super::seen::End;
    use super::*;

    /// The digit is the number of users. A letter is the first of its verdict, or `n` for one that was
    /// not sent. A capital is a difference or failure that may pass.
    fn findings(text: &str) -> Findings {
        let verdict = |(letter, subject): (char, &'static str)| {
            let (text, is_temporary) = (String::new(), letter.is_uppercase());
            let result = match letter.to_ascii_lowercase() {
                'o' => Ok(text),
                'd' => Err(Problem::Differs { detail: text, may_be_temporary: is_temporary }),
                'f' => Err(Problem::Failed { error: text, advice: "Fix it.", is_temporary }),
                'n' => Err(Problem::NotSent),
                _ => Err(Problem::CannotTell("")),
            };
            Verdict { subject, result }
        };
        let seen = Seen { users: text[..1].parse().unwrap(), end: End::LastPage, count: None };
        Findings { verdicts: text[1..].chars().zip(["A", "B", "C"]).map(verdict).collect(), seen }
    }

    #[test]
    fn each_set_of_findings_has_its_lines_and_status() {
        const ZONE: &str = "The zone route works for an audit";
        const OLDER: &str = "is an alternative. It has no count";
        const NO_OLDER: &str = "The older route did not work. To see any message";
        const NOTHING: &str = "Nothing was checked";
        const EMPTY: &str = "may hide its users. Ask an Admin";
        const FAILED: &str = "route could not be checked. Fix it.";
        let cases: [(&str, &str, bool, &[&str]); 17] = [
            ("3ooo", "3ooo", true, &[ZONE]),
            ("3oco", "3ooc", true, &[ZONE, "2 of the 6 checks could not run."]),
            ("0dcc", "3ooo", false, &[ZONE, NO_OLDER, "2 of"]),
            ("0ccc", "3ooo", true, &[ZONE, EMPTY, "3 of"]),
            ("3ofo", "3ooo", false, &[ZONE, "On the older route, B could not be checked."]),
            ("3oFD", "3ooo", false, &[ZONE, "rely on C.", "B could not", "temporary, so run this"]),
            ("3ooo", "3odo", false, &[OLDER, "On the zone route, do not rely on B."]),
            ("3ooo", "3ooD", false, &[OLDER, "rely on C.", "joined or left"]),
            ("3ooo", "3ofn", false, &[OLDER, "zone route, B and C could not be checked.", "1 of"]),
            (
                "3odo",
                "3odf",
                false,
                &["rely on B.", "C could not", "older route, do not rely on B."],
            ),
            ("0dcc", "3ddd", false, &["rely on A, B or C.", NO_OLDER, "2 of"]),
            ("3ooo", "0fcc", false, &[OLDER, FAILED, "2 of"]),
            ("3ooo", "0ncc", false, &[OLDER, "zone route could not be checked. To see", "3 of"]),
            (
                "3odo",
                "0dcc",
                false,
                &["Only the older", "zone route did not", "rely on B.", "2 of"],
            ),
            ("0ccc", "0ccc", false, &[NOTHING, EMPTY, EMPTY, "6 of the 6"]),
            ("0dcc", "0fcc", false, &[NOTHING, FAILED, NO_OLDER, "4 of"]),
            ("0Fcc", "0Fcc", false, &[NOTHING, FAILED, FAILED, "4 of", "run this again"]),
        ];
        for (older, zone, succeeds, expected) in cases {
            let evidence = Evidence {
                older: findings(older),
                zone: findings(zone),
                roles_lack_admin: false,
                wait: None,
            };
            let lines = evidence.conclude();
            let case = format!("{older} {zone}: {lines:#?}");
            assert_eq!(evidence.is_success(), succeeds, "{case}");
            assert_eq!(lines.len(), 1 + expected.len(), "{case}");
            assert!(lines[1..].iter().zip(expected).all(|(line, it)| line.contains(it)), "{case}");
        }
    }
}
