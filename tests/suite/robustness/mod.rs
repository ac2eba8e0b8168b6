//! Files as people save them, damaged files, limits, and runs that are cut short.
