//! Case and accent folding, and the text index.
