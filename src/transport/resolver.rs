//! Remembers the host's addresses, which ureq asks for before every request.

use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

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
    asked_at: Option<Instant>,
}

impl Resolver {
    pub(super) fn new(lookup: Lookup) -> Self {
        Self { lookup, answer: Arc::default() }
    }

    /// Makes the next request ask again, since the host may have moved.
    pub(super) fn expire(&self) {
        self.answer().asked_at = None;
    }

    pub(super) fn addresses(
        &self,
        host: &str,
        port: u16,
        left: Duration,
    ) -> Outcome<Vec<SocketAddr>> {
        let mut answer = self.answer();
        let is_known = !answer.addresses.is_empty();
        if is_known && answer.asked_at.is_some_and(|at| at.elapsed() < self.lookup.lifetime) {
            return Ok(answer.addresses.clone());
        }
        // Set now, so that other threads go on with the old answer, and a resolver that is down
        // is not asked again for every page.
        answer.asked_at = Some(Instant::now());
        drop(answer);

        let wait = if is_known { MAX_REFRESH_WAIT.min(left / 2) } else { left };
        match self.refresh(host.to_owned(), port, wait) {
            Err(error) if !is_known => Err(error),
            _ => Ok(self.answer().addresses.clone()),
        }
    }

    /// A lookup cannot be interrupted, so it gets a thread. An answer that is late still counts.
    fn refresh(&self, host: String, port: u16, wait: Duration) -> Outcome<()> {
        let (report, outcome) = mpsc::channel::<Outcome<()>>();
        let this = self.clone();
        let lookup = thread::Builder::new().name("keycard-lookup".to_owned()).spawn(move || {
            let _ = report.send(match (this.lookup.ask)(&host, port) {
                Ok(addresses) if addresses.is_empty() => Err(ureq::Error::HostNotFound),
                Ok(addresses) => {
                    this.answer().addresses = addresses;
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

pub(super) type Outcome<T> = Result<T, ureq::Error>;
