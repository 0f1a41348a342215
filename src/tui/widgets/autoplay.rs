//! Playing a run at a steady speed.

pub const TICKS_A_SECOND: usize = 20;
const FASTEST: usize = 1 << 18;

/// Whether something is playing, and how fast.
#[derive(Clone, Copy, Debug)]
pub struct Autoplay {
    pub is_on: bool,
    /// Moves a second.
    pub speed: usize,
    /// The part of a move that earlier ticks have left over, in `TICKS_A_SECOND`ths.
    credit: usize,
}

impl Autoplay {
    pub fn new(speed: usize) -> Self {
        Self { is_on: false, speed: speed.clamp(2, FASTEST), credit: 0 }
    }

    pub fn toggle(&mut self) {
        (self.is_on, self.credit) = (!self.is_on, 0);
    }

    pub fn faster(&mut self) {
        self.speed = (self.speed * 2).min(FASTEST);
    }

    pub fn slower(&mut self) {
        self.speed = (self.speed / 2).max(1);
    }

    /// How many moves are due at this tick.
    pub fn tick(&mut self) -> usize {
        if !self.is_on {
            return 0;
        }
        self.credit += self.speed;
        let due = self.credit / TICKS_A_SECOND;
        self.credit %= TICKS_A_SECOND;
        due
    }
}
