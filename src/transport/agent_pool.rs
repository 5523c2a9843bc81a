//! Lends each request a ureq agent, and keeps a few idle ones for later requests.
//!
//! An agent serves one request at a time, so it has at most one connection. ureq could share one
//! agent among all requests, but it calls the program's logger while it holds that agent's lock. After
//! one panic in the logger, every use of the agent would panic too. A lent agent is instead dropped
//! as the panic unwinds, and no other request is affected.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use ureq::Agent;

use crate::Error;

const MAX_IDLE_CONNECTIONS: usize = 3;

#[derive(Default)]
pub(super) struct AgentPool(Mutex<State>);

#[derive(Default)]
struct State {
    idle: VecDeque<Arc<Agent>>,
    /// Every agent, whether lent or idle, so that a shutdown can reach it.
    all: Vec<Weak<Agent>>,
    is_shut_down: bool,
}

/// An agent that one request is using.
pub(super) struct Lease {
    pub(super) agent: Arc<Agent>,
    /// A new agent has to open a socket. An older one may have to as well, if its socket was closed.
    pub(super) is_new_agent: bool,
}

impl AgentPool {
    /// Returns the agent that has been idle longest, or one from `new_agent`.
    pub(super) fn lend(&self, new_agent: impl FnOnce() -> Agent) -> Result<Lease, Error> {
        let mut state = self.lock();
        if state.is_shut_down {
            return Err(Error::shutdown());
        }
        if let Some(agent) = state.idle.pop_front() {
            return Ok(Lease { agent, is_new_agent: false });
        }
        let agent = Arc::new(new_agent());
        state.all.retain(|agent| agent.strong_count() > 0);
        state.all.push(Arc::downgrade(&agent));
        Ok(Lease { agent, is_new_agent: true })
    }

    pub(super) fn take_back(&self, lease: Lease) {
        let mut state = self.lock();
        if state.idle.len() < MAX_IDLE_CONNECTIONS {
            state.idle.push_back(lease.agent);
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
