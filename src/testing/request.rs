//! A request as the fake server received it.

use std::fmt;
use std::io::{self, BufRead, Read};

use crate::message::headers::Headers;

const MAX_REQUEST_BYTES: u64 = 4 * 1024 * 1024;

/// A request that the fake server received, from
/// [`FakeServer::requests`](super::FakeServer::requests).
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(3)?;
/// server.client().users("acme").page_size(2).page()?;
///
/// let request = &server.requests()[0];
/// assert_eq!(request.target(), "/organizations/acme/users?limit=2");
/// assert_eq!(request.query("limit"), ["2"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct RecordedRequest {
    method: String,
    target: String,
    headers: Headers,
    body: Vec<u8>,
    connection: usize,
}

impl RecordedRequest {
    /// The method, such as `GET`.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The path and query, exactly as sent.
    pub fn target(&self) -> &str {
        &self.target
    }

    /// The decoded values of this query parameter, in order.
    pub fn query(&self, key: &str) -> Vec<String> {
        self.params().filter(|(name, _)| name == key).map(|(_, value)| value.into_owned()).collect()
    }

    /// The first header with this name, ignoring case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)
    }

    /// The body, which only a token request has.
    pub fn body(&self) -> &[u8] {
        &self.body
    }

    /// The number of the connection that the request arrived on, counted from 0.
    pub fn connection(&self) -> usize {
        self.connection
    }

    pub(super) fn path(&self) -> &str {
        self.target.split_once('?').map_or(&self.target, |(path, _)| path)
    }

    /// The same request with another query.
    pub(super) fn with_params<T: AsRef<str>>(
        &self,
        params: impl IntoIterator<Item = (T, T)>,
    ) -> Self {
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(params).finish();
        Self { target: format!("{}?{query}", self.path()), ..self.clone() }
    }

    pub(super) fn params(&self) -> form_urlencoded::Parse<'_> {
        form_urlencoded::parse(self.target.split_once('?').unwrap_or_default().1.as_bytes())
    }

    pub(super) fn read(reader: impl BufRead, connection: usize) -> io::Result<Self> {
        let mut reader = reader.take(MAX_REQUEST_BYTES);
        let mut head = Vec::new();
        while !head.ends_with(b"\r\n\r\n") {
            if reader.read_until(b'\n', &mut head)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        let mut slots = [httparse::EMPTY_HEADER; 128];
        let mut parsed = httparse::Request::new(&mut slots);
        parsed.parse(&head).map_err(|error| io::Error::other(error.to_string()))?;
        let headers: Headers = parsed
            .headers
            .iter()
            .map(|header| {
                (
                    header.name.to_ascii_lowercase(),
                    String::from_utf8_lossy(header.value).into_owned(),
                )
            })
            .collect();

        let length =
            headers.get("content-length").map_or(Ok(0), str::parse).map_err(io::Error::other)?;
        let mut body = Vec::new();
        reader.take(length).read_to_end(&mut body)?;
        let (method, target) = (
            parsed.method.unwrap_or_default().to_owned(),
            parsed.path.unwrap_or_default().to_owned(),
        );
        Ok(Self { method, target, headers, body, connection })
    }
}

/// Leaves out the body and the header values, which hold credentials.
impl fmt::Debug for RecordedRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {:?}", self.method, self.target, self.headers)
    }
}
