#pragma once

#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit::sesame {

void count_code_points(Adaptation& adaptation);
void compare_unlike_literals(Adaptation& adaptation);
void spell_out_no_value(Adaptation& adaptation);

}  // namespace sparqal::emit::sesame
