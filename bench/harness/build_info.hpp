// Defined in files that the build generates.
#pragma once

#include <map>
#include <string>

namespace ltlpath::bench {

struct BuildInfo {
  const char* version;
  const char* commit;
  const char* compiler;
  const char* flags;
};
BuildInfo build_info();

/// By name, the text of each file in bench/experiments.
std::map<std::string, std::string> builtin_experiments();

}  // namespace ltlpath::bench
