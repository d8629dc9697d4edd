// The bytes of a pipe or a growing file, as they come. It uses no processor time while it waits.
#pragma once

#include <exception>
#include <string>

#include "lib/input/bytes/pull.hpp"

namespace ltlpath {

struct LiveOptions {
  bool follow = false;  ///< At the end of a regular file, wait for more.
  /// Called before each wait. It can give the seconds after which to call it again.
  std::function<std::optional<double>()> on_pause = {};
  int interruption = -1;  ///< A descriptor that ends the reading once it can be read.
  int output = -1;        ///< One that ends it once its own reader has gone.
};

/// The reading was ended from outside. Half a line is not a row then.
struct Interrupted : std::exception {
  explicit Interrupted(bool by_output) : by_output(by_output) {}
  bool by_output;
};

/// "-" is standard input. A followed file that is truncated or replaced is an Error.
Pull open_live(const std::string& path, LiveOptions options);

}  // namespace ltlpath
