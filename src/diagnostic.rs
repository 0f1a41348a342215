//! Messages about a place in a text.
