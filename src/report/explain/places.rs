//! What the configurations and the runs of a linear proof are called.

use crate::linear::view::{Leg, Place};

/// The letter of a configuration.
pub fn place(place: Place) -> String {
    match place {
        Place::Reached => "C".into(),
        Place::Failing => "D".into(),
        Place::Beyond(0) => "E".into(),
        Place::Beyond(side) => format!("E{}", side + 1),
    }
}

/// When the firings of a leg happen.
pub fn during(leg: Leg) -> String {
    match leg {
        Leg::First => "on the way to C".into(),
        Leg::Tour => "in the end".into(),
        Leg::Side(..) => format!("on the way from {}", ends(leg).join(" to ")),
    }
}

/// Where a leg begins and where it ends.
pub fn ends(leg: Leg) -> [String; 2] {
    match leg {
        Leg::First => ["the start".into(), place(Place::Reached)],
        Leg::Tour => [place(Place::Reached), place(Place::Failing)],
        Leg::Side(side, from) => {
            [from.map_or("the start".into(), place), place(Place::Beyond(side))]
        }
    }
}
