//! Collecting into a vector with little code.
//!
//! The standard `collect` is compiled to several loops and size hints for each iterator, which came to a twelfth of the
//! small module. There, these methods are one plain loop. In the full module they are the standard `collect`.

use crate::Result;
use crate::features::IS_FULL;

pub trait CollectVec: Iterator + Sized {
    #[inline]
    fn collect_vec(self) -> Vec<Self::Item> {
        if IS_FULL {
            return self.collect();
        }
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }

    /// Stops at the first error.
    #[inline]
    fn try_collect_vec<T>(self) -> Result<Vec<T>>
    where
        Self: Iterator<Item = Result<T>>,
    {
        if IS_FULL {
            return self.collect();
        }
        let mut items = Vec::new();
        for item in self {
            items.push(item?);
        }
        Ok(items)
    }
}

impl<I: Iterator> CollectVec for I {}
