//! The parts that screens are made of. They know nothing of any one screen.

pub mod agents;
pub mod autoplay;
pub mod canvas;
pub mod fields;
pub mod list;
pub mod page;
pub mod proof;
pub mod regions;
pub mod rows;
pub mod rules;
pub mod table;
pub mod text;
