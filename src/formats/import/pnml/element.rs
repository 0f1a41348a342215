//! Reading one element of PNML, and which children and attributes each kind may have.

use crate::diagnostic::{Problem, quote};

pub type Element<'d, 'a> = roxmltree::Node<'d, 'a>;
pub type Read<'a, T = ()> = Result<T, Problem<'a>>;

pub const ONLY_PLAIN_NETS: &str = "only plain place/transition nets are population protocols";

/// Children that any element may have, and that change no step.
const DECORATION: &[&str] = &[
    "name",
    "graphics",
    "toolspecific",
    "label",
    "labels",
    "description",
    "comment",
    "arcpath",
    "orientation",
    "token",
    "tokenclass",
];
/// Attributes that any element may have: its identity, and TAPAAL's layout.
const ATTRIBUTES: &[&str] = &[
    "id",
    "type",
    "name",
    "displayName",
    "positionX",
    "positionY",
    "nameOffsetX",
    "nameOffsetY",
    "markingOffsetX",
    "markingOffsetY",
    "angle",
];
/// Children that hold one value, so that a second one would contradict the first.
const SINGLE: &[&str] = &["initialMarking", "inscription", "capacity", "type", "arctype"];
/// The children by which a net with colours gives the sorts and values of its tokens.
const COLOURS: &[&str] = &["type", "hlinitialMarking", "hlinscription", "condition"];

/// What one kind of element may have beyond decoration.
pub struct Vocabulary {
    pub children: &'static [&'static str],
    pub attributes: &'static [&'static str],
}

impl Vocabulary {
    /// Refuses children and attributes that could mean something unknown.
    pub fn check<'a>(&self, node: Element<'_, 'a>) -> Read<'a> {
        let refusal = |at, what: String| {
            Err(Problem::error(at, format!("{what} is not understood")).help(ONLY_PLAIN_NETS))
        };
        let is_known = |child: Element<'_, 'a>| match kind(child) {
            known if self.children.contains(&known) || DECORATION.contains(&known) => true,
            colour => COLOURS.contains(&colour) && is_declared_uncoloured(child),
        };
        if let Some(odd) = node.children().find(|&child| child.is_element() && !is_known(child)) {
            if COLOURS.contains(&kind(odd)) {
                let message = format!("the element {} gives tokens colours", quote(kind(odd)));
                return Err(Problem::error(tag(odd), message).help(ONLY_PLAIN_NETS));
            }
            return refusal(tag(odd), format!("the element {}", quote(kind(odd))));
        }
        if let Some(second) = SINGLE.iter().find_map(|key| children(node, key).nth(1)) {
            return refusal(tag(second), format!("a second {}", quote(kind(second))));
        }
        let is_known = |name| self.attributes.contains(&name) || ATTRIBUTES.contains(&name);
        match node.attributes().find(|each| each.namespace().is_none() && !is_known(each.name())) {
            Some(odd) => refusal(tag(node), format!("the attribute {}", quote(odd.name()))),
            None => Ok(()),
        }
    }
}

/// Whether TAPAAL says that the net has no colours. Its labels for them then only repeat the
/// attributes.
fn is_declared_uncoloured(node: Element<'_, '_>) -> bool {
    let features = node.document().root_element().last_element_child();
    features
        .is_some_and(|last| kind(last) == "feature" && last.attribute("isColored") == Some("false"))
}

pub fn kind<'d>(node: Element<'d, '_>) -> &'d str {
    node.tag_name().name()
}

/// The start tag, as the place of a message.
pub fn tag<'a>(node: Element<'_, 'a>) -> &'a str {
    let whole = &node.document().input_text()[node.range()];
    whole.split_inclusive('>').next().unwrap_or(whole)
}

pub fn children<'d, 'a>(node: Element<'d, 'a>, key: &str) -> impl Iterator<Item = Element<'d, 'a>> {
    node.children().filter(move |&child| kind(child) == key)
}

pub fn child<'d, 'a>(node: Element<'d, 'a>, key: &str) -> Option<Element<'d, 'a>> {
    children(node, key).next()
}

pub fn attribute<'d, 'a>(node: Element<'d, 'a>, key: &str) -> Read<'a, &'d str> {
    node.attribute(key)
        .ok_or_else(|| Problem::error(tag(node), format!("the attribute `{key}` is missing")))
}

pub fn id<'d>(node: Element<'d, '_>) -> &'d str {
    node.attribute("id").unwrap_or_default()
}

/// Returns a label's text, which dialects put into an attribute, `<text>`, `<value>`, or the label
/// itself.
pub fn value(label: Element<'_, '_>) -> String {
    let own_text = |holder: Element<'_, '_>| -> String {
        holder.children().filter(Element::is_text).filter_map(|text| text.text()).collect()
    };
    let holders = [child(label, "text"), child(label, "value"), Some(label)].into_iter().flatten();
    let mut texts =
        label.attribute("value").map(String::from).into_iter().chain(holders.map(own_text));
    texts.find(|text| !text.trim().is_empty()).unwrap_or_default().trim().into()
}

/// Returns a setting, which dialects give as an attribute or as a label.
pub fn setting(node: Element<'_, '_>, key: &str) -> Option<String> {
    node.attribute(key).map(|text| text.trim().into()).or_else(|| child(node, key).map(value))
}

pub fn label(node: Element<'_, '_>) -> Option<String> {
    setting(node, "name").filter(|label| !label.is_empty())
}

pub fn name(node: Element<'_, '_>) -> String {
    label(node).unwrap_or_else(|| id(node).into())
}
