//! Search among the configurations of one population size.

pub mod markov;
