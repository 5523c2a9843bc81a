//! Sends the requests, and holds the replies that several checks need.

use keycard_client::list::Request;
use keycard_client::{Client, Error, ErrorKind, Organization, UsersRequest, ZoneUsersRequest};

use super::listing::{Listing, Page, Route, first_page};
use super::observer::Observer;
use super::problem::{
    Checked, Problem, advice_on_request, advice_on_settings, contradiction, differs, differs_by,
    is_repeat,
};
use super::redaction::Redactor;
use super::whole_zone::WholeZone;
use super::zone_filters;

pub struct Survey {
    pub observer: Observer,
    /// Whether the base URL, the credentials and the label are known to be right.
    has_answered: bool,
    pub older: Result<OlderRoute, Error>,
    /// This is `Ok(None)` if the organization names no zone.
    pub zone: Result<Option<Zone>, Error>,
}

pub struct OlderRoute {
    pub request: UsersRequest,
    /// It has at least one page.
    pub whole: Listing,
    /// A few pages of one user each.
    pub singles: Listing,
}

pub struct Zone {
    /// This has the client's defaults, as a program's request does.
    pub request: ZoneUsersRequest,
    /// A page without the count, so that a server which refuses the count fails only its checks.
    pub first: Page,
    /// A few pages of one user each, with the count.
    pub counted: Listing,
    /// An address from the first page, and the result of filtering by it.
    pub by_address: Option<(String, Result<Page, Error>)>,
    pub whole: WholeZone,
}

impl Survey {
    pub fn start(client: &Client, label: &str) -> Self {
        let observer = Observer::of(client);
        observer.redactor.hide(label);
        let organization: Result<Organization, Error> =
            observer.see(client.organization(label).send());
        let older: Result<OlderRoute, Error> = OlderRoute::read(client.users(label), &observer);
        let has_answered: bool = organization.is_ok() || older.is_ok();
        let zone = organization.and_then(|it: Organization| Zone::read(client, &it, &observer));
        Self { observer, has_answered, older, zone }
    }

    pub fn redactor(&self) -> &Redactor {
        &self.observer.redactor
    }

    pub fn older_route(&self) -> Checked<&OlderRoute> {
        const UNLISTED: &str = "the organization's users could not be listed";
        self.older.as_ref().map_err(|_| Problem::CannotTell(UNLISTED))
    }

    pub fn zone_route(&self) -> Checked<&Zone> {
        match &self.zone {
            Ok(Some(zone)) => Ok(zone),
            _ => Err(Problem::CannotTell("the zone's users could not be listed")),
        }
    }

    /// Fetches one page. `means` says what follows for a user if the service refuses the request.
    pub fn page<R: Route, T>(&self, request: Request<R, T>, means: &str) -> Checked<Page> {
        first_page(request, &self.observer).map_err(|error| self.explain_first_page(&error, means))
    }

    /// Returns the pages of a listing that met no error.
    pub fn pages<'a>(&self, listing: &'a Listing, means: &str) -> Checked<&'a [Page]> {
        match &listing.error {
            Some(error) => Err(self.explain(error, means)),
            None => Ok(&listing.pages),
        }
    }

    /// If no route has answered, even a 404 or a wrong format more likely comes from a wrong setting.
    pub fn explain(&self, error: &Error, means: &str) -> Problem {
        if error.kind() == ErrorKind::Shutdown {
            return Problem::NotSent;
        }
        let details: String = self.redactor().describe(error);
        let advice: &str = match contradiction(error) {
            _ if !self.has_answered => advice_on_settings(error),
            Some(came) => {
                return differs_by(is_repeat(error).into(), &format!("{came} ({details})"), means);
            }
            None => advice_on_request(error),
        };
        Problem::Failed { error: details, advice, is_temporary: error.is_retryable() }
    }

    /// The client withholds a first page only if it has users whom a filter should have left out.
    pub fn explain_first_page(&self, error: &Error, means: &str) -> Problem {
        if error.kind() != ErrorKind::Pagination {
            return self.explain(error, means);
        }
        differs(&format!("the filter was ignored ({})", self.redactor().describe(error)), means)
    }

    /// Explains why a route gave no page at all.
    pub fn explain_route(&self, error: &Error, means: &str) -> Problem {
        let came: &str = match (error.kind(), error.status()) {
            _ if !self.has_answered => return self.explain(error, means),
            (ErrorKind::Status, Some(404)) => {
                "the route is missing, or the credentials lack access"
            }
            (ErrorKind::Status, Some(405 | 410)) => "the service has no such route",
            _ => return self.explain(error, means),
        };
        differs(&format!("{came} ({})", self.redactor().describe(error)), means)
    }
}

impl OlderRoute {
    fn read(request: UsersRequest, observer: &Observer) -> Result<Self, Error> {
        let whole: Listing = Listing::whole(request.clone(), observer);
        if let ([], Some(error)) = (&whole.pages[..], &whole.error) {
            return Err(error.clone());
        }
        let singles = Listing::of_few(request.clone().page_size(1), observer);
        Ok(Self { request, whole, singles })
    }

    pub fn first(&self) -> &Page {
        &self.whole.pages[0]
    }
}

impl Zone {
    fn read(
        client: &Client,
        organization: &Organization,
        observer: &Observer,
    ) -> Result<Option<Self>, Error> {
        observer.redactor.hide(organization.id());
        observer.redactor.hide(organization.label());
        let Some(zone_id) = organization.zone_id() else { return Ok(None) };
        observer.redactor.hide(zone_id);

        let request: ZoneUsersRequest = client.zone_users(zone_id);
        let first: Page = first_page(request.clone().without_count(), observer)?;
        let counted = Listing::of_few(request.clone().page_size(1), observer);
        let by_address = zone_filters::address_to_find(&first).map(|address: &str| {
            (address.to_owned(), first_page(request.clone().exact_email(address), observer))
        });
        let whole = WholeZone::read(&request, &first, &counted, observer);
        Ok(Some(Self { request, first, counted, by_address, whole }))
    }
}
