//! One listing, and how it ends.

mod count;
mod report;
mod resume;
