// SQRT, MOD, LEAST and their like, as what a store has.
#pragma once

#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {

/// What a store's own functions make of a call of SQRT, LN, EXP, POW or MOD.
using Spelling = Expression (*)(const Call&, const Variables&);

/// With XPath's `math:` and `fn:numeric-mod`.
Expression in_xpath(const Call& call, const Variables& known);

/// Rewrites to standard SPARQL the calls that `spelling` is not for, and refuses those that it
/// cannot. This comes before the work-arounds, which then correct the result. `spelling` may be
/// null.
void spell_in_sparql(Adaptation& adaptation, Spelling spelling);

/// Rewrites the others. To the analyses the result is an unknown function, so this comes late.
void spell_mathematics(Adaptation& adaptation, Spelling spelling);

}  // namespace sparqal::emit
