//! Sends the requests, and holds the replies that several checks need.

use keycard_client::list::Request;
use keycard_client::{Client, Error, Organization, UsersRequest, ZoneUsersRequest};
use serde_json::Value;

use super::paging::{FEW, Page, Route};
use super::problem::{Checked, Problem, contradiction, differs, failed};
use super::redaction::Redactor;

pub struct Survey {
    client: Client,
    label: String,
    pub redactor: Redactor,
    pub organization: Result<Organization, Error>,
    /// The first page of the organization's users.
    pub users: Result<Page, Error>,
    /// The first page of the zone's users, if the zone's ID is known.
    pub zone_users: Option<Result<Page, Error>>,
}

impl Survey {
    pub fn start(client: Client, label: &str) -> Self {
        let redactor = Redactor::new();
        redactor.hide(label);
        let organization: Result<Organization, Error> = client.organization(label).send();
        let users: Result<Page, Error> = first_page(client.users(label), &redactor);
        let mut zone_users: Option<Result<Page, Error>> = None;
        if let Ok(organization) = &organization {
            redactor.hide(organization.id());
            if let Some(zone_id) = organization.zone_id() {
                redactor.hide(zone_id);
                zone_users = Some(first_page(client.zone_users(zone_id), &redactor));
            }
        }
        Self { client, label: label.to_owned(), redactor, organization, users, zone_users }
    }

    /// Whether the label and the base URL are known to be right.
    pub fn has_answered(&self) -> bool {
        self.organization.is_ok() || self.users.is_ok()
    }

    /// Returns a request for the organization's users and its first page, if that could be read.
    pub fn older_route(&self) -> Checked<(UsersRequest, &Page)> {
        match &self.users {
            Ok(page) => Ok((self.client.users(&self.label), page)),
            Err(_) => Err(Problem::CannotTell("the organization's users could not be listed")),
        }
    }

    /// Returns a request for the zone's users and its first page, if that could be read.
    pub fn zone_route(&self) -> Checked<(ZoneUsersRequest, &Page)> {
        let zone_id: Option<&str> = self.organization.as_ref().ok().and_then(Organization::zone_id);
        match (zone_id, &self.zone_users) {
            (Some(zone_id), Some(Ok(page))) => Ok((self.client.zone_users(zone_id), page)),
            _ => Err(Problem::CannotTell("the zone's users could not be listed")),
        }
    }

    /// Fetches one page. `means` says what follows for a user if the service refuses the request.
    pub fn page<R: Route, T>(&self, request: Request<R, T>, means: &str) -> Checked<Page> {
        first_page(request, &self.redactor).map_err(|error| self.explain(&error, means))
    }

    /// Fetches the first few pages.
    pub fn pages<R: Route, T>(&self, request: Request<R, T>, means: &str) -> Checked<Vec<Page>> {
        let pages: Result<Vec<Page>, Error> = few_pages(request, &self.redactor).collect();
        pages.map_err(|error| self.explain(&error, means))
    }

    /// If no route has answered, even a 404 or a wrong format more likely comes from a wrong setting.
    pub fn explain(&self, error: &Error, means: &str) -> Problem {
        match contradiction(error) {
            Some(came) if self.has_answered() => {
                differs(&format!("{came} ({})", self.redactor.describe(error)), means)
            }
            _ => failed(error, &self.redactor),
        }
    }
}

/// Unlike `Request::page`, this returns a page even if the list is truncated after it.
fn first_page<R: Route, T>(request: Request<R, T>, redactor: &Redactor) -> Result<Page, Error> {
    few_pages(request, redactor).next().expect("a listing has a first page or an error")
}

pub fn few_pages<R: Route, T>(
    request: Request<R, T>,
    redactor: &Redactor,
) -> impl Iterator<Item = Result<Page, Error>> {
    request.read_as::<Value>().pages().take(FEW as usize).map(|page| {
        let page: Page = R::convert(page?);
        let cursors = [page.start_cursor.as_deref(), page.end_cursor.as_deref()];
        for value in page.ids().into_iter().chain(cursors.into_iter().flatten()) {
            redactor.hide(value);
        }
        Ok(page)
    })
}
