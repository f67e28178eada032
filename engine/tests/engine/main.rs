//! The engine through its public interface. `SPARQAL_SEEDS=50` runs 50 times as many random cases.

mod branches;
mod corners;
mod joins;
mod loading;
mod random;
mod store;
mod sums;
mod terms;
mod writes;
