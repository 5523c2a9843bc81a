//! Decides how long to try one address, and whether to try another after a failure. It does no I/O.
//!
//! On its own, ureq gives the first address most of the timeout, remembers nothing, and tries no
//! other address after `EACCES` or a failed handshake. A short connect limit alone would not do,
//! because it covers TLS too and would fail on a slow link. So the client first makes *quick tries*,
//! each of one address under a limit that doubles, and then one try of all addresses with no limit.

use std::time::Duration;

use super::agent::Stage;

/// A quick try throws a slow connection away, so it may use only a quarter of the time left.
const QUICK_TRY_DIVISOR: u32 = 4;

/// One try at sending a request.
#[derive(Clone, Copy, Debug)]
pub(super) struct Try {
    /// How many addresses the host has.
    pub(super) address_count: usize,
    /// The limit on connecting. Only a quick try has one.
    pub(super) connect_limit: Option<Duration>,
    /// How many tries in a row were refused just before this one.
    pub(super) earlier_refusals: usize,
}

/// Why a try failed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cause {
    Timeout,
    /// A failure that another address may not have, such as a closed port or a reset.
    Refusal,
    /// A failure that every address would give, such as a bad certificate or a proxy's answer.
    Final,
}

#[derive(Debug, PartialEq)]
pub(super) enum Next {
    GiveUp,
    TryAgain { refusals: usize },
}

/// Returns `limit` if there is another address to try and enough time left to try it.
pub(super) fn quick_limit(
    address_count: usize,
    limit: Duration,
    left: Duration,
) -> Option<Duration> {
    (address_count > 1 && limit <= left / QUICK_TRY_DIVISOR).then_some(limit)
}

/// Decides what follows a try that failed at `stage`.
pub(super) fn decide(failed: Try, stage: Stage, cause: Cause) -> Next {
    // The request may have been sent, so only the retry rule may repeat it.
    if stage == Stage::Connected {
        return Next::GiveUp;
    }
    let refusals: usize = failed.earlier_refusals + 1;
    // IPv6 and IPv4 alternate, so the only address of one family gets every second try. It can
    // therefore take two tries to reach each of the other addresses.
    let enough_refusals: usize = 2 * (failed.address_count - 1);
    match cause {
        Cause::Timeout if failed.connect_limit.is_some() => Next::TryAgain { refusals: 0 },
        Cause::Refusal if refusals < enough_refusals => Next::TryAgain { refusals },
        _ => Next::GiveUp,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_try_is_quick_only_with_several_addresses_and_four_times_its_limit_left() {
        let limit = Duration::from_secs(2);
        for (addresses, left, is_quick) in [(2, 8000, true), (2, 7999, false), (1, 60_000, false)] {
            let chosen = quick_limit(addresses, limit, Duration::from_millis(left));
            assert_eq!(chosen, is_quick.then_some(limit), "{addresses} {left}");
        }
    }

    #[test]
    fn the_stage_the_cause_and_earlier_refusals_decide_whether_to_try_again() {
        use {Cause::*, Next::*, Stage::*};

        let quick = Some(Duration::from_secs(2));
        for (address_count, connect_limit, earlier_refusals, stage, cause, next) in [
            (2, quick, 0, Connecting, Timeout, TryAgain { refusals: 0 }),
            (2, quick, 1, ReachingProxy, Timeout, TryAgain { refusals: 0 }),
            (2, None, 0, Connecting, Timeout, GiveUp),
            (1, None, 0, Connecting, Refusal, GiveUp),
            (2, None, 0, Connecting, Refusal, TryAgain { refusals: 1 }),
            (2, quick, 1, Connecting, Refusal, GiveUp),
            (3, quick, 2, ReachingProxy, Refusal, TryAgain { refusals: 3 }),
            (3, quick, 3, Connecting, Refusal, GiveUp),
            (3, quick, 0, Connecting, Final, GiveUp),
            (3, quick, 0, Connected, Timeout, GiveUp),
            (3, quick, 0, Connected, Refusal, GiveUp),
        ] {
            let failed = Try { address_count, connect_limit, earlier_refusals };
            assert_eq!(decide(failed, stage, cause), next, "{failed:?} {stage:?} {cause:?}");
        }
    }
}
