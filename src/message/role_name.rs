//! A role that a caller asks for.

const OWNERS: [&str; 2] = ["platform", "customer"];

#[derive(Clone, Debug)]
pub(crate) struct RoleName {
    /// `None` stands for the role of any owner.
    pub(crate) owner: Option<&'static str>,
    pub(crate) identifier: String,
}

impl RoleName {
    /// An identifier may have a `/` of its own, so only a known owner counts as a prefix.
    pub(crate) fn parse(name: &str) -> Self {
        if let Some((prefix, identifier)) = name.split_once('/') {
            let owner = OWNERS.into_iter().find(|owner| owner.eq_ignore_ascii_case(prefix));
            if owner.is_some() {
                return Self { owner, identifier: identifier.to_owned() };
            }
        }
        Self { owner: None, identifier: name.to_owned() }
    }
}
