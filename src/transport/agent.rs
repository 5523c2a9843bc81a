//! Gives ureq our resolver, and tells a failed handshake from a connection that broke later.
//!
//! Both need ureq's `unversioned` module, which is outside its semver promise. Keep that here.

use std::net::SocketAddr;

use ureq::Agent;
use ureq::config::Config;
use ureq::http::Uri;
use ureq::unversioned::resolver::{self, ResolvedSocketAddrs};
use ureq::unversioned::transport::{ConnectionDetails, Connector, DefaultConnector, NextTimeout};

use super::base_url::{ip_address, port};
use super::failure::tls_cause;
use super::resolver::{Outcome, Resolver};

/// As many as ureq's list holds.
const MAX_ADDRESSES: usize = 16;

pub(super) fn new(config: Config, resolver: Resolver) -> Agent {
    Agent::with_parts(config, Handshakes(DefaultConnector::new()), resolver)
}

impl resolver::Resolver for Resolver {
    fn resolve(&self, uri: &Uri, _: &Config, timeout: NextTimeout) -> Outcome<ResolvedSocketAddrs> {
        let host = uri.host().ok_or(ureq::Error::HostNotFound)?;
        let mut resolved = self.empty();
        match ip_address(host) {
            Some(ip) => resolved.push(SocketAddr::new(ip, port(uri))),
            None => {
                // `[fe80::1%eth0]` is an address too, but one that only the system can read.
                let found =
                    self.addresses(host.trim_matches(['[', ']']), port(uri), *timeout.after)?;
                found.into_iter().take(MAX_ADDRESSES).for_each(|address| resolved.push(address));
            }
        }
        Ok(resolved)
    }
}

/// ureq reports rustls's errors as `Io` at any stage. This makes a handshake's `Rustls`.
#[derive(Debug)]
struct Handshakes(DefaultConnector);

impl Connector for Handshakes {
    type Out = <DefaultConnector as Connector>::Out;

    fn connect(&self, to: &ConnectionDetails<'_>, over: Option<()>) -> Outcome<Option<Self::Out>> {
        let relabel = |error: ureq::Error| tls_cause(&error).cloned().map_or(error, Into::into);
        self.0.connect(to, over).map_err(relabel)
    }
}
