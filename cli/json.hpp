#pragma once

#include <nlohmann/json.hpp>

#include "ltlpath/parallel.hpp"

namespace ltlpath::cli {

using Json = nlohmann::ordered_json;

/// One line of ASCII, so that no byte of a user's text can reach a terminal raw.
inline std::string json_line(const Json& object) {
  return object.dump(-1, ' ', true, Json::error_handler_t::replace) + "\n";
}

/// The same without the braces and the line end.
inline std::string json_fields(const Json& object) {
  const std::string line = json_line(object);
  return line.substr(1, line.size() - 3);
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

inline void add_counts(const std::optional<Counts>& counts, Json& object) {
  object["work"] = counts ? Json(counts->work) : Json();
  object["depth"] = counts ? Json(counts->depth) : Json();
  if (counts && counts->rounds) object["rounds"] = *counts->rounds;
}

}  // namespace ltlpath::cli
