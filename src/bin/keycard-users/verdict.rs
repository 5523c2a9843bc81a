//! Decides whether a result can be trusted. It does no I/O.
//!
//! A result that may be wrong is a failure. A warning names what the command could not check.

use crate::email_file::comparison::FileFacts;
use crate::email_file::doubts::Doubt;
use crate::messages::{count, excerpt};

const TO_SEE_ROLES: &str = "to see the roles' names, list with --group-roles instead";

/// What is known about a result. The default has nothing to complain of.
#[derive(Clone, Default)]
pub struct Facts {
    pub is_strict: bool,
    pub fails_if_found: bool,
    pub keeps_going: bool,
    pub replaces_file: bool,
    pub extent: Extent,
    pub has_server_filter: bool,
    /// How many users the server sent.
    pub received: u64,
    pub printed: u64,
    pub unreadable: u64,
    /// The ID of a user who came without the roles that `--has-role` needs. The listing stops there.
    pub without_roles: Option<String>,
    /// How many users `--status` left out because they have none.
    pub without_status: u64,
    /// How many users `--status` left out because this release does not know theirs.
    pub unknown_status: u64,
    /// Why the server's count does not confirm the list.
    pub unconfirmed: Option<String>,
    /// The values that no user matched.
    pub unmatched: Vec<FlagValue>,
    pub unheld_roles: Vec<String>,
    /// The requested fields that no printed user has.
    pub missing_fields: Vec<&'static str>,
    /// The addresses of `--email-file`, or under `--fail-if-found` those of `--email`.
    pub file: Option<FileFacts>,
}

#[derive(Clone)]
pub struct FlagValue {
    pub flag: &'static str,
    pub value: String,
}

/// How much of the list of users was read.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Extent {
    #[default]
    Nothing,
    /// The part that `--max` or a cursor chose.
    Part,
    Whole,
}

#[derive(Default)]
pub struct Verdict {
    pub outcome: Outcome,
    pub errors: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    #[default]
    Success,
    /// The result is complete, and `--fail-if-found` wanted it empty.
    Found,
    /// A failure, but `--keep-going` asks for the users who were found. They replace no file.
    Partial,
    Failure,
}

pub fn judge(facts: &Facts) -> Verdict {
    let mut verdict = Verdict::default();
    verdict.judge_users(facts);
    let has_gap: bool = facts.unreadable > 0 || facts.without_roles.is_some();
    verdict.judge_unmatched(facts);
    if let Some(file) = &facts.file {
        verdict.judge_file(file, facts);
    } else if facts.extent != Extent::Nothing && !has_gap && facts.printed == 0 {
        verdict.judge_empty_result(facts);
    }
    if (facts.is_strict || facts.fails_if_found) && !verdict.warnings.is_empty() {
        let flag: &str = if facts.fails_if_found { "--fail-if-found" } else { "--strict" };
        let warnings: String = count(verdict.warnings.len() as u64, "warning");
        verdict.fail(Outcome::Failure, format!("{flag} fails on {warnings}"));
    }
    // A failure outranks this, because others may match too.
    if facts.fails_if_found && facts.printed > 0 {
        let users: String = count(facts.printed, "matching user");
        verdict.fail(Outcome::Found, format!("--fail-if-found found {users}"));
    }
    verdict
}

impl Facts {
    /// Whether an absence means anything. A user who could not be read may be the one who is sought.
    pub fn saw_everyone(&self) -> bool {
        self.extent == Extent::Whole && self.unreadable == 0 && self.without_roles.is_none()
    }

    fn saw_whole_zone(&self) -> bool {
        self.saw_everyone() && !self.has_server_filter
    }
}

impl Verdict {
    fn fail(&mut self, outcome: Outcome, error: String) {
        self.outcome = self.outcome.max(outcome);
        self.errors.push(error);
    }

    fn judge_users(&mut self, facts: &Facts) {
        if facts.unreadable > 0 {
            let users: String = count(facts.unreadable, "user");
            self.fail(
                Outcome::Partial,
                format!("the list is incomplete: {users} could not be read"),
            );
        }
        if let Some(id) = facts.without_roles.as_deref().map(excerpt) {
            let advice = "check that the credentials may read roles";
            let error = format!("the server left out the roles of the user '{id}'; {advice}");
            self.fail(Outcome::Failure, error);
        }
        if facts.without_status > 0 {
            let users: String = count(facts.without_status, "user");
            let error = format!("the server gave no status for {users}; list without --status");
            self.fail(Outcome::Failure, error);
        }
        if facts.unknown_status > 0 {
            let users: String = count(facts.unknown_status, "user");
            self.warnings.push(format!("--status left out {users} whose status is unknown"));
        }
        for field in &facts.missing_fields {
            self.warnings.push(format!(
                "the server returned {field} for no user, although that field was requested; this \
                 does not mean that they have none"
            ));
        }
        self.warnings.extend(facts.unconfirmed.clone());
    }

