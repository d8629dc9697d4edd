// How much of the machine there is to be had.
#pragma once

#include <optional>
#include <string>

namespace ltlpath::parallel {

/// The processors' worth of time that this process's control groups allow, rounded up. Nothing if
/// they set no limit. `root` stands in for / in tests.
std::optional<int> processor_quota(const std::string& root = {});

/// Whether at this moment more tasks want to run than the whole machine has cores.
bool is_machine_crowded(const std::string& root = {});

}  // namespace ltlpath::parallel
