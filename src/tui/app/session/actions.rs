//! What the keys do on each screen of a protocol.

use super::Session;
use crate::tui::app::autoplay::Autoplay;
use crate::tui::app::list::Motion;
use crate::tui::app::player;
use crate::tui::app::regions::Regions;
use crate::tui::app::steps::Move;
use crate::tui::keymap::{Action, Screen};

impl Session {
    pub fn act(&mut self, action: Action, regions: &Regions) {
        self.are_prospects_halted = false;
        if let Some(motion) = Motion::of(action, regions.page(self.focus)) {
            return self.go(self.focus, motion, regions);
        }
        match (action, self.screen) {
            (Action::Cancel, _) => self.cancel(),
            (Action::NextPane, _) => self.cycle_focus(true),
            (Action::PreviousPane, _) => self.cycle_focus(false),
            (Action::Zoom, _) => self.is_zoomed = !self.is_zoomed,
            (Action::Map, _) => self.open_map(),
            (_, Screen::Counterexample) => self.act_in_player(action),
            (Action::Counterexample, _) => self.open_counterexample(),
            (_, Screen::Map) => self.act_in_map(action),
            (_, Screen::Sandbox) => self.act_in_sandbox(action),
            _ => self.act_in_steps(action),
        }
    }

    pub fn tick(&mut self) {
        match (self.screen, &mut self.player, &mut self.sandbox) {
            (Screen::Counterexample, Some(player), _) => player.tick(),
            (Screen::Sandbox, _, Some(sandbox)) => {
                let due = sandbox.autoplay.tick();
                if due > 0 {
                    self.fire_at_random(due);
                }
            }
            _ => {}
        }
    }

    /// Undoes the innermost thing: work, a filter, the zoom, or the screen.
    fn cancel(&mut self) {
        if self.screen == Screen::Steps && self.halt() {
            self.warn("Stopped.");
        } else if self.list(self.focus).is_some_and(|list| !list.filter.is_empty()) {
            self.set_filter(self.focus, "");
        } else if self.is_zoomed {
            self.is_zoomed = false;
        } else if self.screen == Screen::Sandbox && self.can_show(self.sandbox_parent) {
            self.show(self.sandbox_parent);
            self.load_player();
        } else {
            if self.screen == Screen::Counterexample && self.player.is_none() {
                self.halt();
            }
            self.show(Screen::Steps);
        }
    }

    fn act_in_steps(&mut self, action: Action) {
        match action {
            Action::Next => self.steps.push(Move::Next),
            Action::Enter => self.steps.push(Move::Finish),
            Action::Fire => match self.rule_in_view() {
                Some(rule) => self.steps.push(Move::Fire(rule)),
                None => self.warn("No rule is selected in Transitions."),
            },
            Action::Run => self.steps.run(),
            Action::Back => self.steps.back(),
            Action::Left | Action::Right => self.steps.browse(action == Action::Right),
            Action::Sandbox => self.show_sandbox(),
            Action::Remove if !self.steps.remove_query() => {
                self.warn("Only a query, or an assertion that was typed here, can be removed.");
            }
            _ => {}
        }
    }

    fn act_in_player(&mut self, action: Action) {
        let (protocol, Some(player)) = (&self.document.protocol, &mut self.player) else { return };
        if set_speed(&mut player.autoplay, action) {
            return;
        }
        player.autoplay.is_on &= action == Action::Play;
        match action {
            Action::Play => player.toggle(),
            Action::Next | Action::Right => player.forward(),
            Action::Back | Action::Left => player.back(),
            Action::Enter => player.next_mark(),
            Action::Counterexample => {
                let playable = player::playable(protocol, &player.findings);
                let mut later = playable.iter().skip_while(|&&other| other != player.question);
                self.player_wish = (later.nth(1).copied(), 0);
                self.player = None;
                self.load_player();
            }
            Action::Sandbox => {
                let moves =
                    player.tracks[0].moves.iter().take(player.position()).copied().collect();
                let found = player::evidence(protocol, &player.findings, player.question);
                if let Some(input) = found.map(|(_, evidence)| evidence.input.clone()) {
                    self.open_sandbox(input, moves);
                }
            }
            _ => {}
        }
    }

    fn act_in_map(&mut self, action: Action) {
        let Some(map) = &mut self.map else { return };
        match action {
            Action::Left => map.shift([-1, 0]),
            Action::Right => map.shift([1, 0]),
            Action::AxisAcross => map.turn(0),
            Action::AxisDown => map.turn(1),
            Action::Enter | Action::Sandbox => {
                let input = map.input.clone();
                self.open_sandbox(input, Vec::new());
            }
            _ => {}
        }
    }

    fn act_in_sandbox(&mut self, action: Action) {
        let (document, Some(sandbox)) = (&self.document, &mut self.sandbox) else { return };
        if set_speed(&mut sandbox.autoplay, action) {
            return;
        }
        sandbox.autoplay.is_on &= action == Action::Play;
        match action {
            Action::Back => sandbox.undo(document),
            Action::Run => sandbox.restart(document),
            _ if sandbox.enabled.is_empty() => self.warn("No rule can fire here."),
            Action::Play => sandbox.autoplay.toggle(),
            Action::Enter | Action::Fire => sandbox.fire_selected(document),
            Action::Next => self.fire_at_random(1),
            _ => {}
        }
    }

    fn fire_at_random(&mut self, firings: usize) {
        let Some(sandbox) = &mut self.sandbox else { return };
        if let Err(why) = sandbox.fire_at_random(&self.document, firings) {
            self.warn(why);
        }
    }
}

fn set_speed(autoplay: &mut Autoplay, action: Action) -> bool {
    match action {
        Action::Faster => autoplay.faster(),
        Action::Slower => autoplay.slower(),
        _ => return false,
    }
    true
}