    fn judge_unmatched(&mut self, facts: &Facts) {
        if !facts.saw_everyone() {
            return;
        }
        for FlagValue { flag, value } in &facts.unmatched {
            self.judge_value(flag, value, facts);
        }
        for role in &facts.unheld_roles {
            if facts.has_server_filter {
                self.judge_value("--has-role", role, facts);
            } else if facts.received > 0 {
                // A wrong name looks just like this. An empty zone is a failure of its own.
                let error = format!(
                    "no user in the zone matches --has-role '{}'; {TO_SEE_ROLES}",
                    excerpt(role)
                );
                self.fail(Outcome::Failure, error);
            }
        }
    }

    /// A wrong name gives an empty result, which must not replace a good export.
    fn judge_value(&mut self, flag: &str, value: &str, facts: &Facts) {
        let problem: String = matches_nobody(flag, value);
        let advice: &str = match flag {
            _ if !facts.replaces_file || facts.printed > 0 => return self.warnings.push(problem),
            "--group" => "it takes a group's ID, and --expand groups shows the IDs",
            "--issuer" => "it must be exact, and --format csv shows each user's issuer",
            "--has-role" => TO_SEE_ROLES,
            _ => return self.warnings.push(problem),
        };
        self.fail(Outcome::Failure, format!("{problem}; {advice}"));
    }

    fn judge_empty_result(&mut self, facts: &Facts) {
        if facts.saw_whole_zone() && facts.received == 0 {
            let error =
                "the list is empty, with no filter; check that the credentials may list users";
            self.fail(Outcome::Failure, error.to_owned());
        } else if !facts.fails_if_found && (facts.has_server_filter || facts.received > 0) {
            self.warnings.push("the result is empty: no user matches the filters".to_owned());
        }
    }

    /// With a file of leavers, an empty result is the good outcome.
    fn judge_file(&mut self, file: &FileFacts, facts: &Facts) {
        use Doubt::*;

        let name: &str = &file.name;
        let if_misread = if facts.keeps_going { Outcome::Partial } else { Outcome::Failure };
        for (doubt, message) in &file.doubts {
            match doubt {
                // These are about an address that seems to have no account.
                NearMiss | JoinedText | Punctuation | UnknownDomain | NotAscii
                    if !facts.saw_everyone() => {}
                // The filter may hide the account that has exactly this address.
                NearMiss | JoinedText if facts.has_server_filter => {
                    self.warnings.push(message.clone())
                }
                NearMiss | JoinedText if !facts.keeps_going => {
                    let advice = "to see the matches anyway, add --keep-going";
                    self.fail(if_misread, format!("{message}; {advice}"));
                }
                LeftBlank | OtherWords | InTitle | UnknownDomain | NotAscii => {
                    self.warnings.push(message.clone())
                }
                _ => self.fail(if_misread, message.clone()),
            }
        }
        if facts.extent == Extent::Part {
            self.warnings.push(format!(
                "{name} was compared with only part of the list, which cannot be checked against \
                 the count; an address with no match may still have an account"
            ));
        } else if facts.saw_everyone() && file.accounts == 0 {
            let nothing = if facts.received == 0 { "no users" } else { "no addresses" };
            let error = format!(
                "the server returned {nothing} to compare {name} with; check any other filters, \
                 and that the credentials may read users and their addresses"
            );
            self.fail(Outcome::Failure, error);
        }
    }
}

fn matches_nobody(flag: &str, value: &str) -> String {
    let is_pattern: bool = value.contains(['*', '?']);
    let hint =
        if is_pattern { ", which is matched as plain text and not as a pattern" } else { "" };
    format!("no user in this list matches {flag} '{}'{hint}", excerpt(value))
}

#[cfg(test)]
mod tests {
    use super::Outcome::*;
    use super::*;

    fn file(doubts: &[Doubt]) -> Option<FileFacts> {
        let doubts = doubts.iter().map(|doubt| (*doubt, String::new())).collect();
        Some(FileFacts { accounts: 9, doubts, ..FileFacts::default() })
    }

