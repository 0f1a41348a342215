//! Positions in a protocol's lists, one type for each list.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("the input limits keep every list short"))
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A position in `Protocol::states`.
    StateId
}
id! {
    /// A position in `Protocol::rules`.
    RuleId
}
id! {
    /// A position in `Inputs::variables`.
    VariableId
}
id! {
    /// A position in `Protocol::assertions`.
    AssertionId
}
