//! The filters.

mod combinations;
mod filters;
mod roles;
