#pragma once

#include <unistd.h>

namespace ltlpath {

/// In bytes: how much one job may plan to use, unless it is told otherwise.
inline double half_of_memory() {
  static const double kBytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)) / 2;
  return kBytes;
}

}  // namespace ltlpath