    #[test]
    fn a_result_that_may_be_wrong_fails_and_strict_fails_on_a_warning_too() {
        let all = || Facts { extent: Extent::Whole, received: 9, printed: 9, ..Facts::default() };
        let none = || Facts { received: 0, printed: 0, ..all() };
        let part = || Facts { extent: Extent::Part, ..all() };
        let searched = || Facts { has_server_filter: true, ..all() };
        let role = || vec![String::new()];
        let private = || file(&[Doubt::UnknownDomain]);
        let unmatched = |flag| vec![FlagValue { flag, value: String::new() }];
        let typo = || unmatched("--id");
        let emptied = || Facts { replaces_file: true, printed: 0, ..searched() };
        let clear = || Facts { fails_if_found: true, printed: 0, ..all() };
        let found = || Facts { printed: 1, ..clear() };
        let cases = [
            (all(), Success, 0),
            (Facts::default(), Success, 0),
            (none(), Failure, 0),
            (Facts { extent: Extent::Part, ..none() }, Success, 0),
            (Facts { has_server_filter: true, ..none() }, Success, 1),
            (Facts { printed: 0, ..all() }, Success, 1),
            (Facts { unheld_roles: role(), ..all() }, Failure, 0),
            (Facts { unheld_roles: role(), ..none() }, Failure, 0),
            (Facts { unheld_roles: role(), ..searched() }, Success, 1),
            (Facts { unheld_roles: role(), ..part() }, Success, 0),
            (Facts { without_roles: Some(String::new()), ..part() }, Failure, 0),
            (Facts { unreadable: 1, unmatched: typo(), ..all() }, Partial, 0),
            (Facts { unreadable: 1, without_status: 1, ..all() }, Failure, 0),
            (Facts { unknown_status: 1, ..all() }, Success, 1),
            (Facts { unconfirmed: Some(String::new()), ..all() }, Success, 1),
            (Facts { missing_fields: vec!["groups"], unmatched: typo(), ..all() }, Success, 2),
            (Facts { unmatched: typo(), ..part() }, Success, 0),
            (Facts { file: file(&[]), printed: 0, ..searched() }, Success, 0),
            (Facts { file: private(), ..all() }, Success, 1),
            (Facts { file: private(), ..searched() }, Success, 1),
            (Facts { file: private(), unreadable: 1, ..all() }, Partial, 0),
            (Facts { file: file(&[Doubt::JoinedText]), ..all() }, Failure, 0),
            (Facts { file: file(&[Doubt::JoinedText]), ..searched() }, Success, 1),
            (Facts { file: file(&[Doubt::OtherWords, Doubt::InTitle]), ..all() }, Success, 2),
            (Facts { file: file(&[Doubt::NearMiss]), ..searched() }, Success, 1),
            (Facts { file: Some(FileFacts::default()), ..all() }, Failure, 0),
            (Facts { file: file(&[Doubt::LeftBlank, Doubt::NotAscii]), ..all() }, Success, 2),
            (Facts { file: file(&[Doubt::NearMiss]), ..all() }, Failure, 0),
            (Facts { file: file(&[Doubt::NearMiss]), keeps_going: true, ..all() }, Partial, 0),
            (Facts { file: file(&[Doubt::NearMiss]), ..part() }, Success, 1),
            (Facts { file: file(&[Doubt::AboveHeader]), ..part() }, Failure, 1),
            (Facts { file: file(&[Doubt::Punctuation]), ..Facts::default() }, Success, 0),
            (Facts { file: file(&[Doubt::ShiftedCells]), ..Facts::default() }, Failure, 0),
            (emptied(), Success, 1),
            (Facts { unmatched: typo(), ..emptied() }, Success, 2),
            (Facts { unmatched: unmatched("--group"), ..emptied() }, Failure, 1),
            (Facts { unmatched: unmatched("--issuer"), ..emptied() }, Failure, 1),
            (Facts { unheld_roles: role(), ..emptied() }, Failure, 1),
            (Facts { unmatched: unmatched("--group"), printed: 1, ..emptied() }, Success, 1),
            (clear(), Success, 0),
            (Facts { has_server_filter: true, ..clear() }, Success, 0),
            (Facts { file: file(&[]), ..clear() }, Success, 0),
            (found(), Found, 0),
            (Facts { file: file(&[]), ..found() }, Found, 0),
            (Facts { received: 0, ..clear() }, Failure, 0),
            (Facts { file: Some(FileFacts::default()), ..clear() }, Failure, 0),
            (Facts { file: private(), ..clear() }, Failure, 1),
            (Facts { file: file(&[Doubt::LeftBlank]), ..found() }, Failure, 1),
            (Facts { unconfirmed: Some(String::new()), ..clear() }, Failure, 1),
            (Facts { unmatched: typo(), ..clear() }, Failure, 1),
            (Facts { unheld_roles: role(), ..clear() }, Failure, 0),
            (Facts { unknown_status: 1, ..clear() }, Failure, 1),
            (Facts { unreadable: 1, ..clear() }, Partial, 0),
            (Facts { unreadable: 1, ..found() }, Partial, 0),
        ];
        for (number, (facts, outcome, warnings)) in cases.into_iter().enumerate() {
            let verdict = judge(&facts);
            assert_eq!((verdict.outcome, verdict.warnings.len()), (outcome, warnings), "{number}");
            assert_eq!(verdict.errors.is_empty(), outcome == Success, "{number}");
            let strict = judge(&Facts { is_strict: true, ..facts }).outcome;
            assert_eq!(strict, if warnings > 0 { Failure } else { outcome }, "{number}");
        }
    }
}
