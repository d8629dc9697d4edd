// The words and declarations of a Value Change Dump (IEEE 1364, section 18).
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/input/read.hpp"

namespace ltlpath {

/// The words of a source, which white space separates.
class VcdWords {
 public:
  VcdWords(Source& source, const ReadOptions& options) : source_(source), options_(options) {}

  /// Empty at the end. It lasts until the next call.
  std::string_view next();
  /// The words up to the next $end.
  std::vector<std::string> until_end();
  /// Throws Error with the line of the last word.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  bool refill();

  Source& source_;
  const ReadOptions& options_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::size_t line_ = 1;
};

struct VcdSignal {
  std::string name;  ///< With its scopes, without a range such as [7:0].
  std::string code;  ///< Aliases share it.
  std::size_t width = 0;
  bool is_signed = false;
  bool is_bit = false;
  bool is_event = false;  ///< It holds only at the time stamps where it fires.
};

struct VcdHeader {
  std::vector<VcdSignal> signals;
  std::string timescale;

  static VcdHeader read(VcdWords& words);
  /// The signal whose name is `name` or ends in it. Throws Error unless exactly one fits.
  [[nodiscard]] const VcdSignal& find(const std::string& name) const;
};

}  // namespace ltlpath
