//! Adds credentials to a request and retries it. Every route uses this.

pub(crate) mod credentials;
mod logging;
pub(crate) mod retry;
pub(crate) mod shutdown;
pub(crate) mod token_cache;

use std::sync::Arc;
use std::time::{Duration, Instant};

use self::credentials::Credentials;
use self::shutdown::Shutdown;
use self::token_cache::TokenCache;
use crate::decode::{self, Decoder, Grant};
use crate::error::secrets::Secrets;
use crate::message::headers::Headers;
use crate::message::options::{Options, check_timeout};
use crate::message::{Head, Reply, request_id};
use crate::system::attempt_timer::AttemptTimer;
use crate::system::per_process::PerProcess;
use crate::system::random;
use crate::transport::Transport;
use crate::{Error, ErrorKind};

/// A socket's timer may fire this much early, as on Windows.
const TIMER_TICK: Duration = Duration::from_millis(16);

const TOKEN_PATH: &str = "/service-account-token";

/// What the clones of a `Client` share.
#[derive(Debug)]
pub(crate) struct Session {
    pub(crate) transport: Transport,
    pub(crate) credentials: Credentials,
    pub(crate) tokens: PerProcess<TokenCache>,
    pub(crate) headers: Headers,
    pub(crate) timeout: Duration,
    pub(crate) retry: retry::Policy,
    pub(crate) on_retry: Option<retry::Observer>,
    pub(crate) shutdown: Shutdown,
}

/// The parts of a request that are the same in every attempt.
struct Call<'a, T> {
    target: &'a str,
    headers: Headers,
    request_id: String,
    decoder: Decoder<T>,
}

/// How an attempt ended.
enum Attempt<T> {
    Done(T, Head),
    /// The route itself answered 401 to this bearer token.
    Unauthorized(Error, Arc<str>),
    /// The token request failed, so the route was not asked.
    NoToken(Error),
    /// The route's request failed in any other way.
    Failed(Error),
}

impl Session {
    /// `target` is the path and query, relative to the base URL.
    pub(crate) fn get<T>(
        &self,
        target: &str,
        options: &Options,
        decoder: Decoder<T>,
    ) -> Result<(T, Head), Error> {
        let timeout = options.timeout.unwrap_or(self.timeout);
        check_timeout(timeout)?;
        let call = self.call(target, options, decoder);

        let mut retries_made: u32 = 0;
        let mut may_replace_token = matches!(self.credentials, Credentials::ServiceAccount { .. });
        loop {
            self.shutdown.check()?;
            if options.time_left().is_zero() {
                return Err(out_of_time(Error::new(ErrorKind::Timeout, "the deadline has passed")));
            }
            let timer = AttemptTimer::start(timeout.min(options.time_left()));
            let (error, failed_target): (Error, &str) = match self.attempt(&call, timer) {
                Attempt::Done(value, head) => return Ok((value, head)),
                // A token may be revoked early. One new token is tried, which does not count as a
                // retry.
                Attempt::Unauthorized(_, token) if may_replace_token => {
                    self.tokens().forget(&token);
                    may_replace_token = false;
                    continue;
                }
                Attempt::Unauthorized(error, _) | Attempt::Failed(error) => (error, target),
                Attempt::NoToken(error) => (error, TOKEN_PATH),
            };
            let error: Error = error.with_request_id(&call.request_id);
            self.pause(failed_target, error, retries_made, options)?;
            retries_made += 1;
        }
    }

    /// The flag is set first, so that every thread that is woken here finds it set.
    pub(crate) fn shut_down(&self) {
        self.shutdown.begin();
        self.tokens().wake_waiters();
        self.transport.shutdown();
    }

