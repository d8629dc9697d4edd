#pragma once

#include <cstdint>
#include <string>

#include "lib/input/bytes/source.hpp"

namespace ltlpath {

/// A whole file in memory. It is writable, like any Bits, but privately: the file never changes.
class Mapping {
 public:
  explicit Mapping(const Source& source);
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  [[nodiscard]] std::uint64_t* words() const { return static_cast<std::uint64_t*>(start_); }

  /// Throws Error if the file has become shorter. The rest of its last page then reads as zeros.
  void confirm(int descriptor) const;

  /// Touching a later page raises SIGBUS. For a handler of that: what to say, if a mapping has the
  /// address.
  static const char* failure_at(const void* address);

 private:
  std::size_t size_;
  std::string failure_;
  void* start_;
};

}  // namespace ltlpath
