//! Treebanks: their formats, extraction and scoring.
