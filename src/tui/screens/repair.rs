//! The repairs of a protocol that fails, each with the change to the file that it makes.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::analysis::Findings;
use crate::repair::{Options, Outcome, Repair};
use crate::report::page::Tone;
use crate::report::repair as words;
use crate::report::words::sentence;
use crate::tui::component::keys::{self, on};
use crate::tui::component::{
    Context, Destination, Export, Focus, Guide, Intent, KeyBinding, ProtocolScreen, Screen,
    VerdictState,
};
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::{BORDER_ROWS, Canvas, inside, take_top};
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::Pane;
use crate::tui::widgets::text::{hanging, wrap};
use crate::tui::worker::{ViewReply, ViewRequest};

/// The lines of a diff that name the file, which the pane's title does.
const DIFF_HEADER: usize = 2;

/// A list of repairs above the change that the selected one makes.
#[derive(Debug)]
pub struct RepairScreen {
    document: Arc<Document>,
    findings: Option<Arc<Findings>>,
    found: Option<Arc<Repairs>>,
    list: List,
    /// The first line shown of the change.
    top: usize,
    /// Whether Enter has been pressed once, so that the next one makes the repair.
    is_asking: bool,
    focus: Focus<RepairPane>,
}

/// What a search has found, with the diff of each repair. Those are too slow to make for each frame.
#[derive(Debug)]
struct Repairs {
    outcome: Outcome,
    diffs: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RepairPane {
    Repairs,
    Change,
}

impl Pane for RepairPane {
    const ALL: &[Self] = &[Self::Repairs, Self::Change];
    const MAIN: Self = Self::Repairs;
}

impl RepairScreen {
    /// The screen as it was left, or a new one. It does not open where no repair could be made.
    pub fn open(
        parked: Option<Self>,
        document: &Arc<Document>,
        context: &mut Context<'_>,
    ) -> Option<Self> {
        let refusal = if !document.asks_something() {
            "The file asks nothing, so there is nothing to repair."
        } else if !document.switched_off.is_empty() {
            "A repair starts from the file. Switch its rules on again first."
        } else if !document.is_in_own_language {
            "Only a .pp file can be repaired. `iotui convert` makes one."
        } else {
            let new = || Self {
                document: Arc::clone(document),
                findings: None,
                found: None,
                list: List::new(0),
                top: 0,
                is_asking: false,
                focus: Focus::default(),
            };
            return Some(Self { is_asking: false, ..parked.unwrap_or_else(new) });
        };
        context.warn(refusal);
        None
    }

    fn selected(&self) -> Option<&Repair> {
        self.found.as_ref()?.outcome.repairs.get(self.list.selected()?)
    }

    /// Asks first, and makes the selected repair the second time.
    fn enter(&mut self, context: &mut Context<'_>) {
        let Some(text) = self.selected().map(|repair| repair.text.clone()) else {
            return context.warn("There is no repair to make.");
        };
        if std::mem::replace(&mut self.is_asking, true) {
            self.is_asking = false;
            context.show(Destination::Verdict);
            context.send(Intent::Rewrite(text));
        }
    }

    /// Why there is no repair to show, if there is none.
    fn absence(&self, canvas: &Canvas<'_>, verdict: &VerdictState) -> Option<String> {
        let holds =
            self.findings.as_ref().map(|findings| findings.all_hold(&self.document.protocol));
        Some(match (holds, &self.found) {
            (None, _) if verdict.is_wanted() => "Checking…".into(),
            (None, _) => format!("Stopped. {} goes back.", canvas.key(Action::Cancel)),
            (Some(holds @ (Some(true) | None)), _) => words::needless(holds.is_some()).into(),
            (Some(Some(false)), None) => "Trying edits…".into(),
            (Some(Some(false)), Some(found)) if found.outcome.repairs.is_empty() => {
                words::shortfall(&found.outcome, Options::default())?
            }
            (Some(Some(false)), Some(_)) => return None,
        })
    }

