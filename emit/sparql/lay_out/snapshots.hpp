// An update cannot replace a graph that it reads, and FIXPOINT needs the rows from the start of the
// round. Both get a snapshot:
//
//     DO ( x <- Q(x) )      ==>     DO ( x_before <- x;  x <- Q(x_before) )
//     UNTIL (FIXPOINT(x))           UNTIL (no row is in only one of x and x_before)
//
// Adding rows takes up to two updates, and may be sent twice. So rows that depend on the table
// are found first:
//
//     x += Q(x)             ==>     x_gains <- Q(x);  x += x_gains
#pragma once

#include "compiler/algebra.hpp"

namespace sparqal::emit {

enum class Snapshot {
  Copy,
  Swap,      ///< Where the table is about to be replaced, exchange the two names instead.
  InRunner,  ///< The runner holds the tables, and saves and compares them itself.
};

/// The one place where FIXPOINT is lowered, for tables and for graphs.
void take_snapshots(Block& block, Snapshot how);

}  // namespace sparqal::emit
