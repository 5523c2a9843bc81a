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
    let is_direct = |source: &str| source == RoleSource::User.as_str();
    // A caller's own `filter[role]` must match too, and further values would widen it.
    if query.values(key::ROLE_SOURCE).any(is_direct) && !query.has(key::DIRECT_ROLE) {
        let_the_server_filter_first(query);
    }
}

/// The server's filter sees only direct grants, takes no owner, and may not ignore letter case.
fn let_the_server_filter_first(query: &mut Query) {
    for role in query.selection.roles.clone() {
        query.add_choice("role", key::DIRECT_ROLE, role.identifier());
        query.add_choice("role", key::DIRECT_ROLE, &role.identifier().to_lowercase());
    }
}
