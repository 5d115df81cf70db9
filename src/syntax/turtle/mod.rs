//! Turtle, TriG, N-Triples and N-Quads, read by one grammar that has the features of them all.

mod grammar;
mod lexer;
mod parser;
mod state;

pub use parser::TurtleReader;
