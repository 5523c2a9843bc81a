//! Pagination, and the checks that a list is complete.

mod changing_zone;
mod count;
mod filters;
mod flaw;
mod judge;
mod properties;
mod roles;
mod selection;
mod soak;
mod walk;
