//! Lends each request a connection, and keeps a few idle ones for later requests.
//!
//! A connection here is a ureq agent that one request uses at a time. ureq could share one agent
//! among all requests, but it calls the program's logger while it holds that agent's lock. After one
//! panic in the logger, every use of the agent would panic too. A lent agent is instead dropped as
//! the panic unwinds, and no other request is affected.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use ureq::Agent;

use crate::Error;

const MAX_IDLE_CONNECTIONS: usize = 3;

#[derive(Default)]
pub(super) struct Connections(Mutex<State>);

#[derive(Default)]
struct State {
    idle: VecDeque<Arc<Agent>>,
    /// Every agent, whether lent or idle, so that a shutdown can reach it.
    all: Vec<Weak<Agent>>,
    is_shut_down: bool,
}

pub(super) struct Connection {
    pub(super) agent: Arc<Agent>,
    /// Whether the agent has made no request yet, and so has no socket to reuse.
    pub(super) is_new: bool,
}

impl Connections {
    /// Returns the connection that has been idle longest, or one from `new_agent`.
    pub(super) fn lend(&self, new_agent: impl FnOnce() -> Agent) -> Result<Connection, Error> {
        let mut state = self.lock();
        if state.is_shut_down {
            return Err(Error::shutdown());
        }
        if let Some(agent) = state.idle.pop_front() {
            return Ok(Connection { agent, is_new: false });
        }
        let agent = Arc::new(new_agent());
        state.all.retain(|agent| agent.strong_count() > 0);
        state.all.push(Arc::downgrade(&agent));
        Ok(Connection { agent, is_new: true })
    }

    pub(super) fn take_back(&self, connection: Connection) {
        let mut state = self.lock();
        if state.idle.len() < MAX_IDLE_CONNECTIONS {
            state.idle.push_back(connection.agent);
        }
    }

    pub(super) fn close_idle(&self) {
        self.lock().idle.clear();
    }

    /// Closes every socket, which wakes the threads that wait on one, and lends nothing more.
    pub(super) fn shutdown(&self) {
        let mut state = self.lock();
        state.is_shut_down = true;
        let agents: Vec<Arc<Agent>> = state.all.iter().filter_map(Weak::upgrade).collect();
        // ureq logs as it shuts down, and the logger must not run under this lock.
        drop(state);
        for agent in agents {
            Agent::clone(&agent).shutdown();
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
