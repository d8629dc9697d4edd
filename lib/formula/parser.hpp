#pragma once

#include <string>
#include <unordered_map>

#include "lib/formula/lexer.hpp"

namespace ltlpath {

/// What `let` has named so far.
using Definitions = std::unordered_map<std::string, NodeId>;

/// Parses the text from `start` to its end into `formula`, and returns the root.
NodeId parse_into(Formula& formula, const SourceText& source, std::size_t start, Syntax syntax,
                  const Definitions& definitions);

}  // namespace ltlpath
