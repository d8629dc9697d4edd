// Streams of bytes that are read by calling them, and the decoders that wrap them.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

namespace ltlpath {

/// Stores up to `size` bytes and returns how many. Only the end of the stream gives 0.
using Pull = std::function<std::size_t(char* bytes, std::size_t size)>;
using Decoder = std::function<Pull(Pull)>;

/// Each gives the decoder that a stream starting with `head` needs, if it needs one.
/// For gzip, xz and zstd.
std::optional<Decoder> decompressor(std::string_view head);
/// From UTF-16 and UTF-32 to UTF-8.
std::optional<Decoder> transcoder(std::string_view head);
/// From lines that end in a lone carriage return to lines that end in a line feed.
std::optional<Decoder> line_end_converter(std::string_view head);

}  // namespace ltlpath
