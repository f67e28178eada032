// Names and constants as Spark SQL and Python read them. Users' text enters a job only here.
#pragma once

#include <string>
#include <string_view>

#include "compiler/syntax/names.hpp"

namespace sparqal::emit::spark {

/// The name of a column, in backticks if it needs them.
std::string sql_name(const std::string& name);

/// A name like this one that neither SQL nor Python needs to quote.
std::string plain_name(std::string_view name);

/// `'text'`. It has no line break and no `"""`, so it can stand in a raw string of Python's.
std::string sql_string(std::string_view text);

std::string python_string(std::string_view text);

/// A statement as a Python string.
std::string python_statement(const std::string& sql);

/// A constant as a general term: its spelling in Turtle, with nothing escaped.
std::string term_text(const Term& term);

/// The functions that the SQL calls.
Names calls_in(std::string_view sql);

/// Whether it calls a function of the support code that may be one in Python.
bool calls_support(std::string_view sql);

}  // namespace sparqal::emit::spark
