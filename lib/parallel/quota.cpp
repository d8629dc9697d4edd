#include "lib/parallel/quota.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace ltlpath::parallel {
namespace {

/// Version 2 has both numbers in one file, and "max" for no limit; version 1 has -1.
std::optional<int> quota_in(const std::string& folder, bool is_unified) {
  double quota = 0;
  double period = 0;
  if (is_unified) {
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  } else if (std::ifstream(folder + "/cpu.cfs_quota_us") >> quota && quota > 0) {
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::min(std::ceil(quota / period), 1e6));
}

}  // namespace

std::optional<int> processor_quota(const std::string& root) {
  std::optional<int> least;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos)
      continue;
    // A limit can stand on any group above, and a container sees its own as the top.
    const std::string top = root + (controllers.empty() ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    for (std::string path = line.substr(second + 1);; path.erase(path.rfind('/'))) {
      if (const auto quota = path == "/" ? std::nullopt : quota_in(top + path, controllers.empty()))
        least = std::min(*quota, least.value_or(*quota));
      if (path.find('/') == std::string::npos) break;
    }
  }
  return least;
}

bool is_machine_crowded(const std::string& root) {
  static const long kCores = sysconf(_SC_NPROCESSORS_ONLN);
  std::string average;
  long runnable = 0;
  std::ifstream(root + "/proc/loadavg") >> average >> average >> average >> runnable;
  return runnable > kCores;
}

}  // namespace ltlpath::parallel
