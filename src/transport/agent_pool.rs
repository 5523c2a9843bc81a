//! Lends each request a ureq agent, and keeps a few idle ones for later requests.
//!
//! An agent serves one request at a time, so it has at most one connection. ureq could share one
//! agent among all requests, but it calls the program's logger while it holds that agent's lock. After
//! one panic in the logger, every use of the agent would panic too. A lent agent is instead dropped
//! as the panic unwinds, and no other request is affected.
//!
//! ureq also cannot close only its idle connections, or say whether a connection is new.

use std::collections::VecDeque;
use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use ureq::Agent;

use crate::Error;

/// Dropping an agent closes its socket, so every method drops agents only after it has unlocked.
pub(super) struct AgentPool {
    max_idle: usize,
    max_idle_age: Duration,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The one that has been idle longest is first.
    idle: VecDeque<Idle>,
    /// Every agent, whether lent or idle, so that a shutdown can reach it.
    all: Vec<Weak<Agent>>,
    is_shut_down: bool,
}

struct Idle {
    agent: Arc<Agent>,
    since: Instant,
}

/// An agent that one request is using.
pub(super) struct Lease {
    pub(super) agent: Arc<Agent>,
    /// A new agent has to open a socket. An older one may have to as well, if its socket was closed.
    pub(super) is_new_agent: bool,
}

impl AgentPool {
    pub(super) fn new(max_idle: usize, max_idle_age: Duration) -> Self {
        Self { max_idle, max_idle_age, state: Mutex::default() }
    }

    /// Returns the agent that has been idle longest, or one from `new_agent`.
    ///
    /// Expired agents are dropped first, because ureq would not reuse their connections. If they
    /// kept their turns, a slow caller would find each one expired again, and never reuse any.
    pub(super) fn lend(
        &self,
        now: Instant,
        new_agent: impl FnOnce() -> Agent,
    ) -> Result<Lease, Error> {
        drop(self.remove_expired(now));
        let mut state = self.lock();
        if state.is_shut_down {
            return Err(Error::shutdown());
        }
        if let Some(Idle { agent, .. }) = state.idle.pop_front() {
            return Ok(Lease { agent, is_new_agent: false });
        }
        let agent = Arc::new(new_agent());
        state.all.retain(|agent| agent.strong_count() > 0);
        state.all.push(Arc::downgrade(&agent));
        Ok(Lease { agent, is_new_agent: true })
    }

    fn remove_expired(&self, now: Instant) -> Vec<Idle> {
        let has_expired = |idle: &&Idle| now.duration_since(idle.since) >= self.max_idle_age;
        let mut state = self.lock();
        let expired: usize = state.idle.iter().take_while(has_expired).count();
        state.idle.drain(..expired).collect()
    }

    pub(super) fn take_back(&self, lease: Lease, now: Instant) {
        let mut state = self.lock();
        if state.idle.len() < self.max_idle {
            state.idle.push_back(Idle { agent: lease.agent, since: now });
        }
    }

    pub(super) fn close_idle(&self) {
        let idle: VecDeque<Idle> = mem::take(&mut self.lock().idle);
        drop(idle);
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
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MAX_AGE: Duration = Duration::from_secs(15);

    fn lend(pool: &AgentPool, now: Instant) -> Lease {
        pool.lend(now, Agent::new_with_defaults).unwrap()
    }

    /// Returns a pool whose three agents became idle at `now`, and those agents in their order.
    fn after_a_burst(now: Instant) -> (AgentPool, Vec<Weak<Agent>>) {
        let pool = AgentPool::new(3, MAX_AGE);
        let leases = [(); 3].map(|()| lend(&pool, now));
        let agents = leases.iter().map(|lease| Arc::downgrade(&lease.agent)).collect();
        leases.into_iter().for_each(|lease| pool.take_back(lease, now));
        (pool, agents)
    }

    #[test]
    fn an_agent_is_dropped_once_it_has_been_idle_for_the_maximum_age() {
        for (idle_for, survivors) in [(MAX_AGE - Duration::from_nanos(1), 3), (MAX_AGE, 0)] {
            let start = Instant::now();
            let (pool, agents) = after_a_burst(start);
            let lease = lend(&pool, start + idle_for);
            assert_eq!(lease.is_new_agent, survivors == 0);
            assert_eq!(agents.iter().filter_map(Weak::upgrade).count(), survivors);
        }
    }

    #[test]
    fn a_slow_caller_takes_turns_on_the_agents_that_it_can_keep_fresh() {
        for (every, expected) in [
            (1, [0, 1, 2, 0, 1, 2]),
            (5, [0, 1, 0, 1, 0, 1]),
            (6, [0, 1, 0, 1, 0, 1]),
            (8, [0; 6]),
            (14, [0; 6]),
        ] {
            let mut now = Instant::now();
            let (pool, agents) = after_a_burst(now);
            let turns = [(); 6].map(|()| {
                now += Duration::from_secs(every);
                let lease = lend(&pool, now);
                let lent = Arc::downgrade(&lease.agent);
                pool.take_back(lease, now);
                agents.iter().position(|agent| agent.ptr_eq(&lent))
            });
            assert_eq!(turns, expected.map(Some), "every {every} s");
        }
    }
}
