"""The `fn:` functions that take a regular expression."""

from .exact_regex import matches_pattern, replace_pattern
from .forms import extension_form
from .term_parts import boolean_term

extension_form("rdf_fn_matches", 2, 3)(lambda *terms: boolean_term(matches_pattern(*terms)))
extension_form("rdf_fn_replace", 3, 4)(replace_pattern)
