// How users spell the values of options, on the command line and in Python.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace ltlpath {

// In the order of the enumerators.
inline const std::vector<std::string> kSyntaxNames{"default", "spot", "mltl"};
inline const std::vector<std::string> kMissingNames{"error", "hold", "false", "wait"};
inline const std::vector<std::string> kDecimalNames{"detect", "point", "comma"};
inline const std::vector<std::string> kAtNames{"first", "last", "all"};
inline const std::vector<std::string> kEndNames{"closed", "open"};

/// Throws Error, naming the option and the choices, if the value is none of them.
std::size_t index_of_choice(std::string_view option, std::string_view value,
                            std::span<const std::string> names);

/// Such as 512M or 1.5GiB. Throws Error.
std::uint64_t parse_memory_size(std::string_view text);

}  // namespace ltlpath
