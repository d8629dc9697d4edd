#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "ltlpath/parallel.hpp"

namespace ltlpath {

/// Finds the ends of cells and lines with vector instructions.
class ByteFinder {
 public:
  /// -1, then the offset of every separator and line feed. The text needs kChunkPadding, and the
  /// result lasts until the next call.
  std::span<const std::int32_t> ends(std::string_view text, char separator = '\n');

 private:
  parallel::Buffer<std::int32_t> offsets_;
};

}  // namespace ltlpath
