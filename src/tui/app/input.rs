//! Keys and the mouse, passed on to the prompt or to the topmost screen.

use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, TerminalEffect};
use crate::tui::keymap::{Action, Key};
use crate::tui::widgets::list::Motion;

impl App {
    pub(super) fn take_input(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.take_key(key),
            Event::Mouse(mouse) if self.prompt.is_none() => self.take_mouse(mouse),
            Event::Paste(text) => {
                if let Some(mut prompt) = self.prompt.take() {
                    prompt.paste(&text);
                    self.keep_typing(prompt);
                }
            }
            Event::Key(_)
            | Event::Mouse(_)
            | Event::FocusGained
            | Event::FocusLost
            | Event::Resize(..) => {}
        }
    }

    fn take_key(&mut self, key: KeyEvent) {
        self.notice = None;
        let pressed = Key::from(key);
        if pressed == Key::INTERRUPT {
            self.request(TerminalEffect::Quit);
        } else if pressed == Key::SUSPEND {
            self.request(TerminalEffect::Suspend);
        } else if let Some(prompt) = self.prompt.take() {
            self.type_key(prompt, key);
        } else if let Some(action) = self.keymap.action(pressed) {
            self.act(action);
        }
    }

    fn act(&mut self, action: Action) {
        self.with_session(|session, _| session.allow_fates_and_views());
        self.with_screen(|screen, context| screen.press(action, context));
    }

    fn take_mouse(&mut self, mouse: MouseEvent) {
        let point = Position::new(mouse.column, mouse.row);
        if let (Some(action), MouseEventKind::Down(MouseButton::Left)) =
            (self.regions.hint_at(point), mouse.kind)
        {
            self.notice = None;
            return self.act(action);
        }
        let Some(region) = self.regions.at(point).cloned() else { return };
        let rows = match mouse.kind {
            MouseEventKind::ScrollUp => -1,
            MouseEventKind::ScrollDown => 1,
            MouseEventKind::Down(MouseButton::Left) => {
                self.notice = None;
                return self
                    .with_screen(|screen, context| screen.click_at(&region, point, context));
            }
            MouseEventKind::Down(_)
            | MouseEventKind::Up(_)
            | MouseEventKind::Drag(_)
            | MouseEventKind::Moved
            | MouseEventKind::ScrollLeft
            | MouseEventKind::ScrollRight => return,
        };
        self.with_screen(|screen, context| screen.move_in(region.pane, Motion::By(rows), context));
    }
}
