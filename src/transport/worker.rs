//! Holds an attempt to its deadline.
//!
//! A name lookup cannot be interrupted, so a timeout that covers it needs a second thread. ureq
//! starts a new one for every request, which costs as much as decoding the page. Here one thread
//! lasts as long as its connection, and the caller waits for it until the deadline.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;

use ureq::Agent;

use super::exchange::Exchange;
use crate::message::reply::Reply;
use crate::system::deadline::{Deadline, timed_out};
use crate::{Error, ErrorKind};

pub(super) struct Worker {
    agent: Agent,
    exchanges: SyncSender<Exchange>,
    outcomes: Receiver<Result<Reply, Error>>,
}

impl Worker {
    pub(super) fn start(agent: Agent) -> Result<Self, Error> {
        let (exchanges, inbox) = mpsc::sync_channel::<Exchange>(1);
        let (outbox, outcomes) = mpsc::sync_channel(1);
        let own_agent = agent.clone();
        let serve =
            move || inbox.iter().all(|exchange| outbox.send(exchange.run(&own_agent)).is_ok());
        match thread::Builder::new().name("keycard-client".to_owned()).spawn(serve) {
            Ok(_) => Ok(Self { agent, exchanges, outcomes }),
            Err(error) => {
                Err(Error::new(ErrorKind::Connection, format!("cannot start a thread: {error}"))
                    .with_source(error))
            }
        }
    }

    /// The exchange's own outcome, or an outer error if this worker is of no further use.
    pub(super) fn run(
        &self,
        exchange: Exchange,
        deadline: Deadline,
    ) -> Result<Result<Reply, Error>, Error> {
        let stopped = || Error::new(ErrorKind::Connection, "the connection's thread stopped");
        let remaining = deadline.remaining()?;
        self.exchanges.send(exchange).map_err(|_| stopped())?;
        self.outcomes.recv_timeout(remaining).map_err(|error| match error {
            RecvTimeoutError::Timeout => timed_out(deadline.timeout),
            RecvTimeoutError::Disconnected => stopped(),
        })
    }
}

impl Drop for Worker {
    /// Wakes the thread from a read or a write, and keeps it from sending anything late.
    fn drop(&mut self) {
        self.agent.clone().shutdown();
    }
}
