// The declarations of a Value Change Dump.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "lib/columns/names.hpp"
#include "lib/input/bytes/source.hpp"

namespace ltlpath {

/// What a name stands for: a variable, or a bus that is dumped in pieces.
struct VcdSignal {
  struct Part {
    std::uint32_t code;  ///< Its number in VcdHeader::codes. Aliases share it.
    std::size_t width;
  };
  std::vector<Part> parts;  ///< The most significant first.
  bool is_signed = false;
  bool is_bit = false;
  bool is_event = false;   ///< It holds only at the time stamps where it fires.
  bool is_listed = false;  ///< Each variable has one name for which this is set.
};

struct VcdHeader {
  Catalog catalog{.names = {}, .has_scopes = true};
  std::vector<VcdSignal> signals;  ///< By name of the catalog.
  std::unordered_map<std::string, std::uint32_t> codes;
  std::string timescale;
  std::size_t lines = 0;  ///< The line feeds in it.

  /// Consumes the source up to the end of the declarations.
  static VcdHeader read(Source& source);
};

}  // namespace ltlpath
