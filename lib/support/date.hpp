#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ltlpath {

/// Since the start of 1970: in UTC if there is a zone, else on the writer's own clock.
struct Date {
  std::int64_t seconds = 0;
  std::int32_t nanoseconds = 0;
  bool has_zone = false;
};

/// A whole text that is an ISO 8601 calendar date, with or without a time and a zone. A space can
/// stand for the T. Digits past the ninth decimal are rounded to nearest.
std::optional<Date> parse_date(std::string_view text);

std::string to_string(const Date& date);

}  // namespace ltlpath
