//! Caches the host's addresses, and the order in which to try them.

use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::base_url::ip_address;

/// How long a request that has an old answer waits for a new one.
const MAX_REFRESH_WAIT: Duration = Duration::from_secs(1);

/// How long the first try after a lookup may take to connect.
const FIRST_CONNECT_LIMIT: Duration = Duration::from_secs(2);

/// How a name is looked up, and how long the answer is cached. Tests supply their own.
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

/// This caches one answer, because a client connects to one host: the proxy or the base URL's.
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
    /// The timeouts since the last lookup. Each doubles the connect limit, as the link may just be
    /// slow.
    timeouts: u32,
}

/// The next try at a connection.
pub(super) struct Turn {
    pub(super) address: SocketAddr,
    pub(super) connect_limit: Duration,
    /// How many addresses the host has.
    pub(super) address_count: usize,
}

impl Resolver {
    pub(super) fn new(lookup: Lookup) -> Self {
        Self { lookup, answer: Arc::default() }
    }

    pub(super) fn addresses(&self) -> Vec<SocketAddr> {
        self.answer().addresses.clone()
    }

    /// Call this only after [`Self::update`] has succeeded.
    pub(super) fn turn(&self) -> Turn {
        let answer = self.answer();
        Turn {
            address: answer.addresses[0],
            connect_limit: FIRST_CONNECT_LIMIT * 2_u32.saturating_pow(answer.timeouts),
            address_count: answer.addresses.len(),
        }
    }

    /// Makes the next request ask again, since the host may have moved.
    pub(super) fn expire(&self) {
        self.answer().checked_at = None;
    }

    /// Moves an address that failed to the back of its family, unless another thread has already.
    pub(super) fn demote(&self, failed: SocketAddr, timed_out: bool) {
        let mut answer = self.answer();
        if answer.addresses[0] != failed {
            return;
        }
        answer.addresses.rotate_left(1);
        answer.addresses = alternating(&answer.addresses, answer.addresses[0]);
        answer.timeouts = answer.timeouts.saturating_add(timed_out.into());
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
        // The time is set only now, so that other threads do not take the old answer for a new one.
        // It is set after a failure too, so that a resolver that is down is not asked for every
        // page.
        let mut answer = self.answer();
        answer.checked_at = Some(Instant::now());
        answer.timeouts = 0;
        if is_known { Ok(()) } else { outcome }
    }

    /// Runs the lookup on a thread, because it cannot be interrupted. A late answer is still
    /// cached.
    fn refresh(&self, host: String, port: u16, wait: Duration) -> Outcome<()> {
        let (report, outcome) = mpsc::channel::<Outcome<()>>();
        let this = self.clone();
        let lookup = thread::Builder::new().name("keycard-lookup".to_owned()).spawn(move || {
            let _ = report.send(match (this.lookup.ask)(&host, port) {
                Ok(found) if found.is_empty() => Err(ureq::Error::HostNotFound),
                Ok(found) => {
                    let mut answer = this.answer();
                    answer.addresses = in_known_order(found, &answer.addresses);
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

/// Orders `found` as in `before`, with the same family first, so that an address that failed stays
/// at the back after a new lookup. `found` must not be empty.
fn in_known_order(mut found: Vec<SocketAddr>, before: &[SocketAddr]) -> Vec<SocketAddr> {
    let place = |address: &SocketAddr| before.iter().position(|known| known == address);
    found.sort_by_key(|address| place(address).unwrap_or(usize::MAX));
    alternating(&found, *before.first().unwrap_or(&found[0]))
}

/// Alternates IPv6 and IPv4, since an entire family may be unreachable. The family of `leader` is
/// first.
fn alternating(addresses: &[SocketAddr], leader: SocketAddr) -> Vec<SocketAddr> {
    let (leading, other): (Vec<SocketAddr>, Vec<SocketAddr>) =
        addresses.iter().partition(|address| address.is_ipv6() == leader.is_ipv6());
    let mut ordered: Vec<SocketAddr> = Vec::new();
    for turn in 0..addresses.len() {
        ordered.extend(leading.get(turn));
        ordered.extend(other.get(turn));
    }
    ordered
}

pub(super) type Outcome<T> = Result<T, ureq::Error>;
