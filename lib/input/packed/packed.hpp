// The packed .bits format; docs/formats.md specifies it.
#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

bool is_packed(std::string_view head);

/// Maps a regular file, so that only the pages in use are ever read; reads a stream.
Recording read_packed(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

void save_packed(const Recording& recording, const std::string& path);

}  // namespace ltlpath
