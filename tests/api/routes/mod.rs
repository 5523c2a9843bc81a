//! The public requests, pages and iterators.

mod get;
mod iter;
mod list;
mod read_as;
mod zone_list;
mod zone_options;
mod zones;
