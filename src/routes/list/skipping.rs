//! Keeps `skip`, `step_by` and `nth` from discarding the error that ends a listing.

use crate::Error;

/// Wraps an iterator that ends at its first error.
///
/// The standard adapters skip by calling `nth`, and drop items unseen in two more places. `Skip`
/// drops what `nth` returns, and `StepBy::nth` drops its first `next` before it calls `nth`. So the
/// error is yielded a second time if either of the two calls is to `nth`. It is never yielded a
/// third time, so that a loop over `step_by` ends.
pub(super) struct Skippable<I> {
    pub(super) inner: I,
    /// The error that the previous call yielded for the first time.
    error: Option<Error>,
    error_came_from_nth: bool,
}

impl<I> Skippable<I> {
    pub(super) fn new(inner: I) -> Self {
        Self { inner, error: None, error_came_from_nth: false }
    }
}

impl<T, I: Iterator<Item = Result<T, Error>>> Iterator for Skippable<I> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(error) = self.error.take() {
            return self.error_came_from_nth.then_some(Err(error));
        }
        let item: Option<Self::Item> = self.inner.next();
        if let Some(Err(error)) = &item {
            self.error = Some(error.clone());
        }
        item
    }

    fn nth(&mut self, mut to_skip: usize) -> Option<Self::Item> {
        if let Some(error) = self.error.take() {
            return Some(Err(error));
        }
        loop {
            let item: Self::Item = self.next()?;
            self.error_came_from_nth = item.is_err();
            if item.is_err() || to_skip == 0 {
                return Some(item);
            }
            to_skip -= 1;
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.inner.size_hint()
    }
}
