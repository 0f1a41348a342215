//! Every operation of both engines, held to plain sets of points.
