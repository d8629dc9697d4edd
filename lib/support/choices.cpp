#include "lib/support/choices.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lib/support/number.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

std::size_t index_of_choice(std::string_view option, std::string_view value,
                            std::span<const std::string> names) {
  const auto found = std::ranges::find(names, value);
  if (found == names.end())
    throw Error(fmt::format("{}: {} is not one of {}", option, cite(value), join(names)));
  return found - names.begin();
}

std::uint64_t parse_memory_size(std::string_view text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::string_view unit = trim(text.substr(digits));
  double bytes = parse_number(text.substr(0, digits)).value_or(Number{}).nearest;
  for (const std::string prefix : {"", "k", "m", "g", "t"}) {
    const bool fits = equal_ignoring_case(unit, prefix) ||
                      equal_ignoring_case(unit, prefix + "b") ||
                      equal_ignoring_case(unit, prefix + "ib");
    if (fits && bytes >= 1) return static_cast<std::uint64_t>(std::min(bytes, 0x1p63));
    bytes *= 1024;
  }
  throw Error(fmt::format("--max-memory: {} is not a size such as 512M or 1.5GiB", cite(text)));
}

}  // namespace ltlpath
