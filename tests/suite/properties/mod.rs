//! What must hold for every generated grammar, judged by the by-definition parser.

mod counts;
mod coverage;
mod dags;
mod exports;
mod forms;
mod inside;
mod kernels;
mod large;
mod searches;
mod tags;
mod trees;
