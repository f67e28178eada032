// The engine's C interface, which `src/interface/` defines. An engine takes one call at a time.
#pragma once

#include <cstddef>
#include <cstdint>

extern "C" {

struct SparqalEngine;
/// An answer. It stays readable after later calls, and after its engine is closed.
struct SparqalRows;
/// Rows on their way in.
struct SparqalNewRows;

/// Borrowed bytes, with no terminator.
struct SparqalText {
  const char* data;
  std::size_t length;
};

/// After `OutOfMemory` and `Stopped`, every later call fails too.
enum class SparqalStatus : std::uint8_t { Done, Refused, OutOfMemory, Stopped };

/// `keep_waiting` is asked every 20 ms, on the caller's thread. After `false` the call ends at
/// once.
struct SparqalCaller {
  void* context;
  bool (*keep_waiting)(void* context);
};

/// Why the last call was refused. `line` is that of a data file, or 0.
struct SparqalFault {
  SparqalText message;
  std::uint64_t line;
};

/// A context of JSON-LD, in an open file that is at its start.
struct SparqalContext {
  int descriptor;
  SparqalText url;  ///< After redirects.
};

/// A file, a folder or a pipe. The engine reads from copies of the descriptors.
struct SparqalSource {
  SparqalText name;  ///< For messages and, if `descriptor` is -1, the path.
  int descriptor;
  SparqalText base;
  SparqalText graph;       ///< For the triples that name none. Empty for the default graph.
  SparqalText media_type;  ///< May be empty.
  bool is_strict;          ///< An odd IRI or language tag is a fault.
  /// Null if no context may come from the web. It is called on the caller's thread, with the
  /// caller's `context`, and `false` ends the load.
  bool (*fetch)(void* context, SparqalText url, SparqalContext* fetched);
};

/// How far the current load is. The bytes are the current file's own; a pipe has a `size` of 0.
struct SparqalProgress {
  SparqalText member;  ///< In a folder or an archive, the rest of the path, as in `/a/b.ttl`.
  std::uint64_t bytes;
  std::uint64_t size;
  std::uint64_t triples;
};

struct SparqalCell {
  enum class Kind : std::uint8_t { Unbound, Iri, Blank, Literal };

  Kind kind;
  SparqalText text;
  SparqalText datatype;  ///< Empty for a string, with or without a language.
  SparqalText language;
};

/// 0 `threads` is one for each core. `memory` bounds the bytes that all engines of the process
/// hold. Null if the threads cannot be started.
SparqalEngine* sparqal_engine_open(std::size_t threads, std::uint64_t memory);
/// Another engine with the same triples, which it does not copy. Neither sees what the other
/// writes. Several threads may call this at once, and so may a process that was forked.
SparqalEngine* sparqal_engine_branch(const SparqalEngine* engine, std::uint64_t memory);
void sparqal_engine_close(SparqalEngine* engine);

/// Builds now what is otherwise built on first use.
SparqalStatus sparqal_engine_build_indexes(SparqalEngine* engine, const SparqalCaller* caller);

SparqalStatus sparqal_engine_load(SparqalEngine* engine, const SparqalSource* source,
                                  const SparqalCaller* caller);
/// What all loads so far have to warn of, each ended by a line feed. Valid until the next call.
SparqalText sparqal_engine_warnings(SparqalEngine* engine);
/// `written` gets the number of triples that were inserted or deleted, with repeats.
SparqalStatus sparqal_engine_update(SparqalEngine* engine, SparqalText text,
                                    const SparqalCaller* caller, std::uint64_t* written);
/// Makes a blank node of each row, and frees the rows. `text` is an `INSERT … WHERE {}` whose
/// triples have that node as their subject. An object is a constant, or the number of a column, as
/// in `?0`.
SparqalStatus sparqal_engine_insert(SparqalEngine* engine, SparqalText text, SparqalNewRows* rows,
                                    const SparqalCaller* caller, std::uint64_t* written);
/// An ASK gives one row or none, of no columns. A graph gives distinct rows of three.
SparqalStatus sparqal_engine_query(SparqalEngine* engine, SparqalText text,
                                   const SparqalCaller* caller, SparqalRows** rows);

/// Valid until the next call.
SparqalFault sparqal_engine_fault(const SparqalEngine* engine);
/// May be called from `keep_waiting`. Valid until it is called again.
SparqalProgress sparqal_engine_progress(const SparqalEngine* engine);

std::size_t sparqal_rows_count(const SparqalRows* rows);
std::size_t sparqal_rows_width(const SparqalRows* rows);
SparqalText sparqal_rows_name(const SparqalRows* rows, std::size_t column);
/// Fills one cell for each column. Their texts are valid until the next read.
void sparqal_rows_read(SparqalRows* rows, std::size_t row, SparqalCell* cells);
void sparqal_rows_free(SparqalRows* rows);

SparqalNewRows* sparqal_new_rows_open(std::size_t width);
/// Copies one cell for each column. A label names one new blank node throughout the rows.
void sparqal_new_rows_add(SparqalNewRows* rows, const SparqalCell* cells);
void sparqal_new_rows_free(SparqalNewRows* rows);
}
