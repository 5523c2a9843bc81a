//! The fake service's state, credentials and routing.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::sync::Mutex;

use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

use super::edit::Edit;
use super::people::People;
use super::response::Response;
use super::zone::Zone;
use super::{FakeServer, Fault, RecordedRequest, lock, organizations, paging, users};

const TOKEN_PREFIX: &str = "fake-token-";

pub(super) struct Api {
    users: People,
    zone: Zone,
    /// The numbers of the tokens that are valid.
    tokens: Mutex<Range<u64>>,
    pub(super) script: Mutex<VecDeque<Fault>>,
    pub(super) log: Mutex<Vec<RecordedRequest>>,
}

impl Api {
    pub(super) fn new(users: People, zone_users: People) -> Self {
        Self {
            users,
            zone: Zone::new(zone_users),
            tokens: Mutex::new(1..1),
            script: Mutex::default(),
            log: Mutex::default(),
        }
    }

    pub(super) fn revoke_tokens(&self) {
        let mut tokens = lock(&self.tokens);
        tokens.start = tokens.end;
    }

    pub(super) fn respond(&self, request: &RecordedRequest, edit: &Edit) -> Response {
        match self.route(&edit.misread(request), edit.overlap()) {
            Ok(page) if page.get("items").is_some() => {
                edit.apply(page, paging::is_backward(request))
            }
            Ok(body) => Response::json(200, &body),
            Err(refusal) => refusal,
        }
    }

    fn route(&self, request: &RecordedRequest, overlap: usize) -> Result<Value, Response> {
        if request
            .header("x-client-request-id")
            .is_some_and(|id| crate::message::request_id::check(id).is_err())
        {
            return Err(Response::bad_request("X-Client-Request-ID must be a UUID"));
        }
        if (request.method(), request.target()) == ("POST", "/service-account-token") {
            return self.grant_token(request);
        }
        self.authenticate(request)?;
        let segments: Vec<&str> = request.path().split('/').collect();
        match (request.method(), segments.as_slice()) {
            ("GET", ["", "organizations"]) => organizations::list(request),
            ("GET", ["", "organizations", name]) => {
                organizations::get(request, &organization_name(name)?)
            }
            ("GET", ["", "organizations", name, "users"]) => {
                organization_name(name)?;
                users::list(request, &self.users, overlap)
            }
            ("GET", ["", "zones", FakeServer::ZONE_ID, "users"]) => {
                self.zone.list(request, overlap)
            }
            _ => Err(Response::error(404, "not_found", "no such route or resource")),
        }
    }

    fn authenticate(&self, request: &RecordedRequest) -> Result<(), Response> {
        let bearer = request
            .header("authorization")
            .and_then(|value| value.strip_prefix("Bearer "))
            .unwrap_or_default();
        let token = bearer.strip_prefix(TOKEN_PREFIX).and_then(|number| number.parse().ok());
        if bearer == FakeServer::API_KEY
            || token.is_some_and(|number| lock(&self.tokens).contains(&number))
        {
            return Ok(());
        }
        Err(Response::error(401, "unauthorized", "the credentials are missing or wrong"))
    }

    fn grant_token(&self, request: &RecordedRequest) -> Result<Value, Response> {
        let refuse = |status: u16, error: &str, description: &str| {
            Err(Response::json(
                status,
                &json!({ "error": error, "error_description": description }),
            ))
        };
        let form: HashMap<String, String> =
            form_urlencoded::parse(request.body()).into_owned().collect();
        let has = |key: &str, value: &str| form.get(key).is_some_and(|given| given == value);
        if request.header("content-type") != Some("application/x-www-form-urlencoded") {
            return refuse(400, "invalid_request", "the body must be a form");
        }
        if !has("grant_type", "client_credentials") {
            return refuse(400, "unsupported_grant_type", "grant_type must be client_credentials");
        }
        if !has("client_id", FakeServer::CLIENT_ID)
            || !has("client_secret", FakeServer::CLIENT_SECRET)
        {
            return refuse(401, "invalid_client", "no such service account");
        }
        let mut tokens = lock(&self.tokens);
        let token = format!("{TOKEN_PREFIX}{}", tokens.end);
        tokens.end += 1;
        Ok(json!({ "access_token": token, "token_type": "Bearer", "expires_in": 3600 }))
    }
}

fn organization_name(segment: &str) -> Result<String, Response> {
    let name = percent_decode_str(segment)
        .decode_utf8()
        .ok()
        .filter(|name| (1..=255).contains(&name.chars().count()));
    name.map(String::from)
        .ok_or_else(|| Response::bad_request("organization_id must be 1 to 255 characters"))
}
