//! The pagination fields of each route.

use super::serial::{Extra, object};

/// The pagination fields of a [`UsersPage`](crate::UsersPage).
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(3)?;
/// # let client = server.client();
/// let page = client.users("acme").page_size(2).page()?;
/// assert!(page.page_info().has_next_page());
/// assert!(!page.page_info().has_prev_page());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PageInfo {
    has_next_page: bool,
    has_prev_page: bool,
    start_cursor: Option<String>,
    end_cursor: Option<String>,
    extra: Extra,
}

object! {
    PageInfo,
    required { has_next_page, has_prev_page },
    optional { start_cursor, end_cursor },
}

impl PageInfo {
    /// Whether items follow this page.
    pub fn has_next_page(&self) -> bool {
        self.has_next_page
    }

    /// Whether items come before this page.
    pub fn has_prev_page(&self) -> bool {
        self.has_prev_page
    }

    /// The cursor of the page's first item, to pass to `before`.
    pub fn start_cursor(&self) -> Option<&str> {
        self.start_cursor.as_deref()
    }

    /// The cursor of the page's last item, to pass to `after`.
    pub fn end_cursor(&self) -> Option<&str> {
        self.end_cursor.as_deref()
    }
}

/// The pagination fields of a [`ZoneUsersPage`](crate::ZoneUsersPage).
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
///
/// let page = client.zone_users(zone_id).page()?;
/// println!("this page has {} users", page.items().len());
/// if let Some(total) = page.pagination().total_count() {
///     println!("the server counts {total}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pagination {
    after_cursor: Option<String>,
    before_cursor: Option<String>,
    total_count: Option<u64>,
    extra: Extra,
}

object! {
    Pagination,
    required {},
    optional { after_cursor, before_cursor, total_count },
}

impl Pagination {
    /// The cursor to pass to `after`, or `None` at the end of the list.
    pub fn after_cursor(&self) -> Option<&str> {
        self.after_cursor.as_deref().filter(|cursor| !cursor.is_empty())
    }

    /// The cursor to pass to `before`, or `None` at the start of the list.
    pub fn before_cursor(&self) -> Option<&str> {
        self.before_cursor.as_deref().filter(|cursor| !cursor.is_empty())
    }

    /// The number of items on all pages that match the server's filters. That includes those whom
    /// the client leaves out for [`role`](crate::ZoneUsersRequest#method.role) or
    /// [`email`](crate::ZoneUsersRequest::email). A zone with pagination disabled always reports 0.
    pub fn total_count(&self) -> Option<u64> {
        self.total_count
    }
}
