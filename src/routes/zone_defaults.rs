//! What a request to a zone gets by default. It is added when the request is sent, so that the order
//! of a caller's calls does not matter.

use super::{RoleSource, ZoneExpand};
use crate::message::query::{Count, Query, key};

pub(super) fn apply(query: &mut Query) {
    // `/zones` itself has no count, and the API may refuse `expand[]` beside a plain `expand`.
    if query.count == Count::IfGiven && query.route_in_zone().is_some() && !query.has("expand") {
        ZoneExpand::TotalCount.add_to(query);
    }
    if ZoneExpand::RoleAssignments.is_in(query) && !query.has(key::ROLE_SOURCE) {
        query.add_param(key::ROLE_SOURCE, RoleSource::All.as_str());
    }
    if query.values(key::ROLE_SOURCE).any(|source| source == RoleSource::User.as_str()) {
        let_the_server_filter(query);
    }
}

/// The server's filter sees only direct grants, and takes no owner.
fn let_the_server_filter(query: &mut Query) {
    for role in query.roles.clone() {
        query.add_choice("role", key::DIRECT_ROLE, &role.identifier);
    }
    if query.roles.iter().all(|role| role.owner.is_none()) {
        query.roles.clear();
    }
}
