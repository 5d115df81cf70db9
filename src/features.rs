//! What the small module leaves out.
//!
//! Without the feature `full`, the crate only searches pages. A search never groups, sorts, compares or computes in the
//! algebra, and pages come with their indexes. Where a file serves both modules, it asks here before such a step, and
//! the compiler then drops that step's code from the small one. A store refuses to take triples there, so whatever reads
//! triples in memory may take it that there are none.

use crate::{Error, Result};

pub const IS_FULL: bool = cfg!(feature = "full");

#[inline(always)]
pub fn require_full() -> Result<()> {
    if IS_FULL { Ok(()) } else { Err(Error::usage("This needs the feature `full`")) }
}
