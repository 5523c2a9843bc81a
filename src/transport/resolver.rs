//! Remembers the host's addresses, in the order in which to try them.

use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::base_url::ip_address;

/// How long a request that has an old answer waits for a new one.
const MAX_REFRESH_WAIT: Duration = Duration::from_secs(1);

/// How a name is looked up, and for how long the answer holds. Tests bring their own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lookup {
    pub(crate) ask: fn(&str, u16) -> io::Result<Vec<SocketAddr>>,
    pub(crate) lifetime: Duration,
}

impl Lookup {
    pub(crate) const SYSTEM: Self = Self {
        ask: |host, port| Ok((host, port).to_socket_addrs()?.collect()),
        lifetime: Duration::from_secs(60),
    };
}

/// It holds one answer, as a client connects to one host: the proxy, or else the base.
#[derive(Clone, Debug)]
pub(super) struct Resolver {
    lookup: Lookup,
    answer: Arc<Mutex<Answer>>,
}

#[derive(Debug, Default)]
struct Answer {
    addresses: Vec<SocketAddr>,
    /// `None` when a new lookup is due.
    checked_at: Option<Instant>,
}

impl Resolver {
    pub(super) fn new(lookup: Lookup) -> Self {
        Self { lookup, answer: Arc::default() }
    }

    /// A slow link fails a quick try too, so a family whose address was demoted still gets its turn.
    pub(super) fn addresses(&self) -> Vec<SocketAddr> {
        in_order(self.answer().addresses.clone(), &[])
    }

    /// Makes the next request ask again, since the host may have moved.
    pub(super) fn expire(&self) {
        self.answer().checked_at = None;
    }

    /// Moves an address that failed to the back.
    pub(super) fn demote(&self, failed: SocketAddr) {
        self.answer().addresses.sort_by_key(|address| *address == failed);
    }

    /// Looks the host up if that is due. After an `Ok` there is at least one address.
    pub(super) fn update(&self, host: &str, port: u16, left: Duration) -> Outcome<()> {
        let mut answer = self.answer();
        if let Some(ip) = ip_address(host) {
            answer.addresses = vec![SocketAddr::new(ip, port)];
            return Ok(());
        }
        let is_known = !answer.addresses.is_empty();
        if is_known && answer.checked_at.is_some_and(|at| at.elapsed() < self.lookup.lifetime) {
            return Ok(());
        }
        drop(answer);

        let wait = if is_known { MAX_REFRESH_WAIT.min(left / 2) } else { left };
        // `[fe80::1%eth0]` is an address too, but one that only the system can read.
        let outcome = self.refresh(host.trim_matches(['[', ']']).to_owned(), port, wait);
        // No sooner, or other threads would take the old answer for a new one. And after a failure
        // too, so that a resolver that is down is not asked for every page.
        self.answer().checked_at = Some(Instant::now());
        if is_known { Ok(()) } else { outcome }
    }

    /// A lookup cannot be interrupted, so it gets a thread. An answer that is late still counts.
    fn refresh(&self, host: String, port: u16, wait: Duration) -> Outcome<()> {
        let (report, outcome) = mpsc::channel::<Outcome<()>>();
        let this = self.clone();
        let lookup = thread::Builder::new().name("keycard-lookup".to_owned()).spawn(move || {
            let _ = report.send(match (this.lookup.ask)(&host, port) {
                Ok(found) if found.is_empty() => Err(ureq::Error::HostNotFound),
                Ok(found) => {
                    let mut answer = this.answer();
                    answer.addresses = in_order(found, &answer.addresses);
                    Ok(())
                }
                Err(error) => Err(error.into()),
            });
        })?;
        let outcome =
            outcome.recv_timeout(wait).map_err(|_| ureq::Error::Timeout(ureq::Timeout::Resolve))?;
        let _ = lookup.join();
        outcome
    }

    fn answer(&self) -> MutexGuard<'_, Answer> {
        self.answer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Alternates IPv6 and IPv4, since either may be dead as a whole. The address and the family that
/// led `before` still lead, so what failures have taught outlasts a lookup.
fn in_order(mut found: Vec<SocketAddr>, before: &[SocketAddr]) -> Vec<SocketAddr> {
    found.sort_by_key(|address| Some(address) != before.first());
    let leader = before.first().or(found.first()).map(SocketAddr::is_ipv6);
    let (leading, other): (Vec<SocketAddr>, Vec<SocketAddr>) =
        found.iter().partition(|address| Some(address.is_ipv6()) == leader);
    let mut ordered: Vec<SocketAddr> = Vec::new();
    for turn in 0..found.len() {
        ordered.extend(leading.get(turn));
        ordered.extend(other.get(turn));
    }
    ordered
}

pub(super) type Outcome<T> = Result<T, ureq::Error>;
