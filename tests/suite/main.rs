//! All end-to-end tests, in one binary so that they are linked once.

mod definition;
mod generated;
mod support;

mod properties;
