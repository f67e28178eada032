// An array or an object is a literal, and these are the expressions that write and read its text.
//
//     [:a, "x"@en]     is     ",1=< http://example.org/a,2=@en x,"^^<urn:sparqal:array>
//
// An entry is a key, `=`, an element and a comma. The key is a position or, in an object, the name
// of a field; fields are sorted. An element is `<` for an IRI, `"` for a string, a language or a
// datatype, then a space and the term's text. In it `%`, `,` and `=` are percent-escaped.
#pragma once

#include <map>

#include "compiler/syntax/query.hpp"

namespace sparqal {

Term array_datatype();
Term object_datatype();
Term empty_array();

Expression element_of(const Expression& term);
Expression term_of_element(const Expression& element);

/// The element for an object, from the name of each field and the variable with its value.
Expression element_of_object(const std::map<std::string, Term>& fields);

/// `key=element,`
Expression entry_of(const Expression& position, const Expression& element);

/// The array whose entries, one after another, are this text.
Expression array_of(const Expression& entries);

/// Whether any of the variables holds a blank node, which has no text.
Expression has_blank_node(const std::map<std::string, Term>& fields);

}  // namespace sparqal
