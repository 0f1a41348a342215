//! Keys and the mouse.

use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::list::Motion;
use super::prompt::{Prompt, Purpose};
use super::regions::{Pane, Region};
use super::sandbox::some_input;
use super::{App, Effect};
use crate::load::Overrides;
use crate::tui::document::Subject;
use crate::tui::export::Export;
use crate::tui::keymap::{Action, Key, Screen};
use crate::tui::phrases;
use crate::tui::theme::Tone;

/// The population that the sandbox first offers has so many agents of each kind.
const AGENTS_OFFERED: u64 = 3;

impl App {
    pub(super) fn take_input(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Mouse(mouse) if self.prompt.is_none() => self.point(mouse),
            Event::Paste(text) => {
                if let Some(mut prompt) = self.prompt.take() {
                    prompt.paste(&text);
                    self.keep_typing(prompt);
                }
            }
            _ => {}
        }
    }

    fn press(&mut self, key: KeyEvent) {
        self.notice = None;
        match Key::from(key) {
            Key::INTERRUPT => self.effects.push(Effect::Quit),
            Key::SUSPEND => self.effects.push(Effect::Suspend),
            pressed => match (self.prompt.take(), self.keymap.action(pressed, self.screen())) {
                (Some(prompt), _) => self.type_key(prompt, key),
                (None, Some(action)) => self.act(action),
                (None, None) => {}
            },
        }
    }

    fn act(&mut self, action: Action) {
        let screen = self.screen();
        let own_pane = match screen {
            Screen::Picker => Some(Pane::Files),
            Screen::Help | Screen::Diagnostics => Some(Pane::Text),
            _ => None,
        };
        if let Some(pane) = own_pane
            && let Some(motion) = Motion::of(action, self.regions.page(pane))
        {
            return self.go(pane, motion);
        }
        match (action, screen) {
            (Action::Quit, _) => self.effects.push(Effect::Quit),
            (Action::Help, _) | (Action::Cancel, Screen::Help) => {
                (self.shows_help, self.text_top) = (!self.shows_help, 0);
            }
            (_, Screen::Picker) => self.act_in_picker(action),
            (Action::Cancel, Screen::Diagnostics) => self.shows_warnings = false,
            (Action::Open, _) => self.effects.push(Effect::ListFiles),
            (Action::Edit, _) => self.edit(),
            (Action::Query, _) => self.prompt = Some(Prompt::new(Purpose::Query, "")),
            (Action::Remove, _) if self.remove_assertion() => {}
            _ => self.act_in_session(action),
        }
    }

    fn act_in_picker(&mut self, action: Action) {
        let Some(picker) = &mut self.picker else { return };
        match (action, picker.selected()) {
            (Action::Enter, Some(choice)) => {
                let location = choice.location.clone();
                self.choose(Subject { location, overrides: Overrides::default() });
            }
            (Action::Filter, _) => {
                self.prompt = Some(Prompt::new(Purpose::Filter(Pane::Files), &picker.list.filter));
            }
            (Action::Cancel, _) if !picker.list.filter.is_empty() => {
                self.set_filter(Pane::Files, "")
            }
            (Action::Cancel, _) if self.subject.is_some() => self.picker = None,
            _ => {}
        }
    }

    fn act_in_session(&mut self, action: Action) {
        let Some(session) = &mut self.session else { return };
        let protocol = &session.document.protocol;
        let typed =
            |purpose, input: &_| Some(Prompt::new(purpose, phrases::population(protocol, input)));
        match (action, session.screen, &session.map, &session.sandbox) {
            (Action::Input, Screen::Map, Some(map), _) => {
                self.prompt = typed(Purpose::GoTo, &map.input)
            }
            (Action::Input, .., Some(sandbox)) => {
                self.prompt = typed(Purpose::Population, &sandbox.input)
            }
            (Action::Sandbox, Screen::Steps, _, None) if protocol.inputs.variables.is_empty() => {
                session.open_sandbox(some_input(protocol, 0), Vec::new());
            }
            (Action::Sandbox, Screen::Steps, _, None) => {
                self.prompt = typed(Purpose::Population, &some_input(protocol, AGENTS_OFFERED));
            }
            (Action::Filter, ..) => match session.list(session.focus) {
                Some(list) => {
                    self.prompt = Some(Prompt::new(Purpose::Filter(session.focus), &list.filter));
                }
                None => self.tell(Tone::Plain, "This pane has no list to filter."),
            },
            (Action::Write, ..) => {
                let name = self.subject.as_ref().map(|subject| subject.location.name());
                let name = Export::file_name(session, &name.unwrap_or_default());
                self.prompt = Some(Prompt::new(Purpose::Write { replaces: None }, name));
            }
            (Action::Diagnostics, ..) if session.document.warnings.diagnostics.is_empty() => {
                self.tell(Tone::Good, "The file has no warnings.");
            }
            (Action::Diagnostics, ..) => (self.shows_warnings, self.text_top) = (true, 0),
            _ => session.act(action, &self.regions),
        }
    }

    pub(super) fn go(&mut self, pane: Pane, motion: Motion) {
        match (pane, &mut self.picker, &mut self.session) {
            (Pane::Text, ..) => {
                let len = self.regions.of(pane).map_or(0, |region| region.len);
                self.text_top = motion.from(self.text_top, len);
            }
            (Pane::Files, Some(picker), _) => {
                picker.list.go(motion);
                self.text_top = 0;
            }
            (_, _, Some(session)) => session.go(pane, motion, &self.regions),
            _ => {}
        }
    }

    fn point(&mut self, mouse: MouseEvent) {
        let point = Position::new(mouse.column, mouse.row);
        let Some(&region) = self.regions.at(point) else { return };
        match mouse.kind {
            MouseEventKind::ScrollUp => self.go(region.pane, Motion::By(-1)),
            MouseEventKind::ScrollDown => self.go(region.pane, Motion::By(1)),
            MouseEventKind::Down(MouseButton::Left) => self.click(region, point),
            _ => {}
        }
    }

    fn click(&mut self, region: Region, point: Position) {
        self.notice = None;
        if let Some(session) = &mut self.session {
            session.focus_on(region.pane);
        }
        let Some(position) = region.position_at(point) else { return };
        let map = self.session.as_mut().and_then(|session| session.map.as_mut());
        match (region.pane, map) {
            (Pane::Map, Some(map)) => {
                let across = u64::from(point.x - region.rows.x) * map.size[0];
                let column = across / u64::from(region.rows.width);
                map.select([map.origin[0] + column, map.origin[1] + position as u64]);
            }
            _ if region.is_selectable => self.go(region.pane, Motion::To(position)),
            _ => {}
        }
    }
}
