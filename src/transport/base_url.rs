//! The origin and path that every request starts with.

use std::net::IpAddr;

use ureq::http::Uri;
use ureq::http::uri::Authority;

use crate::Error;
use crate::spelling::trim;

#[derive(Clone, Debug)]
pub(crate) struct BaseUrl {
    /// Without a final `/`.
    text: String,
    uri: Uri,
}

impl BaseUrl {
    /// An error never echoes the URL, which may hold a password.
    pub(crate) fn parse(text: &str) -> Result<Self, Error> {
        let refuse = |rule: &str| Error::invalid_input(format!("the base URL must {rule}"));
        let malformed = || refuse("look like https://host, with an optional port and path");

        let text = trim(text);
        let uri: Uri = text.parse().map_err(|_| malformed())?;
        let (Some(scheme @ ("http" | "https")), Some(authority)) =
            (uri.scheme_str(), uri.authority())
        else {
            return Err(malformed());
        };
        if text.contains(['?', '#']) {
            Err(refuse("have no query or fragment"))
        } else if text.contains('@') {
            Err(refuse("have no user name or password"))
        } else if !has_valid_host_and_port(authority) {
            Err(malformed())
        } else {
            let text = format!("{scheme}://{authority}{}", uri.path().trim_end_matches('/'));
            Ok(Self { text, uri })
        }
    }

    pub(super) fn join(&self, target: &str) -> String {
        [&self.text, target].concat()
    }

    pub(super) fn is_https(&self) -> bool {
        self.text.starts_with("https:")
    }

    pub(super) fn is_loopback(&self) -> bool {
        is_loopback(self.host())
    }

    pub(super) fn host(&self) -> &str {
        self.uri.host().unwrap_or_default()
    }

    pub(super) fn port(&self) -> u16 {
        self.uri.port_u16().unwrap_or(if self.is_https() { 443 } else { 80 })
    }

    pub(super) fn authority(&self) -> &str {
        self.uri.authority().map_or("", Authority::as_str)
    }
}

/// Whether there is a host, and any port is valid. ureq would read `:99999` as the default port.
pub(super) fn has_valid_host_and_port(authority: &Authority) -> bool {
    let host = authority.host();
    let host_and_port = authority.as_str().rsplit('@').next().unwrap_or_default();
    !host.is_empty() && (host_and_port == host || authority.port_u16().is_some())
}

pub(super) fn is_loopback(host: &str) -> bool {
    host.eq_ignore_ascii_case("localhost") || ip_address(host).is_some_and(|ip| ip.is_loopback())
}

pub(super) fn ip_address(host: &str) -> Option<IpAddr> {
    let ip: IpAddr = host.trim_matches(['[', ']']).parse().ok()?;
    Some(ip.to_canonical())
}
