//! Carries one request through credentials and retries. Every route goes through here.

pub(crate) mod credentials;
pub(crate) mod retry;
pub(crate) mod token_cache;

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use self::credentials::Credentials;
use self::token_cache::TokenCache;
use crate::decode::{self, Decoder, Grant};
use crate::error::quote::Secrets;
use crate::message::headers::Headers;
use crate::message::options::{Options, check_timeout};
use crate::message::{Head, Reply, request_id};
use crate::system::deadline::Deadline;
use crate::system::per_process::PerProcess;
use crate::system::random;
use crate::transport::Transport;
use crate::{Error, ErrorKind};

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
}

impl Session {
    pub(crate) fn get<T>(
        &self,
        target: &str,
        options: &Options,
        decoder: Decoder<T>,
    ) -> Result<(T, Head), Error> {
        if let Some(timeout) = options.timeout {
            check_timeout(timeout)?;
        }
        let mut headers = self.headers.clone();
        options.headers.iter().for_each(|(name, value)| headers.set(name, value));
        let request_id =
            headers.get(request_id::HEADER).map_or_else(request_id::fresh, str::to_owned);
        headers.set(request_id::HEADER, &request_id);

        let mut retries_made: u32 = 0;
        let mut may_replace_token = matches!(self.credentials, Credentials::ServiceAccount { .. });
        while !options.time_left().is_zero() {
            let timeout = options.timeout.unwrap_or(self.timeout);
            let deadline = Deadline::after(timeout.min(options.time_left()));
            let bearer = self.bearer(&request_id, deadline);
            // Decoding is part of an attempt: only the parser can tell that some bodies were cut.
            let attempt = bearer.clone().and_then(|bearer| {
                headers.set("authorization", &["Bearer ", &bearer].concat());
                let reply = self.transport.send(target, &headers, None, deadline)?;
                let secrets = [self.credentials.secret(), &bearer];
                Ok((decode::reply(&reply, Secrets(&secrets), decoder)?, reply))
            });
            match (attempt, bearer) {
                (Ok((value, Reply { status, headers, .. })), _) => {
                    return Ok((value, Head { status, headers, request_id }));
                }
                (Err(error), Ok(token)) if may_replace_token && error.status() == Some(401) => {
                    self.tokens().forget(&token);
                    may_replace_token = false;
                }
                (Err(error), _) => {
                    self.pause(error.with_request_id(&request_id), retries_made, options)?;
                    retries_made += 1;
                }
            }
        }
        Err(out_of_time(Error::new(ErrorKind::Timeout, "the deadline has passed")))
    }

    /// Waits for the next attempt, or gives the error back for good.
    fn pause(&self, error: Error, retries_made: u32, options: &Options) -> Result<(), Error> {
        let error = self.credentials.explain(error);
        log::debug!("attempt failed: {error}");
        let wait = self.retry.decide(error.clone(), retries_made, random() as u8)?;
        if wait >= options.time_left() {
            return Err(out_of_time(error.with_note("the deadline leaves no time to try again")));
        }
        if let Some(retry::Observer(observe)) = &self.on_retry {
            observe(&error, wait);
        }
        thread::sleep(wait);
        Ok(())
    }

    /// An excerpt of a server's text, without our credentials.
    pub(crate) fn quote(&self, text: &str) -> String {
        let token = self.tokens().latest();
        Secrets(&[self.credentials.secret(), token.as_deref().unwrap_or_default()]).excerpt(text)
    }

    fn tokens(&self) -> &TokenCache {
        self.tokens.get(TokenCache::default)
    }

    fn bearer(&self, request_id: &str, deadline: Deadline) -> Result<Arc<str>, Error> {
        match &self.credentials {
            Credentials::ApiKey(key) => Ok(key.as_str().into()),
            Credentials::ServiceAccount { id, secret } => {
                self.tokens().get(deadline, || self.fetch_token(id, secret, request_id, deadline))
            }
        }
    }

    fn fetch_token(
        &self,
        id: &str,
        secret: &str,
        request_id: &str,
        deadline: Deadline,
    ) -> Result<Grant, Error> {
        let form = form_urlencoded::Serializer::new(String::new())
            .append_pair("grant_type", "client_credentials")
            .append_pair("client_id", id)
            .append_pair("client_secret", secret)
            .finish();
        let mut headers = self.headers.clone();
        headers.set(request_id::HEADER, request_id);
        headers.set("content-type", "application/x-www-form-urlencoded");

        let reply = self.transport.send("/service-account-token", &headers, Some(&form), deadline);
        reply.and_then(|reply| decode::reply(&reply, Secrets(&[secret]), decode::grant)).map_err(
            |error| {
                let refused = error.kind() == ErrorKind::Status && !error.is_retryable();
                let error = if refused { error.with_kind(ErrorKind::Auth) } else { error };
                error.with_context("the token request failed").with_request_id(request_id)
            },
        )
    }
}

/// With the same deadline, no later try can succeed.
fn out_of_time(error: Error) -> Error {
    error.with_kind(ErrorKind::Timeout).with_retryable(false)
}