    /// What else the user should know: that the claim may be at fault, and that a limit has struck.
    fn remarks(&self, canvas: &Canvas<'_>, columns: u16) -> Vec<Line<'static>> {
        let other_claim =
            self.findings.as_ref().and_then(|it| words::other_claim(&self.document.protocol, it));
        let outcome =
            self.found.as_ref().map(|found| &found.outcome).filter(|it| !it.repairs.is_empty());
        let cut = outcome.and_then(|outcome| words::shortfall(outcome, Options::default()));
        let remarks = other_claim.into_iter().chain(cut);
        remarks.flat_map(|remark| canvas.theme.paragraph(Tone::Faint, remark, columns)).collect()
    }

    fn draw_repairs(&self, canvas: &mut Canvas<'_>, area: Rect, found: &Repairs) {
        let framed = canvas.frame(RepairPane::Repairs, area, "Repair", "the best first");
        let (theme, mut inner) = (canvas.theme, framed.inner);
        let remarks = self.remarks(canvas, inner.width);
        if remarks.len() + self.list.len() <= usize::from(inner.height) {
            canvas.foot(&mut inner, remarks);
        }
        canvas.list(&framed, inner, &self.list, |item| {
            vec![theme.span(Tone::Plain, sentence(&words::summary(&found.outcome.repairs[item])))]
        });
        let (enter, cancel) = (canvas.key(Action::Enter), canvas.key(Action::Cancel));
        let question =
            format!("Change {}? {enter} does, {cancel} does not.", self.document.source.name);
        let caption = if self.is_asking {
            theme.span(Tone::Warning, question)
        } else {
            theme.span(Tone::Faint, format!("{enter} makes it"))
        };
        canvas.caption(&framed, vec![caption]);
    }

    fn draw_change(&self, canvas: &mut Canvas<'_>, area: Rect, found: &Repairs) {
        let framed = canvas.frame(RepairPane::Change, area, "Change", &self.document.source.name);
        let (Some(position), theme, columns) =
            (self.list.selected(), canvas.theme, framed.inner.width)
        else {
            return;
        };
        let repair = &found.outcome.repairs[position];
        let mut lines =
            wrap(vec![theme.span(Tone::Strong, sentence(&words::summary(repair)))], columns);
        lines.extend(theme.paragraph(
            Tone::Good,
            words::scope(&self.document.protocol, repair),
            columns,
        ));
        lines.push(Line::default());
        for line in
            words::diff_lines(&found.diffs[position].replace('\t', "    ")).iter().skip(DIFF_HEADER)
        {
            lines.extend(hanging(theme.spans(line), columns));
        }
        canvas.text(&framed, framed.inner, self.top, &lines);
    }
}

impl Screen for RepairScreen {
    type Pane = RepairPane;

    const GUIDE: Guide = Guide {
        name: "the repairs",
        how_to_read: "A repair is one or two edits to the rules or the outputs, after which every \
            question of the file is proved. In the change, - marks a line that goes, and + one that comes.",
    };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        let cancel = match self.is_asking {
            true => on(Action::Cancel, "no", "leave the file as it is", |it: &mut Self, _| {
                it.is_asking = false
            }),
            false => keys::close().called("close", "go back"),
        };
        let hint = if self.is_asking { "yes" } else { "make it" };
        let mut table = vec![
            on(Action::Enter, hint, "make the repair, after asking", Self::enter)
                .hinted_if(self.selected().is_some()),
            cancel,
            keys::counterexample(),
            keys::edit(),
        ];
        table.extend(keys::for_protocols());
        table.extend(keys::for_panes());
        table.extend(keys::for_all([]));
        table
    }

    fn focus(&self) -> Focus<RepairPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<RepairPane> {
        &mut self.focus
    }

    fn go(&mut self, pane: RepairPane, motion: Motion, context: &Context<'_>) {
        match pane {
            RepairPane::Repairs => {
                self.list.go(motion);
                (self.top, self.is_asking) = (0, false);
            }
            RepairPane::Change => self.top = motion.apply(self.top, context.regions.len(pane.id())),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, mut area: Rect, verdict: &VerdictState) {
        if let Some(absence) = self.absence(canvas, verdict) {
            let framed = canvas.frame(RepairPane::Repairs, area, "Repair", "");
            let mut lines = canvas.theme.paragraph(Tone::Plain, absence, framed.inner.width);
            lines.push(Line::default());
            lines.extend(self.remarks(canvas, framed.inner.width));
            return canvas.lines(framed.inner, lines);
        }
        let Some(found) = &self.found else { return };
        match self.focus.pane {
            RepairPane::Repairs if self.focus.fills(area) => self.draw_repairs(canvas, area, found),
            RepairPane::Change if self.focus.fills(area) => self.draw_change(canvas, area, found),
            RepairPane::Repairs | RepairPane::Change => {
                let rows =
                    self.list.len() + self.remarks(canvas, inside(area).width).len() + BORDER_ROWS;
                let half = usize::from(area.height) / 2;
                self.draw_repairs(canvas, take_top(&mut area, rows.min(half)), found);
                self.draw_change(canvas, area, found);
            }
        }
    }
}

impl ProtocolScreen for RepairScreen {
    fn place(&self) -> String {
        "repair".into()
    }

    fn export(&self, _: &VerdictState) -> Option<Export> {
        let (found, document) = (Arc::clone(self.found.as_ref()?), Arc::clone(&self.document));
        Some(Export::new(&self.document, move |protocol| {
            let source = &document.source;
            words::page(protocol, (&source.name, &source.text), &found.outcome, Options::default())
        }))
    }

    fn export_name(&self) -> String {
        "repairs".into()
    }

    fn needs_verdict(&self) -> bool {
        true
    }

    fn wanted_view(&self) -> Option<ViewRequest> {
        let findings = self.findings.as_ref().filter(|_| self.found.is_none())?;
        let fails = findings.all_hold(&self.document.protocol) == Some(false);
        fails.then(|| ViewRequest::Repairs(Arc::clone(findings)))
    }

    fn take_view(&mut self, reply: ViewReply) {
        if let ViewReply::Repairs(outcome, diffs) = reply {
            self.list = List::new(outcome.repairs.len());
            self.found = Some(Arc::new(Repairs { outcome, diffs }));
        }
    }

    fn refresh(&mut self, context: &mut Context<'_>) {
        self.findings = context.verdict.findings().cloned();
    }
}
