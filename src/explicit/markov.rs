//! The Markov chain of a small population.
