//! A scheduling solver: the best schedule with a proof, or why there is none.
