//! Gives ureq the resolved addresses, and records whether an error happened while connecting.
//!
//! Both need ureq's `unversioned` module, which is outside its semver promise. Keep that here.

use std::fmt;

use ureq::Agent;
use ureq::config::Config;
use ureq::http::Uri;
use ureq::unversioned::resolver::{self, ResolvedSocketAddrs};
use ureq::unversioned::transport::{ConnectionDetails, Connector, DefaultConnector, NextTimeout};

use super::resolver::{Outcome, Resolver};

/// The capacity of ureq's list of addresses.
const MAX_ADDRESSES: usize = 16;

pub(super) fn new(config: Config, resolver: Resolver) -> Agent {
    Agent::with_parts(config, StageTrackingConnector(DefaultConnector::new()), resolver)
}

impl resolver::Resolver for Resolver {
    fn resolve(&self, _: &Uri, config: &Config, _: NextTimeout) -> Outcome<ResolvedSocketAddrs> {
        let most = if is_quick_try(config) { 1 } else { MAX_ADDRESSES };
        let mut resolved = self.empty();
        for address in self.addresses().into_iter().take(most) {
            resolved.push(address);
        }
        Ok(resolved)
    }
}

/// A quick try gets only one address, so that a failure identifies that address. ureq passes its
/// resolver nothing but the request's settings, and only a quick try has a connect limit.
fn is_quick_try(config: &Config) -> bool {
    config.timeouts().connect.is_some()
}

/// How far a request had come when it failed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    /// It was opening the socket to the proxy, or in the TLS handshake with the proxy.
    ReachingProxy,
    /// It was in the name lookup, the socket, the tunnel or the handshake. Nothing was sent yet.
    Connecting,
    Connected,
}

/// Wraps every failure of ureq's own connector in [`WhileConnecting`].
#[derive(Debug)]
struct StageTrackingConnector(DefaultConnector);

impl Connector for StageTrackingConnector {
    type Out = <DefaultConnector as Connector>::Out;

    fn connect(&self, to: &ConnectionDetails<'_>, over: Option<()>) -> Outcome<Option<Self::Out>> {
        let wrap = |error: ureq::Error| ureq::Error::Other(Box::new(WhileConnecting(error)));
        self.0.connect(to, over).map_err(wrap)
    }
}

#[derive(Debug)]
struct WhileConnecting(ureq::Error);

impl fmt::Display for WhileConnecting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for WhileConnecting {}

/// Unwraps an error, and returns it with the stage at which it happened.
pub(super) fn error_and_stage(error: ureq::Error) -> (ureq::Error, Stage) {
    let ureq::Error::Other(other) = error else { return (error, Stage::Connected) };
    match other.downcast::<WhileConnecting>() {
        Ok(wrapped) => match error_and_stage(wrapped.0) {
            (error, Stage::Connected) => (error, Stage::Connecting),
            // The connector calls itself to reach a proxy, so a failure there is wrapped twice.
            (error, _) => (error, Stage::ReachingProxy),
        },
        Err(other) => (ureq::Error::Other(other), Stage::Connected),
    }
}
