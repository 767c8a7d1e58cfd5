//! One graph of each isomorphism class, by canonical augmentation.
