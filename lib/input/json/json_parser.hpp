#pragma once

#include <atomic>
#include <unordered_map>

#include "lib/input/lines.hpp"

namespace ltlpath {

/// What the parsers of one file share.
struct JsonFile {
  const Selection& selection;
  std::unordered_multimap<std::string, std::size_t> names = {};  ///< Of the selection, by path.
  std::vector<std::atomic<bool>> seen;  ///< By name: whether a line has it.
  std::string watched_time;             ///< A path, or empty.
  bool fast_paths;
};

std::unique_ptr<LineParser> make_json_parser(JsonFile& file);

}  // namespace ltlpath
