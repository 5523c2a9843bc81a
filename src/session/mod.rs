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
use crate::message::headers::{Headers, REQUEST_ID, fresh_request_id};
use crate::message::query::{Query, Window};
use crate::message::{Head, Reply};
use crate::system::deadline::Deadline;
use crate::system::per_process::PerProcess;
use crate::system::random;
use crate::transport::{Request, Transport};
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
        query: &Query,
        window: &Window,
        decoder: Decoder<T>,
    ) -> Result<(T, Head), Error> {
        let mut call = Call::new(self, query, window)?;
        // Decoding is part of an attempt: only the parser can tell that some bodies were cut short.
        loop {
            let attempt = call.send().and_then(|reply| Ok((call.decode(&reply, decoder)?, reply)));
            match attempt {
                Ok((value, Reply { status, headers, .. })) => {
                    return Ok((value, Head { status, headers, request_id: call.request_id }));
                }
                Err(error) => call.recover(error)?,
            }
        }
    }

    /// An excerpt of a server's text, without our credentials.
    pub(crate) fn quote(&self, text: &str) -> String {
        let token = self.tokens().latest();
        Secrets(&[self.credentials.secret(), token.as_deref().unwrap_or_default()]).excerpt(text)
    }

    fn tokens(&self) -> &TokenCache {
        self.tokens.get(TokenCache::default)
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
        headers.set(REQUEST_ID, request_id);
        headers.set("content-type", "application/x-www-form-urlencoded");

        let request =
            Request { target: "/service-account-token", headers: &headers, body: Some(form) };
        let reply = self.transport.send(request, deadline);
        reply.and_then(|reply| decode::reply(&reply, Secrets(&[secret]), decode::grant)).map_err(
            |error| {
                let refused = error.kind() == ErrorKind::Status && !error.is_retryable();
                let error = if refused { error.with_kind(ErrorKind::Auth) } else { error };
                error.with_context("the token request failed").with_request_id(request_id)
            },
        )
    }
}

/// One request, across its attempts.
struct Call<'a> {
    session: &'a Session,
    target: String,
    headers: Headers,
    request_id: String,
    timeout: Duration,
    /// The service account's token that the latest attempt sent.
    token: Option<Arc<str>>,
    may_replace_token: bool,
    retries_made: u32,
}

impl<'a> Call<'a> {
    fn new(session: &'a Session, query: &Query, window: &Window) -> Result<Self, Error> {
        let target = query.target(window)?;
        let mut headers = session.headers.clone();
        headers.set_all(&query.headers);
        let request_id = headers.get(REQUEST_ID).map_or_else(fresh_request_id, str::to_owned);
        headers.set(REQUEST_ID, &request_id);
        let timeout = query.timeout.unwrap_or(session.timeout);
        Ok(Self {
            session,
            target,
            headers,
            request_id,
            timeout,
            token: None,
            may_replace_token: true,
            retries_made: 0,
        })
    }

    fn send(&mut self) -> Result<Reply, Error> {
        let session = self.session;
        let deadline = Deadline::after(self.timeout);
        self.token = None;
        let bearer: &str = match &session.credentials {
            Credentials::ApiKey(key) => key,
            Credentials::ServiceAccount { id, secret } => {
                let fetch = || session.fetch_token(id, secret, &self.request_id, deadline);
                self.token.insert(session.tokens().get(deadline, fetch)?)
            }
        };
        self.headers.set("authorization", &["Bearer ", bearer].concat());
        session
            .transport
            .send(Request { target: &self.target, headers: &self.headers, body: None }, deadline)
    }

    fn decode<T>(&self, reply: &Reply, decoder: Decoder<T>) -> Result<T, Error> {
        let secrets =
            [self.session.credentials.secret(), self.token.as_deref().unwrap_or_default()];
        decode::reply(reply, Secrets(&secrets), decoder)
    }

    /// Gets ready for another attempt, or gives the error back for good.
    fn recover(&mut self, error: Error) -> Result<(), Error> {
        if let (Some(401), Some(token), true) =
            (error.status(), &self.token, self.may_replace_token)
        {
            self.session.tokens().forget(token);
            self.may_replace_token = false;
            return Ok(());
        }
        let error = self.session.credentials.explain(error).with_request_id(&self.request_id);
        log::debug!("attempt failed: {error}");
        let wait = self.session.retry.decide(error.clone(), self.retries_made, random() as u8)?;
        if let Some(retry::Observer(observe)) = &self.session.on_retry {
            observe(&error, wait);
        }
        thread::sleep(wait);
        self.retries_made += 1;
        Ok(())
    }
}
