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

/// Parses a text that is one comparison or one isnan().
Predicate parse_predicate(std::string_view text);

/// For a name such as GFa or XF.
inline constexpr std::string_view kJoinedOperatorsHint =
    "names are read whole, so put spaces between operators, as in G F a; --syntax spot splits "
    "them too, but there X is weak and holds at the last row";

}  // namespace ltlpath