    fn call<'a, T>(&self, target: &'a str, options: &Options, decoder: Decoder<T>) -> Call<'a, T> {
        let mut headers = self.headers.clone();
        for (name, value) in options.headers.iter() {
            headers.set(name, value);
        }
        let request_id = match headers.get(request_id::HEADER) {
            Some(given) => given.to_owned(),
            None => request_id::fresh(),
        };
        headers.set(request_id::HEADER, &request_id);
        Call { target, headers, request_id, decoder }
    }

    fn attempt<T>(&self, call: &Call<'_, T>, timer: AttemptTimer) -> Attempt<T> {
        let bearer = match self.bearer(&call.request_id, timer) {
            Ok(bearer) => bearer,
            Err(error) => return Attempt::NoToken(error),
        };
        match self.exchange(call, &bearer, timer) {
            Ok((value, head)) => Attempt::Done(value, head),
            Err(error) if error.status() == Some(401) => Attempt::Unauthorized(error, bearer),
            Err(error) => Attempt::Failed(error),
        }
    }

    /// Decoding is part of an attempt, because only the parser can tell that some bodies were
    /// truncated.
    fn exchange<T>(
        &self,
        call: &Call<'_, T>,
        bearer: &str,
        timer: AttemptTimer,
    ) -> Result<(T, Head), Error> {
        let mut headers = call.headers.clone();
        headers.set("authorization", &["Bearer ", bearer].concat());
        let reply = self.send(call.target, &headers, None, timer)?;
        let secrets: Vec<&str> = self.secrets(bearer, &call.headers);
        let value = decode::reply(&reply, Secrets(&secrets), call.decoder)?;
        let Reply { status, headers, .. } = reply;
        Ok((value, Head { status, headers, request_id: call.request_id.clone() }))
    }

    /// Sends one request, and logs how it ended.
    fn send(
        &self,
        target: &str,
        headers: &Headers,
        form: Option<&str>,
        timer: AttemptTimer,
    ) -> Result<Reply, Error> {
        let started = Instant::now();
        let sent: Result<Reply, Error> = self.transport.send(target, headers, form, timer);
        // A shutdown overrules the outcome. Closing a socket looks like a broken connection, and
        // can even make a truncated body look complete.
        let outcome: Result<Reply, Error> = self.shutdown.check().and(sent);
        let method: &str = if form.is_some() { "POST" } else { "GET" };
        let request_id: &str = headers.get(request_id::HEADER).unwrap_or_default();
        logging::request(method, target, &outcome, started.elapsed(), request_id);
        outcome
    }

    /// Waits before the next attempt, or returns the error if there will be none.
    fn pause(
        &self,
        failed_target: &str,
        error: Error,
        retries_made: u32,
        options: &Options,
    ) -> Result<(), Error> {
        let error = self.credentials.explain(error);
        if error.kind() == ErrorKind::Timeout && options.time_left() <= TIMER_TICK {
            return Err(out_of_time(error.with_note("the deadline has passed")));
        }
        let wait = self.retry.decide(error.clone(), retries_made, random() as u8)?;
        if wait >= options.time_left() {
            return Err(out_of_time(error.with_note("the deadline leaves no time to try again")));
        }
        logging::pause(failed_target, &error, retries_made + 1, self.retry.max_retries, wait);
        if let Some(retry::Observer(observe)) = &self.on_retry {
            observe(&error, wait);
        }
        self.shutdown.sleep(wait);
        Ok(())
    }

    /// An excerpt of a server's text, without the secrets of a request that has these `options`.
    pub(crate) fn quote(&self, text: &str, options: &Options) -> String {
        let token: Arc<str> = self.tokens().latest().unwrap_or_default();
        Secrets(&self.secrets(&token, &options.headers)).excerpt(text)
    }

    /// What an error must not quote, after a request with this token and these further headers.
    fn secrets<'a>(&'a self, bearer: &'a str, headers: &'a Headers) -> Vec<&'a str> {
        let of_headers = self.headers.secrets().chain(headers.secrets());
        [self.credentials.secret(), bearer].into_iter().chain(of_headers).collect()
    }

    fn tokens(&self) -> &TokenCache {
        self.tokens.get(TokenCache::default)
    }

    fn bearer(&self, request_id: &str, timer: AttemptTimer) -> Result<Arc<str>, Error> {
        match &self.credentials {
            Credentials::ApiKey(key) => Ok(key.as_str().into()),
            Credentials::ServiceAccount { id, secret } => {
                self.tokens().get(timer, &self.shutdown, || {
                    let grant = self.fetch_token(id, secret, request_id, timer);
                    grant.map_err(|error| in_token_request(error, request_id))
                })
            }
        }
    }

    fn fetch_token(
        &self,
        id: &str,
        secret: &str,
        request_id: &str,
        timer: AttemptTimer,
    ) -> Result<Grant, Error> {
        let form = form_urlencoded::Serializer::new(String::new())
            .append_pair("grant_type", "client_credentials")
            .append_pair("client_id", id)
            .append_pair("client_secret", secret)
            .finish();
        let mut headers = self.headers.clone();
        headers.set(request_id::HEADER, request_id);
        headers.set("content-type", "application/x-www-form-urlencoded");

        let reply = self.send(TOKEN_PATH, &headers, Some(&form), timer)?;
        decode::token_reply(&reply, Secrets(&self.secrets("", &Headers::default())))
    }
}

/// OAuth also uses 400 for bad credentials, so any permanent error status here is an `Auth` error.
fn in_token_request(mut error: Error, request_id: &str) -> Error {
    if error.kind() == ErrorKind::Status && !error.is_retryable() {
        error = error.with_kind(ErrorKind::Auth);
    }
    // The route is missing, so nothing has looked at the credentials.
    if matches!(error.status(), Some(404 | 405 | 410)) {
        error = error.with_advice("check the base URL, including its path");
    }
    error.with_context("the token request failed").with_request_id(request_id)
}

/// With the same deadline, no later try can succeed.
fn out_of_time(error: Error) -> Error {
    error.with_kind(ErrorKind::Timeout).with_retryable(false)
}
