//! What a search is asked for.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The canonical leaf.
    Form,
    /// Generators and the order.
    Group,
    Both,
}

impl Goal {
    #[inline]
    pub fn has_form(self) -> bool {
        self != Self::Group
    }

    #[inline]
    pub fn has_group(self) -> bool {
        self != Self::Form
    }
}
