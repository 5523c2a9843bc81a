//! Gives ureq our addresses, and tells a failure to connect from a connection that broke later.
//!
//! Both need ureq's `unversioned` module, which is outside its semver promise. Keep that here.

use ureq::Agent;
use ureq::config::Config;
use ureq::http::Uri;
use ureq::unversioned::resolver::{self, ResolvedSocketAddrs};
use ureq::unversioned::transport::{ConnectionDetails, Connector, DefaultConnector, NextTimeout};

use super::resolver::{Outcome, Resolver};

/// As many as ureq's list holds.
const MAX_ADDRESSES: usize = 16;

pub(super) fn new(config: Config, resolver: Resolver) -> Agent {
    Agent::with_parts(config, Connecting(DefaultConnector::new()), resolver)
}

impl resolver::Resolver for Resolver {
    /// Under a connect limit ureq gets one address, so that we know which one failed.
    fn resolve(&self, _: &Uri, config: &Config, _: NextTimeout) -> Outcome<ResolvedSocketAddrs> {
        let most = if config.timeouts().connect.is_some() { 1 } else { MAX_ADDRESSES };
        let mut resolved = self.empty();
        self.addresses().into_iter().take(most).for_each(|address| resolved.push(address));
        Ok(resolved)
    }
}

/// Wraps any failure of the socket, the tunnel or the handshake in `Other`, which ureq never uses.
#[derive(Debug)]
struct Connecting(DefaultConnector);

impl Connector for Connecting {
    type Out = <DefaultConnector as Connector>::Out;

    fn connect(&self, to: &ConnectionDetails<'_>, over: Option<()>) -> Outcome<Option<Self::Out>> {
        self.0.connect(to, over).map_err(|error| ureq::Error::Other(error.into()))
    }
}

/// The error itself, and whether it came while connecting. Through a proxy it is wrapped twice.
pub(super) fn unwrap_stage(error: ureq::Error) -> (ureq::Error, bool) {
    let ureq::Error::Other(inner) = error else { return (error, false) };
    (inner.downcast().map_or_else(ureq::Error::Other, |inner| unwrap_stage(*inner).0), true)
}
