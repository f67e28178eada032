// What a store has to say about an error, picked out of whatever it wrapped that in.
#pragma once

#include <string>
#include <string_view>

namespace sparqal::runtime {

/// The message in a JSON object, a stack trace, a web page or plain text, without any echo of the
/// request. Like the others here, it gives one short line that is safe on a terminal.
std::string cause_in(std::string_view body, std::string_view request);

/// The innermost exception of a Java stack trace. Empty if the text has none.
std::string root_cause_in(std::string_view text);

/// The end of the text.
std::string last_words_of(std::string_view text);

bool tells_of_time_out(std::string_view cause);

/// A string member of the JSON object that the text is. Empty if there is none.
std::string json_member(std::string_view text, std::string_view name);

std::string in_lower_case(std::string_view text);

}  // namespace sparqal::runtime
