#pragma once

#include "lib/input/packed/directory.hpp"
#include "lib/input/read.hpp"

namespace ltlpath {

/// The base that the stored stamps get with these options; nothing if they are not to be used.
/// Throws Error where the file that was packed would have to be read again.
std::optional<TimeBase> stamps_in_use(const PackedDirectory& directory, const ReadOptions& options);

/// Gives the recording its stamps, and their spellings if they are to be explained.
void attach_stamps(const std::shared_ptr<const std::int64_t>& ticks, const TimeBase& base,
                   const ReadOptions& options, Recording& recording);

}  // namespace ltlpath
