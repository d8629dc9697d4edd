// What the fuzzers check. The tests run the same functions on stored and on mutated inputs.
#pragma once

#include <string>
#include <string_view>

#include "lib/input/read.hpp"

namespace ltlpath::test {

/// Everything that reading `bytes` for a formula gives, as text, or "error: " and the message.
std::string read_outcome(std::string_view bytes, std::string_view formula,
                         const ReadOptions& options);

/// Both throw std::logic_error if a property fails. The first byte chooses the options.
/// A formula that parses prints and parses again, and two backends agree on it.
void fuzz_formula(std::string_view input);
/// Fast paths, chunk sizes and threads change neither the result nor the error.
void fuzz_reader(std::string_view input);
/// The same with the options for time.
void fuzz_stamps(std::string_view input);

}  // namespace ltlpath::test
