//! The fake server's list of a zone's users.

use std::sync::Mutex;

use serde_json::{Value, json};

use super::params::{check_params, choices, expands};
use super::people::{People, remove};
use super::response::Response;
use super::zone_filter::Filter;
use super::{RecordedRequest, lock, paging};

pub(super) struct Zone {
    people: People,
    /// The latest count. Counting anew for each page would make a long walk quadratic.
    counted: Mutex<Option<(Filter, usize)>>,
}

impl Zone {
    pub(super) fn new(people: People) -> Self {
        Self { people, counted: Mutex::default() }
    }

    pub(super) fn list(
        &self,
        request: &RecordedRequest,
        overlap: usize,
    ) -> Result<Value, Response> {
        let single = ["after", "before", "limit", "sort", "role_source", "filter[external]"];
        let repeatable: Vec<&str> = Filter::keys().chain(["expand[]"]).collect();
        check_params(request, &single, &repeatable)?;
        let (filter, expansions) = (Filter::of(request)?, Expansions::of(request)?);

        let sorted = sorted(request, &self.people)?;
        let matching = |place: usize| {
            let user = self.people.get(sorted.as_ref().map_or(place, |order| order[place]));
            filter.matches(&user).then_some(user)
        };
        // Users who are asked for by ID come in one page, whatever the limit.
        let one_page = request.with_params([("limit", "100")]);
        let window = if request.query("filter[id]").is_empty() { request } else { &one_page };
        let mut page = paging::cut(window, "zone", self.people.len(), overlap, matching)?;
        page.items.iter_mut().for_each(|user| expansions.trim(user));

        let mut body = json!({ "pagination": {
            "after_cursor": page.end_cursor.filter(|_| page.has_next),
            "before_cursor": page.start_cursor.filter(|_| page.has_prev),
        } });
        body["items"] = page.items.into();
        if expansions.total_count {
            body["pagination"]["total_count"] = self.count(filter).into();
        }
        Ok(body)
    }

    fn count(&self, filter: Filter) -> usize {
        let mut counted = lock(&self.counted);
        match &*counted {
            _ if filter.is_empty() => self.people.len(),
            Some((same, count)) if *same == filter => *count,
            _ => {
                let users = (0..self.people.len()).map(|index| self.people.get(index));
                let count = users.filter(|user| filter.matches(user)).count();
                counted.insert((filter, count)).1
            }
        }
    }
}

struct Expansions {
    total_count: bool,
    /// Each field of a user that has to be asked for, and whether it was.
    fields: [(&'static str, bool); 5],
    providers: bool,
    role_source: String,
}

impl Expansions {
    fn of(request: &RecordedRequest) -> Result<Self, Response> {
        let [total_count, roles, groups, sessions, grants, credentials, providers] = expands(
            request,
            [
                "total_count",
                "role-assignments",
                "groups",
                "session_count",
                "grant_count",
                "credentials",
                "credentials.provider",
            ],
        )?;
        let role_source = choices(request, "role_source", &["user", "group", "all"])?.pop();
        if role_source.is_some() && !roles {
            return Err(Response::bad_request("role_source needs expand[]=role-assignments"));
        }
        let fields = [
            ("role_assignments", roles),
            ("groups", groups),
            ("session_count", sessions),
            ("grant_count", grants),
            ("credentials", credentials || providers),
        ];
        let role_source = role_source.unwrap_or_else(|| "user".to_owned());
        Ok(Self { total_count, fields, providers, role_source })
    }

    /// Takes out what was not asked for.
    fn trim(&self, user: &mut Value) {
        for (field, _) in self.fields.iter().filter(|(_, asked)| !asked) {
            remove(user, field);
        }
        if let Some(Value::Array(grants)) = user.get_mut("role_assignments") {
            grants.retain(|grant| self.role_source == "all" || grant["source"] == self.role_source);
        }
        if let (Some(Value::Array(credentials)), false) =
            (user.get_mut("credentials"), self.providers)
        {
            credentials.iter_mut().for_each(|credential| remove(credential, "provider"));
        }
    }
}

/// The users' indexes in the requested order, if one was requested.
fn sorted(request: &RecordedRequest, people: &People) -> Result<Option<Vec<usize>>, Response> {
    let Some(keys) = request.query("sort").pop() else { return Ok(None) };
    let users: Vec<Value> = (0..people.len()).map(|index| people.get(index)).collect();
    let mut order: Vec<usize> = (0..users.len()).collect();
    // Stable sorts, from the last key to the first.
    for key in keys.rsplit(',') {
        let field = key.strip_prefix('-').unwrap_or(key);
        if !matches!(field, "created_at" | "email" | "authenticated_at") {
            return Err(Response::bad_request("sort takes created_at, email and authenticated_at"));
        }
        order.sort_by(|a, b| {
            let ascending = users[*a][field].as_str().cmp(&users[*b][field].as_str());
            if key == field { ascending } else { ascending.reverse() }
        });
    }
    Ok(Some(order))
}
