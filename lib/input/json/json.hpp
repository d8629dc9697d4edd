#pragma once

#include <optional>

#include "lib/input/read.hpp"

namespace ltlpath {

/// What came before the first object, and how to name places.
struct JsonLayout {
  std::size_t lines = 0;
  std::string_view unit = "line";
  std::vector<std::string> notes = {};
};

/// If the source holds JSON objects, leaves it giving one per line.
std::optional<JsonLayout> find_json(Source& source);

/// The keys of its first objects. Call find_json() first.
Catalog catalog_of_json(Source& source, std::span<const std::string> wanted);

Recording read_json(Source& source, const JsonLayout& layout, std::span<const Atom> atoms,
                    const ReadOptions& options);

}  // namespace ltlpath
