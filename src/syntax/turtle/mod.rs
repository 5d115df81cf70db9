//! Turtle, TriG, N-Triples and N-Quads, read by one grammar that has the features of them all.

mod lexer;
mod parser;

pub use parser::TurtleReader;
