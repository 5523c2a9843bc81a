//! Picks the proxy. ureq's own choice prefers `ALL_PROXY`, ignores the scheme and proxies loopback.

use std::net::IpAddr;

use percent_encoding::percent_decode_str;
use ureq::{Proxy, ProxyProtocol};

use super::base_url::{BaseUrl, has_valid_host_and_port, ip_address};
use crate::Error;
use crate::spelling::trim;
use crate::system::env;

/// ureq's `Debug` hides a proxy's password.
#[derive(Clone, Debug)]
pub(crate) enum ProxyChoice {
    FromEnv,
    Direct,
    Given(Result<Proxy, Error>),
}

impl ProxyChoice {
    pub(crate) fn url(url: &str) -> Self {
        Self::Given(parse(trim(url)))
    }

    pub(super) fn resolve(self, base: &BaseUrl) -> Result<Option<Proxy>, Error> {
        match self {
            Self::FromEnv => from_env(base),
            Self::Direct => Ok(None),
            Self::Given(proxy) => proxy.map(Some),
        }
    }
}

/// Whether the connection to the proxy itself is encrypted.
pub(super) fn uses_tls(proxy: &Proxy) -> bool {
    proxy.protocol() == ProxyProtocol::Https
}

/// Refuses SOCKS, on which ureq panics unless another crate has enabled its support.
fn parse(url: &str) -> Result<Proxy, Error> {
    // One of these characters would end the host early, and part of the credentials would be read
    // as the host.
    let credentials = url.rsplit_once('@').map_or("", |(before, _)| before);
    let credentials = credentials.split_once("://").map_or(credentials, |(_, rest)| rest);
    if credentials.contains(|c: char| !c.is_ascii_graphic() || "/?#\\\"<>^`{|}".contains(c)) {
        return Err(Error::invalid_input(
            "percent-encode the user name and password in the proxy URL: `/` as %2F, `#` as %23, `?` as %3F",
        ));
    }
    if percent_decode_str(credentials).decode_utf8().is_err() {
        return Err(Error::invalid_input(
            "percent-encode the user name and password in the proxy URL as UTF-8: `é` as %C3%A9, and `%` as %25",
        ));
    }
    let is_usable = |proxy: &Proxy| {
        matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https)
            && proxy.uri().authority().is_some_and(has_valid_host_and_port)
    };
    Proxy::new(url).ok().filter(is_usable).and_then(with_tunnel).ok_or_else(|| {
        Error::invalid_input("the proxy URL must look like http://host:port or https://host:port; SOCKS is not supported")
    })
}

/// Without a tunnel, a proxy's own answer to an `http://` request would pass for the API's. Only
/// ureq's builder has this setting.
fn with_tunnel(parsed: Proxy) -> Option<Proxy> {
    let mut proxy = Proxy::builder(parsed.protocol()).host(parsed.host()).port(parsed.port());
    if let Some(username) = parsed.username() {
        proxy = proxy.username(username);
    }
    if let Some(password) = parsed.password() {
        proxy = proxy.password(password);
    }
    proxy.force_tunnel(true).build().ok()
}

fn from_env(base: &BaseUrl) -> Result<Option<Proxy>, Error> {
    if base.is_loopback() {
        return Ok(None);
    }
    if let Some(list) = variable("NO_PROXY")? {
        if list.value.split([',', ' ']).any(|entry| exempts(entry, base)) {
            return Ok(None);
        }
    }
    let by_scheme = if base.is_https() { "HTTPS_PROXY" } else { "HTTP_PROXY" };
    for name in [by_scheme, "ALL_PROXY"] {
        if let Some(Variable { name, value }) = variable(name)? {
            let proxy = parse(&value).map_err(|error| error.in_variable(&name))?;
            return Ok(Some(proxy));
        }
    }
    Ok(None)
}

struct Variable {
    /// As it was found, in lower or upper case.
    name: String,
    value: String,
}

/// Prefers the lower-case name. On Windows, both names are the same variable.
fn variable(name: &str) -> Result<Option<Variable>, Error> {
    if !cfg!(windows) {
        let name = name.to_ascii_lowercase();
        if let Some(value) = env::non_empty(&name)? {
            return Ok(Some(Variable { name, value }));
        }
    }
    Ok(env::non_empty(name)?.map(|value| Variable { name: name.to_owned(), value }))
}

/// Whether one `NO_PROXY` entry covers the base: `*`, a domain with its subdomains, an address or
/// a CIDR block, with an optional port.
fn exempts(entry: &str, base: &BaseUrl) -> bool {
    let entry = entry.trim();
    let entry = entry.strip_suffix(&format!(":{}", base.port())).unwrap_or(entry);
    if entry == "*" {
        return true;
    }
    if let Some(ip) = ip_address(base.host()) {
        return in_block(ip, entry) == Some(true);
    }
    let dotted = |name: &str| format!(".{}", name.trim_matches(['*', '.']).to_ascii_lowercase());
    dotted(base.host()).ends_with(&dotted(entry))
}

fn in_block(ip: IpAddr, block: &str) -> Option<bool> {
    let Some((network, prefix)) = block.split_once('/') else {
        return Some(ip_address(block)? == ip);
    };
    let leading_bits_shared = match (ip, ip_address(network)?) {
        (IpAddr::V4(ip), IpAddr::V4(network)) => (ip.to_bits() ^ network.to_bits()).leading_zeros(),
        (IpAddr::V6(ip), IpAddr::V6(network)) => (ip.to_bits() ^ network.to_bits()).leading_zeros(),
        _ => return None,
    };
    Some(leading_bits_shared >= prefix.parse().ok()?)
}
