#pragma once

#include <stdexcept>

namespace ltlpath {

/// Bad input or a refused request. The message names the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A backend's memory estimate passed `Options::max_memory`; nothing was built.
class MemoryLimitError : public Error {
 public:
  using Error::Error;
};

}  // namespace ltlpath
